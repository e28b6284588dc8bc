"""Decide what each column of a table is. One that could change the count is never guessed at."""

import re
from dataclasses import dataclass

from capest._reading import cells
from capest._reading.columns import Column, choose
from capest._reading.options import Options

_COUNT = re.compile(r"counts?|freq|frequency|frequencies|n|number")
_HISTORY = re.compile(r"(capture |encounter )?(history|histories|pattern)|ch")
_TIMES = re.compile(r".*\b(times|k|captures|occasions|sightings|seen|caught)\b.*")
_DESCRIPTIVE = re.compile(
    r"(.* )?(title|authors?|year|date|journal|volume|issue|pages|abstract|url|notes?|comments?"
    r"|remarks?|reasons?|age|length)"
)
# Marks under such a name are a verdict on the lists, or a covariate.
_NOT_A_LIST = re.compile(
    r"\b(final|consensus|agreed?|agreement|conflict|resolved|both|either|any|total|sum|duplicate"
    r"|sex|male|female)\b|^(included?|decision|eligible|status|outcome|group)$"
)
_WAY_OUT = "name the lists with columns=A,B"


@dataclass
class Roles:
    """`data` is the lists, or one column of histories, or the times seen of a frequency table."""

    layout: str
    data: list[Column]
    count: Column | None
    id: Column | None
    ignored: list[Column]


def assign(columns: list[Column], options: Options) -> Roles:
    """Take the roles that the options give, then those that names give, and infer the rest."""
    data = [choose(columns, name, "columns") for name in options.columns or []]
    count, id_ = (
        None if wanted is None else choose(columns, wanted, option)
        for option, wanted in (
            ("count_column", options.count_column),
            ("id_column", options.id_column),
        )
    )
    given = [column.position for column in (*data, count, id_) if column]
    if len(set(given)) < len(given):
        raise ValueError("the options name one column twice")
    rest = [c for c in columns if c.position not in given and (c.name or c.sample)]
    ignored = [c for c in rest if _named(c, _DESCRIPTIVE) and not _repeats_marks(c)]
    rest = [c for c in rest if c not in ignored]
    if pair := _as_frequency_table([*data, *rest, *([count] if count else [])], count):
        return Roles("frequencies", [pair[0]], pair[1], None, ignored)

    count = count or _take_count(rest)
    id_ = id_ or _take(
        rest, [c for c in rest if cells.is_id_name(c.name) and not _repeats_marks(c)]
    )
    if data:
        layout = "histories" if len(data) == 1 else "lists"
    else:
        layout, data = _infer_data(rest, counted=bool(count), identified=bool(id_))
    return Roles(layout, data, count, id_, [c for c in (*ignored, *rest) if c not in data])


def _infer_data(rest: list[Column], *, counted: bool, identified: bool) -> tuple[str, list[Column]]:
    """The layout and its columns, once every other column has been shown to be harmless."""
    histories = [c for c in rest if _holds_histories(c)]
    marked = [c for c in rest if c.share(cells.mark) >= 0.5 and not _numbers_the_rows(c)]
    layout, data = (
        ("histories", histories[:1])
        if histories and (len(marked) < 2 or _named(histories[0], _HISTORY))
        else ("lists", marked)
    )
    if layout == "lists" and not marked:
        raise ValueError(
            "no column holds marks (such as 1/0, yes/no or x), histories or frequencies. "
            "For lists of identifiers, give one file for each list"
        )
    for column in rest:
        if column in data:
            if layout == "lists" and _NOT_A_LIST.search(cells.words(column.name)):
                raise ValueError(f"{column.label} may not be an independent list; {_WAY_OUT}")
            continue
        first = column is rest[0] and not identified
        if column.share(lambda cell: cells.is_number(cell) or None) > 0.5 and not counted:
            _check_not_counts(column, first, patterns=2 ** len(data) if layout == "lists" else 64)
        elif layout == "lists":
            _check_not_a_list(column, first and not counted)
    return layout, data


