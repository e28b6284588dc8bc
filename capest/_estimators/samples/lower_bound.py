"""Chao's lower bound as an answer of its own, for counts that the beta-binomial model misfits."""

import math
from collections.abc import Sequence

from capest._distributions.interval_estimate import IntervalEstimate
from capest._estimators.result import Result
from capest._estimators.summary import NoEstimate, Summary


class ChaoBound(Result[IntervalEstimate]):
    """The bound is the estimate. Its interval has no known lower limit, and no upper limit."""

    def __init__(self, observed: int, total: float, ceiling: float) -> None:
        self._most_missed = ceiling - observed
        self._above_ceiling = total > ceiling
        total = min(total, ceiling)
        missed = IntervalEstimate(total - observed, self._missed_interval)
        super().__init__(observed, missed, IntervalEstimate(total, self._missed_interval, observed))

    def _missed_interval(self, level: float) -> tuple[float, float]:
        return math.nan, self._most_missed

    def _summary(self, level: float, names: Sequence[str]) -> Summary:
        return Summary(
            method="chao",
            title="Chao's estimate of a lower bound, for any heterogeneity",
            model="Chao's (1987) estimate of a lower bound",
            assumes="The bound assumes that each individual's chance is the same in every sample.",
            citations=["A. Chao (1987), Biometrics 43, 783-791."],
            answer=self,
            level=level,
            is_lower_bound=True,
            no_estimate=NoEstimate.ABOVE_CEILING if self._above_ceiling else None,
        )
