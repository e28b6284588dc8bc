"""One row of frequencies, under ``f1,f2,f3``: how many were seen once, twice, and so on."""

import numpy as np

from capest_io import cells
from capest_io.columns.counts import read_counts
from capest_io.columns.roles import Roles
from capest_io.layouts.layout import Layout
from capest_io.sightings import Frequencies
from capest_io.table import Column


def find(roles: Roles) -> list[Column] | None:
    columns = [column for column in roles.table.columns if column.name]
    named = all(column.words.replace(" ", "") == f"f{k}" for k, column in enumerate(columns, 1))
    one_row = len(roles.table) == 1 and len(columns) > 1
    return columns if one_row and named and any(cells.mark(c[0]) is None for c in columns) else None


def convert(roles: Roles, columns: list[Column]) -> Frequencies:
    frequencies = [int(read_counts(column)[0]) for column in columns]
    samples = roles.options.samples or len(columns)
    if roles.options.samples is None:
        roles.notes.append(Frequencies.ENDS_AT.format(samples))
    return Frequencies(frequencies + [0] * (samples - len(columns)), 0, np.ones(1))


LAYOUT = Layout("frequencies as headings", find, convert, ())
