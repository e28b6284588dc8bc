"""A column such as ``source``, whose cells name several lists: ``Embase; Scopus``."""

import re

import numpy as np

from capest_io import cells, names
from capest_io.columns.kinds import name_separator, names_in
from capest_io.columns.roles import Roles
from capest_io.layouts.layout import Layout
from capest_io.sightings import Sightings, check_lists
from capest_io.spelling import NAME
from capest_io.table import Column
from capest_io.wide import rows


def find(roles: Roles) -> tuple[Column, re.Pattern[str]] | None:
    named = [c for c in roles.rest if c.named(names.LIST)]
    for column in [roles.given_list] if roles.given_list else named:
        if separator := name_separator(column):
            return column, separator
    return None


def convert(roles: Roles, evidence: tuple[Column, re.Pattern[str]]) -> Sightings:
    (column, separator), spellings = evidence, dict[str, str]()
    members = [
        {spellings.setdefault(cells.list_name(name), name) for name in names_in(value, separator)}
        for value in column.values
    ]
    check_lists(len(spellings))
    on = np.array([[name in found for name in spellings.values()] for found in members])
    found = Sightings.from_rows(list(spellings.values()), on[column.codes])
    return rows.weighed(roles, found, [column])


LAYOUT = Layout(
    "lists named in one cell", find, convert, ("list_column", "count_column"), ("list_column", NAME)
)
