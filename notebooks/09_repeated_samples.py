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
# # 9. Repeated samples, unequal chances
#
# Set traps in the same field for ten nights, and you will meet one rabbit again and again, while another turns up once and never returns. Some individuals are simply easier to find. Chapter 4 showed what it costs to ignore that. Can we measure the differences, and allow for them?
#
# An unsigned working note proposes a way. If many individuals are seen just once while a few are seen often, there must be shy ones about, and some of them will not have been seen at all.
#
# *The model, its likelihood and the three simulated examples are the note's. The counts behind its figures are our inference, and the fine grids and the fresh simulation are ours.*

# %% tags=["inputs"]
# The note's figures: (seen once, seen twice), and the true (alpha, beta).
FIGURE_1 = (32, 9), (1, 4)
FIGURE_2 = (38, 6), (1, 1)
FIGURE_3 = (42, 4), (4, 1)
# A simulation of your own. SAMPLE_SIZE = None draws from the model itself.
TOTAL, SAMPLES, SAMPLE_SIZE = 100, 2, 25
ALPHA, BETA, SEED = 1, 4, 2

# %%
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.ticker import MaxNLocator
from scipy import stats

import capest

from paper import chapter, expect, show

chapter(9)
expect(
    [truth for _, truth in (FIGURE_1, FIGURE_2, FIGURE_3)] == [(1, 4), (1, 1), (4, 1)],
    "the three beta laws are the note's.",
)

# %% [markdown]
# ## The model
#
# We take $T$ samples with the same effort, and record only how often each individual was seen. The data are the *frequencies*: $f_1$ individuals were seen once, $f_2$ twice, and so on. The number missed is the frequency that we lack, $f_0$.
#
# Each individual has its own chance $p$ of entering a sample, and keeps it throughout. We cannot estimate every individual's chance, so we describe how the chances are spread, by a *beta law* with two parameters, $\alpha$ and $\beta$. The mean chance is $\alpha/(\alpha + \beta)$. The larger the two parameters, the more alike the individuals are.

# %%
chances = np.linspace(0.002, 0.998, 300)
laws = {(8, 32): "much alike", (1, 4): "varied", (0.5, 2): "many almost never seen"}
fig, ax = plt.subplots(figsize=(7.5, 3))
for ((a, b), words), style in zip(laws.items(), ["-", "--", ":"], strict=True):
    ax.plot(chances, stats.beta.pdf(chances, a, b), style, lw=2, label=f"beta({a}, {b}): {words}")
ax.set(xlabel="An individual's chance $p$ of entering a sample", ylabel="How common")
ax.set(xlim=(0, 1), ylim=(0, 8), yticks=[])
ax.legend()
show(
    fig,
    "beta-laws",
    "Three populations with the same mean chance, 0.2, can hide very different numbers. When $\\alpha$ is below 1, the chances pile up near zero.",
)

# %% [markdown]
# Averaging over the beta law gives the probability that an individual is seen $k$ times. This is the *beta-binomial* law, in which $\mathrm B$ is Euler's beta function:
#
# $$
# P(k) = \binom{T}{k} \frac{\mathrm B(\alpha + k,\ \beta + T - k)}{\mathrm B(\alpha, \beta)}. \tag{9.1}
# $$
#
# We never meet those with $k = 0$. Among those that we do meet, the share seen $k$ times is therefore $P(k)/(1 - P(0))$. Multiplying these shares, one for each individual found, gives the likelihood ([BC 3](../derivations/12_beta_binomial_model.ipynb#The-truncated-likelihood)):
#
# $$
# L(\alpha, \beta) = \prod_{k=1}^{T} \left( \frac{P(k)}{1 - P(0)} \right)^{f_k}. \tag{9.2}
# $$
#
# [`capest.log_likelihood`](../capest/_estimators/samples/likelihood.py) gives its logarithm. This time there is no prior on the total, and no posterior for it. The note's plan is to find the $\alpha$ and $\beta$ that make the likelihood highest, and to read the total from them. If the mean chance is one in five, and a sample holds 25 individuals, the population must be about 125. This tie between the total and the size of a sample is called the *constraint*. In general, with samples of mean size $\bar n$ ([BC 2](../derivations/12_beta_binomial_model.ipynb#The-constraint)),
#
# $$
# \hat N = \bar n \, \frac{\alpha + \beta}{\alpha}. \tag{9.3}
# $$
#
# ## The note's three figures
#
# Picture the likelihood as a landscape, with $\alpha$ running east and $\beta$ north. The plan needs a hill with one summit, near the true values. To see whether there is one, the note simulates two samples of 25 from a population of 100, under three beta laws, and draws the landscape.
#
# It does not print the simulated counts, so we *inferred* them. Two samples of 25 leave one number free, the overlap, and only one value of it gives the height of each figure's peak ([appendix A14](../derivations/14_ridge_and_limits.ipynb)). The left and middle panels below redraw the note's, on its grid with steps of 0.5. The right panel is the same likelihood on a grid ten times as fine.

