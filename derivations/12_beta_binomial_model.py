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
# # A12. The beta-binomial model
#
# A population is sampled $T$ times. Each individual has its own inclusion probability $p$, drawn from a beta law, and is seen in $k$ of the samples. This appendix derives the likelihood that both drafts of the note, BU and BC, build on: their equations 1 to 3. The helper `marginal` averages the binomial over the beta law.

# %%
import sympy as sp
from sympy import gamma

from capest.formulas import beta_binomial as bb

from audit import define, equation, limitation, lock, misprint, prove
from integrals import beta_density, beta_parameters, integrate_unit
from repeated import alpha, beta, frequencies, log, marginal, p, rational, truncated

k, T, j = sp.symbols("k T j", integer=True, positive=True)
N, n, mean_size = sp.symbols(r"N n \bar{n}", positive=True)
sizes = range(2, 7)

# %% [markdown]
# ## One individual
#
# Given $p$, the count $k$ is binomial. Multiplying by the prior leaves a beta kernel, so the posterior of $p$ is beta too.

# %%
binomial = sp.binomial(T, k) * p**k * (1 - p) ** (T - k)
posterior = binomial * beta_density(p, alpha, beta) / marginal(k, T)
posterior_mean = sp.factor(sp.expand_func(integrate_unit(p * posterior, p)))
equation(r"\mathrm E[p \mid k]", posterior_mean)

section = ("BU §1", "BC §1")
prove(
    section,
    r"The posterior is beta$(\alpha + k, \beta + T - k)$.",
    beta_parameters(posterior, [p])[p],
    (alpha + k, beta + T - k),
)
prove(section, "Its mean.", posterior_mean, (alpha + k) / (alpha + beta + T))
lock(section, bb.posterior_mean, (k, T, alpha, beta), posterior_mean)

# %% [markdown]
# The note opens with two simple estimates of $p$. The first maximises the binomial likelihood. The second, which is never zero, is the posterior mean in the limit $\alpha = 1$, $\beta \to 0$.

# %%
(most_likely,) = sp.solve(sp.diff(sp.expand_log(sp.log(p**k) + (T - k) * sp.log(1 - p)), p), p)
estimates = (most_likely, posterior_mean.subs({alpha: 1, beta: 0}))
prove(
    ("BU 1", "BC 1"),
    "The two estimates are $k/T$ and $(1+k)/(1+T)$.",
    estimates,
    (k / T, (1 + k) / (1 + T)),
)
lock(("BU 1", "BC 1"), bb.simple_estimates, (k, T), estimates)

# %% [markdown]
# ## The constraint
#
# Each of $N$ individuals enters a sample with mean probability $\mathrm E[p]$. Setting the expected size of a sample to its observed mean $\bar n$ gives an estimate of $N$.

# %%
expected_size = N * sp.expand_func(integrate_unit(p * beta_density(p, alpha, beta), p))
(total,) = sp.solve(expected_size - mean_size, N)
equation(r"\hat N", total)
prove(
    ("BU 2", "BC 2"),
    r"The expected size of a sample is $N \alpha / (\alpha + \beta)$.",
    expected_size,
    N * alpha / (alpha + beta),
)
lock(("BU 2", "BC 2"), bb.constraint_total, (mean_size, alpha, beta), total)

# %% [markdown]
# BC solves the constraint for $\beta$, which gives its two variants: $\beta = q\alpha$, with $q$ free or written in terms of $N$. Since $N$ is free, the variants are new coordinates on one likelihood. The constraint restricts nothing but $N \ge n$, which is $q \ge n / \bar n - 1$.

# %%
q = sp.Symbol("q", positive=True)
(solved,) = sp.solve(expected_size - mean_size, beta)
(ratio,) = sp.solve(solved - q * alpha, q)
lock("BC 7", bb.ratio_from_total, (N, mean_size), ratio)
lock("BC 4", bb.beta_from_ratio, (alpha, ratio), solved)
prove(
    "BC §1",
    "$q$ rises with $N$, so either one determines the other.",
    ratio.diff(N),
    0,
    relation=">",
)
limitation(
    "BC §1",
    printed="the likelihood is maximised subject to the constraint.",
    holds="with $N$ free, the constraint only names $N$.",
    effect="None. Variants 1 and 2 have the unconstrained maximum, provided that it gives $N \\ge n$.",
)

# %% [markdown]
# ## The truncated likelihood
#
# Those seen 0 times are not in the data, so each observed count is conditioned on being positive.


# %%
def B(first, second):
    return gamma(first) * gamma(second) / gamma(first + second)


