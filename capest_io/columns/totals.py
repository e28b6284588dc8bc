"""Rows that are no records, and would count as items: totals, footnotes and stray headings."""

import re

import numpy as np

from capest_io import cells, names
from capest_io.table import Column, Table

TOTALS_RULE = "looks like a row of totals. Delete such rows"
_FOOTNOTE = re.compile(
    r"(?i)\*|(notes?|source|total|search date):|(\w+ (?=.*[\d:]))?(searched|exported|downloaded"
    r"|retrieved|accessed|saved|updated|compiled|generated|checked)(:| (on|from|by|in|\d))"
)


def check_no_totals(table: Table, data: list[Column], count: Column | None = None) -> None:
    """A last row that adds up the rest; or, among counts by stratum, the rows for all strata."""
    taken, last = set(data), len(table) - 1
    for column in (c for c in table.columns if c not in taken):
        if column.position == 1 and cells.is_total(column[last]) and column[last].lower() != "all":
            column.fail(last, TOTALS_RULE)
        stratum = count and 1 < len(column.sample) < len(column)
        if stratum and any(map(cells.is_total, column.sample)):
            column.refuse(column.each(cells.is_total, bool), TOTALS_RULE)


def check_no_margins(strata: list[Column], patterns: np.ndarray, counts: np.ndarray) -> None:
    """A stratum, such as ``Both sexes``, whose count of each pattern is the sum of the others'."""
    totals = np.bincount(patterns, counts)
    for column in (c for c in strata if len(c.values) <= 100):
        used = np.unique(column.codes[counts > 0])
        sizes = np.bincount(column.codes, counts)
        # Of only two strata, each would be the sum of the other.
        for code in used[2 * sizes[used] == totals.sum()] if len(used) > 2 else ():
            rows = column.codes == code
            if len(totals) > 1 and (2 * np.bincount(patterns, counts * rows) == totals).all():
                column.refuse(rows, f"{TOTALS_RULE}; or, if it is not, delete this column")


def check_only_records(table: Table) -> None:
    """In one list's table, a total, a footnote or a stray heading would count as an item."""
    first, *others = table.columns
    if table.kind != "table":
        return
    _check_no_footnote(first, others)
    if not others:
        return
    check_no_totals(table, [])
    for column in table.columns:
        if column.named(names.TITLE, names.DOI, names.PMID) and column.name in column.values:
            column.refuse(
                column.each(column.name.__eq__, bool),
                "is a heading among the records. Give each record one row, under one header",
            )


def _check_no_footnote(first: Column, others: list[Column]) -> None:
    """A last line of words, set apart. In a narrow table it must read like a footnote too."""
    last = len(first) - 1
    if last < 2 or first[last].count(" ") < 2 or any(column[last] for column in others):
        return
    gap, gap_before = (
        first.rows[row + 1] - first.rows[row] - sum(c[row].count("\n") for c in (first, *others))
        for row in (last - 1, last - 2)
    )
    alone = len(others) > 1 and (~np.any([c.filled for c in others], axis=0)).sum() == 1
    stray = alone and gap > gap_before and first[last].count(" ") > 2
    # Where most lines start with a star, it is a bullet.
    worded = _FOOTNOTE.match(first[last]) and first.share(_FOOTNOTE.match) < 0.5
    if gap > 1 and (stray or worded):
        first.fail(
            last, "looks like a footnote. Delete it; or, if it is a record, the empty row above"
        )
