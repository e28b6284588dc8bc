"""A column such as ``source``, whose cells name several lists: ``Embase; Scopus``."""

import numpy as np

from capest._reading import cells, names
from capest._reading.columns.kinds import SEPARATORS, joins_names
from capest._reading.columns.roles import Roles
from capest._reading.layouts.layout import Layout
from capest._reading.sightings import Sightings, check_lists
from capest._reading.table import Column
from capest._reading.wide import rows


def find(roles: Roles) -> Column | None:
    named = (
        [roles.given_list] if roles.given_list else [c for c in roles.rest if c.named(names.LIST)]
    )
    return next(filter(joins_names, named), None)


def convert(roles: Roles, column: Column) -> Sightings:
    spellings: dict[str, str] = {}
    members = [
        {
            spellings.setdefault(n.casefold(), n)
            for n in SEPARATORS.split(value)
            if n not in cells.MISSING
        }
        for value in column.values
    ]
    check_lists(len(spellings))
    on = np.array([[name in found for name in spellings.values()] for found in members])
    found = Sightings.from_rows(list(spellings.values()), on[column.codes])
    return rows.weighed(roles, found, [column])


LAYOUT = Layout(
    "lists named in one cell", find, convert, ("list_column", "count_column"), "list_column=NAME"
)
