"""Which answers a report gives, and which of them leads."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from capest._base.checks import as_ceiling
from capest._base.spelling import spell
from capest._data.captures import Captures
from capest._data.marks import join_smallest
from capest._distributions.distribution import Distribution
from capest._estimators.hidden import defaults
from capest._estimators.hidden.result import HiddenDependenceResult, hidden_dependence
from capest._estimators.log_linear.result import log_linear
from capest._estimators.log_linear.terms import MOST_LOG_LINEAR_LISTS
from capest._estimators.result import Result
from capest._estimators.summary import NoEstimate, Summary
from capest._report import caveats
from capest._report.methods import Choice, choose

HIDDEN = "hidden_dependence"
IF_MODEL_HOLDS = "if_model_holds"
LOWER_BOUND = "lower_bound"
_SHARED_OPTIONS = ("capture_prior", "models")  # for three lists or more, both answers take these
_FEWEST_FOR_AN_ESTIMATE = 5


@dataclass
class Answers:
    """What a report has to say, before it is worded."""

    result: Result[Any]  # that of the chosen method
    own: Summary  # the same, described
    model: Summary  # the answer with no hidden factor
    ceiling: float
    options_stated: bool
    shown: dict[str, Summary] = field(default_factory=dict)  # the leading one first
    hidden: HiddenDependenceResult | None = None
    default: defaults.Default | None = None  # if any part of the factor's default was used
    joined: list[list[str]] = field(default_factory=list)  # the groups, if lists were joined
    objection: str = ""  # why the chosen method does not suit the data
    notes: list[str] = field(default_factory=list)

    @property
    def lead(self) -> Summary:
        return next(iter(self.shown.values()))


def gather(
    data: Captures,
    choice: Choice,
    level: float,
    dependence: Any,
    at_most: Any,
    options: dict[str, Any],
) -> Answers:
    method = choice.method
    ceiling = as_ceiling(at_most, data.observed)
    result = method.run(data, at_most=ceiling, **options)
    if isinstance(result.total, Distribution):
        _, ceiling = result.total.support()  # a prior with a largest total implies a ceiling
    own = result.summary(level, data.lists)
    options_stated = bool(options) or (choice.asked_for and not method.leads_alone)
    answers = Answers(result, own, own, ceiling, options_stated)
    if method.needs_equal_lists and caveats.lists_are_unequal(data):
        answers.objection = "its samples must be of about equal size, and these are not"
    elif method.leads_alone and own.misfit:
        answers.objection = f"it does not fit the counts ({own.misfit})"

    name = method.name.replace("-", "_")
    has_histories = bool(data.lists) and data.observed > 0
    if has_histories and not (method.leads_alone and choice.asked_for and not answers.objection):
        _add_list_answers(answers, data, level, dependence, options, method.leads_alone)
        has_estimate = math.isfinite(own.answer.total.estimate)
        if method.leads_alone and (choice.asked_for or (has_estimate and not answers.objection)):
            answers.shown[name] = own
    elif dependence is not None:
        raise ValueError(f"{spell('dependence')} needs the lists' overlaps, and a method for lists")
    else:
        _add_own_answers(answers, name)
    _withhold_if_unfounded(answers, data)
    return answers


def _add_list_answers(
    answers: Answers,
    data: Captures,
    level: float,
    dependence: Any,
    options: dict[str, Any],
    needs_model: bool,
) -> None:
    """Allowing for hidden dependence, and if the model holds."""
    counts, names = data.counts, list(data.lists)
    if len(names) > MOST_LOG_LINEAR_LISTS:
        counts, groups = join_smallest(counts, data.sizes, MOST_LOG_LINEAR_LISTS)
        answers.joined = [[names[position] for position in group] for group in groups]
        names = [group[0] for group in answers.joined]

    factor, spread = _factor_and_spread(dependence)
    shared = {name: options[name] for name in _SHARED_OPTIONS if name in options and len(names) > 2}
    hidden = hidden_dependence(
        counts, factor=factor, spread=spread, at_most=answers.ceiling, **shared
    )
    answers.hidden = hidden
    if factor is None or spread is None:
        answers.default = defaults.for_lists(len(names))
    unused = " and ".join(name.replace("_", " ") for name in options if name not in shared)
    if unused:
        text = f"The answer that allows for hidden dependence does not use your {unused}"
        if "size_prior" in options and math.isfinite(answers.ceiling):
            text += ", beyond any largest total"
        answers.notes.append(f"{text}.")

    if needs_model:
        usual = choose(None, data).method
        if usual.leads_alone:
            model: Result[Any] = log_linear(counts, at_most=answers.ceiling)
        else:
            model = usual.run(data, at_most=answers.ceiling)
        answers.model = model.summary(level, names)
    answers.shown[HIDDEN] = hidden.summary(level, names)
    answers.shown[IF_MODEL_HOLDS] = answers.model


def _add_own_answers(answers: Answers, name: str) -> None:
    """The method's own answer and its lower bound; or if the method is unfit, the bound alone."""
    own, bound = answers.own, answers.own.lower_bound
    if bound and answers.objection:
        answers.shown[LOWER_BOUND] = bound
        return
    answers.shown[name] = own
    if bound and not bound.no_estimate:
        answers.shown[LOWER_BOUND] = bound
        if bound.answer.missed.estimate > own.answer.missed.estimate + 1:
            answers.notes.append(
                "The lower bound is above the model's estimate. Each has its own sampling error."
            )


def _withhold_if_unfounded(answers: Answers, data: Captures) -> None:
    """One decision for the whole report, so that it never gives an estimate and denies one."""
    reasons = [summary.no_estimate for summary in answers.shown.values() if summary.no_estimate]
    if NoEstimate.NO_OVERLAP in reasons and any(data.frequencies[1:]):
        reasons = [NoEstimate.NO_UPPER_LIMIT]  # the only overlaps were between lists now joined
    if data.observed < _FEWEST_FOR_AN_ESTIMATE:
        reasons.insert(0, NoEstimate.TOO_FEW)
    if reasons:
        name = next(iter(answers.shown))
        answers.shown = {name: replace(answers.lead, no_estimate=reasons[0])}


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
