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
# # 11. Populations of known size
#
# Does the beta-binomial method work? Three classic studies let us mark its answers, because each has a reported true size: the taxis of Edinburgh, a pen of cottontail rabbits, and golf tees set out for observers to find. Then we try it on simulated populations, where we can make its assumptions true or false at will.
#
# *The estimate of equation (9.3) and each individual's chance are the note's. It gives no interval and uses no real data, so the rest is ours, by standard methods.*

# %% tags=["inputs"]
# How many taxis were seen once, twice, ... and ten times.
TAXIS = [142, 81, 49, 7, 3, 1, 0, 0, 0, 0]
# Simulated populations: a mildly and a strongly varied (alpha, beta).
MILD, STRONG = (4, 16), (0.5, 2)
TOTAL, SAMPLES, RUNS, SEED = 300, [3, 5, 10], 60, 11
# Two kinds of individual, each with its number and its chance.
KINDS, KIND_SAMPLES = [(300, 0.5), (200, 0.03)], 12

# %%
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
from scipy import stats

import capest
from capest import datasets

from paper import GREEN, chapter, expect, say, show, table

chapter(11)
expect(
    tuple(TAXIS) == datasets.taxis.frequencies and sum(TAXIS) == 283,
    "these are the Edinburgh taxis, whose true total is known.",
)

# %% [markdown]
# ## The taxis
#
# Edinburgh's taxis were sampled ten times. Of the 283 found, 142 were seen once, 81 twice, and so on. We give those frequencies to [`capest.repeated_samples`](../capest/_estimators/samples/result.py), with the zeros at the end, since their number tells it how many samples there were.

# %% tags=["visible"]
taxis = capest.repeated_samples(TAXIS)
taxis

# %% [markdown]
# There are three totals here, and each answers the question in its own way.
#
# **The total, with its interval,** comes from the [full likelihood](../derivations/14_ridge_and_limits.ipynb#The-full-likelihood "Beyond: the full likelihood"), which counts the missed individuals too. Suppose a total, say 400. That supplies the missing frequency, $f_0$ = 400 − 283, and we can find the $\alpha$ and $\beta$ that then fit best. Do so for every total, and the best fits trace out a curve, the *profile likelihood*. Its peak is the estimate. The totals at which it is at least 15% of its peak make a 95% confidence interval, by the usual large-sample approximation.
#
# **The total from the constraint** is the note's estimate, equation (9.3). It rests on the likelihood of the found alone, so it differs, sometimes by a good deal, and can even fall outside the interval. The library leads with the estimate that the interval belongs to.
#
# **[Chao's bound](../derivations/14_ridge_and_limits.ipynb#Chao's-bound "Beyond: Chao's bound")** needs no beta law. However the chances are spread, many seen once and few seen twice must mean many never seen. With $n$ found in $T$ samples, the total is at least about
#
# $$
# N \gtrsim n + \frac{T - 1}{T} \, \frac{f_1^2}{2 f_2}. \tag{11.1}
# $$
#
# It is an estimate of a floor. In any one study it can overshoot by chance, and when individuals differ a lot the truth is well above it.

# %%
expect(round(np.exp(-stats.chi2.ppf(0.95, 1) / 2), 2) == 0.15, "the cut is at 15% of the peak.")
never, once, often = taxis.inclusion_probability([0, 1, min(6, len(TAXIS))])
say(
    f"The fit also says how conspicuous each taxi probably is ([BC §1](../derivations/12_beta_binomial_model.ipynb#One-individual)). One that was seen {min(6, len(TAXIS))} times has about a {often:.0%} chance of entering a sample, one seen once {once:.0%}, and one never seen {never:.0%}."
)

# %% [markdown]
# ## Marking the answers

# %%
studies = [
    replace(datasets.taxis, frequencies=tuple(TAXIS)),
    datasets.cottontails,
    datasets.golf_tees,
]
fits = [capest.repeated_samples(study.frequencies) for study in studies]
truth = np.array([study.true_size for study in studies])
full, note, chao = (
    np.array([fit.estimates[name] for fit in fits])
    for name in ("full-likelihood", "constraint", "chao")
)
low, high = np.transpose([fit.interval() for fit in fits])
rows = {
    "Samples": [len(study.frequencies) for study in studies],
    "Found": [fit.observed for fit in fits],
    "**True total**": [f"**{size}**" for size in truth],
    "Estimate": [f"{value:,.0f}" for value in full],
    "95% interval": [
        f"{a:,.0f} to {b:,.0f}" if np.isfinite(b) else f"{a:,.0f} upward"
        for a, b in zip(low, high, strict=True)
    ],
    "The note's estimate": [f"{value:,.0f}" for value in note],
    "Chao's bound": [f"{value:,.0f}" for value in chao],
    "$\\alpha$": [f"{fit.alpha:.2f}" for fit in fits],
}
table(
    ["", "Taxis", "Rabbits", "Tees"],
    [[name, *row] for name, row in rows.items()],
    "three-studies",
    "The method comes close for the taxis, and overshoots for the rabbits and the tees.",
)

