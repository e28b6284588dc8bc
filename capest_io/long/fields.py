"""Which columns of a table say what item a record is about."""

from collections.abc import Callable, Sequence

import numpy as np

from capest_io import cells, names
from capest_io.options import Options
from capest_io.spelling import NAME, spell
from capest_io.table import Column, Table, first_places

Fields = dict[str, Column]  # by kind: doi, pmid, identifier, title and year


def is_bare(fields: Fields) -> bool:
    """Whether a table has only identifiers to match on, as a plain list does."""
    return set(fields) == {"identifier"}


def fields_of(
    table: Table,
    options: Options,
    spare: list[Column],
    by_first: Callable[[], bool] = lambda: False,
) -> Fields:
    """The column for each kind of key, out of those to `spare`.

    Where no heading tells, `by_first` says whether the first column will do.
    """
    said = [column for column in spare if column.sample]
    if options.no_id_column and "title" in (found := _of_a_reference(said)):
        return _with_year(found, said)
    if options.id_column is not None:
        # A plain list beside a table has no column of that name.
        plain = len(table.columns) == 1 and (options.no_id_column or not table.columns[0].name)
        column = table.choose(1 if plain else options.id_column, "id_column")
        if table.kind == "export" and column.position == 1:
            raise ValueError("is an export, whose id_column can be doi, pmid or title")
        return {"title" if column.named(names.TITLE) else "identifier": column}
    found = _of_a_reference(said)
    other = (names.DOI, names.PMID, names.COVARIATE, names.PLACE, names.LIST)
    ids = [c for c in said if (c.named(names.ID) or c.is_index) and not c.named(*other)]
    if not found and len(ids := ids or _unnamed_ids(table, said, spare)) != 1:
        if not by_first():
            raise ValueError(
                f"has the columns {table.listed()}. Say which holds the identifiers with "
                f"{spell('id_column', NAME)}, or by position if the lists' headings differ. If "
                "that takes several columns, first join them into one"
            )
        ids = table.columns
    if ids:
        found["identifier"] = ids[0]
    # What a lone column holds must match as it stands.
    if len(set(found.values())) == 1 and "title" not in found:
        return {"identifier": found.popitem()[1]}
    return _with_year(found, said)


def _with_year(found: Fields, said: list[Column]) -> Fields:
    years = [column for column in said if column.named(names.YEAR)]
    return found | ({"year": years[0]} if years else {})


def _of_a_reference(columns: list[Column]) -> Fields:
    dois = [c for c in columns if c.named(names.DOI) and c.share(cells.doi)]
    pmids = [c for c in columns if c.named(names.PMID) and c.share(cells.pmid) > 0.5]
    from_zotero = [c for c in columns if c.words == "extra" and c.share(cells.pmid_within)]
    from_openalex = [c for c in columns if c.words == "display name" and dois]
    candidates = {
        "doi": dois or [column for column in columns if column.share(cells.doi) > 0.5],
        "pmid": pmids or _ovid_pmids(columns) or from_zotero,
        "title": [column for column in columns if column.named(names.TITLE)] or from_openalex,
    }
    return {kind: found[0] for kind, found in candidates.items() if found}


def _unnamed_ids(table: Table, said: list[Column], spare: list[Column]) -> list[Column]:
    """The columns that might identify the items, where none is named as an id."""
    # R and pandas write a bare vector under such names. Otherwise the row names may be the ids.
    vector = all(column.words in ("x", "0", "v1", "value") for column in said)
    rivals = [table.row_names] if table.row_names and not vector and said else []
    return [c for c in said if c.named(names.ITEM, names.ID)] or [*rivals, *(said or spare)]


def _ovid_pmids(columns: list[Column]) -> list[Column]:
    """Ovid's unique identifier is the PubMed id, in MEDLINE alone."""
    databases = [value for c in columns if c.words == "db" for value in c.sample]
    medline = databases and all("MEDLINE" in value for value in databases)
    return [column for column in columns if column.words == "ui" and medline]


def first_column_identifies(tables: list[Table]) -> bool:
    """Whether the first column joins the tables, and no other would join them differently."""
    if len({table.listed() + str(len(table.columns)) for table in tables}) > 1:
        return False
    firsts, *others = zip(*(table.columns for table in tables), strict=True)

    def items(columns: Sequence[Column]) -> np.ndarray:
        return first_places(np.concatenate([column.each(str) for column in columns]).tolist())

    def repeats(columns: Sequence[Column]) -> bool:
        return any(column.distinct < len(column) for column in columns)

    def agrees(columns: Sequence[Column]) -> bool:
        theirs = items(columns)
        describes = columns[0].named(names.DESCRIPTIVE, names.COVARIATE) and repeats(columns)
        return np.array_equal(theirs, theirs[ours] if describes else ours)

    ours = items(firsts)
    shared = (ours != np.arange(len(ours))).any()
    return bool(shared) and not repeats(firsts) and all(map(agrees, others))
