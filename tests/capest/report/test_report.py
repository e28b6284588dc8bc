"""The report: two named answers, the one that leads, and its words when the data cannot speak."""

import json
import re

import numpy as np
import pandas as pd
import pytest
import simulated_lists

import capest
from capest import datasets
from capest._cli import main

MAY = {"10": 6, "01": 94, "11": 171}
HEPATITIS = datasets.hepatitis_a.counts


def sections(report):
    """Each section's rows, under its title up to a colon."""
    found = {}
    for block in str(report).split("\n\n")[:-1]:
        title, *lines = block.splitlines()
        columns = [re.split(" {2,}", line.strip()) for line in lines]
        found[title.split(":")[0]] = {label: value for label, value, *_ in columns}
    return found


def text(report):
    return " ".join(str(report).split())


def shown(law, level=0.95, kind=""):
    low, high = law.interval(level)
    return f"{law.median():,.0f} ({level:.0%} {kind}interval {low:,.0f} to {high:,.0f})"


def named(counts, *lists):
    return pd.DataFrame([[*map(int, h), n] for h, n in counts.items()], columns=[*lists, "count"])


@pytest.mark.parametrize(
    ("counts", "holds"),
    [
        (MAY, lambda: capest.two_lists(177, 265, 171)),
        (datasets.spina_bifida.counts, lambda: capest.many_lists(datasets.spina_bifida.counts)),
        (HEPATITIS, lambda: capest.many_lists(HEPATITIS).without_saturated()),
        (datasets.new_orleans.counts, lambda: capest.log_linear(datasets.new_orleans.counts)),
    ],
)
def test_two_answers_and_the_one_that_leads(counts, holds):
    report, model = capest.estimate(counts, level=0.8), holds()
    hidden = capest.hidden_dependence(counts)
    *titles, _ = sections(report)
    first, second, _ = sections(report).values()
    assert titles == ["Allowing for hidden dependence", "If the model holds"]
    assert list(first) == ["Missed", "Likely range", "Total", "Completeness"]
    for rows, answer in ((first, hidden), (second, model)):
        assert rows["Missed"] == shown(answer.missed, 0.8)
        assert rows["Total"] == shown(answer.total, 0.8)
    credible = shown(hidden.missed, 0.8, "credible ")[:-1].replace("(", "(median; ")
    likely = "50% interval {:,.0f} to {:,.0f}".format(*hidden.missed.interval(0.5))
    assert f"missed at {credible}; {likely})" in report.sentence
    assert "{:.1%} ({:.1%} to {:.1%}).".format(*hidden.completeness(0.8)) in report.sentence
    assert f"capest {capest.__version__}" in report.sentence and "search" not in report.sentence
    entries, expected = report.to_dict()["hidden_dependence"], hidden.to_dict(0.8)
    assert entries.pop("tipping_point") == hidden.tipping_point(0.95)
    assert entries == {key: expected[key] for key in entries}
    assert set(entries) == {
        "factor",
        "spread",
        "missed",
        "total",
        "completeness",
        "simulation_error",
    }
    assert report.hidden_dependence.total.median() == hidden.total.median()
    assert "22 test studies" in text(report) and "--dependence FACTOR,SPREAD" in text(report)
    assert "infinity" not in text(report) and "not exist" not in text(report)


def test_the_usual_case_fits_on_a_screen():
    assert len(str(capest.estimate(MAY)).splitlines()) <= 34


def test_paragraphs_are_filled_to_88_columns():
    for counts in (MAY, HEPATITIS):
        lines = str(capest.estimate(counts)).split("\n\n")[-1].splitlines()
        assert max(map(len, lines)) == 88


