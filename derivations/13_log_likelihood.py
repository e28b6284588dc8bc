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
# # A13. The log-likelihood and its derivatives
#
# The note differentiates its likelihood in three sets of coordinates: $(\alpha, \beta)$ in BU 4 to 6, $(\alpha, q)$ in BC 4 to 6, and $(\alpha, x)$ in BC 7 to 9, where $x$ is the number missed. Every printed expression is a sum over individuals, so we check one individual's share, for an individual seen $k$ times.

# %%
import sympy as sp
from sympy import digamma, gamma

from capest.formulas import beta_binomial as bb

from audit import equation, lock, prove, refute
from repeated import alpha, beta, frequencies, log, marginal, truncated

q, x, n, mean_size, z = sp.symbols(r"q x n \bar{n} z", positive=True)
k, T = sp.symbols("k T", integer=True, positive=True)
total_ratio = (n + x) / mean_size
variant_1, variant_2 = q * alpha, (total_ratio - 1) * alpha

# %% [markdown]
# ## For every $T$
#
# BC's products $A_p$ and $B_p$ are ratios of gamma functions, by [A12](12_beta_binomial_model.ipynb). Its sums of reciprocals, such as $A_s$ and $B_s$, are differences of the digamma function $\psi$.


# %%
def closed_sum(start, length):
    return digamma(start + length) - digamma(start)


prove(
    "BC 5",
    r"By induction, $\sum_{j=1}^{T} (z + T - j)^{-1} = \psi(z + T) - \psi(z)$.",
    [closed_sum(z, 0), sp.expand_func(closed_sum(z, T + 1) - closed_sum(z, T))],
    [0, 1 / (z + T)],
)

# %% [markdown]
# With those in place, here are the final printed forms of BC 5, 6 and 8, and BC 9 as it should be. Write $\mathcal A = A_p A_s / (A_p - B_p)$ and $\mathcal B = B_p B_s / (A_p - B_p)$, and let $S_\alpha$ and $S_\beta$ be the individual's own sums, of $1/(\alpha + k - j)$ and of $1/(\beta + T - k - j)$. With $r = (n + x)/\bar n$ they are
#
# $$
# \begin{aligned}
# \text{BC 5:} \quad \partial\ell/\partial\alpha &= -(1 + q)\,\mathcal A + q\,\mathcal B + S_\alpha + q\,S_\beta, \\
# \text{BC 6:} \quad \partial\ell/\partial q &= \alpha\,(\mathcal B - \mathcal A + S_\beta), \\
# \text{BC 8:} \quad \partial\ell/\partial\alpha &= -r\,\mathcal A + (r - 1)\,\mathcal B + S_\alpha + (r - 1)\,S_\beta, \\
# \text{BC 9:} \quad \partial\ell/\partial x &= \alpha\,(\mathcal B - \mathcal A + S_\beta) / \bar n.
# \end{aligned}
# $$


# %%
def pieces(b, k, T, product, reciprocals):
    A_p, B_p = product(alpha + b, T), product(b, T)
    A_share, B_share = (
        A_p * reciprocals(alpha + b, T) / (A_p - B_p),
        B_p * reciprocals(b, T) / (A_p - B_p),
    )
    return A_share, B_share, reciprocals(alpha, k), reciprocals(b, T - k)


def printed_derivatives(k, T, product, reciprocals):
    A, B, seen, unseen = pieces(variant_1, k, T, product, reciprocals)
    forms = {
        "BC 5": -(1 + q) * A + q * B + seen + q * unseen,
        "BC 6": -alpha * (A - B) + alpha * unseen,
    }
    A, B, seen, unseen = pieces(variant_2, k, T, product, reciprocals)
    forms["BC 8"] = -total_ratio * A + (total_ratio - 1) * B + seen + (total_ratio - 1) * unseen
    forms["BC 9"] = -alpha / mean_size * (A - B) + alpha / mean_size * unseen
    return forms


