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
# # A5. The flat prior, and the Poisson limit
#
# Two approximations close WK's paper. One bounds the error of using the near-flat prior's moments for the flat prior, in WK 52 to 60. The other replaces the posterior by a Poisson law, in WK 49 to 51.

# %%
import sympy as sp
from sympy import factorial

from capest.formulas import webster_kemp as wk

from audit import assume, equation, lock, prove, refute

x_A, x_B, n_AB, n = sp.symbols("x_A x_B n_{AB} n", positive=True)
x = sp.Symbol("x", integer=True, nonnegative=True)


def term(shift):
    """The posterior's term from A4, with this shift."""
    return factorial(x + x_A) * factorial(x + x_B) / (factorial(x) * factorial(x + n + shift))


# %% [markdown]
# ## The flat prior
#
# With two searches for everything and a flat prior, the term is that of [A1](01_two_list_model.ipynb) times $1/(N+1)^2$. It differs from the term with a shift of 2 by a weight $w(x)$.

# %%
N = sp.Symbol("N", positive=True)
exhaustive = (
    factorial(N - n + x_A)
    * factorial(N - n + x_B)
    / (factorial(N) * factorial(N - n) * (N + 1) ** 2)
)
flat = exhaustive.subs(N, x + n)
prove("WK 52", "WK 8 in terms of the number missed.", flat, term(0) / (x + n + 1) ** 2)
prove("WK 53", "One factor joins the factorial.", flat, term(1) / (x + n + 1))

weight = sp.factor(sp.gammasimp(flat / term(2)))
equation("w(x)", weight)

# %% [markdown]
# The weight lies between 1 and its value at $x = 0$. The upper bound is reached there, so the last inequality of WK 55 is not strict.

# %%
largest = weight.subs(x, 0)
j = sp.Symbol("j", integer=True, nonnegative=True)
ratio = 1 / (x + n + 2)
geometric = (
    sp.summation(sp.Symbol("r", positive=True) ** j, (j, 0, sp.oo))
    .args[0]
    .expr.subs(sp.Symbol("r", positive=True), ratio)
)

prove(
    "WK 54",
    "The weight is above 1, which is the printed inequality.",
    [weight, 1 / (x + n + 1)],
    [1, 1 / (x + n + 2)],
    relation=">",
)
prove("WK 55", "The weight is the sum of a geometric series.", weight, geometric)
prove("WK 55", "It is at most $(n+2)/(n+1)$.", (n + 2) / (n + 1), weight, relation=">=")
refute(
    "WK 55",
    largest > weight,
    True,
    at={x: 0},
    printed="the last inequality is strict.",
    holds="it is an equality when $x = 0$.",
    effect="None: it is strict for every other term, so WK 56 stays strict.",
    slip=True,
)

# %% [markdown]
# A flat-prior moment is $\sum x^p w P_2 / \sum w P_2$, where $P_2$ is the posterior with a shift of 2. Each sum is its unweighted value times an average of $w$, and any such average lies strictly between the two bounds. We write the two averages so that this holds whatever positive values $u$ and $v$ take.

# %%
u, v = sp.symbols("u v", positive=True)
above, below = ((1 + largest * mix) / (1 + mix) for mix in (u, v))
relative = above / below
equation(r"\mathrm E[X^p] \big/ \mathrm E_2[X^p]", relative)

prove(
    "WK 56",
    "The ratio of moments lies between $(n+1)/(n+2)$ and its inverse.",
    [relative, (n + 2) / (n + 1)],
    [(n + 1) / (n + 2), relative],
    relation=">",
)
prove(
    "WK 57",
    "So it lies between $1 - 1/(n+1)$ and $1 + 1/(n+1)$.",
    [relative, 1 + 1 / (n + 1)],
    [1 - 1 / (n + 1), relative],
    relation=">",
)
prove(
    "WK 58",
    "The relative error is below $1/(n+1)$ in size.",
    [1 / (n + 1)] * 2,
    [relative - 1, 1 - relative],
    relation=">",
)

