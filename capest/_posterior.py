"""Probabilities, quantiles and moments of the number missed, read from its table."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from capest._gamma_ratios import Array
from capest._panels import NODES
from capest._tabulate import Table, Terms, tabulate

_TINY = 1e-4  # a tail probability below this needs the deep table to keep its relative accuracy
_FARTHEST = 1e300


class Posterior:
    """The posterior of the number missed. Its methods take flat arrays of valid values."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.tail_exponent = float(terms.exponents.min())
        self.table = tabulate(terms)

    @cached_property
    def _sums(self) -> "_RunningSums":
        return _RunningSums(self.table)

    @cached_property
    def _deep_sums(self) -> "_RunningSums":
        return _RunningSums(tabulate(self.terms, deep=True))

    @cached_property
    def _median(self) -> float:
        return float(self.quantile(np.array([0.5]), np.array([0.5]))[0])

    def tail_probability(self, k: Array, upper: bool) -> Array:
        """P(X > k) if `upper`, and otherwise P(X ≤ k)."""
        side = (k >= self._median).astype(int)
        smaller = np.abs(self._sums.at(k, side))
        if (tiny := smaller < _TINY).any():
            smaller[tiny] = np.abs(self._deep_sums.at(k[tiny], side[tiny]))
        return np.where(side == upper, smaller, 1 - smaller).clip(0, 1)

    def quantile(self, below: Array, above: Array) -> Array:
        """The smallest k with P(X ≤ k) ≥ `below`; `above` is 1 - `below`, with its own digits."""
        side = (above < below).astype(int)
        target = np.where(side, -above, below)
        # A probability that equals the level in exact arithmetic must count as reaching it.
        target -= 1e-13 * np.abs(target)
        found = np.empty(target.shape)
        tiny = np.abs(target) < _TINY
        if not tiny.all():
            found[~tiny] = self._sums.first_reaching(target[~tiny], side[~tiny])
        if tiny.any():
            found[tiny] = self._deep_sums.first_reaching(target[tiny], side[tiny])
        return found

    def moment(self, order: int, about: Any = 0) -> Any:
        """The mean of (X - about)^order, which must exist."""
        table = self.table if order <= 4 else tabulate(self.terms, order=order, deep=True)
        terms, gap = table.values * table.panels.weights, table.panels.nodes - about
        # Logarithms, because far out a huge power meets a tiny probability.
        with np.errstate(divide="ignore", over="ignore"):
            sizes = np.exp(np.log(np.abs(terms)) + order * np.log(np.abs(gap)))
            tail = np.exp(np.log(table.tail_heights) + (order + 1) * np.log(table.end))
        body = (np.sign(terms) * np.sign(gap) ** order * sizes).sum()
        return float(body + (tail / (table.tail_exponents - order - 1)).sum())

    def mode(self) -> float:
        """The most probable value; the smallest, if two tie."""
        nodes, first = np.unique(self.table.panels.nodes, return_index=True)
        values = np.r_[0, self.table.values.ravel()[first], 0]
        summit = (values[1:-1] >= np.maximum(values[:-2], values[2:])) & (
            values[1:-1] > values.max() / 2
        )
        candidates = []
        for index in np.flatnonzero(summit)[:NODES]:
            low, high = nodes[max(index - 1, 0)], nodes[min(index + 1, len(nodes) - 1)]
            while True:
                x: Array = np.unique(np.round(np.linspace(low, high, NODES, dtype=float)))
                x = x.clip(*self.terms.support)
                best = int(self.table.log_density(x).argmax())
                if high - low < max(NODES - 1, high * 1e-12):
                    break
                low, high = x[max(best - 1, 0)], x[min(best + 1, len(x) - 1)]
            candidates += [max(x[best] - 1, self.terms.support[0]), x[best]]
        logs = self.table.log_density(np.array(candidates))
        return float(candidates[int(np.argmax(logs >= logs.max() - 1e-12))])


class _RunningSums:
    """Side 0 is P(X ≤ k) and side 1 is -P(X > k). Both rise with k, and each has its small end."""

    def __init__(self, table: Table) -> None:
        self.table, self.panels = table, table.panels
        self.within = self.panels.partial_sums(table.values) * np.array([1, -1])[:, None, None]
        mass = self.within[0, :, -1]
        after = np.append(mass[:0:-1].cumsum()[::-1], 0) + table.tail(np.array([table.end]))
        self.outside = np.array([np.append(0, mass[:-1].cumsum()), -after])

    def at(self, k: Array, side: np.ndarray) -> Array:
        if len(k) > 20_000:
            parts = (np.array_split(values, len(k) // 10_000) for values in (k, side))
            return np.concatenate([self.at(*part) for part in zip(*parts, strict=True)])
        panel = np.maximum(np.searchsorted(self.panels.start, k, side="right") - 1, 0)
        start, stop = self.panels.start[panel], self.panels.stop[panel]
        inside = np.minimum(np.maximum(k, start), stop - 1)
        found = self.panels.look_up(self.within[side, panel], panel, inside)
        found = np.where(k < start, -side, found + self.outside[side, panel])
        if (far := k >= self.table.end).any():
            found[far] = (1 - side[far]) - self.table.tail(k[far])
        return found

    @cached_property
    def _landmarks(self) -> tuple[Array, Array]:
        """Values of k in order, from below the support to the far tail, and both sides there."""
        k = (self.panels.nodes - 0.5 * ~self.panels.short[:, None]).ravel()
        sums = (self.within + self.outside[:, :, None]).reshape(2, -1)
        beyond = self.table.tail(np.array([_FARTHEST]))[0]
        sums = np.hstack([[[0], [-1]], sums, [[1 - beyond], [-beyond]]])
        k = np.concatenate([[self.panels.start[0] - 1], k, [_FARTHEST]])
        return k, np.maximum.accumulate(sums, axis=1)

    def first_reaching(self, target: Array, side: np.ndarray) -> Array:
        k, sums = self._landmarks
        index = np.where(side, *(np.searchsorted(sums[s], target) for s in (1, 0))).clip(1)
        out_of_range = index == len(k)
        index[out_of_range] = 1
        low, high = np.floor(k[index - 1]), np.ceil(k[index])
        while (open_ := np.flatnonzero(high - low > np.maximum(1, high * 1e-15))).size:
            # A few quantiles are found fastest by many probes at a time, and many by bisection.
            cuts = max(128 // len(open_), 2)
            lo, hi = low[open_, None], high[open_, None]
            growth = np.expm1(np.log1p((hi - lo) / (lo + 2)) * np.arange(1, cuts) / cuts)
            probes = np.floor(lo + (lo + 2) * growth).clip(lo + 1, hi - 1)
            found = self.at(probes.ravel(), side[open_].repeat(cuts - 1)).reshape(probes.shape)
            short = (found < target[open_, None]).sum(axis=1)
            edges, rows = np.hstack([lo, probes, hi]), np.arange(len(open_))
            low[open_], high[open_] = edges[rows, short], edges[rows, short + 1]
        return np.where(out_of_range, math.inf, high)
