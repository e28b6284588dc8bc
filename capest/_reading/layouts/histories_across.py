"""One row of counts under the histories, as R prints a table."""

import numpy as np

from capest._reading import cells
from capest._reading.columns.counts import read_counts
from capest._reading.columns.roles import Roles
from capest._reading.layouts.layout import Layout
from capest._reading.sightings import Sightings, numbered
from capest._reading.table import Column


def find(roles: Roles) -> list[Column] | None:
    columns = [column for column in roles.table.columns if column.name]
    lengths = {len(cells.history(column.name) or "") for column in columns}
    return columns if len(roles.table) == 1 == len(lengths) and min(lengths) > 1 else None


def convert(roles: Roles, columns: list[Column]) -> Sightings:
    histories = [cells.history(column.name) or "" for column in columns]
    found = Sightings.from_histories(numbered("list", len(histories[0])), histories)
    counts = [read_counts(c, "1" in h) for c, h in zip(columns, histories, strict=True)]
    found.weights = np.concatenate(counts)
    return found


LAYOUT = Layout("histories as headings", find, convert, ())
