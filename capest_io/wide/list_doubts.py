"""Which columns of marks are lists? One that may be something else leads to a question."""

import re
from collections import Counter
from typing import NoReturn

import numpy as np

from capest_io import cells, names
from capest_io.columns.kinds import could_be_a_list, holds_codes
from capest_io.columns.marks import check_not_reversed, read_marks
from capest_io.columns.roles import Roles, labels
from capest_io.sightings import Sightings
from capest_io.spelling import LIST_NAMES, spell
from capest_io.table import Column
from capest_io.wide.count_doubts import check_no_counts

# The stems of numbered headings.
_OCCASIONS = re.compile(r"([tyv]|occ\w*|night|day|week|visit|session|sample|survey|list)\*")
_ITEMS = re.compile(r"(bug|defect|fault|error|problem|item|paper|study|record|article|case)\*")


def _only(lists: list[Column]) -> str:
    """The option that names these lists."""
    handles = ",".join(str(column.handle) for column in lists)
    if 1 < len(lists) <= 30:
        return f"set {spell('columns', handles)}"
    return f"name the lists with {spell('columns', LIST_NAMES)}"


def _series(lists: list[Column], least: int) -> str | None:
    """The commonest stem, if at `least` so many names run like ``t1``, ``t2`` or ``A``, ``B``."""
    stems = Counter(stem for column in lists if "*" in (stem := names.stem(column.name)))
    return next((stem for stem, size in stems.most_common(1) if size >= least), None)


def _ask_about(odd: list[Column], lists: list[Column], why: str = "") -> NoReturn:
    raise ValueError(
        f"{odd[0].label} may not be an independent list{why}. If it is not, "
        f"{_only([c for c in lists if c not in odd])}; if it is, name it there too"
    )


def without_sums(roles: Roles, lists: list[Column]) -> list[Column]:
    """Set aside a column, such as ``total``, that only adds up the marks in its row."""
    for column in [c for c in roles.rest if c.named(names.TIMES, names.MAYBE_COUNT)]:
        others = [c for c in lists if c is not column]
        if column.share(cells.mark) < 1 and not column.named(names.COUNT) and len(others) > 1:
            sums = sum(c.each(lambda cell: bool(roles.options.mark(cell)), int) for c in others)
            if len(column) > 2 ** len(others[:6]) and (column.each(cells.count) == sums).all():
                roles.rest.remove(column)
                lists = others
    return lists


def check_not_transposed(roles: Roles, lists: list[Column]) -> None:
    """A few rows under many columns may be a row for each list."""
    label, rows = roles.table.columns[0], len(roles.table)
    if roles.options.id_column is not None or label in lists or len(lists) < 3:
        return
    if not label.distinct == rows > 1:
        return
    stem = _series(lists, 3) or ""
    very_wide = rows <= 6 and len(lists) >= 2 * rows and not _OCCASIONS.fullmatch(stem)
    named = label.named(names.PERSON) or (label.named(names.LIST) and len(lists) > rows)
    if (len(lists) > rows and _ITEMS.fullmatch(stem)) or (not roles.id and (very_wide or named)):
        # With a blank corner, the position 1 would be taken for the item that is headed 1.
        handle = "" if not label.name and any(c.name == "1" for c in lists) else label.handle
        raise ValueError(
            f"each row may be a list, and each column an item. If so, set "
            f"{spell('list_column', handle)}; if each row is an item, {spell('id_column', handle)}"
        )


def check_names(roles: Roles, lists: list[Column]) -> None:
    """Columns of marks whose names suggest a verdict, or the opposite of being found."""
    for column in lists:
        check_not_reversed(column, roles.options)
    if verdicts := [column for column in lists if column.named(names.VERDICT)]:
        _ask_about(verdicts, lists)
    if lists[0].name and (strays := [column for column in lists if not column.name]):
        _ask_about(strays, lists, ", since it has no heading")


def check_no_verdict(lists: list[Column], on: np.ndarray) -> None:
    """A joint verdict never finds an item alone, and never misses one that all the others found."""
    if len(lists) < 3:
        return
    marks = on.sum(axis=1)
    alone, all_but_one, on_all = (on[marks == k] for k in (1, len(lists) - 1, len(lists)))
    follows = ~alone.any(axis=0) & all_but_one.all(axis=0)
    if len(on_all) >= 10 and follows.any():
        verdict = lists[follows.argmax()]
        raise ValueError(
            f"{verdict.label} follows the other lists, as a joint verdict would. If it is one, "
            f"{_only([c for c in lists if c is not verdict])}; if not, name it there too"
        )


def check_no_dummies(lists: list[Column], on: np.ndarray) -> None:
    """Neighbouring columns with exactly one mark in each row may be the levels of a covariate."""
    stems = [names.stem(column.name) for column in lists]
    uses, marks = Counter(stems), on.sum(axis=1)
    if len(lists) == 2 and any(c.named(names.DROPPED) for c in lists) and (marks == 1).all():
        raise ValueError(
            f"every row has exactly one mark in {labels(lists)}, as for one reviewer's two "
            f"answers. Give a column for each reviewer; if these are two lists, {_only(lists)}"
        )
    for start in (
        range(len(lists) - 1) if len(on) > 5 and (len(uses) > 1 or len(lists) <= 30) else ()
    ):
        marked = on[:, start].astype(np.int8)
        for end in range(start + 2, min(start + 20, len(lists)) + 1):
            if (marked := marked + on[:, end - 1]).max() > 1:
                break
            apart = all(uses[stem] == stems[start:end].count(stem) for stem in stems[start:end])
            # In a few rows it may be chance, unless the other lists find every item too.
            telling = len(on) > 9 or marks.min() > 1
            others = lists[:start] + lists[end:]
            if marked.all() and (apart or len(on) >= 30) and telling and len(others) > 1:
                raise ValueError(
                    f"every row has exactly one mark in {labels(lists[start:end])}, as for the "
                    f"levels of a covariate. If they are that, {_only(others)}; if they are "
                    "lists, name them there too"
                )


