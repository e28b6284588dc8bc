import json
import math

import mpmath as mp
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from reference_values import REPEATED_SAMPLES
from scipy import optimize, special, stats

import capest
from capest import datasets

TAXIS = datasets.taxis.frequencies
tables = st.lists(st.integers(0, 40) | st.just(0), min_size=3, max_size=8).filter(any)
parameters = st.floats(-8, 8).map(lambda power: 10**power)


def gamma_form(frequencies, alpha, beta):
    """BC 3, in 100 digits."""
    samples = len(frequencies)
    seen = mp.beta(alpha, beta) - mp.beta(alpha, beta + samples)
    return mp.fsum(
        count * mp.log(mp.binomial(samples, k) * mp.beta(alpha + k, beta + samples - k) / seen)
        for k, count in enumerate(frequencies, 1)
        if count
    )


@pytest.mark.parametrize(("name", "loglik", "truncated", "full"), REPEATED_SAMPLES)
def test_reference_values(name, loglik, truncated, full):
    fit = capest.repeated_samples(getattr(datasets, name).frequencies)
    assert fit.identifiable
    assert fit.loglik == pytest.approx(loglik, abs=1e-6)
    found = fit.alpha, fit.beta, fit.estimate, fit.estimates["horvitz-thompson"]
    assert found == pytest.approx(truncated, rel=1e-3)
    assert (fit.estimates["full-likelihood"], *fit.interval()) == pytest.approx(full, rel=1e-2)


@given(st.sampled_from([2, 3, 10, 1000]), st.data(), parameters, parameters)
def test_likelihood_and_gradient_against_the_gamma_form(samples, data, alpha, beta):
    frequencies = [0] * samples
    for k in data.draw(st.lists(st.integers(0, samples - 1), min_size=1, max_size=3)):
        frequencies[k] += data.draw(st.integers(1, 10**6))
    n = sum(frequencies)
    with mp.workdps(100):
        a, b, h = mp.mpf(alpha), mp.mpf(beta), mp.mpf(10) ** -40
        value = gamma_form(frequencies, a, b)
        slopes = [
            float((gamma_form(frequencies, *point) - value) / h)
            for point in ((a + h, b), (a, b + h))
        ]
    found = capest.log_likelihood(frequencies, alpha, beta)
    assert found == pytest.approx(float(value), rel=1e-12, abs=1e-14 * n * samples)
    found = capest.log_likelihood_gradient(frequencies, alpha, beta)
    assert found == pytest.approx(slopes, rel=1e-9, abs=1e-14 * n / (1 + alpha + beta) ** 2)


@pytest.mark.parametrize("parametrisation", ["alpha-beta", "alpha-q", "alpha-missed"])
def test_every_parametrisation_reaches_the_same_maximum(parametrisation):
    def objective(logs):
        point, options = np.exp(logs), {"parametrisation": parametrisation}
        slopes = capest.log_likelihood_gradient(TAXIS, *point, **options)
        return -capest.log_likelihood(TAXIS, *point, **options), -point * slopes

    start = np.log([2.0, 30.0])
    assert optimize.check_grad(lambda v: objective(v)[0], lambda v: objective(v)[1], start) < 1e-4
    best = optimize.minimize(objective, start, jac=True, tol=1e-8)
    fit = capest.repeated_samples(TAXIS)
    second = {"alpha-beta": fit.beta, "alpha-q": fit.beta / fit.alpha}
    expected = fit.alpha, second.get(parametrisation, fit.estimate - fit.observed)
    assert (-best.fun, *np.exp(best.x)) == pytest.approx((fit.loglik, *expected), rel=1e-5)


@given(tables)
def test_no_point_of_a_grid_beats_the_fit(frequencies):
    fit = capest.repeated_samples(frequencies)
    grid = np.geomspace(1e-7, 1e7, 150)
    assert capest.log_likelihood(frequencies, grid[:, None], grid).max() <= fit.loglik + 1e-9
    assert fit.estimate >= fit.observed
    assert fit.notes or fit.identifiable


@settings(max_examples=25)
@given(tables, st.floats(0, 300))
def test_the_profile_against_a_general_optimiser(frequencies, missed):
    assume(any(frequencies[1:]) and any(frequencies[:-1]))
    fit, k = capest.repeated_samples(frequencies), np.arange(len(frequencies) + 1)

    def profile(x):
        def loss(logs):
            alpha, beta = np.exp(logs)
            chances = special.betaln(k + alpha, k[-1] - k + beta) - special.betaln(alpha, beta)
            return -(chances + np.log(special.comb(k[-1], k))) @ [x, *frequencies]

        starts = [(0, 0), (3, 5), (-3, 0), (12, 12)]
        options = {"method": "L-BFGS-B", "bounds": [(-15, 15)] * 2, "jac": "3-point", "tol": 1e-13}
        least = min(optimize.minimize(loss, start, **options).fun for start in starts)
        return special.gammaln(x + fit.observed + 1) - special.gammaln(x + 1) - least

    ours = fit.profile(fit.observed + missed) - fit.profile(fit.observed + 5)
    assert ours == pytest.approx(profile(missed) - profile(5), abs=5e-3)


@settings(max_examples=30)
@given(tables, st.sampled_from([1, 1000, 10**7]))
def test_the_interval_is_where_the_profile_is_high(frequencies, scale):
    fit = capest.repeated_samples([scale * count for count in frequencies])
    low, high = fit.interval(0.9)
    floor = -stats.chi2.ppf(0.9, 1) / 2
    for limit in {low, high} - {fit.observed, math.inf}:
        assert fit.profile(limit) == pytest.approx(floor, abs=1e-3)
    total = fit.observed * (1 + np.geomspace(1e-4, 1e4, 25))
    assert ((fit.profile(total) >= floor) == ((low <= total) & (total <= high))).all()


