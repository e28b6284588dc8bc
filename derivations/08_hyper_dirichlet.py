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
# # A8. The hyper-Dirichlet prior is a set of independent betas
#
# Madigan and York put a hyper-Dirichlet prior on the probabilities of a model's cliques. Dupuis puts independent beta priors on its capture probabilities. Proposition 3 says that these are one prior. We prove it by changing variables, for every model and every way of writing it.

# %%
from itertools import permutations

import sympy as sp

from audit import assume, equation, misprint, prove, refute
from graphical import (
    MODELS,
    compatible_betas,
    events,
    in_terms_of,
    patterns,
    probabilities,
    signs,
    symbol_table,
    where,
)
from integrals import beta_parameters, jacobian

a = symbol_table("a")

# %% [markdown]
# ## The change of variables
#
# The hyper-Dirichlet density has a Dirichlet kernel for each clique, divided by one for each separator. Its free coordinates are one cell for each capture probability: the chance of the condition and of being on the list.


# %%
def cell(table, lists, present):
    """A clique probability, written as a product of capture probabilities."""
    if not lists:
        return sp.S.One
    constant, factors = sp.factor_list(sp.expand(where(table, lists, present)))
    return abs(constant) * sp.prod((f if f.is_Symbol else -f) ** power for f, power in factors)


def hyper_dirichlet(chain):
    table = probabilities(chain)
    return sp.prod(
        cell(table, lists, present) ** (sign * (where(a, lists, present) - 1))
        for lists, sign in signs(chain).items()
        for present in patterns(len(lists))
    )


def coordinates(chain):
    table = probabilities(chain)
    return [cell(table, given + on, present + "1") for on, given, present in events(chain).values()]


def stretch(chain):
    return jacobian(coordinates(chain), list(events(chain)))


def induced(chain):
    return beta_parameters(hyper_dirichlet(chain) * stretch(chain), events(chain))


# %% [markdown]
# ## Type I: two cliques that share a list
#
# For $[12,13]$ the coordinates are $\theta_{1++}$, $\theta_{01+}$, $\theta_{11+}$, $\theta_{0+1}$ and $\theta_{1+1}$.

# %%
chain = MODELS["[12,13]"]
q_1 = next(iter(events(chain)))
equation(r"\text{coordinates}", sp.Tuple(*coordinates(chain)))
equation("|J|", stretch(chain))
prove("D App B", "The Jacobian is as printed.", stretch(chain), q_1**2 * (1 - q_1) ** 2)

for symbol, parameters in induced(chain).items():
    equation(rf"{sp.latex(symbol)} \sim \operatorname{{beta}}{sp.latex(parameters)}")

# %% [markdown]
# The density times the Jacobian is a product of beta kernels, one for each parameter, so the parameters are independent. They are *compatible* if each has the beta law that [A7](07_three_list_models.ipynb) derived from the saturated model.

# %%
type_one = [{r: "", s: r, t: r} for r, s, t in permutations("123") if s < t]
prove(
    ("D Prop 3", "D App B"),
    "Type I: independent, compatible betas, in all three models.",
    [induced(c) for c in type_one],
    [compatible_betas(a, c) for c in type_one],
)

# %% [markdown]
# ## Type II: one list apart from a pair
#
# The pair can be written with either list first, so the three models have six parametrisations. For $[1,23]$ with list 2 first:

# %%
chain = MODELS["[1,23]"]
equation(r"\text{coordinates}", sp.Tuple(*coordinates(chain)))
equation("|J|", stretch(chain))

type_two = [{r: "", s: "", t: s} for r, s, t in permutations("123")]
prove(
    ("D Prop 3", "D App B"),
    "Type II: the same, in both parametrisations of all three models.",
    [induced(c) for c in type_two],
    [compatible_betas(a, c) for c in type_two],
)
independence = MODELS["[1,2,3]"]
prove(
    "D Prop 3", "The independence model.", induced(independence), compatible_betas(a, independence)
)

# %% [markdown]
# ## The converse
#
# The change of variables is one-to-one, since each capture probability is a ratio of the clique probabilities. So we can run it backwards: start from the compatible betas, divide by the Jacobian, and compare every exponent with the hyper-Dirichlet's.

# %%
chains = [*type_one, *type_two, independence]
prove(
    "D App B",
    "The clique probabilities determine the capture probabilities.",
    [[in_terms_of(probabilities(c), *event) for event in events(c).values()] for c in chains],
    [list(events(c)) for c in chains],
)


def from_betas(chain):
    kernels = (
        p ** (u - 1) * (1 - p) ** (v - 1) for p, (u, v) in compatible_betas(a, chain).items()
    )
    return beta_parameters(sp.prod(kernels) / stretch(chain), events(chain))


prove(
    "D Prop 3",
    "Independent, compatible betas give the hyper-Dirichlet density.",
    [from_betas(c) for c in chains],
    [beta_parameters(hyper_dirichlet(c), events(c)) for c in chains],
)

# %% [markdown]
# ## What rests on Geiger and Heckerman
#
# For type II, Dupuis argues both directions from a theorem of Geiger and Heckerman, and not from a Jacobian. The proposition does not need it, as we have just seen. The theorem gives something stronger, which we do not prove: the betas need not be assumed at all.

# %%
assume(
    "D App B",
    "Geiger and Heckerman (1997), as Dupuis cites it: if both parametrisations of a pair have independent parameters with positive densities, then the pair's prior is Dirichlet.",
)

# %% [markdown]
# The end of that argument repeats the law of $\mu_{3|2}$ where it needs that of $\lambda_{3|2}$.

# %%
*_, (lambda_first, lambda_second), (mu_first, mu_second) = induced(MODELS["[1,23]"]).values()
refute(
    "D App B",
    mu_first / (mu_first + mu_second),
    lambda_first / (lambda_first + lambda_second),
    at={a[h]: weight for h, weight in zip(a, [2, 1, 1, 1, 2, 1, 1, 1], strict=True)},
    printed=r"$\lambda_{3|2}$ is beta$(a_{+11}, a_{+10})$.",
    holds=r"it is beta$(a_{+01}, a_{+00})$. Compare their means.",
    effect="None: the argument goes through with the right subscripts.",
    slip=True,
)
misprint(
    "D App B",
    printed=r"$\theta_{+11}$ is independent of $(\theta_{+01}, \theta_{+10}, \theta_{+11})$.",
    holds=r"$\theta_{1++}$ is.",
)
misprint(
    "D cross-references",
    printed="several propositions and appendices are cited by the wrong number. Appendix B, for one, says that it proves Proposition 4, and section 4.4 cites Proposition 5 and Appendix D.",
    holds="Appendix B proves Proposition 3, and section 4.4 means Proposition 4 and Appendix C. The constraints on the betas are in Proposition 2, and the likelihoods in Appendix D.",
)
