"""One row of counts under the histories, as R prints a table."""

import re

import numpy as np

from capest_io import cells
from capest_io.columns.counts import read_counts
from capest_io.columns.roles import Roles
from capest_io.layouts.layout import Layout
from capest_io.sightings import Sightings, numbered
from capest_io.table import Column

_HEADING = re.compile(r"([Xn]_?)?([01]{2,})")  # R's data frames put an X before a number


def find(roles: Roles) -> dict[str, Column] | None:
    """Each history, with its column. A first column may only label the row."""
    first, *others = roles.table.columns
    columns = [first, *others] if _heading(first) else others
    headings = [found for c in columns if (found := _heading(c))]
    if len(roles.table) > 1 or len(headings) < len(columns):
        return None
    histories = {found[2]: column for found, column in zip(headings, columns, strict=True)}
    counted = not any(found[1] for found in headings) or any(
        cells.mark(c[0]) is None for c in columns
    )
    alike = len(set(map(len, histories))) == 1 and len(histories) == len(columns)
    return histories if alike and counted else None


def _heading(column: Column) -> re.Match[str] | None:
    return _HEADING.fullmatch(cells.history(column.name) or column.name)


def convert(roles: Roles, columns: dict[str, Column]) -> Sightings:
    histories = list(columns)
    found = Sightings.from_histories(numbered("list", len(histories[0])), histories)
    found.weights = np.concatenate([read_counts(c, "1" in h) for h, c in columns.items()])
    return found


LAYOUT = Layout("histories as headings", find, convert, ())
