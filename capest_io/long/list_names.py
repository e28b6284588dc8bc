"""The lists that one column of a long table names, and the choice among them."""

import numpy as np

from capest_io import cells
from capest_io.columns.roles import Roles
from capest_io.long.entries import Entries
from capest_io.spelling import spell
from capest_io.table import Column


def _key(name: str) -> str:
    number = name.isdecimal() and len(name) < 9
    return str(int(name)) if number else cells.list_name(name).removesuffix(".0")


def lists_in(column: Column) -> tuple[list[str], np.ndarray]:
    """The lists in order of appearance, and the number of each record's list; -1 if it has none."""
    numbers: dict[str, tuple[int, str]] = {}

    def number(name: str) -> int:
        if name in cells.MISSING or name.startswith("#") and cells.is_placeholder(name):
            return -1
        return numbers.setdefault(_key(name), (len(numbers), name))[0]

    places = column.each(number, np.int64)
    return [name for _, name in numbers.values()], places


def select(roles: Roles, found: Entries) -> dict[str, np.ndarray]:
    """Keep only the lists that `columns` names, in its order."""
    if not (wanted := roles.options.columns):
        return {}
    known = {_key(name): number for number, name in enumerate(found.lists)}
    if len(wanted) == 1 and _key(str(wanted[0])) not in known:
        wanted = str(wanted[0]).split(",")
    numbers = np.full(len(found.lists) + 1, -1)  # the last is for records with no list
    for place, name in enumerate(cells.texts(list(wanted))):
        if _key(name) not in known or numbers[known[_key(name)]] >= 0:
            listed = ", ".join(map(cells.shown, found.lists[:20]))
            raise ValueError(
                f"{spell('columns', name)} is repeated, or is not among the lists {listed}"
            )
        numbers[known[_key(name)]] = place
    found.lists = [found.lists[number] for number in np.argsort(numbers)[-len(wanted) :]]
    found.places = numbers[found.places]
    return {"from another list": found.places < 0}
