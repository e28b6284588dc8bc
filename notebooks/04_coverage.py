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
# # 4. Do the intervals keep their promise?
#
# A 95% credible interval is a statement of belief. A reader will take it as something more: that in 95 searches out of 100, such an interval holds the truth. The share of searches in which it really does is its *coverage*. Nothing in Bayes's rule guarantees a coverage of 95% for any one population, so we had better check.
#
# *Webster and Kemp do not study coverage. Rivest and Yauck (2023) do, for posteriors of this family: their abstract reports coverage of at least the stated level in small populations, with shorter intervals than Sadinle's. The comparison here is ours. It uses Webster and Kemp's prior and our own settings, so it is no test of their claim.*

# %% tags=["inputs"]
TOTALS = [20, 100, 500]  # the true sizes of the populations
# The chance that a searcher finds an item. We try every pair.
CHANCES = [0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99]
EXAMPLES = [(177, 265, 171), (21, 19, 1)]  # (n_a, n_b, n_ab)
WIDTH_SEARCHES = 30  # simulated in each setting, to measure widths
MEAN_CHANCE, SEARCHES = 0.6, 2000  # for items that differ
SEED = 4

# %%
import matplotlib.pyplot as plt
import numpy as np
from scipy import stats
from scipy.special import gammaln, xlogy

import capest
from capest.formulas import webster_kemp as wk

from paper import BLUE, GREEN, GREY, ORANGE, RED, chapter, expect, say, show, table

chapter(4)
rng = np.random.default_rng(SEED)

# %% [markdown]
# ## Six intervals
#
# Coverage alone is easy to get: "between none and a million" is seldom wrong. A good interval keeps its promise and is narrow too. We set the posterior's interval, from [`capest.two_lists`](../capest/_estimators/lists/two.py), against five rivals.
#
# - **Exact hypergeometric.** Keep every total under which the overlap is neither surprisingly large nor surprisingly small, at 2.5% each way. Its coverage is at least 95% by construction.
# - **Sadinle's logit** (2009). Add a half to each count, and put a symmetric interval round the logarithm of the number missed. It was designed for small populations.
# - **Profile likelihood.** Keep every total whose likelihood, with the searchers' chances set to suit it best, is near enough to the highest. Chapter 11 says more.
# - **Log-normal.** Turn Chapman's estimate of the number missed and Seber's standard error into an interval that leans to the right.
# - **Chapman-Seber.** The textbook interval: Chapman's estimate, plus or minus 1.96 of Seber's standard errors ([WK 22](../derivations/04_designs_and_priors.ipynb#Seber's-variance)).
#
# We round every limit to the nearest whole number, as a report would, and raise any that is below the number found.

# %%
Z = 1.96
CEILING = 2.0**20  # where the search for an upper limit stops


def overlap_law(total, n_a, n_b):
    """For each row, the overlaps that are at all likely, and their hypergeometric chances."""
    mean = n_a * n_b / total
    reach = np.ceil(5 * np.sqrt(mean * (1 - n_a / total) * (1 - n_b / total)).max() + 4)
    least = np.maximum(np.maximum(n_a + n_b - total, 0), np.floor(mean) - reach)
    k = least + np.arange(2 * reach + 1)
    steps = (n_a - k + 1) * (n_b - k + 1) / np.maximum(k * (total - n_a - n_b + k), 1)
    steps[:, 0] = 1
    chances = steps.cumprod(axis=1)
    return np.minimum(k, np.minimum(n_a, n_b)), chances / chances.sum(axis=1, keepdims=True)


def at_most(overlap, total, n_a, n_b):
    k, chances = overlap_law(total, n_a, n_b)
    sums = np.pad(chances.cumsum(axis=1), [(0, 0), (1, 0)])
    return np.take_along_axis(sums, (overlap - k[:, :1] + 1).clip(0, k.shape[1]).astype(int), 1)


# Each method says whether a total is below its interval, and whether it is above it.
def posterior(total, n_a, n_b, n_ab):
    # The posterior chance of a total up to N is a hypergeometric tail, which is quick to compute.
    up_to, under = (at_most(n_ab, total + more, n_a + 1, n_b + 1) for more in (2, 1))
    return up_to < 0.025, under >= 0.975


def hypergeometric(total, n_a, n_b, n_ab):
    return at_most(n_ab, total, n_a, n_b) < 0.025, at_most(n_ab - 1, total, n_a, n_b) > 0.975


def outside(total, low, high):
    return total < np.round(low), total > np.round(high)


def chapman_seber(total, *counts):
    estimate, margin = wk.chapman(*counts), Z * np.sqrt(wk.seber_variance(*counts))
    return outside(total, estimate - margin, estimate + margin)


