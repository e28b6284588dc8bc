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
# # A6. The numbers that Webster and Kemp print
#
# Each number below is computed by the library and compared with the printed one, to the digits printed. [Chapter 2](../notebooks/02_two_searches.ipynb) tells the story behind them.

# %%
from capest import datasets, two_lists

from audit import reproduce

# %% [markdown]
# ## Table 1
#
# The three rows are counts from Chao, Pan and Chiang, under the near-flat prior.

# %%
table_1 = {
    "male": (datasets.chao_male, ["11014", "7638", "8261", "10874", "3599"]),
    "female": (datasets.chao_female, ["438", "undefined", "219", "399", "115"]),
    "combined": (datasets.chao_combined, ["10434", "5890", "8348", "10320", "3067"]),
}
effects = {
    "3067": "None. WK 22 gives the computed value, which is still far below the posterior's standard deviation."
}

for row, (study, entries) in table_1.items():
    result = two_lists(*study.pair)
    computed = {
        "mean": result.total.mean(),
        "standard deviation": result.total.std(),
        "Chapman": result.chapman,
        "Lincoln-Petersen": result.lincoln_petersen,
        "Seber's standard error": result.seber_variance**0.5,
    }
    for printed, (column, value) in zip(entries, computed.items(), strict=True):
        reproduce(
            f"WK Table 1: {row}, {column}", printed, value, two_lists, effect=effects.get(printed)
        )

# %% [markdown]
# ## The two literature searches

# %%
examples = {
    "May": (datasets.may, ["3.9", "2.5", "3.3", "2.3"]),
    "Spoor": (datasets.spoor, ["2.8", "2.0", "2.4", "1.8"]),
}
for name, (study, entries) in examples.items():
    result = two_lists(*study.pair)
    computed = {
        "mean missed": result.missed.mean(),
        "standard deviation": result.missed.std(),
        "Chapman": result.chapman - result.observed,
        "Seber's standard error": result.seber_variance**0.5,
    }
    for printed, (quantity, value) in zip(entries, computed.items(), strict=True):
        reproduce(f"WK §3.4: {name}, {quantity}", printed, value, two_lists)

# %% [markdown]
# For the May review, WK turn the mean plus or minus one standard deviation into a range. Their percentages are $1 - X/n$. The share of the papers that was found is $n/(n + X)$, which moves the lower one by a tenth of a point.

# %%
may = two_lists(*datasets.may.pair)
fewest, most = (may.missed.mean() + sign * may.missed.std() for sign in (-1, 1))
held = may.missed.cdf(6) - may.missed.cdf(0)
low, high = may.missed.interval(0.95)
assert round(100 * (1 - most / may.observed), 1) == 97.6

reproduce("WK §3.4: May, number found", "271", may.observed, two_lists)
reproduce("WK §3.4: May, fewest missed", "1", fewest, two_lists)
reproduce("WK §3.4: May, most missed", "6", most, two_lists)
reproduce(
    "WK §3.4: May, highest percentage found",
    "99.5",
    100 * may.observed / (may.observed + fewest),
    two_lists,
)
reproduce(
    "WK §3.4: May, lowest percentage found",
    "97.6",
    100 * may.observed / (may.observed + most),
    two_lists,
    effect=f"None. The printed figure is $1 - X/n$, where the share found is $n/(n + X)$. The range of 1 to 6 missed holds {held:.0%} of the posterior; the 95% interval is {low:.0f} to {high:.0f}.",
)
