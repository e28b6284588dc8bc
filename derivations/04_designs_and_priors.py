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
# # A4. Search designs and priors as one shift
#
# WK treat four combinations of a search design and a prior, in WK 21 to 29 and section 4.2. All four are one family: each replaces $N!$ in the posterior by $(N + s)!$, for a *shift* $s$ of 0, 1, 2 or 4. This appendix shows that, and then finds where Chapman's estimate fits.

# %%
import sympy as sp
from sympy import factorial, gamma

from capest.formulas import webster_kemp as wk

from audit import assume, define, equation, lock, prove

N, n_A, n_B, n_AB, x, s = sp.symbols("N n_A n_B n_{AB} x s", positive=True)
n = n_A + n_B - n_AB
lists = (n_A, n_B, n_AB)


def posterior(shift):
    """WK 10, from A1, with (N + shift)! in place of N!."""
    return factorial(N - n_A) * factorial(N - n_B) / (factorial(N + shift) * factorial(N - n))


# %% [markdown]
# ## Which prior gives which shift
#
# By [A1](01_two_list_model.ipynb), each search for everything multiplies the posterior by $1/(N+1)$. One such search is a shift of 1. With two, we solve for the priors that give shifts of 2 and 4, and find the two that WK chose.

# %%
exhaustive = posterior(0) / (N + 1) ** 2
near_flat, inverse_square = (
    sp.factor(sp.gammasimp(posterior(shift) / exhaustive)) for shift in (2, 4)
)
equation(r"P_{s=2}(N)", near_flat)
equation(r"P_{s=4}(N)", inverse_square)

define("WK 25", "The near-flat prior is a choice: it rises from 1/2 at $N = 0$ towards 1.")
prove(
    "WK 26", "The near-flat prior gives a shift of 2.", exhaustive * (N + 1) / (N + 2), posterior(2)
)
prove(
    "WK §4.1",
    "One search for everything, with a flat prior, gives a shift of 1.",
    posterior(0) / (N + 1),
    posterior(1),
)
prove(
    "WK §4.2",
    "The inverse-square prior gives a shift of 4.",
    exhaustive * (N + 1) / ((N + 2) * (N + 3) * (N + 4)),
    posterior(4),
)
lock("WK 25", wk.near_flat_prior, (N,), near_flat)
lock("WK §4.2", wk.inverse_square_prior, (N,), inverse_square)

# %% [markdown]
# ## A shift acts like extra items on both lists
#
# Adding $s$ to $N$, $n_A$, $n_B$ and $n_{AB}$ turns the unshifted posterior into the shifted one, and leaves the number missed alone. So the moments of [A3](03_gauss_sums.ipynb) carry over. We take them from Gauss's sum again, with the shift in place.

# %%
moved = posterior(0).subs({symbol: symbol + s for symbol in (N, *lists)}, simultaneous=True)
prove(
    "Beyond: one shift",
    "A shift of $s$ is $s$ more items found by both searchers.",
    moved,
    posterior(s),
)


def S(k):
    a, b, c = n_A - n_AB + k + 1, n_B - n_AB + k + 1, n + s + k + 1
    return gamma(a) * gamma(b) / gamma(c) * sp.hyperexpand(sp.hyper([a, b], [c], 1))


falling = [sp.factor(sp.expand_func(S(k) / S(0))) for k in range(4)]
mean = falling[1]
variance = sp.factor(falling[2] + mean - mean**2)
equation(r"\mathrm E[X]", mean)
equation(r"\operatorname{Var}[X]", variance)

# %% [markdown]
# The printed cases are $s = 2$ and $s = 1$.

# %%
alone = (n_A - n_AB + 1) * (n_B - n_AB + 1)
prove(("WK 23", "WK 59"), "The mean with a shift of 2.", mean.subs(s, 2), alone / n_AB)
prove(
    ("WK 24", "WK 60"),
    "The variance with a shift of 2.",
    variance.subs(s, 2),
    alone * (n_A + 1) * (n_B + 1) / (n_AB**2 * (n_AB - 1)),
)
prove("WK 27", "The mean with a shift of 1.", mean.subs(s, 1), alone / (n_AB - 1))
prove(
    "WK 28",
    "The variance with a shift of 1.",
    variance.subs(s, 1),
    alone * n_A * n_B / ((n_AB - 1) ** 2 * (n_AB - 2)),
)
lock(("WK 23", "WK 27", "WK 59"), wk.mean_missed, (*lists, s), mean)
lock(("WK 24", "WK 28", "WK 60"), wk.variance_missed, (*lists, s), variance)
lock(
    "Beyond: one shift",
    wk.factorial_moment,
    [(*lists, s, k) for k in range(4)],
    falling,
    upto="orders up to 3",
)

# %% [markdown]
# ## The tail
#
# The ratio of successive terms is rational in $x$, and far out it behaves like $1 - \tau/x$. By Gauss's test the terms then decay like $x^{-\tau}$, so the moment of order $k$ exists just when $\tau > k + 1$. With a shift of 4, the mean and variance exist for any counts.

