"""What the results for two lists and for many have in common."""

import math
from abc import abstractmethod
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from capest._checks import as_level
from capest._distribution import Distribution
from capest._posterior import Posterior
from capest._summary import (
    Completeness,
    Summary,
    format_count,
    format_interval,
    format_share,
    json_ready,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class ListResult(Summary):
    """A posterior for the size of a population.

    Attributes
    ----------
    observed : int
        The number on at least one list.
    missed, total : Distribution
        The posterior of the number missed, and of the whole population.
    """

    def __init__(self, posterior: Posterior) -> None:
        self._posterior = posterior
        self.observed = posterior.terms.observed
        self.missed = Distribution(posterior)
        self.total = Distribution(posterior, self.observed)

    @cached_property
    def notes(self) -> list[str]:  # type: ignore[override]
        """Plain sentences on what a reader of this result must know."""
        notes = self._method_notes()
        if not self.missed.has_moment(2):
            lost = "variance does" if self.missed.has_moment(1) else "mean and variance do"
            notes.append(
                f"The {lost} not exist: the posterior decays only like "
                f"N^-{self.missed.tail_exponent:.14g}, and a mean needs a power above 2, a "
                "variance above 3. Report the median and the interval."
            )
        elif not self.missed.has_moment(4):
            lost = "kurtosis does" if self.missed.has_moment(3) else "skewness and kurtosis do"
            notes.append(
                f"The {lost} not exist: the posterior decays only like "
                f"N^-{self.missed.tail_exponent:.14g}, so its upper tail is long."
            )
        if math.isinf(self.total.interval()[1]):
            notes.append("The upper limit is finite, but too large to compute: above 1e300.")
        return notes + self._prior_notes()

    def _prior_notes(self) -> list[str]:
        prior, (_, room) = self._posterior.terms.prior, self.missed.support()
        if math.isfinite(prior.exponent):
            return []
        notes, largest = [], f"the prior's largest total, {format_count(prior.highest)}"
        if math.isfinite(room) and self.missed.interval()[1] >= 0.8 * room:
            notes.append(f"The upper limit comes from {largest}, more than from the data.")
        elif math.isfinite(room) and self.missed.pmf(room) * room**3 > 0.05 * self.missed.var():
            notes.append(
                f"The standard deviation, and perhaps the mean, depend on {largest}. "
                "Report the median and the interval."
            )
        if prior.bulk:
            expected, found = prior.log_weight(np.array([prior.bulk, self.total.median()]))
            if found < expected - 10:
                notes.append(
                    f"The prior and the data conflict: the prior expects a total near "
                    f"{format_count(prior.bulk)}, and the answer suits neither."
                )
        return notes

    def completeness(self, level: float = 0.95) -> Completeness:
        """The median share found, ``observed / total``, with its interval."""
        low, high = self.total.interval(as_level(level))
        totals = (self.total.median(), high, low)
        return Completeness(*(self.observed / total if total else 1.0 for total in totals))

    def to_dict(self, level: float = 0.95) -> dict[str, Any]:
        """The result, ready for ``json.dumps``. An infinite value is the string ``"inf"``."""
        share = self.completeness(level)
        return json_ready(
            {
                **self._inputs(),
                "size_prior": self._posterior.terms.prior.name,
                "observed": self.observed,
                "level": float(level),
                "missed": _describe(self.missed, level),
                "total": _describe(self.total, level),
                "p_none_missed": self.missed.pmf(0),
                "completeness": {"estimate": share.share, "interval": share[1:]},
                "notes": self.notes,
            }
        )

    def plot(self, ax: "Axes | None" = None, *, level: float = 0.95) -> "Axes":
        """Draw the posterior of the number missed, with its median and interval."""
        from capest._plots import plot_posterior

        return plot_posterior(self.missed, as_level(level), ax)

    def _rows(self, level: float) -> list[tuple[str, str]]:
        mean, sd = (format_count(value, 1) for value in (self.missed.mean(), self.missed.std()))
        return [
            ("Found", format_count(self.observed)),
            ("Missed", median_and_interval(self.missed, level)),
            ("Total", median_and_interval(self.total, level)),
            ("Completeness", format_interval(self.completeness(level), level, format_share)),
            ("Chance that none was missed", format_share(self.missed.pmf(0))),
            ("Mean missed", f"{mean} (standard deviation {sd})"),
            ("Prior on the total", self._posterior.terms.prior.name),
        ]

    @abstractmethod
    def _inputs(self) -> dict[str, Any]:
        """The entries of `to_dict` that belong to the method."""

    @abstractmethod
    def _method_notes(self) -> list[str]: ...


def median_and_interval(distribution: Distribution, level: float) -> str:
    """As in ``4 (95% interval 0 to 10)``."""
    return format_interval((distribution.median(), *distribution.interval(level)), level)


def _describe(distribution: Distribution, level: float) -> dict[str, Any]:
    quantiles = (distribution.median(), *distribution.interval(level))
    median, *interval = (int(value) if value < 2**53 else value for value in quantiles)
    return {
        "estimate": median,
        "median": median,
        "interval": interval,
        "mean": distribution.mean(),
        "sd": distribution.std(),
    }
