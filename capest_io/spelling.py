"""How a message spells an option: as a keyword argument, unless the caller has another way."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

Speller = Callable[[str, Any], str]


class Placeholder(str):
    """A value that the user must supply, such as NAME. It is shown without quotation marks."""

    def __repr__(self) -> str:
        return str(self)


NAME = Placeholder("NAME")
LIST_NAMES = Placeholder("A,B")
SAMPLES = Placeholder("T")
GROUPS = Placeholder("G")


def as_keyword(name: str, value: Any) -> str:
    return f"{name}={value!r}"


speller: ContextVar[Speller] = ContextVar("speller", default=as_keyword)


def spell(name: str, value: Any) -> str:
    """The option `name` with this value, as the user would type it."""
    return speller.get()(name, value)
