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
# # A10. The marginal likelihood of each model
#
# Averaging the likelihood over a model's capture probabilities leaves $I_m(N)$, a function of the total alone. This appendix integrates it for all eight models, which covers D 5.1 to 5.3 and Dupuis's Appendix D. We write $x$ for $n_{000}$, the number missed.

# %%
import sympy as sp
from sympy import factorial, gamma

from capest.formulas import dupuis
from capest.formulas import webster_kemp as wk

from audit import define, equation, lock, misprint, prove, refute
from graphical import (
    MODELS,
    capture,
    compatible_betas,
    events,
    integrated_likelihood,
    likelihood,
    patterns,
    plus,
    signs,
    symbol_table,
)
from integrals import beta_parameters, exponents

x = sp.Symbol("x", positive=True)
counts, a = symbol_table("n") | {"000": x}, symbol_table("a")
seen = patterns(3)[1:]
N = sum(counts.values())
n = N - x

define(
    "D 5.1",
    "The averaged posterior is the mixture of the models' posteriors, weighted by their probabilities.",
)
define("D 5.2", "$I_m(N)$ is the likelihood, integrated against the model's prior.")

# %% [markdown]
# ## The likelihood
#
# Individuals take their histories independently. Choose the $n$ who are seen, then those with each history in turn; the product of those binomial coefficients is the printed one, with the factor $\prod n_h!$ that Dupuis leaves out.

# %%
ways, left = 1, N
for history in seen:
    ways *= factorial(left) / (factorial(counts[history]) * factorial(left - counts[history]))
    left -= counts[history]
count_factorials = sp.prod(factorial(counts[history]) for history in seen)
prove(
    "D 5.3",
    "The coefficient is $N! / (N - n)!$, over a factor free of $N$.",
    ways,
    factorial(N) / factorial(N - n) / count_factorials,
)

# %% [markdown]
# Under each model the likelihood is then a power of each capture probability and of its complement. We compare those exponents with the printed ones.


# %%
def powers(name):
    found = beta_parameters(likelihood(counts, MODELS[name]), events(MODELS[name]))
    return {symbol: (u - 1, v - 1) for symbol, (u, v) in found.items()}


def c(pattern):
    return plus(counts, pattern)


d = {"1": c("1++"), "2": c("+1+"), "3": c("++1")}
marginals = {capture(r): (d[r], N - d[r]) for r in "123"}
prove("D App D", "The likelihood of $[1,2,3]$.", powers("[1,2,3]"), marginals)
prove(
    "D App D",
    "The likelihood of $[12,13]$.",
    powers("[12,13]"),
    {
        capture("1"): marginals[capture("1")],
        capture("2", "1", "0"): (c("01+"), N - d["1"] - c("01+")),
        capture("2", "1", "1"): (c("11+"), c("10+")),
        capture("3", "1", "0"): (c("0+1"), N - d["1"] - c("0+1")),
        capture("3", "1", "1"): (c("1+1"), c("1+0")),
    },
)
prove(
    "D App D",
    "The likelihood of $[1,23]$, with the one sign corrected below.",
    powers("[1,23]"),
    {
        capture("1"): marginals[capture("1")],
        capture("2"): marginals[capture("2")],
        capture("3", "2", "0"): (c("+01"), N - n + c("100")),
        capture("3", "2", "1"): (c("+11"), c("+10")),
    },
)
*_, exponent = exponents(likelihood(counts, MODELS["[1,23]"]), capture("3", "2", "0"))
refute(
    "D App D",
    N - n - c("100"),
    exponent,
    at={x: 10, counts["100"]: 3},
    printed=r"in the likelihood of $[1,23]$, the exponent of $1 - \lambda_{3|2}$ is $N - n - n_{100}$.",
    holds="it is $N - n + n_{100}$.",
    effect="None: the integral below it has the right sign. The slip may be in our machine-extracted copy.",
    slip=True,
)

# %% [markdown]
# ## The integrals
#
# By [A8](08_hyper_dirichlet.ipynb) the prior is a product of beta densities, so each integral is Euler's. The result for $[1,2,3]$, with Dupuis's $+$ for a sum over a list, is a product of three factors like this one.

# %%
I = {name: integrated_likelihood(counts, a, chain) for name, chain in MODELS.items()}  # noqa: E741

on, off, weight_on, weight_off = sp.symbols("n_{1++} n_{0++} a_{1++} a_{0++}", positive=True)
one_list = integrated_likelihood({"1": on, "0": off}, {"1": weight_on, "0": weight_off}, {"1": ""})
equation(r"\text{list 1's factor}", one_list / gamma(on + off + 1) * gamma(on + 1) * gamma(off + 1))

# %% [markdown]
# Dupuis prints four of the eight. Each is our integral times the normalising constant of its prior, which is a product of beta functions of the weights.


# %%
def B(first, second):
    return gamma(first) * gamma(second) / gamma(first + second)


