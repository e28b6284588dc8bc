"""Two lists: the closed forms of Webster and Kemp (2013), cited as WK.

`n_a` and `n_b` include the `n_ab` items that both searches found. A `shift` stands for a search
design and a prior together: 0 for WK 10, 1 for WK 27, 2 for WK 26 and 4 for WK's section 4.2.
"""

from math import prod

from capest.formulas._numbers import Number, closed_form


@closed_form
def lincoln_petersen(n_a: Number, n_b: Number, n_ab: Number) -> Number:
    """The Lincoln-Petersen estimate of the total (WK 2). Needs ``n_ab > 0``."""
    return n_a * n_b / n_ab


@closed_form
def chapman(n_a: Number, n_b: Number, n_ab: Number) -> Number:
    """Chapman's estimate of the total (WK 21, plus the number found)."""
    return (n_a + 1) * (n_b + 1) / (n_ab + 1) - 1


@closed_form
def seber_variance(n_a: Number, n_b: Number, n_ab: Number) -> Number:
    """Seber's estimate of the variance of Chapman's estimate (WK 22)."""
    return (n_a + 1) * (n_b + 1) * (n_a - n_ab) * (n_b - n_ab) / ((n_ab + 1) ** 2 * (n_ab + 2))


@closed_form
def gamma_offsets(n_a: Number, n_b: Number, n_ab: Number) -> tuple[Number, ...]:
    """The (a, b, c, d) for which WK 11 is Γ(x + a) Γ(x + b) / (Γ(x + c) Γ(x + d))."""
    return n_a - n_ab + 1, n_b - n_ab + 1, 1, n_a + n_b - n_ab + 1


@closed_form
def gamma_factors(
    n_a: Number, n_b: Number, n_ab: Number, exhaustive_searches: Number
) -> tuple[list[Number], list[Number]]:
    """The offsets and powers for which WK 11 times `search_factor` is Π Γ(x + offset)^power."""
    a, b, c, d = gamma_offsets(n_a, n_b, n_ab)
    return [a, b, c, d, d + 1], [1, 1, -1, exhaustive_searches - 1, -exhaustive_searches]


@closed_form
def search_factor(total: Number, exhaustive_searches: Number) -> Number:
    """The factor of WK 8 from searches for everything: 1 / (N + 1) for each of them."""
    return (total + 1) ** -exhaustive_searches


@closed_form
def near_flat_prior(total: Number) -> Number:
    """The almost constant prior on the total (WK 25), up to a constant."""
    return (total + 1) / (total + 2)


@closed_form
def inverse_square_prior(total: Number) -> Number:
    """The proper prior on the total of WK's section 4.2, up to a constant."""
    return (total + 1) / (total + 2) / (total + 3) / (total + 4)


@closed_form
def shifts() -> dict[tuple[int, str], int]:
    """The shift of each number of exhaustive searches and prior that WK treat."""
    return {(0, "flat"): 0, (1, "flat"): 1, (2, "near-flat"): 2, (2, "inverse-square"): 4}


@closed_form
def tail_exponent(n_ab: Number, shift: Number) -> Number:
    """The power τ for which the posterior of the number missed decays like x^-τ (WK 41).

    The moment of order k exists when τ > k + 1. With the number of exhaustive searches for
    `shift`, it is the power of the likelihood alone, to which a prior adds its own.
    """
    return n_ab + shift


@closed_form
def mean_missed(n_a: Number, n_b: Number, n_ab: Number, shift: Number) -> Number:
    """The posterior mean of the number missed (WK 19, 23, 27). Needs ``n_ab + shift > 2``."""
    return (n_a - n_ab + 1) * (n_b - n_ab + 1) / (n_ab + shift - 2)


@closed_form
def variance_missed(n_a: Number, n_b: Number, n_ab: Number, shift: Number) -> Number:
    """The posterior variance (WK 20, 24, 28). Needs ``n_ab + shift > 3``."""
    dispersion = (n_a + shift - 1) * (n_b + shift - 1) / ((n_ab + shift - 2) * (n_ab + shift - 3))
    return mean_missed(n_a, n_b, n_ab, shift) * dispersion


@closed_form
def factorial_moment(n_a: Number, n_b: Number, n_ab: Number, shift: Number, order: int) -> Number:
    """The mean of X (X - 1) ... (X - order + 1), from which WK 42-45 follow.

    Needs ``n_ab + shift > order + 1``.
    """
    return prod(moment_ratio(n_a, n_b, n_ab, shift, j) for j in range(1, order + 1))


@closed_form
def moment_ratio(n_a: Number, n_b: Number, n_ab: Number, shift: Number, order: Number) -> Number:
    """The factorial moment of this order, over the one before it."""
    return (n_a - n_ab + order) * (n_b - n_ab + order) / (n_ab + shift - 1 - order)


@closed_form
def turning_point(n_a: Number, n_b: Number, n_ab: Number, shift: Number) -> Number:
    """The x at which P(x) = P(x - 1) (WK 29). Its floor is the most probable number missed."""
    return (n_a - n_ab) * (n_b - n_ab) / (n_ab + shift)
