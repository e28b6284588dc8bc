import json
import math
import pickle
from itertools import combinations, product

import matplotlib.pyplot as plt
import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats
from scipy.special import gammaln, xlogy
from shrunk_sampler import sample_missed

import capest
from capest import datasets, log_linear
from capest._estimators.histories import as_counts
from capest._estimators.log_linear.classical import goodness_of_fit
from capest.formulas.log_linear import missed_without_highest_term

HEPATITIS, MAY = datasets.hepatitis_a.counts, datasets.may.counts

# R's Rcapture 1.4-4, closedpCI.t: the total, its standard error, the deviance, its degrees of
# freedom, the AIC, and the 95% multinomial profile interval.
RCAPTURE = [
    ("hepatitis_a", "[12,13,23]", 1312.76471, 517.978, 0, 0, 51.391066, (654.68, 3031.11)),
    ("hepatitis_a", "[1,2,3]", 388.48349, 21.553, 24.356835, 3, 69.747902, (350.31, 435.41)),
    ("spina_bifida", "[12,23]", 758.32143, 25.522, 0.003335, 1, 51.974538, (713.19, 813.75)),
    ("spina_bifida", "[12,13,23]", 762.98063, 86.388, 0, 0, 53.971202, (660.82, 1065.23)),
    ("rome_hiv", "[12,3,4]", 12318.46768, 1188.722, 7.613759, 9, 86.649618, (10265.99, 14992.33)),
    (
        "kosovo",
        "[12,13,14,23,24,34]",
        14402.48895,
        1050.905,
        39.832037,
        4,
        163.256042,
        (12523.27, 16667.93),
    ),
    ("kosovo", "[123,124,134,234]", 16941.88043, 5937.58, 0, 0, 131.424005, (9114.52, 35335.7)),
    (
        "uk_five",
        "[12,13,23,34,5]",
        25978.17274,
        3422.427,
        31.901512,
        21,
        139.148759,
        (20304.82, 34060.56),
    ),
]


def on(lists, *places):
    return "".join(str(int(place in places)) for place in range(1, lists + 1))


@pytest.mark.parametrize("name, model, total, error, deviance, df, aic, limits", RCAPTURE)
def test_named_models_match_rcapture(name, model, total, error, deviance, df, aic, limits):
    counts = getattr(datasets, name).counts
    fit = log_linear(counts, model=model)
    assert (fit.estimate, fit.deviance, fit.aic) == approx((total, deviance, aic), 1e-7, 1e-6)
    assert (fit.stderr, *fit.interval()) == approx((error, *limits), 1e-4)
    assert fit.df == df
    assert goodness_of_fit(as_counts(counts, "a test", 12), model) == approx(
        (deviance, df), abs=1e-5
    )


def two_list_profile(n_a, n_b, n_ab, level):
    """The number missed's interval, from the closed form of the multinomial likelihood."""
    seen = n_a + n_b - n_ab

    def loglik(x):
        total = seen + x
        lists = sum(xlogy(m, m / total) for n in (n_a, n_b) for m in (n, total - n))
        return gammaln(total + 1) - gammaln(x + 1) + lists

    peak = optimize.minimize_scalar(lambda x: -loglik(x), bounds=(0, 1e5), method="bounded").x
    cut = max(loglik(peak), loglik(0)) - stats.chi2.ppf(level, 1) / 2
    low = 0 if loglik(0) > cut else optimize.brentq(lambda x: loglik(x) - cut, 0, peak)
    return low, optimize.brentq(lambda x: loglik(x) - cut, peak, 1e7)


@pytest.mark.parametrize("pair", [(177, 265, 171), (21, 19, 1), (52, 51, 50), (60, 55, 50)])
def test_the_profile_interval_of_two_lists(pair):
    n_a, n_b, n_ab = pair
    fit = log_linear({"10": n_a - n_ab, "01": n_b - n_ab, "11": n_ab}, model="[1,2]")
    assert fit.estimate == approx(n_a * n_b / n_ab, 1e-12)
    limits = np.array(fit.interval(0.8)) - fit.observed
    assert limits == approx(two_list_profile(*pair, 0.8), 1e-5, 1e-9)


