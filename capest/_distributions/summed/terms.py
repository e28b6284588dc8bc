"""What is summed: each model's likelihood times the prior, as a function of the number missed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from capest._base.arrays import Array
from capest._distributions.summed.likelihood import Likelihood

_EXPONENT_TOLERANCE = 1e-13  # so that seven weights of 1/7 make an exponent of 1
_BLOCK_SIZE = 100_000  # values held at once: few enough to stay in the processor's cache
_BLOCKS_PER_BASIS = 32  # a basis costs much to start, and little to extend


@dataclass(frozen=True)
class SizePrior:
    """A prior on the total N, from `lowest` to `highest`."""

    name: str  # in the JSON
    description: str  # in a sentence
    log_weight: Callable[[Array], Array]  # smooth between the integers, unless `values` is given
    exponent: float  # it decays like N^-exponent; infinite for a lighter tail
    lowest: float = 0
    highest: float = math.inf
    typical_total: float = 0  # one near which the prior has its weight
    reliable_above: float = -math.inf  # a log weight below this may have underflowed
    values: Array | None = None  # every possible total, if the prior is a table


@dataclass(frozen=True)
class Terms:
    """The unnormalised posterior of the number missed, for each model."""

    likelihood: Likelihood
    prior: SizePrior
    observed: int

    @cached_property
    def exponents(self) -> Array:
        """Each model's tail exponent. One within rounding of a whole number counts as that."""
        exponents = self.likelihood.exponents + self.prior.exponent
        whole = np.round(exponents)
        nearly_whole = np.isclose(exponents, whole, rtol=0, atol=_EXPONENT_TOLERANCE)
        return np.where(nearly_whole, whole, exponents)

    @property
    def support(self) -> tuple[float, float]:
        return max(self.prior.lowest - self.observed, 0.0), self.prior.highest - self.observed

    def select(self, models: np.ndarray) -> "Terms":
        return replace(self, likelihood=self.likelihood.select(models))

    def restricted(self, low: float, high: float) -> "Terms":
        """The same terms, for the numbers missed from `low` to `high` only."""
        prior = replace(
            self.prior,
            lowest=low + self.observed,
            highest=high + self.observed,
            exponent=self.prior.exponent if math.isinf(high) else math.inf,
        )
        return replace(self, prior=prior)

    def log_prior(self, x: Array) -> Array:
        with np.errstate(all="ignore"):
            return self.prior.log_weight(x + self.observed)

    def log_blocks(
        self, x: Array, origin: float, log_at_origin: Array, *, rough: bool = False
    ) -> Iterator[tuple[slice, Array]]:
        """The log terms for a few rows of `x` at a time, with the models on a new last axis.

        `log_at_origin` holds the models' log likelihoods at `origin`.
        """
        coefficients = np.vstack([self.likelihood.coefficients, log_at_origin])
        columns = x.shape[1]
        block_rows = max(1, _BLOCK_SIZE // (columns * max(coefficients.shape)))
        basis_rows = block_rows * _BLOCKS_PER_BASIS
        for basis_start in range(0, len(x), basis_rows):
            points = x[basis_start : basis_start + basis_rows].ravel()
            basis = self.likelihood.basis(points, origin, rough=rough)
            basis = np.column_stack([basis, np.ones(len(points))])
            log_prior = self.log_prior(points)
            for start in range(0, len(points) // columns, block_rows):
                in_block = slice(start * columns, (start + block_rows) * columns)
                block = basis[in_block] @ coefficients
                block += log_prior[in_block, None]
                rows = slice(basis_start + start, basis_start + start + block_rows)
                yield rows, block.reshape(-1, columns, len(log_at_origin))
