"""The options of `read`, checked once."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any

from capest_io import cells
from capest_io.limits import MOST_SAMPLES, whole_number
from capest_io.spelling import spell


@dataclass
class Options:
    columns: Sequence[str | int] | None = None
    id_column: str | int | None = None
    count_column: str | int | None = None
    list_column: str | int | None = None
    mark_column: str | int | None = None
    yes: Any = None
    no: Any = None
    blank: str | None = None
    samples: int | None = None
    groups: int | None = None
    group: int | None = None
    sheet: str | None = None
    header_row: int | None = None
    encoding: str | None = None
    matches: str | os.PathLike[str] | None = None

    def __post_init__(self) -> None:
        if isinstance(self.columns, str | int):
            self.columns = [self.columns]
        if self.columns is not None:
            self.columns = list(self.columns)
        if self.blank not in (None, "no", "skip"):
            raise ValueError(f"blank must be one of 'no', 'skip'; got {self.blank!r}")
        for name, least in (("samples", 2), ("groups", 1), ("group", 1), ("header_row", 0)):
            if (value := getattr(self, name)) is not None:
                setattr(self, name, whole_number(value, name, least, MOST_SAMPLES))
        self.yes, self.no = _values(self.yes), _values(self.no)
        self._codes = {_code(value): True for value in self.yes or []}
        for value in self.no or []:
            if self._codes.setdefault(_code(value), False):
                raise ValueError(f"{cells.shown(value)} cannot mean both found and not found")

    @property
    def no_id_column(self) -> bool:
        return str(self.id_column) == "0"

    @property
    def chose_id_column(self) -> bool:
        return self.id_column is not None and not self.no_id_column

    def own_mark(self, cell: str) -> bool | None:
        """What `yes` and `no` say that a cell means."""
        return self._codes.get(_code(cell)) if self._codes else None

    def mark(self, cell: str) -> bool | None:
        """Whether a cell means found, by the caller's codes and then by the usual ones."""
        own = self.own_mark(cell)
        return cells.mark(cell) if own is None else own

    def given(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]

    def refuse(self, kind: str, *names: str) -> None:
        """An option that would be ignored is an error, since its owner expects an effect."""
        for name in self.given(*names):
            raise ValueError(f"{spell(name, getattr(self, name))} does not apply to {kind}")


def _values(given: Any) -> list[str] | None:
    """One value, several, or a string of them with commas between."""
    if isinstance(given, str):
        given = given.split(",")
    values = given if isinstance(given, Iterable) else [given]
    return list(filter(None, map(cells.text, values))) or None


def _code(cell: str) -> str:
    return cell.casefold().removesuffix(".0")


NAMES = [field.name for field in fields(Options)]