def check_no_covariate(
    roles: Roles, lists: list[Column], on: np.ndarray, weights: np.ndarray
) -> None:
    """Where every item was found, a covariate is never the only mark in its row. A list may be."""
    marks = on.sum(axis=1)
    alone = on[(marks == 1) & (weights > 0)].any(axis=0)
    all_found, single_items = not weights[marks == 0].any(), (weights == 1).all()
    flags = [column.named(names.FLAG) for column in lists]
    series = _series(lists, 2 if len(on) >= 10 else 3)

    def is_doubtful(index: int, column: Column) -> bool:
        if column.named(names.REJECTS):
            return True
        if flags[index] and not all(flags):
            in_digits = all(bool(c.share(cells.count)) for c in lists if c is not column)
            return not (alone[index] and all_found) or (in_digits and not column.share(cells.count))
        if alone[index] or names.stem(column.name) == series or column.named(names.LIST):
            return False
        ones = column.named(names.MAYBE_COUNT) and bool(on[:, index].all())  # for adding up
        covariate = column.named(names.COVARIATE) and not column.named(names.METHOD)
        odd_name = bool(series) or ones or covariate
        return odd_name or (single_items and _expected_alone(on[:, index], marks) > 8)

    odd = [column for index, column in enumerate(lists) if is_doubtful(index, column)]
    if odd and len(lists) - len(odd) > 1:
        _ask_about(odd, lists, ", but a covariate or a later stage")
    idle = [c for c, own in zip(lists, alone, strict=True) if not own and c.name and not series]
    if len(lists) > 2 and len(idle) == 1 and len(on) >= 10 and single_items:
        roles.notes.append(
            f"Column {cells.shown(idle[0].name)} was taken for a list, but found no item alone. "
            "If it is a fact about each item, name only the other columns as the lists."
        )


def _expected_alone(own: np.ndarray, marks: np.ndarray) -> float:
    """Roughly how many items a list would find alone: its share of those that the others missed."""
    once, twice = marks - own == 1, marks - own == 2
    missed = once.sum() ** 2 / (4 * twice.sum() + 4)  # about Chapman's, for two lists of one size
    return float(missed * (own & once).sum() / max(once.sum(), 1))


def check_no_list_missed(roles: Roles, lists: list[Column], unfound: np.ndarray) -> None:
    """The rows on no list may be on one that was not taken for a list."""
    for column in roles.rest if unfound.any() else ():
        if column.named(names.ATTRIBUTE):  # such as "Cited by"
            marks = not column.named(names.SEX_OR_AGE) and column.share(roles.options.mark) == 1
            if marks and column.each(roles.options.mark).astype(bool)[unfound].any():
                _ask_about([column], lists)
        elif not column.named(names.DESCRIPTIVE, names.COVARIATE, names.COUNT):
            # A register may hold its own case number where it found the item, and else a blank.
            numbered = column.share(re.compile(r"\d").search) == 1 and column.distinct > 5
            if numbered and column.filled[unfound].all() and column.filled.mean() < 0.9:
                raise ValueError(
                    f"{column.label} is filled wherever the lists have no mark. If it is a list, "
                    f"fill it with 1 and 0; if not, {_only(lists)}"
                )


def check_no_other_list(roles: Roles, found: Sightings, lists: list[Column]) -> None:
    """A further list may be empty, or be in codes that are not marks."""
    taken, stems = set(lists), {names.stem(column.name) for column in lists}
    series, options = _series([c for c in lists if c.name[-1:].isdigit()], 3), roles.options
    for column in roles.rest:
        if column in taken or column.named(names.COUNT) or column.is_index:
            continue
        if not column.sample and not column.named(names.DESCRIPTIVE, names.ATTRIBUTE):
            raise ValueError(
                f"{column.label} is empty, and may or may not be a list. If it is not, "
                f"{_only(lists)}"
            )
        first = column is roles.rest[0] and not roles.id and not roles.count()
        repeats = first and column.distinct < column.filled.sum() < 2 * column.distinct
        varied = column.words in ("species", "location") and column.distinct > 5
        item = varied or column.named(names.TITLE) or column.words == "citation"
        fact = column.named(names.DESCRIPTIVE, names.COVARIATE) and not item
        if repeats and options.id_column is None and not fact:
            raise repeating_identifiers(column)
        like_the_lists = names.stem(column.name) in stems and column.name and not first
        coded = could_be_a_list(column, options) and (not series or holds_codes(column, options))
        if coded or (like_the_lists and len(column.sample) <= 10 and column.distinct < len(column)):
            beyond_codes = any((cells.count(value) or 0) > 3 for value in column.sample)
            if beyond_codes and options.count_column is None and not roles.count():
                check_no_counts(roles, found, lists)
            read_marks(column, options, f"if this column is not a list, {_only(lists)}")


def repeating_identifiers(column: Column) -> ValueError:
    return ValueError(
        f"{column.label} looks like identifiers, but some repeat. To count each once, set "
        f"{spell('id_column', column.handle)}; to count every row, {spell('id_column', 0)}"
    )