# %%
coarse, fine = np.linspace(0.1, 15.1, 31), np.linspace(0.1, 15.1, 301)


def landscape(frequencies, truth):
    """The likelihood as a surface and on both grids, and its peak on the note's grid."""
    logs = [capest.log_likelihood(frequencies, grid, grid[:, None]) for grid in (coarse, fine)]
    power = int(np.floor(logs[1].max() / np.log(10)))
    heights = [np.exp(values - power * np.log(10)) for values in logs]
    levels = MaxNLocator(13, steps=[1, 2, 5, 10]).tick_values(0, heights[1].max())
    fig = plt.figure(figsize=(7.5, 2.8))
    places = fig.add_gridspec(1, 3, width_ratios=[1.35, 1, 1])
    labels = {"xlabel": r"$\alpha$", "ylabel": r"$\beta$", "xticks": [5, 10, 15]}
    left = fig.add_subplot(places[0], projection="3d", title="The surface")
    left.plot_surface(
        *np.meshgrid(coarse, coarse), heights[0], cmap="inferno", vmin=0, vmax=levels[-1]
    )
    left.set(**labels, yticks=[5, 10, 15], zticks=[])
    left.tick_params(pad=-2)
    left.xaxis.labelpad = left.yaxis.labelpad = -4
    for i, (grid, title) in enumerate([(coarse, "The note's grid"), (fine, "A fine grid")]):
        ax = fig.add_subplot(places[i + 1], title=title)
        contours = ax.contourf(grid, grid, heights[i], levels=levels, cmap="inferno")
        ax.plot(*truth, "o", color="limegreen", markeredgecolor="white", markersize=7)
        ax.set(**labels, yticks=[5, 10, 15])
    fig.colorbar(
        contours,
        label=f"Likelihood / $10^{{{power}}}$",
        ticks=MaxNLocator(5, steps=[1, 2, 5, 10]),
        format="%g",
    )
    return fig, np.exp(logs[0].max())


def described(number, frequencies, truth):
    return "The note's Figure {}, from beta({}, {}): {} seen once and {} twice.".format(
        number, *truth, *frequencies
    )


fig, peak = landscape(*FIGURE_1)
expect(
    f"{peak:.1e}" == "4.3e-10", "this is the note's Figure 1, with the true point near the ridge."
)
show(
    fig,
    "note-figure-1",
    f"The likelihood has a ridge, and no summit. {described(1, *FIGURE_1)} The green dot is the true $(\\alpha, \\beta)$.",
)

# %% [markdown]
# On the note's grid the surface has teeth, and the contours are ragged, as if there were a row of small peaks. They are an illusion: the grid's points land now on the crest and now beside it. The fine grid shows a crest that is smooth and level.

# %%
fig, peak = landscape(*FIGURE_2)
expect(
    f"{peak:.1e}" == "2.4e-08", "this is the note's Figure 2, with the true point off the ridge."
)
show(
    fig,
    "note-figure-2",
    f"There is a ridge again, and this time the true point is off it. {described(2, *FIGURE_2)}",
)

# %%
fig, peak = landscape(*FIGURE_3)
expect(
    f"{peak:.2e}" == "1.25e-06",
    "this is the note's Figure 3, with the true point far from the ridge.",
)
show(fig, "note-figure-3", f"Here the true point is far from the ridge. {described(3, *FIGURE_3)}")

# %% [markdown]
# ## A fresh simulation
#
# Were those three data sets unlucky? [`capest.simulate`](../capest/_estimators/samples/simulate.py) makes new ones, and follows the note's procedure when it is given a sample size. Try another seed in the inputs, and then try ten samples in place of two.

# %% tags=["visible"]
frequencies = capest.simulate(TOTAL, SAMPLES, ALPHA, BETA, sample_size=SAMPLE_SIZE, rng=SEED)

# %%
fig, _ = landscape(frequencies, (ALPHA, BETA))
expect(SAMPLES == 2 and all(frequencies), "new data give a ridge too.")
show(
    fig,
    "fresh-simulation",
    f"New data give a ridge too. These are {SAMPLES} samples from a population of {TOTAL}, under beta({ALPHA}, {BETA}). The frequencies are {', '.join(map(str, frequencies))}.",
)

# %% [markdown]
# ## What to conclude
#
# We can redraw the note's figures, and they raise two questions that it leaves open. Why is there a ridge where we wanted a summit? And why, in two of the three, does the truth lie well off it? The [next chapter](10_the_ridge.ipynb) answers both.
#
# Until then, do not hand this likelihood to an optimiser. With two samples it will climb to the crest, stop wherever it happens to arrive, and report that place as an estimate.
