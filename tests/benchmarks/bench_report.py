"""The whole report for many lists: its speed, and how often its intervals hold in simulation."""

import sys
from pathlib import Path

import numpy as np
from measure import finish, heading, report, seconds

import capest

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "helpers"))
from simulated_lists import closed  # noqa: E402

SIZE, RUNS = 500, 20
DESIGNS = {
    "6 lists, one large": ([0.7, *[0.02] * 5], 0),
    "7 lists, one large": ([0.7, *[0.02] * 6], 0),
    "12 lists, one large": ([0.7, *[0.02] * 11], 0),
    "13 lists, one large": ([0.7, *[0.02] * 12], 0),
    "30 lists, from 0.002 to 0.3": (np.geomspace(0.002, 0.3, 30), 0),
    "100 equal lists, unequal items": ([0.01] * 100, 1),
}
rng = np.random.default_rng(0)

heading("A thousand occasions and 10,000 individuals: the text and the JSON")
for chance in (0.0002, 0.002, 0.05):
    counts = closed([chance] * 1000, 10_000, rng, 0.5)

    def both_forms(counts=counts):
        found = capest.estimate(counts)
        return str(found), found.to_dict()

    time = seconds(both_forms, 3)
    report(f"a chance of {chance}: {time:.1f} s", time < 3)

heading(f"Of {RUNS} 95% intervals, how many hold: the leading answer, and if the model holds")
for name, (chances, heterogeneity) in DESIGNS.items():
    reports = [capest.estimate(closed(chances, SIZE, rng, heterogeneity)) for _ in range(RUNS)]
    held = []
    for answer in ("hidden_dependence", "if_model_holds"):
        limits = [found.answers[answer].total.interval() for found in reports]
        held.append(sum(low <= SIZE <= high for low, high in limits))
    ratio = np.median([found.answer.total.estimate for found in reports]) / SIZE
    report(
        f"{name}: {held[0]} and {held[1]}; estimate {ratio:.2f} of the truth", held[0] >= 0.9 * RUNS
    )
finish()
