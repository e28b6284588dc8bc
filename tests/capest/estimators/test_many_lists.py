import math
from functools import cache

import mpmath as mp
import numpy as np
import oracle
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from reference_values import DGA, LEVELS, THREE_LISTS
from scipy import stats

import capest
from capest import datasets
from capest._estimators.histories import histories
from capest._estimators.lists.models import decomposable_models
from capest.formulas import dupuis

SPINA = datasets.spina_bifida.counts


def close(expected, rel=1e-9):
    return pytest.approx(expected, rel=rel, abs=1e-300)


def junction_tree(name):
    """A model's signs from its name alone, by a maximum-weight spanning tree of its cliques."""
    placed, *left = [set(clique) for clique in name[1:-1].split(",")]
    tree, signs = [placed], dict.fromkeys(name[1:-1].split(","), 1)
    while left:
        clique, other = max(((c, t) for c in left for t in tree), key=lambda p: len(p[0] & p[1]))
        separator = "".join(sorted(clique & other))
        signs[separator] = signs.get(separator, 0) - 1
        tree.append(clique)
        left.remove(clique)
    return signs


def model_term(counts, weights, name):
    """The proved marginal likelihood under the prior 1/N, in 50 digits."""
    weights = {history: mp.mpf(weight) for history, weight in weights.items()}
    counts = dict.fromkeys(weights, 0) | dict(counts)
    unseen, model = next(iter(weights)), junction_tree(name)

    @cache
    def term(x):
        table = counts | {unseen: x}
        return dupuis.marginal_likelihood(table, weights, model, gamma) / sum(table.values())

    return term


gamma = cache(mp.gamma)


@pytest.mark.parametrize(("name", "weight", "prior", "summary", "quantiles", "models"), THREE_LISTS)
def test_reference_values(name, weight, prior, summary, quantiles, models):
    result = capest.many_lists(
        getattr(datasets, name).counts, capture_prior=weight, size_prior=prior
    )
    assert (result.missed.mean(), result.missed.std(), result.missed.pmf(0)) == close(summary, 1e-8)
    assert result.missed.ppf(LEVELS).tolist() == quantiles
    assert result.model_probabilities == close(models, 1e-8)


@pytest.mark.parametrize(("name", "weight", "mean", "quantiles", "models"), DGA)
def test_against_dga(name, weight, mean, quantiles, models):
    result = capest.many_lists(getattr(datasets, name).counts, capture_prior=weight)
    assert result.total.mean() == close(mean, 1e-6)
    assert result.total.ppf(LEVELS).tolist() == quantiles
    assert dict(list(result.model_probabilities.items())[:3]) == close(models, 1e-6)


@pytest.mark.parametrize(("lists", "number"), [(2, 2), (3, 8), (4, 61), (5, 822), (6, 18154)])
def test_every_model_has_the_signs_of_its_junction_tree(lists, number):
    models = decomposable_models(lists)
    assert len(set(models.names)) == number
    subsets = ["".join(str(i + 1) for i in range(lists) if h[i] == "1") for h in histories(lists)]
    for name, signs in zip(models.names, models.signs.tolist(), strict=True):
        found = {subset: sign for subset, sign in zip(subsets, signs, strict=True) if sign}
        assert found == junction_tree(name)


@st.composite
def tables(draw, largest):
    cells = histories(draw(st.integers(2, 4)))
    counts = {cell: draw(st.integers(0, largest)) for cell in cells[1:]}
    assume(any(counts.values()))
    return counts, {cell: draw(st.floats(0.01, 5)) for cell in cells}


@settings(max_examples=25)
@given(tables(10**6), st.data())
def test_running_code_is_the_proved_formula(table, data):
    counts, weights = table
    result = capest.many_lists(counts, capture_prior=weights)
    name = data.draw(st.sampled_from(list(result.model_probabilities)))
    exponent = dupuis.tail_exponent(counts, weights, junction_tree(name))
    assert result.tail_exponents[name] == close(exponent + 1, 1e-14)
    missed, term = result.given(name).missed, model_term(counts, weights, name)
    x = [0, 1, *np.minimum(missed.ppf(LEVELS), 1e20), 1e15]
    expected = [float(mp.log(term(mp.mpf(k)) / term(mp.mpf(x[3])))) for k in x]
    assert missed.logpmf(x) - missed.logpmf(x[3]) == pytest.approx(expected, rel=1e-9, abs=1e-8)


@settings(max_examples=15)
@given(tables(300))
def test_the_average_is_the_weighted_sum_of_its_models(table):
    result = capest.many_lists(table[0], capture_prior=table[1])
    x = np.arange(3000)
    assert result.missed.cdf(x) == close(result.missed.pmf(x).cumsum(), 1e-8)
    k = np.minimum(result.missed.ppf(LEVELS), 1e100)
    parts = [p * result.given(m).missed.sf(k) for m, p in result.model_probabilities.items()]
    assert result.missed.sf(k) == close(sum(parts))


