"""The report: two named answers, the one that leads, and its words when the data cannot speak."""

import json

import pandas as pd
import pytest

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
        pairs = (line.strip().split("  ", 1) for line in lines)
        found[title.split(":")[0]] = {label: value.strip() for label, value in pairs}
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
    (_, *titles), (_, first, second) = sections(report), sections(report).values()
    assert titles == ["Allowing for hidden dependence", "If the model holds"]
    for rows, answer in ((first, hidden), (second, model)):
        assert list(rows)[:3] == ["Missed", "Total", "Completeness"]
        assert (rows["Missed"], rows["Total"]) == (
            shown(answer.missed, 0.8),
            shown(answer.total, 0.8),
        )
    lead, rest = report.sentence.split(" If the model holds")
    assert f"they missed {shown(hidden.missed, 0.8, 'credible ')}, a completeness of" in lead
    assert "{:.1%} ({:.1%} to {:.1%}).".format(*hidden.completeness(0.8)) in lead
    assert f"they missed {shown(model.missed, 0.8, 'credible ')}." in rest
    assert f"Median: {model.missed.median():,.0f}" in report.plot().get_legend_handles_labels()[1]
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
    assert "real cases" in text(report) and "--dependence FACTOR,SPREAD" in text(report)
    assert "infinity" not in text(report) and "not exist" not in text(report)
    assert len(str(report).splitlines()) < 70


def test_paragraphs_are_filled_to_88_columns():
    for counts in (MAY, HEPATITIS):
        lines = str(capest.estimate(counts)).split("\n\n")[-1].splitlines()
        assert max(map(len, lines)) == 88


def test_the_words_for_each_method():
    two, three = capest.estimate(MAY, search="mixed"), capest.estimate(HEPATITIS)
    eight, fit = (
        capest.estimate(datasets.new_orleans.counts),
        capest.estimate(MAY, method="repeated-samples"),
    )
    assert "holds (mixed search, flat prior on the total), they" in two.sentence
    assert "holds (1/N prior on the total), they" in three.sentence
    assert "holds, they" in eight.sentence
    assert ["odds ratio" in text(report) for report in (two, three)] == [True, False]
    for report, cited, assumed, method in [
        (two, ["Webster", "Aleshin"], "independent", "two-lists, because there are two"),
        (three, ["Madigan", "Dupuis", "Aleshin"], "other among", "many-lists, because there are 3"),
        (eight, ["Silverman", "unsigned", "Aleshin"], "in pairs", "log-linear, because 8 lists"),
        (fit, ["unsigned"], "beta distribution", "repeated-samples, because it was asked"),
    ]:
        sources = ("Webster", "Madigan", "Dupuis", "Silverman", "unsigned", "Aleshin")
        assert [name for name in sources if name in report.citation] == cited
        assert "did not change" in report.assumptions[0] and assumed in report.assumptions[1]
        assert f"Method: {method}" in text(report)
    assert three.notes[-1].startswith("With the saturated model, the variance does not exist")
    assert eight.notes == [f"As repeated samples: {note}" for note in eight.result.notes] != []
    assert "repeated samples" not in text(eight)


def test_many_occasions_also_get_the_beta_binomial_total():
    counts = {"1000000": 60, "0100000": 50, "0001000": 70, "1000100": 40, "0010010": 41}
    counts |= {"0100101": 19, "1011001": 3}
    report = capest.estimate(counts)
    total, (low, high) = report.estimates["full-likelihood"], report.interval()
    row = sections(report)["If the model holds"]["Total as repeated samples"]
    assert row == f"{total:,.0f} (95% interval {low:,.0f} to {high:,.0f})"


