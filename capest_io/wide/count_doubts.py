"""Does a row stand for several items? A column of numbers that may say so leads to a question."""

import re
from typing import NoReturn

import numpy as np

from capest_io import cells, names
from capest_io.columns.roles import Roles
from capest_io.options import Options
from capest_io.sightings import Sightings, as_bytes
from capest_io.spelling import spell
from capest_io.table import Column, first_places


def check_no_counts(roles: Roles, found: Sightings, data: list[Column]) -> None:
    """No column is named as the counts, but one of numbers may hold them."""
    others = _others(roles, data)
    identified = bool(roles.id) or any(c.named(names.TITLE, names.ITEM) for c in others)
    numeric = [c for c in (*others, *_counted_ids(roles, data)) if _holds_numbers(c, roles.options)]
    for column in numeric:
        if _labels_the_rows(column, found) or adds_up_marks(column, found):
            continue
        tabulated = _one_row_a_pattern(found, others, column)
        named, covariate = column.named(names.MAYBE_COUNT), column.named(names.COVARIATE)
        # With `columns`, the rest are meant to be passed over, so the table must be short too.
        short = len(column) <= 4 * 2 ** min(len(found.lists), 6)
        suggestive = (named and short) if roles.chosen else (named or not covariate)
        if column is roles.id or column.named(names.GROUP):
            doubtful = tabulated
        elif identified or _is_measured(column):
            doubtful = tabulated and suggestive and not (identified and _is_measured(column))
        else:
            doubtful = tabulated or suggestive
        if doubtful:
            strata = ". If each such column counts one group, first add them up into one"
            _ask_about(column, "holds numbers" + strata * (len(numeric) > 1))


def check_counts(roles: Roles, found: Sightings, data: list[Column], count: Column) -> None:
    """A column is named as the counts, but may be a fact about one item, such as its ring."""
    if adds_up_marks(count, found) and patterns(found).max() + 1 < len(count):
        raise ValueError(
            f"{count.label} equals the number of marks in each row. If it counts items, set "
            f"{spell('count_column', count.handle)}; if it adds up the marks, "
            f"{spell('count_column', 0)}"
        )
    if (len(count) < 12 and count.words != "number") or count.sample <= {"1", "-1"}:
        return
    labels = [c for c in roles.table.columns if c is roles.id or c.named(names.ITEM, names.TITLE)]
    if count.words in ("n", "number") and len(count) >= 20:
        labels.append(count)
    identified = any(column.distinct == len(column) for column in labels)
    if identified and not _one_row_a_pattern(found, _others(roles, data), count):
        _ask_about(count, "may be a fact about one item, since the rows look like single items")


def _ask_about(column: Column, why: str) -> NoReturn:
    raise ValueError(
        f"{column.label} {why}. If it says how many items each row stands for, set "
        f"{spell('count_column', column.handle)}; if each row is one item, "
        f"{spell('count_column', 0)}"
    )


def _others(roles: Roles, data: list[Column]) -> list[Column]:
    taken = set(data)
    return [column for column in roles.rest if column not in taken and column.sample]


def _counted_ids(roles: Roles, data: list[Column]) -> list[Column]:
    """``cases`` may be counts. So may ``id``: counting in R or pandas keeps the column's name."""
    column = roles.id
    if not column or column is roles.given_id or column.is_index or column.numbers_the_rows:
        return []
    if len(column) < 3 or min(map(len, column.sample), default=0) > 5:  # as PubMed's are
        return []
    named = column.named(names.MAYBE_COUNT) or column.words in ("no", "nr", "#")
    return [column] if named or column.position > data[0].position or data[0].is_index else []


def _holds_numbers(column: Column, options: Options) -> bool:
    fact = column.named(names.DESCRIPTIVE, names.ATTRIBUTE, names.PLACE)
    if (fact and not column.named(names.GROUP)) or column.share(options.mark) == 1:
        return False
    if column.named(names.MAYBE_COUNT):  # even as "<5" or "60 (9.6%)"
        return column.share(re.compile(r"\W?\s?\d").match) > 0
    return column.share(lambda cell: cells.is_number(cell) or None) > 0.5


def _is_measured(column: Column) -> bool:
    """Whether the numbers are fractions, as a weight or a score is."""
    fraction = re.compile(r"-?\d*[.,]\d{1,2}|.*\d{4}\d+")
    return column.share(cells.count) < 0.9 and column.share(fraction.fullmatch) > 0.2


def adds_up_marks(column: Column, found: Sightings) -> bool:
    sums = np.bitwise_count(found.bits).sum(axis=1)
    return bool(sums.max() > 1 and len(column) > 2 and (column.each(cells.count) == sums).all())


def _labels_the_rows(column: Column, found: Sightings) -> bool:
    """A first column of distinct numbers, which count the rows or outnumber the histories."""
    top = [cells.count(column[record]) or 0 for record in range(min(len(column), 3))]
    numbering = top == list(range(top[0], top[0] + 3))
    many = len(column) > 2 ** min(len(found.lists), 6) and not column.named(names.MAYBE_COUNT)
    first = column.position == 1 and column.distinct == len(column) and (numbering or many)
    return first or (column.numbers_the_rows and len(column) > 7)


def _one_row_a_pattern(found: Sightings, others: list[Column], numbers: Column) -> bool:
    """Whether each history has one row, or one in most of the strata that the `others` make."""
    if len(found.lists) > 12 and not numbers.named(names.COUNT):
        return False  # among so many histories, few items share one
    kinds, strata = patterns(found), np.zeros(len(numbers), dtype=np.int64)
    for column in others:
        if column is not numbers and 2 * len(column.sample) <= len(column) <= 10**5:
            strata = np.unique(strata * len(column.values) + column.codes, return_inverse=True)[1]
    grid = (kinds.max() + 1) * (strata.max() + 1)
    once = len(np.unique(strata * len(numbers) + kinds)) == len(numbers)
    return bool(kinds.max() + 1 == len(numbers) or (once and 2 * len(numbers) >= grid))


def patterns(found: Sightings) -> np.ndarray:
    """A number for each row, which it shares with the rows that have its history."""
    return np.unique(first_places(as_bytes(found.bits)), return_inverse=True)[1]
