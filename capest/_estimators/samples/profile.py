"""The profile likelihood of the number missed, from which the interval comes (appendix A14)."""

import math
from collections.abc import Callable
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.special import chdtri, digamma

from capest._distributions.log_gamma import log_gamma_remainder
from capest._estimators.samples.maximum import root
from capest.formulas import beta_binomial

_DIGAMMAS_CANCEL = 1e5  # from this number missed on
_LEAST_MISSED = 1e-13  # keeps the odds finite when everybody was seen every time
_ROUNDING_PER_ITEM = 1e-13  # of the log-likelihood
_NEARLY_ONE = 1 - 1e-14


class _Point(NamedTuple):
    log_likelihood: float
    slope: float  # in log(missed + 1)


class Profile:
    """The full log-likelihood as a function of the number missed, maximised over α and β."""

    def __init__(self, frequencies: list[int]) -> None:
        self._observed = n = float(sum(frequencies))
        self._seen_more, self._missed_more = np.array(beta_binomial.tallies(frequencies), float)
        self._j = np.arange(len(frequencies), dtype=float)
        self._tally = self._j, self._seen_more, self._missed_more, n
        self._rounding = _ROUNDING_PER_ITEM * n
        self._known: dict[float, _Point] = {}

        # The numbers missed between which a peak or a limit is sought.
        grid = {n * ratio for ratio in (0, 0.03, 0.3, 3, 30, 1e3)}
        # With few recaptures the peak is near Chao's bound, far above the number seen.
        near_chao = frequencies[0] ** 2 / (2 * frequencies[1] + 2)
        if near_chao > 30 * n:
            grid |= {near_chao * ratio for ratio in (0.1, 1, 10, 1e3)}
        self._far = max(grid)
        self._infinity = 1e9 * n * n  # the profile is flat from far below this
        self._grid = [*sorted(grid), 1e5 * n * n, self._infinity]

    def log_ratio(self, missed: float) -> float:
        """The profile log-likelihood, less its maximum."""
        _, height = self._peak
        return min(self._at(min(missed, self._infinity)).log_likelihood - height, 0.0)

    @property
    def best_missed(self) -> float:
        """The number missed at the maximum: perhaps infinite, and nan if rounding hides it."""
        missed, height = self._peak
        is_flat = height - self._at(self._infinity).log_likelihood < self._rounding
        return math.nan if math.isfinite(missed) and is_flat else missed

    def interval(self, level: float, most_missed: float) -> tuple[float, float]:
        """The numbers missed, up to `most_missed`, that a likelihood-ratio test does not reject."""
        peak, _ = self._peak
        limit = min(most_missed, self._infinity)
        points = sorted({min(missed, limit) for missed in (*self._grid, peak)})
        best = 0.0 if peak <= most_missed else max(map(self.log_ratio, points))
        threshold = best - chdtri(1, 1 - level) / 2
        accepted = [i for i, missed in enumerate(points) if self.log_ratio(missed) >= threshold]
        first, last = accepted[0], accepted[-1]
        tolerance = 1e-9 + 1e-14 * self._observed

        def excess(missed: float) -> float:
            # The square root is nearly linear, and a gap within rounding ends the search.
            gap = math.sqrt(-self.log_ratio(missed)) - math.sqrt(-threshold)
            return gap if abs(gap) > tolerance else 0.0

        low, high = 0.0, most_missed
        if first > 0:
            low = _root_on_log_scale(excess, points[first - 1], points[first])
        if last < len(points) - 1:
            high = _root_on_log_scale(excess, points[last], points[last + 1])
        return low, high

    @cached_property
    def _peak(self) -> tuple[float, float]:
        """The number missed at the maximum, and the log-likelihood there."""

        def slope(missed: float) -> float:
            return self._at(missed).slope

        candidates = [0.0]
        for low, high in pairwise(self._grid[:-1]):
            if slope(low) > 0 >= slope(high):
                candidates.append(_root_on_log_scale(slope, low, high))
        best = max(candidates, key=self._at)
        height = self._at(best).log_likelihood
        limit = self._at(self._infinity).log_likelihood
        # Far out the slope is itself rounding, so a peak there must clearly beat the limit.
        margin = self._rounding if best > self._far else -self._rounding
        return (best, height) if height > limit + margin else (math.inf, limit)

    def _at(self, missed: float) -> _Point:
        if missed not in self._known:
            self._known[missed] = self._evaluate(max(missed, _LEAST_MISSED))
        return self._known[missed]

    def _evaluate(self, x: float) -> _Point:
        n = self._observed
        odds, theta = self._best_parameters(x)
        value = beta_binomial.full_log_term(self._tally, x, odds, theta, np.log, np.log1p).sum()
        value += beta_binomial.log_orderings(n, x, math.log, math.log1p, log_gamma_remainder)
        # At the best parameters, their own change adds nothing to the slope.
        slope = beta_binomial.full_missed_score(self._j, odds, theta, np.log1p).sum()
        if x < _DIGAMMAS_CANCEL:
            slope += beta_binomial.orderings_slope(n, x, digamma)
        else:
            slope += beta_binomial.far_orderings_slope(n, x, math.log1p)
        return _Point(float(value), float((x + 1) * slope))

    def _best_parameters(self, x: float) -> tuple[float, float]:
        """The odds α / β and the overdispersion θ = 1 / (α + β) that are best, given x."""
        n = self._observed
        samples = len(self._j)
        sightings = float(self._seen_more.sum())
        absences = float(self._missed_more.sum())
        ever_absent = float(self._missed_more[0])
        lowest_odds = n / (absences + samples * x) / 2
        highest_odds = 2 * sightings / (ever_absent + x)
        typical_theta = (sightings - n + 1) / (n * samples)

        @cache
        def best_odds(theta: float) -> float:
            def slope(odds: float) -> float:
                score = beta_binomial.full_mean_score(self._tally, x, odds, theta)
                return odds / (1 + odds) * score.sum()

            return root(slope, lowest_odds, highest_odds, xtol=1e-12 * lowest_odds)

        def theta_at(u: float) -> float:
            """As u runs from 0 to 1, θ runs from 0 to infinity."""
            return typical_theta * u / (1 - u)

        @cache
        def profile_slope(u: float) -> float:
            theta = theta_at(u)
            score = beta_binomial.full_spread_score(self._tally, x, best_odds(theta), theta)
            return score.sum() / (1 - u)

        if profile_slope(0.0) <= 0:
            theta = 0.0
        elif absences and profile_slope(_NEARLY_ONE) < 0:
            theta = theta_at(root(profile_slope, 0.0, _NEARLY_ONE, xtol=1e-10))
        else:
            theta = theta_at(_NEARLY_ONE)
        return best_odds(theta), theta


def _root_on_log_scale(function: Callable[[float], float], low: float, high: float) -> float:
    """A root between two numbers missed. Both ends are met exactly, so their signs still hold."""
    log_width = math.log((high + 1) / (low + 1))

    def missed_at(u: float) -> float:
        return high if u == 1 else low + (low + 1) * math.expm1(u * log_width)

    return missed_at(root(lambda u: function(missed_at(u)), 0, 1, xtol=1e-10))
