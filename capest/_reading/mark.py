"""MARK's ``.inp`` records: a history, a frequency for each group, covariates, and a semicolon."""

import re
from collections import Counter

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
    records = _records(_COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text))
    (history, *numbers), *_ = records
    groups = _groups([record[1:] for record in records], comments, options.groups)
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
    if len(numbers) > groups:
        notes.append(f"Not used: {len(numbers) - groups} covariate(s) after the frequencies.")
    if removed:
        notes.append(
            f"{removed:,} individual(s) have a negative frequency, MARK's sign for a loss on "
            "capture. They count as seen, but the methods assume that nobody is removed."
        )
    if (stated := _stated("occasions?", comments)) not in (None, len(history)):
        notes.append(
            f"A comment gives {stated} occasions, but the histories have {len(history)} digits. "
            "If these are live-dead or known-fate records, no estimate here applies to them."
        )
    return from_histories(numbered("occasion", len(history)), counts, notes)


def _records(text: str) -> Counter[tuple[str, ...]]:
    """How often each record occurs. All have the shape of the first."""
    *parts, last = text.split(";")

    def fail(part: str, fault: str) -> ValueError:
        before = ";".join([*parts, last][: [*parts, last].index(part)])
        row = 1 + before.count("\n") + part[: len(part) - len(part.lstrip())].count("\n")
        return ValueError(f"row {row}: {cells.shown(' '.join(part.split()))} {fault}")

    if last.strip():
        raise fail(last, "does not end with a semicolon")
    records: Counter[tuple[str, ...]] = Counter()
    for part, times in Counter(parts).items():
        if not (record := tuple(part.split())):
            continue
        first = next(iter(records), record)
        if record[0].strip("01"):
            raise fail(part, "does not start with a history of 0s and 1s")
        if len(record) < 2 or not _INTEGER.fullmatch(record[1]):
            raise fail(part, "needs a whole-number frequency after its history")
        run_on = "\n" in part.strip() and any(
            len(n) == len(record[0]) > 2 and not n.strip("01") for n in record[1:]
        )
        if (len(record), len(record[0])) != (len(first), len(first[0])) or run_on:
            raise fail(
                part, "is not shaped like the other records. Is a digit or a semicolon missing?"
            )
        records[record] += times
    if not records:
        raise ValueError("has no capture histories")
    return records


def _stated(word: str, comments: str) -> int | None:
    """The number that the comments give for `word`, if they give just one."""
    found = re.findall(rf"\b{word}\s*[=:]\s*(\d+)", comments, re.IGNORECASE) or re.findall(
        rf"\b(\d+) +{word}\b", comments, re.IGNORECASE
    )
    return int(found[0]) if len(set(found)) == 1 else None


def _groups(rows: list[tuple[str, ...]], comments: str, given: int | None) -> int:
    """How many of the columns are frequencies. The rest are covariates."""
    whole = [
        all(_INTEGER.fullmatch(cell) for cell in set(column)) for column in zip(*rows, strict=True)
    ]
    most = [*whole, False].index(False)
    stated = given or _stated(r"(?:groups(?=\s*[=:])|groups?(?!\s*[=:\d]| +\d))", comments)
    if given and given > most:
        raise ValueError(f"groups={given} is more than its {most} column(s) of whole numbers")
    if given or most == 1:
        return given or 1
    used = [[int(cell) != 0 for cell in row[:most]] for row in rows]
    if stated and stated <= most and all(any(row[:stated]) or not any(row) for row in used):
        return stated
    # With each record in exactly one column, and every column in use, none can be a covariate.
    if not stated and all(sum(row) == 1 for row in used) and all(map(any, zip(*used, strict=True))):
        return most
    raise ValueError(
        f"the {most} columns of whole numbers after each history could be groups or covariates. "
        "Give the number of groups with groups=G"
    )
