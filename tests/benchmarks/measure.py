"""What the benchmarks share: timing, memory, and a verdict against each target."""

import os
import platform
import statistics
import subprocess
import sys
import time
import tracemalloc

missed_targets = []


def seconds(action, repeats=15):
    """The median time of `action`, after one call to warm up."""
    action()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def megabytes(action):
    """The most memory that `action` allocates at once."""
    tracemalloc.start()
    action()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def in_new_process(setup, code, timeout=None):
    """The seconds that `code` takes on its first run, and the process's peak memory in MB."""
    script = (
        f"import resource, sys, time\n{setup}\nstart = time.perf_counter()\n{code}\n"
        "peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss\n"
        "print(time.perf_counter() - start, peak / (1e6 if sys.platform == 'darwin' else 1e3))"
    )
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True, timeout=timeout
    )
    return tuple(map(float, run.stdout.split()[-2:]))


def heading(title):
    print(f"\n{title} ({platform.machine()}, {os.cpu_count()} cores)")


def report(line, met=True):
    print(f"  {line}{'' if met else '   MISSED THE TARGET'}", flush=True)
    if not met:
        missed_targets.append(line)


def finish():
    sys.exit(1 if missed_targets else 0)
