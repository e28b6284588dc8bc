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
# # 8. What exists, and what a grid hides
#
# The usual way to compute these posteriors is to pick a largest number missed, and sum up to it. That always gives a mean. But what if the true sum is infinite? The computer will not say so. It will return a number that reflects only where you stopped.

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy import stats

import capest
from capest import datasets
from capest.formulas import dupuis

from paper import BLUE, ORANGE, RED, chapter, say, show, table

chapter(8)

# %% [markdown]
# ## The tail decides
#
# Far out, each model's likelihood decays like a power, $N^{-\tau}$. Dupuis found the powers ([D Prop 5](../derivations/11_existence.ipynb)), and [`capest.formulas.dupuis.tail_exponent`](../capest/formulas/dupuis.py) holds them. Under the prior $1/N^t$, the moment of order $k$ exists just when
#
# $$
# t + \tau > k + 1. \tag{8.1}
# $$
#
# The data raise $\tau$ only through individuals whose own lists are [not connected among themselves](../derivations/11_existence.ipynb "Beyond: any decomposable model"). Here is $t + \tau$ for the spina bifida counts of chapter 5.

# %%
exponents = capest.many_lists(datasets.spina_bifida.counts).tail_exponents
assert min(exponents, key=exponents.get) == "[123]"
table(
    ["Model", "$t + \\tau$"],
    [
        [f"`{name}`", f"{value:g}"]
        for name, value in sorted(exponents.items(), key=lambda item: item[1])
    ],
)

# %% [markdown]
# The saturated model connects everything, so no amount of data lightens its tail. And an average has the tail of its heaviest member, however little weight that has ([D Prop 6](../derivations/11_existence.ipynb)). So what exists depends on the priors alone. With a weight $a_h$ on each of the eight histories, $\tau = 7 a_h$.

# %%
weight, t = np.meshgrid(np.linspace(0, 0.6, 61), np.linspace(-0.25, 2.25, 51))
histories = ["000", *datasets.spina_bifida.counts]
exponent = t + dupuis.tail_exponent(
    dict.fromkeys(histories, 0), dict.fromkeys(histories, weight), {"123": 1}
)
assert np.allclose(exponent, t + 7 * weight)

fig, ax = plt.subplots(figsize=(7.5, 4))
ax.contourf(
    weight,
    t,
    exponent,
    levels=[-1, 1, 2, 3, 9],
    colors=["0.85", "#FBE3B0", "#CBE6F7", "#8FD1BC"],
)
for place, text in [
    ((0.045, 0.3), "nothing"),
    ((0.14, 0.52), "posterior"),
    ((0.283, 0.52), "and mean"),
    ((0.47, 1.65), "and variance"),
]:
    ax.text(*place, text, ha="center", va="center", style="italic")
for name, value in {"Perks": 1 / 8, "Dupuis": 1 / 4, "Jeffreys": 1 / 2}.items():
    ax.plot([value, value], [0, 1], "o", color="black")
    ax.text(value, 1.1, name, ha="center")
ax.plot(1 / 4, 1, "o", markersize=13, fillstyle="none", color=RED)
ax.set(
    xlabel="Prior weight $a_h$ of each history",
    ylabel="Power $t$ in the prior $1/N^t$",
    yticks=[0, 1, 2],
)
show(
    fig,
    "existence-map",
    "What exists for the average over models of three lists. The library's default (circled) has a mean but no variance. Perks's weights have no mean, and with a flat prior no posterior. The names are those of the weights; Jeffreys's prior on the total is $t = 1$.",
)

# %% [markdown]
# ## A mean that never settles
#
# Perks's weights, 1/8 each, are a common choice: R's `dga` package suggests them, with the prior $1/N$ and a grid that the user picks. By the map, that mean is infinite. We imitate the grid by cutting the prior off, and use the hepatitis counts of chapter 6.

# %%
counts = datasets.hepatitis_a.counts
uncut = {weight: capest.many_lists(counts, capture_prior=weight).total for weight in (1 / 8, 1 / 4)}
cut_offs = 10 ** np.arange(3, 10)


def cut_at(largest, weight):
    """The total under the prior 1/N, cut off at this number missed."""
    prior = stats.zipfian(1, datasets.hepatitis_a.observed + largest)
    return capest.many_lists(counts, capture_prior=weight, size_prior=prior).total


# %%
fig, panels = plt.subplots(1, 2, sharey=True)
drift = {}
for ax, (weight, whole), title in zip(
    panels,
    uncut.items(),
    ["Perks's weights: no mean exists", "Dupuis's weights: the mean exists"],
    strict=True,
):
    totals = [cut_at(largest, weight) for largest in cut_offs]
    drift[weight] = [total.mean() for total in totals]
    ax.semilogx(cut_offs, drift[weight], "o-", color=ORANGE, label="mean")
    ax.semilogx(cut_offs, [total.median() for total in totals], "s--", color=BLUE, label="median")
    ax.set(title=title, xlabel="Largest number missed on the grid")
    assert totals[-1].median() == whole.median()
panels[0].set(ylabel="Total", ylim=(0, None))
panels[0].legend()
assert [round(drift[1 / 8][i]) for i in (0, 3)] == [354, 646]  # as dga 2.0.2 gives on those grids
assert uncut[1 / 8].mean() == np.inf and np.isclose(
    drift[1 / 4][-1], uncut[1 / 4].mean(), rtol=1e-4
)
show(
    fig,
    "drifting-mean",
    "A cut-off turns an infinite mean into any number you like. The median hardly moves.",
)

# %%
kosovo = datasets.kosovo
cut = capest.many_lists(
    kosovo.counts, capture_prior=1 / 16, size_prior=stats.zipfian(1, kosovo.observed + 1000)
).total
whole = capest.many_lists(kosovo.counts, capture_prior=1 / 16).total
assert whole.median() > 2 * cut.median()
say(
    f"A short grid can spoil the median too. Four lists of killings in Kosovo hold {kosovo.observed:,} names. A grid that allows 1,000 more gives a median total of "
    f"{cut.median():,.0f}, as if the lists were complete. With no cut-off it is {whole.median():,.0f}."
)

# %% [markdown]
# ## No grid
#
# Knowing the power lets the library do without a grid. It sums the first terms, integrates the smooth middle, and closes the tail exactly ([summing to infinity](../derivations/15_summation.ipynb "Beyond: summing to infinity")). A moment that does not exist comes back as `inf`. A posterior that does not exist is an error.

# %%
try:
    capest.many_lists(counts, capture_prior=1 / 8, size_prior="flat")
except capest.ImproperPosteriorError as error:
    print(error)

# %% [markdown]
# ## What to conclude
#
# Report a median and an interval, which exist whenever the posterior does. Be wary of a published mean or standard deviation from a model average under vague priors: it may be a fact about a grid. If you do know an upper limit on the total, make it part of the prior, and say so.
