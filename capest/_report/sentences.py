"""The sentence for a methods section, from the summaries of the answers."""

import math

from capest._base.formats import format_count, format_level, format_share
from capest._estimators.answer import with_limits
from capest._estimators.summary import Summary


def for_one_answer(summary: Summary) -> str:
    if summary.answer.observed == 0:
        return "The searches found nothing, so there is no estimate of the number missed."
    if summary.no_estimate:
        return _no_estimate(summary, summary.no_estimate.value)
    found = _found(summary)
    if summary.misfit:
        text = f"{found}; {summary.model} did not fit ({summary.misfit})."
        if summary.lower_bound:
            whose, missed = summary.lower_bound
            text += f" By {whose} lower bound they missed at least {format_count(missed)}."
        return text
    estimate, low, _ = with_limits(summary.answer.missed, summary.level)
    if not math.isfinite(estimate):
        return (
            f"{found}; {summary.model} gave no finite estimate of the number missed; the lower "
            f"limit of its {_interval_name(summary)} was {format_count(low)}."
        )
    return f"{found}; using {summary.model}, {_we_estimate(summary)}."


def for_two_answers(hidden: Summary, model: Summary) -> str:
    """Allowing for hidden dependence, and if the model holds."""
    if hidden.no_estimate:
        return _no_estimate(hidden, hidden.no_estimate.value)
    text = f"{_found(hidden)}. Using capture-recapture with {hidden.model}, {_we_estimate(hidden)}."
    if not model.no_estimate:
        settings = f" ({', '.join(model.settings)})" if model.settings else ""
        text += f" If the model holds{settings}, they missed {_missed(model)}."
    if model.misfit:
        text += f" The model fits poorly ({model.misfit})."
    return text


def _found(summary: Summary) -> str:
    return f"The searches found {format_count(summary.answer.observed)} items"


def _no_estimate(summary: Summary, reason: str) -> str:
    return (
        f"{_found(summary)}. Capture-recapture gave no estimate of the number missed, because "
        f"{reason}."
    )


def _we_estimate(summary: Summary) -> str:
    share, low, high = map(format_share, summary.answer.completeness(summary.level))
    completeness = f"a completeness of {share} ({low} to {high})"
    return f"we estimate that they missed {_missed(summary)}, {completeness}"


def _missed(summary: Summary) -> str:
    estimate, low, high = with_limits(summary.answer.missed, summary.level)
    if math.isinf(high):
        limits = f"from {format_count(low)}, with no upper limit"
    else:
        limits = f"{format_count(low)} to {format_count(high)}"
    return f"{format_count(estimate)} ({_interval_name(summary)} {limits})"


def _interval_name(summary: Summary) -> str:
    return f"{format_level(summary.level)} {summary.interval_kind} interval"
