"""How many items were seen 1, 2, ... times: ``times_seen,count``."""

from collections import Counter
from itertools import pairwise

from capest_io import cells, names
from capest_io.columns.counts import read_counts, read_times
from capest_io.columns.kinds import holds_histories, only_describes, repeats_marks
from capest_io.columns.roles import Roles
from capest_io.columns.totals import check_no_margins, check_no_totals
from capest_io.layouts.layout import Layout
from capest_io.sightings import Frequencies
from capest_io.spelling import NAME, SAMPLES, spell
from capest_io.table import Column


def find(roles: Roles) -> tuple[Column, Column] | None:
    """The column of times seen and the column of counts, if those are all the table's numbers."""
    count, labels = roles.given_count, roles.table.row_names
    rest = [c for c in roles.rest if not only_describes(c) and c is not roles.id]
    if any(c.named(names.COUNT) for c in rest) and any(c.named(names.TIMES) for c in rest):
        rest = [c for c in rest if c.named(names.COUNT, names.TIMES) or not _is_stratum(c)]
    columns = list(dict.fromkeys([*roles.chosen, *rest, *filter(None, [count])]))
    if labels and len(columns) == 1 and (count or columns[0].named(names.COUNT)):
        columns.insert(0, labels)
    if len(columns) != 2 or not all(column.share(cells.count) >= 0.5 for column in columns):
        return None
    if all(column.share(cells.mark) == 1 for column in columns) and not count:
        return None
    for times, tallied in (columns, columns[::-1]):
        counted = tallied is count or tallied.named(names.COUNT)
        named = times.named(names.TIMES) and (counted or not repeats_marks(times))
        likely = named or (times is columns[0] and _counts_upwards(roles, times, tallied))
        if times is not count and likely and (counted or not _is_something_else(tallied)):
            return times, tallied
    return None


def find_named(roles: Roles) -> tuple[Column, Column] | None:
    """A frequency table that says so, though its counts may look like marks or histories."""
    pair = find(roles)
    return (
        pair if pair and pair[0].named(names.TIMES) and pair[0].distinct == len(pair[0]) else None
    )


def _is_stratum(column: Column) -> bool:
    worded = not column.share(cells.mark) and not column.share(cells.count)
    return (worded or column.named(names.COVARIATE)) and column.distinct < len(column)


def _counts_upwards(roles: Roles, times: Column, tallied: Column) -> bool:
    """Whether a first column, whose name does not say so, may be the times seen."""
    if holds_histories(times):
        return False
    counted = tallied is roles.given_count or tallied.named(names.COUNT)
    upwards = times.numbers_the_rows or (counted and times.share(cells.mark) < 1)
    if tallied is roles.given_count:
        return upwards
    plural = times.words.endswith(("s", " by")) and times.words != "pass"
    occasions = times.named(names.LIST, names.MAYBE_LIST) and not roles.options.samples
    if not plural and (occasions or times.named(names.ITEM)):  # "sources" would count them
        return False
    # A long run of small numbers that does not tail off is of items, and not of counts.
    records = sorted(range(min(len(times), 100)), key=lambda r: cells.count(times[r]) or 0)
    values = [cells.count(tallied[record]) or 0 for record in records]
    rises = sum(later > earlier for earlier, later in pairwise(values))
    flat = len(times) > max(5, *values) and min(values) > 0 and rises > 1
    tails_off = counted and sum(values[: len(values) // 2]) > 2 * sum(values[len(values) // 2 :])
    flat &= not tails_off and times.words != "frequency"
    return upwards and not flat and (counted or not tallied.named(names.TIMES))


def _is_something_else(tallied: Column) -> bool:
    """Histories, or a numbering of the items or occasions."""
    zeros = any(value[0] == "0" and value[1:2].isdigit() for value in tallied.sample)
    numbering = tallied.numbers_the_rows and tallied.named(names.ITEM, names.LIST, names.MAYBE_LIST)
    return zeros or numbering or tallied.named(names.HISTORY)


def convert(roles: Roles, pair: tuple[Column, Column]) -> Frequencies:
    (times, tallied), samples = pair, roles.options.samples
    seen = read_times(times, samples)
    counts = read_counts(tallied, seen > 0)
    strata = [c for c in roles.rest if c not in pair and _is_stratum(c)]
    check_no_totals(roles.table, list(pair), tallied)
    check_no_margins(strata, seen, counts)
    table, rows = Counter[int](), set()
    for record, (k, count) in enumerate(zip(seen.tolist(), counts.tolist(), strict=True)):
        if (row := (k, *(column[record] for column in strata))) in rows:
            times.fail(record, "occurs twice, but a frequency table has one row for each number")
        rows.add(row)
        table[k] += count
    unmarked = table.pop(0, 0)
    if samples is None:
        samples = max(table, default=0)
        if len(table) < samples or samples < 2:
            raise ValueError(
                "the rows of this frequency table do not tell how many samples were taken. "
                f"Give that number with {spell('samples', SAMPLES)}"
            )
        if table[samples]:
            roles.notes.append(Frequencies.ENDS_AT.format(samples))
    roles.note_unused([times, tallied])
    return Frequencies([table.get(k, 0) for k in range(1, samples + 1)], unmarked, seen)


LAYOUT = Layout(
    "a frequency table", find, convert, ("columns", "count_column"), ("count_column", NAME)
)
NAMED = LAYOUT._replace(find=find_named)
