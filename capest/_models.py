"""The decomposable graphical models on two to six lists.

A set of lists is a bit mask, with list 1 in the highest bit, so that it lines up with a history.
"""

from dataclasses import dataclass
from functools import cache
from itertools import combinations
from typing import Any

import numpy as np

from capest._checks import quoted


@dataclass(frozen=True)
class Models:
    """``signs[m, s]`` is 1 if the set s is a clique of model m, and negative for a separator."""

    names: list[str]
    signs: np.ndarray
    subsets: list[str]
    index: dict[str, int]

    @property
    def saturated(self) -> str:
        return f"[{self.subsets[-1]}]"

    def find(self, name: Any) -> int:
        """The row of a model. Lists and cliques may come in any order: Dupuis writes [21, 23]."""
        text = "".join(name.split()) if isinstance(name, str) else ""
        cliques = ["".join(sorted(clique)) for clique in text[1:-1].split(",")]
        row = self.index.get(f"{text[:1]}{','.join(sorted(cliques, key=_order))}{text[-1:]}")
        if row is None:
            some = self.names if len(self.names) <= 8 else [*self.names[:3], "...", self.saturated]
            raise ValueError(
                f"{quoted(name)} is not a decomposable model of {len(self.subsets[-1])} lists. "
                f"A name gives every clique of a graph with no chordless cycle: {' '.join(some)}"
            )
        return row


def _order(clique: str) -> tuple[int, str]:
    return len(clique), clique


@cache
def decomposable_models(lists: int) -> Models:
    """Every model, from independence to the saturated one."""
    bits = [1 << place for place in reversed(range(lists))]
    masks = np.arange(2**lists)
    edges = [a | b for a, b in combinations(bits, 2)]
    graphs = np.arange(2 ** len(edges))
    needed = sum((masks & edge == edge) << place for place, edge in enumerate(edges))
    complete = (graphs.astype(np.int16)[:, None] & needed.astype(np.int16)) == needed

    # A graph is decomposable when it can be emptied by removing lists with complete neighbours.
    left = np.full(len(graphs), masks[-1])
    neighbours = [sum(other * complete[:, bit | other] for other in bits) for bit in bits]
    for _ in bits:
        for bit, around in zip(bits, neighbours, strict=True):
            left = np.where(complete[graphs, around & left], left & ~bit, left)

    # Möbius inversion of "is complete" leaves the cliques and separators, with their signs.
    signs = complete[left == 0].astype(np.int8)
    for bit in bits:
        without = masks[masks & bit == 0]
        signs[:, without] -= signs[:, without | bit]

    subsets = ["".join(str(i + 1) for i, bit in enumerate(bits) if mask & bit) for mask in masks]
    ordered = sorted(masks, key=lambda mask: _order(subsets[mask]))
    cliques: list[list[str]] = [[] for _ in signs]
    for row, column in np.argwhere(signs[:, ordered] == 1).tolist():
        cliques[row].append(subsets[ordered[column]])
    names = [f"[{','.join(parts)}]" for parts in cliques]
    return Models(names, signs, subsets, {name: row for row, name in enumerate(names)})
