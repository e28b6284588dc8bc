"""A row for each sighting or decision, with a column that names its list: ``tag,occasion``."""

import numpy as np

from capest._reading import cells, names
from capest._reading.columns.kinds import joins_names
from capest._reading.columns.roles import Roles
from capest._reading.columns.totals import check_no_totals
from capest._reading.layouts.layout import Layout
from capest._reading.long import decisions, list_names
from capest._reading.long.entries import Entries
from capest._reading.long.keys import Fields, fields_of, keys_of
from capest._reading.long.matching import match
from capest._reading.sightings import Sightings, check_lists
from capest._reading.table import Column, unique


def find(roles: Roles) -> list[tuple[Column, Entries]] | None:
    """Each column that is named like a list, and has the same item under several of its values."""
    table, given = roles.table, roles.given_list
    if roles.given_count or (roles.options.columns and not given):
        return None
    named = [given] if given else [c for c in table.columns if c.named(names.LIST)]
    named = [c for c in named if (given or len(c.sample) > 1) and not joins_names(c)]
    found = []
    for fields in _item_fields(roles, named) if named else []:
        matches = match(keys_of([table], [fields], screened=False))
        for column in named:
            lists, places = list_names.lists_in(column)
            pairs = unique(matches.items * len(column) + np.maximum(places, 0))
            again = len(pairs) - matches.items.max() - 1
            # A table with a column for each list may have a few duplicates from two databases.
            if given or again > len(table) / 10 * (len(roles.marked) > 1):
                found.append((column, Entries([table], [fields], matches, lists, places)))
    return found or None


def _item_fields(roles: Roles, named: list[Column]) -> list[Fields]:
    """The ways in which the table might name its items."""
    table = roles.table
    spare = [c for c in table.columns if c not in named and c is not table.row_names and c.sample]
    dois = any(c.named(names.DOI) and c.share(cells.doi) for c in spare)
    cited = any(c.named(names.TITLE, names.PMID) and c not in roles.marked for c in spare)
    if roles.given_id or dois or cited:
        return [fields_of(table, roles.options, spare)]
    ids = [c for c in spare if c.named(names.ID, names.ITEM) or c.is_index]
    ids = [c for c in ids if not c.named(names.COVARIATE, names.LIST, names.MAYBE_LIST)]
    if roles.given_list:
        ids = ids or spare * (len(spare) == 1)
        ids = [column for column in ids if column.distinct < len(column)] or ids
    return [{"identifier": column} for column in ids]


def convert(roles: Roles, ways: list[tuple[Column, Entries]]) -> Sightings:
    options, (column, found) = roles.options, ways[0]
    for other, rival in ways[1:]:
        if not np.array_equal(rival.matches.items, found.matches.items):
            first, second = (next(iter(way.fields[0].values())).handle for way in (found, rival))
            raise ValueError(
                f"two columns may identify the items. Set id_column={first!r} or "
                f"id_column={second!r}"
            )
        if not np.array_equal(rival.places, found.places):
            raise ValueError(
                f"two columns may name the lists. Set list_column={column.handle!r} or "
                f"list_column={other.handle!r}"
            )
    check_lists(len(found.lists))
    check_no_totals(roles.table, [])
    if not roles.given_list and column.share(cells.count) > 0.8:
        column.parse(
            cells.count,
            f"is not a number like the rest. If it names a list, set list_column={column.handle!r}",
            found.places >= 0,
        )
    left_out = {"with no list": found.places < 0, "with no identifier": found.matches.has == 0}
    if options.blank != "skip":
        rule = "Fill it in, or set blank='skip' to leave out such rows"
        column.refuse(left_out["with no list"], f"names no list. {rule}")
        if options.blank == "no" or "title" in found.fields[0]:
            del left_out["with no identifier"]
        elif left_out["with no identifier"].any():
            found.fail(int(found.matches.has.argmin()), f"identifies no item. {rule}")
    _check_one_species(roles, found)
    used = [column, *found.fields[0].values()]
    decided = decisions.in_a_log(found, [c for c in roles.rest if c not in used], options)
    said = decisions.read([decided], [""], options) if decided else None
    if decided:
        roles.notes.append(f"Counted only the rows that {decided.label} marks as found.")
    else:
        options.refuse("a log with no column of decisions", "yes", "no")
    left_out |= list_names.select(roles, found)
    _add_empty_occasions(roles, found)
    roles.notes.append(f"Read each row as one item on the list that {column.label} names.")
    roles.note_unused([*used, decided])
    roles.notes.extend(found.matches.notes)
    return found.sightings(said, left_out, options)


def _check_one_species(roles: Roles, found: Entries) -> None:
    """Each species may have been numbered from 1. A rare disagreement is only a slip."""
    for column in roles.rest if roles.options.id_column is None else ():
        if column.words == "species" and found.disagreement(column.codes) > 0.2:
            handle = next(iter(found.fields[0].values())).handle
            raise ValueError(
                f"one identifier often has two values in {column.label}. Give each species a file "
                f"of its own; or, if the identifiers are right, set id_column={handle!r}"
            )


def _add_empty_occasions(roles: Roles, found: Entries) -> None:
    """An occasion on which nothing was found has no row."""
    samples, numbers = roles.options.samples, set(map(cells.count, found.lists))
    if samples and samples > len(found.lists):
        unused = (str(k) for k in range(1, 2 * samples) if k not in numbers)
        found.lists += [next(unused) for _ in range(samples - len(found.lists))]
    elif samples is None and not roles.options.columns and 1 in numbers and None not in numbers:
        last = max(filter(None, numbers))
        if last > len(numbers):
            roles.notes.append(
                f"The occasions run up to {last}, but only {len(numbers)} have a row. If the "
                "others took place, give the number of samples: it changes the estimate."
            )


LAYOUT = Layout(
    "a row for each sighting",
    find,
    convert,
    ("columns", "list_column", "mark_column", "yes", "no", "matches", "count_column"),
    "list_column=NAME",
)
