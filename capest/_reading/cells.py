"""What the text of one cell means: a mark, a count, a history or an identifier."""

import re
import unicodedata
from typing import Any
from urllib.parse import unquote

TICKS = {"✓", "✔", "☑"}
_ON = {"yes", "y", "true", "t", "include", "included", "present", "wahr", "vrai", "x", *TICKS}
_OFF = {"no", "n", "false", "f", "exclude", "excluded", "absent", "falsch", "faux"}
_MARKS = dict.fromkeys(_ON, True) | dict.fromkeys(_OFF, False)
_DIGIT_MARK = re.compile(r"\+?([01])(?:[.,]0+)?(?:[eE][-+]?0+)?")
_EXPONENT = re.compile(r"[0-9](?:\.([0-9]+))?[eE]\+?([0-9]{1,2})")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[,'\s][0-9]{3})+(?:\.0+)?")
_WHOLE = re.compile(r"\+?([0-9]{1,18})(?:[.,]0{1,2}|[.,]0{4,})?")
_NUMBER = re.compile(r"[-+]?[0-9][0-9.,'\s]*(?:[eE][-+]?[0-9]+)?")
_HISTORY = re.compile(r"""(?:'|=")?([01]+)["']?""")
_DOI = re.compile(r"(?:(?:https?://)?(?:dx\.|www\.)?(doi\.org)/|doi:?\s*)*(10\.[0-9.]+(?:/|%2f).+)")
_ID_NAME = re.compile(
    r"(.* )?(ids?|identifiers?|dois?|pmids?|uid|key|tag|accession( number)?)|#|no|nr|index|row"
    r"|(record|ref|reference|item|study|case|patient|animal|paper)s?( ?(id|no|number))?|unnamed 0"
)


def text(value: Any) -> str:
    """A cell of any type as trimmed text. A missing value is blank, and 7.0 is ``7``."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float):
        return "" if value != value else str(int(value)) if value.is_integer() else str(value)
    shown = "" if value is None else str(value)
    return "" if shown in ("<NA>", "NaT", "nan") else shown


def texts(values: list[Any]) -> list[str]:
    """`text` of each, quickly where all are strings."""
    try:
        return list(map(str.strip, values))
    except TypeError:
        return list(map(text, values))


def words(name: str) -> str:
    """A column's name in lower case, with single spaces for its punctuation."""
    return " ".join(re.findall(r"[^\W_]+|#", name.casefold()))


def mark(cell: str) -> bool | None:
    """Whether the cell says that an item is on a list; None if it is not a mark."""
    if digit := _DIGIT_MARK.fullmatch(cell):
        return digit[1] == "1"
    return _MARKS.get(cell.casefold())


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or _HISTORY.fullmatch(cell))


def count(cell: str) -> int | None:
    """A whole number. ``1.000`` is not one: it is 1 in some countries, and 1000 in others."""
    if _GROUPED.fullmatch(cell):
        cell = re.sub(r"[,'\s]|\..*", "", cell)
    # With an exponent, only if the digits reach the units: 1.2E+07 has been rounded.
    if (found := _EXPONENT.fullmatch(cell)) and len(found[1] or "") >= int(found[2]):
        return int(float(cell)) if float(cell).is_integer() else None
    whole = _WHOLE.fullmatch(cell)
    return int(whole[1]) if whole else None


def history(cell: str) -> str | None:
    """A string of 0s and 1s, without the quotes that keep its zeros in a spreadsheet."""
    found = _HISTORY.fullmatch(cell)
    return found[1] if found else None


def doi(cell: str) -> str | None:
    """A DOI in lower case, without its prefix or closing punctuation; None if it is not one."""
    if cell.startswith("10.") and "/" in cell:
        return cell.lower().rstrip(".,;/")
    found = _DOI.fullmatch(cell.lower().strip("<>")) if "10." in cell else None
    return found and (unquote(found[2]).lower() if found[1] else found[2]).rstrip(".,;/")


def identifier(cell: str) -> str:
    """The form in which identifiers are matched. Only a DOI ignores letter case."""
    return ("10." in cell and doi(cell)) or (
        cell if cell.isascii() else unicodedata.normalize("NFC", cell)
    )


def is_id_name(name: str) -> bool:
    return bool(_ID_NAME.fullmatch(words(name)))


def shown(cell: str) -> str:
    """A cell, quoted and cut to fit a one-line message."""
    return repr(cell if len(cell) <= 40 else f"{cell[:37]}...")
