"""Every result honours a level everywhere, and takes 95% when it is given none."""

import math
import re

import numpy as np
import pytest

import capest

SPINA = capest.datasets.spina_bifida.counts
MAKERS = {
    "two": lambda: capest.two_lists(50, 40, 12),
    "many": lambda: capest.many_lists(capest.datasets.hepatitis_a.counts),
    "sensitivity": lambda: capest.many_lists(SPINA).sensitivity([1]),
    "hidden": lambda: capest.hidden_dependence({"10": 38, "01": 28, "11": 12}, spread=1),
    "classical": lambda: capest.log_linear(SPINA, model="[1,23]"),
    "shrunk": lambda: capest.log_linear(SPINA),
    "samples": lambda: capest.repeated_samples(capest.datasets.taxis.frequencies),
}


def words(ax):
    return " ".join([*ax.get_legend_handles_labels()[1], ax.get_ylabel()])


@pytest.mark.parametrize("name", MAKERS)
def test_the_level_reaches_every_interval(name):
    result = MAKERS[name]()
    usual, other = result.to_dict(), result.to_dict(0.8)
    assert usual == result.to_dict(0.95) != other
    assert "95%" in words(result.plot()) and "95%" not in words(result.plot(level=0.8))
    if name == "sensitivity":
        return
    rows = zip(result.summary(0.95).rows(), result.summary(0.8).rows(), strict=True)
    for first, second in ((a[1], b[1]) for a, b in rows if "interval" in a[1]):
        assert (
            "80% interval" in second and second.split("interval")[1] != first.split("interval")[1]
        )
    assert all(value in str(result) for _, value in result.summary(0.95).rows())
    for entries, level in ((usual, ()), (other, (0.8,))):
        (low, high), share, n = (
            entries["total"]["interval"],
            result.completeness(*level),
            result.observed,
        )
        assert entries["level"] == (*level, 0.95)[0]
        assert entries["missed"]["interval"] == pytest.approx([low - n, high - n])
        assert entries["completeness"]["interval"] == pytest.approx([n / high, n / low])
        assert share == pytest.approx((n / entries["total"]["estimate"], n / high, n / low))
        assert result.total.interval(*level) == (low, high)
        assert result.missed.interval(*level) == pytest.approx((low - n, high - n))
        assert result.total.estimate == entries["total"]["estimate"]
        assert result.missed.estimate == pytest.approx(result.total.estimate - n)
        assert not hasattr(result, "interval") or result.interval(*level) == (low, high)


@pytest.mark.parametrize("name", ["hidden", "shrunk"])
def test_a_mixed_law_keeps_scipys_conventions(name):
    total, seen = (result := MAKERS[name]()).total, result.observed
    q = np.array([0.01, 0.3, 0.7, 0.99])
    k = total.ppf(q)
    assert (total.cdf(k - 1) < q).all() and (q <= total.cdf(k)).all()
    assert (total.isf(1 - q) == k).all() and total.sf(k) == pytest.approx(1 - total.cdf(k))
    edges = [-0.1, 0, 1, 1.1, math.nan]
    expected = [math.nan, seen - 1, math.inf, math.nan, math.nan]
    assert total.ppf(edges) == pytest.approx(expected, nan_ok=True)
    assert total.isf(1 - np.array(edges)) == pytest.approx(expected, nan_ok=True)
    outside = [-math.inf, seen - 1, math.inf, math.nan]
    assert total.cdf(outside) == pytest.approx([0, 0, 1, math.nan], nan_ok=True, abs=0)
    assert total.sf(outside) == pytest.approx([1, 1, 0, math.nan], nan_ok=True, abs=0)
    assert np.array_equal(total.interval([0.4, 0.98]), [k[[1, 0]], k[[2, 3]]])


@pytest.mark.parametrize("method", ["many-lists", "repeated-samples"])
def test_a_report_keeps_its_level(method):
    report = capest.estimate(SPINA, method=method, level=0.8)
    assert report.completeness() == report.result.completeness(0.8) != report.completeness(0.95)
    assert report.interval() == report.total.interval(0.8) != report.interval(0.95)


def test_an_estimate_with_no_posterior():
    total = MAKERS["samples"]().total
    assert repr(total) == "<IntervalEstimate: 395, 95% interval 346 to 489>"
    with pytest.raises(ValueError, match="confidence must be between 0 and 1"):
        total.interval(95)


@pytest.mark.parametrize("name", sorted(set(MAKERS) - {"sensitivity"}))
def test_each_printed_figure_names_the_attribute_that_returns_it(name):
    result = MAKERS[name]()
    lines = str(result).split("\n\n")[0].splitlines()[1:]
    rows = {label: rest for label, *rest in (re.split(" {2,}", line.strip()) for line in lines)}
    for label in ("Missed", "Total"):
        text, attribute = rows[label]
        quantity = eval(f"result{attribute}")
        limits = "{:,.0f} to {:,.0f}".format(*quantity.interval())
        assert text == f"{quantity.estimate:,.0f} (95% interval {limits})"
    text, attribute = rows["Completeness"]
    assert text.startswith(f"{eval(f'result{attribute}').share:.1%}")
    for _, *attributes in rows.values():
        assert all(
            eval(f"result{a.split(', ')[0]}", {"result": result}) is not None for a in attributes
        )
