"""Two lists, after Webster and Kemp (2013)."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from scipy.special import stirling2

from capest._checks import ImproperPosteriorError, as_choice, as_count
from capest._gamma_ratios import GammaRatios
from capest._list_result import ListResult
from capest._posterior import Posterior
from capest._size_priors import NAMED, as_size_prior
from capest._summary import format_count
from capest._tabulate import Terms
from capest.formulas import webster_kemp

# How many of the two searches look for everything.
SEARCHES = {"fixed": 0, "mixed": 1, "exhaustive": 2}
# The designs and priors whose posterior has closed-form moments.
SHIFTS = {
    ("fixed", "flat"): 0,
    ("mixed", "flat"): 1,
    ("exhaustive", "near-flat"): 2,
    ("exhaustive", "inverse-square"): 4,
}


def two_lists(
    n_a: int, n_b: int, n_ab: int, *, search: str = "exhaustive", size_prior: Any = None
) -> "TwoListResult":
    """Estimate what two independent searches both missed.

    Parameters
    ----------
    n_a, n_b : int
        The numbers found by each search, including those found by both.
    n_ab : int
        The number found by both.
    search : {"exhaustive", "mixed", "fixed"}
        Whether both searches looked for everything, one of them stopped at a number set in
        advance, or both did.
    size_prior : str or frozen SciPy discrete distribution, optional
        The prior on the total: ``"flat"``, ``"near-flat"``, ``"jeffreys"`` (1/N),
        ``"inverse-square"``, or a distribution. The default is ``"near-flat"`` for exhaustive
        searches, and ``"flat"`` for the others.

    Returns
    -------
    TwoListResult

    Raises
    ------
    ImproperPosteriorError
        If the overlap is too small for this search and prior.

    References
    ----------
    A. J. Webster and R. Kemp (2013), Estimating Omissions from Searches, The American
    Statistician 67(2), 82-89.

    Examples
    --------
    >>> import capest
    >>> result = capest.two_lists(177, 265, 171)
    >>> result.missed.median(), result.missed.interval(0.95)
    (4.0, (0.0, 10.0))
    """
    counts = n_a, n_b, n_ab = as_count(n_a, "n_a"), as_count(n_b, "n_b"), as_count(n_ab, "n_ab")
    for name, size in (("n_a", n_a), ("n_b", n_b)):
        if n_ab > size:
            raise ValueError(
                f"the overlap cannot be larger than a list: n_ab = {n_ab} but {name} = {size} "
                "(each list's count includes the items found by both)"
            )
    exhaustive = SEARCHES[as_choice(search, "search", SEARCHES)]
    if size_prior is None:
        size_prior = "near-flat" if search == "exhaustive" else "flat"
    observed = n_a + n_b - n_ab
    prior = as_size_prior(size_prior, observed)
    likelihood = GammaRatios(
        offsets=np.array(webster_kemp.gamma_offsets(*counts), dtype=float),
        powers=np.array([[1.0, 1.0, -1.0, -1.0]]),
        exponents=np.array([webster_kemp.tail_exponent(n_ab, 0)], dtype=float),
        log_at_zero=np.zeros(1),
    )
    # The search design enters as one more factor of the prior.
    weight = replace(
        prior,
        log_weight=lambda total: (
            prior.log_weight(total) + np.log(webster_kemp.search_factor(total, exhaustive))
        ),
        exponent=prior.exponent + exhaustive,
    )
    terms = Terms(likelihood, weight, observed)
    if prior is NAMED["jeffreys"] and observed == 0:
        raise ImproperPosteriorError(
            "the posterior does not exist: nothing was found, and the prior 1/N is infinite at "
            "N = 0. size_prior='inverse-square' would give one."
        )
    if terms.exponents[0] <= 1:
        raise ImproperPosteriorError(
            f"the posterior does not exist: search={search!r} with size_prior={prior.name!r} "
            f"needs n_ab > {1 - weight.exponent:g}, and n_ab = {n_ab}. "
            "size_prior='inverse-square', or a prior with a largest total, would give one."
        )
    shift = SHIFTS.get((search, prior.name))
    posterior = Posterior(terms) if shift is None else _ClosedForm(terms, counts, shift)
    return TwoListResult(posterior, counts, search)


class _ClosedForm(Posterior):
    """A posterior whose moments and mode come from the closed forms, in exact arithmetic."""

    def __init__(self, terms: Terms, counts: tuple[int, int, int], shift: int) -> None:
        super().__init__(terms)
        n_a, n_b, n_ab = map(Fraction, counts)
        self._arguments = n_a, n_b, n_ab, shift

    def moment(self, order: int, about: Any = 0) -> Any:
        falling = [webster_kemp.factorial_moment(*self._arguments, j) for j in range(order + 1)]
        raw = [
            sum(int(stirling2(k, j, exact=True)) * falling[j] for j in range(k + 1))
            for k in range(order + 1)
        ]
        return sum(math.comb(order, k) * raw[k] * (-about) ** (order - k) for k in range(order + 1))

    def mode(self) -> float:
        return float(max(math.ceil(webster_kemp.turning_point(*self._arguments)) - 1, 0))


class TwoListResult(ListResult):
    """The result of `two_lists`.

    Attributes
    ----------
    observed : int
        The number found by either search.
    missed, total : Distribution
        The posterior of the number missed, and of the whole population.
    lincoln_petersen, chapman : float
        The classical estimates of the total, for comparison. With no overlap the first is
        ``inf``, or ``nan`` if a list is empty.
    seber_variance : float
        Seber's estimate of the variance of Chapman's estimate.
    """

    def __init__(self, posterior: Posterior, counts: tuple[int, int, int], search: str) -> None:
        super().__init__(posterior)
        self._counts, self._search = counts, search
        n_a, n_b, n_ab = counts
        undefined = math.inf if n_a and n_b else math.nan
        self.lincoln_petersen: float = webster_kemp.lincoln_petersen(*counts) if n_ab else undefined
        self.chapman: float = webster_kemp.chapman(*counts)
        self.seber_variance: float = webster_kemp.seber_variance(*counts)

    def _title(self) -> str:
        n_a, n_b, n_ab = map(format_count, self._counts)
        return f"Two lists of {n_a} and {n_b}, with {n_ab} on both ({self._search} search)"

    def _rows(self, level: float) -> list[tuple[str, str]]:
        chapman, error = (format_count(v, 1) for v in (self.chapman, self.seber_variance**0.5))
        return [*super()._rows(level), ("Chapman's total", f"{chapman} (standard error {error})")]

    def _inputs(self) -> dict[str, Any]:
        n_a, n_b, n_ab = self._counts
        return {
            "method": "two-lists",
            "counts": {"01": n_b - n_ab, "10": n_a - n_ab, "11": n_ab},
            "search": self._search,
            "classical": {
                "lincoln_petersen": self.lincoln_petersen,
                "chapman": self.chapman,
                "seber_variance": self.seber_variance,
            },
        }

    def _method_notes(self) -> list[str]:
        n_a, n_b, n_ab = self._counts
        if n_ab == 0:
            return [
                "No item is on both lists, so the data set no upper limit: the answer comes "
                "mostly from the prior. Try another prior on the total to see how far it moves."
            ]
        notes = []
        if n_ab < 10 and n_ab < min(n_a, n_b):
            notes.append(
                f"With an overlap of only {n_ab}, the answer depends on the search design and "
                "the prior. Try another prior on the total to see how far it moves."
            )
        if n_ab == min(n_a, n_b):
            notes.append(
                "One list lies wholly inside the other. That suggests that little was missed, "
                "but only if the searches were independent: check that neither drew on the other."
            )
        return notes
