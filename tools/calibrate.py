"""Choose the defaults of `hidden_dependence`, and judge the rule on tables that it has not seen.

Run it as ``.venv/bin/python tools/calibrate.py``. The choices belong in
capest/_estimators/hidden/defaults.py, and chapter 13 tells the story.
"""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "notebooks"))
import known_truth  # noqa: E402


def summary(answers: np.ndarray, cases: list[known_truth.Case]) -> str:
    verdict = known_truth.judge(answers, cases)
    means = (f"{name} {verdict[name].mean():.2f}" for name in ("width", "score"))
    return f"held {verdict['held'].sum()} of {len(cases)}, {', '.join(means)}"


def main() -> None:
    cases, answers = [], []
    for title, two in (("Two lists", True), ("Three or four lists", False)):
        group = [case for case in known_truth.cases() if (case.lists == 2) == two]
        rule = known_truth.Calibration(group)
        print(f"{title}: {rule.choose()}")
        for table in dict.fromkeys(case.table for case in group):
            print(f"  without {table}: {rule.choose(without=table)}")
        cases += group
        answers.append(rule.left_out())
        print(f"  Left-out tables: {summary(answers[-1], group)}")
    print(f"All, left-out tables: {summary(np.vstack(answers), cases)}")
    print(f"All, LCMCR: {summary(known_truth.recorded('LCMCR', cases), cases)}")


if __name__ == "__main__":
    main()