def _named(column: Column, pattern: re.Pattern[str]) -> bool:
    return bool(pattern.fullmatch(cells.words(column.name)))


def _take(rest: list[Column], found: list[Column]) -> Column | None:
    """Remove the first of `found` from `rest`. Further identifiers are of no use, and go too."""
    rest[:] = [column for column in rest if column not in found]
    return found[0] if found else None


def _take_count(rest: list[Column]) -> Column | None:
    found = [column for column in rest if _named(column, _COUNT)]
    for column in found:
        vague = cells.words(column.name) in ("n", "number")
        if len(found) > 1 or (
            vague and (_numbers_the_rows(column) or column.share(cells.mark) == 1)
        ):
            raise ValueError(
                f"{column.label} may or may not hold counts. Say which it is with "
                f"count_column={column.name!r}, id_column={column.name!r} or columns=A,B"
            )
    return _take(rest, found)


def _repeats_marks(column: Column) -> bool:
    return column.share(cells.mark) >= 0.5 and column.filled.sum() > len(column.sample)


def _numbers_the_rows(column: Column) -> bool:
    first = [cells.count(column.values[code]) for code in column.codes[:100]]
    return len(first) > 2 and any(
        first == list(range(start, start + len(first))) for start in (0, 1)
    )


def _holds_histories(column: Column) -> bool:
    longer = any(len(cells.history(value) or "") > 1 for value in column.sample)
    return _named(column, _HISTORY) or (longer and column.share(cells.history) > 0.8)


def _as_frequency_table(
    columns: list[Column], count: Column | None
) -> tuple[Column, Column] | None:
    """The column of times seen and the column of counts, if that is what the columns are."""
    if len(columns) != 2 or not all(column.share(cells.count) >= 0.5 for column in columns):
        return None
    for times, tallied in (columns, columns[::-1]):
        beside_count = tallied is count or _named(tallied, _COUNT)
        plain = (
            times is columns[0] and not cells.is_id_name(times.name) and not _holds_histories(times)
        )
        counting = _numbers_the_rows(times) or (times.share(cells.mark) < 1 and beside_count)
        named = _named(times, _TIMES) and (beside_count or not _repeats_marks(times))
        if times is not count and (named or (plain and counting)):
            return times, tallied
    return None


def _check_not_counts(column: Column, first: bool, patterns: int) -> None:
    """Pass a first column of distinct numbers, if it counts the rows or outnumbers `patterns`."""
    top = [cells.count(column.values[code]) or 0 for code in column.codes[:3]]
    numbering = top == list(range(top[0], top[0] + 3))
    distinct = len(set(column.values) - {""}) == len(column.codes)
    if not (
        first and column.position == 1 and distinct and (numbering or len(column.codes) > patterns)
    ):
        name = column.name or column.position
        raise ValueError(
            f"{column.label} holds numbers. If they are counts, set count_column={name!r}; "
            f"if identifiers, id_column={name!r}; otherwise {_WAY_OUT}"
        )


def _check_not_a_list(column: Column, first: bool) -> None:
    """Pass a column of identifiers or free text. One with few values might be a list."""
    filled, distinct = int(column.filled.sum()), len(set(column.values) - {""})
    if not filled:
        raise ValueError(f"{column.label} is empty, and may or may not be a list; {_WAY_OUT}")
    if first and distinct < filled < 2 * distinct:
        raise ValueError(
            f"{column.label} looks like identifiers, but some repeat. To count each once, set "
            f"id_column={column.name or column.position!r}; to count every row, {_WAY_OUT}"
        )
    some_marks = column.share(lambda cell: None if cells.is_number(cell) else cells.mark(cell))
    if some_marks or (distinct <= 5 and distinct < len(column.codes)):
        rule = f"is not a mark such as 1/0, yes/no or x. Change it, or {_WAY_OUT}"
        column.parse(cells.mark, rule, column.filled)