def w(pattern):
    return plus(a, pattern)


def updated(first, second):
    return B(c(first) + w(first), c(second) + w(second))


front = factorial(N) / (factorial(N - n) * count_factorials)
B_1 = B(d["1"] + w("1++"), N - d["1"] + w("0++"))
B_2 = B(d["2"] + w("+1+"), N - d["2"] + w("+0+"))
B_3 = B(d["3"] + w("++1"), N - d["3"] + w("++0"))
B_21 = B(c("01+") + w("01+"), N - n + c("001") + w("00+")) * updated("11+", "10+")
B_31 = B(c("0+1") + w("0+1"), N - n + c("010") + w("0+0")) * updated("1+1", "1+0")
B_32 = B(c("+01") + w("+01"), N - n + c("100") + w("+00")) * updated("+11", "+10")
printed = {
    "[123]": front
    * gamma(N - n + a["000"])
    / gamma(N + w("+++"))
    * sp.prod(gamma(counts[h] + a[h]) for h in seen),
    "[12,13]": front * B_1 * B_21 * B_31,
    "[1,23]": front * B_1 * B_2 * B_32,
    "[1,2,3]": front * B_1 * B_2 * B_3,
}
constant = {
    name: sp.prod(B(*pair) for pair in compatible_betas(a, MODELS[name]).values())
    for name in printed
}
for name, expression in printed.items():
    prove(
        "D App D",
        f"The printed $I_m(N)$ of ${name}$ is right up to its prior's constant.",
        expression / constant[name],
        I[name],
    )

# %% [markdown]
# The constants differ between models, so they do not cancel in the model probabilities. With the recommended weights, leaving them out would multiply the odds of the saturated model against independence by the factor below.

# %%
weight = sp.Symbol("a_h", positive=True)
refute(
    "D App D",
    (constant["[123]"] / constant["[1,2,3]"]).subs(dict.fromkeys(a.values(), weight)),
    1,
    at={weight: sp.Rational(1, 4)},
    printed="each $I_m(N)$ lacks the normalising constant of its prior.",
    holds="each needs it. Compare the odds of $[123]$ against $[1,2,3]$, relative to their true value.",
    effect="None on the paper's results, since constants do not affect existence. Model probabilities computed from the printed forms would be badly wrong.",
)
misprint("D App D", printed="the saturated model's likelihood is (5.2).", holds="it is (5.3).")

# %% [markdown]
# ## One formula for every model
#
# The library has one expression: a Dirichlet-multinomial factor for each clique, divided by one for each separator. It agrees with all eight integrals, with the other way of writing a type II model, and with models of two and of four lists.

# %%
lock(
    ("D 5.2", "D App D"),
    dupuis.marginal_likelihood,
    [(counts, a, signs(chain), gamma) for chain in MODELS.values()],
    list(I.values()),
)
prove(
    "D App D",
    "Both parametrisations of $[1,23]$ give one $I_m(N)$.",
    integrated_likelihood(counts, a, {"1": "", "3": "", "2": "3"}),
    I["[1,23]"],
)

others = [
    {"1": "", "2": ""},
    {"1": "", "2": "1"},
    {"1": "", "2": "1", "3": "1", "4": "1"},
    {"1": "", "2": "1", "3": "12", "4": "23"},
]
tables = [(symbol_table("n", len(chain)), symbol_table("a", len(chain))) for chain in others]
lock(
    "Beyond: any decomposable model",
    dupuis.marginal_likelihood,
    [(*table, signs(chain), gamma) for table, chain in zip(tables, others, strict=True)],
    [integrated_likelihood(*table, chain) for table, chain in zip(tables, others, strict=True)],
    upto="the models [1,2], [12], [12,13,14] and [123,234]",
)

# %% [markdown]
# ## Two independent lists are Webster and Kemp's model
#
# With two lists and weights of 1/2, each capture probability is uniform. The independence model then gives WK 8 exactly: the fixed-search posterior, times $1/(N+1)^2$, times a factor free of $x$.

# %%
x_A, x_B, n_AB = sp.symbols("x_A x_B n_{AB}", positive=True)
pair = {"00": x, "01": x_B, "10": x_A, "11": n_AB}
independent = integrated_likelihood(
    pair, dict.fromkeys(pair, sp.Rational(1, 2)), {"1": "", "2": ""}
)
equation(r"I_{[1,2]} \propto " + sp.latex(independent.as_independent(x)[1]))

offsets = wk.gamma_offsets(x_A + n_AB, x_B + n_AB, n_AB)
wk_8 = sp.prod(
    gamma(x + offset) ** power for offset, power in zip(offsets, (1, 1, -1, -1), strict=True)
)
ratio = independent / (wk_8 * wk.search_factor(sum(pair.values()), 2))
prove(
    "Beyond: two lists agree with WK 8",
    "The ratio of the two is free of $x$.",
    ratio,
    ratio.subs(x, 0),
)
