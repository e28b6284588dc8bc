"""The Dirichlet prior on three lists: read as beta distributions, or elicited from an expert."""

import math
from collections.abc import Mapping
from itertools import combinations, permutations
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betainc

from capest._base.checks import as_choice, is_number, quoted
from capest._estimators.lists.capture_priors import as_weight, as_weights
from capest.formulas import dupuis

_ROUNDING = 1e-12
_LOG_PRECISIONS = np.linspace(-8, 26, 200)  # searched for the one that an interval implies


class _Event(NamedTuple):
    """Being on list `on`, for someone whose presence on list `given` is `present`."""

    on: str
    given: str = ""
    present: str = ""


def _capture_events() -> dict[str, _Event]:
    """Each capture probability of three lists, under Dupuis's name for it."""
    events = {f"q{on}": _Event(on) for on in "123"}
    for given, on in permutations("123", 2):
        events[f"mu{on}|{given}"] = _Event(on, given, "1")
        events[f"lambda{on}|{given}"] = _Event(on, given, "0")
    return events


_EVENTS = _capture_events()


def induced_priors(capture_prior: Any = None) -> dict[str, tuple[float, float]]:
    """The beta prior of every capture probability of three lists (Dupuis, Proposition 1).

    Parameters
    ----------
    capture_prior : float or mapping, optional
        As in `many_lists`.

    Returns
    -------
    dict
        The two beta parameters of each probability. ``"q2"`` is the chance of being on list 2;
        ``"mu2|1"`` is that chance for someone on list 1, and ``"lambda2|1"`` for someone not on it.

    Examples
    --------
    >>> import capest
    >>> priors = capest.induced_priors(0.25)
    >>> priors["q1"], priors["mu2|1"]
    ((1.0, 1.0), (0.5, 0.5))
    """
    weights = as_weights(capture_prior, 3)
    return {name: dupuis.beta_prior(weights, *event) for name, event in _EVENTS.items()}


def elicit_prior(
    means: Mapping[str, float],
    *,
    precision: float | None = None,
    intervals: Mapping[str, tuple[float, float]] | None = None,
) -> dict[str, float]:
    """Turn an expert's beliefs about three lists into a `capture_prior` for `many_lists`.

    Parameters
    ----------
    means : mapping
        Seven best guesses, named as in `induced_priors`: ``"q1"``, ``"q2"`` and ``"q3"``; one
        conditional probability for each pair of lists, such as ``"mu2|1"`` or ``"lambda1|2"``;
        and ``"chi"``, the chance of being on at least one list.
    precision : float, optional
        The sum of the weights: how many cases the expert's knowledge is worth.
    intervals : mapping, optional
        In place of `precision`, a 95% interval for one or more of the guesses. Each implies the
        precision at which it holds 95% of the prior, and the smallest is taken.

    Returns
    -------
    dict
        The Dirichlet weight of each of the eight histories.

    Raises
    ------
    ValueError
        If no prior meets the beliefs. The message names the conflict and the feasible range.

    References
    ----------
    J. Dupuis (2017), HAL preprint halshs-01613642, section 4.4.

    Examples
    --------
    >>> import capest
    >>> means = {"q1": 0.5, "q2": 0.5, "q3": 0.5, "chi": 0.875}
    >>> means |= {"mu2|1": 0.5, "mu3|2": 0.5, "mu1|3": 0.5}
    >>> capest.elicit_prior(means, precision=16)["101"]
    2.0
    """
    means = _as_means(means)
    if (precision is None) == (intervals is None):
        raise ValueError("give either precision or intervals, and not both")
    singles = {r: means[f"q{r}"] for r in "123"}
    pairs = {r + s: _chance_of_both(means, r, s) for r, s in combinations("123", 2)}
    cells = dupuis.cell_means(singles, pairs, means["chi"])
    if min(cells.values()) <= _ROUNDING:
        raise ValueError(_conflict(means, singles, pairs))
    if intervals is not None:
        if not isinstance(intervals, Mapping) or not intervals:
            raise ValueError(f"intervals must map a name to (low, high); got {intervals!r}")
        precision = min(
            _implied_precision(means, cells, name, limits) for name, limits in intervals.items()
        )
    total = as_weight(precision, "precision")
    return {history: total * mean for history, mean in cells.items()}


def _as_means(means: Any) -> dict[str, float]:
    if not isinstance(means, Mapping):
        raise ValueError(f"means must map names such as 'q1' to probabilities; got {means!r}")
    for name, mean in means.items():
        as_choice(name, "a name in means", [*_EVENTS, "chi"])
        if not is_number(mean) or not 0 < mean < 1:
            raise ValueError(f"{name} must be strictly between 0 and 1; got {quoted(mean)}")
    lacking = [name for name in ("q1", "q2", "q3", "chi") if name not in means]
    if lacking:
        raise ValueError(f"means must give q1, q2, q3 and chi; it lacks {', '.join(lacking)}")
    return {name: float(mean) for name, mean in means.items()}


