"""Turn files or objects into counts, for `capest.read`. It imports nothing from `capest`.

    sources.py   what the caller gave
    formats/     from bytes or a frame to a table of records (table.py, building.py)
    layouts/     from the table to sightings, through the one layout that fits it
    sightings.py from sightings to counts (counts.py), with an account of every record

The layouts share `wide/` if a row holds a whole history, and `long/` if it is one item on one
list. Below those, `columns/` says what a column is, `names.py` a heading, and `cells.py` a cell.

A misread file is worse than a refusal, so whatever could mean two things leads to a question: a
ValueError that shows what was seen, and the options that settle it.

Nothing here is public: use `capest.read`.
"""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from capest_io import cells, layouts
from capest_io import sources as given
from capest_io.counts import Counts
from capest_io.layouts import separate
from capest_io.long import matches_file
from capest_io.long.matches_file import check_target
from capest_io.options import Options
from capest_io.sightings import Frequencies, Sightings
from capest_io.spelling import spell, spelled_by
from capest_io.table import naming

__all__ = ["check_target", "read", "spelled_by"]


def read(sources: Sequence[Any], force: bool = False, **stated: Any) -> Counts:
    """The counts in `sources`. `capest.read` describes the options."""
    options = Options(**stated)
    matches, samples = options.matches, options.samples
    named = given.named(sources)
    paths = [os.fspath(source) for _, source in named if given.is_path(source)]
    if matches is not None:
        check_target("matches", Path(matches), paths, force)
    try:
        with naming(paths[0] if paths and len(named) == 1 else ""):
            found, notes = _sightings(named, options)
            counts = found.count(list(map(cells.printable, notes)))
            if samples not in (None, lists := len(counts.frequencies)):
                raise ValueError(f"{spell('samples', samples)} does not match the {lists} lists")
    except ValueError as error:
        raise ValueError(cells.printable(str(error))) from None
    if matches is not None and isinstance(found, Sightings) and found.details:
        matches_file.write(Path(matches), found.details(), force)
    return counts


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
