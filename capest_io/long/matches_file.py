"""The file in which a person can check which records were taken for one item."""

import csv
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from capest_io import cells
from capest_io.spelling import spell

HEADINGS = (
    "item",
    "list",
    "row",
    "matched by",
    "outcome",
    "doi",
    "pmid",
    "identifier",
    "title",
    "year",
)


def check_target(
    option: str, path: Path, inputs: Iterable[str | os.PathLike[str]], force: bool
) -> None:
    """Refuse to write over an input, or without `force` over anything."""
    target = spell(option, str(path))
    if path.exists() and any(os.path.exists(name) and path.samefile(name) for name in inputs):
        raise ValueError(f"{target} is an input file, and those are never written to")
    if os.path.lexists(path) and not force:
        raise ValueError(
            f"{target} exists. Choose another name, or replace it with {spell('force', True)}"
        )


def write(path: Path, rows: Iterator[list[str]], force: bool) -> None:
    try:
        # With the byte-order mark, a spreadsheet knows the encoding.
        with path.open("w" if force else "x", encoding="utf-8-sig", newline="") as file:
            writer = csv.writer(file, quoting=csv.QUOTE_ALL)
            writer.writerow(HEADINGS)
            writer.writerows(map(_as_text, row) for row in rows)
    except OSError as error:
        raise ValueError(
            f"{spell('matches', str(path))} cannot be written: {error.strerror}"
        ) from None


def _as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running the cell as a formula."""
    cell = " ".join(cells.printable(cell).split())
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell
