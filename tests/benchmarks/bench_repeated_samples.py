"""A fit with its interval, and a grid of the likelihood."""

import numpy as np
from measure import finish, heading, in_new_process, report, seconds

import capest

heading("Repeated samples")
cases = {name: getattr(capest.datasets, name).frequencies for name in ("taxis", "cottontails")}
cases["simulated"] = capest.simulate(1000, 50, 1, 20, rng=1)
cases["simulated, a million times as many"] = [10**6 * count for count in cases["simulated"]]
for name, frequencies in cases.items():
    time = seconds(lambda f=frequencies: capest.repeated_samples(f).interval())
    report(f"{name}, T = {len(frequencies)}: {1e3 * time:.0f} ms", time < 0.1)
first, _ = in_new_process("import capest", f"capest.repeated_samples({cases['taxis']}).interval()")
report(f"first call, which loads scipy.optimize: {1e3 * first:.0f} ms")
grid = np.arange(0.1, 15.2, 0.5)
time = seconds(lambda: capest.log_likelihood([32, 9], grid[:, None], grid))
report(f"a {len(grid)} by {len(grid)} grid, T = 2: {1e3 * time:.2f} ms", time < 0.005)
finish()
