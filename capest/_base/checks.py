"""Checks on arguments. Each error quotes the value and the rule."""

import math
from collections.abc import Collection, Iterable, Mapping, Set
from decimal import Decimal
from numbers import Real
from typing import Any

from capest._base.arrays import LARGEST
from capest._base.spelling import spell

LARGEST_COUNT = 10**12
MOST_SAMPLES = 10_000


class ImproperPosteriorError(ValueError):
    """The posterior of the population size does not exist: its terms have no finite sum.

    The message names the condition that failed and a prior that would meet it.
    """


def is_number(value: Any) -> bool:
    """Whether `value` is one finite real number. True and False are not."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return False
    return isinstance(value, int) or math.isfinite(value)


def quoted(value: Any) -> str:
    """`value` as its owner would have typed it."""
    return str(value) if isinstance(value, Real) else repr(value)


def as_count(value: Any, name: str) -> int:
    """`value` as a Python integer, which cannot overflow."""
    if not is_number(value) or value < 0 or value != int(value):
        raise ValueError(f"{name} must be a whole number, zero or more; got {quoted(value)}")
    if int(value) > LARGEST_COUNT:
        raise ValueError(f"{name} must be at most {LARGEST_COUNT:,}; got {quoted(value)}")
    return int(value)


def as_level(value: Any, name: str = "level") -> float:
    """`value` as the probability that an interval holds."""
    if not is_number(value) or not 0 < value < 1:
        raise ValueError(f"{name} must be between 0 and 1, such as 0.95; got {quoted(value)}")
    return float(value)


def as_ceiling(at_most: Any, observed: int) -> float:
    """`at_most` as the largest possible total, which is infinite if none is given."""
    if at_most is None or at_most == math.inf:
        return math.inf
    if not is_number(at_most) or at_most != int(at_most):
        raise ValueError(f"{spell('at_most')} must be a whole number; got {quoted(at_most)}")
    if at_most < observed:
        raise ValueError(
            f"{spell('at_most', int(at_most))} is below the {observed:,} that were found. It is a "
            "ceiling on the total, and not on the number missed"
        )
    return float(at_most) if at_most < LARGEST else math.inf


def as_choice(value: Any, name: str, choices: Collection[str]) -> str:
    """`value` as one of the names in `choices`."""
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"{name} must be one of {listed}; got {quoted(value)}")
    return value


def as_frequencies(frequencies: Any) -> list[int]:
    """`frequencies` as Python integers, with at least two samples and one individual."""
    frequencies = _by_index(frequencies)
    is_flat = isinstance(frequencies, Iterable) and getattr(frequencies, "ndim", 1) == 1
    if not is_flat or isinstance(frequencies, Mapping | Set | str | bytes):
        raise ValueError(
            "frequencies must be a sequence whose k-th entry is the number seen exactly k times; "
            f"got {frequencies!r}"
        )
    counts = [as_count(f, f"the number seen {k} times") for k, f in enumerate(frequencies, 1)]
    if not 2 <= len(counts) <= MOST_SAMPLES:
        raise ValueError(
            f"frequencies needs one entry for each of T samples, T from 2 to {MOST_SAMPLES:,}; "
            f"got T = {len(counts)}. Include the zeros at the end."
        )
    if not any(counts):
        raise ValueError("every frequency is 0: at least one individual must have been seen")
    return counts


def _by_index(series: Any) -> Any:
    """A pandas tally, as from ``value_counts``, in the order of its index: the times seen."""
    if not hasattr(series, "iloc") or series.ndim != 1:
        return series
    times = series.index.tolist()
    is_tally = series.name == "count" or series.index.name is not None
    has_default_index = times == list(range(len(times)))
    if not is_tally or has_default_index or not all(map(is_number, times)):
        return series
    repeats = len(set(times)) < len(times)
    if repeats or not set(times) <= set(range(1, MOST_SAMPLES + 1)):
        raise ValueError(
            f"the index of frequencies must give the times seen, from 1 up and each once; got "
            f"{times[:10]}. To go by position, pass series.tolist()"
        )
    return series.reindex(range(1, int(max(times)) + 1), fill_value=0)
