"""Each stated limit from both sides, and what an error quotes."""

import math
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import capest
from capest._base import formats

SPINA = capest.datasets.spina_bifida.counts
MEANS = {"q1": 0.7, "q2": 0.3, "q3": 0.25, "mu2|1": 0.3, "mu3|2": 0.1, "mu1|3": 0.7, "chi": 0.85}


def refused(phrase, function, *arguments, **options):
    with pytest.raises(ValueError, match=re.escape(phrase)):
        function(*arguments, **options)


def test_counts():
    assert capest.two_lists(10**12, Decimal(5), Fraction(3)).observed == 10**12 + 2
    refused("at most 1,000,000,000,000; got 1000000000001", capest.two_lists, 10**12 + 1, 5, 3)
    refused("n_ab = 6 but n_b = 5", capest.two_lists, 9, 5, 6)
    refused("got inf", capest.two_lists, 9, math.inf, 6)
    refused("got '101' and '10'", capest.many_lists, {"101": 1, "111": 1, "10": 2})
    refused("got ''", capest.many_lists, {"": 1})
    refused("got [1, 2]", capest.many_lists, [1, 2])


def test_samples():
    assert capest.log_likelihood([1] + [0] * 9_999, 1, 1) == pytest.approx(math.log(1e-4))
    refused("T from 2 to 10,000; got T = 10001", capest.log_likelihood, [1] * 10_001, 1, 1)
    refused("must be a sequence", capest.repeated_samples, np.ones((2, 2)))
    fit = capest.repeated_samples([25, 22, 13, 5])
    assert fit.profile(65) < 0
    refused("at least the 65 seen; got [70, 64.5]", fit.profile, [70, 64.5])
    refused("from 0 to 4; got -1", fit.inclusion_probability, -1)
    always = capest.repeated_samples([0, 0, 9])
    assert always.inclusion_probability([2, 3]) == pytest.approx([math.nan, 1], nan_ok=True)


def test_the_likelihoods_parameters():
    missed = {"parametrisation": "alpha-missed"}
    assert capest.log_likelihood([3, 1], 2, 0, **missed) == pytest.approx(
        capest.log_likelihood([3, 1], 2, 1.2)
    )
    refused(
        "missed must be finite and zero or more; got -1",
        capest.log_likelihood,
        [3, 1],
        2,
        -1,
        **missed,
    )
    refused(
        "missed must be finite and positive; got 0", capest.log_likelihood, [0, 1], 2, 0, **missed
    )
    refused(
        "alpha must be finite and positive; got 0", capest.log_likelihood, [3, 1], [1, 0, -1], 1
    )
    refused("beta must be finite and positive; got 0", capest.log_likelihood, [3, 1], 1, 0)
    refused("beta must be finite and positive; got inf", capest.log_likelihood, [3, 1], 1, math.inf)
    refused(
        "alpha must be a number or an array of them; got 'x'", capest.log_likelihood, [3, 1], "x", 1
    )


def test_simulation():
    assert capest.simulate(10, 1, 0.5, 0.5, sample_size=1, rng=1) == [1]
    assert capest.simulate(10, 3, 2, 2, sample_size=10, rng=1) == [0, 0, 10]
    assert capest.simulate(0, 3, 1, 1) == [0, 0, 0]
    refused("samples must be at least 1", capest.simulate, 10, 0, 1, 1)
    refused("alpha must be a positive number; got 0", capest.simulate, 10, 2, 0, 1)
    refused("beta must be a positive number; got 'x'", capest.simulate, 10, 2, 1, "x")
    refused("got 0", capest.simulate, 10, 2, 1, 1, sample_size=0)


def test_weights():
    for weight in (1e-12, 1e12):
        assert capest.induced_priors(weight)["q1"] == (4 * weight, 4 * weight)
    for weight in (0.99e-12, 1.01e12, "1"):
        refused("from 1e-12 to 1e12", capest.induced_priors, weight)
    weights = dict.fromkeys(["000", *SPINA], 1)
    refused("'000' included; it has '1000'", capest.induced_priors, weights | {"1000": 1, "2": 1})
    refused("capture_prior['101'] must be", capest.induced_priors, weights | {"101": -1})


def test_models():
    refused("of 3 lists. A name gives", capest.many_lists, SPINA, models=[12])
    refused(
        "[1,2,3] [3,12] [2,13] [12,13] [1,23] [12,23] [13,23] [123]",
        capest.many_lists,
        SPINA,
        models="x",
    )
    refused(
        "cycle: [1,2,3,4] [3,4,12] [2,4,13] ... [1234]", capest.many_lists, {"1100": 1}, models="x"
    )
    refused("sequence of names; got 3", capest.many_lists, SPINA, models=3)
    refused("such as '[123]'", capest.many_lists, SPINA, models=[])
    assert list(capest.many_lists(SPINA, models="[123]").model_probabilities) == ["[123]"]


