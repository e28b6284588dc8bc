"""The question for a table that no layout fits: what it seems to be, and what would settle it."""

from typing import NoReturn

from capest_io import cells, names
from capest_io.columns.kinds import could_be_a_list
from capest_io.columns.marks import if_not_a_list, read_marks
from capest_io.columns.roles import Roles
from capest_io.spelling import LIST_NAMES, NAME, SAMPLES, spell
from capest_io.table import Column


def ask(roles: Roles) -> NoReturn:
    for guess in (_log, _summary, _one_list, _unknown_codes, _numbers):
        if question := guess(roles):
            raise ValueError(question)
    raise ValueError(
        f"no layout fits the columns {roles.table.listed()}. For a column of marks for each list, "
        f"set {spell('columns', LIST_NAMES)}; for a row for each sighting, "
        f"{spell('id_column', NAME)} and {spell('list_column', NAME)}; for lists of identifiers, "
        "give one file for each list"
    )


def _log(roles: Roles) -> str | None:
    table = roles.table
    if roles.given_list and roles.given_count:
        return f"in {roles.given_list.label}, write the names of each row's lists, as in 'A; B'"
    if roles.given_list:
        advice = f"Say which names the items with {spell('id_column', NAME)}"
        return f"has the columns {table.listed()}. {advice}"
    named = roles.id or any(c.named(names.ITEM) and c.distinct < len(c) for c in roles.rest)
    cited = any(column.named(names.TITLE) for column in table.columns)
    items = [c for c in table.columns if c is roles.id or c.named(names.ITEM)]
    occasions = sorted(_occasions(roles), key=lambda c: (c.distinct < 2, c.distinct > len(c) / 2))
    recurring = roles.rest and any(column.distinct < 0.8 * len(column) for column in items)
    if not named or cited or _catches(roles) or not (occasions or recurring):
        return None
    return (
        "each row may be one sighting. If so, say which column names its list or occasion, as in "
        + spell("list_column", occasions[0].handle if occasions else NAME)
    )


def _summary(roles: Roles) -> str | None:
    counts = [column for column in _numeric(roles) if column not in _occasions(roles)]
    occasions = [column for column in _occasions(roles) if not column.words.endswith("s")]
    by_occasion = occasions and any(column.named(names.COUNT) for column in counts)
    if roles.id or not (_catches(roles) or by_occasion):
        return None
    frequencies = ""
    if len(counts) == 1 and len(_numeric(roles)) == 2:
        option = spell("count_column", counts[0].handle)
        frequencies = f". If it is how many were seen 1, 2, ... times, set {option}"
    return (
        "looks like a summary of the numbers caught and recaptured on each occasion, which no "
        "method here takes. Give a row for each individual or capture; or, for two occasions, "
        f"give the three counts to `capest two`{frequencies}"
    )


def _one_list(roles: Roles) -> str | None:
    rest = roles.chosen or roles.rest
    if roles.table.kind == "export" or (len(rest) < 2 and not roles.marked and not _numeric(roles)):
        if len(roles.table.columns) > 1 and not rest:
            return (
                "holds only identifiers. If each column is a list, save each as a file of its own"
            )
        return "holds one list. Give one file for each list, or a table of them all"
    if len(roles.marked) == len(rest) == 1 and not _numeric(roles):
        return f"{rest[0].label} is one list, and an estimate needs at least two lists"
    return None


def _unknown_codes(roles: Roles) -> None:
    """Reading the columns raises the question that names the cell."""
    roles.count()
    coded = [c for c in roles.chosen or roles.rest if could_be_a_list(c, roles.options)]
    for column in coded if len(coded) > 1 else ():
        read_marks(column, roles.options, if_not_a_list())


def _numbers(roles: Roles) -> str | None:
    rest, numeric = roles.chosen or roles.rest, _numeric(roles)
    if len(rest) > 2 or rest != numeric or (roles.id and roles.id.distinct < len(roles.table)):
        return None
    name = rest[-1].handle
    labelled = len(rest) == 2 or roles.table.row_names
    counts = f"if they are how many were seen 1, 2, ... times, {spell('count_column', name)}; "
    return (
        f"{rest[-1].label} holds numbers. If they are the times that each item was seen, set "
        f"{spell('columns', name)} and {spell('samples', SAMPLES)}; "
        f"{counts if labelled else ''}if they are identifiers, give one file for each list"
    )


def _numeric(roles: Roles) -> list[Column]:
    """The columns of whole numbers that are more than marks."""
    numbers = [column for column in roles.chosen or roles.rest if column.share(cells.count) > 0.5]
    return [column for column in numbers if column.share(roles.options.mark) < 1]


def _occasions(roles: Roles) -> list[Column]:
    return [c for c in roles.table.columns if c.named(names.LIST, names.MAYBE_LIST) and c.sample]


def _catches(roles: Roles) -> bool:
    return any(column.named(names.SUMMARY) for column in _numeric(roles))
