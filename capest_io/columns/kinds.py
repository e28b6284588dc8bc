"""What a column's values look like."""

import re
from collections import Counter

from capest_io import cells, names
from capest_io.options import Options
from capest_io.table import Column

# Between the names of lists in one cell. Those in the second may also be within a name.
_SEPARATORS = (re.compile(r"\s*[,;|+]\s*"), re.compile(r"\s*[,;|+&/]\s*|\s+and\s+"))
_PRINTED_LIST = re.compile(r"""[\[{(]['"].*['"],?[\]})]|c\(".*"\)""")  # by Python or R


def repeats_marks(column: Column) -> bool:
    return column.share(cells.mark) >= 0.5 and column.filled.sum() > len(column.sample)


def only_describes(column: Column) -> bool:
    """A column such as ``author`` describes the items, unless it holds marks."""
    return column.named(names.DESCRIPTIVE) and not repeats_marks(column)


def holds_histories(column: Column) -> bool:
    longer = any(len(cells.history(value) or "") > 1 for value in column.sample)
    return column.named(names.HISTORY) or (longer and column.share(cells.history) > 0.8)


def holds_times(column: Column) -> bool:
    """Small whole numbers, of which some cannot be histories."""
    plain = all(len(value) < 6 and str(cells.count(value)) == value for value in column.sample)
    return plain and column.share(cells.history) < 1 and not column.named(names.HISTORY)


def names_in(cell: str, separator: re.Pattern[str]) -> list[str]:
    if _PRINTED_LIST.fullmatch(cell):
        return re.findall(r"""['"]([^'"]*)['"]""", cell)
    parts = (name.removesuffix(" only") for name in separator.split(cell))
    return [name for name in parts if name not in {*cells.MISSING, "[]"}]


def name_separator(column: Column) -> re.Pattern[str] | None:
    """What joins names that also occur apart, as those in ``Smith, J`` do not; None if nothing."""
    values = set(map(cells.list_name, column.sample))
    for separator in _SEPARATORS:
        parts = [set(names_in(value, separator)) for value in values]
        uses = Counter(name for found in parts for name in found)
        alone = {name for found in parts if len(found) == 1 for name in found}
        also_alone = any(len(found) > 1 and found & alone for found in parts)
        all_recur = len(uses) > 2 and min(uses.values()) > 1 and not alone
        # A date has slashes too, and A&E is one name.
        words = separator is _SEPARATORS[0] or (alone and not re.search(r"\d", "".join(uses)))
        if len(uses) <= 30 and (also_alone or all_recur) and words:
            return separator
    return None


def could_be_a_list(column: Column, options: Options) -> bool:
    """Whether a column that is not named as something else holds a few values, like codes."""
    if column.named(names.ATTRIBUTE, names.COUNT, names.PLACE) or not column.sample:
        return False
    if column.share(options.mark) >= 0.8 and not column.sample <= {"1", "2", "3"}:
        return True
    if column.named(names.DESCRIPTIVE):
        return False
    if (coded := holds_codes(column, options)) or column.named(names.COVARIATE):
        return coded
    most = 5 if column.share(cells.count) == 1 else 2
    some_blank = not column.filled.all()
    return 2 - some_blank <= len(column.sample) <= min(most, len(column) - 1)


def holds_codes(column: Column, options: Options) -> bool:
    """Whether a good share of the cells are words such as yes, maybe or keep."""

    def is_code(cell: str) -> bool | None:
        if len(cell) == 1 and column.named(names.COVARIATE):  # N for north, F for female
            return None
        word = options.mark(cell) is not None and not cells.is_number(cell)
        return word or bool(cells.CODE.fullmatch(cell)) or None

    sexes = {"m", "f"} <= {value.lower() for value in column.sample}
    # IN may be India.
    return column.share(is_code) > (0.7 if column.named(names.COVARIATE) else 0.1) and not sexes
