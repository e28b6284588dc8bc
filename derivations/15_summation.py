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
# # A15. Summing to infinity
#
# Every posterior for lists is a sum of products of gamma functions of the number missed, $x$. The library never cuts such a sum off. It adds the first terms one by one, integrates the smooth remainder, and closes the far tail with the power law of [A11](11_existence.ipynb). This appendix proves the identities behind that. Tests compare the running code with 50-digit sums.

# %%
import sympy as sp

from capest.formulas import summation

from audit import assume, equation, lock, prove

a, b, v, w, x, z, D, tau = sp.symbols("a b v w x z D tau", positive=True)
label = "Beyond: summing to infinity"

# %% [markdown]
# ## From an integral to a sum
#
# Let $F(k + \tfrac12)$ be the sum of $f$ up to $k$, so that $F(y + \tfrac12) - F(y - \tfrac12) = f(y)$. With $D$ for differentiation, a step of $h$ is $e^{hD}$, so $F = f / (e^{D/2} - e^{-D/2})$. The series in $D$ starts with $1/D$, the integral. The rest are the Euler-Maclaurin corrections.

# %%
operator = sp.series(1 / (sp.exp(D / 2) - sp.exp(-D / 2)), D, 0, 7)
equation("F / f", operator)
derivatives = sp.symbols("f' f''' f^{(5)}")
corrections = sum(
    operator.coeff(D, order) * derivative
    for order, derivative in zip((1, 3, 5), derivatives, strict=True)
)
lock(
    label,
    summation.midpoint_correction,
    derivatives,
    corrections,
    upto="derivatives up to the fifth",
)
assume(
    label,
    "The Euler-Maclaurin and Stirling series are asymptotic: for a gentle summand or a large argument, the error is about the first term left out.",
)

# %% [markdown]
# ## The far tail
#
# Beyond a point $a$ the terms are a power law to within rounding. Its integral is finite when $\tau > 1$.

# %%
height, excess = sp.symbols("h epsilon", positive=True)
tail = sp.simplify(sp.integrate(height * (x / a) ** -(1 + excess), (x, a, sp.oo))).subs(
    excess, tau - 1
)
equation(sp.Integral(height * (x / a) ** -tau, (x, a, sp.oo)), tail)
lock(label, summation.power_tail, (height, a, tau), tail)

# %% [markdown]
# ## Gamma functions without cancellation
#
# A posterior is a small difference of huge log-gamma values. So we split $\log \Gamma(z)$ into $z \log z - z$ and a small remainder. The remainder's series follows from $\Gamma(z + 1) = z\,\Gamma(z)$: its part $\delta$ must satisfy $\delta(z) - \delta(z+1) = (z + \tfrac12) \log(1 + 1/z) - 1$.

# %%
unknowns = sp.symbols("c_1:10")
delta = sum(c * w**power for power, c in enumerate(unknowns, 1))  # w is 1 / z
next_delta = sum(
    c * sp.series((w / (1 + w)) ** power, w, 0, 11).removeO() for power, c in enumerate(unknowns, 1)
)
required = sp.series((1 / w + sp.S.Half) * sp.log(1 + w) - 1, w, 0, 11).removeO()
stirling = delta.subs(sp.solve(sp.Poly(delta - next_delta - required, w).coeffs(), unknowns)).subs(
    w, 1 / z
)
equation(r"\delta(z)", stirling)
lock(label, summation.stirling_series, (z,), stirling, upto="orders up to 9")

# %% [markdown]
# What is left of $a \log a$ once its tangent at $b$ is taken away is the *deviance* $d(a, b)$. When $a$ is near $b$, a series in $v = (a - b)/(a + b)$ gives it without cancellation.

# %%
curve = x * sp.log(x)
deviance = sp.expand(curve.subs(x, a) - curve.subs(x, b) - curve.diff(x).subs(x, b) * (a - b))
equation("d(a, b)", deviance)
lock(label, summation.deviance, (a, b, lambda value: sp.expand_log(sp.log(value))), deviance)

log_ratio = sp.series(sp.log((1 + v) / (1 - v)), v, 0, 18).removeO()
other = a * (1 - v) / (1 + v)
lock(
    label,
    summation.deviance_series,
    (a, other, sp.factor(a - other)),
    a * log_ratio - (a - other),
    upto="orders up to 17",
)

# %% [markdown]
# The library takes gamma functions in pairs with neighbouring arguments, $x + b$ and $x + a$, whose gap is $g = a - b$. It needs the change in the pair's large part since an origin $x_0$. Let $\rho = (x + b)/(x_0 + b)$. Far from the origin the first form below is accurate, and near it the second. In both, the term $g \log \rho$ is added up over the pairs exactly, and gives the power law.

# %%
origin = sp.Symbol("x_0", positive=True)


def d(first, second):
    return deviance.subs({a: first, b: second}, simultaneous=True)


def large_part(x):
    return (x + a) * sp.log(x + a) - (x + b) * sp.log(x + b)


rho = (x + b) / (origin + b)
change = large_part(x) - large_part(origin) - (a - b) * sp.expand_log(sp.log(rho))
far = d(x + a, x + b) - d(origin + a, origin + b)
near = sp.expand_log(d(x + a, rho * (origin + a))) - (rho - 1) * d(origin + b, origin + a)
prove(
    label,
    r"Far off, the change is $g \log\rho + d(x + a, x + b) - d(x_0 + a, x_0 + b)$.",
    change,
    far,
)
prove(
    label,
    r"Nearby, it is $g \log\rho + d(x + a, \rho (x_0 + a)) - (\rho - 1)\, d(x_0 + b, x_0 + a)$.",
    change,
    near,
)