equation("P(k)", marginal(k, T))
one_individual = marginal(k, T) / (1 - marginal(0, T))
prove(
    section,
    "The marginal likelihood.",
    marginal(k, T),
    sp.binomial(T, k) * B(alpha + k, beta + T - k) / B(alpha, beta),
)
prove(
    section,
    "The truncated likelihood.",
    one_individual,
    sp.binomial(T, k) * B(alpha + k, beta + T - k) / (B(alpha, beta) - B(alpha, beta + T)),
)

above = gamma(alpha + k) * gamma(beta + T - k) * gamma(alpha + beta)
below = gamma(alpha) * gamma(beta) * gamma(alpha + beta + T) - gamma(alpha) * gamma(
    beta + T
) * gamma(alpha + beta)
prove(
    "BC 3",
    "Each individual's factor, in gamma functions.",
    one_individual,
    sp.binomial(T, k) * above / below,
)

misprint(
    "BC §2",
    printed="the exact likelihood is (3) times the binomial coefficients.",
    holds="(3) has them already. It is the product form below (3) that lacks them.",
)

# %% [markdown]
# ## The product and rescaled forms
#
# The note's products run downwards, as in $\prod_{j=1}^{k} (\alpha + k - j)$. Read upwards they are rising factorials, which SymPy evaluates for any length.


# %%
def product(start, length):
    """The product of start + length - j over j = 1 to length, with j counted from the other end."""
    return sp.product((start + length - j).subs(j, length + 1 - j), (j, 1, length))


product_form = (
    product(alpha, k) * product(beta, T - k) / (product(alpha + beta, T) - product(beta, T))
)
prove(
    ("BU 3", "BC 3"),
    "The product form equals the gamma form, for every $T$ and $k$.",
    sp.binomial(T, k) * product_form,
    one_individual,
)

# %% [markdown]
# To keep those products small, BU divides each factor by $\alpha + k$ or $\beta + T$. The factors taken out collect into one power.

# %%
rescaled = [
    1 - j / (alpha + k),
    1 - (k + j) / (beta + T),
    1 - (j - alpha) / (beta + T),
    1 - j / (beta + T),
]
original = [alpha + k - j, beta + T - k - j, alpha + beta + T - j, beta + T - j]
scales = [alpha + k, beta + T, beta + T, beta + T]
prove(
    "BU 3",
    "Each rescaled factor, times its scale, is the original.",
    [r * s for r, s in zip(rescaled, scales, strict=True)],
    original,
)
prove(
    "BU 3",
    "The scales collect as printed.",
    (alpha + k) ** k * (beta + T) ** (T - k) / (beta + T) ** T,
    ((alpha + k) / (beta + T)) ** k,
)

# %% [markdown]
# ## The form that the library computes
#
# Rescaling stops overflow, but the denominator is still a difference, and it loses every digit as $\alpha \to 0$. The library writes the chance of being seen as a sum of positive terms instead: the chances of being *first* seen in sample 1, 2, and so on.


# %%
def first_seen(sample):
    return sp.factor(
        sp.expand_func(
            integrate_unit(p * (1 - p) ** (sample - 1) * beta_density(p, alpha, beta), p)
        )
    )


stable = "Beyond: a stable likelihood"
prove(
    stable,
    "One more sample adds the chance of being first seen in it.",
    marginal(0, T) - marginal(0, T + 1),
    first_seen(T + 1),
)
lock(
    stable,
    bb.first_sightings,
    (6, alpha, beta),
    [first_seen(i) / first_seen(1) for i in range(1, 7)],
    upto="T ≤ 6",
)
lock(
    "Beyond: the Horvitz-Thompson total",
    bb.horvitz_thompson,
    [(n, size, alpha, beta) for size in sizes],
    [n / (1 - rational(0, size)) for size in sizes],
    upto="T ≤ 6",
)

# %% [markdown]
# Individuals with the same count have the same factor, so the data enter only through the frequencies $f_k$, and the cost does not depend on how many were seen.


# %%
def more_than(size, count):
    f = frequencies(size)
    return [sum(f[seen - 1] for seen in range(1, size + 1) if count(seen) > i) for i in range(size)]


tallies = [
    (more_than(size, lambda seen: seen), more_than(size, lambda seen, size=size: size - seen))
    for size in sizes
]
lock(stable, bb.tallies, [(frequencies(size),) for size in sizes], tallies, upto="T ≤ 6")

define("Beyond: the log-likelihood", r"The log-likelihood is $\sum_k f_k \log P(k \mid k > 0)$.")
derived = [
    sum(f * log(truncated(seen, size)) for seen, f in enumerate(frequencies(size), 1))
    for size in sizes
]
lock(
    ("BU 3", "BU 4", "BC 3"),
    bb.log_likelihood,
    [(frequencies(size), alpha, beta, log) for size in sizes],
    derived,
    upto="T ≤ 6",
)
