"""`estimate`: read the data, choose a method and run it."""

from collections.abc import Mapping, Sequence
from typing import Any

from capest._base.checks import as_choice, as_level
from capest._data.captures import Captures
from capest._data.read import read
from capest._lists.hidden.result import hidden_dependence
from capest._lists.histories import MOST_LISTS
from capest._lists.log_linear.fit import log_linear
from capest._lists.log_linear.terms import MOST_LISTS as MOST_HIDDEN
from capest._lists.many import many_lists
from capest._lists.two import two_lists
from capest._report.list_answers import ListAnswers
from capest._report.report import Report, Result
from capest._samples.fit import RepeatedSamplesFit, repeated_samples

_SETTINGS = {"search": "search", "size_prior": "prior on the total"}
_ASKED = "it was asked for"
# The options that each method takes.
METHODS = {
    "two-lists": ("search", "size_prior"),
    "many-lists": ("size_prior", "capture_prior", "models"),
    "repeated-samples": (),
}


def estimate(
    *sources: Any,
    method: str | None = None,
    level: float = 0.95,
    search: str | None = None,
    size_prior: Any = None,
    capture_prior: float | Mapping[str, float] | None = None,
    models: Sequence[str] | None = None,
    dependence: float | tuple[float, float] | None = None,
    **reading: Any,
) -> Report:
    """Read data, choose a method, and report what was missed.

    Parameters
    ----------
    *sources
        As for `read`, or the `Captures` that it returned.
    method : {"two-lists", "many-lists", "repeated-samples"}, optional
        By default two lists go to `two_lists`, three to six to `many_lists`, and more, or a
        frequency table, to `repeated_samples`.
    level : float
        The probability that the intervals hold.
    search, size_prior, capture_prior, models : optional
        Passed to the method. One that it does not take is an error.
    dependence : float or (float, float), optional
        The `factor` of `hidden_dependence`, or its `factor` and `spread`. For two to twelve
        lists, the report leads with that answer.
    **reading
        The options of `read`.

    Returns
    -------
    Report

    Examples
    --------
    >>> import capest
    >>> report = capest.estimate(set(range(177)), set(range(6, 271)))
    >>> report.method, report.missed.interval()
    ('two-lists', (0.0, 10.0))
    """
    level = as_level(level)
    already_read = len(sources) == 1 and isinstance(sources[0], Captures) and not reading
    data = sources[0] if already_read else read(*sources, **reading)
    given = {
        "search": search,
        "size_prior": size_prior,
        "capture_prior": capture_prior,
        "models": models,
    }
    return report_on(data, _choose(method, len(data.lists)), level, dependence, given)


def report_on(
    data: Captures, chosen: tuple[str, str], level: float, dependence: Any, given: dict[str, Any]
) -> Report:
    """Run the `chosen` method, which comes with its reason, and allow for hidden dependence."""
    method, reason = chosen
    options = {name: value for name, value in given.items() if value is not None}
    for name in options:
        if name not in METHODS[method]:
            takers = " or ".join(f"method={m!r}" for m in METHODS if name in METHODS[m])
            raise ValueError(f"{name}=... does not apply to the method {method}; it needs {takers}")
    result: Result
    if method == "two-lists":
        (n_a, n_ab), (_, n_b) = data.overlaps
        result = two_lists(n_a, n_b, n_ab, **options)
    elif method == "many-lists":
        result = many_lists(data.counts, **options)
    else:
        result = repeated_samples(data.frequencies)
    asked_for_samples = method == "repeated-samples" and reason == _ASKED
    if data.observed and 2 <= len(data.lists) <= MOST_HIDDEN and not asked_for_samples:
        answers, notes = _list_answers(data, result, level, dependence, options)
        return Report(data, result, chosen, level, answers, notes)
    if dependence is not None:
        raise ValueError(
            f"dependence=... needs the overlaps of 2 to {MOST_HIDDEN} lists, and a method for lists"
        )
    return Report(data, result, chosen, level, None, [])


def _list_answers(
    data: Captures, result: Result, level: float, dependence: Any, options: dict[str, Any]
) -> tuple[ListAnswers, list[str]]:
    """The two answers, and a note on any option that only the second of them can take."""
    numbers = list(dependence) if isinstance(dependence, tuple | list) else [dependence]
    if len(numbers) not in (1, 2):
        raise ValueError(f"dependence=... takes a factor, or a factor and a spread; got {numbers}")
    factor, spread, *_ = *numbers, None
    takes = ("capture_prior", "models") if len(data.lists) > 2 else ()
    shared = {name: options[name] for name in takes if name in options}
    hidden = hidden_dependence(data.counts, factor=factor, spread=spread, **shared)
    model: Any = log_linear(data.counts) if isinstance(result, RepeatedSamplesFit) else result
    hidden._names = model._names = data.lists
    left = " and ".join(name.replace("_", " ") for name in options if name not in shared)
    note = f"The answer that allows for hidden dependence does not use your {left}."
    given = model._inputs()
    settings = [f"{given[key]} {words}" for key, words in _SETTINGS.items() if key in given]
    phrase = f" ({', '.join(settings)})".replace("jeffreys", "1/N") if settings else ""
    return ListAnswers(hidden, model, phrase, level), [note] if left else []


def _choose(method: str | None, lists: int) -> tuple[str, str]:
    """The method, and the reason for it. A frequency table has no lists."""
    possible = {
        "two-lists": lists == 2,
        "many-lists": 2 <= lists <= MOST_LISTS,
        "repeated-samples": True,
    }
    found = f"{lists} lists" if lists else "a frequency table"
    if method is not None:
        method = as_choice(str(method).replace("_", "-"), "method", METHODS)
        if not possible[method]:
            others = " or ".join(f"method={name!r}" for name in METHODS if possible[name])
            raise ValueError(f"method={method!r} cannot take {found}; use {others}")
        return method, _ASKED
    reasons = {
        "two-lists": "there are two lists, too few to show any dependence between them",
        "many-lists": f"there are {found}, enough to weigh how they depend on each other",
        "repeated-samples": f"{found} are too many to average over every model"
        if lists
        else "a frequency table gives only how often each item was seen",
    }
    return next((name, reasons[name]) for name in METHODS if possible[name])
