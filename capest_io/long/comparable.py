"""Whether separate lists can be compared at all. A match that is missed raises the estimate."""

import numpy as np

from capest_io import cells
from capest_io.long.entries import Entries
from capest_io.options import Options
from capest_io.spelling import NAME, spell
from capest_io.table import Column, naming


def check_records(found: Entries, options: Options, *, screened: bool) -> tuple[np.ndarray, int]:
    """The records to leave out; and how many others share no kind of key with some list."""
    parts = np.split(found.matches.has, np.cumsum(list(map(len, found.tables)))[:-1])
    offered = np.array([np.bitwise_or.reduce(part) for part in parts])  # each list's kinds of key
    _check_kinds(found, offered)
    blind = _blind(found, offered)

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
                f"or set {spell('blank', 'no')} to count each as found by its own list alone, or "
                f"{spell('blank', 'skip')} to leave out "
                f"{'every row where that is blank' if everywhere else 'such records'}",
            )
    left_out = lost & (options.blank == "skip")
    if everywhere and options.blank == "skip":
        left_out |= np.concatenate(
            [column.each(cells.is_placeholder, bool) for column in everywhere]
        )
    return left_out, int((blind & ~left_out).sum())


def _blind(found: Entries, offered: np.ndarray) -> np.ndarray:
    """The unmatched records that have none of the kinds of key that some other list offers."""
    has, items = found.matches.has, found.matches.items
    blind = np.zeros(len(has), dtype=bool)
    for kinds in np.unique(offered):
        other_lists = (offered == kinds).sum() - (offered == kinds)
        blind |= (has & kinds == 0) & (other_lists[found.places] > 0)
    return blind & (np.bincount(items)[items] == 1)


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
                    "list the same kind of identifier; if they have one, set "
                    f"{spell('id_column', NAME)}"
                )


def _shape(identifier: str) -> str:
    if identifier.isdigit():
        return "numbers"
    return "DOIs" if cells.doi(identifier) else "rows of cells" if "\t" in identifier else "words"
