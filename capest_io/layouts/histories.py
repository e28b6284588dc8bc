"""A column of histories such as ``0101``, perhaps with a count."""

import numpy as np

from capest_io import cells, names
from capest_io.columns.kinds import holds_histories, holds_times
from capest_io.columns.roles import Roles
from capest_io.layouts.layout import Layout
from capest_io.sightings import Sightings, check_lists, numbered
from capest_io.spelling import NAME, SAMPLES, spell
from capest_io.table import Column
from capest_io.wide import rows


def find(roles: Roles) -> Column | None:
    def fits(column: Column) -> bool:
        lengths = {len(cells.history(value) or "") for value in column.sample} - {0}
        padded = roles.options.samples and not holds_times(column)
        whole = len(lengths) == 1 or padded or len(roles.rest) == 1
        return holds_histories(column) and bool(whole)

    if roles.chosen:
        column = roles.chosen[0]
        return column if len(roles.chosen) == 1 and not holds_times(column) else None
    rest = [c for c in roles.rest if not c.named(names.COUNT, names.DESCRIPTIVE)]
    found = [column for column in rest if column.named(names.HISTORY) or fits(column)]
    # A patient's history may stand beside the histories.
    found.sort(key=lambda c: (not c.share(cells.history), not c.named(names.HISTORY)))
    return found[0] if found else None


def convert(roles: Roles, column: Column) -> Sightings:
    kept = column.filled | (roles.options.blank != "skip")
    parsed = column.parse(cells.history, "is not a history of 0s and 1s, such as 0101", kept)
    histories = [(history or "").zfill(roles.options.samples or 0) for history in parsed]
    lengths = np.fromiter(map(len, histories), int)
    check_lists(longest := int(lengths.max()))
    if longest < 2:
        raise ValueError(f"{column.label} is one list, and an estimate needs at least two")
    column.refuse(
        kept & (lengths < longest),
        f"is shorter than the longest history, which has {longest} digits. If a spreadsheet "
        f"dropped the leading zeros, give the true length with {spell('samples', SAMPLES)}",
    )
    found = Sightings.from_histories(
        numbered("list", longest), [history.zfill(longest) for history in histories]
    )
    found.leave_out(~kept, "with no history")
    return rows.weighed(roles, found, [column])


LAYOUT = Layout(
    "a column of histories", find, convert, ("columns", "count_column"), ("columns", NAME)
)
