"""A model is named by the groups of lists that interact, its cliques: ``[1,23]``."""

from collections.abc import Iterable
from typing import Any


def cliques_of(name: Any) -> list[str]:
    """The groups in a name; none if it has not that form."""
    text = "".join(name.split()).upper() if isinstance(name, str) else ""
    if not (text.startswith("[") and text.endswith("]")):
        return []
    return text[1:-1].split(",")


def standard_name(cliques: Iterable[str]) -> str:
    """Each group in order, and the smaller groups first."""
    ordered = ["".join(sorted(clique)) for clique in cliques]
    ordered.sort(key=lambda clique: (len(clique), clique))
    return f"[{','.join(ordered)}]"
