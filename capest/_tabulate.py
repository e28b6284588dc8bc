"""Sum a mixture of gamma ratios over every number missed, with no cut-off.

The range is cut into panels, which are split until every model that matters is gentle on each.
Beyond the last panel a model is its power law to within rounding, and that is summed exactly.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from capest._gamma_ratios import Array, GammaRatios
from capest._panels import NODES, Panels
from capest._size_priors import SizePrior
from capest.formulas import summation

_NEGLIGIBLE = 45.0  # on the log scale: a share of 3e-20
_UNDERFLOW = 750.0  # on the log scale: less than the smallest float
_SLOW_EXP = -700.0  # exp is several times slower where it underflows
_BLOCK = 100_000  # values held at once
_MOST_PANELS = 100_000


@dataclass(frozen=True)
class Terms:
    """The unnormalised posterior of the number missed, for each model: likelihood times prior."""

    likelihood: GammaRatios
    prior: SizePrior
    observed: int

    @cached_property
    def exponents(self) -> Array:
        """Each model's tail exponent. One within rounding of a threshold counts as on it."""
        exponents = self.likelihood.exponents + self.prior.exponent
        whole = np.round(exponents)
        return np.where(np.isclose(exponents, whole, rtol=0, atol=1e-13), whole, exponents)

    @property
    def support(self) -> tuple[float, float]:
        return max(self.prior.lowest - self.observed, 0.0), self.prior.highest - self.observed

    def log_prior(self, x: Array) -> Array:
        with np.errstate(all="ignore"):
            return self.prior.log_weight(x + self.observed)

    def log_blocks(
        self, x: Array, origin: float, levels: Array, *, rough: bool = False
    ) -> Iterator[tuple[slice, Array]]:
        """The log terms for a few rows of `x` at a time, with the models on a new last axis.

        `levels` are the models' log likelihoods at `origin`. Small blocks stay in the cache.
        """
        coefficients = np.vstack([self.likelihood.coefficients, levels])
        rows = max(1, _BLOCK // (x.shape[1] * max(len(levels), 16)))
        for outer in range(0, len(x), rows * 32):
            part = x[outer : outer + rows * 32]
            basis = self.likelihood.basis(part.ravel(), origin, rough=rough)
            basis = np.hstack([basis, np.ones((len(basis), 1))]).reshape(*part.shape, -1)
            prior = self.log_prior(part.ravel()).reshape(*part.shape, 1)
            for first in range(0, len(part), rows):
                some = basis[first : first + rows]
                block = (some.reshape(-1, len(coefficients)) @ coefficients).reshape(
                    *some.shape[:2], -1
                )
                block += prior[first : first + rows]
                yield slice(outer + first, outer + first + len(some)), block


@dataclass(frozen=True)
class Table:
    """The normalised posterior at the nodes of `panels`, and its power-law tail from `end` on."""

    panels: Panels
    values: Array
    end: float
    tail_heights: Array
    tail_exponents: Array
    model_probabilities: Array
    log_density: Callable[[Array], Array]

    def tail(self, start: Array) -> Array:
        """The probability beyond each `start`, none of which is below `end`."""
        heights = self.tail_heights * (start[:, None] / self.end) ** (1 - self.tail_exponents)
        return summation.power_tail(heights, self.end, self.tail_exponents).sum(axis=1)


def tabulate(terms: Terms, *, order: int = 4, deep: bool = False) -> Table:
    """A table good for moments up to `order`; if `deep`, for the tiniest tail probabilities too."""
    first, end = _first_panels(terms, order)
    panels, peaks, origin = _refine(terms, first, order, deep)
    live = peaks > peaks.max() - _UNDERFLOW
    if not live.any():
        raise _conflict(terms)
    change = terms.likelihood.basis(np.array([0, end]), origin) @ terms.likelihood.coefficients
    levels = terms.likelihood.log_at_zero - change[0]
    levels -= levels.max()
    prior_at_origin, prior_at_end = terms.log_prior(np.array([origin, end]))
    levels -= prior_at_origin + np.log1p(origin)
    # Each model is summed on its own scale, so that a tiny probability keeps its digits.
    log_scales = peaks[live] - peaks.max()
    scales, own_levels = np.exp(log_scales), levels[live] - log_scales
    kept = terms if live.all() else replace(terms, likelihood=terms.likelihood.select(live))
    sums, values = np.zeros(len(scales)), np.empty_like(panels.nodes)
    for rows, block in kept.log_blocks(panels.nodes, origin, own_levels):
        block = block.reshape(-1, len(scales))
        if not deep:
            np.maximum(block, _SLOW_EXP, out=block)
        np.exp(block, out=block)
        sums += panels.weights[rows].ravel() @ block
        values[rows] = (block @ scales).reshape(-1, NODES)
    has_tail = np.isfinite(kept.exponents)
    heights = np.exp((change[1, live] + own_levels + prior_at_end)[has_tail])
    exponents = kept.exponents[has_tail]
    sums[has_tail] += summation.power_tail(heights, end, exponents)
    total = sums @ scales
    weighty = panels.nodes[values * panels.weights > 1e-15 * total]
    if np.isfinite(terms.prior.floor) and (terms.log_prior(weighty) < terms.prior.floor).any():
        raise _conflict(terms)
    probabilities = np.zeros(len(live))
    probabilities[live] = sums / total * scales
    exponents, group = np.unique(exponents, return_inverse=True)

    def log_density(x: Array) -> Array:
        blocks = terms.log_blocks(x[:, None], origin, levels - np.log(total))
        return np.concatenate([np.logaddexp.reduce(block[:, 0], axis=1) for _, block in blocks])

    return Table(
        panels=panels,
        values=values / total,
        end=end,
        tail_heights=np.bincount(group, heights * scales[has_tail] / total).astype(float),
        tail_exponents=exponents,
        model_probabilities=probabilities,
        log_density=log_density,
    )


def _conflict(terms: Terms) -> ValueError:
    return ValueError(
        f"size_prior {terms.prior.name} gives the totals that these counts call for too little "
        f"weight to compute with; {terms.observed:,} were found. Use a wider prior."
    )


def _first_panels(terms: Terms, order: int) -> tuple[Panels, float]:
    """Wide panels over the support, with short ones wherever the terms may not be smooth."""
    low, high = terms.support
    if terms.prior.values is not None:
        x = terms.prior.values - terms.observed
        start = np.unique(x[x >= 0] // NODES) * NODES
        return Panels(start, start + NODES), high
    bulk = terms.prior.bulk - terms.observed
    # A gamma ratio is a pure power to within (its largest offset)² / x.
    far = 1e16 * max((terms.likelihood.offsets.max() + 1) ** 2, low, bulk)
    stop = high + 1 if np.isfinite(high) else far
    steps = np.arange(0, np.log(stop / NODES), 20 / max(order, 4))
    edges = np.concatenate(
        [
            [low, low + NODES, low + 2 * NODES, stop - NODES, stop],
            [bulk - NODES // 2, bulk + NODES // 2],
            np.round(2 * NODES * np.exp(steps)),
        ]
    )
    edges = np.unique(np.clip(edges, low, stop))
    return Panels(edges[:-1], edges[1:]), stop


def _refine(terms: Terms, panels: Panels, order: int, deep: bool) -> tuple[Panels, Array, float]:
    """The panels that matter, each model's largest log term per unit of log x, and the best x."""
    levels = terms.likelihood.log_at_zero
    stride = 4 if terms.prior.values is None else 1
    peaks, origin = np.full(len(terms.exponents), -np.inf), 0.0
    done: list[Panels] = []
    while len(panels):
        if len(panels) > _MOST_PANELS:
            raise ValueError(f"size_prior {terms.prior.name} is too irregular to sum")
        pieces = []
        probes = panels.nodes[:, ::stride]
        for rows, logs in terms.log_blocks(probes, 0.0, levels, rough=True):
            batch, x = panels[rows], probes[rows]
            logs += np.log1p(x)[:, :, None]
            if logs.max() > peaks.max():
                origin = x.flat[logs.argmax() // len(peaks)]
            highest = logs.max(axis=1)
            peaks = np.maximum(peaks, highest.max(axis=0))
            logs[np.isneginf(logs)] = np.nan  # a prior's zeros say nothing about smoothness
            lowest = np.fmin.reduce(logs, axis=1)
            spread = highest - lowest
            # A peak may hide between two probes, and moments give more weight to large x.
            tilt = order * np.log(np.maximum(batch.stop / (origin + 1), 1))
            bound = highest + 0.04 * spread + tilt[:, None]
            if deep:
                floor = np.fmax(lowest.max(axis=1)[:, None] - _NEGLIGIBLE, peaks.max() - _UNDERFLOW)
            else:
                floor = np.maximum(peaks, peaks.max() - _UNDERFLOW) - _NEGLIGIBLE
            matters = bound > floor
            bend = np.abs(logs[:, len(x[0]) // 2] - (logs[:, 0] + logs[:, -1]) / 2)
            slack = 0 if deep else np.clip(peaks - bound, 0, 27)
            roughness = _roughness(spread, bend, batch.width[:, None], slack, deep)
            excess = np.where(matters, roughness, 0).max(axis=1)
            finished = batch.short | (excess <= 1)
            done.append(batch[finished & matters.any(axis=1)])
            if not finished.all():
                pieces.append(batch[~finished].split(np.minimum(excess[~finished] + 2, 10)))
        panels = Panels.join(pieces) if pieces else panels[:0]
    return Panels.join(done), peaks, float(origin)


def _roughness(spread: Array, bend: Array, width: Array, slack: Array | int, deep: bool) -> Array:
    """Above 1 where a panel is too wide for a log term with this range and sag from its chord.

    A term that is e^slack below its model's peak may be that much less accurate.
    """
    # The last Chebyshev coefficient of the term is about exp(-48² / (spread + 4 bend)).
    interpolation = np.fmax(spread + 4 * bend, spread) * (33 - slack) / (NODES - 1) ** 2
    # The first Euler-Maclaurin term left out goes with the seventh power of the slope.
    slope = 8 * spread / (width * (1 + slack / 7))
    # A tail probability may be the lowest part of its panel, and must still keep its digits.
    return np.maximum(np.maximum(interpolation, slope), spread / 8 if deep else 0)
