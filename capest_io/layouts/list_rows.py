"""A row for each list, and a column of marks for each item. `list_column` asks for it."""

import numpy as np

from capest_io import names
from capest_io.columns.marks import BLANK, FOUND, blank_rule, read_lists
from capest_io.columns.roles import Roles
from capest_io.layouts.layout import Layout
from capest_io.sightings import Sightings
from capest_io.table import Column


def find(roles: Roles) -> Column | None:
    column = roles.given_list
    return column if column and column.distinct == len(column) and len(roles.marked) > 2 else None


def convert(roles: Roles, column: Column) -> Sightings:
    items = [c for c in roles.rest if not c.named(names.DESCRIPTIVE) or c in roles.marked]
    said = np.array(read_lists(items, roles.options, "if this column is no item, delete it"))
    gaps = (said == BLANK).any(axis=1)
    if roles.options.blank is None and gaps.any():
        items[gaps.argmax()].refuse(said[gaps.argmax()] == BLANK, blank_rule())
    found = Sightings.from_rows(column.each(str).tolist(), said == FOUND)
    found.leave_out(gaps & (roles.options.blank == "skip"), "not screened by all")
    roles.note_unused([column, *items])
    return found


LAYOUT = Layout("a row for each list", find, convert, ("list_column", "yes", "no"))
