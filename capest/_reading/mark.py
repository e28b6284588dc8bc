"""MARK's ``.inp`` records: a history, a frequency for each group, covariates, and a semicolon."""

import re
from collections import Counter
from typing import NoReturn

from capest._reading import cells
from capest._reading.captures import Captures, from_histories, numbered
from capest._reading.options import Options

_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
_INTEGER = re.compile(r"-?[0-9]{1,12}")


def read_inp(text: str, options: Options) -> Captures:
    options.refuse(
        "a MARK file", "columns", "id_column", "count_column", "blank", "sheet", "header_row"
    )
    comments = " ".join(_COMMENT.findall(text[:20_000]))
    records, columns = _records(text)
    history = next(iter(records))[0]
    groups = _groups({record[1:] for record in records}, comments, options.groups)
    if (options.group or 1) > groups:
        raise ValueError(f"group={options.group} is not among the file's {groups} group(s)")
    if options.samples not in (None, len(history)):
        raise ValueError(f"samples={options.samples} does not match its {len(history)} occasions")

    counts: Counter[str] = Counter()
    sizes, removed = [0] * groups, 0
    for record, times in records.items():
        for group, frequency in enumerate(map(int, record[1 : groups + 1]), 1):
            sizes[group - 1] += times * abs(frequency) * ("1" in record[0])
            if options.group in (None, group):
                counts[record[0]] += times * abs(frequency)
                removed -= times * min(frequency, 0)

    notes = []
    if groups > 1:
        used = f"only group {options.group} was read" if options.group else "they were pooled"
        notes.append(f"The file has {groups} groups, of {' and '.join(map(str, sizes))}; {used}.")
    if columns > groups:
        notes.append(f"Not used: {columns - groups} covariate(s) after the frequencies.")
    if removed:
        notes.append(
            f"{removed:,} individual(s) have a negative frequency, MARK's sign for a loss on "
            "capture. They count as seen, but the methods assume that nobody is removed."
        )
    if (stated := _stated("occasion", comments)) not in (None, len(history)):
        notes.append(
            f"A comment gives {stated} occasions, but the histories have {len(history)} digits. "
            "If these are live-dead or known-fate records, no estimate here applies to them."
        )
    return from_histories(numbered("occasion", len(history)), counts, notes)


def _records(text: str) -> tuple[Counter[tuple[str, ...]], int]:
    """How often each history occurs with each run of whole numbers, and the number of columns."""
    plain = _COMMENT.sub(" ", text)
    first = plain.partition(";")[0].split()
    if not first:
        raise ValueError("has no capture histories")
    step, whole = len(first) + 1, len(first)
    records: Counter[tuple[str, ...]] = Counter()
    # Column by column, a megabyte at a time. Only a faulty file is read record by record.
    for piece in re.findall(r"(?s).{1,1000000}[^;]*;?", plain.rstrip()):
        tokens = piece.replace(";", " ; ").split()
        *columns, ends = (tokens[place::step] for place in range(step))
        integers = (all(map(_INTEGER.fullmatch, set(column))) for column in columns[1:whole])
        whole = 1 + [*integers, False].index(False)
        shaped = ends.count(";") == tokens.count(";") == len(tokens) / step
        if (
            whole < 2
            or not shaped
            or any(h.strip("01") or len(h) != len(first[0]) for h in set(columns[0]))
        ):
            _refuse(text)
        records.update(zip(*columns[:whole], strict=True))
    if _runs_on(plain.partition(";")[0]):
        _refuse(text)
    trimmed: Counter[tuple[str, ...]] = Counter()
    for record, times in records.items():
        trimmed[record[:whole]] += times
    return trimmed, len(first) - 1


def _runs_on(part: str) -> bool:
    """Whether a record spans lines and holds a second history."""
    history, *rest = part.split()
    return "\n" in part.strip() and any(
        len(n) == len(history) > 1 and not n.strip("01") for n in rest
    )


def _refuse(text: str) -> NoReturn:
    """Name the first faulty record."""
    *parts, last = _COMMENT.sub(lambda found: " " + "\n" * found[0].count("\n"), text).split(";")
    first, row, fault = (parts or [last])[0].split(), 1, ""
    for part in parts:
        record = part.split()
        if not record or record[0].strip("01"):
            fault = "does not start with a history of 0s and 1s"
        elif len(record) < 2 or not _INTEGER.fullmatch(record[1]):
            fault = "needs a whole-number frequency after its history"
        elif (len(record), len(record[0])) != (len(first), len(first[0])) or _runs_on(part):
            fault = "is not shaped like the other records. Is a digit or a semicolon missing?"
        if fault:
            break
        row += part.count("\n")
    else:
        part, fault = last, "does not end with a semicolon"
    row += part[: len(part) - len(part.lstrip())].count("\n")
    raise ValueError(f"row {row}: {cells.shown(' '.join(part.split()))} {fault}")


def _stated(word: str, comments: str) -> int | None:
    """The number in ``groups = 2`` or ``2 groups``, if the comments give just one."""
    text = comments.lower()
    # "group = 2" and "group 2" name a group, and do not count them.
    found = re.findall(rf"\b{word}s\s*[=:]\s*(\d+)", text)
    found = found or re.findall(rf"\b(\d+) +{word}s?\b(?! *[=:\d])", text)
    return int(found[0]) if len(set(found)) == 1 else None


def _groups(rows: set[tuple[str, ...]], comments: str, given: int | None) -> int:
    """How many of the columns of whole numbers are frequencies. The rest are covariates."""
    most = len(next(iter(rows)))
    stated = given or _stated("group", comments)
    if given and given > most:
        raise ValueError(f"groups={given} is more than its {most} column(s) of whole numbers")
    if given or most == 1:
        return given or 1
    used = [[int(cell) != 0 for cell in row] for row in rows]
    if stated and stated <= most and all(any(row[:stated]) or not any(row) for row in used):
        return stated
    # With each record in exactly one column, and every column in use, none can be a covariate.
    if not stated and all(sum(row) == 1 for row in used) and all(map(any, zip(*used, strict=True))):
        return most
    raise ValueError(
        f"the {most} columns of whole numbers after each history could be groups or covariates. "
        "Give the number of groups with groups=G"
    )