def derivatives(likelihood):
    """The log-derivatives of one individual's likelihood, in each variant's own coordinates."""
    first, second = (likelihood.subs(beta, b) for b in (variant_1, variant_2))
    pairs = {
        "BC 5": (first, alpha),
        "BC 6": (first, q),
        "BC 8": (second, alpha),
        "BC 9": (second, x),
    }
    return {
        label: sum(f.diff(by) / f for f in sp.Mul.make_args(form))
        for label, (form, by) in pairs.items()
    }


def as_symbols(*expressions):
    """Name each gamma and digamma value, so that what is left is plain algebra."""
    names = {}
    special = (gamma, sp.polygamma)
    return [
        e.replace(
            lambda f: isinstance(f, special),
            lambda f: names.setdefault((f.func, sp.expand(f.args[-1])), sp.Dummy(positive=True)),
        )
        for e in expressions
    ]


def gamma_ratio(start, length):
    return gamma(start + length) / gamma(start)


general = marginal(k, T) / (1 - marginal(0, T))
derived = derivatives(general)
printed = printed_derivatives(k, T, gamma_ratio, closed_sum)
for label in printed:
    claim = "With its last sum corrected, the derivative" if label == "BC 9" else "The derivative"
    prove(
        label, f"{claim} holds for every $T$ and $k$.", *as_symbols(derived[label], printed[label])
    )

# %% [markdown]
# BU writes its two derivatives with rescaled factors, $\tilde a_j = 1 - (j - \alpha)/(\beta + T)$ and $\tilde b_j = 1 - j/(\beta + T)$, whose products are $\tilde A$ and $\tilde B$. With the last sum of BU 6 corrected, they are
#
# $$
# \begin{aligned}
# \text{BU 5:} \quad \frac{\partial\ell}{\partial\alpha} &= -\frac{\tilde A \sum_j 1/\tilde a_j}{(\beta + T)(\tilde A - \tilde B)} + \frac{1}{\alpha + k} \Bigl( k + \sum_{j=1}^{k} \frac{j}{\alpha + k - j} \Bigr), \\
# \text{BU 6:} \quad \frac{\partial\ell}{\partial\beta} &= -\frac{\tilde A \sum_j (j - \alpha)/\tilde a_j - \tilde B \sum_j j/\tilde b_j}{(\beta + T)^2 (\tilde A - \tilde B)} - \frac{1}{\beta + T} \Bigl( k - \sum_{j=1}^{T-k} \frac{k + j}{\beta + T - k - j} \Bigr).
# \end{aligned}
# $$
#
# Each summand is a multiple of a plain reciprocal, plus a constant. So these sums have closed forms too.

# %%
j, scale = sp.Symbol("j", positive=True), beta + T


def summed(summand, start, length):
    """The sum over j = 1 to length, of c + d / (start + length - j)."""
    d = sp.cancel(summand * (start + length - j)).subs(j, start + length)
    c = sp.cancel(summand - d / (start + length - j))
    assert not c.has(j)
    return c * length + d * closed_sum(start, length)


a_j, b_j = 1 - (j - alpha) / scale, 1 - j / scale
A, B = gamma_ratio(alpha + beta, T), gamma_ratio(beta, T)  # the common scale cancels
in_alpha = -A * summed(1 / a_j, alpha + beta, T) / (scale * (A - B)) + (
    k + summed(j / (alpha + k - j), alpha, k)
) / (alpha + k)
in_beta = -(A * summed((j - alpha) / a_j, alpha + beta, T) - B * summed(j / b_j, beta, T)) / (
    scale**2 * (A - B)
)
in_beta -= (k - summed((k + j) / (scale - k - j), beta, T - k)) / scale

for label, claim, by, form in [
    ("BU 5", "The derivative", alpha, in_alpha),
    ("BU 6", "So corrected, the derivative", beta, in_beta),
]:
    true_slope = sum(factor.diff(by) / factor for factor in sp.Mul.make_args(general))
    prove(label, f"{claim} holds for every $T$ and $k$.", *as_symbols(true_slope, form))

# %% [markdown]
# As printed, the last sum of BC 9 runs over $\alpha (n + x)/\bar n + T - k - j$, which is $\alpha + \beta + T - k - j$. It needs $\beta$ alone.


# %%
def product(start, length):
    return sp.prod(start + length - j for j in range(1, length + 1))


