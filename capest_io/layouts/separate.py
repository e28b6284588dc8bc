"""One source for each list: its identifiers, a database's export, or a reviewer's decisions."""

import re
from collections.abc import Iterable
from functools import cache

import numpy as np

from capest_io import cells, names
from capest_io.columns import votes
from capest_io.columns.roles import labels
from capest_io.columns.totals import check_only_records
from capest_io.long import comparable, decisions, id_doubts, references
from capest_io.long.entries import Entries
from capest_io.long.fields import fields_of, first_column_identifies
from capest_io.long.keys import keys_of
from capest_io.long.matching import match
from capest_io.options import Options
from capest_io.sightings import Sightings
from capest_io.spelling import spell
from capest_io.table import Column, Table, naming

REFUSED = ("columns", "count_column", "list_column", "samples", "groups", "group")
_RELEVANT = (
    "Each list should hold only the relevant records that its search found, and not every hit. "
    "Otherwise the estimate is of hits missed, and not of relevant records."
)


def read(lists: list[str], tables: list[Table], options: Options) -> tuple[Sightings, list[str]]:
    _check_headers(tables, options)
    if options.id_column is None:
        tables = references.without_numbers(tables)
    named, fields = [], []
    by_first = cache(lambda: first_column_identifies(tables))
    for table in tables:
        with naming(table.path):
            _check_is_one_list(table)
            spare = [column for column in table.columns if column is not table.row_names]
            own = votes.of_one_reviewer(table, options) or decisions.by_name(
                table, spare if len(spare) > 1 else [], options
            )
            named.append(own)
            fields.append(fields_of(table, options, _candidates(spare, own, options), by_first))
    keys = keys_of(tables, fields, screened=any(named), exact=options.no_id_column)
    every_title = options.chose_id_column or all(len(table.columns) == 1 for table in tables)
    matches = match(keys, every_title=every_title)
    places = np.repeat(np.arange(len(tables)), list(map(len, tables)))
    found = Entries(tables, fields, matches, lists, places)
    references.check(found, options)

    decided = decisions.in_each_table(found, named, options)
    left_out, not_compared = comparable.check_records(found, options, screened=bool(decided))
    said = None
    if decided:
        said = decisions.read(decided, [table.path for table in tables], options)
    else:
        options.refuse("lists with no column of decisions", "yes", "no")
        id_doubts.check_identifiers(found, options)
        id_doubts.check_no_stand_ins(found, options)
    sightings = found.sightings(said, {"with nothing to match on": left_out}, options)
    sightings.matched["not_compared"] = not_compared
    return sightings, _notes(found, decided, sightings)


def _check_headers(tables: list[Table], options: Options) -> None:
    """One list's header may seem an item of another, such as a search that found nothing."""

    def letters(row: Iterable[str]) -> str:
        return re.sub(r"\W", "", "".join(row))

    headed = [table for table in tables if any(column.name for column in table.columns)]
    headers = {letters(column.name for column in table.columns) for table in headed}
    headings = {table.columns[0].name for table in headed if len(table.columns) == 1}
    words, *others = {tuple(column[0] for column in table.columns) for table in tables}
    unsaid = not headed and not options.given("header_row", "id_column", "mark_column")
    if unsaid and not others and len(words) > 1 and not re.search(r"\d", "".join(words)):
        raise ValueError(
            f"every list starts with {cells.shown(', '.join(words))}. If that is the header, "
            f"set {spell('header_row', 1)}; if it is an item, {spell('header_row', 0)}"
        )
    for table in tables if options.header_row is None and headed else ():
        first, opening = table.columns[0], letters(column[0] for column in table.columns)
        if any(column.name for column in table.columns):
            continue
        heads = first.each(headings.__contains__, bool)
        heads[0] |= opening in headers
        way_out = (
            "Leave out an empty list"
            if len(table) == 1
            else f"If it is one, set {spell('header_row', 1)}"
        )
        with naming(table.path):
            first.refuse(
                heads,
                f"is the heading of another list. {way_out}; if it is an item, "
                f"{spell('header_row', 0)}",
            )


def _check_is_one_list(table: Table) -> None:
    if table.kind == "MARK":
        raise ValueError("is a MARK file, which holds all the lists. Give it alone")
    if votes.rayyan_log(table):
        raise ValueError("is Rayyan's log. Join the logs end to end in one file, and give it alone")
    check_only_records(table)


def _candidates(spare: list[Column], decided: Column | None, options: Options) -> list[Column]:
    """The columns that might identify the items."""
    rest = [column for column in spare if column is not decided]
    found = [c for c in rest if c.share(options.mark) < 1 or c.distinct == len(c)]
    if not found:
        raise ValueError(
            "holds marks, but no identifiers to join them on. Put the lists side by side in one "
            "table"
        )
    return found


def _notes_on_each_list(found: Entries) -> list[str]:
    notes = [
        f"{n}: {note}" for n, t in zip(found.lists, found.tables, strict=True) for note in t.notes
    ]
    repeats = np.bincount(found.places[found.repeats()], minlength=len(found.lists))
    notes += [
        f"{name}: {number:,} repeated record(s) count once."
        for name, number in zip(found.lists, repeats.tolist(), strict=True)
        if number
    ]
    if len(notes) > 12:
        notes[10:] = [f"{len(notes) - 10:,} more notes on single lists are not shown."]
    return notes


def _notes_on_headings(found: Entries) -> list[str]:
    """A first line that every list has, and that may be a heading or an item."""
    headings = [column.name for table in found.tables for column in table.columns]
    alike = headings == headings[:1] * len(found.tables)
    if alike and found.tables[0].columns[0].named(names.DECISION):
        return [f"Every list starts with {cells.shown(headings[0])}, taken as its heading."]
    opening, *others = {next(iter(fields.values()))[0] for fields in found.fields}
    if any(headings) or others or re.search(r"\d", opening):
        return []
    return [
        f"Every list starts with {cells.shown(opening)}, which was counted as an item. If it is a "
        "heading, set the header row to 1."
    ]


def _notes(found: Entries, decided: list[Column], sightings: Sightings) -> list[str]:
    notes = _notes_on_each_list(found) + _notes_on_headings(found)
    unused = {c.label: c for columns in found.unused() for c in columns if c not in decided}
    if decided:
        notes.append(f"Counted only the records that {decided[0].label} marks as found.")
    if unused:
        notes.append(f"Not used: {labels(list(unused.values()))}.")
    if not decided and {"doi", "title"} & set(found.matches.keys):
        notes.append(_RELEVANT)
    if sightings.matched.get("title") or sightings.matched["not_compared"]:
        notes.append(
            "Titles must agree but for case, accents and punctuation, and each match that is "
            "missed raises the estimate. Write the matches to a file, and check them."
        )
    if len(sightings.bits) >= 10 and not decided and found.nearly_complete():
        notes.append("The lists hold nearly the same records. Is each only what its search found?")
    return notes + found.matches.notes
