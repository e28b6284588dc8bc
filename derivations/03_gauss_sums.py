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
# # A3. Moments from Gauss's sum
#
# WK's Appendix A reaches the same moments with no integral, WK 30 to 48. We follow it, and go on to every factorial moment and to the name of the distribution.

# %%
import sympy as sp
from sympy import factorial, gamma
from sympy.functions.combinatorial.numbers import stirling

from capest import two_lists
from capest.formulas import webster_kemp as wk

from audit import assume, define, equation, lock, prove, refute
from integrals import beta_density, integrate_unit

a, b, c, x_A, x_B, n_AB = sp.symbols("a b c x_A x_B n_{AB}", positive=True)
x, k = sp.symbols("x k", integer=True, nonnegative=True)
n = x_A + x_B + n_AB
lists = (x_A + n_AB, x_B + n_AB, n_AB)


def term(x, a, b, c):
    return factorial(x + a) * factorial(x + b) / (factorial(x) * factorial(x + c))


define("WK 31", "$S(x_A, x_B, n)$ is the sum of the posterior's terms over all $x$.")

# %% [markdown]
# ## Absorbing powers of $x$
#
# The falling factorial $x (x-1) \cdots (x-k+1)$ cancels against the $x!$ below. What is left is a term of the same kind, at $x - k$, with all three arguments raised by $k$. So its sum is $S(x_A + k, x_B + k, n + k)$.

# %%
falling = factorial(x) / factorial(x - k)
prove(
    "WK 32",
    "One factor of $x$ raises the arguments by one.",
    x * term(x, a, b, c),
    term(x - 1, a + 1, b + 1, c + 1),
)
prove(
    "WK 34",
    "Of two factors, one is left over.",
    x**2 * term(x, a, b, c),
    ((x - 1) + 1) * term(x - 1, a + 1, b + 1, c + 1),
)
prove(
    "Beyond: factorial moments",
    "A falling factorial of any order $k$ raises them by $k$.",
    falling * term(x, a, b, c),
    term(x - k, a + k, b + k, c + k),
)

# %% [markdown]
# A power of $x$ is a combination of falling factorials, so a moment is the same combination of ratios of $S$. The multipliers are the Stirling numbers that WK print.

# %%
printed_multipliers = {"WK 33": [1], "WK 35": [1, 1], "WK 36": [1, 3, 1], "WK 37": [1, 7, 6, 1]}
for order, (label, multipliers) in enumerate(printed_multipliers.items(), 1):
    raised = sum(m * term(x - j, a + j, b + j, c + j) for j, m in enumerate(multipliers, 1))
    prove(
        label,
        f"Moment {order} is a sum of ratios of $S$, with multipliers {multipliers}.",
        x**order * term(x, a, b, c),
        raised,
    )

# %% [markdown]
# ## Gauss's sum
#
# $S$ is a hypergeometric series at $z = 1$, as [A2](02_generating_function.ipynb) showed. SymPy knows Gauss's theorem for it, and A2's beta integral gives the same value.

# %%
gauss = sp.hyperexpand(sp.hyper([a + 1, b + 1], [c + 1], 1))
equation(r"{}_2F_1(a+1, b+1; c+1; 1)", gauss)
assume("WK 39", "Gauss's summation theorem, as SymPy's `hyperexpand` applies it.")
prove(
    "WK 39",
    "The printed form of the theorem.",
    gauss,
    gamma(c + 1) * gamma(c - a - b - 1) / (gamma(c - a) * gamma(c - b)),
)

sum_of_terms = term(0, a, b, c) * gauss
prove(
    "WK 40",
    "The sum is its first term times that value.",
    sum_of_terms,
    factorial(a) * factorial(b) * gamma(c - a - b - 1) / (gamma(c - a) * gamma(c - b)),
)


def S(raised_by):
    return sum_of_terms.subs({a: x_A + raised_by, b: x_B + raised_by, c: n + raised_by})


equation("S(x_A, x_B, n)", S(0).rewrite(gamma))
printed = (
    factorial(x_A)
    * factorial(x_B)
    * factorial(n_AB - 2)
    / (factorial(n - x_A - 1) * factorial(n - x_B - 1))
)
prove("WK 41", "The normalising sum, for $n_{AB} > 1$.", S(0), printed)

# %% [markdown]
# ## Every factorial moment
#
# The ratio $S(x_A + k, x_B + k, n + k) / S(x_A, x_B, n)$ is the $k$-th factorial moment. It exists when $n_{AB} > k + 1$.

# %%
general = sp.rf(x_A + 1, k) * sp.rf(x_B + 1, k) * gamma(n_AB - 1 - k) / gamma(n_AB - 1)
equation(r"\mathrm E[X (X-1) \cdots (X-k+1)]", general)
prove("Beyond: factorial moments", "The closed form, for every order.", S(k) / S(0), general)


def factorial_moment(order):
    return sp.factor(sp.expand_func((S(order) / S(0)).rewrite(gamma)))


def moment(order):
    return sum(stirling(order, j) * factorial_moment(j) for j in range(order + 1))


orders = range(7)
lock(
    "Beyond: factorial moments",
    wk.factorial_moment,
    [(*lists, 0, j) for j in orders],
    [factorial_moment(j) for j in orders],
    upto="orders up to 6",
)

# %% [markdown]
# The four moments that WK print follow, and the first two agree with the other route. [A2](02_generating_function.ipynb) checks all four against it.


