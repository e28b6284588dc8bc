"""The conventions of a frozen SciPy distribution, and the ways a result shows itself."""

import json
import math

import numpy as np
import pytest
from scipy import stats

import capest

RESULT = capest.two_lists(50, 40, 12)
PEER = stats.betanbinom(39, 13, 29, loc=78)


@pytest.mark.parametrize("method", ["pmf", "logpmf", "cdf", "sf"])
def test_values_outside_and_between_the_integers(method):
    k = np.array([[-math.inf, -1, 77, 78], [100.5, 300, math.nan, 150]])
    expected = getattr(PEER, method)(k if method.endswith("pmf") else np.floor(k))
    assert getattr(RESULT.total, method)(k) == pytest.approx(expected, nan_ok=True)
    assert np.ndim(getattr(RESULT.total, method)(150)) == 0
    assert getattr(RESULT.total, method)([]).shape == (0,)


def test_quantiles_at_and_beyond_the_ends():
    q = [-0.1, 0, 0.3, 1, 1.1, math.nan]
    assert RESULT.total.ppf(q) == pytest.approx(PEER.ppf(q), nan_ok=True)
    assert (RESULT.total.cdf(math.inf), RESULT.total.sf(math.inf)) == (1, 0)
    assert RESULT.total.support() == PEER.support()


def test_quantiles_invert_probabilities():
    k = np.arange(0, 1500, 7)
    assert (RESULT.missed.ppf(RESULT.missed.cdf(k)) == k).all()
    assert (RESULT.missed.isf(RESULT.missed.sf(k[3:])) == k[3:]).all()


def test_raw_moments_include_the_observed():
    assert [RESULT.total.moment(k) for k in range(5)] == pytest.approx(
        [PEER.moment(k) for k in range(5)]
    )
    assert RESULT.total.moment(13) == math.inf


def test_draws_follow_the_law_and_the_seed():
    draws = RESULT.total.rvs(30_000, rng=1)
    assert draws.dtype == np.int64
    assert (draws == RESULT.total.rvs(30_000, random_state=np.random.default_rng(1))).all()
    k = np.arange(100, 400, 20)
    assert (draws[:, None] <= k).mean(axis=0) == pytest.approx(PEER.cdf(k), abs=0.01)
    assert np.ndim(RESULT.total.rvs(rng=1)) == 0


@pytest.mark.parametrize("level", [0, 1, 95, math.nan, "0.95"])
def test_bad_level(level):
    with pytest.raises(ValueError, match="between 0 and 1"):
        RESULT.completeness(level)


@pytest.mark.parametrize(
    "result",
    [
        capest.two_lists(0, 0, 0),
        capest.two_lists(177, 265, 171),
        capest.two_lists(10**9, 10**9, 0),
        capest.two_lists(10**9, 10**9, 10**9),
        capest.many_lists(capest.datasets.hepatitis_a.counts),
        capest.many_lists({"100": 1, "011": 1}, capture_prior=1e-6),
    ],
)
def test_every_result_shows_itself(result):
    entries = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert float(entries["total"]["mean"]) == result.total.mean()
    assert f"{result.observed:,}" in str(result)
    assert "<table>" in result._repr_html_()
    ax = result.plot()
    ax.figure.canvas.draw()
    assert ax.get_xlabel().startswith("Number missed")