def test_every_field_of_a_named_fit():
    fit = pickle.loads(pickle.dumps(log_linear(MAY, model=" [2, 1] ")))
    missed, (low, high) = 6 * 94 / 171, two_list_profile(177, 265, 171, 0.8)
    loglik = sum(stats.poisson.logpmf(n, n) for n in MAY.values())
    shares = approx([271 / (271 + x) for x in (missed, high, low)])
    assert list(fit.completeness(0.8)) == shares
    assert json.loads(json.dumps(fit.to_dict(0.8))) == {
        "method": "log-linear",
        "model": "[1,2]",
        "counts": MAY,
        "observed": 271,
        "level": 0.8,
        "missed": {"estimate": approx(missed), "interval": approx([low, high], 1e-5)},
        "total": {"estimate": approx(271 + missed), "interval": approx([271 + low, 271 + high])},
        "completeness": {
            "estimate": approx(shares.expected[0]),
            "interval": approx(shares.expected[1:]),
        },
        "stderr": approx(math.sqrt(177 * 265 * 6 * 94 / 171**3)),
        "deviance": 0,
        "df": 0,
        "aic": approx(6 - 2 * loglik),
        "notes": fit.notes,
    }
    assert fit.summary(0.8).rows()[1] == ("Missed", f"3 (80% interval {low:.0f} to {high:.0f})")
    assert fit.summary(0.8).rows()[3][1].startswith("98.8% (80% interval")
    assert str(log_linear(HEPATITIS, model="[1,2,3]")).splitlines()[:9] == [
        "3 lists, under the log-linear model [1,2,3]",
        "  Found         271                                  .observed",
        "  Missed        117 (95% interval 79 to 164)         .missed",
        "  Total         388 (95% interval 350 to 435)        .total",
        "  Completeness  69.8% (95% interval 62.2% to 77.4%)  .completeness()",
        "  Deviance      24.4 on 3 degrees of freedom         .deviance, .df",
        "  AIC           69.7                                 .aic",
        "",
        "Note: The model does not fit (deviance 24.4 on 3 degrees of freedom). Do not trust its",
    ]


def closed_form(model, n):
    """The top and bottom of the classical estimate of the number missed, for three lists."""
    if model == "[12,13,23]":
        return n["111"] * n["100"] * n["010"] * n["001"], n["110"] * n["101"] * n["011"]
    if model == "[12,23]":
        return n["100"] * n["001"], n["101"]
    return n["001"] * (n["100"] + n["010"] + n["110"]), n["101"] + n["011"] + n["111"]


@pytest.mark.parametrize("model", ["[12,13,23]", "[12,23]", "[3,12]"])
def test_the_estimate_exists_just_when_its_closed_form_is_finite_and_positive(model):
    for kept in list(product((0, 1), repeat=7))[1:]:
        counts = {h: n * keep for (h, n), keep in zip(HEPATITIS.items(), kept, strict=True)}
        top, bottom = closed_form(model, counts)
        if top and bottom:
            fit = log_linear(counts, model=model)
            assert fit.estimate - fit.observed == approx(top / bottom, 1e-9)
        else:
            with pytest.raises(ValueError, match="the estimate does not exist under"):
                log_linear(counts, model=model)


def test_an_error_names_the_empty_histories():
    with pytest.raises(ValueError, match=r"under \[1,2,3\].*histories \(011, 101, 110, 111\),"):
        log_linear({"100": 50, "010": 40, "001": 30}, model="[1,2,3]")
    with pytest.raises(ValueError, match=r"\(0011, 0101, 0110, 0111, \.\.\.\)"):
        log_linear({on(4, i): 9 for i in range(1, 5)}, model="[1,2,3,4]")


def test_lists_that_never_meet_leave_the_total_determined():
    # Chan, Silverman and Vincent's case: the pair's term is minus infinity.
    counts = dict(HEPATITIS) | {"110": 0, "111": 0}
    fit = log_linear(counts, model="[12,3]")
    fitted = stats.contingency.expected_freq([[69, 17], [55, 18]])
    deviance = 2 * xlogy([[69, 17], [55, 18]], [[69, 17], [55, 18]] / fitted).sum()
    assert (fit.deviance, fit.df) == (approx(deviance), 1)
    assert fit.interval(0.8) == approx(np.add(two_list_profile(159, 98, 35, 0.8), 222))
    assert [note[:52] for note in fit.notes] == [
        "The best fit gives no chance at all to 2 of the empt"
    ]
    assert goodness_of_fit(as_counts(counts, "a test", 12), "[12,3]") == approx(
        (deviance, 2), abs=1e-5
    )
    assert goodness_of_fit(as_counts(counts, "a test", 12), "[123]") == (0, 0)


