"""The notation that A7 to A11 share: tables of histories, and models as chains of conditionals.

Nothing here uses `capest`, so that the derivations start from the model and not from the library.
"""

from itertools import product
from typing import Any

import sympy as sp

from integrals import beta_density, integrate_unit

Table = dict[str, Any]
Chain = dict[str, str]

# Each model: the lists in an order, each with the earlier lists that it may depend on.
MODELS: dict[str, Chain] = {
    "[1,2,3]": {"1": "", "2": "", "3": ""},
    "[1,23]": {"1": "", "2": "", "3": "2"},
    "[2,13]": {"2": "", "1": "", "3": "1"},
    "[3,12]": {"3": "", "1": "", "2": "1"},
    "[12,13]": {"1": "", "2": "1", "3": "1"},
    "[12,23]": {"2": "", "1": "2", "3": "2"},
    "[13,23]": {"3": "", "1": "3", "2": "3"},
    "[123]": {"1": "", "2": "1", "3": "12"},
}


def patterns(length: int) -> list[str]:
    """Every string of 0s and 1s of this length."""
    return ["".join(bits) for bits in product("01", repeat=length)]


def symbol_table(letter: str, lists: int = 3) -> Table:
    """One positive symbol for each history."""
    return {h: sp.Symbol(f"{letter}_{{{h}}}", positive=True) for h in patterns(lists)}


def plus(table: Table, pattern: str) -> Any:
    """Dupuis's sum over the lists marked +, so that ``plus(a, "1+0")`` is a_100 + a_110."""
    return sum(
        v for h, v in table.items() if all(p in (b, "+") for p, b in zip(pattern, h, strict=True))
    )


def where(table: Table, lists: str, present: str) -> Any:
    """The sum over the histories that read `present` on `lists`."""
    fixed = dict(zip(lists, present, strict=True))
    return plus(table, "".join(fixed.get(str(i + 1), "+") for i in range(len(next(iter(table))))))


def capture(on: str, given: str = "", present: str = "") -> Any:
    """The symbol for the chance of being on a list, given presence on some others."""
    names = {"": f"q_{on}", "1": rf"\mu_{{{on}|{given}}}", "0": rf"\lambda_{{{on}|{given}}}"}
    return sp.Symbol(names.get(present, rf"\nu_{{{on}|{present}}}"), positive=True)


def events(chain: Chain) -> dict[Any, tuple[str, str, str]]:
    """A model's capture probabilities, each with the arguments of `capture` that name it."""
    found = [(on, given, bits) for on, given in chain.items() for bits in patterns(len(given))]
    return {capture(*event): event for event in found}


def probabilities(chain: Chain) -> Table:
    """The probability of each history under a model."""

    def factor(history: str, on: str, given: str) -> Any:
        chance = capture(on, given, "".join(history[int(r) - 1] for r in given))
        return chance if history[int(on) - 1] == "1" else 1 - chance

    return {h: sp.prod(factor(h, *link) for link in chain.items()) for h in patterns(len(chain))}


def in_terms_of(table: Table, on: str, given: str = "", present: str = "") -> Any:
    """A capture probability as a ratio of sums over `table`."""
    return where(table, given + on, present + "1") / where(table, given, present)


def compatible_betas(weights: Table, chain: Chain) -> dict[Any, tuple[Any, Any]]:
    """The beta parameters that A7 derives for each of a model's capture probabilities."""
    return {
        symbol: tuple(where(weights, given + on, present + bit) for bit in "10")
        for symbol, (on, given, present) in events(chain).items()
    }


def likelihood(counts: Table, chain: Chain) -> Any:
    """The multinomial probability of `counts`, which include the all-zero history."""
    terms = (
        theta ** counts[h] / sp.gamma(counts[h] + 1) for h, theta in probabilities(chain).items()
    )
    return sp.gamma(sum(counts.values()) + 1) * sp.expand_power_base(sp.prod(terms), force=True)


def integrated_likelihood(counts: Table, weights: Table, chain: Chain) -> Any:
    """The likelihood, averaged over the model's independent beta priors."""
    betas = compatible_betas(weights, chain)
    prior = sp.prod(beta_density(symbol, *parameters) for symbol, parameters in betas.items())
    return integrate_unit(likelihood(counts, chain) * prior, *betas)


def signs(chain: Chain) -> dict[str, int]:
    """A model as `capest.formulas.dupuis` takes it: signed cliques and separators."""
    found: dict[str, int] = {}
    for on, given in chain.items():
        for lists, sign in (("".join(sorted(given + on)), 1), ("".join(sorted(given)), -1)):
            found[lists] = found.get(lists, 0) + sign
    # The chain's first factor divides by the empty margin, which the formulas keep apart.
    found[""] += 1
    return {lists: sign for lists, sign in found.items() if sign}
