"""Every field of every result, at a level of 80%, against values computed here from the models.

Nothing below calls capest for an expected value. The posteriors are plain sums, and the fit to
repeated samples is a general optimiser on SciPy's beta-binomial law.
"""

import math
import re
from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy import optimize, special, stats

import capest

LEVEL = 0.8
X = np.arange(60_000)


def assert_same(found, expected, rel=1e-9):
    """The same keys, types and text, and numbers that agree."""
    if isinstance(expected, dict):
        assert set(found) == set(expected)
        for key in expected:
            assert_same(found[key], expected[key], rel)
    elif isinstance(expected, list):
        assert type(found) is list
        for pair in zip(found, expected, strict=True):
            assert_same(*pair, rel)
    elif isinstance(expected, float):
        assert found == pytest.approx(expected, rel=rel, abs=0)
    else:
        assert (type(found), found) == (type(expected), expected)


def summary(pmf, offset):
    low, median, high = (int(k) + offset for k in pmf.cumsum().searchsorted([0.1, 0.5, 0.9]))
    mean = pmf @ X
    moments = {"mean": mean + offset, "sd": math.sqrt(pmf @ (X - mean) ** 2)}
    return {"estimate": median, "median": median, "interval": [low, high], **moments}


def list_fields(pmf, observed):
    total = summary(pmf, observed)
    low, high = total["interval"]
    shares = {"estimate": observed / total["median"], "interval": [observed / high, observed / low]}
    fields = {"observed": observed, "level": LEVEL, "missed": summary(pmf, 0), "total": total}
    return fields | {"p_none_missed": pmf[0], "completeness": shares}


def rows(result):
    """The labelled rows of a result's text, with the title under ``""``."""
    title, *lines = str(result).split("\n\n")[0].splitlines()
    columns = [re.split(" {2,}", line.strip()) for line in lines]
    return {"": title} | {label: value for label, value, *_ in columns}


@pytest.mark.parametrize(
    ("search", "prior", "name", "weight"),
    [
        ("exhaustive", None, "near-flat", lambda n: 1 / (n + 1) / (n + 2)),
        ("mixed", None, "flat", lambda n: 1 / (n + 1)),
        ("fixed", None, "flat", lambda n: 1),
        ("exhaustive", "flat", "flat", lambda n: 1 / (n + 1) ** 2),
        ("mixed", "jeffreys", "jeffreys", lambda n: 1 / n / (n + 1)),
        ("exhaustive", "inverse-square", "inverse-square", lambda n: 1 / special.poch(n + 1, 4)),
        ("fixed", stats.poisson(9, loc=40), "poisson(9, loc=40)", stats.poisson(9, loc=40).pmf),
        ("fixed", stats.zipf(a=3, loc=30), "zipf(a=3, loc=30)", lambda n: (n - 30) ** -3),
        (
            "fixed",
            stats.rv_discrete(values=([1, 5, 9], [0.2, 0.3, 0.5]))(loc=44),
            "a table of values",
            lambda n: 0.2 * (n == 45) + 0.3 * (n == 49) + 0.5 * (n == 53),
        ),
        (
            "fixed",
            stats.Binomial(n=400, p=0.1),
            "Binomial(n=400.0, p=0.1)",
            stats.binom(400, 0.1).pmf,
        ),
        ("fixed", stats.make_distribution(stats.zipf)(a=2.5), "Zeta(a=2.5)", lambda n: n**-2.5),
    ],
)
def test_two_lists(search, prior, name, weight):
    n = X + 44.0
    ways = [special.gammaln(n + 1 - taken) for taken in (37, 25, 0, 44)]
    pmf = np.exp(ways[0] + ways[1] - ways[2] - ways[3]) * weight(n)
    classical = {"lincoln_petersen": 925 / 18, "chapman": 51.0, "seber_variance": 18.2}
    expected = list_fields(pmf / pmf.sum(), 44) | {"method": "two-lists", "search": search}
    expected |= {"counts": {"01": 7, "10": 19, "11": 18}, "size_prior": name, "notes": []}
    result = capest.two_lists(37, 25, 18, search=search, size_prior=prior)
    found = result.to_dict(LEVEL)
    if name == "a table of values":
        expected["notes"] = found["notes"]  # the upper limit is the table's; test_notes.py has that
    assert_same(found, expected | {"classical": classical})
    assert {key: getattr(result, key) for key in classical} == pytest.approx(classical)
    shares = expected["completeness"]
    assert result.completeness(LEVEL) == (shares["estimate"], *shares["interval"])
    assert result.missed.mode() == result.total.mode() - 44 == pmf.argmax()