# %%
def as_printed(multipliers):
    return sum(
        m * sp.prod((x_A + i) * (x_B + i) / (n_AB - 1 - i) for i in range(1, j + 1))
        for j, m in enumerate(multipliers, 1)
    )


for order, multipliers in enumerate(printed_multipliers.values(), 1):
    prove(
        f"WK {41 + order}",
        f"Moment {order}, for $n_{{AB}} > {order + 1}$.",
        moment(order),
        as_printed(multipliers),
    )

mean = moment(1)
variance = sp.factor(moment(2) - mean**2)
printed = (
    (x_A + 1) * (x_B + 1) * (n_AB + x_A - 1) * (n_AB + x_B - 1) / ((n_AB - 2) ** 2 * (n_AB - 3))
)
prove("WK 46", "The square of the standard deviation.", variance, printed)
lock("WK 42", wk.mean_missed, (*lists, 0), mean)
lock("WK 46", wk.variance_missed, (*lists, 0), variance)

# %% [markdown]
# ## Skewness and kurtosis
#
# The numerators of WK 47 and 48 are the third and fourth central moments, correctly expanded.


# %%
def central(order):
    return sp.factor(
        sum(sp.binomial(order, j) * moment(j) * (-mean) ** (order - j) for j in range(order + 1))
    )


third = moment(3) - 3 * moment(2) * mean + 2 * mean**3
fourth = moment(4) - 4 * moment(3) * mean + 6 * moment(2) * mean**2 - 3 * mean**4
equation(r"\mathrm E[(X - \mathrm E X)^3]", central(3))
prove("WK 47", "The numerator is the third central moment.", third, central(3))
prove("WK 48", "The numerator is the fourth central moment.", fourth, central(4))

# %% [markdown]
# Their denominators are powers of the raw second moment, where the usual definitions have powers of the variance. The May counts under WK 26 (which adds 2 to the overlap) show how much that matters.

# %%
may = {x_A: 6, x_B: 94, n_AB: 171 + 2}
for label, name, numerator, order in [
    ("WK 47", "skewness", third, 3),
    ("WK 48", "kurtosis", fourth, 4),
]:
    power = sp.Rational(order, 2)
    refute(
        label,
        numerator / moment(2) ** power,
        numerator / variance**power,
        at=may,
        printed=f"the {name} divides by $\\mathrm E[X^2]^{{{power}}}$.",
        holds=f"the usual {name} divides by $\\operatorname{{Var}}[X]^{{{power}}}$.",
        effect=f"The printed {name} is too small, but no conclusion of the paper uses it.",
    )

# %% [markdown]
# With the usual definitions, both have closed forms. Write $R_A = (x_A + 1)(x_A + n_{AB} - 1)$, and $R_B$ likewise. The kurtosis is a constant, plus multiples of $1/R_A + 1/R_B$ and of $1/(R_A R_B)$: three cases fix the three coefficients, and then we prove the whole. The library builds both measures from the locked factorial moments.

# %%
R_A, R_B = sp.symbols("R_A R_B", positive=True)
R = {R_A: (x_A + 1) * (x_A + n_AB - 1), R_B: (x_B + 1) * (x_B + n_AB - 1)}
skewness = (2 * x_A + n_AB) * (2 * x_B + n_AB) / (n_AB - 4) * sp.sqrt((n_AB - 3) / (R_A * R_B))

unknowns = sp.symbols("c_0:3")
form = unknowns[0] + unknowns[1] * (1 / R_A + 1 / R_B) + unknowns[2] / (R_A * R_B)
gap = form.subs(R) - central(4) / variance**2
(solution,) = sp.linsolve(
    [gap.subs({x_A: i, x_B: j}) for i, j in [(0, 0), (0, 1), (1, 1)]], unknowns
)
kurtosis = form.subs(dict(zip(unknowns, map(sp.factor, solution), strict=True)))
equation(r"\text{skewness}", skewness)
equation(
    r"\text{kurtosis}",
    r"c_0 + c_1 \left(\frac{1}{R_A} + \frac{1}{R_B}\right) + \frac{c_2}{R_A R_B}",
)
for unknown, value in zip(unknowns, solution, strict=True):
    equation(unknown, sp.factor(value))

prove(
    "WK 47",
    "The square of the usual skewness, for $n_{AB} > 4$.",
    (skewness**2).subs(R),
    central(3) ** 2 / variance**3,
)
prove("WK 48", "The usual kurtosis, for $n_{AB} > 5$.", kurtosis.subs(R), central(4) / variance**2)
prove(
    ("WK 47", "WK 48"),
    "The library gives these for the May counts.",
    two_lists(177, 265, 171).missed.stats("sk"),
    [measure.subs(R).subs(may) for measure in (skewness, kurtosis - 3)],
    tolerance=1e-12,
)

# %% [markdown]
# ## The distribution has a name
#
# Draw a probability $p$ from a beta law, and count the failures before success number $x_A + 1$ in trials with that probability. The count has our posterior: it is *beta-negative-binomial*, which SciPy calls `betanbinom(x_A + 1, n_AB - 1, x_B + 1)`.

# %%
p = sp.Symbol("p", positive=True)
negative_binomial = sp.binomial(x + x_A, x) * p ** (x_A + 1) * (1 - p) ** x
mixture = integrate_unit(negative_binomial * beta_density(p, n_AB - 1, x_B + 1), p)
prove(
    "Beyond: the beta-negative-binomial law",
    "The normalised posterior is that mixture.",
    term(x, x_A, x_B, n) / S(0),
    mixture,
)
