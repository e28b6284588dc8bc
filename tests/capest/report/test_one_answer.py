"""The text, sentence, plot, Python and JSON give the same numbers, and no two statements clash."""

import json
import math
import pickle
import re

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import simulated_lists
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import stats

import capest
from capest._base.formats import format_count, format_level, format_share

INTERVAL = re.compile(r"\([\d.]+% interval ")


@st.composite
def reports(draw):
    lists = draw(st.sampled_from([2, 2, 3, 3, 4, 5, 6, 7, 9, 13, 20]))
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    chances = np.full(lists, draw(st.sampled_from([0.03, 0.2, 0.6, 0.95])))
    if draw(st.booleans()):
        chances *= rng.uniform(0.05, 1, lists)
    size = draw(st.sampled_from([3, 12, 80, 600, 20_000]))
    counts = simulated_lists.closed(chances, size, rng, draw(st.sampled_from([0, 1.5])))
    assume(counts)
    data = capest.read(counts)
    options = {"level": draw(st.sampled_from([0.95, 0.95, 0.8, 0.4]))}
    form = draw(
        st.sampled_from(["default", "default", "factor", "prior", "samples", "frequencies"])
    )
    if form == "factor":
        options["dependence"] = draw(st.sampled_from([(1, 1), (0.5, 4), 3]))
    elif form == "prior" and lists <= 5:
        options["size_prior"] = stats.randint(0, 3 * data.observed + 1)
    elif form == "samples":
        options["method"] = "repeated-samples"
    elif form == "frequencies":
        table = pd.DataFrame({"times_seen": range(1, lists + 1), "count": data.frequencies})
        data = capest.read(table, samples=lists)
    if draw(st.booleans()):
        options["at_most"] = data.observed + draw(st.sampled_from([0, 3, 500, 10**7]))
    return capest.estimate(data, **options), options


def printed(quantity, level):
    low, high = map(format_count, quantity.interval(level))
    return f"{format_count(quantity.estimate)} ({format_level(level)} interval {low} to {high})"


def same(entry, value):
    """Whether an entry of the JSON is this number."""
    return math.isnan(value) if entry is None else float(entry) == value


def sections(report):
    blocks = [block.splitlines()[1:] for block in str(report).split("\n\n")]
    rows = [
        [line.strip().split("  ", 1) for line in block] for block in blocks[: len(report.answers)]
    ]
    return [{label: text.strip() for label, text in section} for section in rows]


@settings(max_examples=40)
@given(reports())
def test_every_form_gives_the_same_numbers(case):
    report, options = case
    level, sentence = options["level"], report.sentence
    entries = json.loads(json.dumps(report.to_dict(), allow_nan=False))
    labels = [label.get_text() for label in report.plot().texts]
    plt.close("all")
    assert report.answer is next(iter(report.answers.values()))
    assert [entry["name"] for entry in entries["answers"]] == list(report.answers)
    assert entries["sentence"] == sentence and " ".join(sentence.split()) in " ".join(
        str(report).split()
    )
    assert str(pickle.loads(pickle.dumps(report))) == str(report)

    each = zip(report.answers.items(), entries["answers"], sections(report), labels, strict=True)
    for (name, answer), entry, rows, label in each:
        for key, quantity in (("missed", answer.missed), ("total", answer.total)):
            assert same(entry[key]["estimate"], quantity.estimate)
            assert all(map(same, entry[key]["interval"], quantity.interval(level)))
        shares = answer.completeness(level)
        assert all(
            map(
                same,
                [entry["completeness"]["estimate"], *entry["completeness"]["interval"]],
                shares,
            )
        )
        assert label.endswith(rows["Missed"])
        if report.no_estimate:
            assert rows.get("The prior's guess") in (None, printed(answer.missed, level))
        elif name == "lower_bound":
            assert rows["Missed"] == f"about {format_count(answer.missed.estimate)} or more"
            assert f"is {format_count(answer.missed.estimate)} missed" in sentence
        else:
            assert rows["Missed"] == printed(answer.missed, level)
            assert rows["Total"] == printed(answer.total, level)
            assert rows["Completeness"].startswith(format_share(shares.share))
        if "Likely range" in rows:
            low, high = answer.missed.interval(0.5)
            assert all(map(same, entry["likely_missed"], (low, high)))
            assert rows["Likely range"].startswith(f"{format_count(low)} to {format_count(high)} ")

    if "We estimate" in sentence:
        numbers = re.search(
            r"missed at (\S+) \(.*?interval (?:from )?([^ ,]\S*?),? .*total of (\S+) ", sentence
        )
        lead = report.answer
        expected = lead.missed.estimate, lead.missed.interval(level)[0], lead.total.estimate
        assert numbers.groups() == tuple(map(format_count, expected))
    if "if_model_holds" in report.answers and options.get("dependence") != (1, 1):
        missed = report.answers["if_model_holds"].missed
        low, high = map(format_count, missed.interval(level))
        assert f"the estimate is {format_count(missed.estimate)} ({low} to {high})" in sentence

    # No interval is printed but those of the answers.
    in_rows = sum(
        bool(INTERVAL.search(text)) for rows in sections(report) for text in rows.values()
    )
    assert len(INTERVAL.findall(" ".join(str(report).split()))) == in_rows
    check_no_contradiction(report, options, entries)


def check_no_contradiction(report, options, entries):
    text, level = " ".join(str(report).split()), options["level"]
    denies = "no estimate:" in text
    assert denies == bool(report.no_estimate) == ("gave no estimate" in report.sentence)
    assert not (denies and re.search("Completeness|We estimate|tipping|Likely", text))
    assert set(re.findall(r"([\d.]+%) (?:\w+ )?interval", text)) <= {format_level(level), "50%"}
    assert not re.search(r"\bnan\b|\b1 (items|members)", text)

    ceiling = options.get("at_most", math.inf)
    if "size_prior" in options:
        ceiling = min(ceiling, options["size_prior"].support()[1])
    assert entries["at_most"] == (None if math.isinf(ceiling) else ceiling)
    for answer in report.answers.values():
        low, high = answer.total.interval(level)
        estimate = answer.total.estimate
        assert not (high > ceiling or estimate > ceiling)
        assert denies or not (estimate < low - 1e-6 or estimate > high)
        assert not low < report.data.observed

    tipping_point = entries["answers"][0].get("tipping_point")
    assert bool(tipping_point) == ("tipping point" in text)
    if tipping_point and report.answer.spread == 1:
        reached = report.answer.completeness().share <= tipping_point["completeness"]
        assert reached == (report.answer.factor >= tipping_point["factor"])
