"""From rows of marks to sightings, with each row's count or identifier."""

import numpy as np

from capest_io import cells, names
from capest_io.columns.counts import read_counts
from capest_io.columns.marks import BLANK, FOUND, blank_rule, if_not_a_list, read_lists
from capest_io.columns.roles import Roles
from capest_io.columns.totals import check_no_margins, check_no_totals
from capest_io.sightings import Sightings, check_lists
from capest_io.spelling import spell
from capest_io.table import Column, first_places, surely_distinct
from capest_io.wide import count_doubts
from capest_io.wide.list_doubts import repeating_identifiers


def from_columns(roles: Roles, lists: list[Column]) -> Sightings:
    """Each row is an item, and each of the `lists` holds its marks."""
    check_lists(len(lists))
    options = roles.options
    said = np.column_stack(read_lists(lists, options, if_not_a_list()))
    blank = said == BLANK
    unscreened = blank.all(axis=1)
    gaps = blank.any(axis=1) & ~unscreened
    if options.blank is None and gaps.any():
        row = int(gaps.argmax())
        lists[blank[row].argmax()].fail(row, f"among yes and no marks {blank_rule()}")
    if unscreened.any():
        roles.notes.append(
            f"{unscreened.sum():,} row(s) are blank for every list, and count as on no list."
        )
    headings = [column.name or f"list {number}" for number, column in enumerate(lists, 1)]
    found = Sightings.from_rows(headings, said == FOUND)
    if options.blank == "skip":
        found.leave_out(gaps, "not screened by all")
    return found


def weighed(roles: Roles, found: Sightings, data: list[Column]) -> Sightings:
    """Give each row its count, or else count each identifier once."""
    count = roles.count()
    check_no_totals(roles.table, data, count)
    if count:
        # Nobody knows how many are on no list, so that row's count may be missing.
        found.weights = read_counts(count, (found.items >= 0) & found.bits.any(axis=1))
        if not roles.given_count:
            count_doubts.check_counts(roles, found, data, count)
        strata = [column for column in roles.rest if column is not count and column not in data]
        if strata:
            check_no_margins(strata, count_doubts.patterns(found), found.weights)
    else:
        if roles.options.count_column is None:
            count_doubts.check_no_counts(roles, found, data)
        if roles.id and (roles.given_id or _identifies(roles, roles.id)):
            _merge_repeats(roles, roles.id, found)
    roles.note_unused([*data, count or roles.id])
    return found


def _identifies(roles: Roles, column: Column) -> bool:
    """A frame's index may be only a part of each row's label, or a fact such as its page."""
    if not column.is_index:
        return True
    if sum(other.is_index for other in roles.table.columns) > 1:
        return False
    if not column.name or column.named(names.ID):
        return True
    numbers = column.share(cells.count) == 1
    fact = column.words in ("page", "line") or column.named(names.DESCRIPTIVE, names.COVARIATE)
    if not (numbers and fact) and column.distinct < column.filled.sum():
        raise repeating_identifiers(column)
    return False


def _merge_repeats(roles: Roles, column: Column, found: Sightings) -> None:
    """Rows that repeat an identifier must repeat its marks too."""
    plain = "".join(column.values).isdigit()
    keys = column.values if plain else list(map(cells.identifier, column.values))
    if len(keys) > len(column) and surely_distinct(keys):
        return
    usable = np.fromiter(map(bool, keys), bool)[column.codes] & (found.items >= 0)
    same = first_places(keys)[column.codes]
    rows = np.flatnonzero(usable)
    _, first, group = np.unique(same[rows], return_index=True, return_inverse=True)
    originals = rows[first[group]]
    rows, originals = rows[rows != originals], originals[rows != originals]
    if len(rows) and cells.ROUNDED.fullmatch(column[rows[0]]):
        column.fail(rows[0], "has lost digits")
    if (differ := (found.bits[rows] != found.bits[originals]).any(axis=1)).any():
        column.fail(
            rows[differ][0],
            f"is also in row {column.rows[originals[differ][0]]}, with other marks. If they are "
            "one item, merge the two rows; if every row is a different item, set "
            f"{spell('id_column', 0)}",
        )
    found.items[rows], found.duplicates = originals, len(rows)
    if len(rows):
        roles.notes.append(
            f"{len(rows):,} row(s) repeat an identifier in {column.label}, and count once."
        )
