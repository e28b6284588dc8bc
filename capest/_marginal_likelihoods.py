"""Every model's marginal likelihood at once, as signed sums of the same margin terms."""

from functools import cache

import numpy as np

from capest._capture_priors import histories
from capest._gamma_ratios import Array, GammaRatios, log_gamma_remainder
from capest._models import decomposable_models
from capest.formulas import dupuis


@cache
def _margin_cells(lists: int) -> tuple[Array, np.ndarray]:
    """A matrix that sums histories into the cells of all margins, and each margin's first row."""
    masks = np.arange(2**lists)
    subset, cell = np.nonzero(masks[:, None] & masks == masks)
    return (masks & subset[:, None] == cell[:, None]).astype(float), np.flatnonzero(cell == 0)


@cache
def exponent_coefficients(lists: int) -> Array:
    """The tail exponent is linear in the weights: this is each one's coefficient in each margin."""
    cells = histories(lists)
    unit = dict(zip(cells, np.eye(len(cells)), strict=True))
    none, subsets = dict.fromkeys(cells, 0), decomposable_models(lists).subsets
    return np.array(
        [dupuis.tail_exponent(none, unit, {s: 1}) + np.zeros(len(cells)) for s in subsets]
    )


def marginal_likelihoods(counts: Array, weights: Array, signs: Array) -> GammaRatios:
    """`dupuis.marginal_likelihood` of many models at once, up to a factor that they share.

    `counts` and `weights` are in the order of `histories`, with a count of 0 first.
    """
    lists = len(counts).bit_length() - 1
    summing, first = _margin_cells(lists)

    def log_gamma_margins(table: Array) -> Array:
        # Every margin has the same sum, so z (log sum - 1) can be taken from each log Γ(z).
        cells = summing @ table
        return np.add.reduceat(
            cells * np.log(cells / table.sum()) + log_gamma_remainder(cells), first
        )

    observed = counts.sum()
    unseen = summing[first] @ counts + summing[first] @ weights
    # The factor that all share, Γ(N + 1) / (Γ(x + 1) Γ(N + a)), follows the margins.
    shared = np.broadcast_to([1.0, -1.0, -1.0], (len(signs), 3))
    multiples = signs @ exponent_coefficients(lists)
    return GammaRatios(
        offsets=np.append(unseen, [observed + 1, 1, unseen[0]]),
        powers=np.hstack([signs, shared]),
        exponents=(multiples @ counts - observed) + multiples @ weights,
        log_at_zero=signs @ (log_gamma_margins(counts + weights) - log_gamma_margins(weights)),
    )