# %%
fig, panels = plt.subplots(3, 1, figsize=(7.5, 6.6))
fig.get_layout_engine().set(hspace=0.12)
for ax, study, fit in zip(panels, studies, fits, strict=True):
    fit.plot(ax)
    for name, value, style in [
        ("Truth", study.true_size, {"color": "black", "linestyle": "--"}),
        ("Chao's bound", fit.estimates["chao"], {"color": GREEN, "linestyle": ":", "linewidth": 2}),
    ]:
        ax.axvline(value, ymax=0.74, label=f"{name}: {value:.0f}", **style)
    ax.set_title(study.title, loc="left", weight="bold")
    ax.set_ylabel("Profile likelihood")
    ax.legend(loc="upper left", ncols=4, columnspacing=1, handlelength=1.5, borderaxespad=0.2)
expect(
    [*(low < truth), *(truth < high), high[0] < 1.5 * low[0], *(high[1:] > 3 * low[1:])],
    "all three intervals hold the truth, and only the first is narrow.",
)
show(
    fig,
    "known-populations",
    "All three intervals hold the true total, but only the taxis' is narrow. Each curve is the profile likelihood, as a share of its peak.",
)

# %%
errors, chao_errors = full / truth - 1, chao / truth - 1
expect(
    errors[0] < 0 < errors[1:].min() and fits[0].alpha > 1 > max(fits[1].alpha, fits[2].alpha),
    "the taxis' estimate is low, and the two that are high have $\\alpha$ below 1.",
)
gains = abs(errors) - abs(chao_errors)
expect(
    [*(chao < truth), gains[1] > 0.3, *(abs(gains[::2]) < 0.06)],
    "Chao's bound is low each time, much closer for the rabbits, and about level otherwise.",
)
say(
    f"The estimate is {-errors[0]:.0%} low for the taxis, {errors[1]:.0%} high for the rabbits and {errors[2]:.0%} high for the tees. "
    "Chao's bound is below the truth each time, as a floor should be: by {:.0%}, {:.0%} and {:.0%}. ".format(
        *-chao_errors
    )
    + "Read as an estimate, it is much the closer for the rabbits, and the other two are near ties. Three studies are too few to rank the methods."
)

# %% [markdown]
# Both overestimates have $\alpha$ below 1. Such a beta law piles up near zero, as Figure 9.1 showed, and so predicts a crowd of individuals who are almost never seen. The data cannot confirm that crowd. It comes from the shape that we assumed.
#
# ## When the model is true
#
# Real populations need not follow a beta law. How does the method fare on ones that do? We simulate two kinds, one in which the individuals differ mildly and one in which they differ strongly.

# %%
rng = np.random.default_rng(SEED)


def simulated(law, samples):
    runs = [
        capest.repeated_samples(capest.simulate(TOTAL, samples, *law, rng=rng)) for _ in range(RUNS)
    ]
    low, high = np.array([fit.interval() for fit in runs]).T
    return {
        "error": np.array([fit.estimates["full-likelihood"] for fit in runs]) / TOTAL - 1,
        "chao": np.array([fit.estimates["chao"] for fit in runs]) / TOTAL - 1,
        "covered": (low <= TOTAL) & (high >= TOTAL),
        "open": np.isinf(high),
        "looks sound": np.isfinite(high) & np.array([fit.alpha > 1 for fit in runs]),
    }


mild, strong = ([simulated(law, samples) for samples in SAMPLES] for law in (MILD, STRONG))
measures = {
    "Coverage": lambda runs: runs["covered"].mean(),
    "No upper limit": lambda runs: runs["open"].mean(),
    "No finite estimate": lambda runs: np.isinf(runs["error"]).mean(),
    "Median error": lambda runs: np.median(runs["error"]),
    "Chao's median error": lambda runs: np.median(runs["chao"]),
}
rows = []
for kind, law, results in [("Mild", MILD, mild), ("Strong", STRONG, strong)]:
    rows.append(["**{}: beta({}, {})**".format(kind, *law), *[""] * len(SAMPLES)])
    rows += [[name, *(f"{of(runs):z.0%}" for runs in results)] for name, of in measures.items()]
