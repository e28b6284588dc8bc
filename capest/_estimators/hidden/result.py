"""`hidden_dependence`, and its result."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from scipy.special import ndtri

from capest._base.arrays import LARGEST, SMALLEST
from capest._base.checks import as_level, is_number, quoted
from capest._base.display import Axes
from capest._base.formats import format_factor, format_share
from capest._distributions.distribution import MixedPoisson
from capest._distributions.mixture.posterior import PoissonMixture
from capest._estimators.hidden import defaults, draws
from capest._estimators.hidden.base_models import BaseModel, base_model
from capest._estimators.histories import (
    UNINFORMED_TO_WARN,
    Counts,
    as_counts,
    has_overlap,
    nonzero,
    notes_on_counts,
    number_of_lists,
    why_no_estimate,
)
from capest._estimators.lists.words import HUGE_LIMIT
from capest._estimators.log_linear.terms import MOST_LOG_LINEAR_LISTS
from capest._estimators.result import Result
from capest._estimators.summary import Note, Row, Summary
from capest.formulas import hidden_dependence as formulas

_CITATION = (
    "For the hidden factor: S. Aleshin-Guendel, M. Sadinle and J. Wakefield, arXiv 2101.09304; and "
    "capest for its default."
)


def hidden_dependence(
    counts: Mapping[str, int],
    *,
    factor: float | None = None,
    spread: float | None = None,
    capture_prior: float | Mapping[str, float] | None = None,
    models: Sequence[str] | None = None,
) -> "HiddenDependenceResult":
    """Estimate what two to twelve lists all missed, allowing for dependence that no count shows.

    A model of the overlaps implies a number missed. The truth is some factor times that, and the
    counts say nothing about the factor. For two lists it is the odds ratio between them. It is
    above 1 when some items are hard for every list.

    Parameters
    ----------
    counts : mapping
        The count of each history, as in `many_lists`.
    factor, spread : float, optional
        The factor is log-normal with the median `factor`, and lies within `spread` times that,
        either way, with probability 95%. ``spread=1`` fixes it. Each default was chosen on real
        cases whose answer is known.
    capture_prior, models : optional
        As in `many_lists`, for three to six lists. Here the default leaves out the saturated
        model. Two lists use the default posterior of `two_lists`, and seven or more that of
        `log_linear`.

    Returns
    -------
    HiddenDependenceResult

    References
    ----------
    S. Aleshin-Guendel, M. Sadinle and J. Wakefield, The central role of the identifying assumption
    in population size estimation, arXiv 2101.09304.

    Examples
    --------
    >>> import capest
    >>> result = capest.hidden_dependence({"10": 6, "01": 94, "11": 171}, factor=3, spread=1)
    >>> result.missed.median(), result.missed.interval(0.95), round(result.tipping_point(), 1)
    (11.0, (3.0, 25.0), 4.0)
    """
    counts = as_counts(counts, "hidden_dependence", MOST_LOG_LINEAR_LISTS)
    _check_range(factor, SMALLEST, "factor must be a positive number, such as 2")
    _check_range(spread, 1, "spread must be 1 or more (1 fixes the factor), such as 3")
    return HiddenDependenceResult(counts, base_model(counts, capture_prior, models), factor, spread)


def _check_range(value: Any, least: float, rule: str) -> None:
    if value is not None and not (is_number(value) and least <= value <= LARGEST):
        raise ValueError(f"{rule}, from {least:g} to {LARGEST:g}; got {quoted(value)}")


class HiddenDependenceResult(Result[MixedPoisson]):
    """The result of `hidden_dependence`.

    Attributes
    ----------
    observed : int
        The number on at least one list.
    missed, total : MixedPoisson
        The posterior of the number missed, and of the whole population.
    factor, spread : float
        The factor's median and spread, as given or by default.
    simulation_error : float
        A bound on the standard error that random draws add to any probability. It is 0 unless
        there are three to six lists, for which the probabilities, but not the moments, use draws.
    """

    def __init__(
        self, counts: Counts, base: BaseModel, factor: float | None, spread: float | None
    ) -> None:
        lists = number_of_lists(counts)
        default = defaults.for_lists(lists)
        self.factor = float(default.factor if factor is None else factor)
        self.spread = float(default.spread if spread is None else spread)
        self.simulation_error = draws.STANDARD_ERROR if base.uses_draws else 0.0
        sigma = formulas.log_factor_sd(self.spread, ndtri(0.975), math.log)
        posterior = PoissonMixture(base.mixing, math.log(self.factor), sigma)
        observed = sum(counts.values())
        super().__init__(observed, MixedPoisson(posterior), MixedPoisson(posterior, observed))
        self._counts = counts
        self._base = base
        self._default_origin = defaults.origin(lists, factor is None, spread is None)

    def tipping_point(self, completeness: float = 0.95) -> float:
        """The smallest fixed factor at which the median completeness is this or less.

        It does not depend on `factor` or `spread`. Below 1, the search falls short even if the
        model holds. It is ``inf`` if no factor up to 1e300 is enough.
        """
        # The decimal that was typed, so that 190 of 200 is exactly 0.95.
        share = Fraction(repr(as_level(completeness, "completeness")))
        missed = math.ceil(formulas.missed_at(self.observed, share))
        if missed > LARGEST:
            return math.inf
        return PoissonMixture(self._base.mixing).factor_for_median_above(float(missed - 1))

    def plot(self, ax: Axes | None = None, *, level: float = 0.95) -> Axes:
        """Draw the number missed against a fixed factor, with the answer over its range."""
        from capest._estimators.hidden.plots import plot_factors

        mixing = self._base.mixing
        return plot_factors(self.missed, mixing, self.factor, self.spread, as_level(level), ax)

    def _entries(self, level: float) -> dict[str, Any]:
        return {
            "method": "hidden-dependence",
            "counts": nonzero(self._counts),
            "base": self._base.method,
            "factor": self.factor,
            "spread": self.spread,
            "simulation_error": self.simulation_error,
        }

    def _summary(self, level: float, names: Sequence[str]) -> Summary:
        base = self._base
        factor = self._factor_in_words()
        details = [Row("Hidden factor", factor)]
        if base.uses_draws:
            error = f"at most {self.simulation_error:.4f} in a probability"
            details.append(Row("Simulation error", f"{error} ({draws.DRAWS:,} draws)"))

        notes = notes_on_counts(self._counts, names)
        if has_overlap(self._counts) and base.uninformed_probability >= UNINFORMED_TO_WARN:
            text = (
                "Under models with a combined probability of "
                f"{format_share(base.uninformed_probability)}, the overlaps set no upper limit: "
                "that part of the answer comes from the prior."
            )
            notes.append(Note(text))
        _, upper_limit = self.missed.interval()
        if math.isinf(upper_limit):
            notes.append(HUGE_LIMIT)

        assumes = f"The factor multiplies the number missed under {base.description}."
        return Summary(
            method="hidden-dependence",
            title=f"{number_of_lists(self._counts)} lists, allowing for hidden dependence",
            model=f"{base.description}, and allowing for hidden dependence by a factor of {factor}",
            assumes=assumes,
            citation=_CITATION,
            default_origin=self._default_origin,
            answer=self,
            plot=self.plot,
            level=level,
            details=details,
            paragraphs=[("Model", f"{assumes} {self._default_origin}".rstrip())],
            no_estimate=why_no_estimate(self._counts, base.uninformed_probability),
            notes=notes,
        )

    def _factor_in_words(self) -> str:
        """As in ``2 (95% range 0.2 to 20)``."""
        if self.spread == 1:
            return f"{format_factor(self.factor)} (fixed)"
        low = format_factor(self.factor / self.spread)
        high = format_factor(self.factor * self.spread)
        return f"{format_factor(self.factor)} (95% range {low} to {high})"
