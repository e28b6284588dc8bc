"""Records that each concern one item and one list: a sighting, or a reviewer's decision."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from capest_io import cells
from capest_io.columns.marks import BLANK, FOUND, NOT_FOUND, blank_rule
from capest_io.long.fields import Fields
from capest_io.long.matching import KINDS, Matches
from capest_io.options import Options
from capest_io.sightings import Sightings
from capest_io.spelling import spell
from capest_io.table import Column, Table, naming, shared_handle, unique


@dataclass
class Entries:
    """Record r, counted through all the `tables`, is from list ``places[r]``."""

    tables: list[Table]
    fields: list[Fields]
    matches: Matches
    lists: list[str]
    places: np.ndarray

    def where(self, record: int) -> tuple[Table, Fields, int]:
        for table, fields in zip(self.tables, self.fields, strict=True):
            if record < len(table):
                return table, fields, record
            record -= len(table)
        raise IndexError(record)

    def fail(self, record: int, rule: str) -> NoReturn:
        """Name the record by its title, or else by whatever it has."""
        table, fields, record = self.where(record)
        column = fields.get("title") or next(iter(fields.values()))
        with naming(table.path if len(self.tables) > 1 else ""):
            column.fail(record, rule)

    @property
    def as_they_stand(self) -> str:
        """The option that takes the identifiers without question."""
        pairs = zip(self.tables, self.fields, strict=True)
        ids = [fields["identifier"] for table, fields in pairs if len(table.columns) > 1]
        return spell("id_column", shared_handle(ids) if ids else 0)

    def unused(self) -> list[list[Column]]:
        """The columns of each table that play no part in the matching."""
        return [
            [c for c in table.columns if c.sample and c not in {table.row_names, *fields.values()}]
            * (table.kind != "export")
            for table, fields in zip(self.tables, self.fields, strict=True)
        ]

    def _pairs(self) -> np.ndarray:
        return self.matches.items * len(self.lists) + self.places

    def disagreement(self, values: np.ndarray) -> float:
        """The share of each item's later records whose value differs from that of its first."""
        _, first, items = np.unique(self.matches.items, return_index=True, return_inverse=True)
        return (values != values[first[items]]).sum() / max(len(values) - len(first), 1)

    def repeats(self, values: np.ndarray | None = None) -> np.ndarray:
        """The records that repeat an earlier one's item and list, and its value if given."""
        pairs = self._pairs()
        if values is not None:
            pairs = np.unique(pairs, return_inverse=True)[1] * (int(values.max()) + 1) + values
        repeated = np.ones(len(pairs), dtype=bool)
        repeated[np.unique(pairs, return_index=True)[1]] = False
        return repeated

    def nearly_complete(self, share: float = 0.9) -> bool:
        """Whether nearly every item has a record from every list, as in a screening."""
        lists_of_item = np.bincount(unique(self._pairs()) // len(self.lists))
        return bool((lists_of_item == len(self.lists)).mean() >= share)

    def sightings(
        self, said: np.ndarray | None, left_out: dict[str, np.ndarray], options: Options
    ) -> Sightings:
        """From what each record `said`; None if each is a sighting."""
        items, kept = self.matches.items, np.ones(len(self.places), dtype=bool)
        for records in left_out.values():
            kept &= ~records
        if said is not None:
            left_out = left_out | {"not screened by all": self._gaps(said, kept, options)}
            kept &= ~left_out["not screened by all"]
        found = Sightings.from_pairs(
            self.lists, items, self.places, kept if said is None else kept & (said == FOUND)
        )
        for reason, records in left_out.items():
            found.leave_out(records, reason)
        found.matched = self.matches.tally() | {"not_compared": 0}
        found.details = lambda: self._details(said, left_out)
        return found

    def _gaps(self, said: np.ndarray, kept: np.ndarray, options: Options) -> np.ndarray:
        """The records of items that some list gave no decision on, if they are to be left out."""
        items, pairs = self.matches.items, self._pairs()
        yes, no = (kept & (said == mark) for mark in (FOUND, NOT_FOUND))
        if (both := no & np.isin(pairs, pairs[yes])).any():
            name = self.lists[self.places[record := int(both.argmax())]]
            self.fail(record, f"is both found and not found by {cells.shown(name)}. Delete one row")
        decided = unique(pairs[kept & (said != BLANK)])
        deciders = np.bincount(decided // len(self.lists), minlength=items.max() + 1)[items]
        # Where nobody says no, the records are only what each list found.
        gaps = kept & (deciders > 0) & (deciders < len(self.lists)) & no.any()
        if options.blank is None and gaps.any():
            first = items[record := int(gaps.argmax())] * len(self.lists)
            absent = np.setdiff1d(first + np.arange(len(self.lists)), decided)[0] - first
            self.fail(
                record,
                f"has no decision from {cells.shown(self.lists[absent])}, and "
                f"{len(unique(items[gaps])):,} item(s) lack one in all. That {blank_rule()}",
            )
        return gaps & (options.blank == "skip")

    def _details(
        self, said: np.ndarray | None, left_out: dict[str, np.ndarray]
    ) -> Iterator[list[str]]:
        """A row for each record, with those of one item together."""
        outcomes = np.full(len(self.places), "found", dtype=object)
        if said is not None:
            outcomes[said == NOT_FOUND], outcomes[said == BLANK] = "not found", "no decision"
        for reason, records in reversed(left_out.items()):
            outcomes[records] = f"left out: {reason}"
        starts = np.cumsum([0, *map(len, self.tables)])
        for record in np.argsort(self.matches.items, kind="stable").tolist():
            at = int(starts.searchsorted(record, "right")) - 1
            fields, row, by = self.fields[at], record - starts[at], self.matches.by[record]
            yield [
                str(self.matches.items[record] + 1),
                self.lists[self.places[record]] if self.places[record] >= 0 else "",
                str(self.tables[at].columns[0].rows[row]),
                KINDS[by] if by >= 0 else "",
                outcomes[record],
                *(fields[kind][row] if kind in fields else "" for kind in (*KINDS, "year")),
            ]
