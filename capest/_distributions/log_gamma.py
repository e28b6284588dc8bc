"""The part of log Γ that stays small, so that differences of huge values keep their digits."""

from typing import Any

import numpy as np
from scipy.special import gammaln, loggamma

from capest.formulas import summation

_STIRLING_FROM = 16  # from this modulus on, Stirling's series is good to rounding


def log_gamma_remainder(z: Any) -> Any:
    """log Γ(z) - (z log z - z), for real or complex z with a positive real part."""
    z = np.asarray(z)
    small = np.abs(z) < _STIRLING_FROM
    large_z = np.where(small, _STIRLING_FROM, z)
    remainder = np.asarray(summation.stirling_remainder(large_z, np.log, np.pi))
    if small.any():
        log_gamma = loggamma if np.iscomplexobj(z) else gammaln
        remainder[small] = summation.log_gamma_remainder(z[small], np.log, log_gamma)
    return remainder