def test_the_words_for_each_method():
    two, three = capest.estimate(MAY, search="mixed"), capest.estimate(HEPATITIS)
    eight, fit = capest.estimate(datasets.new_orleans.counts), frequency_report([25, 22, 13, 5])
    assert "[mixed search; the flat prior on the total], the estimate" in two.sentence
    assert "Without that allowance, the estimate" in three.sentence
    other = capest.estimate(MAY, method="many-lists")
    assert "and under the graphical model" in other.sentence
    assert "Webster" in other.citation and "Dupuis" in other.citation
    for report, cited, assumed, method in [
        (two, ["Webster", "Aleshin"], "says nothing", "two-lists, because there are two"),
        (three, ["Madigan", "Dupuis", "Aleshin"], "other among", "many-lists, because there are 3"),
        (eight, ["Silverman", "Aleshin"], "in pairs", "log-linear."),
        (fit, ["unsigned"], "beta distribution", "repeated-samples, because a frequency"),
    ]:
        sources = ("Webster", "Madigan", "Dupuis", "Silverman", "unsigned", "Aleshin")
        assert [name for name in sources if name in report.citation] == cited
        assert "did not change" in report.assumptions[0] and assumed in report.assumptions[1]
        assert f"Method: {method}" in text(report)
    assert three.notes[-1].startswith("With the saturated model, the variance does not exist")
    assert eight.notes[1:] == [f"As repeated samples: {note}" for note in eight.result.notes] != []
    assert "repeated samples" not in text(eight)


def test_many_occasions_also_get_the_beta_binomial_total():
    report = capest.estimate(simulated_lists.closed([0.15] * 8, 400, np.random.default_rng(0)))
    assert list(report.answers) == ["hidden_dependence", "if_model_holds", "repeated_samples"]
    assert report.answers["repeated_samples"].estimate == report.estimates["full-likelihood"]


