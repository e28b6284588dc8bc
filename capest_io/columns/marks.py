"""What a column of marks says. A value that could mean two things is asked about."""

import re

import numpy as np

from capest_io import cells, names
from capest_io.columns.totals import TOTALS_RULE
from capest_io.options import Options
from capest_io.spelling import LIST_NAMES, spell
from capest_io.table import Column

FOUND, NOT_FOUND, BLANK, _UNKNOWN = 1, 0, -1, -2
_WORDED = re.compile(r"(?i)(in|ex)clude|present|absent")  # these mean the same under any heading


def if_not_a_list() -> str:
    return f"if this column is not a list, name the lists with {spell('columns', LIST_NAMES)}"


def blank_rule() -> str:
    return (
        f"may mean not screened, which is not the same as excluded. Set {spell('blank', 'skip')} "
        f"to leave out the items that not everyone screened, or {spell('blank', 'no')} to read "
        "such gaps as no"
    )


def read_marks(column: Column, options: Options, otherwise: str) -> np.ndarray:
    """FOUND, NOT_FOUND or BLANK for each record."""

    def meaning(cell: str) -> int:
        said = options.mark(cell)
        return int(said) if said is not None else BLANK if cell in cells.MISSING else _UNKNOWN

    said = column.each(meaning, np.int8)
    if (unknown := said == _UNKNOWN).any():
        value = column[record := int(unknown.argmax())]
        adds_up = cells.count(value) == (said == FOUND).sum() > 2
        if record == len(column) - 1 and (adds_up or cells.is_total(value)):
            column.fail(record, TOTALS_RULE)
        yes, no = _either_way(value, options)
        advice = f"If it means found, set {spell('yes', yes)}; if not found, {spell('no', no)}"
        if "," in value or len(value) > 40:
            advice = "Replace it with one"
        column.refuse(unknown, f"is not a mark such as 1/0, yes/no or x. {advice}; {otherwise}")
    return said


def read_lists(columns: list[Column], options: Options, otherwise: str) -> list[np.ndarray]:
    """`read_marks` of each. A blank means no among crosses, or where nobody writes no."""
    said = [read_marks(column, options, otherwise) for column in columns]
    used = [{value.casefold() for value in column.sample} for column in columns]
    every = set().union(*used)
    for column, marks in zip(columns, used, strict=True):
        doubtful = "x" in marks and options.own_mark("x") is None
        if doubtful and (cells.TICKS & every or any(map(cells.mark, marks - {"x"}))):
            column.refuse(
                column.each(lambda cell: cell.casefold() == "x", bool),
                f"could mean yes or no beside the other marks. Set {spell('yes', 'x')} or "
                f"{spell('no', 'x')}",
            )
    _check_one_direction(columns, options)
    beside_one = "1" in every and options.own_mark("1") is None and options.yes
    if beside_one and all((meanings == FOUND).all() for meanings in said):
        raise ValueError(
            f"every mark now means found. If 1 means not found, set {spell('no', '1')} too"
        )
    if {"-1", "0"} <= every and options.own_mark("0") is None:
        yes, no = _either_way("0", options)
        raise ValueError(
            f"beside -1, a 0 may mean maybe. Count it with {spell('yes', yes)} or {spell('no', no)}"
        )
    says_no = any(NOT_FOUND in meanings for meanings in said)
    if says_no and not any(FOUND in m for m in said) and any(BLANK in m for m in said):
        raise ValueError(
            "nothing is marked as found. If a blank means found, write include in each; or keep "
            "only the records that were found"
        )
    for meanings, marks in zip(said, used, strict=True):
        if not says_no or (marks and marks <= {"x", *cells.TICKS} and NOT_FOUND not in meanings):
            meanings[meanings == BLANK] = NOT_FOUND
    return said


def check_not_reversed(column: Column, options: Options, *also: re.Pattern[str]) -> None:
    """Under a name such as ``excluded``, a 1 means not found. The caller must say so."""
    both_ways = re.search(r"\binclu", column.words) and "exclu" in column.words
    if both_ways or not column.named(names.REVERSED, *also):
        return
    plain = sorted(value for value in column.sample if not _WORDED.match(value))
    ones, zeros = ([v for v in plain if cells.mark(v) is said] for said in (True, False))
    if any(options.own_mark(value) is None for value in ones):
        yes = zeros or ["0" if "1" in ones else "no"]
        blanks = f", and write {yes[0]} in each blank that means found" * (not column.filled.all())
        raise ValueError(
            f"{column.label} seems to mark what was not found. If it does, set "
            f"{spell('yes', ','.join(yes))} and {spell('no', ','.join(ones))}{blanks}; if not, "
            "swap the two"
        )


def _check_one_direction(columns: list[Column], options: Options) -> None:
    """`yes` and `no` reach every column, so they cannot turn just one of them round."""
    backward = [column for column in columns if column.named(names.REVERSED)]
    for column in (c for c in columns if backward and not c.named(names.REVERSED)):
        turned = any(cells.mark(value) and not options.mark(value) for value in column.sample)
        if turned and column.named(names.DECISION):
            raise ValueError(
                f"{column.label} and {backward[0].label} seem to mark opposite things. Rewrite "
                "one of them, so that the same mark means found in both"
            )


def _either_way(value: str, options: Options) -> tuple[str, ...]:
    """The options `yes` and `no`, each with this value added."""
    return tuple(",".join([*(given or ()), value]) for given in (options.yes, options.no))
