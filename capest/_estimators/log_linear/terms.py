"""A log-linear model's terms, and whether the counts determine its estimate.

A term is a set of lists, held as a binary number with list 1 in the highest bit.
"""

from typing import Any

import numpy as np

from capest._base.arrays import Array, Indices, Mask
from capest._base.checks import quoted
from capest._estimators.model_names import cliques_of, standard_name
from capest.formulas import log_linear

_SYMBOLS = "123456789ABC"
MOST_LOG_LINEAR_LISTS = len(_SYMBOLS)
_MOST_TERMS = 300  # every triple of twelve lists makes 299
_RANK_TOLERANCE = 1e-9


def as_terms(name: Any, lists: int) -> tuple[str, Indices]:
    """The model's standard name, and every term that it implies, the intercept first."""
    symbols = _SYMBOLS[:lists]
    groups = cliques_of(name)
    has_valid_symbols = [len(set(group) & set(symbols)) == len(group) > 0 for group in groups]
    if not groups or not all(has_valid_symbols):
        letters = " Lists 10, 11 and 12 are A, B and C." if lists > 9 else ""
        raise ValueError(
            f"model must name the groups of lists that interact, out of {symbols}, as in "
            f"'[12,13,23]' or '[1,2]'; got {quoted(name)}.{letters}"
        )
    absent = sorted(set(symbols) - set("".join(groups)))
    if absent:
        raise ValueError(
            f"model {quoted(name)} leaves out list {absent[0]}; name it, alone if need be"
        )
    bits = {symbol: 1 << power for power, symbol in enumerate(reversed(symbols))}
    named_terms = np.array([sum(bits[symbol] for symbol in group) for group in groups])
    every_term = np.arange(2**lists)[:, None]
    implied = ((every_term & named_terms) == every_term).any(axis=1)

    cliques = {frozenset(group) for group in groups}
    maximal = ["".join(clique) for clique in cliques if not any(clique < c for c in cliques)]
    return standard_name(maximal), np.flatnonzero(implied)


def design_matrix(terms: Indices, lists: int) -> Array:
    """A row for each history but the all-zero one, and a column for each term."""
    return log_linear.design(np.arange(1, 2**lists), terms).astype(float)


def check_size(name: str, terms: Indices, lists: int) -> None:
    if len(terms) == 2**lists:
        raise ValueError(
            f"the estimate does not exist under the saturated model {name}: it fits any number "
            "missed equally well"
        )
    if len(terms) > _MOST_TERMS:
        raise ValueError(f"a model may have {_MOST_TERMS} terms; {name} has {len(terms):,}")


def facial_set(design: Array, counts: Array) -> Mask:
    """The histories that are positive in some table with the same margins as `counts`.

    The likelihood rises as the other histories' means fall to 0 (Fienberg and Rinaldo 2012).
    """
    # An empty margin settles its own histories, which leaves little to the linear programme.
    empty_margins = counts @ design == 0
    possible = design[:, empty_margins].sum(axis=1) == 0
    seen_rows = design[counts > 0]
    if np.linalg.matrix_rank(seen_rows) == np.linalg.matrix_rank(design[possible]):
        return possible
    from scipy import optimize, sparse

    # Find a direction that moves no history that was seen, and lowers as many others as it can.
    # The unknowns are that direction, and how far each undecided history is lowered, up to 1.
    undecided = possible & (counts == 0)
    terms = design.shape[1]
    cells = int(undecided.sum())
    solution = optimize.linprog(
        np.append(np.zeros(terms), -np.ones(cells)),
        A_ub=sparse.hstack([sparse.csr_array(design[undecided]), sparse.eye_array(cells)]),
        b_ub=np.zeros(cells),
        A_eq=sparse.hstack(
            [sparse.csr_array(seen_rows), sparse.csr_array((len(seen_rows), cells))]
        ),
        b_eq=np.zeros(len(seen_rows)),
        bounds=[(None, None)] * terms + [(0, 1)] * cells,
    )
    lowered = solution.x[terms:] >= 0.5
    possible[undecided] = ~lowered
    return possible


def independent_columns(design: Array) -> Indices:
    """Columns that span the others, in their order, from a pivoted QR decomposition."""
    from scipy.linalg import qr

    triangle, pivots = qr(design, mode="r", pivoting=True)
    rank = (np.abs(np.diag(triangle)) > _RANK_TOLERANCE).sum()
    return np.sort(pivots[:rank])
