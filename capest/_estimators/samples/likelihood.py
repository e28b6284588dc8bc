"""The zero-truncated beta-binomial likelihood in the note's three parametrisations."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from capest._base.arrays import Array
from capest._base.checks import as_choice, as_frequencies
from capest.formulas import beta_binomial

# What the second parameter is called in each.
_PARAMETRISATIONS = {"alpha-beta": "beta", "alpha-q": "q", "alpha-missed": "the number missed"}


def log_likelihood(
    frequencies: Iterable[int],
    alpha: ArrayLike,
    second: ArrayLike,
    *,
    parametrisation: str = "alpha-beta",
) -> Any:
    """The zero-truncated beta-binomial log-likelihood, binomial coefficients included.

    Parameters
    ----------
    frequencies : sequence of int
        As in `repeated_samples`. The cost grows with their number, T, and not with their size.
    alpha, second : array_like
        The parameters, broadcast against each other.
    parametrisation : {"alpha-beta", "alpha-q", "alpha-missed"}
        What `second` is: β; q = β / α (the note's Variant 1); or the number missed (Variant 2).

    Examples
    --------
    >>> import capest
    >>> capest.log_likelihood([32, 9], 1.0, [3.0, 4.0]).round(3)
    array([-21.682, -21.626])
    """
    counts, alpha, beta, _ = _parameters(frequencies, alpha, second, parametrisation)
    return beta_binomial.log_likelihood(counts, alpha, beta, np.log)


def log_likelihood_gradient(
    frequencies: Iterable[int],
    alpha: ArrayLike,
    second: ArrayLike,
    *,
    parametrisation: str = "alpha-beta",
) -> tuple[Any, Any]:
    """The derivatives of `log_likelihood` in `alpha` and in `second`, from the same arguments."""
    counts, alpha, beta, ratio = _parameters(frequencies, alpha, second, parametrisation)
    by_alpha, by_beta = beta_binomial.gradient(counts, alpha, beta)
    if parametrisation == "alpha-beta":
        return by_alpha, by_beta
    by_alpha, by_ratio = beta_binomial.ratio_gradient(by_alpha, by_beta, alpha, ratio)
    if parametrisation == "alpha-q":
        return by_alpha, by_ratio
    return beta_binomial.missed_gradient(by_alpha, by_ratio, beta_binomial.mean_sample_size(counts))


def _parameters(
    frequencies: Any, alpha: Any, second: Any, parametrisation: str
) -> tuple[list[int], Array, Array, Array]:
    """The frequencies, α, β and q."""
    counts = as_frequencies(frequencies)
    as_choice(parametrisation, "parametrisation", _PARAMETRISATIONS)
    # With nobody missed, β is still positive unless everybody was seen every time.
    zero_allowed = parametrisation == "alpha-missed" and any(counts[:-1])
    alpha = _positive(alpha, "alpha", zero_allowed=False)
    second = _positive(second, _PARAMETRISATIONS[parametrisation], zero_allowed)
    alpha, second = np.broadcast_arrays(alpha, second)
    if parametrisation == "alpha-beta":
        return counts, alpha, second, second / alpha
    if parametrisation == "alpha-q":
        ratio = second
    else:
        mean_size = beta_binomial.mean_sample_size(counts)
        ratio = beta_binomial.ratio_from_total(sum(counts) + second, mean_size)
    return counts, alpha, beta_binomial.beta_from_ratio(alpha, ratio), ratio


def _positive(values: Any, name: str, zero_allowed: bool) -> Array:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number or an array of them; got {values!r}") from None
    in_range = array >= 0 if zero_allowed else array > 0
    bad = ~(np.isfinite(array) & in_range)
    if bad.any():
        rule = "zero or more" if zero_allowed else "positive"
        raise ValueError(f"{name} must be finite and {rule}; got {array[bad].flat[0]}")
    return array
