"""A row for each item, with the number of times that it was seen: ``id,times_seen``."""

import numpy as np

from capest_io import names
from capest_io.columns.counts import read_times
from capest_io.columns.kinds import holds_times
from capest_io.columns.roles import Roles
from capest_io.layouts.layout import Layout
from capest_io.sightings import Frequencies
from capest_io.spelling import NAME, SAMPLES, spell
from capest_io.table import Column


def find(roles: Roles) -> Column | None:
    if any(column.named(names.COUNT) for column in roles.rest if column not in roles.chosen):
        return None
    identified = roles.id or roles.table.row_names or any(c.named(names.ITEM) for c in roles.rest)
    found = roles.chosen or [c for c in roles.rest if c.named(names.TIMES) and identified]
    return found[0] if len(found) == 1 and holds_times(found[0]) else None


def convert(roles: Roles, column: Column) -> Frequencies:
    if (samples := roles.options.samples) is None:
        raise ValueError(
            f"{column.label} seems to give the times that each item was seen, which do not tell "
            f"how many samples were taken. Give that number with {spell('samples', SAMPLES)}"
        )
    if roles.id and roles.id.distinct < roles.id.filled.sum():
        raise ValueError(
            f"{roles.id.label} repeats an identifier. Merge such rows; or, if every row is a "
            f"different item, set {spell('id_column', 0)}"
        )
    seen = read_times(column, samples)
    unmarked, *frequencies = np.bincount(seen, minlength=samples + 1).tolist()
    roles.note_unused([column, roles.id])
    return Frequencies(frequencies, unmarked, seen)


LAYOUT = Layout("the times that each item was seen", find, convert, ("columns",), ("columns", NAME))
