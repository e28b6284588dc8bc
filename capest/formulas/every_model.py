"""Dupuis's marginal likelihood for every model at once, in the form that the library sums.

A history, or a set of lists, is a binary number with list 1 in the highest bit. `counts` and
`weights` are arrays in that order, and the count of history 0 is 0. `signs` has a row for each
model and a column for each set: 1 for a clique, and minus the number of times it is a separator.
"""

from itertools import combinations

import numpy as np

from capest.formulas._numbers import Function, Number, closed_form


@closed_form
def model_signs(lists: int) -> Number:
    """The signs of every decomposable model, from independence to the saturated one."""
    bits = [1 << place for place in reversed(range(lists))]
    sets = np.arange(1 << lists)
    # A graph is a binary number too, with a bit for each edge. A set of lists is complete in a
    # graph that has every edge within the set.
    edges = [a | b for a, b in combinations(bits, 2)]
    graphs = np.arange(1 << len(edges))
    edges_within = sum(((sets & edge) == edge) << place for place, edge in enumerate(edges))
    complete = (graphs.astype(np.int16)[:, None] & edges_within.astype(np.int16)) == edges_within

    # A graph is decomposable, or chordal, when it can be emptied by removing simplicial vertices:
    # lists whose remaining neighbours are complete.
    remaining = np.full(len(graphs), sets.max())
    neighbours = [sum(other * complete[:, bit | other] for other in bits) for bit in bits]
    for _ in bits:
        for bit, around in zip(bits, neighbours, strict=True):
            simplicial = complete[graphs, around & remaining]
            remaining = np.where(simplicial, remaining & ~bit, remaining)

    # Möbius inversion of "is complete" leaves the cliques and separators, with their signs.
    signs = complete[remaining == 0].astype(np.int8)
    for bit in bits:
        without = sets[(sets & bit) == 0]
        signs[:, without] -= signs[:, without | bit]
    return signs


@closed_form
def gamma_factors(counts: Number, weights: Number, signs: Number) -> tuple[Number, Number]:
    """The offsets and powers for which I_m is proportional to Π_j Γ(x + offsets[j])^powers[m, j].

    The number missed, x, is in the all-absent cell of each margin, and in a factor that all
    models share: Γ(N + 1) / (Γ(x + 1) Γ(N + a)).
    """
    sets = np.arange(len(counts))
    absent = ((sets[:, None] & sets) == 0).astype(int)
    shared = [counts.sum() + 1, 1, counts.sum() + weights.sum()]
    offsets = np.append(absent @ counts + absent @ weights, shared)
    return offsets, np.hstack([signs, np.full((len(signs), 3), [1, -1, -1])])


@closed_form
def tail_exponents(counts: Number, weights: Number, signs: Number) -> Number:
    """Each model's `dupuis.tail_exponent`."""
    sets = np.arange(len(counts))
    pieces = signs @ ((sets[:, None] & sets) != 0).astype(int)
    # Counts and weights are summed apart, so that large counts do not round the weights.
    return (pieces @ counts - counts.sum()) + pieces @ weights


@closed_form
def log_levels(
    counts: Number, weights: Number, signs: Number, log: Function, remainder: Function
) -> Number:
    """Each model's log marginal likelihood, log I_m, at x = 0, less a term that all share.

    `remainder` is `summation.log_gamma_remainder`. It and `log` are applied to arrays.
    """
    sets = np.arange(len(counts))
    margin, cell = np.nonzero((sets[:, None] & sets) == sets)
    # A row for each cell of each margin, which picks out the histories that fall in it.
    margin_matrix = ((sets & margin[:, None]) == cell[:, None]).astype(int)

    def log_gammas(table: Number) -> Number:
        # Every margin has the same sum, so z (log sum - 1) can be taken from each log Γ(z).
        z = margin_matrix @ table
        in_each_cell = z * log(z / table.sum()) + remainder(z)
        return np.add.reduceat(in_each_cell, np.flatnonzero(cell == 0))  # summed within margins

    prior_constant = log_gammas(weights)
    return signs @ (log_gammas(counts + weights) - prior_constant)