def test_what_an_improper_posterior_advises():
    refused("needs n_ab > 1, and n_ab = 1", capest.two_lists, 9, 9, 1, search="fixed")
    refused("needs n_ab > 0, and n_ab = 0", capest.two_lists, 9, 9, 0, search="mixed")
    refused("needs n_ab > 0,", capest.two_lists, 9, 9, 0, search="fixed", size_prior="jeffreys")
    assert capest.two_lists(1, 0, 0, size_prior="jeffreys").observed == 1
    flat = {"size_prior": "flat", "capture_prior": 0.1}
    refused(
        "[123]: with size_prior='flat' it decays like N^-0.7, and", capest.many_lists, SPINA, **flat
    )


class Even(stats.rv_discrete):
    def _pmf(self, k):
        return np.full(np.shape(k), 1 / (self.b - self.a + 1))


def test_priors_on_the_total():
    def under(prior):
        return capest.two_lists(9, 8, 4, size_prior=prior).total

    assert under(stats.randint(0, 14)).stats("mvsk") == pytest.approx(
        (13, 0, math.nan, math.nan), nan_ok=True
    )
    assert under(stats.randint(20, 30)).support() == (20, 29)
    assert under(Even(a=-5, b=30)).mean() == pytest.approx(under(stats.randint(0, 31)).mean())
    assert under(Even(a=-5, b=10**6 - 1)).support() == (13, 10**6 - 1)
    refused("at most 12, but 13", under, stats.randint(0, 13))
    refused(
        "at most 1,000,000 values; Distribution() runs from 0 to 1e+06", under, Even(a=0, b=10**6)
    )
    refused("whole numbers, with valid", under, stats.poisson(3, loc=0.5))
    refused("it has 20.5", under, stats.rv_discrete(values=([14, 20.5, 30.5], [0.5, 0.25, 0.25])))
    refused("SciPy discrete", under, stats.Uniform(a=0, b=100))
    refused("valid parameters; got Binomial", under, stats.Binomial(n=[40, 50], p=0.5))
    unused = stats.rv_discrete(values=([14, 20, 30], [0.5, 0.5, 0]))
    assert under(unused).support() == (14, 20)


def test_a_distributions_arguments():
    missed = capest.two_lists(50, 40, 12).missed
    refused("letters from 'mvsk'; got 'mx'", missed.stats, "mx")
    refused("got ''", missed.stats, "")
    refused("not both", missed.rvs, 1, 1, random_state=1)
    assert missed.stats("km") == (missed.mean(), missed.stats("k"))
    assert missed.rvs(random_state=np.random.RandomState(1)) == missed.isf(
        np.random.RandomState(1).random()
    )
    limits = stats.betanbinom(39, 13, 29).ppf([0.5, 0.025, 0.975])
    assert repr(missed) == "<Distribution: median {:.0f}, 95% interval {:.0f} to {:.0f}>".format(
        *limits
    )
    assert capest.two_lists(10**9, 10**9, 10**5).missed.moment(30) == math.inf
    wild = capest.many_lists({"100": 1, "011": 1}, capture_prior=0.001).missed.rvs(20, rng=1)
    assert wild.dtype == float and wild.max() > 2**63


def test_an_experts_beliefs():
    def elicit(means=MEANS, **intervals):
        return capest.elicit_prior(means, intervals=intervals)

    for name in ("chi", "lambda2|1"):
        means = {key.replace("mu2|1", "lambda2|1"): mean for key, mean in MEANS.items()}
        weights = elicit(means, **{name: (means[name] - 0.1, 1)})
        unseen, whole = weights["000"], sum(weights.values())
        beta = (whole - unseen, unseen) if name == "chi" else capest.induced_priors(weights)[name]
        assert stats.beta.sf(means[name] - 0.1, *beta) == pytest.approx(0.95)
    assert sum(elicit(q1=(0, 0.8)).values()) > 0
    refused("too narrow", elicit, q1=(0.7 - 1e-9, 0.7 + 1e-9))
    for interval in ((0.7, 0.8), (0.6, 0.7), (-0.1, 0.8), (0.6, 1.1), (0.6, 0.7, 0.8), ("a", 1)):
        refused("around its mean 0.7", elicit, q1=interval)
    refused("intervals must map", elicit)
    refused("means must map", elicit, [0.5], q1=(0.6, 0.8))
    refused("it lacks q1, q2, q3, chi", elicit, {"mu2|1": 0.5}, q1=(0.6, 0.8))
    refused(
        "it gives none", elicit, {k: v for k, v in MEANS.items() if k != "mu2|1"}, q1=(0.6, 0.8)
    )
    for mean in (0, 1):
        refused("q1 must be strictly between", elicit, MEANS | {"q1": mean}, q1=(0.6, 0.8))
    refused(
        "lambda2|1 must be strictly between 0 and 1", elicit, means | {"lambda2|1": 1}, q1=(0, 1)
    )
    halves = MEANS | {"q1": 0.5, "q2": 0.25}
    refused("mu2|1 must be strictly between 0 and 0.5", elicit, halves | {"mu2|1": 0.5}, q1=(0, 1))
    refused("history 011 would have probability -0.125", elicit, MEANS | {"chi": 0.99}, q1=(0, 1))


