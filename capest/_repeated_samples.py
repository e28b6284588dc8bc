"""Repeated samples of individuals who differ in how easily they are seen."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from capest._checks import as_level
from capest._likelihood import as_frequencies, mean_sample_size
from capest._maximise import BINOMIAL, Profile, truncated_maximum
from capest._summary import (
    Completeness,
    Summary,
    format_count,
    format_interval,
    format_share,
    json_ready,
)
from capest.formulas import beta_binomial

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# What the maximum can be, besides an ordinary one, and what the reader must then know.
_CASES = {
    "no recaptures": "Nobody was seen twice, so the likelihood rises for ever as the population "
    "grows. There is no finite estimate, only a lower limit.",
    "all seen always": "Everybody was seen every time, so the estimate is the number seen, and "
    "alpha is not determined. Individuals who can never be seen would leave no trace in such data.",
    "ridge": "Two samples cannot tell a small, uniform population from a large, varied one: the "
    "likelihood is highest along a whole line of alpha and beta. Every total from Chao's bound "
    "upward fits equally well, so there is no estimate and no upper limit.",
    "binomial": "The maximum is on the boundary with no heterogeneity, where alpha and beta are "
    "infinite. The estimate is that of the binomial model, with one inclusion probability for all.",
    "alpha zero": "The maximum is on the boundary alpha = 0, where ever more individuals are ever "
    "harder to see. The model gives no finite estimate: report the lower limit and Chao's bound.",
}


def repeated_samples(frequencies: Iterable[int]) -> "RepeatedSamplesFit":
    """Estimate a population's size from how often its members were seen in T samples.

    Each individual has its own inclusion probability, drawn from a beta law.

    Parameters
    ----------
    frequencies : sequence of int
        ``frequencies[k - 1]`` individuals were seen exactly k times. Its length is T, so it must
        include the zeros at the end.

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
    return RepeatedSamplesFit(as_frequencies(frequencies))


