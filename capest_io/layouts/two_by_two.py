"""A cross-table of two lists. It is recognised so that its margins are not taken for marks."""

from typing import NoReturn

from capest_io import cells
from capest_io.columns.roles import Roles
from capest_io.layouts.layout import Layout
from capest_io.table import Column


def find(roles: Roles) -> Column | None:
    def say_yes_and_no(*labels: str) -> bool:
        return {cells.mark(label.rpartition(" ")[2]) for label in labels} == {True, False}

    table = roles.table
    headless = not any(column.name for column in table.columns)
    if len(table.columns) != 3 or len(table) != 2 + headless:
        return None
    down, *across = sorted(table.columns, key=lambda column: not column.is_index)
    headings = [column[0] if headless else column.name for column in across]
    counted = any((cells.count(value) or 0) > 1 for column in across for value in column.sample)
    from_pandas = down.is_index and not any(headings)
    crossed = say_yes_and_no(down[-2], down[-1]) and (from_pandas or say_yes_and_no(*headings))
    return down if crossed and counted else None


def convert(roles: Roles, _: Column) -> NoReturn:
    raise ValueError("looks like a two-by-two table. Give its counts to `capest two`")


LAYOUT = Layout("a two-by-two table", find, convert, ())
