"""The sum itself: over the panels, and beyond the last one as an exact power law."""

import numpy as np

from capest._base.arrays import Array
from capest._distributions.panels import NODES, Panels
from capest._distributions.posterior import NoMassError
from capest._distributions.summed.refine import UNDERFLOW, first_panels, refine
from capest._distributions.summed.terms import Terms
from capest._distributions.tabulated import TabulatedPmf
from capest.formulas import summation

USUAL_ORDER = 4  # the kurtosis's
_SLOW_EXP = -700.0  # exp is several times slower where it underflows
_NEEDS_THE_PRIOR = 1e-15  # at a node with this probability, the prior must not have underflowed


class Summation:
    """The normalised posterior: its `pmf`, and the `model_probabilities`.

    It is good for moments up to `order`; if `deep`, for the tiniest tail probabilities too.
    """

    def __init__(self, terms: Terms, *, order: int = USUAL_ORDER, deep: bool = False) -> None:
        self._terms = terms
        panels, end = first_panels(terms, order)
        panels, log_peaks, self.origin = refine(terms, panels, order, deep)
        live = log_peaks > log_peaks.max() - UNDERFLOW
        if not live.any():
            raise self._no_mass()

        # Measure from the origin, where the basis is most accurate, and put the peak near 1.
        likelihood = terms.likelihood
        basis = likelihood.basis(np.array([0, end]), self.origin)
        change_to_zero, change_to_end = basis @ likelihood.coefficients
        prior_at_origin, prior_at_end = terms.log_prior(np.array([self.origin, end]))
        log_at_origin = likelihood.log_at_zero - change_to_zero
        log_at_origin -= log_at_origin.max()
        log_at_origin -= prior_at_origin + np.log1p(self.origin)

        # Each model is summed on its own scale, so that a tiny probability keeps its digits.
        live_terms = terms if live.all() else terms.select(live)
        log_scales = log_peaks[live] - log_peaks.max()
        scales = np.exp(log_scales)
        on_own_scale = log_at_origin[live] - log_scales
        sums, values = self._sum_panels(live_terms, panels, on_own_scale, scales, deep)

        has_tail = np.isfinite(live_terms.exponents)
        exponents = live_terms.exponents[has_tail]
        heights = np.exp((change_to_end[live] + on_own_scale + prior_at_end)[has_tail])
        sums[has_tail] += summation.power_tail(heights, end, exponents)

        total = sums @ scales
        self._log_at_origin = log_at_origin - np.log(total)
        self.model_probabilities = np.zeros(len(live))
        self.model_probabilities[live] = sums / total * scales
        # Models that decay at one rate share one power law.
        exponents, rate = np.unique(exponents, return_inverse=True)
        heights = np.bincount(rate, heights * scales[has_tail] / total).astype(float)
        slowest = terms.exponents.min()
        self.pmf = TabulatedPmf(panels, values / total, end, heights, exponents, slowest)

        if np.isfinite(terms.prior.reliable_above):
            needed = panels.nodes[self.pmf.terms > _NEEDS_THE_PRIOR]
            if (terms.log_prior(needed) < terms.prior.reliable_above).any():
                raise self._no_mass()

    def log_pmf(self, x: Array) -> Array:
        """The logarithm of the posterior at any x."""
        blocks = self._terms.log_blocks(x[:, None], self.origin, self._log_at_origin)
        return np.concatenate([np.logaddexp.reduce(block[:, 0], axis=1) for _, block in blocks])

    def _sum_panels(
        self, terms: Terms, panels: Panels, log_at_origin: Array, scales: Array, deep: bool
    ) -> tuple[Array, Array]:
        """Each model's sum, and the models' mixture at each node."""
        sums = np.zeros(len(scales))
        values = np.empty_like(panels.nodes)
        for rows, block in terms.log_blocks(panels.nodes, self.origin, log_at_origin):
            block = block.reshape(-1, len(scales))
            if not deep:
                np.maximum(block, _SLOW_EXP, out=block)
            np.exp(block, out=block)
            sums += panels.weights[rows].ravel() @ block
            values[rows] = (block @ scales).reshape(-1, NODES)
        return sums, values

    def _no_mass(self) -> NoMassError:
        return NoMassError(
            f"size_prior {self._terms.prior.name} gives the totals that these counts call for too "
            f"little weight to compute with; {self._terms.observed:,} were found. Use a wider "
            "prior."
        )
