"""What each record can be matched on: its DOI, PubMed id, title, or another identifier."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable
from itertools import chain

from capest_io import cells, names
from capest_io.long.fields import Fields, is_bare
from capest_io.spelling import spell
from capest_io.table import Column, Table, naming, shared_handle

Keys = dict[str, list[str]]  # for each kind, a value for every record of every table; "" for none

_CUT = "…"  # ends a title that Google Scholar has shortened
_YEAR = re.compile(r"\b(1[5-9]|20)[0-9]{2}")
_SEVERAL_PMIDS = re.compile(r"[0-9]{6,8}(?:(?:[,;\s]|OR)+[0-9]{6,8}){2,}")
_WORD = re.compile(r"(?<!\S)[^\W\d]+(?!\S)")
_MEANINGS: dict[str, Callable[[str], str | None]] = {
    # Cochrane's DOI for its record of a trial is not the DOI of the paper.
    "doi": lambda cell: None if "10.1002/central/" in cell else cells.doi(cell),
    "pmid": lambda cell: cells.pmid(cell) or cells.pmid_within(cell),
    "identifier": cells.identifier,
    "title": lambda cell: cells.title(cell) + _CUT * cell.endswith(_CUT),
    "year": lambda cell: found[0] if (found := _YEAR.search(cell)) else None,
}


def keys_of(
    tables: list[Table], fields: list[Fields], *, screened: bool, exact: bool = False
) -> Keys:
    """The keys that the tables can be matched on. Reviewers who `screened` share their records.

    If `exact`, a line of a plain list is not taken for a title.
    """

    def values(kind: str) -> list[str]:
        parts = (_values(t, f, kind) for t, f in zip(tables, fields, strict=True))
        return list(chain.from_iterable(parts))

    bare = _bare_identifiers(tables, fields)
    if len(bare) == len(tables):
        ids = values("identifier")
        if not exact and all(map(_holds_titles, bare)):
            # Such lines may be defects, where `i < n` is not `i <= n`.
            pairs = zip(_completed(values("title")), ids, strict=True)
            titles = [title and title + cells.operators(line) for title, line in pairs]
            return {"doi": values("doi"), "title": titles}
        dois = all(id_.startswith("10.") and "/" in id_ for id_ in ids if id_)
        return {"doi" if dois else "identifier": ids}

    keys = {kind: values(kind) for kind in ("doi", "pmid", "title", "year")}
    keys["title"] = _completed(keys["title"])
    has_pmids = any("pmid" in found for found in fields)
    if has_pmids and any("identifier" in found and "pmid" not in found for found in fields):
        _borrow_pmids(keys, values("identifier"))
    own_ids = all("identifier" in found for found in fields)
    own_ids &= not any(_holds_references(column, has_pmids) for column in bare)
    if not own_ids or not _ids_are_shared(ids := values("identifier"), keys, fields, screened):
        return keys
    alone = screened or bare or not any(keys["doi"] + keys["pmid"])
    return {"identifier": ids} if alone else keys | {"identifier": ids}


def _bare_identifiers(tables: list[Table], fields: list[Fields]) -> list[Column]:
    """The column of each table that has nothing else to match on."""
    bare = []
    for table, found in zip(tables, fields, strict=True):
        if is_bare(found):
            with naming(table.path):
                _check_identifiers(found["identifier"])
            bare.append(found["identifier"])
    return bare


def _values(table: Table, fields: Fields, kind: str) -> list[str]:
    column = fields.get(kind)
    meaning = _MEANINGS[kind]
    if column is None and is_bare(fields) and kind != "year":
        # A plain list beside exports: each line is whichever kind it looks like.
        column = fields["identifier"]
        if kind == "title" and _holds_titles(column):
            return column.each(lambda cell: "" if cells.doi(cell) else meaning(cell)).tolist()
        found = column.each(cells.identifier if kind != "title" else _title_or_nothing)
        return [meaning(value) or "" for value in found.tolist()]
    if column is None:
        return [""] * len(table)
    return column.each(meaning if kind == "identifier" else lambda c: meaning(c) or "").tolist()


def _borrow_pmids(keys: Keys, ids: list[str]) -> None:
    """An ``id`` holds PubMed ids, if it mostly leads to the same titles as another list's do."""
    holder = {pmid: record for record, pmid in enumerate(keys["pmid"]) if pmid}
    pairs = [
        (at, holder[id_]) for at, id_ in enumerate(ids) if id_ in holder and not keys["pmid"][at]
    ]
    if 2 * sum(_agree(keys, *pair) for pair in pairs) >= len(pairs):
        for at, _ in pairs:
            keys["pmid"][at] = ids[at]


