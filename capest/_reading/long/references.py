"""Formatted references in a plain list. They match only by a DOI, or as whole lines."""

import re
from collections import defaultdict
from collections.abc import Iterator

from capest._reading import cells
from capest._reading.long.entries import Entries
from capest._reading.options import Options
from capest._reading.table import Column, naming

_MOST_LINES = 5000  # judged in each list
_SHORTEST_TITLE = 20  # letters; a shorter one may be in another title by chance
# Authors and then a year; or a journal's year and volume.
_CITATION = re.compile(
    r"^\W?\d{0,4}\W{0,3}[\w'’ -]{2,30},? [A-Z]{1,3}[.,].{0,999}\b(19|20)\d\d\b"
    r"|\b(19|20)\d\d[\w ]{0,8}; ?\d"
)
_YEAR = re.compile(r"\b(?:19|20)\d\d(?!\d)")
_BETWEEN_PARTS = re.compile(r"""[.?!]['’]?\s|["“”‘]|\s'|['’],""")
_MEND = "Export the list as RIS, or leave only the title on such lines"


def check(found: Entries, options: Options) -> None:
    """One paper in two styles would count as two items, and raise the estimate."""
    plain = {
        place: fields["identifier"]
        for place, fields in enumerate(found.fields)
        if set(fields) == {"identifier"}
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
        return bool(_CITATION.search(line)) and not cells.DOI_WITHIN.search(line)

    if column.share(_CITATION.search) > 0.5:
        column.refuse(
            column.each(unmatchable, bool),
            f"is a formatted reference with no DOI, which cannot be matched. {_MEND}",
        )


def _check_no_title_within(found: Entries, plain: dict[int, Column]) -> None:
    """Whatever its style, a reference holds the title that an export gives alone."""
    if not (lines := list(_lines(found, plain))):
        return
    titles, items, starting = found.matches.keys["title"], found.matches.items, defaultdict(list)
    for record, title in enumerate(titles):
        if len(title) >= _SHORTEST_TITLE and found.places[record] not in plain:
            starting[title[:_SHORTEST_TITLE]].append(record)
    exported = {items[record] for records in starting.values() for record in records}
    for record, _ in lines:
        line = "" if items[record] in exported else titles[record]
        for at in range(len(line)):
            for other in starting.get(line[at : at + _SHORTEST_TITLE], ()):
                if line.startswith(titles[other], at) and line != titles[other]:
                    found.fail(
                        record,
                        f"holds a title from {cells.shown(found.lists[found.places[other]])}, "
                        f"and more besides, so it cannot be matched. {_MEND}; if every line is "
                        "only a title, head the list Title",
                    )


def _check_one_style(found: Entries, plain: dict[int, Column]) -> None:
    """Lines that differ, but have one title and one year."""
    first: dict[tuple[str, str], int] = {}
    items, lines = found.matches.items, list(_lines(found, plain))
    held = {(items[record], found.places[record]) for record, _ in lines}
    for record, line in lines:
        years = _YEAR.findall(line)
        for year in years if years and (title := _likely_title(line)) else ():
            other = first.setdefault((title, year), record)
            ours, theirs = found.places[record], found.places[other]
            if (items[other], ours) not in held and (items[record], theirs) not in held:
                found.fail(
                    record,
                    f"seems to be a reference that {cells.shown(found.lists[theirs])} gives in "
                    f"another style, so it cannot be matched. {_MEND}; if lines that differ are "
                    "different items, set id_column=0",
                )


def _likely_title(line: str) -> str:
    """The part with most words. Commas count against a part, since authors have many."""

    def length(part: str) -> int:
        return len(re.findall(r"[^\W\d]{4,}", part)) - 2 * part.rstrip(", ").count(",")

    part = max(_BETWEEN_PARTS.split(line), key=length)
    return cells.title(part) if length(part) >= 3 else ""
