"""The posterior for two to six lists, averaged over models, after Dupuis (2017)."""

from functools import cached_property

import numpy as np

from capest._base.arrays import Indices
from capest._base.checks import ImproperPosteriorError
from capest._base.spelling import spell
from capest._distributions.log_gamma import log_gamma_remainder
from capest._distributions.summed.likelihood import Likelihood
from capest._distributions.summed.posterior import SummedPosterior
from capest._distributions.summed.terms import SizePrior, Terms
from capest._estimators.histories import Counts, number_of_lists
from capest._estimators.lists.models import decomposable_models
from capest.formulas import every_model


class ModelAverage(SummedPosterior):
    """The posterior under some `rows` of `decomposable_models`, equally likely at first."""

    def __init__(
        self, counts: Counts, weights: dict[str, float], prior: SizePrior, rows: Indices
    ) -> None:
        self.counts = counts
        self.weights = weights
        self.lists = number_of_lists(counts)
        self._rows = rows
        models = decomposable_models(self.lists)
        self.names = [models.names[row] for row in rows.tolist()]
        self.saturated = models.names[-1]

        # In Dupuis's notation.
        n = np.array([0, *counts.values()], dtype=float)
        a = np.array(list(weights.values()), dtype=float)
        signs = models.signs[rows].astype(float)
        offsets, powers = every_model.gamma_factors(n, a, signs)
        exponents = every_model.tail_exponents(n, a, signs)
        log_at_zero = every_model.log_levels(n, a, signs, np.log, log_gamma_remainder)
        terms = Terms(
            Likelihood(offsets, powers, exponents, log_at_zero), prior, sum(counts.values())
        )

        slowest = int(terms.exponents.argmin())
        if terms.exponents[slowest] <= 1:
            steeper = "jeffreys" if prior.exponent < 1 else "inverse-square"
            raise ImproperPosteriorError(
                f"the posterior does not exist under model {self.names[slowest]}: with "
                f"{spell('size_prior', prior.name)} it decays like "
                f"N^-{terms.exponents[slowest]:.14g}, and that power must be above 1 (Dupuis, "
                f"Proposition 5). {spell('size_prior', steeper)} or a larger "
                f"{spell('capture_prior')} would give one."
            )
        super().__init__(terms)

    @cached_property
    def model_probabilities(self) -> dict[str, float]:
        """By name, the most probable first."""
        probabilities = self.summation.model_probabilities
        ranked = np.argsort(-probabilities, kind="stable")
        names = [self.names[index] for index in ranked.tolist()]
        return dict(zip(names, probabilities[ranked].tolist(), strict=True))

    @cached_property
    def uninformed_probability(self) -> float:
        """That of the models whose tails owe nothing to the counts, which so set no upper limit."""
        n = np.array([0, *self.counts.values()])
        signs = decomposable_models(self.lists).signs[self._rows]
        from_counts = every_model.tail_exponents(n, np.zeros_like(n), signs)
        return min(float(self.summation.model_probabilities[from_counts == 0].sum()), 1.0)

    @property
    def description(self) -> str:
        """For a methods sentence."""
        sources = "(Madigan and York 1997; Dupuis 2017)"
        if len(self.names) == 1:
            return f"the graphical model {self.names[0]} {sources}"
        if self.saturated in self.names:
            return f"an average of graphical models {sources}"
        return f"an average of unsaturated graphical models {sources}"

    @property
    def settings(self) -> list[str]:
        weights = set(self.weights.values())
        prior = f"weights of {weights.pop():.3g}" if len(weights) == 1 else "weights as given"
        models = "1 model" if len(self.names) == 1 else f"{len(self.names):,} models"
        return [models, f"Dirichlet {prior}"]

    @cached_property
    def without_saturated(self) -> "ModelAverage":
        if self.names == [self.saturated]:
            raise ValueError(f"{self.saturated} is the only model in this result")
        rows = self._rows[np.array(self.names) != self.saturated]
        return ModelAverage(self.counts, self.weights, self.terms.prior, rows)

    def given(self, model: str) -> "ModelAverage":
        rows = decomposable_models(self.lists).rows([model])
        return ModelAverage(self.counts, self.weights, self.terms.prior, rows)

    def with_weights(self, weights: dict[str, float]) -> "ModelAverage":
        return ModelAverage(self.counts, weights, self.terms.prior, self._rows)
