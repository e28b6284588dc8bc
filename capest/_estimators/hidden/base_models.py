"""The posterior that the factor acts on: one kind for two lists, up to six, and up to twelve."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from capest._distributions.distribution import Distribution
from capest._distributions.mixture.binned import BinnedMean
from capest._distributions.mixture.gamma_ratio import GammaRatio
from capest._distributions.mixture.mixing import MixingDistribution
from capest._estimators.hidden.draws import binned_log_means
from capest._estimators.histories import Counts, number_of_lists
from capest._estimators.lists import many, two
from capest._estimators.lists.capture_priors import as_weights
from capest._estimators.lists.many_posterior import ModelAverage
from capest._estimators.lists.models import MOST_GRAPHICAL_LISTS, decomposable_models
from capest._estimators.lists.size_priors import as_size_prior
from capest._estimators.lists.two_posterior import SEARCHES
from capest._estimators.log_linear import shrunk
from capest.formulas import webster_kemp


class BaseModel(NamedTuple):
    """The Poisson mean at a factor of 1, and what a summary must say about it."""

    method: str
    description: str
    citation: str
    mixing: MixingDistribution
    settings: Sequence[str] = ()
    uses_draws: bool = False
    uninformed_probability: float = 0.0


def base_model(counts: Counts, capture_prior: Any, models: Any) -> BaseModel:
    lists = number_of_lists(counts)
    if 2 < lists <= MOST_GRAPHICAL_LISTS:
        return _model_average(counts, capture_prior, models)
    for name, value in (("capture_prior", capture_prior), ("models", models)):
        if value is not None:
            base = "Webster and Kemp's posterior" if lists == 2 else "the shrunk log-linear model"
            raise ValueError(
                f"{name} applies to 3 to {MOST_GRAPHICAL_LISTS} lists; {lists} lists use {base}, "
                "so leave it out"
            )
    if lists == 2:
        shift = webster_kemp.shifts()[SEARCHES["exhaustive"], "near-flat"]
        mixing = GammaRatio(*two.list_sizes(counts), shift)
        return BaseModel("two-lists", two.MODEL, two.CITATION, mixing)
    return BaseModel("log-linear", shrunk.MODEL, shrunk.CITATION, shrunk.fit_shrunk(counts).mixing)


def _model_average(counts: Counts, capture_prior: Any, models: Any) -> BaseModel:
    lists = number_of_lists(counts)
    weights = as_weights(capture_prior, lists)
    rows = decomposable_models(lists).rows(models)
    if models is None:
        # The last is the saturated model. It knows nothing of the unseen cell, so no factor helps.
        rows = rows[:-1]
    average = ModelAverage(counts, weights, as_size_prior("jeffreys", sum(counts.values())), rows)
    missed = Distribution(average)
    # Of the variance of the number missed, the Poisson count gives its mean, and Λ the rest.
    variance = max(missed.var() - missed.mean(), 0) if missed.has_moment(2) else math.inf
    mixing = BinnedMean(
        logs=binned_log_means(average),
        mean=missed.mean(),
        variance=variance,
        tail_exponent=missed.tail_exponent,
        unbinned_moments=average.factorial_moments,
    )
    return BaseModel(
        "many-lists",
        average.description,
        many.CITATION,
        mixing,
        settings=average.settings,
        uses_draws=True,
        uninformed_probability=average.uninformed_probability,
    )
