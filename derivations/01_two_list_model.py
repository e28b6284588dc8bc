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
# # A1. The two-list model
#
# Two searchers look through a population of $N$ items. A finds $n_A$, B finds $n_B$, and $n_{AB}$ are found by both. This appendix goes from that model to the posterior of $N$, which is WK 1 to 11.
#
# Every appendix reads the same way. A line marked ✓ is a check that passed, with the strength of its evidence in brackets. A line marked ✗ is a printed statement that does not hold. *Locked* means that the library's own function was called on symbols and returned the derived result. A check that fails stops the notebook.

# %%
import sympy as sp
from sympy import factorial

from capest.formulas import webster_kemp as wk

from audit import define, equation, lock, prove
from integrals import integrate_unit

N, n_A, n_B, n_AB, x, x_A, x_B = sp.symbols("N n_A n_B n_{AB} x x_A x_B", positive=True)
p_A, p_B = sp.symbols("p_A p_B", positive=True)
n = n_A + n_B - n_AB

# %% [markdown]
# ## The Lincoln-Petersen estimate
#
# Take each observed share as the probability behind it. If the searches are independent, the share found by both is the product of the other two, and that fixes $N$.

# %%
define("WK 1", "Each probability is estimated by the share of the population found.")
(estimate,) = sp.solve(sp.Eq(n_AB / N, (n_A / N) * (n_B / N)), N)
equation(r"\hat N", estimate)
prove("WK 2", "Independence gives the estimate of the total.", estimate, n_A * n_B / n_AB)
prove(
    "WK 3",
    "Less the number found, it estimates the number missed.",
    estimate - n,
    (n_A - n_AB) * (n_B - n_AB) / n_AB,
)
lock("WK 2", wk.lincoln_petersen, (n_A, n_B, n_AB), estimate)

# %% [markdown]
# ## The likelihood
#
# Each item falls independently into one of four classes: found by both, by A alone, by B alone, or by neither. The four counts are multinomial.

# %%
classes = [
    (n_AB, p_A * p_B),
    (n_A - n_AB, p_A * (1 - p_B)),
    (n_B - n_AB, (1 - p_A) * p_B),
    (N - n, (1 - p_A) * (1 - p_B)),
]
joint = factorial(N) * sp.prod(chance**count / factorial(count) for count, chance in classes)
joint = sp.powsimp(sp.expand_power_base(joint, force=True), combine="exp")
equation(r"P(\text{counts})", joint)

# %% [markdown]
# On its own, each searcher's count is binomial. Dividing the two binomials out leaves the chance of the overlap given both list sizes. The capture probabilities cancel, and what remains is the hypergeometric law.


# %%
def binomial(found, chance):
    return sp.binomial(N, found) * chance**found * (1 - chance) ** (N - found)


define(
    "WK 4", "Items are found independently with one probability, so a searcher's count is binomial."
)
overlap = sp.powsimp(
    (joint / binomial(n_A, p_A) / binomial(n_B, p_B)).rewrite(factorial), combine="exp"
)
equation(r"P(n_{AB} \mid n_A, n_B, N)", overlap)

above = factorial(n_A) * factorial(n_B) * factorial(N - n_A) * factorial(N - n_B)
below = (
    factorial(n_AB)
    * factorial(n_A - n_AB)
    * factorial(n_B - n_AB)
    * factorial(N)
    * factorial(N - n)
)
prove("WK 7", "The overlap is hypergeometric.", overlap, above / below)

# %% [markdown]
# ## Averaging over the capture probabilities
#
# We need Euler's beta integral here and in most later appendices. SymPy evaluates it once, and from then on the helper `integrate_unit` applies it.

# %%
u, v, p = sp.symbols("u v p", positive=True)
kernel = p ** (u - 1) * (1 - p) ** (v - 1)
euler = sp.gammasimp(sp.hyperexpand(sp.integrate(kernel, (p, 0, 1))))
equation(sp.Integral(kernel, (p, 0, 1)), euler)
prove(
    "Beyond: the beta integral",
    "`integrate_unit` agrees with SymPy's integration.",
    integrate_unit(kernel, p),
    euler,
)

# %% [markdown]
# If A looks for everything and $p_A$ is uniform, every count from 0 to $N$ is equally likely.

# %%
size_of_A = sp.gammasimp(integrate_unit(binomial(n_A, p_A), p_A))
equation(r"P(n_A \mid N)", size_of_A)
prove(
    "WK §2.1",
    "A uniform capture probability gives $P(n_A \\mid N) = 1/(N+1)$.",
    size_of_A,
    1 / (N + 1),
)
lock(
    "WK 8",
    wk.search_factor,
    [(N, searches) for searches in (0, 1, 2)],
    [1, size_of_A, size_of_A**2],
)

# %% [markdown]
# ## Two search procedures, two posteriors
#
# **Both look for everything.** Then all three counts are data. Integrating both probabilities out of the multinomial gives their likelihood, which factorises as WK state.

# %%
define("WK 5", "Bayes' theorem, with all three counts as the data.")
exhaustive = integrate_unit(joint, p_A, p_B)
prove(
    "WK 6",
    "The likelihood is that of the overlap times those of the two list sizes.",
    exhaustive,
    overlap * size_of_A**2,
)

shape = factorial(N - n_A) * factorial(N - n_B) / (factorial(N) * factorial(N - n))
constant = (
    factorial(n_A)
    * factorial(n_B)
    / (factorial(n_AB) * factorial(n_A - n_AB) * factorial(n_B - n_AB))
)
equation(r"P(N \mid n_A, n_B, n_{AB}) \propto " + sp.latex(shape / (N + 1) ** 2) + r"\, P(N)")
prove(
    "WK 8",
    "The likelihood has this shape, times a factor free of $N$.",
    exhaustive,
    constant * shape / (N + 1) ** 2,
)

# %% [markdown]
# **Both stop at a number set in advance.** Then $n_A$ and $n_B$ say nothing about $N$, the overlap is the only datum, and under a flat prior the posterior is the hypergeometric law read as a function of $N$.

# %%
define("WK 9", "Bayes' theorem, with the two sample sizes as prior information.")
prove(
    "WK 10",
    "The posterior has the same shape, without the factor $1/(N+1)^2$.",
    overlap,
    constant * shape,
)

# %% [markdown]
# ## In terms of the number missed
#
# Write $x = N - n$ for the number missed, and $x_A$, $x_B$ for the numbers found by one searcher alone. This is the form that the library sums.

# %%
in_x = shape.subs(N, x + n)
term = in_x.subs({n_A: x_A + n_AB, n_B: x_B + n_AB})
equation(r"P(x) \propto " + sp.latex(term))
printed = factorial(x + x_A) * factorial(x + x_B) / (factorial(x) * factorial(x + x_A + x_B + n_AB))
prove(("WK 11", "WK 30"), "The posterior of the number missed.", term, printed)


def offset(argument):
    """A factorial of x + c is a gamma function of x + c + 1."""
    return argument.args[0] + 1 - x


upper, lower = (
    sorted(map(offset, side.args), key=lambda c: (len(c.free_symbols), c.has(n_B)))
    for side in sp.fraction(in_x)
)
lock("WK 11", wk.gamma_offsets, (n_A, n_B, n_AB), upper + lower)
