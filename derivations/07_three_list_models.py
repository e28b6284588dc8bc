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
# # A7. Eight models for three lists
#
# With three lists, each individual has one of eight histories, such as 101 for "on lists 1 and 3 only". Dupuis describes the dependence between lists by a graph, and writes each graph's model in capture probabilities that an expert can think about. This appendix sets up those models and proves D 4.1, D 4.2 and Propositions 1 and 2.

# %%
from itertools import combinations, permutations

import sympy as sp

from capest.formulas import dupuis

from audit import equation, lock, misprint, prove, refute
from graphical import (
    MODELS,
    capture,
    compatible_betas,
    events,
    in_terms_of,
    patterns,
    probabilities,
    symbol_table,
    where,
)
from integrals import beta_parameters, jacobian

theta, a = symbol_table(r"\theta"), symbol_table("a")
ordered_pairs = list(permutations("123", 2))

# %% [markdown]
# ## The models
#
# A model takes the lists in some order, and lets each depend on some earlier ones. $q_r$ is the chance of being on list $r$. $\mu_{r|s}$ is that chance for someone on list $s$, and $\lambda_{r|s}$ for someone who is not. Here is the probability of history 101 under each. The saturated model $[123]$ needs a chance $\nu$ of being on list 3 given both other lists.

# %%
for name, chain in MODELS.items():
    equation(rf"{name}: \quad \theta_{{101}}", probabilities(chain)["101"])

# %% [markdown]
# Each model is a probability distribution, and its parameters mean what their names say. It also has just the independences of its graph: two lists with no edge between them are independent given the third, and two with an edge are not.

# %%
tables = {name: probabilities(chain) for name, chain in MODELS.items()}
prove(
    "D §3",
    "In all eight models the probabilities sum to 1.",
    [sum(t.values()) for t in tables.values()],
    [1] * 8,
)

meanings = [
    (in_terms_of(tables[name], *event), symbol)
    for name, chain in MODELS.items()
    for symbol, event in events(chain).items()
]
prove(
    "D §3",
    "Each parameter is the marginal or conditional probability that it names.",
    *zip(*meanings, strict=True),
)


def independent_given_the_third(table, r, s):
    (third,) = set("123") - {r, s}
    cells = [[where(table, r + s + third, pair + bit) for pair in patterns(2)] for bit in "01"]
    return all(sp.expand(c[0] * c[3] - c[1] * c[2]) == 0 for c in cells)


def has_edge(name, r, s):
    return any(r in clique and s in clique for clique in name.split(","))


cases = [(name, r, s) for name in MODELS for r, s in combinations("123", 2)]
prove(
    "D §3",
    "An edge is missing just where the two lists are conditionally independent.",
    [independent_given_the_third(tables[name], r, s) for name, r, s in cases],
    [not has_edge(*case) for case in cases],
)

# %% [markdown]
# ## Identities between capture probabilities
#
# Write every capture probability as a ratio of sums of the $\theta_h$. The four identities then hold for any table, and for each of the six ordered pairs of lists.


# %%
def identities(table):
    """The two sides of the four identities, for every ordered pair of lists."""
    sides = {"D 4.1": [], "D 4.2": []}
    for r, s in ordered_pairs:
        q_r, q_s = in_terms_of(table, r), in_terms_of(table, s)
        mu_rs, mu_sr = in_terms_of(table, r, s, "1"), in_terms_of(table, s, r, "1")
        lambda_rs, lambda_sr = in_terms_of(table, r, s, "0"), in_terms_of(table, s, r, "0")
        sides["D 4.1"] += [
            (q_r, mu_rs * q_s + lambda_rs * (1 - q_s)),
            ((1 - mu_sr) * q_r, lambda_rs * (1 - q_s)),
        ]
        sides["D 4.2"] += [
            (q_r * mu_sr, q_s * mu_rs),
            ((1 - lambda_rs) * (1 - q_s), (1 - lambda_sr) * (1 - q_r)),
        ]
    return {label: list(zip(*pairs, strict=True)) for label, pairs in sides.items()}


for label, (left, right) in identities(theta).items():
    prove(label, "Both identities hold for every pair of lists.", left, right)

# %% [markdown]
# ## Proposition 1: the induced priors
#
# Give the $\theta_h$ a Dirichlet prior with weights $a_h$, and change variables to the saturated model's seven capture probabilities. The density, times the Jacobian, falls apart into seven beta kernels. So the seven are independent, and their parameters can be read off. We do this for all six orders of the lists.

