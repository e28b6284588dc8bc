"""What the caller gave: which sources there are, their names, and each as a table."""

import os
from collections.abc import Iterable, Mapping, Sequence, Set
from pathlib import Path
from typing import Any

import numpy as np

from capest_io import cells
from capest_io.formats import objects, read_file
from capest_io.limits import whole_number
from capest_io.options import NAMES, Options
from capest_io.sightings import Sightings, check_lists, numbered
from capest_io.table import Table, naming


def named(sources: Sequence[Any]) -> list[tuple[str, Any]]:
    """Each source with the name of its list; or the one source that holds them all."""
    if len(sources) == 1 and _is_bundle(sources[0]):
        sources = sources[0]
    if not sources:
        raise ValueError("give a table, or one source of identifiers for each list")
    check_lists(len(sources))
    if any(
        hasattr(source, "collect_schema") and not objects.is_frame(source) for source in sources
    ):
        raise ValueError("a lazy frame holds no rows yet. Call its collect() first")
    lists = sources[0].to_dict() if objects.is_grouped_by_list(sources[0]) else sources[0]
    if len(sources) > 1 or not isinstance(lists, Mapping):
        return list(zip(_names(sources), sources, strict=True))
    if not all(
        is_path(x) or isinstance(x, Iterable) or objects.is_frame(x) for x in lists.values()
    ):
        return [("", lists)]
    if len(lists) < 2:
        raise ValueError(f"an estimate needs at least two lists; got {len(lists)}")
    return [(str(name), source) for name, source in lists.items()]


def table_of_all(source: Any, options: Options) -> Table:
    """The one source that holds all the lists."""
    if is_path(source):
        return read_file(Path(source), options, one_list=False)
    options.refuse("data that is not a file", "sheet", "header_row", "encoding")
    return objects.read_table(source, options)


def table_of_one(name: str, source: Any, options: Options) -> Table:
    """A source that holds one list."""
    if is_path(source):
        with naming(os.fspath(source)):
            table = read_file(Path(source), options, one_list=True)
    else:
        table = objects.read_list(source, name, options)
    table.path = os.fspath(source) if is_path(source) else name
    return table


def counted_histories(counts: Mapping[Any, Any], options: Options) -> Sightings:
    """A mapping from histories to counts, which needs no layout."""
    options.refuse("counts of histories", *NAMES)
    first = next(iter(counts))
    for history in counts:
        if not isinstance(history, str) or history.strip("01") or len(history) != len(first):
            raise ValueError(
                f"histories must be strings of 0s and 1s, of one length; got {history!r}"
            )
    found = Sightings.from_histories(numbered("list", len(first)), list(counts))
    found.weights = np.array([whole_number(n, f"the count of {h!r}") for h, n in counts.items()])
    return found


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def _is_bundle(source: Any) -> bool:
    """Whether `source` is several lists of identifiers or file names, and not a table's rows."""

    def is_one_list(item: Any) -> bool:
        if isinstance(item, list | tuple):
            names = [name for name in item if isinstance(name, str) and not cells.history(name)]
            marks = sum(not name or cells.mark(name) is not None for name in names)
            return len(names) == len(item) > 2 * marks
        if is_path(item):
            return not cells.history(str(item))
        return isinstance(item, Set) or objects.is_frame(item)

    return isinstance(source, list | tuple) and all(map(is_one_list, source))


def _names(sources: Sequence[Any]) -> list[str]:
    """The shortest form of the file names that tells them apart."""
    if not all(map(is_path, sources)):
        return numbered("list", len(sources))
    paths = [Path(source) for source in sources]
    if len({os.path.realpath(path) for path in paths}) < len(paths):
        raise ValueError("one file is given twice, but the lists must be independent")
    forms = [[p.stem for p in paths], [p.name for p in paths], [str(p) for p in paths]]
    return next(names for names in forms if len(set(names)) == len(names))
