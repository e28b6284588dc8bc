"""Rayyan's export, with every reviewer's decision in each record's notes."""

from dataclasses import replace

from capest_io.building import from_blocks
from capest_io.columns import votes
from capest_io.columns.roles import Roles
from capest_io.layouts.layout import Layout
from capest_io.sightings import Sightings
from capest_io.table import Column, Table
from capest_io.wide import rows


def find(roles: Roles) -> Column | None:
    """Not if the options point to other columns, which someone has added."""
    options, headings = roles.options, {column.name for column in roles.table.columns}
    own_columns = any(name in headings for name in options.columns or ())
    if own_columns or options.given("list_column", "count_column"):
        return None
    return votes.rayyan_notes(roles.table)


def convert(roles: Roles, notes: Column) -> Sightings:
    """Make a column of each reviewer's decisions, and read that table."""
    said = notes.each(votes.in_note).tolist()
    reviewers = list(dict.fromkeys(name for vote in said for name in vote))
    if len(reviewers) < 2:
        raise ValueError(
            "has the decisions of only one reviewer. Export again with blinding off, or give "
            "one file for each reviewer"
        )
    ids = roles.table.chosen(roles.options.id_column, "id_column") or next(
        (column for column in roles.table.columns if column.words == "key"), None
    )
    block = [[vote.get(name, "") for vote in said] for name in reviewers]
    block.append([key or "NA" for key in ids.each(str)] if ids else ["NA"] * len(notes))
    table = Table(from_blocks([*reviewers, "key"], [(notes.rows, block)]), notes=roles.notes)
    chosen = roles.options.columns or list(range(1, len(reviewers) + 1))
    spread = Roles(table, replace(roles.options, columns=chosen, id_column=None, count_column=0))
    return rows.weighed(spread, rows.from_columns(spread, spread.chosen), spread.chosen)


LAYOUT = Layout("Rayyan's export", find, convert, ("columns", "yes", "no"))