def test_two_samples_give_a_ridge():
    fit = capest.repeated_samples([32, 9])
    assert not fit.identifiable
    assert np.isnan([fit.alpha, fit.beta, fit.estimate, fit.estimates["full-likelihood"]]).all()
    assert fit.loglik == pytest.approx(32 * math.log(32 / 41) + 9 * math.log(9 / 41))
    assert fit.estimates["chao"] == pytest.approx(25 * 25 / 9)
    assert 41 < fit.interval()[0] < fit.estimates["chao"] < fit.interval()[1] == math.inf
    assert "Two samples" in fit.notes[0]


def test_nobody_seen_twice():
    fit = capest.repeated_samples([30, 0, 0])
    assert (fit.estimate, fit.loglik, fit.identifiable) == (math.inf, 0, False)
    assert 30 < fit.interval()[0] < fit.interval()[1] == math.inf
    assert fit.estimates["chao"] == pytest.approx(30 + 2 / 3 * 30 * 29 / 2)


def test_everybody_seen_every_time():
    fit = capest.repeated_samples([0, 0, 0, 25])
    assert set(fit.estimates.values()) == {25}
    assert math.isnan(fit.alpha)
    assert fit.inclusion_probability(4) == 1
    assert fit.interval()[0] == 25


def test_nobody_seen_once():
    fit = capest.repeated_samples([0, 3, 10, 20, 30])
    assert fit.estimates["chao"] == fit.observed == round(fit.estimate)
    assert "Nobody was seen just once" in " ".join(fit.notes)


def test_exactly_binomial_data_land_on_the_boundary():
    fit = capest.repeated_samples([400, 600, 400, 100])
    assert (fit.alpha, fit.beta, fit.identifiable) == (math.inf, math.inf, True)
    assert (fit.estimate, fit.estimates["horvitz-thompson"]) == pytest.approx((1600, 1600))
    assert fit.inclusion_probability([0, 4]) == pytest.approx(0.5)


def test_alpha_at_zero():
    fit = capest.repeated_samples([50, 3, 1, 1, 5])
    assert (fit.alpha, fit.estimate, fit.interval()[1]) == (0, math.inf, math.inf)
    assert "alpha = 0" in fit.notes[0]


def test_inclusion_probabilities():
    fit = capest.repeated_samples(TAXIS)
    k = np.arange(11)
    expected = stats.beta.mean(fit.alpha + k, fit.beta + 10 - k)
    assert fit.inclusion_probability(k) == pytest.approx(expected)
    with pytest.raises(ValueError, match="from 0 to 10"):
        fit.inclusion_probability(11)


@pytest.mark.parametrize(
    "frequencies",
    [
        TAXIS,
        [32, 9],
        [1, 0],
        [0, 0, 1],
        [50, 3, 1, 1, 5],
        np.array([2 * 10**9] * 4, dtype=np.int32),
    ],
)
def test_every_fit_shows_itself(frequencies):
    fit = capest.repeated_samples(frequencies)
    entries = json.loads(json.dumps(fit.to_dict(), allow_nan=False))
    assert entries["observed"] == sum(map(int, frequencies))
    assert "nan" not in str(fit) + fit._repr_html_()
    fit.plot().figure.canvas.draw()


@pytest.mark.parametrize(
    ("frequencies", "phrase"),
    [
        ([12], "got T = 1"),
        ([], "got T = 0"),
        ([0, 0, 0], "every frequency is 0"),
        ([3, -1, 0], "seen 2 times.*-1"),
        ([3, 1.5], "1.5"),
        ({1: 5, 2: 3}, "must be a sequence"),
        (7, "must be a sequence"),
    ],
)
def test_bad_frequencies(frequencies, phrase):
    with pytest.raises(ValueError, match=phrase):
        capest.repeated_samples(frequencies)


def test_bad_parameters():
    with pytest.raises(ValueError, match="q must be finite and positive; got -2"):
        capest.log_likelihood(TAXIS, 1, [1, -2], parametrisation="alpha-q")


def test_the_models_own_draws_are_beta_binomial():
    frequencies = np.array(capest.simulate(200_000, 4, 1.5, 3, rng=3))
    assert frequencies / 200_000 == pytest.approx(
        stats.betabinom.pmf([1, 2, 3, 4], 4, 1.5, 3), abs=0.003
    )


def test_the_notes_procedure_draws_fixed_weighted_samples():
    draws = [
        capest.simulate(1000, 2, alpha, 4, sample_size=250, rng=5) for alpha in (0.2, 400, 400)
    ]
    assert [once + 2 * twice for once, twice in draws] == [500] * 3
    assert draws[1] == draws[2]
    assert draws[0][1] > 2 * draws[1][1]
    with pytest.raises(ValueError, match="sample_size must be from 1 to the 10"):
        capest.simulate(10, 2, 1, 1, sample_size=11)


def test_the_full_likelihood_with_very_few_recaptures():
    fit = capest.repeated_samples([10**6, 10, 0])
    assert fit.estimates["full-likelihood"] == pytest.approx(fit.estimate, rel=1e-3)
    hidden = capest.repeated_samples([10**9, 1, 0])
    assert math.isnan(hidden.estimates["full-likelihood"])
    assert "flat to within rounding" in " ".join(hidden.notes)


def test_an_estimate_outside_its_interval_is_explained():
    fit = capest.repeated_samples([1, 0, 0, 1000])
    assert fit.interval()[1] < fit.estimate
    assert "outside the 95% interval" in " ".join(fit.notes)
