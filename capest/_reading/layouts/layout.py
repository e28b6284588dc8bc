"""What a layout is."""

from collections.abc import Callable
from typing import Any, NamedTuple

from capest._reading.columns.roles import Roles
from capest._reading.sightings import Frequencies, Sightings


class Layout(NamedTuple):
    """`find` returns its evidence, or None. `convert` is then given that evidence."""

    name: str
    find: Callable[[Roles], Any]
    convert: Callable[[Roles, Any], Sightings | Frequencies]
    options: tuple[str, ...]  # those it takes, of the options that not every layout does
    chosen_by: str = "columns=A,B"  # the advice, if another layout fits too
