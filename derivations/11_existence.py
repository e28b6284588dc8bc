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
# # A11. When the posterior exists
#
# A prior such as $1/N^t$ has no finite sum, so the posterior may have none either. Everything turns on how fast $I_m(N)$ decays. This appendix finds that rate for every model, which gives Propositions 5 and 6 and tells the library how to close its sums.

# %%
from itertools import combinations

import sympy as sp
from IPython.display import Markdown
from sympy import gamma

from capest.formulas import dupuis

from audit import assume, equation, limitation, lock, misprint, prove, refute, reproduce
from graphical import MODELS, integrated_likelihood, patterns, plus, signs, symbol_table

x, u, v, N = sp.symbols("x u v N", positive=True)
t = sp.Symbol("t", nonnegative=True)
counts, a = symbol_table("n") | {"000": x}, symbol_table("a")

# %% [markdown]
# ## A ratio of gamma functions
#
# By Stirling's formula, $\Gamma(N+v)/\Gamma(N+u)$ behaves like $N^{v-u}$. We take the limit of the logarithm of their ratio.

# %%
log_ratio = sp.limit(sp.loggamma(N + v) - sp.loggamma(N + u) - (v - u) * sp.log(N), N, sp.oo)
prove("D App E", r"$\Gamma(N+v)/\Gamma(N+u) \sim N^{v-u}$.", log_ratio, 0)
refute(
    "D App E",
    sp.exp(v - u),
    sp.exp(log_ratio),
    at={u: 1, v: 2},
    printed=r"$\Gamma(N+v)/\Gamma(N+u) \sim e^{v-u} N^{v-u}$.",
    holds="there is no factor $e^{v-u}$: it cancels against the $e^{u-v}$ that the appendix finds earlier.",
    effect="None: a constant factor does not affect convergence.",
)

# %% [markdown]
# ## The tail of each model
#
# Each $I_m(N)$ of [A10](10_marginal_likelihoods.ipynb) has as many gamma functions of $x$ above the line as below it. So it decays like $x^{-\tau_m}$, where $\tau_m$ is the sum of the arguments below less the sum of those above.


# %%
def decay(expression):
    factors = [factor.as_base_exp() for factor in sp.Mul.make_args(expression) if factor.has(x)]
    assert all(base.func is gamma and base.args[0].diff(x) == 1 for base, _ in factors)
    assert sum(power for _, power in factors) == 0
    return sp.expand(-sum(power * base.args[0] for base, power in factors))


tau = {name: decay(integrated_likelihood(counts, a, chain)) for name, chain in MODELS.items()}
weight_seen = plus(a, "+++") - a["000"]
for name, exponent in tau.items():
    equation(rf"\tau_{{{name}}} - (a - a_{{000}})", exponent - weight_seen)

# %% [markdown]
# Under the prior $1/N^t$, the sum for the moment of order $k$ has terms like $N^{k - t - \tau_m}$. It converges just when
#
# $$t + \tau_m > k + 1.$$
#
# With $k = 0$ this is Proposition 5, and with $k = 1$ it is Dupuis's condition for the mean. The paper proves two cases and states two more. The other four follow by permuting the lists.

# %%
power, j = sp.Symbol("p", positive=True), sp.Symbol("j", integer=True, positive=True)
series = sp.Sum(j**-power, (j, 1, sp.oo))
finite_case = series.doit().args[0]
equation(series, sp.latex(finite_case.expr) + r" \quad \text{if } " + sp.latex(finite_case.cond))
condition = finite_case.cond
prove("Beyond: any moment", "A sum of $N^{-p}$ converges when $p > 1$.", condition, power > 1)
prove(
    "Beyond: any moment",
    "It diverges at $p = 1$, and so for any smaller $p$.",
    sp.integrate(1 / N, (N, 1, sp.oo)),
    sp.oo,
)

n = plus(counts, "+++") - x
on = {"1": "1++", "2": "+1+", "3": "++1"}
alone = {"1": "100", "2": "010", "3": "001"}
others_only = {"1": "011", "2": "101", "3": "110"}
printed = {
    "[123]": weight_seen,
    "[1,2,3]": sum(plus(counts, p) + plus(a, p) for p in on.values()) - n,
}
for r, name in zip("123", ["[12,13]", "[12,23]", "[13,23]"], strict=True):
    printed[name] = counts[others_only[r]] + weight_seen + a[others_only[r]]
for r, name in zip("123", ["[1,23]", "[2,13]", "[3,12]"], strict=True):
    printed[name] = (
        plus(counts, on[r]) - counts[alone[r]] + weight_seen + plus(a, on[r]) - a[alone[r]]
    )