def log_normal(total, n_a, n_b, n_ab):
    found = n_a + n_b - n_ab
    missed = np.maximum(wk.chapman(n_a, n_b, n_ab) - found, 1e-9)
    times = np.exp(Z * np.sqrt(np.log1p(wk.seber_variance(n_a, n_b, n_ab) / missed**2)))
    return outside(total, found + missed / times, found + missed * times)


def logit(total, n_a, n_b, n_ab):
    a, b, both = n_a - n_ab + 0.5, n_b - n_ab + 0.5, n_ab + 0.5
    missed, base = a * b / both, n_a + n_b - n_ab - 0.5
    times = np.exp(Z * np.sqrt(1 / a + 1 / b + 1 / both + 1 / missed))
    return outside(total, base + missed / times, base + missed * times)


def profile(total, n_a, n_b, n_ab):
    found = n_a + n_b - n_ab

    def fit(size):
        unfound = xlogy(size - n_a, size - n_a) + xlogy(size - n_b, size - n_b)
        return gammaln(size + 1) - gammaln(size - found + 1) + unfound - 2 * xlogy(size, size)

    # The best whole total is on one side or the other of this near root of the slope.
    root = ((n_a - n_ab) * (n_b - n_ab) - found / 2 + 0.25) / np.maximum(n_ab, 1e-4)
    peak = found + np.floor(root.clip(0))
    far = 2 * (np.maximum(fit(peak), fit(peak + 1)) - fit(total)) > Z**2
    return far & (total <= peak), far & (total > peak)


METHODS = {
    "Posterior": posterior,
    "Exact hypergeometric": hypergeometric,
    "Sadinle's logit": logit,
    "Profile likelihood": profile,
    "Log-normal": log_normal,
    "Chapman-Seber": chapman_seber,
}


def holds(total, *counts):
    return np.array([~np.logical_or(*method(total, *counts)) for method in METHODS.values()])


def limits(searches):
    """By bisection, each method's lowest and highest total, for rows of (n_a, n_b, n_ab)."""
    counts = n_a, n_b, n_ab = np.array(searches, dtype=float).T[..., None]

    def first(passes):
        low, high = n_a + n_b - n_ab - 1, np.full(n_a.shape, CEILING)
        while (high - low > 1).any():
            middle = np.ceil((low + high) / 2)
            passed = passes(np.maximum(middle, 1))
            low, high = np.where(passed, low, middle), np.where(passed, middle, high)
        return high.ravel()

    return np.array(
        [
            [first(lambda n, m=m: ~m(n, *counts)[0]), first(lambda n, m=m: m(n, *counts)[1]) - 1]
            for m in METHODS.values()
        ]
    )


# %%
examples = limits(EXAMPLES) - [n_a + n_b - n_ab for n_a, n_b, n_ab in EXAMPLES]
table(
    ["Number missed", *("Lists {} and {}, overlap {}".format(*counts) for counts in EXAMPLES)],
    [
        [
            name,
            *(
                f"{low:,.0f} to {high:,.0f}" if high < 1e6 else f"{low:,.0f} upward"
                for low, high in row.T
            ),
        ]
        for name, row in zip(METHODS, examples, strict=True)
    ],
    "six-intervals",
    "The six intervals nearly agree on a large overlap, and differ wildly on a small one.",
)
expect(
    np.ptp(examples[:, 1, 0]) <= 5 and examples[:, 1, -1].max() > 10 * examples[:, 1, -1].min(),
    "the intervals nearly agree in the first example, and differ wildly in the last.",
)

# %% [markdown]
# ## When the assumptions hold
#
# First let the searchers be independent, and every item equally easy to find. A *setting* is a total and a chance for each searcher. In each setting we go through the counts that could arise, and add up the probabilities of those whose interval holds the total. So these coverages are computed, with no simulation error. We begin with the settings in which at least one item is expected on both lists.


# %%
def coverage(total):
    """Each method's coverage, for every pair of CHANCES, by summing over the possible counts."""
    given_lists = np.zeros((len(METHODS), total + 1, total + 1))
    for size in range(total + 1):
        n_b = np.arange(size + 1.0)[:, None]
        n_a = np.full_like(n_b, size)
        n_ab, chances = overlap_law(total, n_a, n_b)
        held = (holds(total, n_a, n_b, n_ab) * chances).sum(axis=2)
        given_lists[:, size, : size + 1] = given_lists[:, : size + 1, size] = held
    lengths = stats.binom.pmf(np.arange(total + 1), total, np.array(CHANCES)[:, None])
    return 100 * lengths @ given_lists @ lengths.T


covered = np.stack([coverage(total) for total in TOTALS], axis=1)
size, better, worse = np.meshgrid(TOTALS, CHANCES, CHANCES, indexing="ij")
meet = (better >= worse) & (size * better * worse >= 1)
equal, unequal = meet & (better == worse), meet & (better > worse)

