"""Priors on the total N: four by name, or any SciPy discrete distribution."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from capest._checks import quoted
from capest._gamma_ratios import Array
from capest.formulas import webster_kemp

_MOST_VALUES = 1_000_000
# SciPy's laws with a power tail: the exponent is this parameter plus this constant.
_POWER_LAWS = {"zipf": ("a", 0), "yulesimon": ("alpha", 1), "betanbinom": ("a", 1)}
_STENCIL = np.arange(-3.0, 5.0)


@dataclass(frozen=True)
class SizePrior:
    """A prior that decays like N^-exponent; the exponent is infinite for a lighter tail.

    `log_weight` is smooth between the integers of its support, unless `values` lists that support.
    It is reliable down to `floor`. `bulk` is a total near which the prior has its weight.
    """

    name: str
    log_weight: Callable[[Array], Array]
    exponent: float
    lowest: float = 0
    highest: float = math.inf
    bulk: float = 0
    floor: float = -math.inf
    values: Array | None = None


NAMED = {
    prior.name: prior
    for prior in (
        SizePrior("flat", np.zeros_like, 0),
        SizePrior("near-flat", lambda total: np.log(webster_kemp.near_flat_prior(total)), 0),
        SizePrior("jeffreys", lambda total: -np.log(total), 1),
        SizePrior(
            "inverse-square", lambda total: np.log(webster_kemp.inverse_square_prior(total)), 2
        ),
    )
}


def as_size_prior(choice: Any, observed: int) -> SizePrior:
    """The prior that a `size_prior` argument stands for."""
    if isinstance(choice, str) and choice in NAMED:
        return NAMED[choice]
    if not all(hasattr(choice, method) for method in ("logpmf", "support", "ppf")):
        raise ValueError(
            f"size_prior must be one of {', '.join(map(repr, NAMED))}, or a frozen SciPy discrete "
            f"distribution such as scipy.stats.randint(0, 8001); got {quoted(choice)}"
        )
    prior = _from_scipy(choice)
    if prior.highest < observed:
        raise ValueError(
            f"size_prior {prior.name} allows a total of at most {prior.highest:,.0f}, "
            f"but {observed:,} were found"
        )
    return prior


def _from_scipy(law: Any) -> SizePrior:
    family = getattr(law, "dist", law)
    arguments = [*map(quoted, getattr(law, "args", ()))]
    arguments += [f"{key}={quoted(value)}" for key, value in getattr(law, "kwds", {}).items()]
    name = f"{getattr(family, 'name', type(law).__name__)}({', '.join(arguments)})"
    try:
        lowest, highest = map(float, law.support())
    except (TypeError, ValueError):
        lowest = highest = math.nan
    if not lowest <= highest or (math.isfinite(lowest) and lowest % 1):
        raise ValueError(
            f"size_prior must be one law on whole numbers, with valid parameters; got {name}"
        )
    if hasattr(family, "xk"):
        values = np.asarray(family.xk, dtype=float) - family.xk[0] + lowest
        return _tabulated("a table of values", values, family.pk)
    if not type(family).__module__.startswith("scipy."):
        # A user's own class may jump anywhere, so each of its values is visited.
        if highest - max(lowest, 0) >= _MOST_VALUES:
            raise ValueError(
                f"a size_prior that is not one of SciPy's own may have at most {_MOST_VALUES:,} "
                f"values; {name} runs from {lowest:g} to {highest:g}"
            )
        values = np.arange(max(lowest, 0), highest + 1)
        return _tabulated(name, values, law.pmf(values))

    law = law() if law is family else law
    shapes = dict(zip((family.shapes or "").split(", "), law.args, strict=False)) | law.kwds
    exponent = math.inf
    if family.name in _POWER_LAWS:
        shape, extra = _POWER_LAWS[family.name]
        exponent = float(shapes[shape]) + extra
    if family.name in ("zipf", "zipfian"):
        # SciPy's zipfian sums its whole support again at every point, which can take hours.
        power = float(shapes["a"])
        return SizePrior(name, lambda n: -power * np.log(n - lowest + 1), exponent, lowest, highest)

    def log_weight(total: Array) -> Array:
        """SciPy gives zero between the integers, so interpolate through the nearest eight."""
        whole = np.floor(total)
        between = total != whole
        result = law.logpmf(whole)
        if between.any():
            known = law.logpmf(whole[between, None] + _STENCIL) - result[between, None]
            gaps = (total - whole)[between, None] - _STENCIL
            pull = np.array([1, -7, 21, -35, 35, -21, 7, -1]) / gaps
            result[between] += np.vecdot(pull, known) / pull.sum(axis=1)
        return np.where(np.isfinite(result), result, -np.inf)

    # SciPy finds the median of a power law by summing, which may never end.
    bulk = law.ppf(0.5) if math.isinf(exponent) else math.prod(abs(v) + 1 for v in shapes.values())
    # Without a _logpmf of its own, a SciPy law takes the logarithm of a pmf that may underflow.
    floor = -math.inf if "_logpmf" in vars(type(family)) else -700
    return SizePrior(
        name, log_weight, exponent, lowest, highest, np.floor(np.nan_to_num(bulk)), floor
    )


def _tabulated(name: str, values: Array, chances: Array) -> SizePrior:
    values, chances = values[chances > 0], chances[chances > 0]
    if (values % 1).any():
        raise ValueError(f"size_prior must be on whole numbers; it has {values[values % 1 > 0][0]}")

    def log_weight(total: Array) -> Array:
        index = np.minimum(np.searchsorted(values, total), len(values) - 1)
        return np.where(values[index] == total, np.log(chances[index]), -np.inf)

    return SizePrior(name, log_weight, math.inf, values[0], values[-1], values=values)