def reciprocals(start, length):
    return sum(1 / (start + length - j) for j in range(1, length + 1))


A, B, _, _ = pieces(variant_2, 1, 2, product, reciprocals)
refute(
    "BC 9",
    -alpha / mean_size * (A - B) + alpha / mean_size * reciprocals(alpha * total_ratio, 1),
    derivatives(truncated(1, 2))["BC 9"],
    at={alpha: 1, n: 41, x: 59, mean_size: 25},
    printed=r"the last sum has no $-\alpha$ in its denominator.",
    holds=r"it needs one, as in BC 8. Take an individual seen once in two samples.",
    effect="An optimiser given the printed gradient would stop in the wrong place. The note's figures use no derivative.",
)

# %% [markdown]
# ## The other lines, size by size
#
# The log-likelihoods remain, with the lines whose products leave out one factor. We check them for every $T$ up to 5 and every $k$. BU 4 is the logarithm of the rescaled form, and BC 4 and 7 are both
#
# $$
# \ell = \sum_{j=1}^{k} \log(\alpha + k - j) + \sum_{j=1}^{T-k} \log(\beta + T - k - j) - \log(A_p - B_p).
# $$

# %%
cases = [(k, T) for T in range(2, 6) for k in range(1, T + 1)]
sizes = "T ≤ 5"


def upto(length):
    return range(1, length + 1)


def kernel(k, T):
    """One individual's likelihood, without the binomial coefficient that the note calls constant."""
    return truncated(k, T) / sp.binomial(T, k)


def leaving_out(factors):
    """For each factor, the product of all the others."""
    return [sp.prod(factors[:j] + factors[j + 1 :]) for j in range(len(factors))]


def rescaled_factors(b, T):
    return [1 - (j - alpha) / (b + T) for j in upto(T)], [1 - j / (b + T) for j in upto(T)]


# %% [markdown]
# ### In $\alpha$ and $\beta$


# %%
def BU_4(k, T):
    A, B = rescaled_factors(beta, T)
    value = -log(sp.prod(A) - sp.prod(B)) - k * log(beta + T) + k * log(alpha + k)
    return (
        value
        + sum(log(1 - j / (alpha + k)) for j in upto(k))
        + sum(log(1 - (k + j) / (beta + T)) for j in upto(T - k))
    )


def BU_5(k, T):
    A, B = rescaled_factors(beta, T)
    own = (k + sum(j / (alpha + k - j) for j in upto(k))) / (alpha + k)
    numerators = [sum(leaving_out(A)), sp.prod(A) * sum(1 / factor for factor in A)]
    return [-top / (beta + T) / (sp.prod(A) - sp.prod(B)) + own for top in numerators]


def BU_6(k, T, sign):
    """The note has sign = -1 in the last sum."""
    A, B = rescaled_factors(beta, T)
    own = -(k - sum((k + sign * j) / (beta + T - k - sign * j) for j in upto(T - k))) / (beta + T)
    numerators = [
        sum((j - alpha) * leaving_out(A)[j - 1] - j * leaving_out(B)[j - 1] for j in upto(T)),
        sp.prod(A) * sum((j - alpha) / A[j - 1] for j in upto(T))
        - sp.prod(B) * sum(j / B[j - 1] for j in upto(T)),
    ]
    return [-top / (beta + T) ** 2 / (sp.prod(A) - sp.prod(B)) + own for top in numerators]


def slope(k, T, by):
    return log(kernel(k, T)).diff(by)


prove(
    "BU 4",
    "The log-likelihood.",
    [BU_4(*case) for case in cases],
    [log(kernel(*case)) for case in cases],
    upto=sizes,
)
prove(
    "BU 5",
    r"Both lines of the derivative in $\alpha$.",
    [BU_5(*case) for case in cases],
    [[slope(*case, alpha)] * 2 for case in cases],
    upto=sizes,
)
refute(
    "BU 6",
    BU_6(1, 2, sign=-1)[1],
    slope(1, 2, beta),
    at={alpha: 1, beta: 4},
    printed=r"the last sum has the terms $(k - j)/(\beta + T - k + j)$.",
    holds=r"they are $(k + j)/(\beta + T - k - j)$. Take an individual seen once in two samples.",
    effect="An optimiser given the printed gradient would stop in the wrong place. BC 6 gives the equivalent derivative correctly.",
)
prove(
    "BU 6",
    r"So corrected, both lines of the derivative in $\beta$ hold.",
    [BU_6(*case, sign=1) for case in cases],
    [[slope(*case, beta)] * 2 for case in cases],
    upto=sizes,
)

