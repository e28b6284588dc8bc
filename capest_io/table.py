"""Records as a table, whatever their format. Each column keeps its distinct values once."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from re import Pattern
from typing import Any, NoReturn

import numpy as np

from capest_io import cells, names
from capest_io.spelling import spell

SAMPLE = 400  # the distinct values that decide a column's kind


@dataclass(frozen=True, eq=False)
class Column:
    """Record i, which the user knows as row ``rows[i]``, holds ``values[codes[i]]``."""

    name: str
    position: int
    values: list[str]
    codes: np.ndarray
    rows: np.ndarray
    is_index: bool = False  # of a DataFrame

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, record: int) -> str:
        return self.values[self.codes[record]]

    @property
    def label(self) -> str:
        return f"column {cells.shown(self.name) if self.name else self.position}"

    @property
    def handle(self) -> str | int:
        """What an option should call this column."""
        plain = self.name.isprintable() and not set(self.name) & set(",'\"\\")
        return self.name if plain and 0 < len(self.name) < 60 else self.position

    @cached_property
    def words(self) -> str:
        return names.words(self.name)

    def named(self, *patterns: Pattern[str]) -> bool:
        return any(pattern.fullmatch(self.words) for pattern in patterns)

    @cached_property
    def filled(self) -> np.ndarray:
        return not_blank(self.values)[self.codes]

    @cached_property
    def sample(self) -> set[str]:
        """The distinct values that say something, or the first few hundred."""
        return set(self.values[:SAMPLE]) - cells.MISSING

    @cached_property
    def distinct(self) -> int:
        return len(set(self.values) - cells.MISSING)

    @cached_property
    def numbers_the_rows(self) -> bool:
        first = [cells.count(self[record]) for record in range(min(len(self), 100))]
        return len(first) > 2 and first in [list(range(s, s + len(first))) for s in (0, 1)]

    @cached_property
    def _uses(self) -> list[tuple[str, int]]:
        uses = np.bincount(self.codes)[:SAMPLE].tolist()
        return [pair for pair in zip(self.values, uses, strict=False) if pair[0] in self.sample]

    def share(self, test: Callable[[str], Any]) -> float:
        """The share of cells for which `test` is not None, judged by the `sample`."""
        passed = sum(uses for value, uses in self._uses if test(value) is not None)
        return passed / max(sum(uses for _, uses in self._uses), 1)

    def each(self, meaning: Callable[[str], Any], dtype: Any = object) -> np.ndarray:
        """The `meaning` of each record's cell."""
        return np.fromiter(map(meaning, self.values), dtype, len(self.values))[self.codes]

    def parse(self, meaning: Callable[[str], Any], rule: str, needed: Any = True) -> np.ndarray:
        """As `each`, but in a `needed` record None breaks the `rule`."""
        meanings = self.each(meaning)
        self.refuse(np.equal(meanings, np.array(None)) & needed, rule)
        return meanings

    def refuse(self, faulty: np.ndarray, rule: str) -> None:
        """Raise at the first faulty record, if there is one."""
        if faulty.any():
            if faulty[0] and faulty.sum() == 1 and 1 < self.rows[0] < 10 and self[0][:1].isalpha():
                rule += f"; if this row is the header, set {spell('header_row', int(self.rows[0]))}"
            self.fail(int(faulty.argmax()), rule)

    def fail(self, record: int, rule: str) -> NoReturn:
        value = self[record]
        if cells.ROUNDED.fullmatch(value):
            rule = "has been rounded by a spreadsheet. Enter this column again, formatted as text"
        elif value.startswith("#") and cells.is_placeholder(value):
            rule = (
                "stands for an error, a merged cell or a formula that was never calculated. "
                "Type the cell's value"
            )
        cell = cells.shown(value) if value else "a blank"
        raise ValueError(f"row {self.rows[record]}, {self.label}: {cell} {rule}")


@dataclass
class Table:
    """`kind` is ``table``, ``export`` (tagged references), ``MARK`` or ``array``."""

    columns: list[Column]
    kind: str = "table"
    notes: list[str] = field(default_factory=list)
    comments: str = ""
    path: str = ""

    def __len__(self) -> int:
        return len(self.columns[0])

    @cached_property
    def row_names(self) -> Column | None:
        """The labels that R and pandas write before each row, under no heading."""
        first, *others = self.columns
        unnamed = first.named(names.ROW_NAMES) or (first.name == "X" and first.numbers_the_rows)
        if not (unnamed and any(column.name for column in others)):
            return None
        numbered = len(first) <= 2 or first.share(cells.mark) < 1
        return first if numbered and first.distinct == len(first) else None

    def choose(self, wanted: str | int, option: str) -> Column:
        """The column with this name, or else at this position, counted from 1."""
        key = str(wanted).strip()
        found = self._index.get(key) or self._index.get(f"\0{key.casefold()}", [])
        if not found and key.isdecimal() and len(key) < 9:
            found = self.columns[int(key) - 1 : int(key)]
        if len(found) != 1:
            fault = "several columns; give a position" if found else "no column; there are "
            listed = "" if found else self.listed()
            raise ValueError(f"{spell(option, key)} matches {fault}{listed}")
        return found[0]

    def chosen(self, wanted: str | int | None, option: str) -> Column | None:
        """As `choose`, for an option that may be absent, or 0 to say that there is none."""
        none = wanted is None or (str(wanted) == "0" and "0" not in self._index)
        return None if none else self.choose(str(wanted), option)

    def listed(self) -> str:
        shown = [cells.shown(c.name) if c.name else str(c.position) for c in self.columns[:20]]
        return ", ".join(shown + ["..."] * (len(self.columns) > 20))

    @cached_property
    def _index(self) -> dict[str, list[Column]]:
        index = defaultdict(list)
        for column in self.columns:
            index[column.name].append(column)
            index[f"\0{column.name.casefold()}"].append(column)
        return dict(index)


@contextmanager
def naming(path: str) -> Iterator[None]:
    """Begin each complaint with the file that it is about."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{path}: {error}" if path else str(error)) from None


def shared_handle(columns: list[Column]) -> str | int:
    """What one option should call these columns, each of which is in another table."""
    names_differ = len({column.name.casefold() for column in columns}) > 1
    in_one_place = len({column.position for column in columns}) == 1
    return columns[0].position if names_differ and in_one_place else columns[0].handle


def first_places(values: Sequence[Any]) -> np.ndarray:
    """For each value, the place at which it first occurs."""
    first: dict[Any, int] = {}
    return np.fromiter(map(first.setdefault, values, count()), np.int64, len(values))


def unique(numbers: np.ndarray) -> np.ndarray:
    """As `np.unique`, whose hash table is many times slower on a million numbers."""
    ordered = np.sort(numbers)
    return ordered[np.diff(ordered, prepend=ordered[:1] - 1) != 0]


def surely_distinct(values: Sequence[str]) -> bool:
    """Whether even their hashes differ, which is quicker to learn than by building a set."""
    return len(unique(np.fromiter(map(hash, values), np.int64, len(values)))) == len(values)


def not_blank(values: list[str]) -> np.ndarray:
    return np.fromiter(map(bool, values), bool, len(values))