# %%
derived, stated = {}, {}
for r, s, t in permutations("123"):
    chain = {r: "", s: r, t: r + s}
    table, variables = probabilities(chain), list(events(chain))
    density = sp.prod(table[h] ** (a[h] - 1) for h in table) * jacobian(
        list(table.values())[1:], variables
    )
    betas = beta_parameters(density, variables)
    derived |= {event: betas[symbol] for symbol, event in events(chain).items()}
    stated |= {events(chain)[symbol]: pair for symbol, pair in compatible_betas(a, chain).items()}

for event in [("1", "", ""), ("2", "1", "1"), ("2", "1", "0")]:
    equation(rf"{sp.latex(capture(*event))} \sim \operatorname{{beta}}{sp.latex(derived[event])}")
prove(
    ("D Prop 1", "D App A"),
    "Each capture probability is beta, with the summed weights of its two outcomes.",
    derived,
    stated,
)
lock("D Prop 1", dupuis.beta_prior, [(a, *event) for event in derived], list(derived.values()))

subsets = ["", "1", "2", "3", "12", "13", "23", "31", "123"]
lock(
    "D §4.2",
    dupuis.margin,
    [(a, lists) for lists in subsets],
    [{cell: where(a, lists, cell) for cell in patterns(len(lists))} for lists in subsets],
)

# %% [markdown]
# Dupuis recommends weights of 1/4, because every $q_r$ is then uniform and every conditional probability has Jeffreys's prior. Weights of 1 make $q_r$ a beta(4, 4), which is far from vague.


# %%
def with_weights(weight, event):
    return [parameter.subs(dict.fromkeys(a.values(), weight)) for parameter in derived[event]]


quarter, half = sp.Rational(1, 4), sp.Rational(1, 2)
simple = [event for event in derived if len(event[1]) < 2]
prove(
    "D §6",
    "Weights of 1/4 give uniform marginals and Jeffreys conditionals.",
    [with_weights(quarter, event) for event in simple],
    [[half, half] if event[1] else [1, 1] for event in simple],
)
prove("D §6", "Weights of 1 give beta(4, 4) marginals.", with_weights(1, ("1", "", "")), [4, 4])

# %% [markdown]
# ## Proposition 2: precisions and means
#
# The precision of a beta law is the sum of its parameters, and its mean is the first over that sum.

# %%
precision = {event: sum(pair) for event, pair in derived.items()}
mean = {event: pair[0] / sum(pair) for event, pair in derived.items()}

equal_precisions = []
for r, s, t in permutations("123"):
    equal_precisions += [(precision[s, "", ""], precision[t, "", ""])]
    equal_precisions += [(precision[s, r, bit], precision[t, r, bit]) for bit in "01"]
    equal_precisions += [(precision[s, r, "1"] + precision[s, r, "0"], precision[r, "", ""])]
prove("D Prop 2", "The four relations between precisions.", *zip(*equal_precisions, strict=True))

# %% [markdown]
# Each prior mean is the same ratio of weights as the probability is of the $\theta_h$. So the means obey D 4.1 and D 4.2 too.

# %%
prove(
    "D Prop 2",
    "A prior mean is the matching ratio of weights.",
    mean,
    {event: in_terms_of(a, *event) for event in mean},
)
for label, (left, right) in identities(a).items():
    prove("D Prop 2", f"The prior means satisfy {label}.", left, right)

# %% [markdown]
# ## Slips in these sections
#
# Appendix A quotes a general property of the Dirichlet law. The case that it uses is right, but the general statement is not, as a mean shows.

# %%
b = sp.symbols("b_1:4", positive=True)
refute(
    "D App A",
    b[1] / (b[1] + b[2]),
    b[1] / sum(b),
    at=dict.fromkeys(b, 1),
    printed=r"$\alpha_j / \sum_{i=1}^k \alpha_i$ is beta with parameters $b_j$ and $\sum_{i>j} b_i$.",
    holds=r"the second parameter is $\sum_{i \ne j} b_i$. Compare the means for $j = 2$ and $k = 3$.",
    effect="None: the proof needs only $j = 1$.",
    slip=True,
)
misprint("D §2", printed="history 111 is number 3.", holds="it is number 7.")
misprint(
    "D §4.2",
    printed=r"model $[12,13]$ has the parameter $\mu_{3|2}$.",
    holds=r"it has $\mu_{2|1}$, as section 3 says.",
)