def test_the_text_of_two_lists():
    missed = stats.betanbinom(20, 19, 8)
    assert missed.ppf([0.025, 0.5, 0.975]).tolist() == [1, 8, 22]
    assert np.round([100 * missed.pmf(0), missed.mean(), missed.std()], 1).tolist() == [
        0.6,
        8.9,
        5.4,
    ]
    assert rows(capest.two_lists(37, 25, 18)) == {
        "": "2 independent lists of 37 and 25, with 18 on both",
        "Found": "44",
        "Missed": "8 (95% interval 1 to 22)",
        "Total": "52 (95% interval 45 to 66)",
        "Completeness": "84.6% (95% interval 66.7% to 97.8%)",
        "Chance that none was missed": "0.6%",
        "Mean missed": "8.9 (standard deviation 5.4)",
        "Prior on the total": "near-flat",
        "Chapman's total": "51.0 (standard error 4.3)",
    }


@pytest.mark.parametrize(
    ("counts", "estimate"), [((5, 4, 0), "inf"), ((5, 0, 0), None), ((0, 4, 0), None)]
)
def test_lincoln_petersen_with_no_overlap(counts, estimate):
    assert capest.two_lists(*counts).to_dict()["classical"]["lincoln_petersen"] == estimate


COUNTS = {"111": 9, "001": 11, "110": 8, "100": 30, "011": 6, "010": 17, "101": 12}
WEIGHTS = {
    "110": 1.5,
    "000": 2.0,
    "011": 0.7,
    "101": 2.5,
    "001": 1.1,
    "111": 0.9,
    "100": 3,
    "010": 1.3,
}
# Each list, and the lists that it depends on.
CHAINS = {
    "[1,2,3]": {0: (), 1: (), 2: ()},
    "[1,23]": {0: (), 1: (), 2: (1,)},
    "[2,13]": {0: (), 1: (), 2: (0,)},
    "[3,12]": {0: (), 1: (0,), 2: ()},
    "[12,13]": {0: (), 1: (0,), 2: (0,)},
    "[12,23]": {1: (), 0: (1,), 2: (1,)},
    "[13,23]": {2: (), 0: (2,), 1: (2,)},
    "[123]": {0: (), 1: (0,), 2: (0, 1)},
}


def log_terms(name, weights):
    """A beta-binomial factor for each link of the chain, under the prior 1/N."""
    counts = COUNTS | {"000": X}
    logs = special.gammaln(X + 93) - special.gammaln(X + 1)
    for on, given in CHAINS[name].items():
        for marks in product("01", repeat=len(given)):
            cells = [h for h in counts if tuple(h[i] for i in given) == marks]
            n, a = (
                [sum(t[h] for h in cells if h[on] == m) for m in "01"] for t in (counts, weights)
            )
            logs = logs + special.betaln(n[0] + a[0], n[1] + a[1]) - special.betaln(*a)
    return logs


def many_fields(weights, names):
    logs = np.array([log_terms(name, weights) for name in names])
    terms = np.exp(logs - special.logsumexp(logs))
    return list_fields(terms.sum(axis=0), 93) | {
        "method": "many-lists",
        "counts": COUNTS,
        "capture_prior": {history: float(weight) for history, weight in weights.items()},
        "size_prior": "jeffreys",
        "model_probabilities": dict(zip(names, terms.sum(axis=1), strict=True)),
    }


def without_notes(entries):
    return {key: value for key, value in entries.items() if key != "notes"}


def test_many_lists():
    result = capest.many_lists(COUNTS, capture_prior=WEIGHTS)
    expected = many_fields(WEIGHTS, list(CHAINS))
    assert_same(result.to_dict(LEVEL), expected | {"notes": []})
    chances = expected["model_probabilities"]
    assert list(result.model_probabilities) == sorted(chances, key=chances.get, reverse=True)
    for name in CHAINS:
        logs = log_terms(name, WEIGHTS)
        slope = (logs[30_000] - logs[-1]) / math.log(X[-1] / 30_000)
        assert result.tail_exponents[name] == pytest.approx(slope, rel=0.005)
    assert result.total.tail_exponent == pytest.approx(12)
    others = many_fields(WEIGHTS, list(CHAINS)[:-1])
    assert_same(without_notes(result.without_saturated().to_dict(LEVEL)), others)
    assert_same(
        without_notes(result.given("[32, 1]").to_dict(LEVEL)), many_fields(WEIGHTS, ["[1,23]"])
    )


