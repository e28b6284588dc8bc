"""How many items were seen 1, 2, ... times: ``times_seen,count``."""

from capest._reading import cells, names
from capest._reading.columns.counts import read_counts, read_times
from capest._reading.columns.kinds import holds_histories, repeats_marks
from capest._reading.columns.roles import Roles
from capest._reading.layouts.layout import Layout
from capest._reading.sightings import Frequencies
from capest._reading.table import Column


def find(roles: Roles) -> tuple[Column, Column] | None:
    """The column of times seen and the column of counts, if those are all the table's numbers."""
    count, labels = roles.given_count, roles.table.row_names
    rest = [c for c in roles.rest if not c.named(names.DESCRIPTIVE) and c is not roles.id]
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
        likely = named or (times is columns[0] and _counts_upwards(times, tallied, counted))
        if times is not count and likely and (counted or not _is_something_else(tallied)):
            return times, tallied
    return None


def find_named(roles: Roles) -> tuple[Column, Column] | None:
    """A frequency table that says so, though its counts may look like marks or histories."""
    pair = find(roles)
    return (
        pair if pair and pair[0].named(names.TIMES) and pair[0].distinct == len(pair[0]) else None
    )


def _counts_upwards(times: Column, tallied: Column, counted: bool) -> bool:
    """Whether a first column, whose name does not say so, may be the times seen."""
    singular = not times.words.endswith("s")  # "source" names one, and "sources" counts them
    if holds_histories(times) or (
        singular and times.named(names.ITEM, names.LIST, names.MAYBE_LIST)
    ):
        return False
    if counted:
        return times.numbers_the_rows or times.share(cells.mark) < 1
    # A long run of small numbers, with no zero in its tail, is of items and not of counts.
    values = [cells.count(value) or 0 for value in tallied.sample]
    flat = len(times) > max(10, *values) and min(values) > 0
    return times.numbers_the_rows and not flat and not tallied.named(names.TIMES)


def _is_something_else(tallied: Column) -> bool:
    """Histories, or a numbering of the items or occasions."""
    zeros = any(value[0] == "0" and value[1:2].isdigit() for value in tallied.sample)
    numbering = tallied.numbers_the_rows and tallied.named(names.ITEM, names.LIST, names.MAYBE_LIST)
    return zeros or numbering or tallied.named(names.HISTORY)


def convert(roles: Roles, pair: tuple[Column, Column]) -> Frequencies:
    (times, tallied), samples = pair, roles.options.samples
    seen = read_times(times, samples)
    table: dict[int, int] = {}
    counts = read_counts(tallied, seen > 0).tolist()
    for record, (k, count) in enumerate(zip(seen.tolist(), counts, strict=True)):
        if k in table:
            times.fail(record, "occurs twice, but a frequency table has one row for each number")
        table[k] = count
    unmarked = table.pop(0, 0)
    if samples is None:
        samples = max(table, default=0)
        if len(table) < samples or samples < 2:
            raise ValueError(
                "the rows of this frequency table do not tell how many samples were taken. "
                "Give that number with samples=T"
            )
        if table[samples]:
            roles.notes.append(
                f"The table ends at {samples}, which was taken as the number of samples. If there "
                "were more, give their number: it changes the estimate."
            )
    roles.note_unused([times, tallied])
    return Frequencies([table.get(k, 0) for k in range(1, samples + 1)], unmarked, seen)


LAYOUT = Layout(
    "a frequency table", find, convert, ("columns", "count_column"), "count_column=NAME"
)
NAMED = LAYOUT._replace(find=find_named)
