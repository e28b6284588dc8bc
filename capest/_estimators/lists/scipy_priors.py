"""A SciPy distribution as a prior on the total: frozen, or of the newer kind, or a user's own."""

import math
from functools import partial
from typing import Any

import numpy as np

from capest._base.arrays import Array
from capest._base.checks import quoted
from capest._distributions.panels import barycentric
from capest._distributions.summed.terms import SizePrior
from capest.formulas import size_priors

_MOST_VALUES = 1_000_000
_LOG_NEAR_UNDERFLOW = -700
_OFFSETS_COMPARED = np.append(0, np.round(np.geomspace(1, 1e9, 60)))
_NEAREST_INTEGERS = np.arange(-3.0, 5.0)
_BARYCENTRIC_WEIGHTS = np.array([1, -7, 21, -35, 35, -21, 7, -1])


def is_discrete_distribution(choice: Any) -> bool:
    has_methods = hasattr(choice, "logpmf") and hasattr(choice, "support")
    if not has_methods or isinstance(choice, type):
        return False
    if hasattr(choice, "ppf"):
        return True
    # Of the newer kind, even a continuous one has a logpmf. But it has a finite density too.
    lowest, highest = choice.support()
    margin = np.minimum(highest - lowest, 1) / 2
    inside = np.clip(0.5, lowest + margin, highest - margin)
    return hasattr(choice, "logpdf") and not np.isfinite(choice.logpdf(inside)).any()


def from_scipy(distribution: Any) -> SizePrior:
    is_newer_kind = not hasattr(distribution, "ppf")
    name = str(distribution) if is_newer_kind else _name(distribution)
    try:
        lowest, highest = map(float, distribution.support())
    except (TypeError, ValueError):
        lowest = highest = math.nan
    if not lowest <= highest or (math.isfinite(lowest) and lowest % 1):
        raise ValueError(
            "size_prior must be one distribution on whole numbers, with valid parameters; got "
            f"{name}"
        )
    if is_newer_kind:
        distribution = _frozen_twin(distribution)

    family = getattr(distribution, "dist", distribution)
    if hasattr(family, "xk"):
        values = np.asarray(family.xk, dtype=float) - family.xk[0] + lowest
        return _tabulated("a table of values", values, family.pk)
    if type(family) in map(type, _scipy_families()):
        return _smooth(distribution, name, lowest, highest)
    # A user's own class may jump anywhere, so each of its values is visited.
    if highest - max(lowest, 0) >= _MOST_VALUES:
        raise ValueError(
            f"a size_prior that is not one of SciPy's own may have at most {_MOST_VALUES:,} "
            f"values; {name} runs from {lowest:g} to {highest:g}"
        )
    values = np.arange(max(lowest, 0), highest + 1)
    return _tabulated(name, values, distribution.pmf(values))


def _smooth(frozen: Any, name: str, lowest: float, highest: float) -> SizePrior:
    """The prior from one of SciPy's own families."""
    family = frozen.dist
    parameters = dict(zip(_parameter_names(family), frozen.args, strict=False)) | frozen.kwds
    shape = float(parameters.get("a", parameters.get("alpha", 0)))
    exponent = size_priors.tail_exponents(shape).get(family.name, math.inf)
    if family.name == "randint":
        description = f"a uniform prior on the total from {lowest:,.0f} to {highest:,.0f}"
    else:
        description = f"the prior {name} on the total"
    if family.name in ("zipf", "zipfian"):
        # SciPy's zipfian sums its whole support again at every point, which can take hours.
        log_weight = partial(_log_power, shape, lowest - 1)
        return SizePrior(name, description, log_weight, exponent, lowest, highest)

    if math.isinf(exponent):
        typical = frozen.ppf(0.5)
    else:
        # SciPy finds the median of a power law by summing, which may never end.
        typical = math.prod(abs(value) + 1 for value in parameters.values())
    # Some families take the logarithm of a pmf that underflows, which shows far out in a tail.
    far_out = np.clip([0, 2.0**52], lowest, highest)
    with np.errstate(all="ignore"):
        underflows = np.isneginf(frozen.logpmf(far_out)).any()
    return SizePrior(
        name,
        description,
        partial(_log_interpolated, frozen),
        exponent,
        lowest,
        highest,
        typical_total=np.floor(np.nan_to_num(typical)),
        reliable_above=_LOG_NEAR_UNDERFLOW if underflows else -math.inf,
    )


def _tabulated(name: str, values: Array, probabilities: Array) -> SizePrior:
    possible = probabilities > 0
    values, probabilities = values[possible], probabilities[possible]
    fractions = values[values % 1 > 0]
    if fractions.size:
        raise ValueError(f"size_prior must be on whole numbers; it has {fractions[0]}")
    log_weight = partial(_log_tabulated, values, probabilities)
    description = "a tabulated prior on the total"
    return SizePrior(name, description, log_weight, math.inf, values[0], values[-1], values=values)


def _frozen_twin(distribution: Any) -> Any:
    """The frozen distribution that equals one of the newer kind, if SciPy has one.

    The newer kind does not name its family, which tells how its tail decays. Nor does it pickle.
    """
    support = distribution.support()
    k = np.minimum(max(support[0], 0) + _OFFSETS_COMPARED, support[1])
    with np.errstate(all="ignore"):
        for family in sorted(_scipy_families(), key=lambda family: -family.numargs):
            names = _parameter_names(family)
            if not all(hasattr(distribution, name) for name in names):
                continue
            twin = family(**{name: getattr(distribution, name) for name in names})
            if twin.support() == support and np.allclose(twin.logpmf(k), distribution.logpmf(k)):
                return twin
    return distribution


def _scipy_families() -> list[Any]:
    from scipy import stats

    families = [value for value in vars(stats).values() if isinstance(value, stats.rv_discrete)]
    # The Poisson binomial has an array for its one parameter, and so is taken value by value.
    return [family for family in families if family.name != "poisson_binom"]


def _parameter_names(family: Any) -> list[str]:
    return family.shapes.replace(",", " ").split()


def _name(frozen: Any) -> str:
    """As in ``randint(0, 501)``."""
    arguments = [quoted(value) for value in getattr(frozen, "args", ())]
    arguments += [f"{key}={quoted(value)}" for key, value in getattr(frozen, "kwds", {}).items()]
    family = getattr(frozen, "dist", frozen)
    return f"{getattr(family, 'name', type(frozen).__name__)}({', '.join(arguments)})"


def _log_power(power: float, shift: float, total: Array) -> Array:
    return size_priors.log_power_prior(total - shift, power, np.log)


def _log_tabulated(values: Array, probabilities: Array, total: Array) -> Array:
    index = np.minimum(np.searchsorted(values, total), len(values) - 1)
    return np.where(values[index] == total, np.log(probabilities[index]), -np.inf)


def _log_interpolated(frozen: Any, total: Array) -> Array:
    """SciPy gives zero between the integers, so interpolate through the nearest eight."""
    whole = np.floor(total)
    logs = frozen.logpmf(whole)
    between = total != whole
    if between.any():
        changes = frozen.logpmf(whole[between, None] + _NEAREST_INTEGERS) - logs[between, None]
        fraction = (total - whole)[between]
        logs[between] += barycentric(changes, _NEAREST_INTEGERS, _BARYCENTRIC_WEIGHTS, fraction)
    return np.where(np.isfinite(logs), logs, -np.inf)
