"""Priors on the total N: four by name, or any SciPy discrete distribution."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from capest._base.arrays import Array
from capest._base.checks import as_ceiling, quoted
from capest._base.spelling import spell
from capest._distributions.summed.terms import SizePrior
from capest._estimators.lists.scipy_priors import from_scipy, is_discrete_distribution
from capest.formulas import size_priors, webster_kemp


def _log_of(prior: Callable[[Array], Array], total: Array) -> Array:
    return np.log(prior(total))


NAMED_PRIORS: dict[str, Callable[[Array], Array]] = {
    "flat": np.zeros_like,
    "near-flat": partial(_log_of, webster_kemp.near_flat_prior),
    "jeffreys": partial(size_priors.log_power_prior, power=1, log=np.log),
    "inverse-square": partial(_log_of, webster_kemp.inverse_square_prior),
}


def as_size_prior(choice: Any, observed: int, at_most: Any = None) -> SizePrior:
    """The prior that a `size_prior` argument stands for, cut off at `at_most`."""
    if isinstance(choice, str) and choice in NAMED_PRIORS:
        description = f"the {'1/N' if choice == 'jeffreys' else choice} prior on the total"
        exponent = size_priors.tail_exponents(0)[choice]
        prior = SizePrior(choice, description, NAMED_PRIORS[choice], exponent)
    elif is_discrete_distribution(choice):
        prior = from_scipy(choice)
    else:
        raise ValueError(
            f"size_prior must be one of {', '.join(map(repr, NAMED_PRIORS))}, or a SciPy discrete "
            f"distribution such as scipy.stats.randint(0, 8001); got {quoted(choice)}"
        )
    if prior.highest < observed:
        raise ValueError(
            f"size_prior {prior.name} allows a total of at most {prior.highest:,.0f}, "
            f"but {observed:,} were found"
        )
    ceiling = as_ceiling(at_most, observed)
    if ceiling >= prior.highest:
        return prior
    if ceiling < prior.lowest:
        raise ValueError(
            f"size_prior {prior.name} allows no total below {prior.lowest:,.0f}, which is above "
            f"{spell('at_most', int(ceiling))}"
        )
    return replace(prior, highest=ceiling, exponent=math.inf)
