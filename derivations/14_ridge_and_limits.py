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
# # A14. The ridge, the limits and the other estimates
#
# The note's three figures each show a ridge. This appendix explains it, finds what the model becomes at the edges of its parameter space, and derives the estimates that the library reports beside the note's.

# %%
import numpy as np
import sympy as sp

from capest import log_likelihood
from capest.formulas import beta_binomial as bb

from audit import assume, equation, limitation, lock, prove, refute, reproduce
from repeated import alpha, beta, frequencies, log, marginal, p, rational, truncated

f_1, f_2 = frequencies(2)
cases = [(k, T) for T in range(2, 7) for k in range(1, T + 1)]

# %% [markdown]
# ## Why two samples give a ridge
#
# With $T = 2$ an observed individual was seen once or twice. One number then describes the data, and it cannot fix two parameters.

# %%
twice = truncated(2, 2)
equation(r"P(k = 2 \mid k > 0)", twice)
ridge_label = "Beyond: the ridge"
prove(
    ridge_label,
    "The likelihood depends on this one ratio alone.",
    [twice, truncated(1, 2)],
    [(alpha + 1) / (alpha + 2 * beta + 1), 1 - twice],
)

(best_share,) = sp.solve(sp.diff(f_1 * sp.log(1 - p) + f_2 * sp.log(p), p), p)
(ridge,) = sp.solve(twice - best_share, beta)
equation(r"\beta_{\text{ridge}}", sp.factor(ridge))
prove(
    ridge_label,
    "The maximum is a straight line through $(-1, 0)$.",
    ridge,
    f_1 / (2 * f_2) * (alpha + 1),
)

# %% [markdown]
# Along the ridge the constraint's total falls as $\alpha$ grows. It is unbounded as $\alpha \to 0$, and its lower limit is the Lincoln-Petersen estimate for two samples of size $\bar n$. That is also Chao's bound.

# %%
mean_size = (f_1 + 2 * f_2) / 2
total = sp.factor(bb.constraint_total(mean_size, alpha, ridge))
least = sp.factor(sp.limit(total, alpha, sp.oo))
equation(r"\hat N", total)
prove(ridge_label, r"The total falls as $\alpha$ grows.", 0, total.diff(alpha), relation=">")
prove(
    ridge_label,
    r"It runs from infinity down to $\bar n^2 / f_2$.",
    [sp.limit(total, alpha, 0), least],
    [sp.oo, mean_size**2 / f_2],
)
prove(
    ridge_label,
    "That lower limit is Chao's bound.",
    least,
    bb.chao(f_1 + f_2, f_1, f_2, sp.Integer(2)),
)

prove(
    "BC Figures 1-3",
    "The likelihood is constant along the ridge.",
    twice.subs(beta, ridge).diff(alpha),
    0,
)
limitation(
    "BC Figures 1-3",
    printed=r"$\alpha$ and $\beta$ are to be found by maximising the likelihood, which is drawn for $T = 2$.",
    holds="for $T = 2$ the maximum is a whole line.",
    effect=f"The figures are right, but two samples cannot estimate the total: Figure 1's data fit any total above {float(least.subs({f_1: 32, f_2: 9})):.1f} equally well. The method needs $T \\ge 3$.",
)

# %% [markdown]
# A third sample is enough. The expected ratios $r_1 = f_2/f_1$ and $r_2 = f_3/f_2$ determine both parameters, so different parameters give different laws. Observed ratios may give a negative solution, and the maximum is then on a boundary.

# %%
r_1, r_2 = sp.symbols("r_1 r_2", positive=True)
ratios = {r_1: rational(2, 3) / rational(1, 3), r_2: rational(3, 3) / rational(2, 3)}
(solution,) = sp.solve([r - ratio for r, ratio in ratios.items()], [alpha, beta], dict=True)
for parameter in (alpha, beta):
    equation(parameter, sp.factor(solution[parameter]))
    assert solution[parameter].free_symbols == {r_1, r_2}
prove(
    ridge_label,
    "For $T = 3$, the two ratios give back both parameters.",
    [solution[parameter].subs(ratios) for parameter in (alpha, beta)],
    [alpha, beta],
)

