"""The shipped defaults are what the rule gives, and the rule works on tables it has not seen."""

import numpy as np
import pytest
from pytest import approx

import capest
from capest import datasets
from capest._estimators.hidden import defaults

import known_truth

CASES = known_truth.cases()
GROUPS = [[case for case in CASES if (case.lists == 2) == two] for two in (True, False)]


@pytest.fixture(scope="module")
def rules():
    return [known_truth.Calibration(group) for group in GROUPS]


def test_a_case_hides_the_items_that_only_its_reference_list_has():
    birth = known_truth.Case("spina_bifida", 1, {"01": 112, "10": 142, "11": 12}, missed=247)
    assert CASES[0] == birth and [len(group) for group in GROUPS] == [18, 42]
    for case in CASES + known_truth.cases(["kosovo"], pairs=True):
        counts = getattr(datasets, case.table).counts
        size = sum(n for history, n in counts.items() if history[case.reference - 1] == "1")
        assert case.seen + case.missed == size


def test_the_defaults_are_the_rules_choice(rules):
    for rule, default in zip(rules, (defaults.TWO_LISTS, defaults.MORE_LISTS), strict=True):
        choice, tables = rule.choose(), {case.table for case in rule.cases}
        assert default[:4] == (choice.factor, choice.spread, len(rule.cases), len(tables))
        shipped = [capest.hidden_dependence(case.counts).missed for case in rule.cases[:3]]
        ruled = rule.answers([choice] * len(rule.cases))[:3]
        assert ruled.tolist() == [known_truth.answer(missed) for missed in shipped]


def test_a_left_out_table_has_no_say(rules):
    others = known_truth.Calibration([case for case in GROUPS[0] if case.table != "peru"])
    assert rules[0].choose(without="peru") == others.choose() != rules[0].choose()


def test_left_out_tables_meet_the_targets(rules):
    cases = GROUPS[0] + GROUPS[1]
    ours = known_truth.judge(np.vstack([rule.left_out() for rule in rules]), cases)
    rival = known_truth.judge(known_truth.recorded("LCMCR", cases), cases)
    assert rival["held"].sum() == 34
    assert ours["held"].mean() >= 0.9 and ours["score"].mean() <= 0.6 * rival["score"].mean()


def test_the_score():
    case = known_truth.Case("", 1, {"11": 10}, missed=99)
    verdict = known_truth.judge(np.array([[9, 0, 99], [3, 0, 9], [999, 999, np.inf]]), [case] * 3)
    ten, capped = np.log(10), np.log(9991 / 1000)
    assert verdict["held"].tolist() == [True, False, False]
    assert verdict["score"] == approx([2 * ten, 41 * ten, capped + 40 * ten])
