"""From rows to named columns: find the header, and store each column's distinct values once."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count, islice, zip_longest
from typing import Any, NoReturn

import numpy as np

from capest._reading import cells
from capest._reading.files import Rows

_SAMPLE = 400  # rows in which the header is sought, and distinct values that decide a column's kind
_MOST_REMEMBERED = 20_000


@dataclass(frozen=True, eq=False)
class Column:
    """Row i of the data, which the user knows as row ``rows[i]``, holds ``values[codes[i]]``."""

    name: str
    position: int
    values: list[str]
    codes: np.ndarray
    rows: np.ndarray

    @property
    def label(self) -> str:
        return f"column {cells.shown(self.name) if self.name else self.position}"

    @cached_property
    def filled(self) -> np.ndarray:
        return _not_blank(self.values)[self.codes]

    @cached_property
    def sample(self) -> set[str]:
        """The distinct values that are not blank, or the first few hundred."""
        return set(self.values[:_SAMPLE]) - {""}

    def share(self, test: Callable[[str], Any]) -> float:
        """The share of filled cells for which `test` is not None, judged by the `sample`."""
        uses = np.bincount(self.codes, minlength=len(self.values))
        judged = [
            (test(v) is not None, n) for v, n in zip(self.values[:_SAMPLE], uses, strict=False) if v
        ]
        return sum(n for passed, n in judged if passed) / max(sum(n for _, n in judged), 1)

    def parse(self, meaning: Callable[[str], Any], rule: str, needed: np.ndarray) -> np.ndarray:
        """The `meaning` of each row's cell. In a `needed` row, None breaks the `rule`."""
        meanings = np.array([meaning(value) for value in self.values], dtype=object)
        self.refuse(np.equal(meanings, np.array(None))[self.codes] & needed, rule)
        return meanings[self.codes]

    def refuse(self, faulty: np.ndarray, rule: str) -> None:
        """Raise at the first faulty row, if there is one."""
        if faulty.any():
            self.fail(int(faulty.argmax()), rule)

    def fail(self, index: int, rule: str) -> NoReturn:
        value = self.values[self.codes[index]]
        cell = cells.shown(value) if value else "a blank"
        row = self.rows[index]
        if index == 0 and 1 < row < 10 and value and not cells.is_number(value):
            rule += f". If this row is the header, set header_row={row}"
        raise ValueError(f"row {row}, {self.label}: {cell} {rule}")


class _Store:
    """One column's cells as they arrive. Marks repeat, so each is kept once; identifiers do not."""

    def __init__(self, blanks: int) -> None:
        self._book: dict[Any, int] = defaultdict(count(1).__next__, {"": 0})
        self._overflow: list[Any] = []
        self._codes = array("i", bytes(4 * blanks))

    def extend(self, found: Sequence[Any]) -> None:
        if len(self._book) <= _MOST_REMEMBERED:
            try:
                self._codes.fromlist(list(map(self._book.__getitem__, found)))
            except TypeError:  # a DataFrame's cell may hold a list
                self.extend(list(map(cells.text, found)))
        else:
            self._overflow += found

    def finish(self) -> tuple[list[str], np.ndarray]:
        values = cells.texts([*self._book, *self._overflow])
        later = np.arange(len(self._book), len(values), dtype=np.int32)
        return values, np.concatenate([np.array(self._codes, dtype=np.int32), later])


def to_columns(
    names: Sequence[str], blocks: Iterable[tuple[Sequence[int], Iterable[Any]]]
) -> list[Column]:
    """Columns from blocks of row numbers and cells by column. Empty rows are dropped."""
    stores: list[_Store] = []
    numbers = array("i")
    for rows, block in blocks:
        for found, store in zip_longest(block, list(stores)):
            if store is None:
                stores.append(store := _Store(len(numbers)))
            store.extend([""] * len(rows) if found is None else found)
        numbers.extend(rows)
    finished = [stores.pop(0).finish() for _ in range(len(stores))]
    kept = np.zeros(len(numbers), dtype=bool)
    for values, codes in finished:
        kept |= _not_blank(values)[codes]
    if not kept.any():
        raise ValueError("has no rows of data")
    names, rows_kept = [*names, *[""] * len(finished)], np.array(numbers)[kept]
    return [
        Column(names[index], index + 1, values, codes[kept], rows_kept)
        for index, (values, codes) in enumerate(finished)
    ]


