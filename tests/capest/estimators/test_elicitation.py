import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import capest
from capest._estimators.histories import histories

MEANS = {"q1": 0.7, "q2": 0.3, "q3": 0.25, "mu2|1": 0.3, "mu3|2": 0.1, "mu1|3": 0.7, "chi": 0.85}


def conditional(r, s):
    return st.sampled_from(
        [f"{kind}{a}|{b}" for kind in ("mu", "lambda") for a, b in (r + s, s + r)]
    )


@given(
    st.fixed_dictionaries({history: st.floats(0.05, 20) for history in histories(3)}),
    st.tuples(conditional("1", "2"), conditional("1", "3"), conditional("2", "3")),
)
def test_any_prior_is_recovered_from_its_means(weights, conditionals):
    betas, precision = capest.induced_priors(weights), sum(weights.values())
    means = {name: stats.beta.mean(*betas[name]) for name in ("q1", "q2", "q3", *conditionals)}
    means["chi"] = 1 - weights["000"] / precision
    assert capest.elicit_prior(means, precision=precision) == pytest.approx(weights)


@pytest.mark.parametrize("widest", ["q1", "mu2|1"])
def test_the_vaguest_interval_holds_exactly_and_the_others_hold_more(widest):
    intervals = {"q1": (0.65, 0.75), "mu2|1": (0.25, 0.35), "q3": (0.2, 0.3)}
    intervals[widest] = (MEANS[widest] - 0.2, MEANS[widest] + 0.2)
    betas = capest.induced_priors(capest.elicit_prior(MEANS, intervals=intervals))
    for name, (low, high) in intervals.items():
        held = stats.beta.cdf(high, *betas[name]) - stats.beta.cdf(low, *betas[name])
        assert held == pytest.approx(0.95) if name == widest else held < 0.95


def test_an_elicited_prior_feeds_many_lists():
    prior = capest.elicit_prior(MEANS, precision=20)
    result = capest.many_lists(capest.datasets.spina_bifida.counts, capture_prior=prior)
    assert result.tail_exponents["[123]"] == pytest.approx(1 + 20 * 0.85)


@pytest.mark.parametrize(
    ("change", "phrase"),
    [
        ({"q1": 0.9, "q2": 0.2, "mu2|1": 0.5}, r"mu2\|1 = 0.5 conflicts.*0.1111 and 0.2222"),
        ({"chi": 0.99}, "chi = 0.99 conflicts.*between 0.835 and 0.865"),
        (
            {"q1": 0.5, "q2": 0.5, "q3": 0.5, "mu2|1": 0.9, "mu3|2": 0.9, "mu1|3": 0.1},
            "conflict with each other",
        ),
        ({"lambda1|2": 0.5}, "exactly one of"),
        ({"q4": 0.5}, "'q4'"),
        ({"q1": 70}, "q1 must be strictly between 0 and 1; got 70"),
    ],
)
def test_impossible_beliefs(change, phrase):
    with pytest.raises(ValueError, match=phrase):
        capest.elicit_prior(MEANS | change, precision=10)


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ({}, "either precision or intervals"),
        ({"precision": -1}, "positive"),
        ({"intervals": {"q1": (0.1, 0.2)}}, "around its mean"),
        ({"intervals": {"q1": (0, 1)}}, "too wide"),
    ],
)
def test_bad_precision(options, phrase):
    with pytest.raises(ValueError, match=phrase):
        capest.elicit_prior(MEANS, **options)
