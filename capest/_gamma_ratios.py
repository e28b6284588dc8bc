"""Logarithms of products of gamma functions, without the cancellation of ``gammaln`` differences.

At x = 1e15, ``gammaln(x + c) - gammaln(x)`` is wrong by 5, and our tails reach further than that.
The derivation on summation proves the rearrangements used here.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln

from capest.formulas import summation

Array = NDArray[np.float64]
_SMALL_OFFSET = 5_000  # below this, the rough form is already good to 1e-12


@dataclass(frozen=True)
class GammaRatios:
    """One function of x for each model m, proportional to Π_j Γ(x + offsets[j])^powers[m, j].

    Each row of `powers` sums to zero, so model m decays like x^-exponents[m]. The exponents are
    given, not computed as ``-powers @ offsets``, where large counts would round them.
    """

    offsets: Array
    powers: Array
    exponents: Array
    log_at_zero: Array

    def select(self, models: NDArray[np.bool_] | NDArray[np.intp]) -> "GammaRatios":
        """The same functions, for some of the models."""
        return GammaRatios(
            self.offsets, self.powers[models], self.exponents[models], self.log_at_zero[models]
        )

    @cached_property
    def coefficients(self) -> Array:
        """``basis(x, origin) @ coefficients`` is log f_m(x) - log f_m(origin), for every m."""
        ranked = self.powers.T[np.argsort(-self.offsets)]
        return np.vstack([-ranked.cumsum(axis=0)[:-1], self.exponents])

    def basis(self, x: Array, origin: float, *, rough: bool = False) -> Array:
        """The functions of x that all models share, with a row for each x.

        Each but the last comes from the ratio of two gamma functions with neighbouring offsets,
        so factors that nearly cancel do so before they are rounded. The last is the power law.
        They are most accurate near `origin`. If `rough`, the error may be 1e-16 times an offset.
        """
        offsets = -np.sort(-self.offsets)[:, None]
        x = np.concatenate([x, [origin]])
        z, below_largest = x + offsets, offsets - offsets[0]
        step = (x - origin) / z[:, -1:]
        terms = log_gamma_remainder(z)
        if rough or offsets[0] < _SMALL_OFFSET:
            terms += z * _log_ratio(z / z[0], below_largest / z[0])
            terms = terms[1:] - terms[:-1]
        else:
            gap, stretch = offsets[1:] - offsets[:-1], z / z[:, -1:]
            terms = terms[1:] - terms[:-1] + _neighbours(z[1:], z[:-1], gap, step[:-1])
            terms += gap * _log_ratio(stretch / stretch[0], -below_largest * step / z[0])[:-1]
        power_law = -_log_ratio(z[:1] / z[0, -1], step[:1])
        return np.concatenate([terms - terms[:, -1:], power_law])[:, :-1].T


def _neighbours(z: Array, base: Array, gap: Array, step: Array) -> Array:
    """The change in (z log z - z) - (base log base - base) - gap log base since the last column."""
    near, z_origin, base_origin = step < 1, z[:, -1:], base[:, -1:]
    # Near the origin, z is measured against its own value there; far off, against base.
    against = np.where(near, base / base_origin * z_origin, base)
    pair = np.array([base_origin, z_origin])
    bend, far_origin = _deviance(pair, pair[::-1], np.array([-gap, gap]))
    change = _deviance(z, against, gap * np.where(near, -step, 1))
    return change - np.where(near, np.minimum(step, 1) * bend, far_origin)


def _log_ratio(ratio: Array, excess: Array) -> Array:
    """log(ratio), given also ``excess = ratio - 1``, from whichever has kept its digits."""
    return np.log1p(excess, out=np.log(ratio), where=excess > -0.5)


def log_gamma_remainder(z: Array) -> Array:
    """log Γ(z) - (z log z - z), which stays small however large z is."""
    log_z = np.log(z)
    remainder = summation.stirling_series(np.maximum(z, 16)) + (np.log(2 * np.pi) - log_z) / 2
    small = z < 16
    if small.any():
        remainder[small] = gammaln(z[small]) - z[small] * (log_z[small] - 1)
    return remainder


def _deviance(a: Array, b: Array, gap: Array) -> Array:
    """`gap` is a - b, from a caller that knows it to more digits than a subtraction would."""
    close = np.abs(gap) < 0.18 * b
    series: Array = summation.deviance_series(a, b, gap)
    return np.where(close, series, summation.deviance(a, b, np.log))
