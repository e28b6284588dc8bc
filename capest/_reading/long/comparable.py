"""Whether separate lists can be compared at all. A match that is missed raises the estimate."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import chain

import numpy as np

from capest._reading import cells, names
from capest._reading.long.entries import Entries
from capest._reading.options import Options
from capest._reading.table import naming


def check_records(found: Entries, options: Options, *, screened: bool) -> tuple[np.ndarray, int]:
    """The records to leave out; and how many others share no kind of key with some list."""
    has, items, places = found.matches.has, found.matches.items, found.places
    parts = np.split(has, np.cumsum(list(map(len, found.tables)))[:-1])
    offered = np.array([np.bitwise_or.reduce(part) for part in parts])
    _check_kinds(found, offered)
    of_item = np.zeros(items.max() + 1, np.int8)
    np.bitwise_or.at(of_item, items, has)
    unmatched = np.bincount(items)[items] == 1
    blind = np.zeros(len(has), dtype=bool)
    for kinds in np.unique(offered):
        others = (offered == kinds).sum() - (offered == kinds)
        blind |= (of_item[items] & kinds == 0) & (others[places] > 0) & unmatched

    # A title such as Editorial matches nothing, but its record is as good as any other.
    titles = found.matches.keys.get("title")
    if titles and all("title" in fields for fields in found.fields):
        lost = blind & ~np.fromiter(map(bool, titles), bool)
    else:
        lost = blind
    dois = [fields.get("doi") or fields.get("identifier") for fields in found.fields]
    by_doi = (
        not screened
        and "doi" in found.matches.keys
        and all(
            table.kind != "export" and column and column.share(cells.doi) > 0.5
            for table, column in zip(found.tables, dois, strict=True)
        )
    )
    if options.blank is None and lost.any():
        table, fields, record = found.where(int(lost.argmax()))
        with naming(table.path):
            (fields.get("doi") or next(iter(fields.values()))).fail(
                record,
                f"leaves nothing to match on, in {lost.sum():,} record(s) in all. Fill them in; "
                "or set blank='no' to count each as found by its own list alone, or blank='skip' "
                f"to leave out {'every row with no DOI' if by_doi else 'such records'}",
            )
    left_out = (lost | (has & 1 == 0) & by_doi) & (options.blank == "skip")
    return left_out, int((blind & ~left_out).sum())


def _check_kinds(found: Entries, offered: np.ndarray) -> None:
    """Two lists with different kinds of identifier would seem to have nothing in common."""
    kinds: dict[frozenset[str], int] = {}
    for number, (bits, fields) in enumerate(zip(offered.tolist(), found.fields, strict=True)):
        held = {
            name for bit, name in enumerate(("DOIs", "PubMed ids", "", "titles")) if bits >> bit & 1
        }
        if set(found.matches.keys) == {"identifier"}:
            opening = map(cells.identifier, fields["identifier"].values[:50])
            held = set(map(_shape, filter(None, opening)))
        kinds.setdefault(frozenset(held or {"other identifiers"}), number)
    for ours, one in kinds.items():
        for theirs, other in kinds.items():
            mine, yours = (found.matches.items[found.places == place] for place in (one, other))
            if not ours & theirs and not np.isin(mine, yours).any():
                first, second = (cells.shown(found.lists[place]) for place in (one, other))
                raise ValueError(
                    f"{first} has {' and '.join(sorted(ours - {''}))}, but {second} has "
                    f"{' and '.join(sorted(theirs - {''}))}, so nothing can match. Give every "
                    "list the same kind of identifier; if they have one, set id_column=NAME"
                )


def _shape(identifier: str) -> str:
    if identifier.isdigit():
        return "numbers"
    return "DOIs" if cells.doi(identifier) else "rows of cells" if "\t" in identifier else "words"


def check_identifiers(found: Entries, options: Options) -> None:
    """Identifiers that nobody chose may be only each file's own, or more than identifiers."""
    bare = all(set(fields) == {"identifier"} for fields in found.fields)
    if options.id_column is not None or not bare or set(found.matches.keys) != {"identifier"}:
        return
    ids, others = [fields["identifier"] for fields in found.fields], found.unused()
    if all(others) and all(column.numbers_the_rows for column in ids):
        raise ValueError(
            f"{ids[0].label} only numbers the rows of each list. Say which column holds the "
            f"identifiers, as in id_column={others[0][0].handle!r}"
        )
    if found.disagreement(found.places):  # some item is on two lists
        return
    for rival in (c for c in others[0] if c.named(names.ID, names.ITEM, names.NUMBERED)):
        namesakes = [c for columns in others for c in columns if c.words == rival.words]
        if _shared(column.each(cells.identifier) for column in namesakes):
            raise ValueError(
                f"the lists share nothing in {ids[0].label}, but do in {rival.label}. Set "
                f"id_column={rival.handle!r} or id_column={ids[0].handle!r}"
            )
    parted = any(len(_codes(line)) > 1 for column in ids for line in column.sample)
    if parted and (part := _shared(chain.from_iterable(map(_codes, c.each(str))) for c in ids)):
        raise ValueError(
            f"no line is in two lists, but {cells.shown(part)} is within a line of each. Put one "
            "identifier on each line, and nothing else; if it has parts, join them with a hyphen"
        )


def _codes(line: str) -> list[str]:
    """The parts of a line that holds only numbers and codes, unlike ``Lee 2001``."""
    parts = re.split(r"(?:[,;\s]|\bOR\b)+", line)
    return parts if all(re.search(r"\d", part) for part in parts) else []


def _shared(lists: Iterable[Iterable[str]]) -> str:
    """A value that occurs once in each of two lists, as an identifier would; blank if none."""
    once = Counter(v for values in lists for v, n in Counter(values).items() if v and n == 1)
    return next((value for value, times in once.items() if times > 1), "")
