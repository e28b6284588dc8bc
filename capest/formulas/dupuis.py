"""Three lists and more: the closed forms of Dupuis (2017), cited as D.

A table maps each history, such as ``"101"``, to a count, a probability or a prior weight.
A model maps each of its cliques to 1 and each separator to minus the number of times it occurs:
``[12,13]`` is ``{"12": 1, "13": 1, "1": -1}``, and ``[1,23]`` is ``{"1": 1, "23": 1, "": -1}``.
"""

from collections.abc import Callable, Mapping
from math import prod

from capest.formulas._numbers import Number, closed_form

Table = Mapping[str, Number]


@closed_form
def margin(table: Table, lists: str) -> dict[str, Number]:
    """The table summed over every list but those in `lists`, such as ``"13"`` (D section 4.2)."""
    summed: dict[str, Number] = {}
    for history, value in table.items():
        cell = "".join(history[int(digit) - 1] for digit in lists)
        summed[cell] = summed.get(cell, 0) + value
    return summed


@closed_form
def beta_prior(weights: Table, on: str, given: str, present: str) -> tuple[Number, Number]:
    """The beta parameters that Dirichlet `weights` induce on a capture probability (D Prop 1).

    It is the chance of being on list `on` for someone whose history on the lists `given` is
    `present`: ``("2", "1", "0")`` is λ(2|1), and ``("2", "", "")`` is q2.
    """
    cells = margin(weights, given + on)
    return cells[present + "1"], cells[present + "0"]


@closed_form
def marginal_likelihood(
    counts: Table, weights: Table, model: Mapping[str, int], gamma: Callable[..., Number]
) -> Number:
    """I_m(N) (D 5.2 and Appendix D), with the prior's normalising constant.

    `counts` includes the all-zero history, which holds the number missed.
    """
    total, precision = sum(counts.values()), sum(weights.values())
    value = gamma(total + 1) * gamma(precision) / gamma(total + precision)
    value /= prod(gamma(count + 1) for count in counts.values())
    for lists, sign in model.items():
        seen, prior = margin(counts, lists), margin(weights, lists)
        value *= (
            prod(gamma(seen[cell] + prior[cell]) / gamma(prior[cell]) for cell in prior) ** sign
        )
    return value


@closed_form
def tail_exponent(counts: Table, weights: Table, model: Mapping[str, Number]) -> Number:
    """The power τ for which I_m(N) decays like N^-τ (D Prop 5, for any number of lists).

    Under the prior 1 / N^t, the moment of order k exists when t + τ > k + 1.
    """

    def seen(table: Table, lists: str) -> Number:
        return sum(value for cell, value in margin(table, lists).items() if "1" in cell)

    # Counts and weights are summed apart, so that large counts do not round the weights.
    from_counts = sum(sign * seen(counts, lists) for lists, sign in model.items())
    from_weights = sum(sign * seen(weights, lists) for lists, sign in model.items())
    observed = sum(count for history, count in counts.items() if "1" in history)
    return from_counts - observed + from_weights


@closed_form
def both_from_mu(conditional: Number, q_given: Number) -> Number:
    """The prior mean chance of being on lists r and s, from those of μ(s|r) and q_r (D Prop 2)."""
    return conditional * q_given


@closed_form
def both_from_lambda(conditional: Number, q_given: Number, q_on: Number) -> Number:
    """The same, from the prior means of λ(s|r), q_r and q_s (D Prop 2)."""
    return q_on - conditional * (1 - q_given)


@closed_form
def cell_means(singles: Table, pairs: Table, chi: Number) -> dict[str, Number]:
    """The prior mean of each history's probability, for three lists (D Prop 4).

    `singles` maps ``"1"``, ``"2"``, ``"3"`` to the chance of being on that list, `pairs` maps
    ``"12"``, ``"13"``, ``"23"`` to that of being on both, and `chi` is that of being on any.
    """
    all_three = chi - sum(singles.values()) + sum(pairs.values())
    return {
        "000": 1 - chi,
        "001": singles["3"] - pairs["13"] - pairs["23"] + all_three,
        "010": singles["2"] - pairs["12"] - pairs["23"] + all_three,
        "011": pairs["23"] - all_three,
        "100": singles["1"] - pairs["12"] - pairs["13"] + all_three,
        "101": pairs["13"] - all_three,
        "110": pairs["12"] - all_three,
        "111": all_three,
    }
