"""`estimate`: read the data, choose a method and run it."""

from collections.abc import Mapping, Sequence
from typing import Any

from capest._base.checks import as_level
from capest._base.spelling import spell
from capest._data.captures import Captures
from capest._data.read import read
from capest._estimators.hidden.result import hidden_dependence
from capest._estimators.log_linear.result import log_linear
from capest._estimators.log_linear.terms import MOST_LOG_LINEAR_LISTS
from capest._report.methods import Choice, check_options, choose
from capest._report.report import Report

_SHARED_OPTIONS = ("capture_prior", "models")  # for three lists or more, both answers take these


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
    return make_report(
        data,
        choose(method, data),
        level,
        dependence,
        search=search,
        size_prior=size_prior,
        capture_prior=capture_prior,
        models=models,
    )


def make_report(
    data: Captures, choice: Choice, level: float, dependence: Any = None, **given: Any
) -> Report:
    """Run the chosen method, and where the data permit, allow for hidden dependence."""
    method = choice.method
    options = {name: value for name, value in given.items() if value is not None}
    check_options(method, options)
    result = method.run(data, **options)

    lists = len(data.lists)
    has_histories = data.observed > 0 and 2 <= lists <= MOST_LOG_LINEAR_LISTS
    histories_declined = choice.asked_for and not method.uses_histories
    if not has_histories or histories_declined:
        if dependence is not None:
            raise ValueError(
                f"{spell('dependence')} needs the overlaps of 2 to {MOST_LOG_LINEAR_LISTS} lists, "
                "and a method for lists"
            )
        return Report(data, choice, level, result, model=result)

    factor, spread = _factor_and_spread(dependence)
    shared = {name: options[name] for name in _SHARED_OPTIONS if name in options and lists > 2}
    hidden = hidden_dependence(data.counts, factor=factor, spread=spread, **shared)
    model = result if method.uses_histories else log_linear(data.counts)
    unused = " and ".join(name.replace("_", " ") for name in options if name not in shared)
    notes = []
    if unused:
        notes.append(f"The answer that allows for hidden dependence does not use your {unused}.")
    return Report(data, choice, level, result, model=model, hidden=hidden, notes=notes)


def _factor_and_spread(dependence: Any) -> tuple[Any, Any]:
    match dependence:
        case [factor, spread]:
            return factor, spread
        case [factor]:
            return factor, None
        case [*numbers]:
            raise ValueError(
                f"{spell('dependence')} takes a factor, or a factor and a spread; got {numbers}"
            )
    return dependence, None