# %% [markdown]
# ## The note's figures
#
# The note does not print its simulated counts. Two samples of 25 leave one free number, so we try every value against the peak on each figure's colour bar. Only one fits each, and those are the counts that we infer. The agreement below is therefore no independent check, beyond the fact that some counts fit.

# %%
grid = np.arange(0.1, 15.2, 0.5)
peaks = {
    (50 - 2 * both, both): np.exp(log_likelihood([50 - 2 * both, both], grid[:, None], grid).max())
    for both in range(26)
}
for figure, (printed, counts) in enumerate(
    {"4.3e-10": (32, 9), "2.4e-8": (38, 6), "1.25e-6": (42, 4)}.items(), 1
):
    assert [
        candidate for candidate, peak in peaks.items() if abs(peak / float(printed) - 1) < 0.03
    ] == [counts]
    reproduce(
        f"BC Figure {figure}: peak on the colour bar, from the inferred counts {counts}",
        printed,
        peaks[counts],
        log_likelihood,
        inferred=True,
    )

# %% [markdown]
# The simulation behind them draws exactly $\bar n$ of the $N$ individuals each time, so the mean inclusion probability is $\bar n / N$ whatever $\alpha$ and $\beta$ are.

# %%
refute(
    "BC §2",
    bb.posterior_mean(0, 0, alpha, beta),
    sp.Rational(25, 100),
    at={alpha: 4, beta: 1},
    printed=r"the simulation's $\alpha$ and $\beta$ are the true parameters of the inclusion probabilities.",
    holds="dividing by the sum and drawing 25 of 100 gives another law. Compare the mean inclusion probability for Figure 3.",
    effect="The marked point need not lie on the ridge, and in Figures 2 and 3 it does not. That is no fault of the likelihood.",
)

# %% [markdown]
# ## The two edges
#
# Let $\alpha$ and $\beta$ grow with the mean $p$ fixed. The heterogeneity vanishes, and the law is binomial.

# %%
spread = sp.Symbol("theta", positive=True)
by_mean = {alpha: p / spread, beta: (1 - p) / spread}
limits = [sp.factor(rational(k, T).subs(by_mean)).subs(spread, 0) for k, T in cases]
prove(
    "Beyond: the binomial limit",
    "With no heterogeneity the law is binomial.",
    limits,
    [sp.binomial(T, k) * p**k * (1 - p) ** (T - k) for k, T in cases],
    upto="T ≤ 6",
)

# %% [markdown]
# Now let $\alpha \to 0$ with $\beta$ fixed. The chance of being seen goes to zero, so the total goes to infinity. Yet the law of the counts that *are* seen has a proper limit. The likelihood can therefore stay high while the total grows without bound, and that is why an interval may have no upper limit.


# %%
def limit_law(k, T):
    weights = [
        sp.expand_func(sp.binomial(T, i) * sp.gamma(i) * sp.gamma(beta + T - i) / sp.gamma(beta))
        for i in range(1, T + 1)
    ]
    return weights[k - 1] / sum(weights)


T = sp.Symbol("T", integer=True, positive=True)
zero_label = "Beyond: the limit of small alpha"
prove(zero_label, "The chance of being missed tends to 1.", marginal(0, T).subs(alpha, 0), 1)
prove(
    zero_label,
    r"The truncated law tends to one proportional to $\binom{T}{k} B(k, \beta + T - k)$.",
    [truncated(*case).subs(alpha, 0) for case in cases],
    [limit_law(*case) for case in cases],
    upto="T ≤ 6",
)

# %% [markdown]
# ## The constraint and Horvitz-Thompson
#
# The Horvitz-Thompson total divides the number seen by the chance of being seen. The constraint's total is that, times the observed mean count $\bar k$ over the fitted one. So the two agree as closely as the fit matches the mean.

# %%
n, mean_count = sp.symbols(r"n \bar{k}", positive=True)
sizes = range(2, 7)
prove(
    "Beyond: the Horvitz-Thompson total",
    "The ratio of the two totals is the observed mean count over the fitted one.",
    [
        bb.constraint_total(n * mean_count / T, alpha, beta)
        / bb.horvitz_thompson(n, T, alpha, beta)
        for T in sizes
    ],
    [mean_count / sum(k * truncated(k, T) for k in range(1, T + 1)) for T in sizes],
    upto="T ≤ 6",
)

