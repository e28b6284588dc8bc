"""The largest numbers that are read. They are the largest that capest's estimators take."""

from decimal import Decimal
from numbers import Real
from typing import Any

LARGEST_COUNT = 10**12
MOST_SAMPLES = 10_000


def whole_number(value: Any, name: str, least: int = 0, most: int = LARGEST_COUNT) -> int:
    """A number that the caller gave, as a Python integer."""
    is_number = isinstance(value, Real | Decimal) and not isinstance(value, bool)
    shown = str(value) if is_number else repr(value)
    if not is_number or not (isinstance(value, int) or float(value).is_integer()):
        raise ValueError(f"{name} must be a whole number; got {shown}")
    if not least <= int(value) <= most:
        raise ValueError(f"{name} must be from {least} to {most:,}; got {shown}")
    return int(value)