def test_notes_on_the_fit_appear_only_when_due():
    assert log_linear(datasets.spina_bifida.counts, model="[12,23]").notes == []
    assert log_linear(datasets.uk_five.counts, model="[12,13,23,34,5]").notes == []  # p = 0.06
    (exact,) = log_linear(HEPATITIS, model="[12,13,23]").notes
    assert "cannot test it" in exact
    (one_df,) = log_linear(HEPATITIS, model="[12,23]").notes
    assert "on 1 degree of freedom" in one_df


@pytest.mark.parametrize("big", [10**6, 10**12])
def test_counts_of_very_different_sizes(big):
    counts = {h: big if h.count("1") % 2 else 4 for h in HEPATITIS}
    fit = log_linear(counts, model="[12,13,23]")
    missed = missed_without_highest_term(counts)
    assert missed == approx(big**4 / 64) and fit.estimate == approx(missed, 1e-6)
    # Only the three counts of 4 are uncertain, and the estimate goes with their product.
    drop = lambda ratio: 24 * (ratio - 1 - math.log(ratio)) - stats.chi2.ppf(0.9, 1)  # noqa: E731
    limits = [missed / optimize.brentq(drop, *ends) ** 3 for ends in ((1, 9), (0.01, 1))]
    assert fit.interval(0.9) == approx(limits, 1e-3)


def test_ten_lists_and_more_have_letters():
    counts = {on(10, i): 40 for i in range(1, 11)} | {on(10, i, i + 1): 3 for i in range(1, 10)}
    counts[on(10, 9, 10)] = 30
    fit = log_linear(counts, model="[a9,1,2,3,4,5,6,7,8,9]")
    mirrored = log_linear({h[::-1]: n for h, n in counts.items()}, model="[12,3,4,5,6,7,8,9,A]")
    assert fit.model == "[1,2,3,4,5,6,7,8,9A]" and fit.df == 1023 - 12
    assert fit.estimate == approx(mirrored.estimate)
    with pytest.raises(ValueError, match="Lists 10, 11 and 12 are A, B and C"):
        log_linear(counts, model="[1,2,3,4,5,6,7,8,9,10]")
    with pytest.raises(ValueError, match="may have 300 terms; .* has 513"):
        log_linear(counts, model="[123456789,A]")
    with pytest.raises(ValueError, match="log_linear takes 2 to 12 lists"):
        log_linear({"1" * 13: 1})


@pytest.mark.parametrize("model", ["12,3", "[12,3", "[12,,3]", "[112,3]", "[12,34]", "", 3, ["12"]])
def test_a_model_that_is_not_a_name(model):
    with pytest.raises(ValueError, match=r"model must name .* out of 123, .*[^C]\.$"):
        log_linear(HEPATITIS, model=model)


def test_models_that_cannot_be_fitted():
    with pytest.raises(ValueError, match="leaves out list 2"):
        log_linear(HEPATITIS, model="[13]")
    with pytest.raises(ValueError, match=r"does not exist under the saturated model \[123\]"):
        log_linear(HEPATITIS, model="[321,12]")


@pytest.mark.parametrize(
    "counts",
    [HEPATITIS, datasets.new_orleans.counts, {"100": 9, "010": 5, "001": 7, "110": 1}],
    ids=["hepatitis", "New Orleans", "one overlap"],
)
def test_laplaces_method_agrees_with_sampling(counts):
    missed, draws = log_linear(counts).missed, sample_missed(counts)
    for level, within in ((0.025, 0.01), (0.5, 0.03), (0.975, 0.01)):
        limit = missed.ppf(level)
        assert np.mean(draws <= limit) == approx(missed.cdf(limit), abs=within)


def test_the_shrunk_fit_of_huge_counts_has_a_closed_form():
    # Only the prior is uncertain for two lists: log Λ is the plain estimate's plus the pair's term.
    fit = log_linear({"10": 10**12, "01": 10**12, "11": 10**12})
    # The two lists' own priors, of variance 100, each see minus the pair's term.
    law = stats.lognorm(1.02**-0.5, scale=1e12)
    assert fit.missed.interval(0.8) == approx(law.interval(0.8), 3e-3)
    assert (fit.missed.mean(), fit.missed.std()) == approx((law.mean(), law.std()), 1e-4)
    assert (fit.deviance, fit.df) == approx((0, 0), abs=1e-3)


