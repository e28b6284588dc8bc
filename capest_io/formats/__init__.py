"""From a file's bytes to a table of records. Files are only ever opened for reading."""

from pathlib import Path

from capest_io.formats import bibtex, delimited, header, mark, tagged, workbook
from capest_io.formats.text import decode, load
from capest_io.options import Options
from capest_io.table import Table


def read_file(path: Path, options: Options, *, one_list: bool) -> Table:
    """The records in a file, which holds either `one_list` or all of them."""
    data, suffix, notes = load(path), path.suffix.lower(), list[str]()
    if workbook.is_workbook(data):
        rows = workbook.rows(data, options.sheet, notes)
    else:
        if not one_list:
            options.refuse("a text file", "sheet")
        text = decode(data, options.encoding)
        del data
        if suffix == ".inp" or mark.is_mark(text):
            options.refuse("a MARK file", "header_row")
            return mark.table(text)
        if export := tagged.table(text) or bibtex.table(text):
            return export
        if one_list:
            rows = delimited.list_rows(text, suffix in (".csv", ".tsv"), options, notes)
        else:
            rows = delimited.rows(text)
        del text
    return Table(header.columns(rows, options, notes, one_list=one_list), notes=notes)