prove(("D Prop 5", "D App E"), "The exponents of all eight models are as stated.", tau, printed)
misprint(
    "D §6",
    printed="the condition for $[1,23]$ is symmetric in lists 2 and 3 because $n_{011}$ and $a_{011}$ are.",
    holds="its terms are $n_{1++} - n_{100}$ and $a_{1++} - a_{100}$, which are symmetric too.",
)
lock(
    "D Prop 5",
    dupuis.tail_exponent,
    [(counts, a, signs(chain)) for chain in MODELS.values()],
    list(tau.values()),
)

# %% [markdown]
# One factor in the printed proof for $[12,13]$ has the wrong subscripts, though the exponent drawn from it is right.

# %%
below = gamma(x + counts["010"] + plus(counts, "0+1") + plus(a, "0++"))
refute(
    "D App E",
    decay(gamma(x + counts["001"] + plus(a, "0+1")) / below),
    decay(gamma(x + counts["010"] + plus(a, "0+0")) / below),
    at={counts["001"]: 5, counts["010"]: 2, counts["011"]: 1, **{a[h]: 1 for h in patterns(3)[:4]}},
    printed=r"$T_3$ has $\Gamma(N - n + n_{001} + a_{0+1})$ above the line.",
    holds=r"it has $\Gamma(N - n + n_{010} + a_{0+0})$. Compare the rates of decay.",
    effect="None: the next line uses the right exponent.",
    slip=True,
)

# %% [markdown]
# ## The model average
#
# The average exists just when every model's posterior does. The saturated model has the heaviest tail, whatever the data, so it alone decides.

# %%
nonnegative = {symbol: sp.Symbol(symbol.name, nonnegative=True) for symbol in counts.values()}
submodels = [tau[name].subs(nonnegative) for name in MODELS if name != "[123]"]
prove(
    ("D Prop 6", "D App F"),
    "Every other model decays faster than the saturated one.",
    submodels,
    [tau["[123]"]] * 7,
    relation=">",
)
misprint(
    "D App F",
    printed="the weight of $[1,23]$ is $a + a_{1++} - a_{100}$.",
    holds="it is $a - a_{000} + a_{1++} - a_{100}$, as in Proposition 5, and still above $a - a_{000}$.",
)
lock("D Prop 6", dupuis.tail_exponent, (counts, a, {"123": 1}), weight_seen)

# %% [markdown]
# ## What exists under the usual priors
#
# The table gives $t + \tau$ for the model average, and the highest moment that this allows. The data play no part.

# %%
priors = {
    "Uniform": 1,
    "Jeffreys": sp.Rational(1, 2),
    "Dupuis": sp.Rational(1, 4),
    "Perks": sp.Rational(1, 8),
    "Haldane": 0,
}
weight = sp.Symbol("a_h", nonnegative=True)
average = t + tau["[123]"].subs(dict.fromkeys(a.values(), weight))


def what_exists(exponent):
    highest = sp.ceiling(exponent) - 2
    names = {0: "posterior only", 1: "mean", 2: "variance"}
    return f"{float(exponent):g}: " + (
        "nothing" if highest < 0 else names.get(highest, f"moment {highest}")
    )


rows = [
    f"| {name}, {w} | "
    + " | ".join(what_exists(average.subs({weight: w, t: power})) for power in (0, 1))
    + " |"
    for name, w in priors.items()
]
Markdown("\n".join(["| Weights | Flat prior on $N$ | Prior $1/N$ |", "|:--|:--|:--|", *rows]))

# %% [markdown]
# The table corrects one word of section 7, and qualifies its last sentence.

# %%
refute(
    "D §7",
    average <= 1,
    True,
    at={t: 0, weight: sp.Rational(1, 4)},
    printed="the posterior does not exist, that is $t + a - a_{000} \\le 1$, with a uniform prior for $N$ *or* the Perks prior.",
    holds="it fails only with the uniform prior *and* the Perks prior.",
    effect="None: the next clause says that it exists under the recommended weights.",
    slip=True,
)
prove(
    "D §7",
    "The recommended weights give 1.75 with the flat prior, and 2.75 with $1/N$.",
    [average.subs({t: power, weight: priors["Dupuis"]}) for power in (0, 1)],
    [sp.Rational(7, 4), sp.Rational(11, 4)],
)
limitation(
    "D §7",
    printed='a precision of 2 "solves, in a way" the conflict between a vague prior and the existence of the mean.',
    holds="the mean then needs the prior $1/N$, and the variance exists under neither prior.",
    effect="The recommendation stands with the prior $1/N$, which is the library's default. Report a median and an interval.",
)

