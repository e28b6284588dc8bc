"""Which columns of marks are lists? One that may be something else leads to a question."""

import re
from collections import Counter

import numpy as np

from capest._reading import cells, names
from capest._reading.columns.kinds import could_be_a_list, holds_codes
from capest._reading.columns.marks import check_not_reversed, read_marks
from capest._reading.columns.roles import Roles, labels
from capest._reading.sightings import Sightings
from capest._reading.table import Column
from capest._reading.wide.count_doubts import check_no_counts

_WAY_OUT = "name the lists with columns=A,B"


def _only(lists: list[Column]) -> str:
    """The option that names these lists."""
    handles = ",".join(str(column.handle) for column in lists)
    return f"set columns={handles!r}" if 1 < len(lists) <= 30 else _WAY_OUT


def _series(lists: list[Column]) -> str | None:
    """The stem of the names, if three or more are numbered like ``t1``, ``t2``, ``t3``."""
    numbered = Counter(names.stem(c.name) for c in lists if re.search(r"\d$", c.name))
    return next((stem for stem, size in numbered.most_common(1) if size > 2), None)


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


def check_names(roles: Roles, lists: list[Column]) -> None:
    """Columns of marks whose names suggest a verdict, a covariate, or items and not lists."""
    label, rows = roles.table.columns[0], len(roles.table)
    plain = roles.options.id_column is None and label not in lists and not roles.id
    if plain and label.distinct == rows > 1:
        wide = rows <= 6 and len(lists) > 3 * rows and not label.named(names.ITEM)
        if len(lists) > 2 and (wide or label.named(names.LIST)):
            raise ValueError(
                f"each row may be a list, and each column an item. If so, set "
                f"list_column={label.handle!r}; if each row is an item, id_column={label.handle!r}"
            )
    for column in lists:
        check_not_reversed(column, roles.options)
    series = _series(lists)
    odd = [c for c in lists if c.named(names.VERDICT) or series not in (None, names.stem(c.name))]
    if odd:
        raise ValueError(
            f"{odd[0].label} may not be an independent list. If it is not, "
            f"{_only([c for c in lists if c not in odd])}; if it is, name it there too"
        )


def check_independent(lists: list[Column], on: np.ndarray) -> None:
    """Columns of marks whose values follow from the others."""
    marks = on.sum(axis=1)
    alone, all_but_one, on_all = (on[marks == k] for k in (1, len(lists) - 1, len(lists)))
    # A joint verdict never finds an item alone, and never misses one that all the others found.
    follows = ~alone.any(axis=0) & all_but_one.all(axis=0)
    if len(lists) > 2 and len(on_all) >= 10 and follows.any():
        verdict = lists[follows.argmax()]
        raise ValueError(
            f"{verdict.label} follows the other lists, as a joint verdict would. If it is one, "
            f"{_only([c for c in lists if c is not verdict])}; if not, name it there too"
        )
    stems = [names.stem(column.name) for column in lists]
    uses = Counter(stems)
    for start in range(len(lists) - 1) if len(on) > 5 and len(uses) > 1 else ():
        marked = on[:, start].astype(np.int8)
        for end in range(start + 2, min(start + 20, len(lists)) + 1):
            if (marked := marked + on[:, end - 1]).max() > 1:
                break
            apart = all(uses[stem] == stems[start:end].count(stem) for stem in stems[start:end])
            if marked.all() and apart and len(others := lists[:start] + lists[end:]) > 1:
                raise ValueError(
                    f"every row has exactly one mark in {labels(lists[start:end])}, as for the "
                    f"levels of a covariate. If they are that, {_only(others)}; if they are "
                    "lists, name them there too"
                )


def check_no_other_list(roles: Roles, found: Sightings, lists: list[Column]) -> None:
    """A further list may be empty, or be in codes that are not marks."""
    taken, stems = set(lists), {names.stem(column.name) for column in lists}
    series, options = _series(lists), roles.options
    for column in (c for c in roles.rest if c not in taken and not c.named(names.COUNT)):
        if not column.sample and not column.named(names.DESCRIPTIVE, names.ATTRIBUTE):
            raise ValueError(
                f"{column.label} is empty, and may or may not be a list. If it is not, "
                f"{_only(lists)}"
            )
        first = column is roles.rest[0] and not roles.id and not roles.count()
        repeats = first and column.distinct < column.filled.sum() < 2 * column.distinct
        if (
            repeats
            and options.id_column is None
            and not column.named(names.DESCRIPTIVE, names.COVARIATE)
        ):
            raise ValueError(
                f"{column.label} looks like identifiers, but some repeat. To count each once, set "
                f"id_column={column.handle!r}; to count every row, id_column=0"
            )
        like_the_lists = names.stem(column.name) in stems and column.name and not first
        coded = could_be_a_list(column, options) and (not series or holds_codes(column, options))
        if coded or (like_the_lists and len(column.sample) <= 10 and column.distinct < len(column)):
            beyond_codes = any((cells.count(value) or 0) > 3 for value in column.sample)
            if beyond_codes and options.count_column is None and not roles.count():
                check_no_counts(roles, found, lists)
            read_marks(column, options, f"if this column is not a list, {_only(lists)}")