# %% [markdown]
# ## Chao's bound
#
# Whatever the law of $p$, the expected frequencies $f_0$, $f_1$ and $f_2$ are, up to binomial coefficients, three successive moments of the odds $p/(1-p)$ under one positive weight. By the Cauchy-Schwarz inequality the middle one squared is at most the product of the other two. The bound is the $f_0$ that gives equality, which it does when everyone has the same $p$.


# %%
def expected(k):
    return sp.expand_func(sp.binomial(T, k)) * p**k * (1 - p) ** (T - k)


factor = sp.simplify(expected(0) * expected(2) / expected(1) ** 2)
equation(r"f_0 \ge " + sp.latex(factor * f_1**2 / f_2))
assume("Beyond: Chao's bound", "The Cauchy-Schwarz inequality.")
lock("Beyond: Chao's bound", bb.chao, (n, f_1, f_2, T), n + factor * f_1**2 / f_2)

# %% [markdown]
# When $f_2 = 0$ the ratio needs a correction. If the frequencies are Poisson with means $m_k$, then $f_1 (f_1 - 1)$ is unbiased for $m_1^2$, and $1/(f_2 + 1)$ for $1/m_2$ but for a factor $1 - e^{-m_2}$.

# %%
m, count = sp.Symbol("m", positive=True), sp.Symbol("f", integer=True, nonnegative=True)
for_square, for_inverse = count * (count - 1), 1 / (count + 1)
poisson_means = [
    sp.simplify(
        sp.summation(statistic * sp.exp(-m) * m**count / sp.factorial(count), (count, 0, sp.oo))
    )
    for statistic in (for_square, for_inverse)
]
prove(
    "Beyond: Chao's bound",
    "The Poisson means of the two statistics.",
    poisson_means,
    [m**2, (1 - sp.exp(-m)) / m],
)
lock(
    "Beyond: Chao's bound",
    bb.chao_corrected,
    (n, f_1, f_2, T),
    n + factor * for_square.subs(count, f_1) * for_inverse.subs(count, f_2),
)

# %% [markdown]
# ## The full likelihood
#
# For an interval, the number missed $x$ becomes a parameter, and the unseen contribute $P(0)^x$. In terms of the mean $p$ and the spread $\theta = 1/(\alpha + \beta)$, the log-likelihood is $\log(N!/x!)$, a constant, and one term for each $j$ from 0 to $T - 1$. The library maximises it through the two derivatives locked here.

# %%
x, odds, j, seen_more, missed_more = sp.symbols("x omega j A B", positive=True)
term = (
    seen_more * sp.log(p + j * spread)
    + (missed_more + x) * sp.log(1 - p + j * spread)
    - (n + x) * sp.log(1 + j * spread)
)
equation(r"\ell_j", term)


def in_odds(expression):
    return expression.subs(p, odds / (1 + odds)).replace(sp.log, log)


def from_terms(T):
    tallies = zip(range(T), *bb.tallies(frequencies(T)), strict=True)
    return in_odds(
        sum(
            term.subs({j: i, seen_more: a, missed_more: b, n: sum(frequencies(T))})
            for i, a, b in tallies
        )
    )


def from_model(T):
    counts = [x, *frequencies(T)]
    return in_odds(
        sum(
            f * sp.log((rational(k, T) / sp.binomial(T, k)).subs(by_mean))
            for k, f in enumerate(counts)
        )
    )


full = "Beyond: the full likelihood"
prove(
    full,
    "The terms sum to the log-likelihood of everyone, seen or not.",
    [from_terms(T) for T in sizes],
    [from_model(T) for T in sizes],
    upto="T ≤ 6",
)
arguments = ((j, seen_more, missed_more, n), x, odds, spread)
lock(full, bb.full_log_term, (*arguments, log, lambda value: log(1 + value)), in_odds(term))
lock(full, bb.full_mean_score, arguments, in_odds(term.diff(p)))
lock(full, bb.full_spread_score, arguments, in_odds(term.diff(spread)))
assume(
    full,
    "Wilks's theorem, for the chi-squared cut-off of the interval. It is an approximation, and chapter 11 measures the real coverage.",
)
