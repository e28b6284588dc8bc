"""Turn a reader's files or objects into counts. The estimators know nothing of this package.

    sources.py   what the caller gave
    formats/     from bytes or a frame to a table of records (table.py, building.py)
    layouts/     from the table to sightings, through the one layout that fits it
    sightings.py from sightings to counts (captures.py), with an account of every record

The layouts share `wide/` if a row holds a whole history, and `long/` if it is one item on one
list. Below those, `columns/` says what a column is, `names.py` a heading, and `cells.py` a cell.

A misread file is worse than a refusal, so whatever could mean two things leads to a question: a
ValueError that shows what was seen, and the options that settle it.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from capest._reading import cells, layouts
from capest._reading import sources as given
from capest._reading.captures import Captures
from capest._reading.layouts import separate
from capest._reading.long import matches_file
from capest._reading.options import Options
from capest._reading.sightings import Frequencies, Sightings
from capest._reading.table import naming


def read(
    *sources: Any,
    columns: Sequence[str | int] | None = None,
    id_column: str | int | None = None,
    count_column: str | int | None = None,
    list_column: str | int | None = None,
    mark_column: str | int | None = None,
    yes: str | int | Iterable[str | int] | None = None,
    no: str | int | Iterable[str | int] | None = None,
    blank: str | None = None,
    samples: int | None = None,
    groups: int | None = None,
    group: int | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    encoding: str | None = None,
    matches: str | os.PathLike[str] | None = None,
    force: bool = False,
) -> Captures:
    """Read who was found by which list.

    Parameters
    ----------
    *sources
        One table: a file, a pandas or polars frame or series, a 0/1 array with a column for each
        list, or a mapping from histories to counts. Or one source for each list, which a mapping
        may name: a database's export, a reviewer's decisions, or a collection of identifiers.
    columns : sequence of str or int, optional
        The columns that are lists, or the one that holds histories. Positions count from 1.
        With `list_column`, and for Rayyan's files, the names of the lists to keep.
    id_column, count_column : str or int, optional
        The column of identifiers, and the column that says how many items a row stands for.
        Here and in `mark_column`, 0 says that there is none. In a plain list, each whole line
        is then an identifier.
    list_column : str or int, optional
        In a table with a row for each sighting or decision, the column that names its list.
    mark_column : str or int, optional
        The column of decisions, in such a table or in each reviewer's file.
    yes, no : str or sequence, optional
        Further values that mean found and not found, such as ``"maybe"`` or ``[1, 2]``.
    blank : {"no", "skip"}, optional
        Whether a missing decision or identifier means no, or that its item should be left out.
    samples : int, optional
        The number of samples, for a frequency table or histories that lost their leading zeros.
    groups, group : int, optional
        How many groups a MARK file has, and the one to read. By default they are pooled.
    sheet : str, optional
        The sheet of a workbook.
    header_row : int, optional
        The row that names the columns; 0 if none does.
    encoding : str, optional
        For text that is not UTF-8, UTF-16 or Windows-1252.
    matches : str or path, optional
        Write a CSV file that shows which records were taken for one item, and by what.
    force : bool
        Let `matches` replace a file. An input is never replaced.

    Returns
    -------
    Captures

    Raises
    ------
    ValueError
        If the input is faulty or ambiguous. The message names the place and the way out.

    Examples
    --------
    >>> import capest
    >>> capest.read({"10.1000/a", "10.1000/b"}, {"doi:10.1000/B", "10.1000/c"}).counts
    {'01': 1, '10': 1, '11': 1}
    """
    options = Options(
        *(columns, id_column, count_column, list_column, mark_column, yes, no, blank, samples),
        *(groups, group, sheet, header_row, encoding, matches),
    )
    named = given.named(sources)
    paths = [os.fspath(source) for _, source in named if given.is_path(source)]
    if matches is not None:
        matches_file.check_target("matches", Path(matches), paths, force)
    try:
        with naming(paths[0] if paths and len(named) == 1 else ""):
            found, notes = _sightings(named, options)
            captures = found.count(list(map(cells.printable, notes)))
            if options.samples not in (None, lists := len(captures.frequencies)):
                raise ValueError(f"samples={samples} does not match the {lists} lists")
    except ValueError as error:
        raise ValueError(cells.printable(str(error))) from None
    if matches is not None and isinstance(found, Sightings) and found.details:
        matches_file.write(Path(matches), found.details(), force)
    return captures


def _sightings(
    named: list[tuple[str, Any]], options: Options
) -> tuple[Sightings | Frequencies, list[str]]:
    """Who was found by which list, and the notes on how that was read."""
    if len(named) > 1:
        options.refuse("one source for each list", *separate.REFUSED)
        tables = [given.table_of_one(name, source, options) for name, source in named]
        return separate.read([name for name, _ in named], tables, options)
    ((_, source),) = named
    if isinstance(source, Mapping):
        return given.counted_histories(source, options), []
    table = given.table_of_all(source, options)
    return layouts.read(table, options), table.notes
