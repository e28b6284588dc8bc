"""Which column, if any, says whether a record was found. Without one, every record was."""

import re
from typing import NoReturn

import numpy as np

from capest_io import cells, names
from capest_io.columns.kinds import could_be_a_list, holds_codes
from capest_io.columns.marks import check_not_reversed, read_lists, read_marks
from capest_io.long.entries import Entries
from capest_io.options import Options
from capest_io.spelling import spell
from capest_io.table import Column, Table, naming

_WIDE = 10  # columns: more than people type, and fewer than a database exports
_ABOUT_A_DECISION = re.compile(r"(.* )?(reasons?|date|notes?|comments?|outcomes?|criteria)|.* in")


def _if_no_decision() -> str:
    return f"if it holds no decisions, and every row counts, set {spell('mark_column', 0)}"


def by_name(table: Table, spare: list[Column], options: Options) -> Column | None:
    """The column that the caller, its name or its words show to hold decisions."""
    if options.mark_column is not None:
        return table.chosen(options.mark_column, "mark_column")
    found = [column for column in spare if _decides(column, options)]
    if len(found) > 1:
        _ask_about(found)
    return found[0] if found else None


def _decides(column: Column, options: Options) -> bool:
    remarks = column.named(_ABOUT_A_DECISION)
    if remarks and column.filled.mean() < 0.9:
        return False
    worded = column.share(lambda cell: cell.lower().startswith(("includ", "exclud")) or None) > 0.5
    if worded and not column.named(names.TITLE):
        return True
    if column.share(options.mark) > 0 or holds_codes(column, options):
        return column.named(names.DECISION, names.MAYBE_DECISION) and len(column.sample) < 8
    return column.named(names.DECISION) and not remarks and 0 < len(column.sample) < 8


def read(columns: list[Column], paths: list[str], options: Options) -> np.ndarray:
    """What each record says, through all the `columns`."""
    for column, path in zip(columns, paths, strict=True):
        with naming(path):
            read_marks(column, options, _if_no_decision())
            check_not_reversed(column, options, names.DROPPED)
    return np.concatenate(read_lists(columns, options, _if_no_decision()))


def _coded(spare: list[Column], options: Options, *, any_codes: bool) -> list[Column]:
    """The columns that might hold decisions, though nothing says so."""

    def might(column: Column) -> bool:
        marked = column.share(options.mark) > 0 or holds_codes(column, options)
        harmless = column.named(names.DESCRIPTIVE, names.ATTRIBUTE, names.COVARIATE)
        if harmless or column.named(names.PMID, names.DOI) or column.numbers_the_rows:
            return False
        few = len(column.sample) <= (3 if column.share(cells.count) else 6)
        few &= len(column.sample) < len(column) or column.share(options.mark) == 1
        zeros = column.named(names.COUNT, names.MAYBE_COUNT) and "0" in column.sample
        return zeros or (few and marked) or (any_codes and could_be_a_list(column, options))

    return list(filter(might, spare))


def _ask_about(columns: list[Column]) -> NoReturn:
    example = ", ".join(map(cells.shown, sorted(columns[0].sample)[:3]))
    others = "".join(f", or {spell('mark_column', column.handle)}" for column in columns[1:4])
    raise ValueError(
        f"{columns[0].label} holds marks or codes, such as {example}. To count only the rows that "
        f"it marks as found, set {spell('mark_column', columns[0].handle)}{others}; "
        f"{_if_no_decision()}"
    )


def in_a_log(found: Entries, spare: list[Column], options: Options) -> Column | None:
    """The column of decisions in a long table; None if every row is a sighting."""
    named = by_name(found.tables[0], spare, options)
    if named or options.mark_column is not None:
        return named
    complete = found.nearly_complete()
    coded = _coded(spare, options, any_codes=complete)
    # A column that never varies for one item describes the item.
    coded = [column for column in coded if found.disagreement(column.codes)]
    likely = complete and not any(column.named(names.FLAG) for column in coded)
    if coded and not (len(coded) == 1 and (likely or options.yes)):
        _ask_about(coded)
    return coded[0] if coded else None


def in_each_table(found: Entries, named: list[Column | None], options: Options) -> list[Column]:
    """The column of decisions in each table; none if the tables list only what was found."""
    if options.mark_column is not None:
        return list(filter(None, named))
    unused = found.unused()
    if not any(named) and not any(unused):
        return []
    complete, firm = found.nearly_complete(), any(named)
    coded = [
        [column] if column else _coded(spare, options, any_codes=complete or firm)
        for column, spare in zip(named, unused, strict=True)
    ]
    differ = False
    if all(len(columns) == 1 for columns in coded):
        # Reviewers sometimes disagree about an item, and a fact about it stays the same.
        differ = found.disagreement(np.concatenate([c.each(str.casefold) for (c,) in coded])) > 0
        if firm or options.yes or (complete and differ):
            return [column for (column,) in coded]
    if not any(coded) and len(found.tables[0]) >= 10 and found.nearly_complete(1):
        coded = unused  # two searches do not find the very same records
    for table, columns, column in zip(found.tables, coded, named, strict=True):
        if not (firm or complete):  # lists that differ this much are searches, not screenings
            columns = [c for c in columns if _is_doubtful(table, c, options, differ=differ)]
        with naming(table.path):
            if column and not all(coded):
                raise ValueError(
                    f"{column.label} holds marks, but another list has no such column. Keep only "
                    f"the rows that were found, and delete that column; {_if_no_decision()}"
                )
            if columns and not column:
                _ask_about(columns)
    return []


def _is_doubtful(table: Table, column: Column, options: Options, *, differ: bool) -> bool:
    """Whether a column of codes may hold decisions. The lists may `differ` in it for one item."""
    # Three or more numbers with no zero are a dose or a ward.
    graded = column.share(cells.count) == 1 and len(column.sample) > 2 and "0" not in column.sample
    fact = graded or column.words.startswith(("is ", "has "))
    return (differ or (options.id_column is None and not fact)) and _is_typed(
        table, column, options
    )


def _is_typed(table: Table, column: Column, options: Options) -> bool:
    """Whether a person may have added this column, as against a database."""
    if len(table.columns) < _WIDE:
        return True
    at_an_end = column.position in (1, len(table.columns))
    marked = len(column.name) > 2 and column.share(options.mark) > 0.8
    said = column.each(options.mark).astype(bool)
    return (
        marked and 0 < int(said.sum()) < len(said) and (at_an_end or not column.share(cells.count))
    )
