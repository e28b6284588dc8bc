"""What a column of counts says."""

import numpy as np

from capest_io import cells
from capest_io.limits import LARGEST_COUNT, MOST_SAMPLES
from capest_io.table import Column


def read_counts(column: Column, needed: np.ndarray | bool = True) -> np.ndarray:
    """The count in each record. Where one is not `needed`, a cell that holds none is 0."""
    rule = "is not a count: write a whole number, zero or more, in plain digits"
    if all(value.endswith(",000") for value in column.sample - {"0"}):
        column.refuse(column.each(lambda value: value.endswith(",000"), bool), rule)
    counts = column.parse(cells.count, rule, needed)
    counts[np.equal(counts, np.array(None))] = 0
    column.refuse(counts > LARGEST_COUNT, f"is above the largest count, {LARGEST_COUNT:,}")
    return counts.astype(np.int64)


def read_times(column: Column, samples: int | None) -> np.ndarray:
    seen = read_counts(column)
    column.refuse(seen > (samples or MOST_SAMPLES), "is more than the number of samples")
    return seen
