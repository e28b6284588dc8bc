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
# # 3. Choices and approximations
#
# Chapman's estimate has been the standard since 1951. When does it mislead? And if we replace it with a posterior, how much do our own choices of design and prior matter? The answer to both is the same: look at the overlap.

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy import stats

import capest
from capest import datasets
from capest.formulas import webster_kemp as wk

from paper import BLUE, GREY, RED, chapter, say, show, table

chapter(3)

# %% [markdown]
# ## When Chapman misleads
#
# Chapman's estimate of the number missed, [`capest.formulas.webster_kemp.chapman`](../capest/formulas/webster_kemp.py) less the number found, is
#
# $$
# \hat X = \frac{x_A\, x_B}{n_{AB} + 1}. \tag{3.1}
# $$
#
# It is the *peak* of one of the posteriors ([WK 29](../derivations/04_designs_and_priors.ipynb)). The posteriors lean to the right, so it is always below the mean ([WK 21](../derivations/04_designs_and_priors.ipynb)). Take two lists of 100, and vary their overlap.

# %%
overlap = np.arange(1, 101)
chapman = wk.chapman(100, 100, overlap) - (200 - overlap)
exhaustive = chapman / wk.mean_missed(100, 100, overlap, shift=2)
fixed = chapman[2:] / wk.mean_missed(100, 100, overlap[2:], shift=0)

fig, ax = plt.subplots()
ax.plot(overlap, exhaustive, label="both searched for everything")
ax.plot(overlap[2:], fixed, "--", label="both stopped at 100")
ax.axhline(1, color=GREY, linewidth=0.8)
ax.set(
    xlabel="Overlap of two lists of 100",
    ylabel="Chapman's estimate / posterior mean",
    ylim=(0, 1.05),
)
ax.legend(loc="lower center")
assert max(exhaustive.max(), fixed.max()) < 1 and exhaustive[-1] == 0 and exhaustive[0] < 0.5
show(
    fig,
    "chapman-against-the-mean",
    "Chapman's estimate of the number missed falls furthest below the posterior mean at both ends: when the lists barely meet, and when they almost coincide.",
)

# %% [markdown]
# The left end matters most, because there the number missed is large. At the right end Chapman's estimate is unbiased over repeated searches, and the number missed is small. But his estimate and Seber's standard error are both exactly zero once one list lies inside the other. That claims a certainty which no search can give.

# %%
nested = capest.two_lists(40, 10, 10)
assert (nested.chapman - nested.observed, nested.seber_variance) == (0, 0)
say(
    f"If A finds 40 items and B finds 10 of the same ones, the posterior gives a {nested.missed.sf(0):.0%} chance that something was missed, and its interval reaches {nested.missed.interval()[1]:.0f}."
)

# %% [markdown]
# ## The design and the prior
#
# A searcher who looks for everything tells us something by the number found. One who stops at a quota does not. The design is *exhaustive* if both look for everything, *fixed* if both have a quota, and *mixed* if one does. The prior on the total may be flat, near-flat as in chapter 2, or *inverse-square*, falling like $1/N^2$. Each design, with its prior, acts like $s$ extra items on both lists ([one shift](../derivations/04_designs_and_priors.ipynb "Beyond: one shift")), so one formula, [`capest.formulas.webster_kemp.mean_missed`](../capest/formulas/webster_kemp.py), covers them all:
#
# $$
# \mathrm E[X] = \frac{(x_A + 1)(x_B + 1)}{n_{AB} + s - 2}. \tag{3.2}
# $$
#
# A few extra items are nothing beside an overlap of 171, and everything beside an overlap of 3.

# %%
designs = [
    ("fixed", "flat", 0),
    ("mixed", "flat", 1),
    ("exhaustive", "near-flat", 2),
    ("exhaustive", "inverse-square", 4),
]
studies = {"May: overlap 171": datasets.may, "Chao, males: overlap 3": datasets.chao_male}
fig, panels = plt.subplots(1, 2, sharey=True, figsize=(7.5, 2.8))
medians = {}
for ax, (title, study) in zip(panels, studies.items(), strict=True):
    for row, (search, prior, _) in enumerate(designs):
        missed = capest.two_lists(*study.pair, search=search, size_prior=prior).missed
        ax.plot(missed.interval(), [row, row], color=BLUE)
        ax.plot(missed.median(), row, "o", color=BLUE)
        medians.setdefault(title, []).append(missed.median())
    ax.set(title=title, xlabel="Number missed")
panels[0].set(
    yticks=range(4),
    yticklabels=[f"{search}, {prior} ($s$ = {s})" for search, prior, s in designs],
    ylim=(3.5, -0.5),
)
panels[0].set_xticks(range(0, 11, 2))
panels[1].set(xscale="log", xlabel="Number missed (log scale)")
large, small = medians.values()
assert max(large) - min(large) <= 1 and max(small) > 3 * min(small)
show(
    fig,
    "designs-and-priors",
    "The design and the prior matter only when the overlap is small. Dots are medians, and lines are 95% intervals.",
)

