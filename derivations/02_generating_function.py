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
# # A2. Moments from the generating function
#
# [A1](01_two_list_model.ipynb) left the posterior of the number missed unnormalised. This appendix follows WK's first route to its mean and variance, WK 12 to 20: write its generating function as an integral, and differentiate under the integral sign. As in the source, $a = x_A$, $b = x_B$ and $c = n$.

# %%
import sympy as sp
from sympy import factorial

from capest.formulas import webster_kemp as wk

from audit import assume, equation, lock, misprint, prove
from integrals import exponents, integrate_unit

a, b, c, t, z = sp.symbols("a b c t z", positive=True)
x = sp.Symbol("x", integer=True, nonnegative=True)
n_A, n_B, n_AB = sp.symbols("n_A n_B n_{AB}", positive=True)
counts = {a: n_A - n_AB, b: n_B - n_AB, c: n_A + n_B - n_AB}

term = factorial(x + a) * factorial(x + b) / (factorial(x) * factorial(x + c))

# %% [markdown]
# ## The operator and the series
#
# The operator $z\,\partial/\partial z$ multiplies the term in $z^x$ by $x$. Applied $p$ times to the generating function $\sum_x P(x) z^x$, it gives the $p$-th moment at $z = 1$.


# %%
def operator(expression):
    return z * sp.diff(expression, z)


p = sp.Symbol("p", integer=True, nonnegative=True)
prove(
    "WK 12",
    "Each application raises the power of $x$ by one.",
    operator(x**p * term * z**x),
    x ** (p + 1) * term * z**x,
)

# %% [markdown]
# The hypergeometric function ${}_2F_1(a+1, b+1; c+1; z)$ is the power series whose coefficients are the ratios of rising factorials below. They are our terms times a constant, which cancels in any ratio.

# %%
coefficient = sp.rf(a + 1, x) * sp.rf(b + 1, x) / (sp.rf(c + 1, x) * factorial(x))
scale = factorial(c) / (factorial(a) * factorial(b))
prove(
    ("WK 13", "WK 38"),
    "The series of ${}_2F_1$ has the posterior's terms.",
    coefficient,
    scale * term,
)
prove(
    "WK 15",
    "The factor between them is free of $x$, so it cancels.",
    (coefficient / term).subs(x, x + 1),
    coefficient / term,
)

# %% [markdown]
# ## Euler's integral
#
# Expand $(1 - tz)^{-a-1}$ in powers of $z$, and integrate each coefficient against $t^b (1-t)^{c-b-1}$. The result is the same series.

# %%
kernel = (1 - t * z) ** (-a - 1)
weight = factorial(c) / (factorial(b) * factorial(c - b - 1)) * t**b * (1 - t) ** (c - b - 1)

derivative = sp.rf(a + 1, x) * t**x * (1 - t * z) ** (-a - 1 - x)
prove(
    "WK 14",
    "By induction, this is the kernel's $x$-th derivative in $z$.",
    [derivative.subs(x, 0), derivative.diff(z)],
    [kernel, derivative.subs(x, x + 1)],
)
prove(
    "WK 14",
    "Term by term, the integral is the series.",
    integrate_unit(weight * derivative.subs(z, 0) / factorial(x), t),
    coefficient,
)
assume("WK 14", "Tonelli's theorem: a sum and an integral of positive terms may be exchanged.")

# %% [markdown]
# At $z = 1$ the integrand is a beta kernel.

# %%
at_one = t**b * (1 - t) ** (c - b - 1) * kernel.subs(z, 1)
integral = integrate_unit(at_one, t)
equation(sp.Integral(sp.powsimp(at_one), (t, 0, 1)), integral)
prove(
    "WK 16",
    "The beta integral.",
    integral,
    factorial(b) * factorial(c - a - b - 2) / factorial(c - a - 1),
)

# %% [markdown]
# ## The recurrence
#
# The operator turns the kernel into a difference of two kernels. Since the weight is free of $z$, the same recurrence holds for the integral, and it can be repeated until no derivative is left.

# %%
stepped = (a + 1) * (kernel.subs(a, a + 1) - kernel)
prove("WK 17", "The operator raises $a$ by one and takes a difference.", operator(kernel), stepped)
prove(
    "WK 18",
    "The series obeys the same recurrence, coefficient by coefficient.",
    x * coefficient,
    (a + 1) * (coefficient.subs(a, a + 1) - coefficient),
)

value_at_one = integrate_unit(weight * kernel.subs(z, 1), t)


def applied(times):
    """The operator, applied so many times to the hypergeometric function, at z = 1."""
    if times == 0:
        return value_at_one
    previous = applied(times - 1)
    return (a + 1) * (previous.subs(a, a + 1) - previous)


def moment(order):
    return sp.factor(sp.expand_func(sp.expand_mul(applied(order) / value_at_one))).subs(counts)


mean = sp.factor(moment(1))
variance = sp.factor(moment(2) - mean**2)
equation(r"\mathrm E[X]", mean)
equation(r"\operatorname{Var}[X]", variance)

# %% [markdown]
# These are the printed results. The library's functions take a shift, which is 0 here and is explained in [A4](04_designs_and_priors.ipynb).

# %%
alone = (n_A - n_AB + 1) * (n_B - n_AB + 1)
prove("WK 19", "The mean number missed.", mean, alone / (n_AB - 2))
prove(
    "WK 20",
    "Its variance.",
    variance,
    alone * (n_A - 1) * (n_B - 1) / ((n_AB - 2) ** 2 * (n_AB - 3)),
)
lock("WK 19", wk.mean_missed, (n_A, n_B, n_AB, 0), mean)
lock("WK 20", wk.variance_missed, (n_A, n_B, n_AB, 0), variance)

# %% [markdown]
# The same recurrence gives the higher moments. [A3](03_gauss_sums.ipynb) reaches them by another route, and locks the library's factorial moments; here we show that the two routes meet.

# %%
from_factorial_moments = [
    sum(
        sp.functions.combinatorial.numbers.stirling(order, j)
        * wk.factorial_moment(n_A, n_B, n_AB, 0, j)
        for j in range(order + 1)
    )
    for order in range(1, 5)
]
prove(
    "WK 15",
    "The first four moments equal those from Gauss's sum.",
    [moment(order) for order in range(1, 5)],
    from_factorial_moments,
)

# %% [markdown]
# ## Where each converges
#
# The $p$-th moment raises $a$ by up to $p$. The integral converges at $t = 1$ just when the power of $1 - t$ is above $-1$, which is the condition $n_{AB} > p + 1$. WK say that this "appears to be" needed for the series too. It is: the terms are positive, so the series and the integral diverge together.

# %%
_, _, power = exponents(at_one.subs(a, a + p), t)
room = (power + 1).subs(counts)
equation(r"\text{power of } (1 - t) \text{, plus one}", room)
prove("WK 16", "The sum is finite just when $n_{AB} > 1$.", room.subs(p, 0), n_AB - 1)
prove("WK 19", "The mean is finite just when $n_{AB} > 2$.", room.subs(p, 1), n_AB - 2)
prove("WK 20", "The variance is finite just when $n_{AB} > 3$.", room.subs(p, 2), n_AB - 3)

# %% [markdown]
# At $z = 1$ this condition applies to WK 14 as well: without it both sides are infinite.

# %%
misprint(
    "WK 14",
    printed="the integral is valid at $z = 1$ whenever $c + 1 > b + 1 > 0$.",
    holds="to be finite there it also needs $c > a + b + 1$, as WK say under WK 16.",
)
