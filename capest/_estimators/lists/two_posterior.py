"""The posterior for two lists, after Webster and Kemp (2013)."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from capest._base.checks import ImproperPosteriorError
from capest._base.spelling import spell
from capest._distributions.summed.likelihood import Likelihood
from capest._distributions.summed.posterior import SummedPosterior
from capest._distributions.summed.terms import SizePrior, Terms
from capest.formulas import summation, webster_kemp

# How many of the two searches look for everything.
SEARCHES = {"fixed": 0, "mixed": 1, "exhaustive": 2}


def two_list_posterior(
    n_a: int, n_b: int, n_ab: int, search: str, prior: SizePrior
) -> SummedPosterior:
    exhaustive = SEARCHES[search]
    offsets, powers = webster_kemp.gamma_factors(n_a, n_b, n_ab, exhaustive)
    likelihood = Likelihood(
        offsets=np.array(offsets, dtype=float),
        powers=np.array([powers], dtype=float),
        exponents=np.array([webster_kemp.tail_exponent(n_ab, exhaustive)], dtype=float),
        log_at_zero=np.zeros(1),
    )
    terms = Terms(likelihood, prior, observed=n_a + n_b - n_ab)

    proper_prior = spell("size_prior", "inverse-square")
    if prior.name == "jeffreys" and terms.observed == 0:
        raise ImproperPosteriorError(
            "the posterior does not exist: nothing was found, and the prior 1/N is infinite at "
            f"N = 0. {proper_prior} would give one."
        )
    if terms.exponents[0] <= 1:
        raise ImproperPosteriorError(
            f"the posterior does not exist: {spell('search', search)} with "
            f"{spell('size_prior', prior.name)} needs n_ab > {1 - exhaustive - prior.exponent:g}, "
            f"and n_ab = {n_ab}. {proper_prior}, or a prior with a largest total, would give one."
        )
    shift = webster_kemp.shifts().get((exhaustive, prior.name))
    if shift is None or math.isfinite(prior.highest):
        return SummedPosterior(terms)
    return _WithClosedForms(terms, n_a, n_b, n_ab, shift)


class _WithClosedForms(SummedPosterior):
    """A posterior whose moments and mode come from the closed forms, in exact arithmetic."""

    def __init__(self, terms: Terms, n_a: int, n_b: int, n_ab: int, shift: int) -> None:
        super().__init__(terms)
        self._arguments = Fraction(n_a), Fraction(n_b), Fraction(n_ab), shift

    def mean(self) -> Any:
        return webster_kemp.mean_missed(*self._arguments)

    def variance(self) -> Any:
        return webster_kemp.variance_missed(*self._arguments)

    def moment(self, order: int, about: Any) -> Any:
        factorial = [webster_kemp.factorial_moment(*self._arguments, j) for j in range(order + 1)]
        return summation.moment_about(factorial, about)

    def mode(self) -> float:
        # At a whole turning point two values tie, and the smaller is taken.
        turning_point = webster_kemp.turning_point(*self._arguments)
        return float(max(math.ceil(turning_point) - 1, 0))
