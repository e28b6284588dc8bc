"""From a file's bytes to numbered rows of cells. Files are only ever opened for reading."""

import codecs
import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

Rows = Iterator[tuple[int, Sequence[Any]]]

MOST_BYTES = 200 * 10**6
MOST_ROWS = 5 * 10**6
_MOST_UNPACKED_BYTES = 10**9
_TOO_LARGE = "Count the histories first, and give the patterns with a count column."
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def load(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = b"" if (large := path.stat().st_size > MOST_BYTES) else file.read(MOST_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot be read: {error.strerror}") from None
    if large or len(data) > MOST_BYTES:
        raise ValueError(f"is larger than the limit of {MOST_BYTES // 10**6} MB. {_TOO_LARGE}")
    return data


def is_spreadsheet(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def decode(data: bytes, encoding: str | None) -> str:
    """The text, with every line ending made a newline."""
    marked = [name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)]
    if b"\0" in (start := data[:200]):
        marked.append("utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be")
    for name in [encoding] if encoding else marked[:1] or ["utf-8", "cp1252"]:
        try:
            text = data.decode(name).replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a")
        except LookupError:
            raise ValueError(f"encoding={name!r} is not a known encoding") from None
        except UnicodeError:
            continue
        if re.search(r"[\x00-\x08\x0e-\x19]", text[:10_000]):
            break
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        if text.count("\n") > MOST_ROWS + 1:
            raise ValueError(f"has more than the limit of {MOST_ROWS:,} rows. {_TOO_LARGE}")
        return text
    raise ValueError("is neither a spreadsheet nor readable text; if it is text, set encoding=NAME")


def text_rows(text: str, *, spaces_separate: bool) -> Rows:
    """Rows of delimited text, numbered by line. The delimiter is what most rows agree on."""
    declared = re.match(r'"?sep=(.)"?\n', text)
    if declared:
        text = text[declared.end() - 1 :]
    sample = [line for line in text[:100_000].split("\n")[:200] if line.strip()]
    delimiter = declared[1] if declared else max(",;\t|", key=lambda d: _agreement(sample, d))
    if not declared and _agreement(sample, delimiter)[0] * 2 < len(sample):
        if spaces_separate and _agreement([s.strip() for s in sample], " ")[0] * 2 > len(sample):
            return enumerate((line.split() for line in text.split("\n")), 1)
        # One column, unless the rows merely stop at their last filled cell.
        if not spaces_separate or not _agreement(sample, delimiter)[0]:
            delimiter = "\x1f"
    if re.search('" ', text):
        text = re.sub(f'" +(?=[{re.escape(delimiter)}\n]|$)', '"', text)
    return _parse(text.encode(errors="replace"), delimiter)


def _agreement(sample: list[str], delimiter: str) -> tuple[int, int]:
    """How many rows have the commonest number of cells above one, and that number."""
    rows = csv.reader(sample, delimiter=delimiter, skipinitialspace=True)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(((rows, width) for width, rows in widths.items()), default=(0, 0))


def _parse(data: bytes, delimiter: str) -> Rows:
    lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="\n")
    # Strict, because an unclosed quotation mark would swallow the rows after it.
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"row {line}: check its quotation marks ({error})") from None


def sheet_rows(data: bytes, sheet: str | None) -> Rows:
    """Rows of the named sheet, or of the only one with anything in it."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED_BYTES:
                    raise ValueError(f"unpacks to more than the limit of 1 GB. {_TOO_LARGE}")
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [name for name in workbook.sheet_names if sheet in (None, name)]
        sheets = (workbook.get_sheet_by_name(name) for name in names)
        filled = list(islice((found for found in sheets if found.start is not None), 2))
    except (CalamineError, zipfile.BadZipFile) as error:
        raise ValueError(f"is not a readable xlsx, xls or ods spreadsheet ({error})") from None
    if len(filled) != 1:
        fault = "more than one sheet with data" if filled else "no such sheet with data"
        listed = ", ".join(map(repr, workbook.sheet_names))
        raise ValueError(f"has {fault}; choose one of {listed} with sheet=NAME")
    return enumerate(filled[0].iter_rows(), 1)