@pytest.mark.parametrize(
    ("flag", "factor", "spread", "words"),
    [
        ("3,1", 3, 1, "our own choice."),
        ("0.5,4", 0.5, 4, "our own choice."),
        ("3", 3, None, "median 3, 95% range 0.2 to 45), which is our own choice."),
    ],
)
def test_a_factor_of_ones_own(capsys, flag, factor, spread, words):
    expected = capest.hidden_dependence(MAY, factor=factor, spread=spread)
    assert main(["two", "177", "265", "171", "--dependence", flag, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    entries = found["hidden_dependence"]
    assert (entries["factor"], entries["spread"]) == (factor, expected.spread)
    assert (entries["missed"], found["missed"]["median"]) == (expected.to_dict()["missed"], 4)
    assert words in text(capest.estimate(MAY, dependence=(factor, spread) if spread else factor))


@pytest.mark.parametrize(
    ("flag", "phrase"),
    [
        ("0", "factor must be"),
        ("2,0.5", "spread must be"),
        ("2,3,4", "--dependence takes"),
        ("x", "2,3"),
    ],
)
def test_a_faulty_factor(capsys, flag, phrase):
    try:
        status = main(["two", "5", "9", "1", "--dependence", flag])
    except SystemExit as stop:
        status = stop.code
    assert status == 2 and phrase in capsys.readouterr().err


def test_where_there_is_no_hidden_dependence(capsys):
    report = frequency_report([25, 22, 13, 5])
    assert report.hidden_dependence is report.to_dict()["hidden_dependence"] is None
    with pytest.raises(ValueError, match="needs the lists' overlaps"):
        frequency_report([25, 22, 13, 5], dependence=2)
    assert main(["two", "0", "0", "0"]) == 0
    assert "no estimate: too few" in capsys.readouterr().out


def test_options_reach_both_answers_or_are_named():
    options = {"capture_prior": 1, "models": ["[1,23]"]}
    report = capest.estimate(datasets.spina_bifida.counts, **options)
    expected = capest.hidden_dependence(datasets.spina_bifida.counts, **options)
    assert (report.hidden_dependence.to_dict(), report.notes) == (expected.to_dict(), [])
    (note,) = capest.estimate(MAY, search="mixed", size_prior="flat").notes
    assert note.endswith("does not use your search and size prior.")
    assert "your models." in capest.estimate(MAY, method="many-lists", models=["[1,2]"]).notes[0]


@pytest.mark.parametrize(
    ("counts", "share"),
    [(MAY, 0.95), ({"10": 40, "01": 40, "11": 100}, 0.9), ({"10": 40, "01": 40, "11": 50}, None)],
)
def test_the_tipping_point_of_a_nearly_complete_search(counts, share):
    words = text(capest.estimate(counts))
    assert ("tipping point" in words) == bool(share)
    if share:
        factor = capest.hidden_dependence(counts).tipping_point(share)
        assert f"would be {share:.0%} if {factor:.3g} times as many" in words


@pytest.mark.parametrize(
    ("counts", "reason"),
    [
        ({"100": 50, "010": 40, "001": 30}, "nothing was recorded more than once"),
        ({"10": 50, "01": 40}, "nothing was recorded more than once"),
        ({"111": 50}, "the overlaps set no upper limit"),
    ],
)
def test_a_figure_from_the_prior_never_leads(counts, reason):
    report = capest.estimate(counts)
    first, _ = sections(report).values()
    assert report.no_estimate == reason
    assert first["Missed"] == f"no estimate: {reason}"
    assert first["The prior's guess"] == shown(report.hidden_dependence.missed)
    assert f"gave no estimate of the number missed, because {reason}." in report.sentence
    for words in (text(report), text(report.result)):
        assert not [
            w for w in ("Completeness", "tipping", "Chapman's", "Chance", "empty") if w in words
        ]


def test_the_saturated_model_does_not_lead():
    result = capest.many_lists(HEPATITIS)
    ((title, rows),) = sections(result).items()
    assert title == "3 lists, averaged over 7 models, without the saturated one"
    assert rows["Total"] == shown(result.without_saturated().total)
    assert rows["Total with the saturated model"] == shown(result.total)


def test_models_and_lists_go_by_their_names():
    def leading(counts, lists, model):
        report = capest.estimate(named(counts, *lists), models=[model])
        return dict(report.result.summary(names=lists).rows())["Leading model"], report.notes

    four = {"1000": 9, "0010": 7, "1010": 8, "1100": 4}
    names = "Ann", "Bo", "Cy", "Di"
    assert leading(four, names, "[1,2,3,4]")[0] == "all independent"
    words, notes = leading(four, names, "[14,123]")
    assert words == "Ann and Di linked; Ann, Bo and Cy linked"
    assert "Nobody is on Di." in " ".join(notes)


def test_a_model_that_does_not_fit_says_so():
    deviance = capest.log_linear(HEPATITIS, model="[1,2,3]").deviance
    words = f"fits the overlaps poorly (deviance {deviance:.1f} on 3 degrees of freedom)."
    assert words in capest.estimate(HEPATITIS).sentence
    assert "fit" not in capest.estimate(datasets.spina_bifida.counts).sentence


def frequency_report(frequencies, **options):
    table = pd.DataFrame({"times_seen": range(1, len(frequencies) + 1), "count": frequencies})
    return capest.estimate(table, samples=len(frequencies), **options)


def test_the_sentence_for_repeated_samples():
    report = frequency_report(datasets.hares.frequencies, level=0.8)
    total, (low, high) = report.estimates["full-likelihood"], report.interval(0.8)
    assert round(total) != round(report.estimate)
    assert (
        f"missed at {total - 68:.0f} (80% confidence interval {low - 68:.0f} to " in report.sentence
    )
    assert f"for a total of {total:.0f} ({low:.0f} to {high:.0f})" in report.sentence
    assert "with no upper limit" in frequency_report([20, 10, 6, 4]).sentence
    ridge = frequency_report([32, 9])
    assert f"interval was from {ridge.interval()[0] - 41:.0f}, with no" in ridge.sentence


def test_the_picture_of_the_overlaps():
    ax = capest.read(named(MAY, "a" * 25, "b")).plot()
    assert [bar.get_height() for bar in ax.patches] == [6, 94, 171]
    assert [label.get_text() for label in ax.get_yticklabels()] == ["a" * 21 + "...", "b"]
    assert "15 commonest of 25" in capest.read(datasets.uk_six.counts).plot().get_title()
    ax = frequency_report([32, 9, 0]).data.plot()
    assert [bar.get_height() for bar in ax.patches] == [32, 9]
