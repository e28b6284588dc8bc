"""What a layout is."""

from collections.abc import Callable
from typing import Any, NamedTuple

from capest_io.columns.roles import Roles
from capest_io.sightings import Frequencies, Sightings
from capest_io.spelling import LIST_NAMES


class Layout(NamedTuple):
    """`find` returns its evidence, or None. `convert` is then given that evidence."""

    name: str
    find: Callable[[Roles], Any]
    convert: Callable[[Roles, Any], Sightings | Frequencies]
    options: tuple[str, ...]  # those it takes, of the options that not every layout does
    chosen_by: tuple[str, str] = ("columns", LIST_NAMES)  # the option, if another layout fits too
