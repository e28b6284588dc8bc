"""Log tails, expectations and many levels at once."""

import math

import mpmath as mp
import numpy as np
import oracle
import pytest
from scipy import stats

import capest

RESULT = capest.two_lists(50, 40, 12)
PEER = stats.betanbinom(39, 13, 29, loc=78)
K = np.arange(78, 200_000)
PMF = PEER.pmf(K)


def close(expected, rel=1e-9):
    return pytest.approx(expected, rel=rel, abs=0, nan_ok=True)


def test_log_tails_keep_their_digits_at_both_ends():
    k = np.array([[78, 90.5], [160, 3000]])
    below = [[PMF[x >= K].sum() for x in row] for row in k]
    above = [[PMF[x < K].sum() for x in row] for row in k]
    log = np.vectorize(lambda p, rest: math.log(p) if p < 0.5 else math.log1p(-rest))
    assert RESULT.total.logcdf(k) == close(log(below, above))
    assert RESULT.total.logsf(k) == close(log(above, below))
    outside = [-math.inf, 77, math.inf, math.nan]
    assert RESULT.total.logcdf(outside) == close([-math.inf, -math.inf, 0, math.nan])
    assert RESULT.total.logsf(outside) == close([0, 0, -math.inf, math.nan])
    assert np.ndim(RESULT.total.logsf(100)) == 0


def test_log_tails_where_the_probability_underflows():
    result = capest.two_lists(3000, 2000, 1000, search="fixed")
    term = oracle.two_list_term(3000, 2000, 1000, lambda n: 1)
    whole = mp.fsum(term(x) for x in range(1200, 3300))
    low = [mp.fsum(term(x) for x in range(k + 1)) for k in (0, 30)]
    assert result.missed.cdf(30) == 0
    assert result.missed.logcdf([0, 30]) == close([float(mp.log(p / whole)) for p in low])
    high = mp.fsum(term(x) for x in range(15_001, 16_500))
    assert result.total.sf(19_000) == 0
    assert result.total.logsf(19_000) == close(float(mp.log(high / whole)))
    # So far out the tail is a power: x P(x) / (τ - 1).
    with mp.workdps(130):
        far = mp.log(term(mp.mpf(10) ** 100) * mp.mpf(10) ** 100 / 999 / whole)
    assert result.missed.logsf(1e100) == close(float(far))


@pytest.mark.parametrize("prior", [stats.poisson(150), stats.binom(3000, 0.05)])
def test_log_tails_under_a_light_prior(prior):
    total, n = capest.two_lists(50, 40, 12, search="fixed", size_prior=prior).total, K[:1200]
    term = oracle.two_list_term(50, 40, 12, lambda n: 1)
    logs = np.array([float(mp.log(term(int(x) - 78))) for x in n]) + prior.logpmf(n)
    expected = np.logaddexp.reduce(logs[n > 1100]) - np.logaddexp.reduce(logs)
    assert total.logsf(1100) == close(expected)
    assert total.logsf(1e20) == -math.inf


@pytest.mark.parametrize(
    "function",
    [
        np.log,
        lambda k: 78 / k,
        lambda k: k > 200,
        lambda k: k == 251,
        lambda k: k % 2,
        lambda k: np.minimum(k, 1234.5),
        lambda k: -((k - 170) ** 4),
    ],
)
def test_expect_against_a_plain_sum(function):
    assert RESULT.total.expect(function) == close(PMF @ function(K.astype(float)))


@pytest.mark.parametrize(("lb", "ub"), [(None, 150), (140.5, None), (100, 100), (-5, 300.9)])
def test_expect_over_a_range(lb, ub):
    inside = (lb or 0) <= K
    inside &= (ub or math.inf) >= K
    part = PMF[inside] @ K[inside]
    assert RESULT.total.expect(lb=lb, ub=ub) == close(part)
    assert RESULT.total.expect(None, lb, ub, True) == close(part / PMF[inside].sum())


def test_expect_over_an_empty_or_faulty_range():
    assert RESULT.total.expect(lb=100.2, ub=100.8) == RESULT.total.expect(lb=math.inf) == 0
    assert math.isnan(RESULT.total.expect(ub=77, conditional=True))
    assert RESULT.total.expect(lambda k: 1, -math.inf, math.inf) == close(1)
    with pytest.raises(ValueError, match="lb and ub must be numbers; got nan and None"):
        RESULT.total.expect(lb=math.nan)


def test_expect_closes_a_heavy_tail_and_knows_when_it_cannot():
    missed = capest.two_lists(21, 19, 1).missed
    assert missed.expect() == close(399)
    assert missed.expect(lambda k: k**2) == missed.expect(np.exp) == math.inf
    assert missed.expect(lambda k: -(k**3)) == -math.inf
    assert math.isfinite(missed.expect(lambda k: k**2, ub=1e30))
    barely = capest.many_lists(capest.datasets.hepatitis_a.counts, capture_prior=0.145).missed
    assert barely.expect() == close(barely.mean())
    assert barely.expect(lambda k: k**1.1) == math.inf  # one model of the eight decides
    assert barely.expect(lambda k: -2 * k) == close(-2 * barely.mean())
    may = capest.two_lists(177, 265, 171).missed
    assert may.expect(lambda k: k**20) == close(may.moment(20))


def test_expect_visits_every_value_of_any_weight():
    total = capest.two_lists(500, 400, 30).total
    for k in total.ppf([0.01, 0.2, 0.5, 0.9, 0.98]):
        assert total.pmf(k) > 1e-5
        assert total.expect(lambda x, k=k: x == k) == close(total.pmf(k))


def test_expect_on_a_posterior_too_wide_to_visit():
    missed = capest.two_lists(10**9, 10**9, 10**5).missed
    middle = missed.median()
    assert missed.expect(lambda k: (k - missed.mean()) ** 2) == close(missed.var())
    assert missed.expect(lambda k: k <= middle) == close(0.5, 1e-8)
    with pytest.raises(ValueError, match="too irregular"):
        missed.expect(lambda k: k % 2)


def test_expect_under_a_prior_of_listed_values():
    prior = stats.rv_discrete(values=([10, 100, 130, 700], [0.1, 0.2, 0.3, 0.4]))
    total, n = capest.two_lists(50, 40, 12, search="fixed", size_prior=prior).total, [100, 130, 700]
    chances = stats.hypergeom.pmf(12, n, 50, 40) * [0.2, 0.3, 0.4]
    assert total.expect(np.sqrt, lb=101) == close(chances[1:] @ np.sqrt(n[1:]) / chances.sum())
    assert total.expect(lb=101, ub=129) == total.expect(lb=300, ub=400) == 0


def test_many_levels_at_once():
    levels = np.array([[0.5, 0.9], [0.99, 0.1]])
    assert np.array_equal(RESULT.total.interval(levels), PEER.interval(levels))
    assert [type(limit) for limit in RESULT.total.interval(0.5)] == [float, float]
    with pytest.raises(ValueError, match="confidence must be between 0 and 1.*got 90"):
        RESULT.total.interval([0.5, 90])
