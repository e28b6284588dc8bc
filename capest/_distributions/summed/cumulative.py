"""Cumulative probabilities from a tabulated pmf, and the search that inverts them."""

import math
from functools import cached_property

import numpy as np

from capest._base.arrays import LARGEST, Array, Indices
from capest._distributions.panels import sums_from_the_end
from capest._distributions.tabulated import TabulatedPmf

# A tail keeps its digits only if it is summed from its own end. The lower tail is held as
# P(X ≤ k) and the upper as -P(X > k), so that both increase with k.
LOWER, UPPER = 0, 1

_BATCH_SIZE = 10_000  # values interpolated at once, each from a row of nodes
_PROBES = 128  # shared among the quantiles sought; with many quantiles, the search is a bisection
_RELATIVE_TOLERANCE = 1e-15


class Cumulative:
    """Both tails of a pmf. An array `side` says `LOWER` or `UPPER` for each value."""

    def __init__(self, pmf: TabulatedPmf) -> None:
        self._pmf = pmf
        self._panels = pmf.panels
        up_to, rest = pmf.panels.partial_sums(pmf.values)
        masses = up_to[:, -1]
        before_panel = np.append(0, masses[:-1].cumsum())
        after_panel = np.append(sums_from_the_end(masses[1:]), 0)
        after_panel += pmf.mass_beyond(np.array([pmf.end]))
        self._within_panel = np.array([up_to, -rest])
        self._outside_panel = np.array([before_panel, -after_panel])

    def at(self, k: Array, side: Indices) -> Array:
        if len(k) > _BATCH_SIZE:
            batches = [slice(i, i + _BATCH_SIZE) for i in range(0, len(k), _BATCH_SIZE)]
            return np.concatenate([self.at(k[batch], side[batch]) for batch in batches])
        panel = self._panels.containing(k)
        start = self._panels.start[panel]
        stop = self._panels.stop[panel]
        # The sum up to k is the corrected integral up to k + 1/2.
        limit = np.minimum(np.maximum(k, start), stop - 1) + 0.5
        sums = self._panels.interpolate(self._within_panel[side, panel], panel, limit)
        sums += self._outside_panel[side, panel]

        below_support = np.where(side == LOWER, 0, -1)
        sums = np.where(k < start, below_support, sums)
        far = k >= self._pmf.end
        if far.any():
            sums[far] = below_support[far] + 1 - self._pmf.mass_beyond(k[far])
        return sums

    def inverse(self, target: Array, side: Indices) -> Array:
        """The smallest k at which each side reaches its target, searched on a log scale."""
        k, sums = self._at_every_node
        in_lower = np.searchsorted(sums[LOWER], target)
        in_upper = np.searchsorted(sums[UPPER], target)
        index = np.where(side == LOWER, in_lower, in_upper).clip(1)
        out_of_range = index == len(k)
        index[out_of_range] = 1

        # The answer is above `low`, and at most `high`.
        low = np.floor(k[index - 1])
        high = np.ceil(k[index])
        while True:
            rows = np.flatnonzero(high - low > np.maximum(1, high * _RELATIVE_TOLERANCE))
            if rows.size == 0:
                return np.where(out_of_range, math.inf, high)
            low[rows], high[rows] = self._narrowed(low[rows], high[rows], target[rows], side[rows])

    def _narrowed(
        self, low: Array, high: Array, target: Array, side: Indices
    ) -> tuple[Array, Array]:
        """Cut each bracket into parts, and keep the part in which the target is reached."""
        parts = max(_PROBES // len(low), 2)
        low, high = low[:, None], high[:, None]
        scale = low + 2  # positive, as low is -1 or more
        growth = np.expm1(np.log1p((high - low) / scale) * np.arange(1, parts) / parts)
        probes = np.floor(low + scale * growth).clip(low + 1, high - 1)
        sums = self.at(probes.ravel(), side.repeat(parts - 1)).reshape(probes.shape)
        part = (sums < target[:, None]).sum(axis=1)
        edges = np.hstack([low, probes, high])
        rows = np.arange(len(edges))
        return edges[rows, part], edges[rows, part + 1]

    @cached_property
    def _at_every_node(self) -> tuple[Array, Array]:
        """Values of k in order, from below the support to the far tail, and both sides there."""
        nodes = self._panels.nodes
        k = np.where(self._panels.short[:, None], nodes, nodes - 0.5).ravel()
        k = np.concatenate([[self._panels.start[0] - 1], k, [LARGEST]])
        at_nodes = (self._within_panel + self._outside_panel[:, :, None]).reshape(2, -1)
        (beyond,) = self._pmf.mass_beyond(np.array([LARGEST]))
        sums = np.column_stack([[0, -1], at_nodes, [1 - beyond, -beyond]])
        return k, np.maximum.accumulate(sums, axis=1)  # against dips from rounding