# %%
FLOOR = 85
fig, panels = plt.subplots(1, 2, sharey=True, figsize=(7.5, 4))
for ax, kind, title in zip(panels, [equal, unequal], ["Equal", "Unequal"], strict=True):
    for row, values in enumerate(covered[:, kind]):
        places = row + np.linspace(-0.25, 0.25, len(values))
        off = values < FLOOR
        ax.plot(values[~off], places[~off], "o", color=BLUE, markersize=3, alpha=0.6)
        if off.any():
            words = f"{off.sum()} lower,\ndown to {values.min():.0f}"
            ax.text(FLOOR - 0.4, row, words, color=RED, ha="right", va="center", size=8)
    ax.axvline(95, color="black", linewidth=0.8)
    ax.axvspan(FLOOR - 5.5, FLOOR, color="0.95", linewidth=0)
    ax.set(title=f"{title} searchers: {kind.sum()} settings", xlabel="Coverage (%)")
    ax.set(xlim=(FLOOR - 5.5, 100.5), xticks=range(FLOOR, 101, 5))
panels[0].set(yticks=range(len(METHODS)), yticklabels=METHODS, ylim=(len(METHODS) - 0.5, -0.5))
near = (covered[:, meet] >= 94).mean(axis=1)
expect(
    near[:3].min() > 0.9 > near[3:].max(), "the first three intervals are mostly near 95% or above."
)
show(
    fig,
    "coverage",
    f"The first three intervals are near or above 95% in most settings, but only the exact hypergeometric one never falls short. Each dot is a setting. Those below {FLOOR}% are counted in the grey margin.",
)

# %%
ours, exact, sadinle, *_, textbook = covered
worst = np.where(meet, ours, np.inf).argmin()
short = meet & (ours < 94)
apart = (better >= worse) & ~meet
expect(exact >= 95, "the exact hypergeometric interval never falls short.")
expect(ours[equal] >= 95, "with equal searchers the posterior's interval keeps its promise.")
expect(
    short.any() and (better[short] >= 0.9).all() and (worse[short] <= 0.1).all(),
    "it fails where one searcher finds nearly everything and the other nearly nothing.",
)
say(
    f"With equal searchers the posterior's interval keeps its promise: its coverage is never below {ours[equal].min():.1f}%, where the textbook interval's falls to {textbook[equal].min():.0f}%. "
    "It is often well above 95%, because the number missed is a whole number, and an interval cannot take in a part of one.\n\n"
    f"With unequal searchers it can fail. It is below 94% in {short.sum()} of the {unequal.sum()} settings, in all of which one searcher finds nearly everything and the other nearly nothing. "
    f"The worst is {ours.flat[worst]:.0f}%, for a total of {size.flat[worst]} and chances of {better.flat[worst]} and {worse.flat[worst]}. "
    "The short list is then too short a test to show how good the long one is, so the answer leans on the prior, which does not expect a near-perfect searcher."
    + (
        f" In the {apart.sum()} settings left out, where the lists are not expected to meet, its lowest coverage is {ours[apart].min():.0f}%."
        if apart.any()
        else ""
    )
)

# %% [markdown]
# What does the coverage cost? To measure widths, we simulate searches in every setting, count the totals that each interval holds, and divide by the count for the posterior's.


# %%
def searches(total, both, a_alone, b_alone):
    """Simulated rows of (n_a, n_b, n_ab), one for each entry of `total`."""
    cells = np.stack([both, a_alone, b_alone, 1 - both - a_alone - b_alone], axis=-1)
    n_ab, x_a, x_b, _ = rng.multinomial(total, cells).T
    return np.transpose([x_a + n_ab, x_b + n_ab, n_ab])


