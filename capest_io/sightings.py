"""Who was found by which list, whatever the layout; and from that, the counts."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from capest_io.cells import printable
from capest_io.counts import Counts
from capest_io.limits import MOST_SAMPLES, whole_number

_MOST_BITS = 4 * 10**9  # items times lists
_MOST_DIGITS = 5 * 10**8  # different histories times lists
_TOO_MANY = "Count how often each item was seen, and give that as a frequency table."


@dataclass
class Sightings:
    """Row i of `bits` says which lists hold item i. Record r is about item ``items[r]``."""

    lists: Sequence[str]
    bits: np.ndarray
    items: np.ndarray
    weights: np.ndarray | None = None  # how many each item stands for, if not one
    duplicates: int = 0
    left_out: dict[str, int] = field(default_factory=dict)
    matched: dict[str, int] = field(default_factory=dict)
    details: Callable[[], Iterator[list[str]]] | None = None  # the rows of the file of matches

    @classmethod
    def from_rows(cls, lists: Sequence[str], on: np.ndarray) -> "Sightings":
        """Each row of the boolean matrix `on` is a record, and an item."""
        return cls(lists, np.packbits(on, axis=1), np.arange(len(on)))

    @classmethod
    def from_histories(cls, lists: Sequence[str], histories: Sequence[str]) -> "Sightings":
        digits = np.frombuffer("".join(histories).encode(), np.uint8)
        return cls.from_rows(lists, digits.reshape(len(histories), len(lists)) == ord("1"))

    @classmethod
    def from_pairs(
        cls, lists: Sequence[str], items: np.ndarray, places: np.ndarray, found: np.ndarray
    ) -> "Sightings":
        """Record r says whether list ``places[r]`` has ``found`` item ``items[r]``."""
        check_lists(len(lists))
        if (size := int(items.max()) + 1) * len(lists) > _MOST_BITS:
            raise ValueError(f"{size:,} items in {len(lists):,} lists are too many. {_TOO_MANY}")
        bits, on = np.zeros((size, (len(lists) + 7) // 8), np.uint8), places[found]
        np.bitwise_or.at(bits, (items[found], on // 8), (128 >> on % 8).astype(np.uint8))
        return cls(lists, bits, items, duplicates=len(on) - int(np.bitwise_count(bits).sum()))

    def leave_out(self, records: np.ndarray, reason: str) -> None:
        if number := int((records & (self.items >= 0)).sum()):
            self.left_out[reason] = self.left_out.get(reason, 0) + number
            self.items = np.where(records, -1, self.items)

    def count(self, notes: list[str]) -> Counts:
        """The count of each history, with an account of every record."""
        check_lists(width := len(self.lists))
        if width < 2:
            raise ValueError(f"an estimate needs at least two lists; found {width}")
        records = np.bincount(self.items[self.items >= 0], minlength=len(self.bits))
        used, seen = records > 0, self.bits.any(axis=1)
        rows = as_bytes(self.bits[used])
        tally = Counter(rows if self.weights is None else ())
        if self.weights is not None:
            for row, weight in zip(rows, self.weights[used].tolist(), strict=True):
                tally[row] += weight
        unmarked = tally.pop(bytes(self.bits.shape[1]), 0)
        if not (tally := +tally):
            raise ValueError("no item is marked on any list")
        if len(tally) * width > _MOST_DIGITS:
            raise ValueError(f"{len(tally):,} different histories are too many. {_TOO_MANY}")
        counts, frequencies = {}, [0] * width
        for row in sorted(tally):
            number = int.from_bytes(row) >> (-width % 8)
            counts[f"{number:0{width}b}"] = tally[row]
            frequencies[number.bit_count() - 1] += tally[row]
        counted = int((used & seen).sum())
        left_out = {"on no list": int(records[~seen].sum()), **self.left_out}
        merged = int(records[seen].sum()) - counted
        account = _account(len(self.items), counted, merged, left_out)
        lists = _distinct(self.lists)
        return Counts(
            lists, counts, frequencies, unmarked, self.duplicates, notes, account, self.matched
        )


@dataclass
class Frequencies:
    """For layouts that do not say which lists found an item. Record r was seen ``times[r]``."""

    ENDS_AT = (
        "The table ends at {}, which was taken as the number of samples. If there were more, give "
        "their number: it changes the estimate."
    )

    frequencies: list[int]
    unmarked: int
    times: np.ndarray

    def count(self, notes: list[str]) -> Counts:
        records, counted = len(self.times), int(np.count_nonzero(self.times))
        account = _account(records, counted, 0, {"never seen": records - counted})
        whole_number(len(self.frequencies), "the number of samples", 2, MOST_SAMPLES)
        frequencies = [
            whole_number(count, f"the number seen {times} times")
            for times, count in enumerate(self.frequencies, 1)
        ]
        if not any(frequencies):
            raise ValueError("every frequency is 0: at least one individual must have been seen")
        return Counts((), {}, frequencies, self.unmarked, 0, notes, account, {})


def _account(read: int, counted: int, merged: int, left_out: dict[str, int]) -> dict[str, Any]:
    """Each record read is the first about an item, or is merged with that one, or is left out."""
    reasons = {reason: number for reason, number in left_out.items() if number}
    return {"read": read, "counted": counted, "merged": merged, "left_out": reasons}


def _distinct(lists: Sequence[str]) -> tuple[str, ...]:
    """Names that differ, and are safe to print."""
    names = [" ".join(printable(name).split()) for name in lists]
    uses = Counter(names)
    return tuple(name if uses[name] == 1 else f"{name} ({i})" for i, name in enumerate(names, 1))


def as_bytes(bits: np.ndarray) -> list[bytes]:
    """Each row as one value, which can be hashed."""
    return np.ascontiguousarray(bits).view(f"V{bits.shape[1]}").ravel().tolist()


def check_lists(lists: int) -> None:
    if lists > MOST_SAMPLES:
        raise ValueError(f"{lists:,} lists are more than the limit of {MOST_SAMPLES:,}")


def numbered(word: str, how_many: int) -> list[str]:
    """Names for lists that have none."""
    return [f"{word} {number}" for number in range(1, how_many + 1)]
