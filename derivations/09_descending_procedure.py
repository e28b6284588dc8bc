# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation.jupytext_version
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A9. From an expert's beliefs to a prior
#
# An expert can say how likely a case is to be on a list, but not what the eight Dirichlet weights are. Dupuis's *descending procedure* asks for seven means and a precision, and solves for the weights. This appendix proves Proposition 4 for every choice that the procedure allows, and finds when its solution is a prior at all.

# %%
from itertools import combinations, product

import sympy as sp

from capest.formulas import dupuis

from audit import equation, lock, misprint, prove, refute
from graphical import capture, in_terms_of, plus, symbol_table, where

weights = symbol_table("a")
unknowns = list(weights.values())
a, chi = sp.symbols("a chi", positive=True)
q = {r: capture(r) for r in "123"}

# %% [markdown]
# ## The linear system
#
# Here $q_r$, $\mu$, $\lambda$ and $\chi$ stand for the expert's means; $\chi$ is the chance of being on at least one list. By [A7](07_three_list_models.ipynb) each mean is a ratio of sums of weights. The denominator is known once the precision $a$ and the $q_r$ are, so each belief is a linear equation.


# %%
def conditional_equation(on, given, present):
    condition = q[given] if present == "1" else 1 - q[given]
    return sp.Eq(
        where(weights, given + on, present + "1"), a * condition * capture(on, given, present)
    )


def system(conditionals):
    marginals = [sp.Eq(where(weights, r, "1"), a * q[r]) for r in "123"]
    totals = [sp.Eq(sum(unknowns), a), sp.Eq(sum(unknowns[1:]), a * chi)]
    return [*marginals, *(conditional_equation(*event) for event in conditionals), *totals]


dupuis_choice = [("2", "1", "1"), ("3", "2", "1"), ("1", "3", "1")]
matrix, right_side = sp.linear_eq_to_matrix(system(dupuis_choice), unknowns)
equation(sp.latex(matrix) + sp.latex(sp.Matrix(unknowns)), right_side)

printed_rows = [
    "00001111",
    "00110011",
    "01010101",
    "00000011",
    "00010001",
    "00000101",
    "11111111",
    "01111111",
]
prove(
    "D App C",
    "The matrix is the printed one.",
    matrix,
    [[int(digit) for digit in row] for row in printed_rows],
)
prove("D App C", "Its determinant is 1.", matrix.det(), 1)

# %% [markdown]
# The equation above the printed matrix disagrees with its first row.

# %%
refute(
    "D App C",
    sum(unknowns[i] for i in (3, 5, 6, 7)),
    plus(weights, "1++"),
    at={unknowns[3]: 1, unknowns[4]: 2, unknowns[5]: 1, unknowns[6]: 1, unknowns[7]: 1},
    printed="the first equation sums $a_3 + a_5 + a_6 + a_7$.",
    holds="it sums $a_4 + a_5 + a_6 + a_7$.",
    effect="None: the printed matrix is right. One symbol is at fault, so the slip may be in our machine-extracted copy.",
    slip=True,
)
misprint(
    "D App C",
    printed="the right-hand side is $(c_0, c_1, \\dots)$.",
    holds="it is $(a c_1, a c_2, a c_3, a c_1 c_4, a c_2 c_5, a c_3 c_6, a, a c_0)$, as in the equations above it.",
)

# %% [markdown]
# ## Every choice of conditionals
#
# For each pair of lists the expert may give any one of four conditional probabilities, which makes 64 systems. Each $\lambda$ in place of a $\mu$ flips the determinant's sign, and none makes it zero. Converted as in the next section, every choice gives Dupuis's matrix and his determinant of 1.


# %%
def options(r, s):
    return [(on, given, present) for on, given in (s + r, r + s) for present in "10"]


choices = list(product(options("1", "2"), options("2", "3"), options("1", "3")))
determinants = [sp.linear_eq_to_matrix(system(choice), unknowns)[0].det() for choice in choices]
lambdas = [sum(present == "0" for *_, present in choice) for choice in choices]
prove(
    "D Prop 4",
    f"All {len(choices)} determinants are 1 or -1, so each system has one solution.",
    determinants,
    [(-1) ** count for count in lambdas],
)

# %% [markdown]
# ## The solution
#
# Whichever conditional is given for a pair, it amounts to the mean chance $q_{rs}$ of being on both lists. The library converts it first, and then has one system to solve.

