"""`at_most` conditions a posterior on the ceiling, and maximises a likelihood within it."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import capest
from capest import datasets
from capest._cli import main

SPARSE = {"10": 20, "01": 18, "11": 1}
HEPATITIS = datasets.hepatitis_a.counts
POSTERIORS = {
    "two": lambda **ceiling: capest.two_lists(21, 19, 1, **ceiling),
    "many": lambda **ceiling: capest.many_lists(HEPATITIS, **ceiling),
    "hidden, two": lambda **ceiling: capest.hidden_dependence(SPARSE, **ceiling),
    "hidden, three": lambda **ceiling: capest.hidden_dependence(HEPATITIS, **ceiling),
    "shrunk": lambda **ceiling: capest.log_linear(HEPATITIS, **ceiling),
}


@pytest.mark.parametrize("name", POSTERIORS)
def test_the_posterior_is_conditioned_exactly(name):
    free, total = POSTERIORS[name]().total, POSTERIORS[name](at_most=600).total
    k = np.arange(free.support()[0], 601)
    pmf = free.pmf(k) / free.cdf(600)
    assert total.support() == (k[0], 600) and total.pmf(601) == total.sf(600) == 0
    assert total.pmf(k) == approx(pmf, rel=1e-7, abs=1e-14)
    levels = [0.001, 0.025, 0.5, 0.975, 0.99999]
    assert total.ppf(levels).tolist() == k[pmf.cumsum().searchsorted(levels)].tolist()
    assert total.stats() == approx((pmf @ k, pmf @ (k - pmf @ k) ** 2), rel=1e-4)
    assert total.pmf(total.mode()) == approx(pmf.max(), rel=1e-9)
    draws = total.rvs(5000, rng=1)
    assert draws.max() <= 600 and draws.mean() == approx(pmf @ k, rel=0.03)


def test_log_tails_under_a_ceiling():
    counts = {"10": 2000, "01": 1000, "11": 1000}
    ours = capest.hidden_dependence(counts, factor=1, spread=1, at_most=24_000).missed
    exact = capest.two_lists(3000, 2000, 1000, at_most=24_000).missed
    k = [0, 2000, 19_990]
    assert ours.logsf(k) == approx(exact.logsf(k), rel=1e-8)
    assert ours.logcdf(k[:2]) == approx(exact.logcdf(k[:2]), rel=1e-8)


def test_a_ceiling_far_below_the_counts():
    counts = {"10": 20_000, "01": 20_000, "11": 10_000}
    report = capest.estimate(counts, dependence=(1, 1), at_most=50_100)
    assert report.answer.total.interval() == (50_100, 50_100)
    assert report.answer.total.mean() == approx(50_100)
    assert "Without our ceiling" in report.sentence
    assert "owe much" not in capest.estimate(counts, at_most=10**6).sentence


def test_the_tipping_point_under_a_ceiling():
    may = datasets.may.counts
    factor = capest.hidden_dependence(may, at_most=290).tipping_point()
    at = capest.hidden_dependence(may, factor=factor, spread=1, at_most=290)
    assert factor > capest.hidden_dependence(may).tipping_point() and at.missed.median() == 15
    assert capest.hidden_dependence(may, at_most=285).tipping_point() == math.inf


@pytest.mark.parametrize("ceiling", [380, 450])
def test_a_likelihood_is_maximised_within_the_ceiling(ceiling):
    free = capest.repeated_samples(datasets.taxis.frequencies)
    fit = capest.repeated_samples(datasets.taxis.frequencies, at_most=ceiling)
    best = min(free.full_likelihood().estimate, ceiling)
    low, high = fit.interval()
    assert (fit.full_likelihood().estimate, high) == (best, ceiling)
    assert 2 * (free.profile(best) - free.profile(low)) == approx(stats.chi2(1).ppf(0.95))
    assert max(fit.estimates.values()) <= ceiling


def test_a_uniform_prior_implies_its_ceiling():
    implied = capest.estimate(SPARSE, size_prior=stats.randint(0, 501))
    stated = capest.estimate(SPARSE, at_most=500)
    assert implied.answer.total.interval() == stated.answer.total.interval()
    assert "uniform prior on the total from 0 to 500" in implied.sentence
    assert "total to be at most 500" in stated.sentence


@pytest.mark.parametrize(
    ("value", "words"),
    [("38", "--at-most 38 is below the 39 that were found"), ("40.5", "whole number; got 40.5")],
)
def test_a_faulty_ceiling(capsys, value, words):
    assert main(["two", "21", "19", "1", "--at-most", value]) == 2
    assert words in capsys.readouterr().err


def test_a_ceiling_that_cannot_apply():
    with pytest.raises(ValueError, match="no total below 100, which is above at_most=90"):
        capest.two_lists(21, 19, 1, size_prior=stats.randint(100, 200), at_most=90)
    with pytest.raises(ValueError, match="at_most applies to the shrunk fit"):
        capest.log_linear(HEPATITIS, model="[12,3]", at_most=900)
