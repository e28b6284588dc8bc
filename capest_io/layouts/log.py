"""A row for each sighting or decision, with a column that names its list: ``tag,occasion``."""

import numpy as np

from capest_io import cells, names
from capest_io.columns.kinds import name_separator, repeats_marks
from capest_io.columns.roles import Roles
from capest_io.columns.totals import check_no_totals
from capest_io.layouts.layout import Layout
from capest_io.long import decisions, id_doubts, list_names, log_doubts
from capest_io.long.entries import Entries
from capest_io.long.fields import Fields, fields_of
from capest_io.long.keys import keys_of
from capest_io.long.matching import match
from capest_io.sightings import Sightings, check_lists
from capest_io.spelling import NAME, spell
from capest_io.table import Column, unique


def find(roles: Roles) -> list[tuple[Column, Entries]] | None:
    """Each column that is named like a list, and has the same item under several of its values."""
    table, given = roles.table, roles.given_list
    if roles.given_count or (roles.options.columns and not given):
        return None
    named = [given] if given else [c for c in table.columns if c.named(names.LIST)]
    # A column with a new value in nearly every row, such as a sample's number, names no lists.
    named = [c for c in named if given or 1 < c.distinct < min(len(c), max(13, len(c) / 2))]
    named = [column for column in named if not name_separator(column)]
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
    ids = [c for c in ids if roles.given_list or not (c in roles.marked and repeats_marks(c))]
    ids = [
        c for c in ids if not c.named(names.COVARIATE, names.PLACE, names.LIST, names.MAYBE_LIST)
    ]
    if roles.given_list:
        ids = ids or spare * (len(spare) == 1)
        ids = [column for column in ids if column.distinct < len(column)] or ids
    return [{"identifier": column} for column in ids]


def convert(roles: Roles, ways: list[tuple[Column, Entries]]) -> Sightings:
    column, found = _only_way(ways)
    check_lists(len(found.lists))
    check_no_totals(roles.table, [])
    log_doubts.check_lists(roles, column, found)
    left_out = _incomplete_rows(roles, column, found)
    used = [column, *found.fields[0].values()]
    spare = [c for c in roles.rest if c not in used]
    log_doubts.check_no_other_items(roles, found, spare)
    log_doubts.check_one_group(roles, found)
    id_doubts.check_no_stand_ins(found, roles.options)
    said = None
    if decided := decisions.in_a_log(found, spare, roles.options):
        said = decisions.read([decided], [""], roles.options)
        roles.notes.append(f"Counted only the rows that {decided.label} marks as found.")
    else:
        roles.options.refuse("a log with no column of decisions", "yes", "no")
        log_doubts.check_no_other_lists(roles, column, found, spare)
        log_doubts.check_only_sightings(roles, found, spare)
    left_out |= list_names.select(roles, found)
    _add_empty_occasions(roles, found)
    roles.notes.append(f"Read each row as one item on the list that {column.label} names.")
    roles.note_unused([*used, decided])
    roles.notes.extend(found.matches.notes)
    return found.sightings(said, left_out, roles.options)


def _only_way(ways: list[tuple[Column, Entries]]) -> tuple[Column, Entries]:
    """Several pairs of columns will do, if they give the same items and lists."""
    (column, found), *rivals = ways
    for other, rival in rivals:
        if not np.array_equal(rival.matches.items, found.matches.items):
            first, second = (next(iter(way.fields[0].values())) for way in (found, rival))
            raise log_doubts.two_id_columns(first, second)
        if not np.array_equal(rival.places, found.places):
            raise log_doubts.two_list_columns(column, other)
    return column, found


def _incomplete_rows(roles: Roles, column: Column, found: Entries) -> dict[str, np.ndarray]:
    """The rows that lack a list or an item, if `blank` lets them be left out."""
    listless, nameless, blank = found.places < 0, found.matches.has == 0, roles.options.blank
    if blank == "skip":
        return {"with no list": listless, "with no identifier": nameless}
    rule = f"Fill it in on every row, or set {spell('blank', 'skip')} to leave out such rows"
    column.refuse(listless, f"names no list, and is not taken from the row above. {rule}")
    if nameless.any() and blank is None and "title" not in found.fields[0]:
        found.fail(int(nameless.argmax()), f"identifies no item. {rule}")
    return {}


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
    ("list_column", NAME),
)