# %%
both = sp.Symbol("q_{12}", positive=True)
pair = {"11": both, "10": q["1"] - both, "01": q["2"] - both, "00": 1 - q["1"] - q["2"] + both}
mu, lam = capture("2", "1", "1"), capture("2", "1", "0")
(from_mu,) = sp.solve(in_terms_of(pair, "2", "1", "1") - mu, both)
(from_lambda,) = sp.solve(in_terms_of(pair, "2", "1", "0") - lam, both)
equation(both, from_mu, from_lambda)
lock("D Prop 4", dupuis.both_from_mu, (mu, q["1"]), from_mu)
lock("D Prop 4", dupuis.both_from_lambda, (lam, q["1"], q["2"]), from_lambda)

pairs = {r + s: sp.Symbol(f"q_{{{r}{s}}}", positive=True) for r, s in combinations("123", 2)}
equations = [
    *system([]),
    *(sp.Eq(where(weights, lists, "11"), a * chance) for lists, chance in pairs.items()),
]
(solution,) = sp.linsolve(equations, unknowns)
means = {history: sp.expand(weight / a) for history, weight in zip(weights, solution, strict=True)}
equation(sp.Matrix(unknowns) / a, sp.Matrix(list(means.values())))
lock("D Prop 4", dupuis.cell_means, (q, pairs, chi), means)

# %% [markdown]
# ## When the solution is a prior
#
# A Dirichlet prior needs all eight weights positive. Each is $\chi$ or $-\chi$ plus a constant, so four bound $\chi$ from below and four from above, and the precision plays no part. Pairs of them add up to the cells of a two-list table, which bounds each $q_{rs}$ whatever $\chi$ is. `capest.elicit_prior` reports these ranges.

# %%
slopes = {history: mean.diff(chi) for history, mean in means.items()}
prove(
    "Beyond: when beliefs make a prior",
    "Histories on an odd number of lists bound $\\chi$ below, and the rest above.",
    slopes,
    {h: 1 if h.count("1") % 2 else -1 for h in means},
)
prove(
    "Beyond: when beliefs make a prior",
    "Positive weights need $\\max(0, q_1 + q_2 - 1) < q_{12} < \\min(q_1, q_2)$.",
    {cell: plus(means, cell + "+") for cell in pair},
    pair,
)

# %% [markdown]
# So the means are not free of constraints. With $q_1 = 0.9$ and $\mu_{2|1} = 0.5$, 45% of cases are on both lists, and $q_2$ cannot be 0.2.

# %%
refute(
    "D §4.4",
    plus(means, "01+").subs(both, from_mu) > 0,
    True,
    at={q["1"]: sp.Rational(9, 10), q["2"]: sp.Rational(1, 5), mu: sp.Rational(1, 2)},
    printed="there is no constraint between the seven prior means, so that any will give $a_{01+} > 0$.",
    holds="they must make all eight weights positive.",
    effect="The procedure stands, but an expert's answers must be checked. `capest.elicit_prior` does so.",
)

# %% [markdown]
# ## The other collection
#
# Section 4.4 ends with another set of eight beliefs, and omits the proof that it fixes the prior. The mean and variance of $\mu_{2|1}$ give its two beta parameters, and those of $\lambda_{2|1}$ give two more. That is the whole table of lists 1 and 2, and so the precision.

# %%
u, v, M, V = sp.symbols("u v M V", positive=True)
(moment_match,) = sp.solve(
    [u / (u + v) - M, u * v / ((u + v) ** 2 * (u + v + 1)) - V], [u, v], dict=True
)
equation("u + v", r"\frac{M (1 - M)}{V} - 1")
prove(
    "D §4.1",
    "A mean $M$ and a variance $V$ fix the precision of a beta law.",
    1 + moment_match[u] + moment_match[v],
    M * (1 - M) / V,
)

# %% [markdown]
# With the precision known, $q_3$, $\mu_{2|3}$, $\mu_{1|3}$ and $\chi$ give four more sums of weights. The eight sums are independent. As before, the solution is a prior only if its weights are positive.

# %%
known_sums = [
    plus(weights, pattern) for pattern in ("11+", "10+", "01+", "00+", "++1", "+11", "1+1", "000")
]
prove(
    "D §4.4",
    "The alternative collection has one solution.",
    abs(sp.Matrix(known_sums).jacobian(unknowns).det()),
    1,
)
