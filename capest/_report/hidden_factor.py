"""What a report says of the hidden factor, in words and in JSON."""

from typing import Any

from capest._base.display import Labelled
from capest._base.formats import format_count, format_level, json_ready
from capest._estimators.answer import figures
from capest._estimators.hidden.result import HiddenDependenceResult

_NEARLY_COMPLETE = (0.95, 0.9)  # the first that the model's own answer reaches has a tipping point


def paragraphs(hidden: HiddenDependenceResult, lists: int) -> list[Labelled]:
    summary = hidden.summary()
    sentences = [
        "No count can show how many times more were missed than the model implies.",
        "That factor is above 1 when some items are hard for every list.",
    ]
    if lists == 2:
        sentences.append("For two lists it is their odds ratio.")
    sentences.append(summary.default_origin or "You set it.")
    sentences.append(
        "To set your own, give --dependence FACTOR,SPREAD, or dependence=(factor, spread) in "
        "Python."
    )
    tipping_point = [] if summary.no_estimate else _tipping_point(hidden)
    return [*tipping_point, ("Hidden factor", " ".join(sentences))]


def entries(hidden: HiddenDependenceResult, level: float) -> dict[str, Any]:
    return json_ready(
        {
            "factor": hidden.factor,
            "spread": hidden.spread,
            **figures(hidden, level),
            "simulation_error": hidden.simulation_error,
            "tipping_point": hidden.tipping_point(),
        }
    )


def _tipping_point(hidden: HiddenDependenceResult) -> list[Labelled]:
    for share in _NEARLY_COMPLETE:
        factor = hidden.tipping_point(share)
        if factor <= 1:
            continue
        if factor < 1.1:
            times = f"{factor:.2f}"
        else:
            times = format_count(factor, decimals=1 if factor < 100 else 0)
        text = (
            f"The searches are probably more than {format_level(share)} complete, unless they "
            f"missed at least {times} times as many as the model implies."
        )
        return [("Tipping point", text)]
    return []
