"""The number missed, or the total, from a method that has no posterior."""

from collections.abc import Callable

from capest._base.checks import as_level
from capest._base.formats import format_count, format_limits


class IntervalEstimate:
    """An estimate with its confidence interval. There is no posterior, so no ``pmf`` or ``cdf``.

    Attributes
    ----------
    estimate : float
        It is ``nan`` if the data do not determine it, and may be ``inf``.
    """

    def __init__(
        self,
        estimate: float,
        missed_interval: Callable[[float], tuple[float, float]],
        offset: int = 0,
    ) -> None:
        self.estimate = estimate
        self._missed_interval = missed_interval
        self._offset = offset  # 0 for the number missed, and the number found for the total

    def __repr__(self) -> str:
        limits = format_limits(*self.interval(0.95), 0.95)
        return f"<IntervalEstimate: {format_count(self.estimate)}, {limits}>"

    def interval(self, confidence: float = 0.95) -> tuple[float, float]:
        """The two limits. The upper may be ``inf``."""
        low, high = self._missed_interval(as_level(confidence, "confidence"))
        return low + self._offset, high + self._offset
