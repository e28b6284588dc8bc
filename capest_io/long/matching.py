"""Which records are one item: by DOI, then PubMed id, then another identifier, then title."""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from capest_io import cells
from capest_io.long.keys import Keys
from capest_io.table import first_places

KINDS = ("doi", "pmid", "identifier", "title")
# Many different papers have these titles. They are written as `cells.title` gives them.
_COMMON_TITLE = re.compile(
    r"(guest)?editorial(board|comment|note)?|introduction|preface|foreword|conclusions?|discussion"
    r"|(the)?(authors?)?(in)?(reply|response)|errat(um|a)|corrections?|corrigendum|comment(ary)?"
    r"|letters?(totheeditors?)?|abstracts?|bookreviews?|(tableof)?contents|index|frontmatter|news"
)


@dataclass
class Matches:
    """Record r is about item ``items[r]``, and was joined to it by ``KINDS[by[r]]``; -1 if not."""

    keys: Keys
    items: np.ndarray
    by: np.ndarray
    has: np.ndarray  # for each record, a bit for each kind of key that could match
    notes: list[str]

    def tally(self) -> dict[str, int]:
        joined = np.bincount(self.by + 1, minlength=len(KINDS) + 1)[1:].tolist()
        return {
            kind: number
            for kind, number in zip(KINDS, joined, strict=True)
            if any(self.keys.get(kind, ()))
        }


def match(keys: Keys, *, every_title: bool = False) -> Matches:
    """Where titles are all that there is, or the caller chose them, `every_title` can match."""
    size = len(next(iter(keys.values())))
    leaders: np.ndarray = np.arange(size)
    by, has = np.full(size, -1, np.int8), np.zeros(size, np.int8)
    notes = _doubts(keys["identifier"]) if "identifier" in keys else []
    for code, kind in enumerate(KINDS):
        if not any(values := keys.get(kind, [])):
            continue
        if kind == "title" and every_title:
            common = sorted(filter(_COMMON_TITLE.fullmatch, set(values)))
            notes += [_COMMON.format(title) for title in common if values.count(title) > 1][:1]
        elif kind == "title":
            values = ["" if _COMMON_TITLE.fullmatch(title) else title for title in values]
        filled = np.fromiter(map(bool, values), bool, size)
        first = np.where(filled, first_places(values), np.arange(size))
        if kind == "title":
            first, apart = _by_title(first, leaders, keys)
            notes += [_APART.format(apart)] * bool(apart)
        joined = _join(leaders, first) if has.any() else first
        by[(joined != leaders) & (leaders == np.arange(size))] = code
        leaders, has = joined, has | filled.astype(np.int8) << code
    if "title" in keys and "doi" in keys:
        notes += _shared_dois(keys["doi"], keys["title"])
    numbers = np.cumsum(leaders == np.arange(size)) - 1
    return Matches(keys, numbers[leaders], by, has, notes)


_COMMON = (
    "The records with a common title, such as {!r}, were taken for one item. If they are "
    "different papers, add the author to each of those titles."
)
_APART = (
    "{:,} title(s) belong to records that were not all merged, since their DOIs, PubMed ids or "
    "years differ."
)


def _join(leaders: np.ndarray, partners: np.ndarray) -> np.ndarray:
    """Each record's leader, the first record of its item, once it is joined with its partner."""
    leaders = leaders.copy()
    while (parted := leaders != leaders[partners]).any():
        ours, theirs = leaders[parted], leaders[partners[parted]]
        np.minimum.at(leaders, np.maximum(ours, theirs), np.minimum(ours, theirs))
        while (leaders != (above := leaders[leaders])).any():
            leaders = above
    return leaders


def _by_title(first: np.ndarray, leaders: np.ndarray, keys: Keys) -> tuple[np.ndarray, int]:
    """A partner for each record, and how many titles were left shared by several items."""
    led = leaders.tolist()
    # The items that have a DOI, and those that have a PubMed id. No two of either are one.
    known = [{led[r] for r, key in enumerate(keys.get(kind, ())) if key} for kind in KINDS[:2]]
    groups = defaultdict(list)
    for record in np.flatnonzero(np.isin(first, first[leaders != leaders[first]])).tolist():
        groups[first[record]].append(record)
    partners, apart, merged_into = np.arange(len(first)), 0, dict[int, int]()

    def item(record: int) -> int:
        found = led[record]
        while found in merged_into:
            found = merged_into[found]
        return found

    for group in groups.values():
        for records in _by_year(group, keys.get("year")):
            items = set(map(item, records))
            if any(len(items & holders) > 1 for holders in known):
                items = {one for one in items if not any(one in holders for holders in known)}
            for one in items - {leader := min(items, default=0)}:
                partners[one] = merged_into[one] = leader
                for holders in known:
                    if one in holders:
                        holders.add(leader)
        apart += len(set(map(item, group))) > 1
    return partners, apart


def _by_year(records: list[int], years: list[str] | None) -> list[list[int]]:
    """Records in runs of years. A paper may appear online in one year, and in print the next."""
    dated = sorted((int(years[r]), r) for r in records if years[r]) if years else []
    runs: list[list[int]] = []
    for index, (year, record) in enumerate(dated):
        if not index or year - dated[index - 1][0] > 1:
            runs.append([])
        runs[-1].append(record)
    return [records] if len(runs) < 2 else [*runs, [r for r in records if years and not years[r]]]


def _shared_dois(dois: list[str], titles: list[str]) -> list[str]:
    """A conference's abstracts may all have the DOI of the supplement that printed them."""

    def pieces(title: str) -> set[str]:
        return {title[at : at + 5] for at in range(len(title) - 4)}

    first, shared = dict[str, str](), set[str]()
    for doi, title in zip(dois, titles, strict=True):
        if doi and title and (earlier := first.setdefault(doi, title)) != title:
            ours, theirs = pieces(title), pieces(earlier)
            if 2 * len(ours & theirs) < min(len(ours), len(theirs)):
                shared.add(doi)
    if not shared:
        return []
    return [
        f"{len(shared):,} DOI(s), such as {cells.shown(min(shared))}, come with quite different "
        "titles, and the records of each count as one item. If they are different papers, as a "
        "conference's abstracts are, delete that DOI."
    ]


def _doubts(identifiers: list[str]) -> list[str]:
    """Signs that one item has been written in two ways."""
    notes, loose = [], {key for key in identifiers if key and not key.startswith("10.")}
    if loose and 2 * sum(key.startswith("10.") for key in identifiers) > len(identifiers):
        notes.append(
            f"{len(loose):,} identifier(s), such as {cells.shown(min(loose))}, are not DOIs as the "
            "rest are. They match only the same text in another list."
        )
    if 0 < len(worded := [key for key in loose if " " in key]) < len(loose) / 10 and not notes:
        notes.append(
            f"{len(worded):,} identifier(s), such as {cells.shown(min(worded))}, have spaces, "
            "unlike the rest. Each was counted as an item."
        )
    if alike := len(loose) - len({key.casefold().lstrip("0") for key in loose}):
        notes.append(
            f"{alike:,} identifier(s) differ from another only in letter case or leading zeros, "
            "and were counted as different items. If they are the same, write them alike."
        )
    return notes