def test_numbers_for_a_reader():
    counts = [1234.56, -3, 1e13 - 1, 1e13, math.inf, math.nan]
    shown = ["1,235", "-3", "9,999,999,999,999", "1e+13", "infinity", "not determined"]
    assert list(map(formats.format_count, counts)) == shown
    shares = [0, 0.00049, 0.0005, 0.99949, 0.9995, 1, math.nan]
    shown = ["0%", "under 0.1%", "0.1%", "99.9%", "over 99.9%", "100%", "not determined"]
    assert list(map(formats.format_share, shares)) == shown
    assert formats.json_ready({1: (np.float64(-math.inf), np.array([math.nan]))}) == {
        "1": ["-inf", [None]]
    }
    huge = capest.two_lists(10**12, 10**12, 1).to_dict()["missed"]
    assert type(huge["median"]) is float and huge["median"] > 2**53


def test_a_summary_as_text_and_html():
    result = capest.two_lists(30, 20, 9)
    *table, blank, first, second = str(result).splitlines()
    assert (table[1].split(), blank) == (["Found", "41", ".observed"], "")
    assert (
        first
        == "Note: With an overlap of only 9, the answer depends on the search design and the prior."
    )
    assert second == "  Try another prior on the total to see how far it moves."
    assert repr(result) == str(result)
    html = result._repr_html_()
    assert all(
        cell.strip() in html for line in table for cell in line.replace("'", "&#x27;").split("  ")
    )
    assert f"<em>Note:</em> {result.notes[0]}" in html


def test_a_pandas_tally_is_read_by_its_index():
    def read(series):
        return capest.repeated_samples(series).to_dict()["counts"]

    seen = pd.DataFrame({"times": [2, 2, 2, 1, 1, 4]})
    assert read(seen.times.value_counts()) == read(seen.groupby("times").size()) == [2, 3, 0, 1]
    refused("from 1 up", read, pd.Series([0, 2, 2, 3]).value_counts())
    assert read(pd.Series([1.0, 2, 2, 3]).value_counts()) == [1, 2, 1]
    for index in (None, [7, 5, 3], ["a", "b", "c"]):
        assert read(pd.Series([5, 3, 1], index, name=None if index == [7, 5, 3] else "count")) == [
            5,
            3,
            1,
        ]
    for index in ([2, 0, 1], [1, 1, 2], [1, 2, 2.5], [1, 2, 10_001]):
        refused(
            f"from 1 up and each once; got [{index[0]}",
            read,
            pd.Series([5, 3, 1], index, name="count"),
        )


def test_a_method_that_cannot_take_the_data():
    seven = {"1000000": 5, "0000011": 2}
    advice = "cannot take 3 lists; use method='many-lists' or method='repeated-samples'"
    refused(advice, capest.estimate, SPINA, method="two_lists")
    refused("7 lists; use method='repeated-samples'", capest.estimate, seven, method="many-lists")
    refused("it needs method='two-lists'", capest.estimate, SPINA, search="fixed")


def test_beliefs_that_no_chi_can_meet():
    means = {"q1": 0.5, "q2": 0.5, "q3": 0.5, "mu2|1": 0.9, "mu3|2": 0.9, "mu1|3": 0.1, "chi": 0.8}
    # With t = chi - 0.55 on all three lists, history 010 has t - 0.4, and 101 has 0.05 - t.
    phrase = "history 010 needs chi above 0.95, but history 101 needs it below 0.6."
    refused(
        f"mu1|3 = 0.1 conflict with each other, given q1, q2 and q3: {phrase}",
        capest.elicit_prior,
        means,
        precision=1,
    )