class RepeatedSamplesFit(Summary):
    """The result of `repeated_samples`. A value that the data do not determine is ``nan``.

    Attributes
    ----------
    observed : int
        The number seen at least once.
    alpha, beta : float
        The beta law at the maximum of the zero-truncated likelihood. On a boundary they may be
        0 or ``inf``.
    loglik : float
        That maximum, binomial coefficients included.
    identifiable : bool
        Whether the data single out one fitted model, with a finite total.
    estimate : float
        The total from the note's constraint (2) at the maximum, and never below `observed`.
    """

    def __init__(self, frequencies: list[int]) -> None:
        self._frequencies, self._samples = frequencies, len(frequencies)
        self._profile = Profile(frequencies)
        self.observed = sum(frequencies)
        self._case, self.loglik = "", 0.0
        self._point = math.nan, math.nan
        if not any(frequencies[1:]):
            self._case, self.alpha, self.beta = "no recaptures", math.nan, math.inf
            self._totals = math.inf, math.inf
        elif not any(frequencies[:-1]):
            self._case, self.alpha, self.beta = "all seen always", math.nan, math.nan
            self._totals = float(self.observed), float(self.observed)
        else:
            self._maximise()
        self.identifiable = self._case in ("", "binomial")
        self.estimate = float(np.maximum(self._totals[0], self.observed))

    def _maximise(self) -> None:
        alpha, beta = truncated_maximum(self._frequencies)
        self.loglik = beta_binomial.log_likelihood(self._frequencies, alpha, beta, math.log)
        if self._samples == 2:
            self._case, alpha, beta = "ridge", math.nan, math.nan
        self._point = self.alpha, self.beta = alpha, beta
        if alpha == 0:
            self._case, self._totals = "alpha zero", (math.inf, math.inf)
            return
        if alpha == BINOMIAL:
            self._case, self.alpha, self.beta = "binomial", math.inf, math.inf
        self._totals = (
            beta_binomial.constraint_total(mean_sample_size(self._frequencies), alpha, beta),
            max(
                beta_binomial.horvitz_thompson(self.observed, self._samples, alpha, beta),
                self.observed,
            ),
        )

    @cached_property
    def estimates(self) -> dict[str, float]:
        """Four estimates of the total.

        ``"constraint"`` is `estimate`. ``"horvitz-thompson"`` divides the number seen by the
        fitted chance of being seen. ``"full-likelihood"`` maximises over the total too, as a
        continuous parameter. ``"chao"`` is Chao's lower bound, with the factor (T - 1) / T.
        """
        once, twice = self._frequencies[:2]
        chao = beta_binomial.chao if twice else beta_binomial.chao_corrected
        full = {"ridge": math.nan, "no recaptures": math.inf}.get(self._case)
        return {
            "constraint": self.estimate,
            "horvitz-thompson": float(self._totals[1]),
            "full-likelihood": self.observed + self._profile.best if full is None else full,
            "chao": chao(self.observed, once, twice, self._samples),
        }

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        """The profile-likelihood interval for the total. The upper limit may be ``inf``."""
        low, high = self._profile.interval(as_level(level))
        return self.observed + low, math.inf if self._case == "ridge" else self.observed + high

    def completeness(self, level: float = 0.95) -> Completeness:
        """The share found, ``observed / estimate``, with its interval."""
        low, high = self.interval(level)
        estimate = self.estimate if math.isfinite(self.estimate) else math.nan
        return Completeness(*(self.observed / total for total in (estimate, high, low)))

    def profile(self, total: ArrayLike) -> Any:
        """The profile log-likelihood of the full model at each total, less its maximum."""
        missed = np.asarray(total, dtype=float) - self.observed
        if not (missed >= 0).all():
            raise ValueError(f"total must be at least the {self.observed:,} seen; got {total!r}")
        return np.reshape([self._profile.drop(x) for x in missed.ravel().tolist()], missed.shape)[
            ()
        ]

    def inclusion_probability(self, times_seen: ArrayLike) -> Any:
        """The posterior mean inclusion probability of an individual seen so many times, 0 to T."""
        k = np.asarray(times_seen)
        if not np.isin(k, np.arange(self._samples + 1)).all():
            raise ValueError(
                f"times_seen must be whole, from 0 to {self._samples}; got {times_seen!r}"
            )
        if self._case == "all seen always":
            return np.where(k == self._samples, 1.0, math.nan)[()]
        return beta_binomial.posterior_mean(k, self._samples, *self._point)

    @cached_property
    def notes(self) -> list[str]:  # type: ignore[override]
        """Plain sentences on what a reader of this result must know."""
        notes = [_CASES[self._case]] if self._case else []
        once, twice = self._frequencies[:2]
        if not once and self._case != "all seen always":
            notes.append(
                "Nobody was seen just once, so the data show no sign of anyone missed. Any "
                "estimate above the number seen comes from the assumed beta law."
            )
        if once and not twice:
            notes.append(
                "Nobody was seen exactly twice, so Chao's bound is its bias-corrected form."
            )
        if self._totals[0] < self.observed:
            notes.append(
                f"The constraint gives {self.observed - self._totals[0]:.2g} fewer than were seen, "
                "so the estimate is the number seen."
            )
        (low, high), full = self.interval(), self.estimates["full-likelihood"]
        if self.estimate < low or self.estimate > high:
            notes.append(
                "The estimate lies outside the 95% interval, which comes from the full likelihood "
                f"and not the truncated one. Prefer that likelihood's total, {format_count(full)}."
            )
        if math.isnan(full) and self._case != "ridge":
            notes.append("The full likelihood is flat to within rounding, so it has no estimate.")
        if math.isinf(high) and self._case not in ("ridge", "no recaptures"):
            notes.append(
                "The 95% interval has no upper limit: the data cannot rule out any number of "
                "individuals who are almost never seen. Trust the lower limit over the estimate."
            )
        if self.identifiable and self._point[0] < 1:
            notes.append(
                "Alpha is below 1, so the fitted law piles up near zero. The estimate then rests "
                "on the beta law's shape where there are no data."
            )
        return notes

    def to_dict(self, level: float = 0.95) -> dict[str, Any]:
        """The fit, ready for ``json.dumps``. Infinity is the string ``"inf"``, and nan is None."""
        interval, share = np.array(self.interval(level)), self.completeness(level)
        return json_ready(
            {
                "method": "repeated-samples",
                "counts": self._frequencies,
                "observed": self.observed,
                "level": float(level),
                "missed": {
                    "estimate": self.estimate - self.observed,
                    "interval": interval - self.observed,
                },
                "total": {"estimate": self.estimate, "interval": interval},
                "completeness": {"estimate": share.share, "interval": share[1:]},
                "alpha": self.alpha,
                "beta": self.beta,
                "loglik": self.loglik,
                "identifiable": self.identifiable,
                "estimates": self.estimates,
                "notes": self.notes,
            }
        )

    def plot(self, ax: "Axes | None" = None, *, level: float = 0.95) -> "Axes":
        """Draw the profile likelihood of the total, with its interval."""
        from capest._plots import plot_profile

        return plot_profile(self, as_level(level), ax)

    def _title(self) -> str:
        return f"{self._samples:,} repeated samples, with beta-distributed inclusion probabilities"

    def _rows(self, level: float) -> list[tuple[str, str]]:
        totals = np.array([self.estimate, *self.interval(level)])
        law = (f"{v:.4g}" if math.isfinite(v) else format_count(v) for v in (self.alpha, self.beta))
        return [
            ("Found", format_count(self.observed)),
            ("Missed", format_interval(totals - self.observed, level)),
            ("Total", format_interval(totals, level)),
            ("Completeness", format_interval(self.completeness(level), level, format_share)),
            ("Full-likelihood total", format_count(self.estimates["full-likelihood"])),
            ("Chao's lower bound", format_count(self.estimates["chao"])),
            ("Alpha, beta", ", ".join(law)),
        ]