@pytest.mark.parametrize(
    ("counts", "weight", "models"),
    [
        ({"100": 1, "010": 1}, 0.25, ["[1,2,3]", "[12,13]", "[123]"]),
        ({h: 10_000 * n for h, n in SPINA.items()}, 0.25, ["[12,23]", "[123]"]),
        (dict.fromkeys(histories(3)[1:], 2_000_000), 0.25, ["[1,2,3]", "[1,23]", "[123]"]),
        (datasets.rome_hiv.counts, 0.25, ["[1,2,3,4]", "[1234]"]),
        (datasets.hepatitis_a.counts, 0.142858, ["[1,2,3]", "[123]"]),
    ],
    ids=["two seen", "millions", "independent millions", "two modes", "a mean that barely exists"],
)
def test_against_fifty_digit_sums(counts, weight, models):
    result = capest.many_lists(counts, capture_prior=weight, models=models)
    weights = dict.fromkeys(histories(len(next(iter(counts)))), weight)
    terms = {name: model_term(counts, weights, name) for name in models}
    cuts = {name: oracle.cuts_for(result.given(name).missed) for name in models}
    sums = {name: oracle.to_infinity(terms[name], cuts[name]) for name in models}
    whole = sum(sums.values())
    assert result.model_probabilities == close({m: float(s / whole) for m, s in sums.items()}, 1e-8)
    mean = sum(oracle.to_infinity(lambda x, t=t: x * t(x), cuts[m]) for m, t in terms.items())
    assert result.missed.mean() == close(float(mean / whole), 1e-8)
    for level in LEVELS:
        k = int(result.missed.ppf(level))
        cdf = sum(oracle.total(terms[name], k, cuts[name]) for name in models) / whole
        assert cdf - sum(term(mp.mpf(k)) for term in terms.values()) / whole < level <= cdf


def test_a_posterior_that_barely_exists():
    result = capest.many_lists(SPINA, capture_prior=0.145, size_prior="flat", models=["[123]"])
    upper = result.missed.ppf(0.975)
    assert 1e100 < upper < math.inf
    assert result.missed.sf([upper, 10 * upper]) == close([0.025, 0.025 * 10**-0.015])


def test_an_exponent_on_the_threshold_is_not_above_it():
    with pytest.raises(capest.ImproperPosteriorError, match=r"\[123\].*above 1.*'jeffreys'"):
        capest.many_lists(SPINA, capture_prior=1 / 7, size_prior="flat")
    assert capest.many_lists(SPINA, capture_prior=1 / 7).total.mean() == math.inf


def test_a_negligible_model_still_decides_which_moments_exist():
    counts = dict.fromkeys(histories(3)[1:], 10**6)
    result = capest.many_lists(counts)
    assert result.total.var() == math.inf
    assert math.isfinite(result.without_saturated().total.var())


@pytest.mark.parametrize("prior", ["flat", "near-flat", "jeffreys", stats.nbinom(3, 0.01)])
def test_two_independent_lists_are_webster_and_kemp(prior):
    many = capest.many_lists({"10": 35, "01": 8, "11": 15}, size_prior=prior, models=["[1,2]"])
    two = capest.two_lists(50, 23, 15, size_prior=prior)
    assert many.missed.pmf(np.arange(200)) == close(two.missed.pmf(np.arange(200)))


def test_the_order_of_six_lists_does_not_matter():
    counts = datasets.uk_six.counts
    forward = capest.many_lists(counts)
    backward = capest.many_lists({history[::-1]: n for history, n in counts.items()})
    assert len(forward.model_probabilities) == 18154
    assert forward.total.interval() == backward.total.interval()
    assert forward.total.mean() == close(backward.total.mean())


def test_names_may_come_in_any_order():
    result = capest.many_lists(SPINA, models=["[21, 23]", "[32,1]", "[1,23]"])
    assert list(result.model_probabilities) == ["[1,23]", "[12,23]"]


def test_the_summary_warns_of_the_saturated_model():
    result = capest.many_lists(datasets.hepatitis_a.counts)
    other = result.without_saturated().total
    assert "from the prior" in result.notes[0]
    assert f"{other.median():.0f} (95% interval" in str(result)
    assert result.to_dict()["without_saturated"]["total"]["median"] == other.median()
    title, rest = str(capest.many_lists(SPINA)).split("\n", 1)
    assert title.endswith("with the saturated one")
    assert "saturated" not in rest


def test_empty_overlaps_and_empty_lists_are_noted():
    notes = " ".join(capest.many_lists({"100": 30, "010": 20}).notes)
    assert "No item is on two lists" in notes
    assert "Nobody is on list 3" in notes


def test_sensitivity():
    moved = capest.many_lists(datasets.rome_hiv.counts).sensitivity()
    assert [moved.results[weight].total.median() for weight in (1 / 16, 1)] == [11_220, 1_986]
    assert "11,220" in str(moved)
    assert moved.plot().get_ylabel() == "Total"
    flat = capest.many_lists(SPINA, size_prior="flat").sensitivity()
    assert list(flat.to_dict()["results"]) == ["0.25", "0.5", "1.0"]
    assert "0.125" in flat.notes[0]


@pytest.mark.parametrize(
    ("counts", "options", "phrase"),
    [
        ({"1010101": 1}, {}, "2 to 6 lists.*has 7"),
        ({"1": 1}, {}, "2 to 6 lists"),
        ({"10": 1, "101": 2}, {}, "one length"),
        ({"000": 3, "101": 2}, {}, "all-zero"),
        ({101: 2}, {}, "string of 0s and 1s; got 101"),
        ({"101": -2}, {}, "'101'.*-2"),
        ({"101": 0}, {}, "every count is 0"),
        ({}, {}, "must map"),
        (SPINA, {"models": ["[12,13,23]"]}, "not a decomposable model"),
        (SPINA, {"models": ["[12]"]}, "not a decomposable model"),
        (SPINA, {"models": []}, "at least one"),
        (SPINA, {"capture_prior": -1}, "positive"),
        (SPINA, {"capture_prior": 0}, "Haldane"),
        (SPINA, {"capture_prior": SPINA}, "lacks '000'"),
    ],
)
def test_bad_input(counts, options, phrase):
    with pytest.raises(ValueError, match=phrase):
        capest.many_lists(counts, **options)