def test_chosen_models_count_once_and_stay_chosen():
    names = ["[12,23]", "[123]"]
    result = capest.many_lists(COUNTS, capture_prior=WEIGHTS, models=[*names, "[23,21]"])
    expected = many_fields(WEIGHTS, names)
    alone = many_fields(WEIGHTS, names[:1])
    expected["without_saturated"] = {key: alone[key] for key in ("missed", "total")}
    assert_same(without_notes(result.to_dict(LEVEL)), expected)
    assert_same(without_notes(result.without_saturated().to_dict(LEVEL)), alone)
    moved = result.sensitivity([3, 2]).to_dict(LEVEL)
    assert (list(moved), list(moved["results"])) == (["results", "notes"], ["3.0", "2.0"])
    for weight, found in moved["results"].items():
        expected = many_fields(dict.fromkeys(WEIGHTS, float(weight)), names)
        assert_same({key: found[key] for key in expected}, expected)
    assert list(result.sensitivity(2).results) == [2]
    assert list(result.sensitivity().results) == [1 / 8, 1 / 4, 1 / 2, 1]
    with pytest.raises(ValueError, match=r"\[123\] is the only model"):
        result.given("[123]").without_saturated()


def test_the_text_of_many_lists():
    names = ["[12,23]", "[123]"]
    both, alone = (many_fields(WEIGHTS, chosen) for chosen in (names, names[:1]))
    result = capest.many_lists(COUNTS, capture_prior=WEIGHTS, models=names)
    found = dict(result.summary(LEVEL).rows())

    def interval(entry):
        return "{} (80% interval {} to {})".format(entry["estimate"], *entry["interval"])

    assert (found["Missed"], found["Total"]) == (
        interval(alone["missed"]),
        interval(alone["total"]),
    )
    assert found["Total with the saturated model"] == interval(both["total"])
    assert found["Completeness"] == "{:.1%} (80% interval {:.1%} to {:.1%})".format(
        alone["completeness"]["estimate"], *alone["completeness"]["interval"]
    )
    assert found["Leading model"] == "[12,23] 100%"
    chances = many_fields(WEIGHTS, list(CHAINS))["model_probabilities"]
    shares = [f"{name} {chances[name]:.1%}" for name in sorted(chances, key=chances.get)[:-4:-1]]
    every = rows(capest.many_lists(COUNTS, capture_prior=WEIGHTS))
    assert (every[""], every["Leading models"]) == (
        "3 lists, averaged over 8 models, with the saturated one",
        ", ".join(shares),
    )
    assert found["Prior weight of a history"] == "0.7 to 3"
    assert rows(result)[""] == "3 lists, under model [12,23], without the saturated one"
    assert rows(result.given("[1,23]"))[""] == "3 lists, under model [1,23]"
    usual = rows(capest.many_lists(COUNTS))
    assert (usual["Prior weight of a history"], usual["Leading models"].count("%")) == ("0.25", 3)
    flat = many_fields(dict.fromkeys(WEIGHTS, 2), names)
    saturated = f"; saturated model {flat['model_probabilities']['[123]']:.1%}"
    doubled = capest.many_lists(COUNTS, capture_prior=2, models=names)
    assert doubled.to_dict(LEVEL)["total"]["interval"] == list(flat["total"]["interval"])
    total = "{:.0f} (95% interval {:.0f} to {:.0f})".format(*doubled.total.ppf([0.5, 0.025, 0.975]))
    assert rows(result.sensitivity([2]))["2"] == total + saturated


FREQUENCIES = [142, 81, 49, 7, 3, 1, 0, 0, 0, 0]
SEEN, TIMES = sum(FREQUENCIES), np.arange(11)


def best(loglik):
    found = optimize.minimize(
        lambda logs: -loglik(stats.betabinom.logpmf(TIMES, 10, *np.exp(logs))),
        [2.0, 4.0],
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-11},
        bounds=[(-5, 12)] * 2,
    )
    return -found.fun, np.exp(found.x)


@cache
def profile(total):
    top, _ = best(lambda logs: logs @ [total - SEEN, *FREQUENCIES])
    return top + special.gammaln(total + 1) - special.gammaln(total - SEEN + 1)


