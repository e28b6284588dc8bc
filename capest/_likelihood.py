"""The zero-truncated beta-binomial likelihood in the note's three parametrisations."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from capest._checks import as_choice, as_count
from capest._gamma_ratios import Array
from capest.formulas import beta_binomial

PARAMETRISATIONS = {"alpha-beta": "beta", "alpha-q": "q", "alpha-missed": "the number missed"}
MOST_SAMPLES = 10_000


def as_frequencies(frequencies: Any) -> list[int]:
    """`frequencies` as Python integers, with at least two samples and one individual."""
    wrong_kind = isinstance(frequencies, Mapping | Set | str | bytes)
    if wrong_kind or not isinstance(frequencies, Iterable) or getattr(frequencies, "ndim", 1) != 1:
        raise ValueError(
            "frequencies must be a sequence whose k-th entry is the number seen exactly k times; "
            f"got {frequencies!r}"
        )
    counts = [as_count(f, f"the number seen {k} times") for k, f in enumerate(frequencies, 1)]
    if not 2 <= len(counts) <= MOST_SAMPLES:
        raise ValueError(
            f"frequencies needs one entry for each of T samples, T from 2 to {MOST_SAMPLES:,}; "
            f"got T = {len(counts)}. Include the zeros at the end."
        )
    if not any(counts):
        raise ValueError("every frequency is 0: at least one individual must have been seen")
    return counts


def mean_sample_size(frequencies: list[int]) -> float:
    """The number of sightings, divided by the number of samples."""
    return sum(k * count for k, count in enumerate(frequencies, 1)) / len(frequencies)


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
    by_alpha, by_second = beta_binomial.gradient(counts, alpha, beta)
    if parametrisation != "alpha-beta":
        by_alpha, by_second = beta_binomial.ratio_gradient(by_alpha, by_second, alpha, ratio)
    if parametrisation == "alpha-missed":
        return beta_binomial.missed_gradient(by_alpha, by_second, mean_sample_size(counts))
    return by_alpha, by_second


def _parameters(
    frequencies: Any, alpha: Any, second: Any, parametrisation: str
) -> tuple[list[int], Array, Array, Array]:
    """The frequencies, α, β and q."""
    counts = as_frequencies(frequencies)
    name = PARAMETRISATIONS[as_choice(parametrisation, "parametrisation", PARAMETRISATIONS)]
    # With nobody missed, β is still positive unless everybody was seen every time.
    zero_allowed = parametrisation == "alpha-missed" and any(counts[:-1])
    alpha, second = np.broadcast_arrays(
        _positive(alpha, "alpha", False), _positive(second, name, zero_allowed)
    )
    if parametrisation == "alpha-beta":
        return counts, alpha, second, second / alpha
    if parametrisation == "alpha-missed":
        second = beta_binomial.ratio_from_total(sum(counts) + second, mean_sample_size(counts))
    return counts, alpha, beta_binomial.beta_from_ratio(alpha, second), second


def _positive(values: Any, name: str, zero_allowed: bool) -> Array:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number or an array of them; got {values!r}") from None
    bad = ~(np.isfinite(array) & (array >= 0 if zero_allowed else array > 0))
    if bad.any():
        rule = "zero or more" if zero_allowed else "positive"
        raise ValueError(f"{name} must be finite and {rule}; got {array[bad].flat[0]}")
    return array