# %% [markdown]
# Only one side of the bound can be met. The weight falls with $x$, so the flat prior moves probability towards small $x$, and every moment is *below* its near-flat value. The mean and variance with a shift of 2, WK 59 and 60, are in [A4](04_designs_and_priors.ipynb).

# %%
assume(
    "Beyond: the flat prior's side",
    "Chebyshev's inequality: a rising and a falling function of one variable have a negative covariance.",
)
prove(
    "Beyond: the flat prior's side",
    "The weight falls strictly with $x$.",
    weight,
    weight.subs(x, x + 1),
    relation=">",
)

# %% [markdown]
# ## The exact rewriting
#
# WK write $(x + x_A)!$ as $x_A!\,x_A^x$ times a correction. Both sides agree at $x = 0$ and grow by the same factor at each step, so they agree for all $x$.

# %%
y = sp.Symbol("y", integer=True, positive=True)


def agree_by_induction(label, claim, left, right):
    def growth(side):
        ratio = side.subs(x, x + 1) / side
        ratio = ratio.replace(
            lambda e: isinstance(e, sp.Sum) and e.limits[0][2] == x + 1,
            lambda e: e.func(e.function, (y, 1, x)) + e.function.subs(y, x + 1),
        )
        return sp.simplify(sp.powsimp(sp.expand_power_exp(ratio)))

    prove(label, claim, [left.subs(x, 0), growth(left)], [right.subs(x, 0).doit(), growth(right)])


def correction(size):
    return sp.exp(sp.Sum(sp.log(1 + y / size), (y, 1, x)))


agree_by_induction(
    "WK 49",
    "A factorial as the exponential of a sum.",
    factorial(x + x_A),
    factorial(x_A) * sp.exp(sp.Sum(sp.log(y + x_A), (y, 1, x))),
)
agree_by_induction(
    "WK 50",
    "The same, with $x_A^x$ taken out.",
    factorial(x + x_A),
    factorial(x_A) * x_A**x * correction(x_A),
)
poisson_part = factorial(x_A) * factorial(x_B) / factorial(n) * (x_A * x_B / n) ** x / factorial(x)
agree_by_induction(
    "WK 51",
    "The posterior is a Poisson term times a correction.",
    term(0),
    poisson_part * correction(x_A) * correction(x_B) / correction(n),
)

# %% [markdown]
# The rewriting is exact, but its rate $x_A x_B / n$ is not where the posterior peaks, as WK say it is.

# %%
step = sp.gammasimp(term(0) / term(0).subs(x, x - 1)).subs(n, x_A + x_B + n_AB)
z = sp.Symbol("z", positive=True)
(peak,) = sp.solve(sp.Eq(step.subs(x, z), 1), z)
equation("x^*", peak)
refute(
    "WK App B",
    x_A * x_B / (x_A + x_B + n_AB),
    peak,
    at={x_A: 6, x_B: 94, n_AB: 171},
    printed="$P(x) = P(x - 1)$ at $x^* = x_A x_B / n$, here and in section 3.2.",
    holds="$x^* = x_A x_B / n_{AB}$.",
    effect="The Poisson approximation stands, with the corrected rate. The two rates agree in ratio under WK's conditions, but the printed one gives the right law only if $\\sqrt{x^*}\\,(x_A + x_B)/n$ is small too. Chapter 3 shows the gap for the May counts.",
)
gap = (peak - x_A * x_B / (x_A + x_B + n_AB)) / sp.sqrt(peak)
prove(
    "WK App B",
    "In Poisson standard deviations, the two rates differ by $\\sqrt{x^*}\\,(x_A + x_B)/n$.",
    gap,
    sp.sqrt(peak) * (x_A + x_B) / (x_A + x_B + n_AB),
)
lock("WK App B", wk.turning_point, (x_A + n_AB, x_B + n_AB, n_AB, 0), peak)

# %% [markdown]
# ## The limit, with its conditions
#
# Let $x_A$, $x_B$ and $n_{AB}$ all grow, in any way that keeps $x_A x_B / n_{AB}$ tending to a rate $\lambda$. Each factorial moment of [A3](03_gauss_sums.ipynb) is the one before it times the factor below, which tends to $\lambda$. So the $k$-th tends to $\lambda^k$, as a Poisson law's does.

