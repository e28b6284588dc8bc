"""The speed of hidden dependence, and the errors of its draws and of Laplace's method."""

import sys
from pathlib import Path

import numpy as np
from measure import finish, heading, report, seconds

import capest
from capest import datasets

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "helpers"))
from shrunk_sampler import sample_missed  # noqa: E402

LARGEST = 10**12
TARGETS = {2: 0.05, 3: 0.15, 4: 0.15, 5: 0.15}  # and 1 s for more lists
LEVELS = [0.025, 0.5, 0.975]


def simulated(lists, size, chance):
    """Lists whose items differ in how easy they are to find."""
    rng = np.random.default_rng(lists)
    found = rng.random((size, lists)) < rng.beta(10 * chance, 10 * (1 - chance), (size, 1))
    counts = np.bincount(found @ (1 << np.arange(lists)))
    return {f"{h:0{lists}b}": int(n) for h, n in enumerate(counts) if h and n}


def apart(lists):
    return {f"{1 << place:0{lists}b}": 10 * (place + 1) for place in range(lists)}


def enlarged(counts):
    return {history: n * (LARGEST // max(counts.values())) for history, n in counts.items()}


def answer(counts):
    result = capest.hidden_dependence(counts)
    return result.to_dict(), result.tipping_point()


def lists_in(counts):
    return len(next(iter(counts)))


def tables(*names):
    return {name: getattr(datasets, name).counts for name in names}


heading("Hidden dependence: the summary and the tipping point; with counts to 1e12; no overlap")
timed = tables("may", "hepatitis_a", "kosovo", "uk_five", "netherlands_six", "new_orleans")
for name, counts in (timed | {"simulated": simulated(12, 5000, 0.05)}).items():
    lists = lists_in(counts)
    versions = counts, enlarged(counts), apart(lists)
    times = [seconds(lambda c=c: answer(c), 3 if lists > 5 else 9) for c in versions]
    line = f"{lists} lists, {name}: " + "; ".join(f"{1e3 * time:.0f} ms" for time in times)
    report(line, max(times) < TARGETS.get(lists, 1))

heading("The draws at a factor of 1: the largest error in a probability, and in a 95% limit")
for name, counts in tables("spina_bifida", "hepatitis_a", "kosovo", "rome_hiv", "uk_five").items():
    result = capest.hidden_dependence(counts, factor=1, spread=1)
    exact = capest.many_lists(counts).without_saturated().missed
    k = exact.ppf(np.linspace(0.005, 0.995, 199))
    error = np.abs(result.missed.cdf(k) - exact.cdf(k)).max()
    limit = np.abs(np.divide(result.missed.interval(), exact.interval()) - 1).max()
    report(f"{name}: {error:.4f}; {limit:.1%}", error < result.simulation_error)

heading("The shrunk fit's lower limit, median and upper limit, over those from sampling")
sparse = {"8 lists, no overlap": apart(8), "10 lists, simulated": simulated(10, 300, 0.04)}
for name, counts in (tables("hepatitis_a", "uk_six", "western_us", "new_orleans") | sparse).items():
    draws, missed = sample_missed(counts, sweeps=300), capest.log_linear(counts).missed
    ratios = missed.ppf(LEVELS) / np.quantile(draws, LEVELS)
    report(f"{name}: " + ", ".join(f"{ratio:.2f}" for ratio in ratios))
finish()