def _chance_of_both(means: Mapping[str, float], r: str, s: str) -> float:
    """The mean probability of being on lists r and s, from the one conditional mean given."""
    names = [name for name, event in _EVENTS.items() if {event.on, event.given} == {r, s}]
    given_names = [name for name in names if name in means]
    if len(given_names) != 1:
        raise ValueError(
            f"means must give exactly one of {', '.join(names)}; "
            f"it gives {' and '.join(given_names) or 'none'}"
        )
    (name,) = given_names
    on, given, present = _EVENTS[name]
    q_on = means[f"q{on}"]
    q_given = means[f"q{given}"]

    def both(conditional: float) -> float:
        if present == "1":
            return dupuis.both_from_mu(conditional, q_given)
        return dupuis.both_from_lambda(conditional, q_given, q_on)

    # Fréchet's bounds on a joint probability.
    least = max(q_on + q_given - 1, 0)
    most = min(q_on, q_given)
    if not least + _ROUNDING < both(means[name]) < most - _ROUNDING:
        slope = both(1) - both(0)
        low, high = sorted(abs((bound - both(0)) / slope) for bound in (least, most))
        raise ValueError(
            f"{name} = {means[name]:g} conflicts with q{given} = {q_given:g} and q{on} = {q_on:g}: "
            f"with those, {name} must be strictly between {low:.4g} and {high:.4g}"
        )
    return both(means[name])


def _conflict(means: Mapping[str, float], singles: dupuis.Table, pairs: dupuis.Table) -> str:
    """Each cell's mean is chi or minus chi plus a constant, so each bounds chi on one side."""
    at_zero = dupuis.cell_means(singles, pairs, 0)
    at_one = dupuis.cell_means(singles, pairs, 1)
    lower_bounds = {cell: -at_zero[cell] for cell in at_zero if at_one[cell] > at_zero[cell]}
    upper_bounds = {cell: at_zero[cell] for cell in at_zero if at_one[cell] < at_zero[cell]}
    sets_low, low = max(lower_bounds.items(), key=itemgetter(1))
    sets_high, high = min(upper_bounds.items(), key=itemgetter(1))
    if high - low <= 2 * _ROUNDING:
        conditionals = [name for name in means if name != "chi" and _EVENTS[name].given]
        beliefs = ", ".join(f"{name} = {means[name]:g}" for name in conditionals)
        return (
            f"{beliefs} conflict with each other, given q1, q2 and q3: history {sets_low} needs "
            f"chi above {low:.4g}, but history {sets_high} needs it below {high:.4g}. No chi is "
            "feasible, so move a conditional probability towards its list's q."
        )
    cells = dupuis.cell_means(singles, pairs, means["chi"])
    worst, probability = min(cells.items(), key=itemgetter(1))
    return (
        f"chi = {means['chi']:g} conflicts with the other means: history {worst} would have "
        f"probability {round(probability, 10):.4g}. With those means, chi must be strictly "
        f"between {low:.4g} and {high:.4g}"
    )


def _implied_precision(means: dupuis.Table, cells: dupuis.Table, name: str, interval: Any) -> float:
    """The sum of the weights at which `interval` holds 95% of this probability's beta prior."""
    from scipy.optimize import brentq

    mean = means[as_choice(name, "a name in intervals", means)]
    is_pair = np.shape(interval) == (2,) and all(map(is_number, interval))
    if not is_pair or not 0 <= interval[0] < mean < interval[1] <= 1:
        raise ValueError(
            f"the interval for {name} must be (low, high), within 0 to 1 and around its mean "
            f"{mean:g}; got {interval!r}"
        )
    low, high = map(float, interval)

    def excess_probability(log_precision: Any) -> Any:
        a = mean * np.exp(log_precision)
        b = (1 - mean) * np.exp(log_precision)
        return betainc(a, b, high) - betainc(a, b, low) - 0.95

    too_vague = np.flatnonzero(excess_probability(_LOG_PRECISIONS) < 0)
    if too_vague.size == 0 or too_vague[-1] == len(_LOG_PRECISIONS) - 1:
        raise ValueError(
            f"no beta prior with mean {mean:g} puts just 95% of {name} in {interval!r}: "
            f"the interval is too {'narrow' if too_vague.size else 'wide'}"
        )
    last = too_vague[-1]
    log_precision = brentq(excess_probability, _LOG_PRECISIONS[last], _LOG_PRECISIONS[last + 1])
    # A conditional probability carries only its condition's share of the whole precision.
    share = 1 if name == "chi" else sum(dupuis.beta_prior(cells, *_EVENTS[name]))
    return math.exp(log_precision) / share
