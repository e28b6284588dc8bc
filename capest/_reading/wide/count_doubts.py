"""Does a row stand for several items? A column of numbers that may say so leads to a question."""

import re

import numpy as np

from capest._reading import cells, names
from capest._reading.columns.roles import Roles
from capest._reading.sightings import Sightings, as_bytes
from capest._reading.table import Column, first_places


def check_no_counts(roles: Roles, found: Sightings, data: list[Column]) -> None:
    """A column of numbers may say how many items each row stands for."""
    taken = set(data)
    others = [c for c in roles.rest if c not in taken and c.sample]
    identified = bool(roles.id) or any(c.named(names.TITLE, names.ITEM) for c in others)
    if roles.id and roles.id is not roles.given_id and roles.id.position > data[0].position:
        # After the lists, "No." may well be a number of items.
        others += [roles.id] * (
            roles.id.words in ("no", "nr", "#") and not roles.id.numbers_the_rows
        )
    for column in others:
        numbers = column.share(lambda cell: cells.is_number(cell) or None) > 0.5
        counted = column.named(names.MAYBE_COUNT) and not column.named(names.ATTRIBUTE)
        if not (numbers or (counted and re.search(r"\d", "".join(column.sample)))):
            continue
        if column.named(names.DESCRIPTIVE) or column.share(roles.options.mark) == 1:
            continue
        if _labels_the_rows(column, found) or adds_up_marks(column, found):
            continue
        fractions = column.share(lambda cell: re.fullmatch(r"-?\d*[.,]\d{1,2}|.*\d{4}\d+", cell))
        if column.share(cells.count) < 0.9 and fractions > 0.2:
            continue
        unknown = not roles.chosen and not column.named(names.COVARIATE, names.ATTRIBUTE)
        tabulated = len(found.lists) <= 12 and _one_row_a_pattern(found, others, column)
        signs = (tabulated, unknown or counted)
        if all(signs) if identified else any(signs):
            name = column.handle
            raise ValueError(
                f"{column.label} holds numbers. If they say how many items each row stands for, "
                f"set count_column={name!r}; if each row is one item, count_column=0"
            )


def adds_up_marks(column: Column, found: Sightings) -> bool:
    sums = np.bitwise_count(found.bits).sum(axis=1)
    if sums.max() < 2 or not (column.each(cells.count) == sums).all():
        return False
    return _patterns(found).max() + 1 < len(column)


def _labels_the_rows(column: Column, found: Sightings) -> bool:
    """A first column of distinct numbers, which count the rows or outnumber the histories."""
    top = [cells.count(column[record]) or 0 for record in range(min(len(column), 3))]
    numbering = top == list(range(top[0], top[0] + 3))
    many = len(column) > 2 ** min(len(found.lists), 6) and not column.named(names.MAYBE_COUNT)
    first = column.position == 1 and column.distinct == len(column) and (numbering or many)
    return first or (column.numbers_the_rows and len(column) > 7)


def _one_row_a_pattern(found: Sightings, others: list[Column], numbers: Column) -> bool:
    """Whether each history has one row, or one in most of the strata that the `others` make."""
    patterns, strata = _patterns(found), np.zeros(len(numbers), dtype=np.int64)
    for column in others:
        if column is not numbers and 2 * len(column.sample) <= len(column) <= 10**5:
            strata = np.unique(strata * len(column.values) + column.codes, return_inverse=True)[1]
    grid = (patterns.max() + 1) * (strata.max() + 1)
    once = len(np.unique(strata * len(numbers) + patterns)) == len(numbers)
    return bool(patterns.max() + 1 == len(numbers) or (once and 2 * len(numbers) >= grid))


def _patterns(found: Sightings) -> np.ndarray:
    """A number for each row, which it shares with the rows that have its history."""
    return np.unique(first_places(as_bytes(found.bits)), return_inverse=True)[1]
