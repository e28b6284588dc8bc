"""The factor's default prior. tools/calibrate.py chooses it, and a test holds the two together."""

from typing import NamedTuple

_MOST_LISTS_CALIBRATED = 4


class Default(NamedTuple):
    """A median factor and its spread, and the real cases that they were chosen on."""

    factor: float
    spread: float
    cases: int
    tables: int
    lists: str


TWO_LISTS = Default(factor=2.0, spread=15.0, cases=18, tables=6, lists="two")
MORE_LISTS = Default(factor=2.0, spread=3.0, cases=42, tables=10, lists="three or four")


def for_lists(lists: int) -> Default:
    return TWO_LISTS if lists == 2 else MORE_LISTS


def origin(lists: int, default_factor: bool, default_spread: bool) -> str:
    """Where the defaults that were used come from; empty if none was."""
    if default_factor and default_spread:
        subject = "The default factor and spread were"
    elif default_factor or default_spread:
        subject = f"The default {'factor' if default_factor else 'spread'} was"
    else:
        return ""
    default = for_lists(lists)
    text = (
        f"{subject} chosen on {default.cases} real cases with {default.lists} lists and a known "
        f"answer, from {default.tables} studies. Your counts cannot confirm the choice."
    )
    if lists > _MOST_LISTS_CALIBRATED:
        text += f" None had {lists} lists."
    return text
