"""Lists of identifiers, one file or collection for each list."""

import re
from collections.abc import Iterable
from itertools import count

import numpy as np

from capest._reading import cells, files
from capest._reading.captures import Captures, as_histories, from_histories, tally
from capest._reading.columns import Column, choose, from_rows
from capest._reading.options import Options

_EXPORT = re.compile(r"^(TY  - |PMID- |@\w+\{|%0 |<\?xml)", re.MULTILINE)
_TWO_DOIS = re.compile(r"10\.\d{4,}/.*[\s,;](\S*/|doi:)?10\.\d{4,}/", re.IGNORECASE)
_HEADERS = {"name", "names", "title", "titles", "code", "codes", "url"}


def from_file(data: bytes, plain: bool, options: Options, notes: list[str]) -> list[str]:
    """The identifiers in a file. A `plain` one has no columns unless a header says so."""
    if files.is_spreadsheet(data):
        rows = files.sheet_rows(data, options.sheet)
    else:
        text = files.decode(data, options.encoding)
        text = re.sub(r"(?m)^# .*", "", text) if "# " in text else text  # comments
        if _EXPORT.search(text[:2000]):
            raise ValueError(
                "is a bibliography export. Export the DOIs, one on each line or as CSV"
            )
        top = re.split(r"[\n,;\t|]", "\n".join(text[:5000].split("\n")[:5]).replace('"', ""))
        if plain and options.id_column is None and not any(map(cells.is_id_name, top)):
            rows = enumerate(
                zip(
                    re.sub('(?m)^ *"(.*)" *$', r"\1", text).split("\n")
                    if '"' in text
                    else text.split("\n")
                ),
                1,
            )
        else:
            rows = files.text_rows(text, spaces_separate=False)
    wanted = cells.words(str(options.id_column or ""))
    columns = from_rows(rows, options.header_row, lambda top: _find_header(top, wanted), notes)
    column = _id_column([column for column in columns if column.sample], options)
    if column.name and not _is_header(column.name, wanted):
        notes.append(
            f"Took {cells.shown(column.name)} as a heading. If not, set the header row to 0."
        )
    if options.blank != "skip":
        column.refuse(
            ~column.filled, "cannot be matched. Fill it in, or drop such rows with blank='skip'"
        )
    elif blanks := int((~column.filled).sum()):
        notes.append(f"Left out {blanks:,} row(s) with no identifier.")
    if crowded := next((value for value in column.sample if _TWO_DOIS.search(value)), None):
        row = int((column.codes == column.values.index(crowded)).argmax())
        column.fail(row, "holds several DOIs. Put one on each line")
    return [column.values[code] for code in column.codes[column.filled].tolist()]


def _is_header(cell: str, wanted: str) -> bool:
    name = cells.words(cell)
    return bool(name) and (name == wanted or name in _HEADERS or cells.is_id_name(cell))


def _find_header(rows: list[list[str]], wanted: str) -> tuple[bool, int]:
    """A row with a known column name; or else the words above a run of DOIs, numbers or codes."""
    named = [i for i, row in enumerate(rows[:5]) if any(_is_header(cell, wanted) for cell in row)]
    if named:
        return True, named[-1] + 1

    firsts = [next(filter(None, row)) for row in rows]
    for is_kind in (cells.doi, re.compile(r"\S*\d\S*").fullmatch):
        start = next((index for index, cell in enumerate(firsts[:5]) if is_kind(cell)), 0)
        if start and all(map(is_kind, firsts[start:])):
            return True, start
    return False, 0


def _id_column(columns: list[Column], options: Options) -> Column:
    if options.id_column is not None:
        return choose(columns, options.id_column, "id_column")
    for column in columns:
        repeats = len(column.codes) > (1 if len(columns) > 1 else len(column.sample))
        if column.share(cells.mark) == 1 and repeats:
            raise ValueError(
                f"{column.label} holds marks, but each of several files must list only what was "
                "found. Join the files into one table, or to count every row set id_column=NAME"
            )
    found = (
        [column for column in columns if column.share(cells.doi) > 0.5]
        or [column for column in columns if cells.is_id_name(column.name)]
        or columns
    )
    if len(found) > 1:
        raise ValueError("has several columns. Say which holds the identifiers with id_column=NAME")
    return found[0]


def match(lists: Iterable[tuple[str, list[str]]], notes: list[str]) -> Captures:
    """Match the identifiers across named lists. A repeat within a list counts once."""
    index: dict[str, int] = {}
    openings: set[str] = set()
    fresh, names, members, duplicates = count(), [], [], 0
    for name, found in lists:
        if not found:
            raise ValueError(f"list {cells.shown(name)} has no identifiers")
        numbers = np.fromiter(map(index.setdefault, map(cells.identifier, found), fresh), int)
        members.append(numbers)
        names.append(name)
        openings.add(found[0])
        if repeats := len(found) - int(np.count_nonzero(np.bincount(numbers))):
            notes.append(f"{name}: {repeats:,} repeated identifier(s) count once.")
            duplicates += repeats
    loose = [key for key in index if not key.startswith("10.")]
    if len(openings) == 1 and not re.search(r"\d", opening := openings.pop()):
        notes.append(
            f"Every list starts with {cells.shown(opening)}, which was counted as an item. If it "
            "is a heading, set the header row to 1."
        )
    if 0 < len(loose) < len(index) / 2:
        notes.append(
            f"{len(loose):,} identifier(s), such as {cells.shown(loose[0])}, are not DOIs as the "
            "rest are. They match only the same text in another list."
        )
    if alike := len(loose) - len({key.casefold().lstrip("0") for key in loose}):
        notes.append(
            f"{alike:,} identifier(s) differ from another only in letter case or leading zeros, "
            "and were counted as different items. If they are the same, write them alike."
        )
    every = np.fromiter(index.values(), int)
    on = np.column_stack([np.isin(every, member, kind="table") for member in members])
    return from_histories(names, tally(as_histories(on), None), notes, duplicates)