def _not_blank(values: list[str]) -> np.ndarray:
    return np.fromiter(map(bool, values), bool, len(values))


HeaderFinder = Callable[[list[list[str]]], tuple[bool, int]]


def from_rows(
    rows: Rows, header_row: int | None, find: HeaderFinder, notes: list[str]
) -> list[Column]:
    """The columns under the header. `find` says if there is one, and where the data start."""
    texts = ((number, [cells.text(cell) for cell in row]) for number, row in rows)
    top = list(islice(((number, row) for number, row in texts if any(row)), _SAMPLE))
    if not top:
        raise ValueError("is empty")
    numbers = [number for number, _ in top]
    if header_row is None:
        has_header, start = find([row for _, row in top])
    elif header_row in (0, *numbers):
        has_header, start = header_row > 0, [0, *numbers].index(header_row)
    else:
        raise ValueError(f"header_row={header_row} is empty, or not among the first {_SAMPLE} rows")
    names = top[start - 1][1] if has_header else []
    if skipped := top[: start - has_header]:
        title = cells.shown(" ".join(filter(None, skipped[0][1])))
        notes.append(f"Skipped {len(skipped)} row(s) above the data, starting with {title}.")

    def blocks(rest: Rows) -> Iterable[tuple[Sequence[int], Iterable[Any]]]:
        # Blocks this small are freed before the garbage collector wakes, which halves the time.
        while block := list(islice(rest, 100)):
            block_numbers, block_rows = zip(*block, strict=True)
            yield block_numbers, zip_longest(*block_rows, fillvalue="")

    columns = to_columns(names, blocks(chain(top[start:], rows)))
    for column in columns[len(names) :] if names else []:
        column.refuse(column.filled, "is beyond the header. Is there a separator inside a cell?")
    return columns


def find_table_header(rows: list[list[str]]) -> tuple[bool, int]:
    """The header is the row above the data that names most of its columns of marks or numbers."""
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows]

    def mostly(test: Callable[[str], bool]) -> list[int]:
        later = [
            [cell for cell in column if cell]
            for column in zip(*rows[len(rows) // 2 :], strict=True)
        ]
        return [
            i for i, found in enumerate(later) if found and 2 * sum(map(test, found)) >= len(found)
        ]

    def is_mark(cell: str) -> bool:
        return cells.mark(cell) is not None

    marks, numbers = mostly(is_mark), mostly(cells.is_number)
    telling = sorted({*marks, *numbers}) or list(range(width))

    def is_data(index: int) -> bool:
        found = [rows[index][i] for i in telling]
        if len(telling) == 1:
            return found[0][:1] in ("0", "1") or bool(cells.history(found[0])) or is_mark(found[0])
        if len(marks) < 2:
            return all(cells.is_number(cell) or is_mark(cell) for cell in found)
        below = {row[i].casefold() for row in rows[index + 1 :] for i in marks}
        # Lists may have names that look like marks: 1, 2, 3, or x and y.
        named = [rows[index][i].casefold() for i in marks]
        counting = named == [str(i) for i in range(1, len(named) + 1)] and "2" not in below
        unlike = below and all(named) and len(set(named)) == len(named) and not below & set(named)
        return any(map(is_mark, named)) and not (
            counting or (unlike and not {"0", "1"} & set(named))
        )

    first = next((index for index in range(len(rows)) if is_data(index)), 1)
    naming = [sum(bool(row[i]) for i in telling) for row in rows[:first]]
    if not any(naming):
        return False, 0 if first > 3 else first
    return True, first if len(telling) == 1 else naming.index(max(naming)) + 1


def choose(columns: list[Column], wanted: str | int, option: str) -> Column:
    """The column with this name, or else at this position, counted from 1."""
    key = str(wanted).strip()
    found = (
        [column for column in columns if column.name == key]
        or [column for column in columns if column.name.casefold() == key.casefold()]
        or [column for column in columns if str(column.position) == key]
    )
    if len(found) != 1:
        known = ", ".join(cells.shown(c.name) if c.name else str(c.position) for c in columns[:20])
        fault = "several columns; give a position" if found else f"no column; there are {known}"
        raise ValueError(f"{option}={key!r} matches {fault}")
    return found[0]
