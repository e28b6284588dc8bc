"""`repeated_samples`, and its result."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import xlogy

from capest._base.checks import as_ceiling, as_frequencies, as_level
from capest._base.display import Axes
from capest._base.formats import format_count
from capest._distributions.interval_estimate import IntervalEstimate
from capest._estimators.misfit import Misfit, find_misfit
from capest._estimators.result import Result
from capest._estimators.samples import words
from capest._estimators.samples.lower_bound import ChaoBound
from capest._estimators.samples.maximum import Case, Maximum, truncated_maximum
from capest._estimators.samples.profile import Profile
from capest._estimators.summary import NoEstimate, Row, Summary
from capest.formulas import beta_binomial


def repeated_samples(
    frequencies: Iterable[int], *, at_most: float | None = None
) -> "RepeatedSamplesFit":
    """Estimate a population's size from how often its members were seen in T samples.

    Each individual has its own inclusion probability, drawn from a beta distribution.

    Parameters
    ----------
    frequencies : sequence of int
        ``frequencies[k - 1]`` individuals were seen exactly k times. Its length is T, so it must
        include the zeros at the end. A pandas tally such as ``value_counts()`` is read by its
        index, whose largest value is then T.
    at_most : int, optional
        The total is known to be no larger than this.

    Returns
    -------
    RepeatedSamplesFit

    References
    ----------
    An unsigned working note (2022), in the history of Nurzhan Sapargali's public repository
    NurzhSapargali/caprecap_survey.

    Examples
    --------
    >>> import capest
    >>> fit = capest.repeated_samples([142, 81, 49, 7, 3, 1, 0, 0, 0, 0])
    >>> round(fit.estimate), [round(limit) for limit in fit.interval(0.95)]
    (395, [346, 489])
    """
    frequencies = as_frequencies(frequencies)
    ceiling = as_ceiling(at_most, sum(frequencies))
    maximum = truncated_maximum(frequencies)
    return RepeatedSamplesFit(frequencies, maximum, Profile(frequencies), ceiling)


class RepeatedSamplesFit(Result[IntervalEstimate]):
    """The result of `repeated_samples`. A value that the data do not determine is ``nan``.

    Attributes
    ----------
    observed : int
        The number seen at least once.
    missed, total : IntervalEstimate
        From `estimate` and `interval`.
    alpha, beta : float
        The beta distribution at the maximum of the zero-truncated likelihood. On a boundary they
        may be 0 or ``inf``.
    loglik : float
        That maximum, binomial coefficients included.
    identifiable : bool
        Whether the data single out one fitted model, with a finite total.
    estimate : float
        The total from the note's constraint (2) at the maximum, and never below `observed`.
        `interval` belongs to the estimate of `full_likelihood`, which is the one that is printed.
    """

    def __init__(
        self,
        frequencies: list[int],
        maximum: Maximum,
        profile: Profile,
        ceiling: float,
        estimate: float | None = None,
    ) -> None:
        self._frequencies = frequencies
        self._samples = len(frequencies)
        self._maximum = maximum
        self._profile = profile
        self._ceiling = ceiling
        observed = sum(frequencies)
        self.estimate = self._bounded(maximum.constraint_total) if estimate is None else estimate
        missed = IntervalEstimate(self.estimate - observed, self._missed_interval)
        total = IntervalEstimate(self.estimate, self._missed_interval, observed)
        super().__init__(observed, missed, total)
        on_binomial_boundary = maximum.case is Case.BINOMIAL
        self.alpha = math.inf if on_binomial_boundary else maximum.alpha
        self.beta = math.inf if on_binomial_boundary else maximum.beta
        self.loglik = maximum.log_likelihood
        self.identifiable = maximum.case in (Case.INTERIOR, Case.BINOMIAL)

    @cached_property
    def estimates(self) -> dict[str, float]:
        """Four estimates of the total.

        ``"constraint"`` is the note's. ``"horvitz-thompson"`` divides the number seen by the
        fitted chance of being seen. ``"full-likelihood"`` maximises over the total too, as a
        continuous parameter. ``"chao"`` is Chao's lower bound, with the factor (T - 1) / T.
        """
        return {name: self._bounded(total) for name, total in self._totals.items()}

    def full_likelihood(self) -> "RepeatedSamplesFit":
        """The same fit, with the full likelihood's total as its `estimate`. This one is printed."""
        fit = self._frequencies, self._maximum, self._profile, self._ceiling
        return RepeatedSamplesFit(*fit, estimate=self.estimates["full-likelihood"])

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        """The profile-likelihood interval for the total. The upper limit may be ``inf``."""
        return self.total.interval(as_level(level))

    def profile(self, total: ArrayLike) -> Any:
        """The profile log-likelihood of the full model at each total, less its maximum."""
        missed = np.asarray(total, dtype=float) - self.observed
        if not (missed >= 0).all():
            raise ValueError(f"total must be at least the {self.observed:,} seen; got {total!r}")
        logs = [self._profile.log_ratio(x) for x in missed.ravel().tolist()]
        return np.reshape(logs, missed.shape)[()]

    def inclusion_probability(self, times_seen: ArrayLike) -> Any:
        """The posterior mean inclusion probability of an individual seen so many times, 0 to T."""
        k = np.asarray(times_seen)
        if not np.isin(k, np.arange(self._samples + 1)).all():
            raise ValueError(
                f"times_seen must be whole, from 0 to {self._samples}; got {times_seen!r}"
            )
        maximum = self._maximum
        if maximum.case is Case.ALWAYS_SEEN:
            return np.where(k == self._samples, 1.0, math.nan)[()]
        return beta_binomial.posterior_mean(k, self._samples, maximum.alpha, maximum.beta)

    def plot(self, ax: Axes | None = None, *, level: float = 0.95) -> Axes:
        """Draw the profile likelihood of the total, with its interval."""
        from capest._distributions.plots import plot_profile

        total = self.full_likelihood().total
        return plot_profile(total, self.observed, self.profile, as_level(level), ax)

    @cached_property
    def _totals(self) -> dict[str, float]:
        """The `estimates`, before they are bounded."""
        if self._maximum.case is Case.RIDGE:
            full = math.nan
        elif self._maximum.case is Case.NO_RECAPTURES:
            full = math.inf
        else:
            full = self.observed + self._profile.best_missed
        once, twice = self._frequencies[:2]
        chao = beta_binomial.chao if twice else beta_binomial.chao_corrected
        return {
            "constraint": self._maximum.constraint_total,
            "horvitz-thompson": self._maximum.horvitz_thompson_total,
            "full-likelihood": full,
            "chao": chao(self.observed, once, twice, self._samples),
        }

    def _bounded(self, total: float) -> float:
        return float(np.clip(total, sum(self._frequencies), self._ceiling))

    def _missed_interval(self, level: float) -> tuple[float, float]:
        most_missed = self._ceiling - self.observed
        low, high = self._profile.interval(level, most_missed)
        return low, most_missed if self._maximum.case is Case.RIDGE else high

    @property
    def _misfit(self) -> Misfit | None:
        most_times = max(times for times, count in enumerate(self._frequencies, 1) if count)
        # The counts above that are one cell. Their sum and two parameters were fitted.
        cells = min(most_times + 1, self._samples)
        deviance = beta_binomial.deviance(self._frequencies, self.loglik, xlogy)
        return find_misfit(deviance, df=cells - 3)

    def _entries(self, level: float) -> dict[str, Any]:
        return {
            "counts": self._frequencies,
            "alpha": self.alpha,
            "beta": self.beta,
            "loglik": self.loglik,
            "identifiable": self.identifiable,
            "estimates": self.estimates,
        }

    def _summary(self, level: float, names: Sequence[str]) -> Summary:
        answer = self.full_likelihood()
        constraint = self.estimates["constraint"]
        chao = self._totals["chao"]
        misfit = self._misfit
        no_recaptures = self._maximum.case is Case.NO_RECAPTURES
        samples = format_count(self._samples)
        shapes = [
            f"{shape:.4g}" if math.isfinite(shape) else format_count(shape)
            for shape in (self.alpha, self.beta)
        ]
        return Summary(
            method="repeated-samples",
            title=f"{samples} repeated samples, with beta-distributed inclusion probabilities",
            model="a beta-binomial model of unequal catchability, with profile-likelihood limits",
            assumes=words.ASSUMES,
            citations=[words.CITATION],
            answer=answer,
            answer_attribute=".full_likelihood()",
            level=level,
            lower_bound=ChaoBound(self.observed, chao, self._ceiling).summary(level),
            details=[
                Row(
                    "Total from the constraint",
                    format_count(constraint),
                    '.estimates["constraint"]',
                ),
                Row(
                    "Chao's lower bound", format_count(self.estimates["chao"]), '.estimates["chao"]'
                ),
                Row("Alpha, beta", ", ".join(shapes), ".alpha, .beta"),
            ],
            no_estimate=NoEstimate.NO_OVERLAP if no_recaptures else None,
            misfit=misfit,
            ceiling_decides=self._totals["full-likelihood"] > self._ceiling,
            notes=words.notes(
                self._frequencies, self._maximum, answer.total, constraint, misfit, level
            ),
        )
