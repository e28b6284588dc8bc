"""From a table of records to sightings, through the one layout that recognises it.

Each layout is a module, which looks for its own evidence and knows of no other layout. There is no
fallback: a table that no layout fits, or that two do, leads to a question. Where each list has a
table of its own, there is only one layout, `separate`.
"""

from typing import Any

from capest_io.columns.roles import Roles
from capest_io.layouts import (
    frequencies_across,
    frequency_table,
    histories,
    histories_across,
    list_columns,
    list_rows,
    lists_in_a_cell,
    log,
    mark_file,
    rayyan_log,
    rayyan_notes,
    times_seen,
    two_by_two,
    unrecognised,
)
from capest_io.layouts.layout import Layout
from capest_io.options import Options
from capest_io.sightings import Frequencies, Sightings
from capest_io.spelling import spell
from capest_io.table import Table

# Each has a signature that leaves no doubt, such as the columns that only one program writes.
CERTAIN = [
    mark_file.LAYOUT,
    rayyan_log.LAYOUT,
    rayyan_notes.LAYOUT,
    histories_across.LAYOUT,
    frequencies_across.LAYOUT,
    two_by_two.LAYOUT,
    list_rows.LAYOUT,
]
# The rest, each with the layouts that it gives way to if they fit too.
LIKELY = {
    frequency_table.NAMED: [],
    frequency_table.LAYOUT: [frequency_table.NAMED],
    list_columns.LAYOUT: [frequency_table.LAYOUT],
    histories.LAYOUT: [list_columns.LAYOUT, frequency_table.NAMED],
    lists_in_a_cell.LAYOUT: [list_columns.LAYOUT],
    log.LAYOUT: [],
    times_seen.LAYOUT: [list_columns.LAYOUT, histories.LAYOUT, frequency_table.LAYOUT],
}
_OPTIONS = sorted({name for layout in (*CERTAIN, *LIKELY) for name in layout.options})


def read(table: Table, options: Options) -> Sightings | Frequencies:
    """What the table's layout makes of it. The layout adds to the table's notes."""
    roles, given = Roles(table, options), options.given(*_OPTIONS)
    willing = [layout for layout in LIKELY if set(given) <= set(layout.options)]
    # A layout that fits, but would not take an option, is found last, so as to say that.
    fitting = _certain(roles) or _likely(willing, roles) or _likely(list(LIKELY), roles)
    if not fitting:
        unrecognised.ask(roles)
    for layout in fitting:
        options.refuse(layout.name, *(name for name in given if name not in layout.options))
    if len(fitting) > 1:
        ways = " or as ".join(f"{one.name} (set {spell(*one.chosen_by)})" for one in fitting)
        raise ValueError(f"could be read as {ways}. Its columns are {table.listed()}")
    layout, evidence = fitting.popitem()
    return layout.convert(roles, evidence)


def _certain(roles: Roles) -> dict[Layout, Any]:
    for layout in CERTAIN:
        if (seen := layout.find(roles)) is not None:
            return {layout: seen}
    return {}


def _likely(layouts: list[Layout], roles: Roles) -> dict[Layout, Any]:
    """Each layout that finds its evidence, and does not give way to another that does."""
    found = {layout: seen for layout in layouts if (seen := layout.find(roles)) is not None}
    return {
        layout: seen
        for layout, seen in found.items()
        if not any(other in found for other in LIKELY[layout])
    }
