"""The model that A12 to A14 share. Nothing here uses `capest`."""

from typing import Any

import sympy as sp

from integrals import beta_density, integrate_unit

alpha, beta, p = sp.symbols("alpha beta p", positive=True)


def marginal(k: Any, samples: Any) -> Any:
    """The chance of being seen in k of the samples: the binomial, averaged over the beta law."""
    binomial = sp.binomial(samples, k) * p**k * (1 - p) ** (samples - k)
    return integrate_unit(binomial * beta_density(p, alpha, beta), p)


def rational(k: int, samples: int) -> Any:
    """`marginal` for whole numbers, where the gamma functions cancel."""
    return sp.factor(sp.expand_func(marginal(k, samples)))


def truncated(k: int, samples: int) -> Any:
    """The same chance, given that the individual was seen at all."""
    return sp.factor(rational(k, samples) / (1 - rational(0, samples)))


def log(value: Any) -> Any:
    """A logarithm, split over irreducible factors so that equal sums of logarithms look equal."""
    return sp.expand_log(sp.log(sp.factor(value)), force=True, factor=True)


def frequencies(samples: int) -> list[Any]:
    """The symbols f_1 to f_T."""
    return list(sp.symbols(f"f_1:{samples + 1}", positive=True))