table(
    ["Samples", *map(str, SAMPLES)],
    rows,
    "model-true",
    f"With few samples, the interval often holds the truth by having no upper limit. Each entry is from {RUNS} populations of {TOTAL}, so a coverage has a standard error of about {100 * stats.bernoulli.std(0.95) / np.sqrt(RUNS):.0f} points. The median errors are rough too.",
)
expect([runs["covered"].mean() >= 0.9 for runs in mild + strong], "the coverage is near 95%.")
expect(
    [runs[0]["open"].mean() > 0.5 for runs in (mild, strong)],
    "with the fewest samples, most intervals have no upper limit.",
)
expect(np.median(strong[-1]["chao"]) < -0.1, "Chao's bound is well below the truth.")

# %% [markdown]
# The coverage is near 95%, as far as so small a simulation can tell. Where individuals differ strongly, Chao's bound is well below the truth, and with enough samples the model closes most of that gap. So the three real studies do not show that the bound is the better estimate in general.
#
# It is tempting to trust a fit that *looks* sound, with $\alpha$ above 1 and a finite interval. That is not a safe test. A strongly varied population can look mild by chance, and when it does, its estimate tends to be far too low.

# %%
middle = len(SAMPLES) // 2
sound, lucky = mild[middle]["looks sound"], strong[middle]["looks sound"]
misled = lucky.any() and np.median(strong[middle]["error"][lucky]) < -0.2
expect(misled, "some strongly varied populations look sound, and their estimates are far too low.")
if lucky.any() and sound.any():
    say(
        f"With {SAMPLES[middle]} samples, {sound.sum()} of the {RUNS} mildly varied populations look sound, and their median error is {np.median(mild[middle]['error'][sound]):z.0%}. "
        f"But so do {lucky.sum()} of the strongly varied ones. Their median error is {np.median(strong[middle]['error'][lucky]):.0%}, and {strong[middle]['covered'][lucky].sum()} of their intervals hold the truth."
    )

# %% [markdown]
# ## When the model is false

# %%
times = np.arange(1, KIND_SAMPLES + 1)
expected = sum(number * stats.binom.pmf(times, KIND_SAMPLES, chance) for number, chance in KINDS)
two_kinds = np.round(expected).astype(int)
kinds_total = sum(number for number, _ in KINDS)
say(
    "Now take a population of {}, made of two kinds: {} bold individuals with a chance of {}, and {} shy ones with a chance of {}. ".format(
        kinds_total, *KINDS[0], *KINDS[1]
    )
    + f"No beta law has that shape. We fit the frequencies to be expected from {KIND_SAMPLES} samples, which are {', '.join(map(str, two_kinds))}."
)

# %% tags=["visible"]
wrong = capest.repeated_samples(two_kinds)
wrong

# %%
expect(
    wrong.interval()[1] < wrong.estimates["chao"] and any("not fit" in n for n in wrong.notes),
    "the interval is below Chao's bound, and the library warns of misfit.",
)
expect(wrong.interval()[1] < kinds_total, "the interval is wrong.")

# %% [markdown]
# The interval is confident and wrong. Here the data do give the game away: the frequencies have two humps, the whole interval lies below Chao's bound, and the library warns that the model does not fit.
#
# Silence is no guarantee, however. Link (2003) showed that different laws for the chances can fit the same frequencies equally well, and yet imply very different totals. They differ in the individuals who are almost never seen, and about those the data have nothing to say.
#
# ## What to conclude
#
# - **The estimate is most credible** with ten or so samples, no warning of misfit, and grounds *outside the data* to think that individuals differ only mildly. A fitted $\alpha$ above 1 and a finite interval are not such grounds.
# - **Report the lower limit and Chao's bound,** and set little store by the estimate, when $\alpha$ is below 1 or the interval has no upper limit.
# - **Report Chao's bound alone** when the model does not fit.
# - **Do not use the method** with two samples, when being caught changes behaviour, or when the samples differ much in effort. Samples of unequal effort are lists, and [chapters 5](05_three_lists.ipynb) and [12](12_what_overlaps_cannot_show.ipynb) deal with those.
