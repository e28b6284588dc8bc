"""What a column's values look like."""

import re

from capest._reading import cells, names
from capest._reading.options import Options
from capest._reading.table import Column

SEPARATORS = re.compile(r"\s*[,;|+]\s*")  # between the names of lists in one cell


def repeats_marks(column: Column) -> bool:
    return column.share(cells.mark) >= 0.5 and column.filled.sum() > len(column.sample)


def holds_histories(column: Column) -> bool:
    longer = any(len(cells.history(value) or "") > 1 for value in column.sample)
    return column.named(names.HISTORY) or (longer and column.share(cells.history) > 0.8)


def holds_times(column: Column) -> bool:
    """Small whole numbers, of which some cannot be histories."""
    plain = all(len(value) < 6 and str(cells.count(value)) == value for value in column.sample)
    return plain and column.share(cells.history) < 1 and not column.named(names.HISTORY)


def joins_names(column: Column) -> bool:
    """Whether cells join names that stand alone in other cells, as ``Smith, J`` does not."""
    values = {value.casefold() for value in column.sample}
    parts = [set(SEPARATORS.split(value)) for value in values]
    every = set().union(*parts)
    recurring = sum(sum(name in found for found in parts) > 1 for name in every if len(every) <= 30)
    alone = any(len(found) > 1 and found & values for found in parts)
    return len(every) <= 30 and (alone or recurring == len(every) > 2)


def could_be_a_list(column: Column, options: Options) -> bool:
    """Whether a column that is not named as something else holds a few values, like codes."""
    if column.named(names.ATTRIBUTE, names.COUNT) or not column.sample:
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
    return column.share(is_code) > 0.1 and not sexes