# %%
rate, j = sp.symbols("lambda j", positive=True)
factor = (x_A + j) * (x_B + j) / (n_AB - 1 - j)
prove(
    "Beyond: the Poisson limit",
    "This is the ratio of successive factorial moments.",
    [factor.subs(j, k) for k in range(1, 5)],
    [
        wk.factorial_moment(x_A + n_AB, x_B + n_AB, n_AB, 0, k)
        / wk.factorial_moment(x_A + n_AB, x_B + n_AB, n_AB, 0, k - 1)
        for k in range(1, 5)
    ],
    upto="orders up to 4",
)

# With u = 1 / x_A and v = 1 / x_B the factor is continuous at u = v = 0, so the path does not matter.
along = {x_A: 1 / u, x_B: 1 / v, n_AB: 1 / (u * v * rate)}
tidy = rate * (1 + j * u) * (1 + j * v) / (1 - (1 + j) * rate * u * v)
equation(factor, tidy)
prove(
    "Beyond: the Poisson limit",
    "The factor, in terms of $u = 1/x_A$ and $v = 1/x_B$.",
    factor.subs(along),
    tidy,
)
prove(
    "Beyond: the Poisson limit",
    "The factor tends to $\\lambda$, for every order.",
    sp.factor(factor.subs(along)).subs({u: 0, v: 0}),
    rate,
)
prove(
    "WK App B",
    "In this limit the printed rate tends to $\\lambda$ too.",
    sp.factor((x_A * x_B / (x_A + x_B + n_AB)).subs(along)).subs({u: 0, v: 0}),
    rate,
)
assume(
    "Beyond: the Poisson limit",
    "The method of moments: a law whose moments tend to a Poisson law's tends to that law.",
)

# %% [markdown]
# WK's conditions, that $x_A / n_{AB}$ and $x_B / n_{AB}$ be small, follow from these. If only the overlap grows, the posterior and the Poisson law both collapse onto zero. They agree, but the ratio of their means does not tend to 1.

# %%
mean = wk.mean_missed(x_A + n_AB, x_B + n_AB, n_AB, 0)
prove(
    "Beyond: the Poisson limit",
    "With $x_A$ and $x_B$ fixed, that ratio tends to $(1 + 1/x_A)(1 + 1/x_B)$.",
    sp.limit(mean / peak, n_AB, sp.oo),
    (1 + 1 / x_A) * (1 + 1 / x_B),
)

# %% [markdown]
# ## Any number of searchers
#
# WK remark that the argument extends to $K$ searchers. Each draws a set of fixed size at random. The chance of the observed table is the number of ways to fill it, $N!/x!$ up to a constant, over the number of ways to draw the sets. Let $m_i$ be the number found that searcher $i$ missed. The ratio of successive terms tends to a Poisson law's, $\lambda/x$, when $n$ and every $m_i$ grow with $\prod_i m_i / n^{K-1}$ tending to $\lambda$.


# %%
def limiting_step(searchers):
    missed_by = sp.symbols(f"m_1:{searchers + 1}", positive=True)
    chance = factorial(z + n) / factorial(z) / sp.prod(sp.binomial(z + n, n - m) for m in missed_by)
    step = sp.factor(sp.expand_func((chance / chance.subs(z, z - 1)).rewrite(sp.gamma)))
    if searchers == 3:
        equation(r"K = 3: \quad \frac{P(x)}{P(x - 1)}", step.subs(z, x))
    small = {size: 1 / sp.Dummy(positive=True) for size in (*missed_by, n)}
    relative = sp.factor((step * n ** (searchers - 1) / sp.prod(missed_by)).subs(small))
    return rate * relative.subs({1 / inverse: 0 for inverse in small.values()})


prove(
    "Beyond: the Poisson limit for K searchers",
    "The ratio of successive terms tends to $\\lambda / x$.",
    [limiting_step(K) for K in range(2, 7)],
    [rate / z] * 5,
    upto="K ≤ 6",
)

# %% [markdown]
# This gives the Poisson shape over any fixed range of $x$. That no probability escapes that range is proved above for two searchers only.