# %% [markdown]
# With a small overlap, use what you know. Reviewers who screened 500 records know that the total is at most 500, and any SciPy distribution can be the prior.

# %%
unbounded = capest.two_lists(21, 19, 1)
bounded = capest.two_lists(21, 19, 1, size_prior=stats.randint(0, 501))
print(unbounded.missed, bounded.missed, sep="\n")

# %% [markdown]
# ## Is the near-flat prior flat enough?
#
# The closed forms need the prior $(N+1)/(N+2)$. Webster and Kemp bound the change from an exactly flat prior: less than one part in $n + 1$, for any moment ([WK 58](../derivations/05_bounds_and_limits.ipynb)). The library sums the flat-prior posterior itself, so we can see how tight that is.

# %%
rows = []
for counts in [
    (2, 2, 1),
    (10, 12, 8),
    datasets.chao_female.pair,
    datasets.may.pair,
    datasets.chao_male.pair,
]:
    near, flat = (capest.two_lists(*counts, size_prior=prior) for prior in ("near-flat", "flat"))
    change, bound = flat.missed.mean() / near.missed.mean() - 1, 1 / (near.observed + 1)
    assert -bound / 2 < change < 0
    rows.append(
        [
            counts,
            f"{near.missed.mean():,.4f}",
            f"{flat.missed.mean():,.4f}",
            f"{change:.4%}",
            f"±{bound:.2%}",
        ]
    )
table(["Counts", "Near-flat mean", "Flat mean", "Change", "Bound"], rows)

# %% [markdown]
# The bound is safe, with room to spare, and the change is always downward. Nobody need worry about this choice.
#
# ## How good is the Poisson limit?
#
# When both searches find nearly everything, the posterior is close to a Poisson law. The limit needs $x_A$, $x_B$ and the overlap all to be large, with the rate
#
# $$
# \lambda = \frac{x_A\, x_B}{n_{AB}} \tag{3.3}
# $$
#
# held fixed ([the Poisson limit](../derivations/05_bounds_and_limits.ipynb "Beyond: the Poisson limit")). The paper prints $n$ in place of $n_{AB}$ ([WK App B](../derivations/05_bounds_and_limits.ipynb)). The two agree in the limit, but real counts are not in the limit. We measure the gap by the total variation distance: the most by which the two laws differ on any event.

# %%
x = np.arange(200)


def laws(x_a, x_b, n_ab):
    exact = capest.two_lists(x_a + n_ab, x_b + n_ab, n_ab, search="fixed").missed
    return exact, stats.poisson(x_a * x_b / n_ab), stats.poisson(x_a * x_b / (x_a + x_b + n_ab))


def distances(*counts):
    exact, *poissons = laws(*counts)
    return [(np.abs(exact.pmf(x) - law.pmf(x)).sum() + exact.sf(x[-1])) / 2 for law in poissons]


fig, (left, right) = plt.subplots(1, 2)
exact, *poissons = laws(6, 94, 171)
left.bar(x[:13], exact.pmf(x[:13]), color="0.8", label="exact")
sizes = np.array([8, 16, 32, 64, 128, 256, 512, 1024])
gaps = np.array([distances(size, size, size**2 // 4) for size in sizes])
styles = [("rate $x_A x_B / n_{AB}$", BLUE, "o-"), ("printed rate $x_A x_B / n$", RED, "s--")]
for law, gap, (label, colour, style) in zip(poissons, gaps.T, styles, strict=True):
    left.plot(x[:13], law.pmf(x[:13]), style, color=colour, label=label, markersize=4)
    right.loglog(sizes, gap, style, color=colour, markersize=4)
left.set(
    title="The May counts",
    xlabel="Number missed",
    ylabel="Probability",
    ylim=(0, 0.36),
    xticks=range(0, 13, 2),
)
left.legend()
right.set(
    title="Towards the limit, with $\\lambda$ = 4",
    xlabel="$x_A = x_B$",
    ylabel="Total variation distance",
)
ours, printed = distances(6, 94, 171)
assert (round(ours, 2), round(printed, 2)) == (0.13, 0.35)
assert (np.diff(gaps, axis=0) < 0).all() and gaps[-1].max() < 0.01
show(
    fig,
    "poisson-limit",
    f"The Poisson limit is real but slow. For the May counts, with fixed sample sizes, the distance is {ours:.2f} with our rate and {printed:.2f} with the printed one.",
)

# %% [markdown]
# ## What to conclude
#
# With a large overlap, and a fair number found by each searcher alone, all these estimates agree and the choice among them is a matter of taste. With a small overlap, no single number is a fair summary and the prior matters: state the design, and try more than one prior. There is no reason to use the Poisson law, since the exact one costs nothing.