# %% [markdown]
# Section 6's sentence on Haldane's prior breaks off. With all weights zero, the saturated model's exponent is $t$, which is never above 1. A smaller model can still have a posterior, if enough individuals are on lists that it keeps apart and no cell of its cliques is empty.

# %%
prove(
    "D §6",
    "Under Haldane's prior the saturated model's exponent is $t$.",
    average.subs(weight, 0),
    t,
)
misprint(
    "D §6",
    printed="the sentence on Haldane's prior breaks off, perhaps only in our machine-extracted copy.",
    holds="under Haldane's prior, neither the saturated model's posterior nor the average exists, with either prior on $N$.",
)

# %% [markdown]
# Section 6 also works three examples under $[12,13]$ with $n_{011} = 0$.

# %%
sparse = dict.fromkeys(patterns(3), 1) | {"011": 0}
for name, power, value in [("Perks", 0, "1"), ("Perks", 1, "2"), ("Dupuis", 1, "3")]:
    exponent = dupuis.tail_exponent(
        sparse, dict.fromkeys(sparse, priors[name]), signs(MODELS["[12,13]"])
    )
    assert power + exponent == int(value)
    reproduce(
        f"D §6: exponent with {name}'s weights and t = {power}",
        value,
        power + exponent,
        dupuis.tail_exponent,
    )

# %% [markdown]
# ## Any decomposable model, on any number of lists
#
# Only the all-absent cell of a clique or separator holds $x$. So a history adds its count and weight to $\tau$ once for each clique that it touches, and takes them away once for each separator. In a junction tree, the cliques and separators that a history touches form a forest, and a forest has as many trees as it has vertices less edges. The cliques that hold any one list are joined in the tree, so each tree is one connected group of the history's lists. Hence
#
# $$\tau_m = \sum_{h \ne 0} \Bigl[ c_m(h)\, a_h + \bigl(c_m(h) - 1\bigr)\, n_h \Bigr],$$
#
# where $c_m(h)$ is the number of connected pieces that the graph has on the lists of $h$ alone. **The data help only through individuals whose own lists are not connected among themselves.** In the saturated model there are none. We check the formula against every graph of up to five lists.


# %%
def as_chain(lists, edges):
    """An order in which each list's earlier neighbours are all joined, if the graph has one."""
    if not lists:
        return {}
    for last in lists:
        around = [r for r in lists if frozenset((r, last)) in edges]
        if all(frozenset(pair) in edges for pair in combinations(around, 2)):
            rest = as_chain(lists.replace(last, ""), edges)
            return None if rest is None else rest | {last: "".join(around)}
    return None


def pieces(history, edges):
    groups = [{str(r)} for r, bit in enumerate(history, 1) if bit == "1"]
    for edge in edges:
        joined = [group for group in groups if group & edge]
        if len(joined) == 2:
            groups = [group for group in groups if group not in joined] + [joined[0] | joined[1]]
    return len(groups)


def graphs(lists):
    possible = [frozenset(pair) for pair in combinations(lists, 2)]
    every = (
        set(edges) for size in range(len(possible) + 1) for edges in combinations(possible, size)
    )
    return [(edges, chain) for edges in every if (chain := as_chain(lists, edges)) is not None]


decomposable = {size: graphs("12345"[:size]) for size in range(2, 6)}
assert [len(found) for found in decomposable.values()] == [2, 8, 61, 822]

arguments, by_pieces = [], []
for size, found in decomposable.items():
    # Plain polynomials, because general expressions are slow over 893 models.
    ring, *symbols = sp.ring([f"{letter}{h}" for letter in "na" for h in patterns(size)], sp.ZZ)
    n_h, a_h = (
        dict(zip(patterns(size), part, strict=True))
        for part in (symbols[: 2**size], symbols[2**size :])
    )
    for edges, chain in found:
        arguments.append((n_h, a_h, signs(chain)))
        by_pieces.append(
            sum(pieces(h, edges) * (a_h[h] + n_h[h]) - n_h[h] for h in patterns(size)[1:])
        )

lock("Beyond: any decomposable model", dupuis.tail_exponent, arguments, by_pieces, upto="K ≤ 5")
assume(
    "Beyond: any decomposable model",
    "The standard theorem that a decomposable graph has a junction tree, over which its marginal likelihood factorises.",
)