truth, p_a, p_b = (np.repeat(values[meet], WIDTH_SEARCHES) for values in (size, better, worse))
drawn = searches(truth, p_a * p_b, p_a * (1 - p_b), p_b * (1 - p_a))
low, high = limits(drawn).swapaxes(0, 1)
ratios = (high - low + 1) / (high - low + 1)[0]
widths = np.median(ratios, axis=1)
table(
    ["Interval", "Mean", "Lowest", "Width"],
    [
        [name, f"{values.mean():.1f}", f"{values.min():.1f}", f"{width:.2f}"]
        for name, values, width in zip(METHODS, covered[:, meet], widths, strict=True)
    ],
    "contest",
    f"The intervals that are narrower than the posterior's pay for it in coverage. The mean and the lowest coverage, in per cent, are over all {meet.sum()} settings of Figure 4.1. The width is the median ratio to the posterior's, in {len(drawn):,} searches.",
)
expect(
    widths[1:3].min() > 1 > widths[3:].max() and covered[3:, meet].mean(axis=1).max() < 95,
    "the last three intervals are narrower and cover too seldom, and the other two are wider.",
)
simulated = 100 * ((low <= truth) & (truth <= high)).mean(axis=1)
expect(
    abs(simulated - covered[:, meet].mean(axis=1)) < 150 / np.sqrt(len(drawn)),
    "the simulated searches bear out the computed coverages.",
)
expect(
    [
        np.minimum(capest.two_lists(*drawn[i]).total.interval(), CEILING - 1).tolist()
        == [low[0, i], high[0, i]]
        for i in range(0, len(drawn), 50)
    ],
    "the posterior's interval, as computed here, is the library's.",
)
few = drawn[:, 2] < 10
say(
    f"The exact hypergeometric interval is the serious rival. With an overlap of ten or more, its guarantee costs only {np.median(ratios[1, ~few]) - 1:.0%} in width. "
    f"With a smaller overlap it costs {np.median(ratios[1, few]) - 1:.0%}, and when the lists do not meet it has no upper limit. "
    "The log-normal and textbook intervals have a flaw of their own: when one list lies inside the other, they shrink to a single point."
)

# %% [markdown]
# ## When some items are harder to find
#
# Now let the items differ, as Webster and Kemp warn that they may. Both searchers tend to find the easy items and to miss the hard ones, so their successes are correlated even though they never confer. If each finds a share $p$ of the items, and the correlation is $\rho$, the share found by both is
#
# $$
# p^2 + \rho\, p\,(1 - p). \tag{4.1}
# $$
#
# Independence would give just $p^2$. The overlap swells, and every method reads a large overlap as a thorough search.

# %%
p, correlations = MEAN_CHANCE, np.array([0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4])
shared = p**2 + correlations * p * (1 - p)


def simulated_coverage(total, both):
    drawn = searches(np.full(SEARCHES, total), both, p - both, p - both)
    return 100 * holds(total, *drawn.T[..., None].astype(float)).mean(axis=(1, 2))


varied = np.array([[simulated_coverage(total, both) for both in shared] for total in TOTALS])
fig, (panels,) = plt.subplots(1, len(TOTALS), sharey=True, squeeze=False)
styles = {0: (BLUE, "o-"), 1: (GREEN, "^:"), 5: (ORANGE, "s--")}
for ax, total, results in zip(panels, TOTALS, varied, strict=True):
    ax.axhline(95, color=GREY, linewidth=0.8)
    for i, (colour, style) in styles.items():
        ax.plot(correlations, results[:, i], style, color=colour, ms=4, label=list(METHODS)[i])
    ax.set(title=f"Total of {total}", xlabel=r"Correlation $\rho$", ylim=(-3, 103))
panels[0].set_ylabel("Coverage (%)")
panels[0].legend(loc="lower left")
expect(
    varied[-1, -1].max() < 5 and (varied[-1, -1] < varied[0, -1]).all(),
    "all six intervals fail in the largest population, and do worse there than in the smallest.",
)
show(
    fig,
    "unequal-findability",
    f"Items that differ defeat every interval, and more data make it worse: the interval narrows around the wrong value. Three of the six are drawn. Each searcher finds {p:.0%} of the items, and each point is {SEARCHES:,} simulated searches.",
)

# %%
rho, both = correlations[3], shared[3]
inferred, true = (p - both) ** 2 / both, 1 - 2 * p + both
say(
    f"A correlation of just {rho} cuts the posterior's coverage to {varied[-1, 3, 0]:.0f}% in a population of {TOTALS[-1]}, and the best of its rivals reaches {varied[-1, 3, 1:].max():.0f}%. "
    f"The searches then miss about {true * TOTALS[-1]:.0f} items, while the overlap suggests {inferred * TOTALS[-1]:.0f}."
)

# %% [markdown]
# ## What to conclude
#
# When the assumptions hold, the posterior's interval is a good one. It covers far better than the textbook interval, and about as well as Sadinle's with less width. It carries no guarantee. If one list is tiny and the other nearly complete, or if you must have 95% whatever the truth, the exact hypergeometric interval is the safer choice.
#
# But the choice of interval is the small question. When items differ in how easy they are to find, none of the six can be trusted, and **two lists cannot tell you which case you are in**. There are three counts and three unknowns, the total and the two chances, so nothing is left over to test the assumptions with.
#
# Where the same items are hard for both searchers, read the estimate as too low. Where the lists avoid each other it can be far too high. A third list reveals some of this, as the [next chapter](05_three_lists.ipynb) shows, and [chapter 12](12_what_overlaps_cannot_show.ipynb) widens the interval for the rest.
