"""The question for a table that no layout fits."""

from typing import NoReturn

from capest._reading import cells, names
from capest._reading.columns.kinds import could_be_a_list
from capest._reading.columns.marks import read_marks
from capest._reading.columns.roles import Roles


def ask(roles: Roles) -> NoReturn:
    """Say what the table seems to be, and what would settle it."""
    table, rest = roles.table, roles.chosen or roles.rest
    numbers = [column for column in rest if column.share(cells.count) > 0.5]
    wholes = [column for column in numbers if column.share(roles.options.mark) < 1]
    occasions = [c for c in table.columns if c.named(names.LIST, names.MAYBE_LIST) and c.sample]
    cited = any(column.named(names.TITLE) for column in table.columns)
    if occasions and roles.id and not cited and not any(c.named(names.SUMMARY) for c in wholes):
        raise ValueError(
            "each row may be one sighting. If so, say which column names "
            f"its list or occasion, as in list_column={occasions[0].handle!r}"
        )
    if sum(cells.mark(column.name) is not None for column in table.columns[1:]) == 2 == len(table):
        raise ValueError("looks like a two-by-two table. Give its counts to `capest two`")
    summary = any(column.named(names.SUMMARY) for column in wholes)
    if (summary or (occasions and any(c.named(names.COUNT) for c in wholes))) and not roles.id:
        raise ValueError(
            "looks like a summary of the numbers caught and recaptured on each occasion, which "
            "no method here takes. Give a row for each individual or capture; or, for two "
            "occasions, give the three counts to `capest two`"
        )
    if table.kind == "export" or (len(rest) < 2 and not roles.marked and not numbers):
        raise ValueError("holds one list. Give one file for each list, or a table of them all")
    roles.count()
    if len(coded := [c for c in rest if could_be_a_list(c, roles.options)]) > 1:
        for column in coded:
            read_marks(column, roles.options)
    if len(roles.marked) == len(rest) == 1 and not wholes:
        raise ValueError(f"{rest[0].label} is one list, and an estimate needs at least two lists")
    if len(rest) == len(numbers) == 1 and not (roles.id and roles.id.distinct < len(table)):
        name = rest[0].handle
        counts = f"if they are how many were seen 1, 2, ... times, count_column={name!r}; "
        raise ValueError(
            f"{rest[0].label} holds numbers. If they are the times that each item was seen, set "
            f"columns={name!r} and samples=T; {counts * bool(table.row_names)}if they are "
            "identifiers, give one file for each list"
        )
    raise ValueError(
        f"no layout fits the columns {table.listed()}. For a column of marks for each list, set "
        "columns=A,B; for a row for each sighting, id_column=NAME and list_column=NAME; for "
        "lists of identifiers, give one file for each list"
    )
