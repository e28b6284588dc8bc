"""The decomposable graphical models on two to six lists, by name."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from capest._base.arrays import Indices
from capest._base.checks import quoted
from capest._estimators.histories import histories
from capest._estimators.model_names import cliques_of, standard_name
from capest.formulas import every_model

MOST_GRAPHICAL_LISTS = 6  # which have 18,154 models
_MOST_NAMES_SHOWN = 8


@dataclass(frozen=True)
class Models:
    """Each model's name, and its row of `every_model.model_signs`."""

    lists: int
    names: list[str]
    signs: np.ndarray
    row_by_name: dict[str, int]

    def rows(self, names: Any) -> Indices:
        """The rows that a `models` argument stands for, each once."""
        if names is None:
            return np.arange(len(self.names))
        if isinstance(names, str):
            names = [names]
        if not isinstance(names, Iterable):
            raise ValueError(f"models must be a sequence of names; got {quoted(names)}")
        rows = [self._row(name) for name in names]
        if not rows:
            raise ValueError(f"models must name at least one model, such as {self.names[-1]!r}")
        return np.unique(rows)

    def _row(self, name: Any) -> int:
        """Lists and cliques may come in any order: Dupuis writes [21, 23]."""
        standard = standard_name(cliques_of(name))
        if standard in self.row_by_name:
            return self.row_by_name[standard]
        shown = self.names
        if len(shown) > _MOST_NAMES_SHOWN:
            shown = [*shown[:3], "...", shown[-1]]
        raise ValueError(
            f"{quoted(name)} is not a decomposable model of {self.lists} lists. "
            f"A name gives every clique of a graph with no chordless cycle: {' '.join(shown)}"
        )


@cache
def decomposable_models(lists: int) -> Models:
    """Every model, from independence to the saturated one."""
    signs = every_model.model_signs(lists)
    subsets = [_lists_in(history) for history in histories(lists)]
    in_name_order = sorted(range(len(subsets)), key=lambda i: (len(subsets[i]), subsets[i]))
    cliques: list[list[str]] = [[] for _ in signs]
    for row, column in np.argwhere(signs[:, in_name_order] == 1).tolist():
        cliques[row].append(subsets[in_name_order[column]])
    names = [f"[{','.join(parts)}]" for parts in cliques]
    return Models(lists, names, signs, {name: row for row, name in enumerate(names)})


def links(model: str, names: Sequence[str]) -> str:
    """A model with its lists named: ``[1,23]`` may be ``Bo and Cy linked``."""
    phrases = []
    for clique in cliques_of(model):
        *others, last = [names[int(digit) - 1] for digit in clique]
        if others:
            phrases.append(f"{', '.join(others)} and {last} linked")
    return "; ".join(phrases) or "all independent"


def _lists_in(history: str) -> str:
    """``101`` is on the lists ``13``."""
    return "".join(str(number) for number, mark in enumerate(history, 1) if mark == "1")
