"""`read`. The work is done by `capest_io`, which is loaded on the first call."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

from capest._base.spelling import spell
from capest._data.captures import Captures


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
    import capest_io

    with capest_io.spelled_by(spell):
        counts = capest_io.read(
            sources,
            columns=columns,
            id_column=id_column,
            count_column=count_column,
            list_column=list_column,
            mark_column=mark_column,
            yes=yes,
            no=no,
            blank=blank,
            samples=samples,
            groups=groups,
            group=group,
            sheet=sheet,
            header_row=header_row,
            encoding=encoding,
            matches=matches,
            force=force,
        )
    return Captures(*counts)