# %% [markdown]
# ### The two variants
#
# Each variant gives the log-likelihood twice: as it stands, and with a scale taken out of both products. Variant 1's scale is $\beta + T$, and Variant 2's is $\alpha + \beta + T$. We check both in terms of $\beta$, which each variant then replaces.


# %%
def own_terms(k, T):
    return sum(log(alpha + k - j) for j in upto(k)) + sum(
        log(beta + T - k - j) for j in upto(T - k)
    )


def tilde_1(T):
    return [sp.prod(factors) for factors in rescaled_factors(beta, T)]


def tilde_2(T):
    return [sp.prod(1 - (j + shift) / (alpha + beta + T) for j in upto(T)) for shift in (0, alpha)]


variants = {"BC 4": (tilde_1, beta), "BC 7": (tilde_2, alpha + beta)}
for label, (tilde, scale) in variants.items():
    forms = [
        [
            -log(product(alpha + beta, T) - product(beta, T)) + own_terms(k, T),
            -T * log(scale + T) - log(tilde(T)[0] - tilde(T)[1]) + own_terms(k, T),
        ]
        for k, T in cases
    ]
    prove(
        label,
        "The log-likelihood, plain and rescaled.",
        forms,
        [[log(kernel(*case))] * 2 for case in cases],
        upto=sizes,
    )

# %% [markdown]
# The derivatives use the products only through their ratio, so the rescaled lines follow from the plain ones. The first lines of BC 5 and 6 have a sum of products in place of $A_p A_s$.

# %%
for labels, tilde in [(("BC 5", "BC 6"), tilde_1), (("BC 8", "BC 9"), tilde_2)]:
    prove(
        labels,
        "Rescaling leaves $A_p / B_p$ unchanged.",
        [tilde(T)[0] / tilde(T)[1] for T in upto(5)],
        [product(alpha + beta, T) / product(beta, T) for T in upto(5)],
        upto=sizes,
    )
prove(
    ("BC 5", "BC 6"),
    "The sum of products that leave one factor out is $A_p A_s$.",
    [sum(leaving_out([z + T - j for j in upto(T)])) for T in upto(5)],
    [product(z, T) * reciprocals(z, T) for T in upto(5)],
    upto=sizes,
)

# %% [markdown]
# ## The library's gradient
#
# The library differentiates the stable form of [A12](12_beta_binomial_model.ipynb), and reaches the variants by the chain rule. For two samples the derivative in $\alpha$ is:


# %%
def gradient(T):
    return [
        sum(f * slope(k, T, by) for k, f in enumerate(frequencies(T), 1)) for by in (alpha, beta)
    ]


equation(r"\partial \ell / \partial \alpha", sp.factor(gradient(2)[0]))
lock(
    ("BU 5", "BU 6"),
    bb.gradient,
    [(frequencies(T), alpha, beta) for T in range(2, 6)],
    [gradient(T) for T in range(2, 6)],
    upto=sizes,
)

# To first order any likelihood is a plane, so the chain rule can be derived on one.
by_alpha, by_beta = sp.symbols(r"\ell_\alpha \ell_\beta")
plane = by_alpha * alpha + by_beta * beta
in_ratio = [plane.subs(beta, variant_1).diff(by) for by in (alpha, q)]
in_missed = [plane.subs(beta, variant_2).diff(by) for by in (alpha, x)]
lock(("BC 5", "BC 6"), bb.ratio_gradient, (by_alpha, by_beta, alpha, q), in_ratio)
lock(
    ("BC 8", "BC 9"),
    bb.missed_gradient,
    (*(part.subs(q, total_ratio - 1) for part in in_ratio), mean_size),
    in_missed,
)
