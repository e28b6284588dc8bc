"""What the results for two lists and for many say of their posteriors."""

import math

import numpy as np

from capest._base.formats import format_count, format_share
from capest._distributions.distribution import Distribution
from capest._distributions.summed.posterior import SummedPosterior
from capest._distributions.summed.terms import SizePrior
from capest._estimators.summary import Note, Row

HUGE_LIMIT = Note("The upper limit is finite, but too large to compute: above 1e300.")

_NEAR_THE_CAP = 0.8  # an upper limit above this share of the most that the prior allows
_VARIANCE_FROM_CAP = 0.05  # a share of the variance that a higher cap would add
_CONFLICT = 10  # a fall in the log prior, from its typical total to the posterior's median
# By the number of moments that exist.
_MISSING_MOMENTS = [
    "mean and variance do",
    "variance does",
    "skewness and kurtosis do",
    "kurtosis does",
]


def posterior_rows(missed: Distribution, attribute: str = ".missed") -> list[Row]:
    none_missed = format_share(missed.pmf(0))
    rows = [Row("Chance that none was missed", none_missed, f"{attribute}.pmf(0)")]
    # A mean with no standard deviation is at the mercy of the far tail.
    if missed.has_moment(2):
        mean = format_count(missed.mean(), decimals=1)
        sd = format_count(missed.std(), decimals=1)
        text = f"{mean} (standard deviation {sd})"
        rows.append(Row("Mean missed", text, f"{attribute}.mean(), .std()"))
    return rows


def notes_on_peaks(posterior: SummedPosterior) -> list[Note]:
    valley = posterior.valley()
    if not valley:
        return []
    below = format_share(Distribution(posterior).cdf(valley))
    text = (
        f"The posterior has two separate peaks, with {below} of it below {format_count(valley)} "
        "missed and the rest above. No single estimate sums it up: look at the plot."
    )
    return [Note(text)]


def notes_on_prior(
    missed: Distribution, prior: SizePrior, observed: int, level: float
) -> list[Note]:
    notes = []
    _, upper_limit = missed.interval(level)
    _, cap = missed.support()
    largest = format_count(prior.highest)
    if math.isinf(upper_limit):
        notes.append(HUGE_LIMIT)
    if math.isfinite(cap) and upper_limit >= _NEAR_THE_CAP * cap:
        text = (
            f"The upper limit comes from the largest total allowed, {largest}, more than from the "
            "data."
        )
        notes.append(Note(text))
    elif math.isfinite(cap) and missed.pmf(cap) * cap**3 > _VARIANCE_FROM_CAP * missed.var():
        text = (
            "The standard deviation, and perhaps the mean, depend on the largest total allowed, "
            f"{largest}. Report the median and the interval."
        )
        notes.append(Note(text, in_report=False))
    if prior.typical_total and math.isinf(prior.exponent):
        totals = np.array([prior.typical_total, observed + missed.median()])
        at_typical, at_median = prior.log_weight(totals)
        if at_median < at_typical - _CONFLICT:
            text = (
                "The prior and the data conflict: the prior expects a total near "
                f"{format_count(prior.typical_total)}, and the answer suits neither."
            )
            notes.append(Note(text))
    return notes


def notes_on_moments(missed: Distribution, opening: str = "The") -> list[Note]:
    """A report gives no mean, so it leaves these out."""
    existing = sum(missed.has_moment(order) for order in range(1, 5))
    if existing == 4:
        return []
    text = (
        f"{opening} {_MISSING_MOMENTS[existing]} not exist: the posterior decays only like "
        f"N^-{missed.tail_exponent:.14g}, "
    )
    if existing >= 2:
        text += "so its upper tail is long."
    else:
        text += "and a mean needs a power above 2, a variance above 3. "
        text += "Report the median and the interval."
    return [Note(text, in_report=False)]
