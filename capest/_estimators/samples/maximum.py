"""The maximum of the zero-truncated likelihood, found as a root of its analytic derivatives.

Each search runs over a closed range, so a maximum on a boundary is found as such.
"""

import math
from collections.abc import Callable
from enum import Enum, auto
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from capest.formulas import beta_binomial

_BINOMIAL_ALPHA = 1e18  # an α at which the model is the binomial, to within rounding
# The search is in 1 / (α + 1), a measure of heterogeneity that runs from 0 for the binomial to 1
# for α = 0. Within a millionth of either end, the data cannot tell the maximum from that end.
_HETEROGENEITIES = [1e-6, 0.1, 0.4, 0.7, 1 - 1e-6]


class Case(Enum):
    """Where the maximum lies (appendix A14)."""

    INTERIOR = auto()
    BINOMIAL = auto()  # α and β are infinite, and a huge α stands for that
    ALPHA_ZERO = auto()
    RIDGE = auto()  # two samples fit equally well along a line
    NO_RECAPTURES = auto()
    ALWAYS_SEEN = auto()


class Maximum(NamedTuple):
    case: Case
    alpha: float
    beta: float
    log_likelihood: float
    constraint_total: float
    horvitz_thompson_total: float


def truncated_maximum(frequencies: list[int]) -> Maximum:
    """What the data do not determine is nan."""
    observed = sum(frequencies)
    samples = len(frequencies)
    if not any(frequencies[1:]):
        return Maximum(Case.NO_RECAPTURES, math.nan, math.inf, 0.0, math.inf, math.inf)
    if not any(frequencies[:-1]):
        return Maximum(Case.ALWAYS_SEEN, math.nan, math.nan, 0.0, observed, observed)

    alpha, beta = _best_parameters(frequencies)
    log_likelihood = beta_binomial.log_likelihood(frequencies, alpha, beta, math.log)
    if samples == 2:
        return Maximum(Case.RIDGE, math.nan, math.nan, log_likelihood, math.nan, math.nan)
    if alpha == 0:
        return Maximum(Case.ALPHA_ZERO, alpha, beta, log_likelihood, math.inf, math.inf)
    mean_size = beta_binomial.mean_sample_size(frequencies)
    return Maximum(
        Case.BINOMIAL if alpha == _BINOMIAL_ALPHA else Case.INTERIOR,
        alpha,
        beta,
        log_likelihood,
        beta_binomial.constraint_total(mean_size, alpha, beta),
        beta_binomial.horvitz_thompson(observed, samples, alpha, beta),
    )


def root(function: Callable[[float], float], low: float, high: float, xtol: float = 1e-14) -> float:
    """By Brent's (1973) method."""
    from scipy.optimize import brentq

    return brentq(function, low, high, xtol=xtol, rtol=1e-14, maxiter=500)


def _best_parameters(frequencies: list[int]) -> tuple[float, float]:
    """Somebody must have been seen twice, and somebody missed once."""
    largest_log_odds = math.log(10 * sum(frequencies) * len(frequencies) ** 2)

    @cache
    def best_beta(alpha: float) -> float:
        def slope(log_odds: float) -> float:
            beta = (alpha + 1) * math.exp(log_odds)
            _, by_beta = beta_binomial.gradient(frequencies, alpha, beta)
            return beta * by_beta

        return (alpha + 1) * math.exp(root(slope, -largest_log_odds, largest_log_odds))

    @cache
    def profile_slope(heterogeneity: float) -> float:
        alpha = 1 / heterogeneity - 1
        beta = best_beta(alpha)
        by_alpha, by_beta = beta_binomial.gradient(frequencies, alpha, beta)
        return beta_binomial.heterogeneity_slope(by_alpha, by_beta, alpha, beta)

    def profile(alpha: float) -> float:
        return beta_binomial.log_likelihood(frequencies, alpha, best_beta(alpha), math.log)

    if len(frequencies) == 2:
        return _BINOMIAL_ALPHA, best_beta(_BINOMIAL_ALPHA)
    local_maxima = []
    for low, high in pairwise(_HETEROGENEITIES):
        if profile_slope(low) > 0 >= profile_slope(high):
            local_maxima.append(1 / root(profile_slope, low, high, xtol=1e-12) - 1)
    if profile_slope(_HETEROGENEITIES[0]) <= 0:
        local_maxima.append(_BINOMIAL_ALPHA)
    if profile_slope(_HETEROGENEITIES[-1]) > 0:
        local_maxima.append(0.0)
    alpha = max(local_maxima, key=profile)
    return alpha, best_beta(alpha)