@pytest.mark.parametrize(
    ("flag", "factor", "spread", "words"),
    [
        ("3,1", 3, 1, "You set it."),
        ("0.5,4", 0.5, 4, "You set it."),
        ("3", 3, None, "default spread was"),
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
    thirteen = {"1" + "0" * 12: 9, "0" * 11 + "11": 4}
    for source, options in ((MAY, {"method": "repeated-samples"}), (thirteen, {})):
        report = capest.estimate(source, **options)
        assert report.hidden_dependence is report.to_dict()["hidden_dependence"] is None
        with pytest.raises(ValueError, match="2 to 12 lists"):
            capest.estimate(source, dependence=2, **options)
    assert capest.estimate({history[1:]: n for history, n in thirteen.items()}).hidden_dependence
    assert main(["two", "0", "0", "0"]) == 0
    assert "found nothing" in capsys.readouterr().out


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
    assert ("Tipping point" in words) == bool(share)
    if share:
        factor = capest.hidden_dependence(counts).tipping_point(share)
        assert (
            f"more than {share:.0%} complete, unless they missed at least {factor:.1f} times"
            in words
        )


@pytest.mark.parametrize(
    ("counts", "reason"),
    [
        ({"100": 50, "010": 40, "001": 30}, "no item is on two lists"),
        ({"10": 50, "01": 40}, "no item is on two lists"),
        ({"111": 50}, "the overlaps set no upper limit"),
    ],
)
def test_a_figure_from_the_prior_never_leads(counts, reason):
    report = capest.estimate(counts)
    _, first, second = sections(report).values()
    assert first["Missed"] == second["Missed"] == f"no estimate: {reason}"
    assert first["The prior's guess"] == shown(report.hidden_dependence.missed)
    assert report.sentence.endswith(f"gave no estimate of the number missed, because {reason}.")
    for words in (text(report), text(report.result)):
        assert not [
            w for w in ("Completeness", "Tipping", "Chapman's", "Chance", "empty") if w in words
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
        return sections(report)["If the model holds"]["Leading model"], report.notes

    four = {"1000": 9, "0010": 7, "1010": 8, "1100": 4}
    names = "Ann", "Bo", "Cy", "Di"
    assert leading(four, names, "[1,2,3,4]")[0] == "all independent: 100%"
    words, notes = leading(four, names, "[14,123]")
    assert words == "Ann and Di linked; Ann, Bo and Cy linked: 100%"
    assert "Nobody is on Di." in " ".join(notes)


def test_a_model_that_does_not_fit_says_so():
    assert capest.estimate(HEPATITIS).sentence.endswith(
        f"fits poorly (deviance {capest.log_linear(HEPATITIS, model='[1,2,3]').deviance:.1f} on 3 "
        "degrees of freedom)."
    )
    assert "fit" not in capest.estimate(datasets.spina_bifida.counts).sentence


def frequency_report(frequencies, **options):
    table = pd.DataFrame({"times_seen": range(1, len(frequencies) + 1), "count": frequencies})
    return capest.estimate(table, samples=len(frequencies), **options)


def test_the_sentence_for_repeated_samples():
    report = frequency_report(datasets.hares.frequencies, level=0.8)
    total, (low, high) = report.estimates["full-likelihood"], report.interval(0.8)
    assert round(total) != round(report.estimate)
    assert report.sentence == (
        "The searches found 68 items; using a beta-binomial capture-recapture model of 6 samples, "
        f"we estimate that they missed {total - 68:.0f} (80% profile-likelihood interval "
        f"{low - 68:.0f} to {high - 68:.0f}), a completeness of {68 / total:.1%} "
        f"({68 / high:.1%} to {68 / low:.1%})."
    )
    assert f"Estimate: {total:.0f}" in report.plot().get_legend_handles_labels()[1]
    assert "with no upper limit)" in frequency_report([20, 10, 6, 4]).sentence
    ridge = frequency_report([32, 9])
    assert ridge.sentence.endswith(f"interval was {ridge.interval()[0] - 41:.0f}.")
    two_kinds = [60, 15, 3, 2, 6, 19, 50, 110, 210, 310, 400, 405, 340, 230, 140, 52, 18, 3, 1, 0]
    assert frequency_report(two_kinds).sentence.endswith(
        "on 17 degrees of freedom). By Chao's lower bound they missed at least 114."
    )


def test_a_long_title_is_cut():
    def title(length):
        return capest.estimate(named(MAY, "a" * length, "b")).plot().get_title()

    assert (title(54), title(55)) == (f"271 found on {'a' * 54}, b", f"271 found on {'a' * 54}...")
    assert frequency_report([32, 9]).plot().get_title() == "41 found"
