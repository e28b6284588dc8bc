"""What was read: the counts, and an account of how the input became them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, islice
from typing import Any

import numpy as np

from capest._base.formats import format_count, json_ready
from capest._base.summary import Summary

_MOST_LISTS_PAIRED = 6
_MOST_LISTS_SHOWN = 50
_KEYS = {"doi": "DOI", "pmid": "PubMed id", "identifier": "identifier", "title": "title"}


@dataclass(frozen=True, repr=False)
class Captures(Summary):
    """Counts, ready for an estimator. `read` makes these.

    Attributes
    ----------
    lists : tuple of str
        The names of the lists or occasions. Empty for a frequency table.
    counts : dict
        The count of each history that occurs, for `many_lists`. Empty for a frequency table.
    frequencies : list of int
        How many were seen 1, 2, ..., T times, as `repeated_samples` takes it.
    unmarked : int
        Items that were on no list, and so were left out.
    duplicates : int
        Repeats of an item within a list, which were dropped.
    notes : list of str
        What was assumed, skipped or merged.
    records : dict
        How many records were ``read``. They add up to those ``counted``, those ``merged`` with a
        counted one, and those ``left_out``, a dict by reason.
    matched : dict
        How many records were joined to another by ``doi``, ``pmid``, ``identifier`` and
        ``title``, and how many were ``not_compared``. Empty where each row is an item.
    """

    lists: tuple[str, ...]
    counts: dict[str, int]
    frequencies: list[int]
    unmarked: int = 0
    duplicates: int = 0
    notes: list[str] = field(default_factory=list)
    records: dict[str, Any] = field(default_factory=dict)
    matched: dict[str, int] = field(default_factory=dict)

    @property
    def observed(self) -> int:
        """The number seen at least once."""
        return sum(self.frequencies)

    @property
    def overlaps(self) -> np.ndarray:
        """Entry (i, j) is the number on both list i and list j; the diagonal has the list sizes."""
        total = np.zeros((len(self.lists),) * 2)
        for on, weights in self._blocks():
            total += (on.T * weights) @ on
        return total.astype(np.int64)

    def _sizes(self) -> np.ndarray:
        parts = (weights @ on for on, weights in self._blocks())
        return sum(parts, np.zeros(len(self.lists))).astype(np.int64)

    def _blocks(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The histories as rows of a matrix, with their counts, a few million cells at a time."""
        pairs = iter(self.counts.items())
        while block := dict(islice(pairs, 1 + 2**22 // max(len(self.lists), 1))):
            digits = np.frombuffer("".join(block).encode(), dtype=np.uint8)
            on = (digits == ord("1")).reshape(len(block), len(self.lists))
            yield on.astype(float), np.array(list(block.values()), dtype=float)

    def to_dict(self) -> dict[str, Any]:
        """What was read, ready for ``json.dumps``."""
        entries = {
            "counts": self.counts or self.frequencies,
            "frequencies": self.frequencies,
            "observed": self.observed,
            "unmarked": self.unmarked,
            "duplicates": self.duplicates,
            "records": self.records,
            "matched": self.matched,
            "notes": self.notes,
        }
        # There may be 10^8 overlaps, so equal ones share an object, and none is checked.
        shared: dict[int, int] = {}
        rows = (row.tolist() for row in self.overlaps)
        overlaps = [list(map(shared.setdefault, row, row)) for row in rows]
        sizes = [row[number] for number, row in enumerate(overlaps)]
        first = {"lists": list(self.lists), "sizes": sizes, "overlaps": overlaps}
        return first | json_ready(entries)

    def _title(self) -> str:
        kind = "lists" if self.lists else "samples"
        return f"Read {format_count(self.observed)} items in {len(self.frequencies):,} {kind}"

    def _rows(self, level: float) -> list[tuple[str, str]]:
        names, sizes = self.lists, self._sizes()
        rows = [(f"On {name}", format_count(size)) for name, size in zip(names, sizes, strict=True)]
        if len(names) > _MOST_LISTS_SHOWN:
            rows = [("On each list", f"{sizes.min():,} to {sizes.max():,}")]
        if len(names) <= _MOST_LISTS_PAIRED:
            overlaps, pairs = self.overlaps, combinations(range(len(names)), 2)
            rows += [(f"On {names[i]} and {names[j]}", f"{overlaps[i, j]:,}") for i, j in pairs]
        if len(names) != 2:
            last = max(k for k, count in enumerate(self.frequencies, 1) if count)
            rows.append(
                ("Seen 1, 2, ... times", "; ".join(map(format_count, self.frequencies[:last])))
            )
        rows.append(("On no list, left out", format_count(self.unmarked)))
        rows.append(("Duplicates dropped", format_count(self.duplicates)))
        if records := self.records:
            parts = [f"{records[fate]:,} {fate}" for fate in ("counted", "merged") if records[fate]]
            parts += [f"{number:,} {reason}" for reason, number in records["left_out"].items()]
            rows.append(("Records read", f"{records['read']:,}: {', '.join(parts)}"))
        if matched := self.matched:
            rows += [(f"Matched by {_KEYS[k]}", f"{n:,}") for k, n in matched.items() if k in _KEYS]
            rows.append(("Could not be compared", f"{matched['not_compared']:,}"))
        return rows
