"""Simulated frequencies for `repeated_samples`."""

from typing import Any

import numpy as np

from capest._base.checks import as_count, is_number, quoted


def simulate(
    total: int,
    samples: int,
    alpha: float,
    beta: float,
    *,
    sample_size: int | None = None,
    rng: Any = None,
) -> list[int]:
    """Simulate repeated samples from a population with beta-distributed inclusion probabilities.

    Parameters
    ----------
    total, samples : int
        The size of the population, N, and the number of samples, T.
    alpha, beta : float
        The beta distribution from which each individual's probability is drawn.
    sample_size : int, optional
        If given, follow the note's procedure (BC section 2): divide the probabilities by their
        sum, and draw this many distinct individuals for each sample with those weights. The
        inclusion probabilities then no longer follow the beta distribution. If left out, follow
        the model: each individual enters each sample independently, with its own probability.
    rng : int or numpy.random.Generator, optional
        The source of randomness.

    Returns
    -------
    list of int
        How many individuals were seen exactly 1, 2, ..., T times.

    Examples
    --------
    >>> import capest
    >>> once, twice = capest.simulate(100, 2, 1, 4, sample_size=25, rng=1)
    >>> once + 2 * twice
    50
    """
    total = as_count(total, "total")
    samples = as_count(samples, "samples")
    if samples == 0:
        raise ValueError("samples must be at least 1; got 0")
    for name, value in (("alpha", alpha), ("beta", beta)):
        if not is_number(value) or value <= 0:
            raise ValueError(f"{name} must be a positive number; got {quoted(value)}")
    rng = np.random.default_rng(rng)
    probabilities = rng.beta(float(alpha), float(beta), total)
    if sample_size is None:
        times_seen = rng.binomial(samples, probabilities)
    else:
        sample_size = as_count(sample_size, "sample_size")
        available = np.count_nonzero(probabilities)
        if not 1 <= sample_size <= available:
            raise ValueError(
                f"sample_size must be from 1 to the {available:,} individuals who can be drawn; "
                f"got {sample_size}"
            )
        weights = probabilities / probabilities.sum()
        times_seen = np.zeros(total, dtype=int)
        for _ in range(samples):
            times_seen[rng.choice(total, sample_size, replace=False, p=weights)] += 1
    return np.bincount(times_seen, minlength=samples + 1)[1:].tolist()
