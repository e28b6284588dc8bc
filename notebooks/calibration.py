"""The rule that chooses the hidden factor's default on cases whose answer is known."""

from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

import capest
from capest._distributions.mixture.mixing import MixingDistribution
from capest._distributions.mixture.posterior import PoissonMixture
from capest._estimators.hidden.base_models import base_model
from capest._estimators.histories import as_counts
from capest._estimators.log_linear.shrunk import fit_shrunk
from capest.formulas.hidden_dependence import log_factor_sd

from known_truth import Case, weights


class Prior(NamedTuple):
    factor: float
    spread: float


FACTORS = (1, 1.5, 2, 3, 4)
SPREADS = (3, 5, 7, 10, 15, 20, 30)
PRIORS = [Prior(factor, spread) for factor, spread in product(FACTORS, SPREADS)]
MARGIN = 1  # how far a wider spread's log probability may fall below the best
MODEL_HOLDS = Prior(1, 1)


class Rule:
    """Of the priors that make the true numbers nearly most probable, take the widest.

    With `log_linear`, the factor acts on the model for seven lists or more, however few there are.
    """

    def __init__(self, training: Sequence[Case], *, log_linear: bool = False) -> None:
        self._studies = np.array([case.study for case in training])
        log_probabilities = np.array([_log_probabilities(case, log_linear) for case in training])
        self._weighted = weights(training)[:, None] * log_probabilities

    def choose(self, without: str = "", margin: float = MARGIN) -> Prior:
        """The choice on every study but one."""
        fits = self._weighted[self._studies != without].sum(axis=0)
        near = np.flatnonzero(fits >= fits.max() - margin)
        return PRIORS[max(near, key=lambda i: (PRIORS[i].spread, fits[i]))]

    def left_out(self, among: Sequence[Case], margin: float = MARGIN) -> list[Prior]:
        """For each case, the choice that is made without its study."""
        return [self.choose(case.study, margin) for case in among]


def answers(
    among: Sequence[Case], priors: Prior | Sequence[Prior], level: float = 0.95
) -> np.ndarray:
    """Each case's median number missed and its limits, as `hidden_dependence` gives them."""
    each = [priors] * len(among) if isinstance(priors, Prior) else priors
    return np.array([_answer(case, prior, level) for case, prior in zip(among, each, strict=True)])


@cache
def _answer(case: Case, prior: Prior, level: float) -> tuple[float, ...]:
    missed = _posterior(case, prior, log_linear=False)
    return missed.median(), *missed.interval(level)


@cache
def _log_probabilities(case: Case, log_linear: bool) -> np.ndarray:
    """That of the true number missed, under each prior."""
    probabilities = [_posterior(case, prior, log_linear).pmf(case.missed) for prior in PRIORS]
    return np.log(np.maximum(probabilities, 1e-300))


def _posterior(case: Case, prior: Prior, log_linear: bool) -> capest.MixedPoisson:
    sigma = log_factor_sd(prior.spread, ndtri(0.975), np.log)
    mixture = PoissonMixture(_poisson_mean(case, log_linear), np.log(prior.factor), sigma)
    return capest.MixedPoisson(mixture)


@cache
def _poisson_mean(case: Case, log_linear: bool) -> MixingDistribution:
    """The model's fit, which is the slow part, and the same for every prior."""
    counts = as_counts(case.counts, "a case", most_lists=12)
    if log_linear:
        return fit_shrunk(counts).mixing
    return base_model(counts, capture_prior=None, models=None).mixing