def _completed(titles: list[str]) -> list[str]:
    """Each shortened title as the one whole title that starts with it, if there is just one."""
    cut = {title for title in titles if title.endswith(_CUT)}
    whole, completed = sorted(set(titles) - cut) if cut else [], {}
    for title in cut:
        start = title.removesuffix(_CUT)
        at = bisect_left(whole, start)
        longer = [other for other in whole[at : at + 2] if other.startswith(start)]
        completed[title] = longer[0] if len(longer) == 1 and len(start) >= 30 else start
    return [completed.get(title, title) for title in titles] if cut else titles


def _title_or_nothing(cell: str) -> str:
    return cell if cell.count(" ") > 1 and not cells.DOI_WITHIN.search(cell) else ""


def _holds_titles(column: Column) -> bool:
    def is_title(cell: str) -> bool | None:
        return " " in cell and len(_WORD.findall(_title_or_nothing(cell))) > 3 or None

    return column.share(is_title) > 0.5


def _holds_references(column: Column, has_pmids: bool) -> bool:
    numbers = column.named(names.PMID) or (has_pmids and not column.name)
    dois = column.share(lambda cell: cells.doi(cells.identifier(cell))) > 0.5
    return dois or _holds_titles(column) or (numbers and column.share(cells.pmid) > 0.5)


def _check_identifiers(column: Column) -> None:
    def crowded(cell: str) -> bool:
        return (
            cell.count("10.") > 1
            and len(set(map(cells.doi, re.split(r"[\s,;]+", cell))) - {None}) > 1
        )

    for test, rule in (
        (crowded, "holds several DOIs. Put one on each line"),
        (_SEVERAL_PMIDS.fullmatch, "holds several numbers. Put one identifier on each line"),
        (cells.ROUNDED.fullmatch, "has lost digits"),
    ):
        if any(map(test, column.sample)):
            column.refuse(column.each(test).astype(bool), rule)


def _ids_are_shared(ids: list[str], keys: Keys, fields: list[Fields], screened: bool) -> bool:
    """Whether one id means one record throughout. A file may only number its own rows."""
    first: dict[str, int] = {}
    pairs = [(first.setdefault(id_, at), at) for at, id_ in enumerate(ids) if id_]
    pairs = [(one, other) for one, other in pairs if one != other]
    unlike = [pair for pair in pairs if not _agree(keys, *pair)]
    if not unlike:
        return bool(pairs)
    # A title that differs was typed differently, unless it turns up under another id.
    ids_of = Counter(title for title, _ in set(zip(keys["title"], ids, strict=True)) if title)
    renumbered = any(
        ids_of[keys["title"][one]] + ids_of[keys["title"][other]] > 2
        or any(keys[kind][one] and keys[kind][other] for kind in ("doi", "pmid"))
        for one, other in unlike
    )
    mostly = 2 * len(unlike) <= len(pairs)
    own_rows = not screened and all(found["identifier"].numbers_the_rows for found in fields)
    if mostly and not renumbered and not own_rows:
        return True
    # Each file has its own numbers, if the titles that recur mostly come under another number.
    moved = sum(numbers > 1 for numbers in ids_of.values()) > len(pairs) - len(unlike)
    own = any(keys["pmid"]) or (moved and all(id_.isdecimal() for id_ in ids if id_))
    if not any(keys["doi"]) and ids_of and (mostly or not own):
        columns, titles = (
            [f[kind] for f in fields if kind in f] for kind in ("identifier", "title")
        )
        raise ValueError(
            f"{len(unlike):,} of the identifiers in {columns[0].label} come with two different "
            f"titles. To match on them even so, set {spell('id_column', shared_handle(columns))}; "
            "to match on the titles, "
            f"{spell('id_column', shared_handle(titles) if titles else 'title')}"
        )
    return False


def _agree(keys: Keys, one: int, other: int) -> bool:
    pairs = ((keys[kind][one], keys[kind][other]) for kind in ("doi", "pmid", "title"))
    return next((ours == theirs for ours, theirs in pairs if ours and theirs), True)
