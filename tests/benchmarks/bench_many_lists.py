"""Model probabilities, mean, median and 95% interval, beside a NumPy sum over a grid."""

import numpy as np
from measure import finish, heading, in_new_process, report, seconds
from scipy.special import gammaln

import capest
from capest import datasets
from capest._estimators.lists.models import decomposable_models

SPEED_UP = {3: 5, 5: 30}
STUDIES = ["spina_bifida", "hepatitis_a", "kosovo", "congenital", "uk_five", "uk_six"]


def ours(counts):
    result = capest.many_lists(counts)
    total = result.total
    return result.model_probabilities, total.mean(), total.median(), total.interval()


def on_a_grid(counts, points=100_001):
    """The same posterior, cut off: one row of log-gammas for each margin, and a matrix product."""
    lists = len(next(iter(counts)))
    table, masks = np.array([0, *counts.values()]), np.arange(2**lists)
    x, weight = np.arange(points), 2 / 2**lists
    margins = np.empty((2**lists, points))
    for subset in masks:
        cells = np.bincount(masks & subset, table)[np.unique(masks & subset)]
        prior = weight * 2**lists / len(cells)
        rest = gammaln(cells[1:] + prior).sum() - len(cells) * gammaln(prior)
        margins[subset] = gammaln(x + cells[0] + prior) + rest
    total = x + table.sum()
    logs = decomposable_models(lists).signs.astype(float) @ margins
    logs += gammaln(total) - gammaln(x + 1) - margins[0]
    logs -= logs.max()
    terms = np.exp(logs, out=logs)
    pmf = terms.sum(axis=0)
    pmf /= (scale := pmf.sum())
    low, median, high = total[np.searchsorted(pmf.cumsum(), [0.025, 0.5, 0.975])]
    return terms.sum(axis=1) / scale, pmf @ total, median, (low, high)


heading("Many lists")
# Before the grid sums: a new process starts with its parent's peak memory.
first_calls = {
    name: in_new_process(
        "import capest",
        f"t = capest.many_lists(capest.datasets.{name}.counts).total\n"
        "t.mean(), t.median(), t.interval()",
    )
    for name in STUDIES
}
five_list_grid = np.inf
for name in STUDIES:
    study = getattr(datasets, name)
    counts, lists = study.counts, len(study.lists)
    larger = {history: 1000 * count for history, count in counts.items()}
    repeats = 41 if lists < 6 else 5
    time, scaled = (seconds(lambda c=c: ours(c), repeats) for c in (counts, larger))
    first, memory = first_calls[name]
    line = f"{name}, {lists} lists: {1e3 * time:.1f} ms, first call {1e3 * first:.0f} ms"
    line += f", process {memory:.0f} MB"
    if lists < 6:
        assert on_a_grid(counts)[2] == ours(counts)[2]
        grid = seconds(lambda c=counts: on_a_grid(c), 15 if lists < 5 else 3)
        five_list_grid = min(five_list_grid, grid) if lists == 5 else five_list_grid
        line += f"; grid {1e3 * grid:.0f} ms, {grid / time:.1f} times slower"
        report(line, grid / time >= SPEED_UP.get(lists, 1))
    else:
        report(line, time <= five_list_grid and memory < 500)
    report(f"    counts times 1,000: {scaled / time:.2f} times the cost", scaled <= 3 * time)
finish()