# %%
step = sp.factor(sp.gammasimp(posterior(s) / posterior(s).subs(N, N - 1))).subs(N, x + n)
tau = sp.limit(x * (1 - step), x, sp.oo)
equation(r"\frac{P(x)}{P(x - 1)}", step)
equation(r"\tau", tau)
assume(
    "Beyond: the two-list tail",
    "Gauss's test: terms whose ratio is $1 - \\tau/x + O(1/x^2)$ decay like $x^{-\\tau}$.",
)
lock("Beyond: the two-list tail", wk.tail_exponent, (n_AB, s), tau)
prove(
    "WK §4.2",
    "With a shift of 4 and no overlap at all, the variance exists.",
    tau.subs({s: 4, n_AB: 0}),
    3,
    relation=">",
)

# %% [markdown]
# ## Chapman's estimate is a mode
#
# The ratio of successive terms is above 1 before a point $x^*$ and below 1 after it, so the posterior rises up to that point and then falls. For the mixed design, $s = 1$, the point is Chapman's estimate. Its floor is therefore exactly the most probable value; a positive whole $x^*$ ties with $x^* - 1$.

# %%
(turn,) = sp.solve(sp.Eq(step, 1), x)
turn = sp.factor(turn)
equation("x^*", turn)
prove(
    "WK 29",
    "The ratio is above 1 before $x^*$ and below 1 after it.",
    step - 1,
    (n_AB + s) * (turn - x) / (x * (x + n + s)),
)
prove(
    "WK 29",
    "With a shift of 1, $n + x^*$ is Chapman's estimate.",
    n + turn.subs(s, 1),
    (n_A + 1) * (n_B + 1) / (n_AB + 1) - 1,
)
prove(
    "WK 21",
    "Chapman's estimate of the number missed.",
    turn.subs(s, 1),
    (n_A - n_AB) * (n_B - n_AB) / (n_AB + 1),
)
lock("WK 29", wk.turning_point, (*lists, s), turn)
lock("WK 21", wk.chapman, lists, n + turn.subs(s, 1))

# %% [markdown]
# ## It is always below the mean
#
# Put $n_{AB} = 2 + m$ with $m > 0$, which is where WK 19 exists. The gap is then a ratio of polynomials with positive coefficients. The same holds for the mean of WK 23.

# %%
x_A, x_B = sp.symbols("x_A x_B", nonnegative=True)
m = sp.Symbol("m", positive=True)


def with_overlap(expression, overlap):
    return sp.factor(expression.subs({n_A: x_A + n_AB, n_B: x_B + n_AB}).subs(n_AB, overlap))


chapman_missed = turn.subs(s, 1)
equation(
    r"\mathrm E[X] - \hat X_{\text{Chapman}}", with_overlap(mean.subs(s, 0) - chapman_missed, 2 + m)
)
prove(
    "WK 21",
    "Chapman's estimate is below WK 19, for all counts.",
    with_overlap(mean.subs(s, 0) - chapman_missed, 2 + m),
    0,
    relation=">",
)
prove(
    "WK 21",
    "It is below WK 23 too.",
    with_overlap(mean.subs(s, 2) - chapman_missed, m),
    0,
    relation=">",
)

# %% [markdown]
# ## Seber's variance
#
# WK quote this from Seber. It is built so as to be unbiased for the variance of Chapman's estimate, and we can rebuild it. Under the hypergeometric law, the statistic $U_k$ below has the mean $(N+1) \cdots (N+k)$, provided that $n_A + n_B \ge N$: weighting a hypergeometric term by $U_k$ gives that product times the term of a population with $k$ more items, all found by both.


# %%
def hypergeometric(N, n_A, n_B, n_AB):
    return sp.binomial(n_A, n_AB) * sp.binomial(N - n_A, n_B - n_AB) / sp.binomial(N, n_B)


def U(k):
    return sp.expand_func(sp.rf(n_A + 1, k) * sp.rf(n_B + 1, k) / sp.rf(n_AB + 1, k))


prove(
    "WK 22",
    "When $n_A + n_B \\ge N$, $U_1$ and $U_2$ are unbiased for $N + 1$ and $(N+1)(N+2)$.",
    [U(k) * hypergeometric(N, *lists) for k in (1, 2)],
    [sp.rf(N + 1, k) * hypergeometric(*(size + k for size in (N, *lists))) for k in (1, 2)],
)

# %% [markdown]
# Chapman's estimate is $U_1 - 1$. Its variance is $\mathrm E[U_1^2] - (N+1)^2$, and $U_2 - U_1$ is unbiased for $(N+1)^2$.

# %%
seber = sp.factor(U(1) ** 2 - (U(2) - U(1)))
equation(r"\hat\sigma^2", seber)
prove(
    "WK 22",
    "This estimate is the printed one.",
    seber,
    (n_A + 1) * (n_B + 1) * (n_A - n_AB) * (n_B - n_AB) / ((n_AB + 1) ** 2 * (n_AB + 2)),
)
lock("WK 22", wk.seber_variance, lists, seber)
