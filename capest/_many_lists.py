"""Two to six lists that may depend on each other, after Dupuis (2017)."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from capest._capture_priors import as_weights, histories
from capest._checks import ImproperPosteriorError, as_count, quoted
from capest._list_result import ListResult, median_and_interval
from capest._marginal_likelihoods import exponent_coefficients, marginal_likelihoods
from capest._models import decomposable_models
from capest._posterior import Posterior
from capest._sensitivity import Sensitivity
from capest._size_priors import SizePrior, as_size_prior
from capest._summary import format_share
from capest._tabulate import Terms

MOST_LISTS = 6
_MUCH_WEIGHT = 0.2  # on models that the data cannot inform, from which the notes warn


def many_lists(
    counts: Mapping[str, int],
    *,
    capture_prior: float | Mapping[str, float] | None = None,
    size_prior: Any = "jeffreys",
    models: Sequence[str] | None = None,
) -> "ManyListResult":
    """Estimate what two to six lists all missed, averaging over the ways they may be dependent.

    Parameters
    ----------
    counts : mapping
        The count of each history. ``{"101": 112}`` says that 112 were on lists 1 and 3 but not
        on list 2. A history left out counts 0.
    capture_prior : float or mapping, optional
        The Dirichlet weight of every history, or a weight for each, as from `elicit_prior`. The
        default, 2 / 2^K for K lists, makes each list's capture probability uniform.
    size_prior : str or frozen SciPy discrete distribution
        The prior on the total, as in `two_lists`.
    models : sequence of str, optional
        The models to average over, named by their cliques, such as ``["[1,2,3]", "[12,23]"]``.
        The default is every decomposable model. They are equally likely before the data.

    Returns
    -------
    ManyListResult

    Raises
    ------
    ImproperPosteriorError
        If the posterior does not exist under one of the models.

    References
    ----------
    J. Dupuis (2017), Estimating the size of a population from three incomplete lists: a Bayesian
    approach, HAL preprint halshs-01613642.

    Examples
    --------
    >>> import capest
    >>> result = capest.many_lists(capest.datasets.spina_bifida.counts)
    >>> result.missed.interval(0.95), round(result.model_probabilities["[1,23]"], 3)
    ((64.0, 167.0), 0.595)
    """
    table = _as_counts(counts)
    lists = len(next(iter(table)))
    weights = as_weights(capture_prior, lists)
    prior = as_size_prior("jeffreys" if size_prior is None else size_prior, sum(table.values()))
    return ManyListResult(table, weights, prior, _as_rows(models, lists))


def _as_counts(counts: Any) -> dict[str, int]:
    """The count of every history but the all-zero one."""
    if not hasattr(counts, "items") or not len(counts):
        raise ValueError(
            f"counts must map histories to counts, like {{'101': 112}}; got {counts!r}"
        )
    given: dict[str, int] = {}
    for history, count in counts.items():
        if not isinstance(history, str) or not history or set(history) - set("01"):
            raise ValueError(f"a history must be a string of 0s and 1s; got {quoted(history)}")
        first = next(iter(given), history)
        if len(history) != len(first):
            raise ValueError(f"histories must have one length; got {first!r} and {history!r}")
        if not 2 <= len(history) <= MOST_LISTS:
            raise ValueError(
                f"many_lists takes 2 to {MOST_LISTS} lists; {history!r} has {len(history)}. "
                "For more, merge some lists or use repeated_samples."
            )
        if "1" not in history:
            raise ValueError(
                f"the all-zero history {history!r} cannot have a count: it is the number missed"
            )
        given[history] = given.get(history, 0) + as_count(count, f"the count of {history!r}")
    if not any(given.values()):
        raise ValueError("every count is 0: at least one individual must have been seen")
    return {history: given.get(history, 0) for history in histories(len(first))[1:]}


def _as_rows(names: Any, lists: int) -> np.ndarray:
    models = decomposable_models(lists)
    if names is None:
        return np.arange(len(models.names))
    if not isinstance(names, Iterable):
        raise ValueError(f"models must be a sequence of names; got {quoted(names)}")
    rows = [models.find(name) for name in ([names] if isinstance(names, str) else names)]
    if not rows:
        raise ValueError(f"models must name at least one model, such as {models.saturated!r}")
    return np.unique(rows)


class ManyListResult(ListResult):
    """The result of `many_lists`.

    Attributes
    ----------
    observed : int
        The number on at least one list.
    missed, total : Distribution
        The posterior of the number missed, and of the whole population, averaged over the models.
    model_probabilities : dict
        The posterior probability of each model, the most probable first.
    """

    def __init__(
        self, counts: dict[str, int], weights: dict[str, float], prior: SizePrior, rows: np.ndarray
    ) -> None:
        self._counts, self._weights, self._prior, self._model_rows = counts, weights, prior, rows
        self._lists = len(next(iter(counts)))
        self._models = decomposable_models(self._lists)
        self._names = [self._models.names[row] for row in rows.tolist()]
        self._table = np.array([0, *counts.values()], dtype=float)
        likelihood = marginal_likelihoods(
            self._table, np.array([*weights.values()]), self._models.signs[rows].astype(float)
        )
        terms = Terms(likelihood, prior, sum(counts.values()))
        if terms.exponents.min() <= 1:
            worst = int(terms.exponents.argmin())
            raise ImproperPosteriorError(
                f"the posterior does not exist under model {self._names[worst]}: with "
                f"size_prior={prior.name!r} it decays like N^-{terms.exponents[worst]:.14g}, and "
                "that power must be above 1 (Dupuis, Proposition 5). size_prior="
                f"{'jeffreys' if prior.exponent < 1 else 'inverse-square'!r} or a larger "
                "capture_prior would give one."
            )
        super().__init__(Posterior(terms))
        chances = self._posterior.table.model_probabilities
        ranked = np.argsort(-chances, kind="stable")
        self.model_probabilities: dict[str, float] = dict(
            zip([self._names[i] for i in ranked.tolist()], chances[ranked].tolist(), strict=True)
        )

    @cached_property
    def tail_exponents(self) -> dict[str, float]:
        """Each model's tail exponent τ. Its moments of order below τ - 1 exist."""
        return dict(zip(self._names, self._posterior.terms.exponents.tolist(), strict=True))

    def given(self, name: str) -> "ManyListResult":
        """The result under one model."""
        return self._with(rows=np.array([self._models.find(name)]))

    def without_saturated(self) -> "ManyListResult":
        """The average over the same models less the saturated one, which the data cannot inform."""
        rows = self._model_rows[self._model_rows != self._models.find(self._models.saturated)]
        if not rows.size:
            raise ValueError(f"{self._models.saturated} is the only model in this result")
        return self._with(rows=rows)

    def sensitivity(self, capture_priors: Iterable[float] | None = None) -> Sensitivity:
        """The result again under each of several Dirichlet weights.

        The default doubles the weight from Perks's 1 / 2^K up to the uniform prior's 1.
        """
        if capture_priors is None:
            capture_priors = [2.0**-power for power in range(self._lists, -1, -1)]
        results, notes = {}, []
        for weight in capture_priors if isinstance(capture_priors, Iterable) else [capture_priors]:
            if isinstance(weight, Mapping):
                raise ValueError("capture_priors must be numbers, each the weight of every history")
            weights = as_weights(weight, self._lists)
            try:
                results[float(weight)] = self._with(weights=weights)
            except ImproperPosteriorError as error:
                notes.append(f"With weight {weight:g}, {error}")
        return Sensitivity(results, notes)

    def _with(
        self, *, weights: dict[str, float] | None = None, rows: np.ndarray | None = None
    ) -> "ManyListResult":
        rows = self._model_rows if rows is None else rows
        return ManyListResult(self._counts, weights or self._weights, self._prior, rows)

    @property
    def _saturated_weight(self) -> float:
        return self.model_probabilities.get(self._models.saturated, 0.0)

    @cached_property
    def _alongside(self) -> "ManyListResult | None":
        """The result without the saturated model, where that one holds much of the weight."""
        shown = self._saturated_weight >= _MUCH_WEIGHT and len(self._names) > 1
        return self.without_saturated() if shown else None

    def _title(self) -> str:
        if len(self._names) == 1:
            return f"{self._lists} lists, under model {self._names[0]}"
        return f"{self._lists} lists, averaged over {len(self._names):,} models"

    def _rows(self, level: float) -> list[tuple[str, str]]:
        rows = super()._rows(level)
        if other := self._alongside:
            rows.insert(3, ("Total, no saturated model", median_and_interval(other.total, level)))
        smallest, largest = min(self._weights.values()), max(self._weights.values())
        weights = f"{smallest:.3g}" + (f" to {largest:.3g}" if largest > smallest else "")
        leaders = list(self.model_probabilities.items())[:3]
        return [
            *rows,
            ("Prior weight of a history", weights),
            ("Leading models", ", ".join(f"{name} {format_share(p)}" for name, p in leaders)),
        ]

    def _inputs(self) -> dict[str, Any]:
        return {
            "method": "many-lists",
            "counts": self._counts,
            "capture_prior": self._weights,
            "model_probabilities": self.model_probabilities,
        }

    def to_dict(self, level: float = 0.95) -> dict[str, Any]:
        """The result, ready for ``json.dumps``. An infinite value is the string ``"inf"``."""
        entries = super().to_dict(level)
        if self._alongside:
            other = self._alongside.to_dict(level)
            entries["without_saturated"] = {key: other[key] for key in ("missed", "total")}
        return entries

    def _method_notes(self) -> list[str]:
        notes = []
        if self._saturated_weight >= _MUCH_WEIGHT:
            notes.append(
                f"The saturated model {self._models.saturated} holds "
                f"{format_share(self._saturated_weight)} of the weight. It allows any dependence "
                "between the lists, so under it the overlaps say nothing about the number missed: "
                "that part of the answer comes from the prior."
            )
        if other := self._alongside:
            notes[-1] += (
                f" Without it the total is {median_and_interval(other.total, 0.95)}. Report both, "
                "and try other prior weights."
            )
        multiples = self._models.signs[self._model_rows] @ exponent_coefficients(self._lists)
        uninformed = multiples @ self._table == self.observed
        weight = self._posterior.table.model_probabilities[uninformed].sum()
        if weight - self._saturated_weight >= _MUCH_WEIGHT:
            notes.append(
                f"Models holding {format_share(min(weight, 1))} of the weight rest on overlaps "
                "that are all empty, so the data set them no upper limit: that part of the answer "
                "comes from the prior."
            )
        if empty := [
            str(place + 1)
            for place in range(self._lists)
            if not any(count for history, count in self._counts.items() if history[place] == "1")
        ]:
            notes.append(f"Nobody is on list {' or '.join(empty)}. Consider leaving it out.")
        return notes
