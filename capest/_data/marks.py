"""What the histories show of the lists themselves. There may be thousands of lists."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import islice

import numpy as np

from capest._base.arrays import Array

_CELLS_PER_BLOCK = 2**22


def blocks(counts: Mapping[str, int]) -> Iterator[tuple[Array, Array]]:
    """The histories as rows of a 0/1 matrix, with their counts, a few million cells at a time."""
    lists = len(next(iter(counts), ""))
    rows_per_block = 1 + _CELLS_PER_BLOCK // max(lists, 1)
    remaining = iter(counts.items())
    while block := dict(islice(remaining, rows_per_block)):
        digits = np.frombuffer("".join(block).encode(), dtype=np.uint8)
        marks = (digits == ord("1")).reshape(len(block), lists)
        yield marks.astype(float), np.array(list(block.values()), dtype=float)


def identical_lists(counts: Mapping[str, int]) -> list[list[int]]:
    """Each group of lists that hold exactly the same items, as positions."""
    # Each history gets a random whole number, and a list the sum over its histories.
    rng = np.random.default_rng(0)
    fingerprints = np.zeros((2, len(next(iter(counts)))))
    for marks, weights in blocks(counts):
        fingerprints += (rng.integers(2**26, size=(2, len(marks))) * (weights > 0)) @ marks
    groups = defaultdict(list)
    for position, fingerprint in enumerate(fingerprints.T.tolist()):
        groups[tuple(fingerprint)].append(position)
    return [group for group in groups.values() if len(group) > 1]


def recapture_lags(counts: Mapping[str, int], sizes: Array) -> tuple[float, float]:
    """How far apart in order two lists that share an item are, beside what their sizes imply.

    Returns the ratio of the mean distances, and the z score of their difference. In a closed
    population the order means nothing, so the ratio is near 1.
    """
    pairs, distances = _pairs_and_distances(sizes[None].astype(float))
    expected = distances[0] / pairs[0]
    total_pairs = total_excess = total_squares = 0.0
    for marks, weights in blocks(counts):
        pairs, distances = _pairs_and_distances(marks)
        excess = distances - expected * pairs
        total_pairs += float(weights @ pairs)
        total_excess += float(weights @ excess)
        total_squares += float(weights @ excess**2)
    if total_squares == 0:
        return 1.0, 0.0
    return 1 + total_excess / total_pairs / expected, total_excess / np.sqrt(total_squares)


def _pairs_and_distances(marks: Array) -> tuple[Array, Array]:
    """For each row, the number of pairs of marks, and the sum of the distances within pairs."""
    total = marks.sum(axis=1)
    pairs = (total**2 - np.vecdot(marks, marks)) / 2
    # A pair adds 1 to the distance at each gap between two lists that it straddles.
    before_gap = marks.cumsum(axis=1)
    return pairs, np.vecdot(before_gap, total[:, None] - before_gap)


def join_smallest(
    counts: Mapping[str, int], sizes: Array, lists: int
) -> tuple[dict[str, int], list[list[int]]]:
    """Join the two smallest lists, again and again, until so many remain. Sizes are added.

    Returns the new counts, and the positions of the lists in each group.
    """
    heap = [(size, [position]) for position, size in enumerate(sizes.tolist())]
    heapq.heapify(heap)
    while len(heap) > lists:
        size, group = heapq.heappop(heap)
        other_size, other_group = heapq.heappop(heap)
        heapq.heappush(heap, (size + other_size, sorted(group + other_group)))
    groups = sorted(group for _, group in heap)

    membership = np.zeros((len(sizes), lists))
    for column, group in enumerate(groups):
        membership[group, column] = 1
    bits = 2 ** np.arange(lists)[::-1]
    joined: Counter[str] = Counter()
    for marks, weights in blocks(counts):
        histories = (marks @ membership > 0) @ bits
        for history, count in zip(histories.tolist(), weights.tolist(), strict=True):
            joined[f"{history:0{lists}b}"] += int(count)
    return dict(joined), groups
