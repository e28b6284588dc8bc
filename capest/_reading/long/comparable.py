"""Whether separate lists can be compared at all. A match that is missed raises the estimate."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import chain

import numpy as np

from capest._reading import cells, names
from capest._reading.long.entries import Entries
from capest._reading.options import Options
from capest._reading.table import Column, first_places, naming

_STAND_IN = re.compile(r"\D+|0+|-9+|9{3,}|-1")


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
    everywhere = None if screened else _key_of_every_table(found)
    if options.blank is None and lost.any():
        table, fields, record = found.where(int(lost.argmax()))
        with naming(table.path):
            (fields.get("doi") or next(iter(fields.values()))).fail(
                record,
                f"leaves nothing to match on, in {lost.sum():,} record(s) in all. Fill them in; "
                "or set blank='no' to count each as found by its own list alone, or blank='skip' "
                f"to leave out {'every row where that is blank' if everywhere else 'such records'}",
            )
    left_out = lost & (options.blank == "skip")
    if everywhere and options.blank == "skip":
        left_out |= np.concatenate(
            [column.each(cells.is_placeholder, bool) for column in everywhere]
        )
    return left_out, int((blind & ~left_out).sum())


def _key_of_every_table(found: Entries) -> list[Column] | None:
    """The column of DOIs in each table, or else that of PubMed ids, if each has one."""
    if any(table.kind == "export" for table in found.tables):
        return None
    for kind, meaning in (("doi", cells.doi), ("pmid", cells.pmid)):
        if any(found.matches.keys.get(kind, ())):
            named = [fields.get(kind) or fields.get("identifier") for fields in found.fields]
            columns = [column for column in named if column and column.share(meaning) > 0.5]
            return columns if len(columns) == len(named) else None
    return None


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


def check_no_stand_ins(found: Entries) -> None:
    """``UNK`` or ``9999`` among real identifiers would be one item, found again and again."""
    if set(found.matches.keys) != {"identifier"} or not (repeats := found.repeats()).any():
        return
    ids, items = found.matches.keys["identifier"], found.matches.items
    repeated = np.bincount(items, repeats)
    usual = np.median(repeated[repeated > 0]) if (repeated > 0).mean() > 0.2 else 0
    numbered = np.mean([bool(re.search(r"\d", id_)) for id_ in set(ids[:5000]) if id_]) >= 0.8
    for item in np.argsort(-repeated)[:5] if numbered and len(repeated) >= 10 else ():
        record = int((items == item).argmax())
        if repeated[item] > 3 * usual and _STAND_IN.fullmatch(ids[record]):
            found.fail(
                record,
                "repeats within a list, and is unlike the other identifiers. If it stands for any "
                "that is unknown, write NA there; if it is one item, delete its repeats",
            )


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
    for rival in (c for c in others[0] if c.named(names.ID, names.ITEM, names.NUMBERED)):
        namesakes = [c for columns in others for c in columns if c.words == rival.words]
        if len(namesakes) == len(ids) and not all(c.numbers_the_rows for c in namesakes):
            _check_rival(found, ids[0], namesakes)
    if any(len(_codes(line)) > 1 for column in ids for line in column.sample):
        lines = _shared(column.each(str) for column in ids)
        parts = _shared(chain.from_iterable(map(_codes, c.each(str))) for c in ids)
        parts -= set(chain.from_iterable(map(_codes, lines)))
        if len(parts) > 3 * len(lines):
            raise ValueError(
                f"few lines or none are in two lists, but {cells.shown(min(parts))} is within a "
                "line of each. Put one identifier on each line, and nothing else; if it has "
                "parts, join them with a hyphen"
            )


def _check_rival(found: Entries, chosen: Column, namesakes: list[Column]) -> None:
    """Each register may have its own case numbers, which then coincide only by chance."""
    values = np.concatenate([column.each(cells.identifier) for column in namesakes]).tolist()
    shared = _shared(column.each(cells.identifier) for column in namesakes)
    firsts, items = first_places(values), found.matches.items
    joined = np.fromiter(map(shared.__contains__, values), bool) & (firsts < np.arange(len(values)))
    by_both = items[joined] == items[firsts[joined]]
    # Names may coincide too. But where the identifiers are right, they seldom join two names.
    unsupported = not found.disagreement(found.places) or found.disagreement(firsts) > 0.5
    if len(by_both) and by_both.mean() < 0.5 and unsupported:
        rival = namesakes[0]
        raise ValueError(
            f"{chosen.label} and {rival.label} would match different records. Set "
            f"id_column={rival.handle!r} or id_column={chosen.handle!r}"
        )


def _codes(line: str) -> list[str]:
    """The parts of a line that holds only numbers and codes, unlike ``Lee 2001``."""
    parts = re.split(r"(?:[,;\s]|\bOR\b)+", line)
    return parts if all(re.search(r"\d", part) for part in parts) else []


def _shared(lists: Iterable[Iterable[str]]) -> set[str]:
    """The values that occur once in each of two lists, as an identifier would."""
    once = Counter(v for values in lists for v, n in Counter(values).items() if v and n == 1)
    return {value for value, times in once.items() if times > 1}