def test_repeated_samples():
    loglik, (alpha, beta) = best(lambda logs: (logs[1:] - np.log1p(-np.exp(logs[0]))) @ FREQUENCIES)
    total = TIMES[1:] @ FREQUENCIES / 10 / stats.beta.mean(alpha, beta)
    peak = optimize.minimize_scalar(
        lambda n: -profile(n), bounds=(350, 450), options={"xatol": 1e-3}
    )
    floor = -peak.fun - stats.chi2.ppf(LEVEL, 1) / 2
    low, high = (
        optimize.brentq(lambda n: profile(n) - floor, *ends, xtol=1e-3)
        for ends in ((340, 390), (400, 500))
    )
    estimates = {"constraint": total, "full-likelihood": peak.x, "chao": 283 + 0.9 * 142**2 / 162}
    estimates["horvitz-thompson"] = SEEN / stats.betabinom.sf(0, 10, alpha, beta)
    expected = {
        "method": "repeated-samples",
        "counts": FREQUENCIES,
        "observed": SEEN,
        "level": LEVEL,
        "missed": {"estimate": total - SEEN, "interval": [low - SEEN, high - SEEN]},
        "total": {"estimate": total, "interval": [low, high]},
        "completeness": {"estimate": SEEN / total, "interval": [SEEN / high, SEEN / low]},
        "alpha": alpha,
        "beta": beta,
        "loglik": loglik,
        "identifiable": True,
        "estimates": estimates,
        "notes": [],
    }
    fit = capest.repeated_samples(FREQUENCIES)
    assert_same(fit.to_dict(LEVEL), expected, rel=5e-5)
    assert fit.profile([[370], [500]]) == pytest.approx(
        np.array([[profile(370)], [profile(500)]]) + peak.fun, abs=1e-5
    )
    assert dict(fit.summary(LEVEL).rows()) == {
        "Found": "283",
        "Missed": f"{peak.x - SEEN:.0f} (80% interval {low - SEEN:.0f} to {high - SEEN:.0f})",
        "Total": f"{peak.x:.0f} (80% interval {low:.0f} to {high:.0f})",
        "Completeness": f"{SEEN / peak.x:.1%} (80% interval {SEEN / high:.1%} to {SEEN / low:.1%})",
        "Total from the constraint": f"{total:.0f}",
        "Chao's lower bound": "395",
        "Alpha, beta": f"{alpha:.4g}, {beta:.4g}",
    }
    assert rows(fit)[""].startswith("10 repeated samples")
    assert fit.completeness() == fit.completeness(0.95) != fit.completeness(LEVEL)


def legend(ax):
    return sorted(text.get_text() for text in ax.get_legend().get_texts())


def test_the_pictures_draw_the_answer():
    missed = stats.betanbinom(20, 19, 8)
    ax = capest.two_lists(37, 25, 18).plot(level=LEVEL)
    assert legend(ax) == [
        "80% interval: {:.0f} to {:.0f}".format(*missed.interval(LEVEL)),
        "Median: 8",
    ]
    bars = {round(bar.get_center()[0]): bar.get_height() for bar in ax.patches}
    assert list(bars.values()) == pytest.approx(missed.pmf(list(bars)))
    assert sum(bars.values()) > 0.998
    (curve, median) = capest.two_lists(50, 40, 12).plot().lines
    wide = stats.betanbinom(39, 13, 29)
    assert curve.get_ydata() == pytest.approx(wide.pmf(curve.get_xdata()))
    assert median.get_xdata()[0] == wide.median()

    ax = capest.many_lists(COUNTS).sensitivity([2]).plot(level=LEVEL)
    total = many_fields(dict.fromkeys(WEIGHTS, 2), list(CHAINS))["total"]
    assert ax.lines[0].get_ydata().tolist() == [total["median"]]
    assert ax.collections[0].get_segments()[0][:, 1].tolist() == total["interval"]

    fit = capest.repeated_samples(FREQUENCIES)
    ax = fit.plot(level=LEVEL)
    assert legend(ax) == [
        "80% interval: {:.0f} to {:.0f}".format(*fit.interval(LEVEL)),
        "Estimate: 391",
    ]
    x, height = ax.lines[0].get_data()
    assert height[100] / height[110] == pytest.approx(
        np.exp(profile(x[100]) - profile(x[110])), rel=1e-4
    )
