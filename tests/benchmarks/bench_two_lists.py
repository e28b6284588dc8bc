"""Mean, median and 95% interval together, beside SciPy's betanbinom."""

import subprocess

from measure import finish, heading, in_new_process, megabytes, report, seconds

import capest

BILLION = 10**9
CASES = [
    (177, 265, 171),
    (323, 101, 3),
    (60_000, 50_000, 1_000),
    (BILLION, BILLION, BILLION // 2),
    (BILLION, BILLION, 1),
]
PATIENCE = 30


def ours(counts, prior):
    missed = capest.two_lists(*counts, size_prior=prior).missed
    return missed.mean(), missed.median(), missed.interval()


def scipy_time(n_a, n_b, n_ab):
    setup = (
        "from scipy.stats import betanbinom\n"
        "resource.setrlimit(resource.RLIMIT_AS, (8 * 10**9, 8 * 10**9))\n"
        f"law = betanbinom({n_a - n_ab + 1}, {n_ab + 1}, {n_b - n_ab + 1})"
    )
    try:
        time, memory = in_new_process(
            setup, "law.mean(), law.median(), law.interval(0.95)", PATIENCE
        )
    except subprocess.TimeoutExpired:
        return f"no answer in {PATIENCE} s"
    except subprocess.CalledProcessError:
        return "fails within 8 GB"
    return f"{1e3 * time:,.0f} ms, process {memory:,.0f} MB"


heading("Two lists: the slower of the near-flat and flat priors")
for counts in CASES:
    actions = [lambda c=counts, p=prior: ours(c, p) for prior in ("near-flat", "flat")]
    time, memory = max(map(seconds, actions)), max(map(megabytes, actions))
    line = f"{counts}: {1e3 * time:.1f} ms, {memory:.1f} MB; SciPy {scipy_time(*counts)}"
    report(line, time < 0.02 and memory < 100)
finish()
