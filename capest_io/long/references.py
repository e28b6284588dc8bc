"""Formatted references in a plain list. They match only by a DOI or PubMed id, or whole."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

from capest_io import cells
from capest_io.long.entries import Entries
from capest_io.long.fields import is_bare
from capest_io.options import Options
from capest_io.table import Column, Table, naming

_MOST_LINES = 5000  # judged in each list
_SHORTEST_TITLE = 20  # letters; a shorter one may be in another title by chance
_CUT_TITLE = 35  # what is left of a title in a PDF file's name
# Authors and then a year; or a journal's year and volume.
_CITATION = re.compile(
    r"^\W?\d{0,4}\W{0,3}[\w'’ -]{2,30},? [A-Z]{1,3}[.,].{0,999}\b(19|20)\d\d\b"
    r"|\b(19|20)\d\d[\w ]{0,8}; ?\d"
)
_YEAR = re.compile(r"\b(?:19|20)\d\d(?!\d)")
_NUMBER = re.compile(r"^\[?([0-9]{1,9})[].):]\s+")
_NAME = re.compile(r"[^\W\d]{2,}")
_BETWEEN_PARTS = re.compile(r"""[.?!]['’]?\s|["“”‘]|\s'|['’],|\s[-–]\s""")
_MEND = "Export the list as RIS, or leave only the title on such lines"


def without_numbers(tables: list[Table]) -> list[Table]:
    """Lists that each number their lines from 1 do not share those numbers. Other lists may."""
    plain = {place: t.columns[0] for place, t in enumerate(tables) if len(t.columns) == 1}
    numbered = {place: c for place, c in plain.items() if c.share(_NUMBER.match) == 1}

    def counts_up(column: Column) -> bool:
        found = (_NUMBER.match(column[row]) for row in range(min(len(column), 200)))
        return all(number and int(number[1]) == row for row, number in enumerate(found, 1))

    if not all(map(counts_up, numbered.values())):
        return tables
    tables = list(tables)
    for place, column in numbered.items():
        values = [_NUMBER.sub("", line) for line in column.values]
        tables[place] = replace(tables[place], columns=[replace(column, values=values)])
    return tables


def check(found: Entries, options: Options) -> None:
    """One paper in two styles would count as two items, and raise the estimate."""
    plain = {
        place: fields["identifier"] for place, fields in enumerate(found.fields) if is_bare(fields)
    }
    if len(plain) < len(found.tables):
        for place, column in plain.items():
            with naming(found.tables[place].path):
                _check_no_citations(column)
        _check_no_title_within(found, plain)
    elif options.id_column is None:
        _check_one_style(found, plain)


def _lines(found: Entries, plain: dict[int, Column]) -> Iterator[tuple[int, str]]:
    """The first records of each plain list that has lines of words, with those lines."""
    for place, column in plain.items():
        if any(" " in line for line in column.values[:_MOST_LINES]):
            start = int(found.places.searchsorted(place))
            yield from ((start + row, column[row]) for row in range(len(column))[:_MOST_LINES])


def _check_no_citations(column: Column) -> None:
    def unmatchable(line: str) -> bool:
        keyed = cells.DOI_WITHIN.search(line) or cells.pmid_within(line)
        return bool(_CITATION.search(line)) and not keyed

    if column.share(_CITATION.search) > 0.5:
        column.refuse(
            column.each(unmatchable, bool),
            f"is a formatted reference with no DOI, which cannot be matched. {_MEND}",
        )


def _check_no_title_within(found: Entries, plain: dict[int, Column]) -> None:
    """Whatever its style, a reference holds the title that an export gives alone."""
    if "title" not in found.matches.keys or not (lines := list(_lines(found, plain))):
        return
    titles, items = found.matches.keys["title"], found.matches.items
    holders, lengths, exported = dict[str, int](), defaultdict[str, set[int]](set), set()
    for record, title in enumerate(titles):
        if len(title) >= _SHORTEST_TITLE and found.places[record] not in plain:
            holders[title] = record
            lengths[title[:_SHORTEST_TITLE]].add(len(title))
            exported.add(items[record])
    starts = {title[:_CUT_TITLE]: record for title, record in holders.items()}

    def holder(line: str, at: int) -> int | None:
        if at and line.endswith("pdf") and line[at : at + _CUT_TITLE] in starts:
            return starts[line[at : at + _CUT_TITLE]]
        parts = (line[at : at + n] for n in lengths.get(line[at : at + _SHORTEST_TITLE], ()))
        return next((holders[part] for part in parts if part in holders and part != line), None)

    for record, _ in lines:
        line = "" if items[record] in exported else titles[record]
        for at in (at for at in range(len(line)) if line[at : at + _SHORTEST_TITLE] in lengths):
            if (other := holder(line, at)) is not None:
                found.fail(
                    record,
                    f"holds a title from {cells.shown(found.lists[found.places[other]])}, and "
                    f"more besides, so it cannot be matched. {_MEND}; if every line is only a "
                    "title, head the list Title",
                )


def _check_one_style(found: Entries, plain: dict[int, Column]) -> None:
    """Lines that differ, but give one title: alone, or with the same author and year."""
    items, lines = found.matches.items, list(_lines(found, plain))
    parsed = [(record, parts) for record, line in lines if (parts := _parts(line))]
    alone = {cells.title(line): record for record, line in lines} if parsed else {}
    held = {(items[record], found.places[record]) for record, _ in lines}
    first: dict[tuple[str, ...], int] = {}
    for record, (authors, title, years) in parsed:
        others = [first.setdefault(key, record) for key in product([title], authors, years)]
        for other in (*others, alone.get(title, record)):
            ours, theirs = found.places[record], found.places[other]
            if (items[other], ours) not in held and (items[record], theirs) not in held:
                found.fail(
                    record,
                    f"seems to be a reference that {cells.shown(found.lists[theirs])} gives in "
                    f"another style, so it cannot be matched. {_MEND}, in every list; if lines "
                    f"that differ are different items, set {found.as_they_stand}",
                )


def _parts(line: str) -> tuple[list[str], str, list[str]] | None:
    """The first author's names, the title and the years, if the line seems to be a reference."""

    def length(part: str) -> int:  # commas count against a title, since authors have many
        return len(re.findall(r"[^\W\d]{4,}", part)) - 2 * part.rstrip(", ").count(",")

    if not (years := _YEAR.findall(line)):
        return None
    # The part before a year or a volume is the journal.
    parts = pairwise([*_BETWEEN_PARTS.split(line), ""])
    title = max((part for part, after in parts if not after[:1].isdigit()), key=length)
    authors = [name for name in _NAME.findall(line.partition(title or line)[0]) if name.istitle()]
    return (authors[:2], cells.title(title), years[:5]) if authors and length(title) > 2 else None
