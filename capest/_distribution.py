"""A posterior with the interface of a frozen SciPy distribution."""

import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from capest._checks import as_count, as_level, quoted
from capest._gamma_ratios import Array
from capest._posterior import Posterior
from capest._summary import format_count


class Distribution:
    """The posterior of the number missed, or of the total.

    It behaves like a frozen SciPy discrete distribution. Nothing is cut off: every sum runs to
    infinity, and a moment that does not exist is ``inf``. The estimators make these; do not call
    the class yourself.
    """

    def __init__(self, posterior: Posterior, offset: int = 0) -> None:
        self._posterior, self._offset = posterior, offset

    def __repr__(self) -> str:
        low, median, high = map(format_count, self.ppf([0.025, 0.5, 0.975]))
        return f"<Distribution: median {median}, 95% interval {low} to {high}>"

    @property
    def tail_exponent(self) -> float:
        """The τ for which the pmf decays like x^-τ. Moments of order below τ - 1 exist."""
        return self._posterior.tail_exponent

    def has_moment(self, order: int) -> bool:
        """Whether the moment of this order is finite."""
        return self.tail_exponent > as_count(order, "order") + 1

    def support(self) -> tuple[float, float]:
        """The smallest and largest possible values."""
        low, high = self._posterior.terms.support
        return low + self._offset, high + self._offset

    def logpmf(self, k: ArrayLike) -> Any:
        """The logarithm of the probability of `k`."""
        values, (low, high) = np.asarray(k, dtype=float), self.support()
        possible = (low <= values) & (values <= high) & (values == np.floor(values))
        possible &= np.isfinite(values)
        density = self._posterior.table.log_density
        return _fill(values, possible, lambda k: density(k - self._offset), -np.inf)

    def pmf(self, k: ArrayLike) -> Any:
        """The probability of `k`."""
        return np.exp(self.logpmf(k))

    def cdf(self, k: ArrayLike) -> Any:
        """The probability of `k` or fewer."""
        return self._tail(k, upper=False)

    def sf(self, k: ArrayLike) -> Any:
        """The probability of more than `k`."""
        return self._tail(k, upper=True)

    def ppf(self, q: ArrayLike) -> Any:
        """The smallest value whose `cdf` reaches `q`; ``inf`` if that is beyond 1e300."""
        below = np.asarray(q, dtype=float)
        # Near 1, half a unit in the last place of q is a large share of 1 - q.
        return self._quantile(below, np.where(below < 1, 1 - below + 2.0**-54, 1 - below))

    def isf(self, q: ArrayLike) -> Any:
        """The smallest value whose `sf` is at most `q`."""
        above = np.asarray(q, dtype=float)
        return self._quantile(1 - above, above)

    def median(self) -> float:
        """The median, which always exists."""
        return float(self.ppf(0.5))

    def interval(self, confidence: float = 0.95) -> tuple[float, float]:
        """The equal-tailed credible interval. Both ends are inside it."""
        outside = (1 - as_level(confidence, "confidence")) / 2
        low, high = self.ppf([outside, 1 - outside])
        return float(low), float(high)

    def mode(self) -> float:
        """The most probable value. Of two whose probabilities agree to 12 digits, the smaller."""
        return self._posterior.mode() + self._offset

    def moment(self, order: int) -> float:
        """The raw moment of this order; ``inf`` if it does not exist, or overflows a float."""
        if not self.has_moment(order):
            return math.inf
        value = self._posterior.moment(int(order), -self._offset) if order else 1
        return float(value) if value < sys.float_info.max else math.inf

    def mean(self) -> float:
        """The mean, or ``inf``."""
        return self.moment(1)

    def var(self) -> float:
        """The variance, or ``inf``."""
        return self._central(2)

    def std(self) -> float:
        """The standard deviation, or ``inf``."""
        return math.sqrt(self.var())

    def stats(self, moments: str = "mv") -> Any:
        """Any of mean (m), variance (v), skewness (s) and excess kurtosis (k), in that order."""
        if not isinstance(moments, str) or not moments or set(moments) - set("mvsk"):
            raise ValueError(f"moments must be letters from 'mvsk'; got {quoted(moments)}")
        measures: dict[str, Callable[[], float]] = {
            "m": self.mean,
            "v": self.var,
            "s": lambda: self._standardised(3),
            "k": lambda: self._standardised(4) - 3,
        }
        found = tuple(measure() for letter, measure in measures.items() if letter in moments)
        return found if len(found) > 1 else found[0]

    def rvs(self, size: Any = None, rng: Any = None, *, random_state: Any = None) -> Any:
        """Random draws. `rng` is a seed or a generator; `random_state` is SciPy's name for it.

        The draws are integers, unless one is too large for that: then all are floats.
        """
        if rng is not None and random_state is not None:
            raise ValueError("give rng or random_state, not both")
        source = random_state if rng is None else rng
        if not isinstance(source, np.random.RandomState):
            source = np.random.default_rng(source)
        draws = np.asarray(self.isf(source.random(size)))
        return (draws.astype(np.int64) if (draws < 2.0**63).all() else draws)[()]

    def _tail(self, k: ArrayLike, upper: bool) -> Any:
        values, (low, high) = np.floor(np.asarray(k, dtype=float)), self.support()
        return _fill(
            values,
            (low <= values) & (values < high),
            lambda k: self._posterior.tail_probability(k - self._offset, upper),
            (values < low) == upper,
        )

    def _quantile(self, below: Array, above: Array) -> Any:
        low, high = self.support()
        found = np.where(below == 0, low - 1, np.where(above == 0, high, np.nan))
        inside = (below > 0) & (above > 0)
        if inside.any():
            found[inside] = self._posterior.quantile(below[inside], above[inside]) + self._offset
        return found[()]

    def _central(self, order: int) -> float:
        if not self.has_moment(order):
            return math.inf
        low, high = self.support()
        return float(self._posterior.moment(order, self._posterior.moment(1))) if low < high else 0

    def _standardised(self, order: int) -> float:
        if not self.has_moment(order):
            return math.inf
        return self._central(order) / self.std() ** order if self.var() else math.nan


def _fill(values: Array, inside: Any, function: Callable[[Array], Array], outside: Any) -> Any:
    """`function` of the values that are `inside`, `outside` for the rest, and nan for nan."""
    found = np.where(np.isnan(values), np.nan, outside)
    if inside.any():
        found[inside] = function(values[inside])
    return found[()]