def test_every_field_of_a_shrunk_fit():
    counts = {h: 1000 * n for h, n in datasets.kosovo.counts.items()}
    fit = pickle.loads(pickle.dumps(log_linear(counts)))
    # With so many, the prior is swamped: this is Rcapture's fit of every pair, scaled.
    error = math.sqrt(1000) * 1050.9048
    low, median, high = stats.norm(14402489, error).ppf([0.1, 0.5, 0.9])
    assert (fit.estimate, *fit.interval(0.8)) == approx((median, low, high), 5e-5)
    entries = fit.to_dict(0.8)
    assert entries["total"]["interval"] == list(fit.interval(0.8))
    assert (entries["total"]["mean"], entries["total"]["sd"]) == approx((median, error), 2e-3)
    assert (entries["method"], entries["model"], entries["counts"]) == ("log-linear", None, counts)
    assert (entries["deviance"], entries["df"]) == approx((39832.04, 4), 1e-4)
    assert [note[:22] for note in entries["notes"]] == ["The model does not fit"]
    assert fit.summary().title == "4 lists, under a log-linear model with every pair shrunk"
    assert "80% interval" in fit.summary(0.8).rows()[1][1]
    assert fit.summary(0.8).rows()[4:] == [
        ("Deviance", "39,832.0 on 4.0 effective degrees of freedom"),
        ("Prior on a pair's term", "normal, with standard deviation 1"),
    ]


@pytest.mark.parametrize(
    "counts, starts",
    [
        (datasets.western_us.counts, []),
        (HEPATITIS, []),
        (MAY, ["Two lists cannot"]),
        ({"100": 50, "010": 40, "001": 30}, ["No item is on tw"]),
        ({"1000": 5, "0010": 4, "1010": 3}, ["Nobody is on list 2 or 4."]),
    ],
)
def test_the_shrunk_fits_notes(counts, starts):
    notes = log_linear(counts).notes
    assert len(notes) == len(starts) and all(map(str.startswith, notes, starts))


def test_twelve_independent_lists():
    marks = np.random.default_rng(1).random((3000, 12)) < 0.08
    rows, counts = np.unique(marks[marks.any(axis=1)].astype(int), axis=0, return_counts=True)
    table = {"".join(map(str, row)): n for row, n in zip(rows, counts, strict=True)}
    pairs = ",".join(map("".join, combinations("123456789ABC", 2)))
    shrunk, plain = log_linear(table), log_linear(table, model=f"[{pairs}]")
    low, high = shrunk.interval(0.9)
    assert low < 3000 < high and shrunk.estimate == approx(plain.estimate, abs=plain.stderr / 2)
    assert isinstance(shrunk, capest.ShrunkLogLinearFit) and isinstance(plain, capest.LogLinearFit)


def test_the_plots():
    _, (left, right, wide) = plt.subplots(1, 3)
    named, shrunk = log_linear(HEPATITIS, model="[1,2,3]"), log_linear(HEPATITIS)
    assert named.plot(left, level=0.8) is left and shrunk.plot(right, level=0.8) is right
    cut = math.exp(-stats.chi2.ppf(0.8, 1) / 2)
    for ax, limits, best, heights in (
        (left, named.interval(0.8), named.estimate, [cut, cut]),
        (right, shrunk.missed.interval(0.8), shrunk.missed.median(), [0.1, 0.9]),
    ):
        (x, y), shaded = ax.lines[0].get_data(), ax.collections[0].get_paths()[0].vertices[:, 0]
        assert (shaded.min(), shaded.max()) == approx(limits) and x[0] < limits[0] < x[-1]
        assert np.interp(limits, x, y) == approx(heights, abs=0.002)
        assert ax.lines[1].get_xdata()[0] == best and ax.get_xscale() == "linear"
        assert ax.get_legend().get_texts()[0].get_text().startswith("80% interval")
    log_linear({"100": 50, "010": 40, "001": 30}).plot(wide)
    assert (wide.get_xscale(), wide.get_xticks().tolist()) == ("function", [1e3, 1e5, 1e7, 1e9])
    plt.close()
