"""The time to import capest, beside the time to import what it cannot do without."""

import compileall
import statistics
from pathlib import Path

from measure import finish, heading, in_new_process, report

TARGET = 1.3
RUNS = 15

# NumPy and SciPy were compiled when they were installed; an edited checkout may not be.
compileall.compile_dir(Path(__file__).parents[2] / "capest", quiet=1)

ratios = []
for _ in range(RUNS):
    needed, _ = in_new_process("", "import numpy, scipy.special")
    ours, _ = in_new_process("", "import capest")
    ratios.append(ours / needed)
ratio = statistics.median(ratios)
heading("import capest")
report(
    f"{1e3 * ours:.0f} ms: {ratio:.2f} times as long as NumPy and scipy.special", ratio <= TARGET
)
finish()
