"""BibTeX, as databases write it: with repeated keys, odd field names and unbalanced braces.

Entries are found by their openings alone, so that a fault in one loses no other.
"""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

from capest_io import cells
from capest_io.formats.tagged import Fields, as_table, first, with_decisions
from capest_io.table import Table

_ENTRY = re.compile(r"@([A-Za-z]+) *[{(](?=[^\n=]*[,\n]|[\w ]+=)")
_NOTES = ("note", "annote", "keywords")
_BRACED = r"\{[^{}]*+\}"
for _ in range(6):
    _BRACED = rf"\{{(?>(?:[^{{}}]++|{_BRACED})*)\}}"
_QUOTED = rf'"(?>(?:[^"{{\\]++|\\.|{_BRACED})*)"'
_FIELD = re.compile(rf'(?<![\w-])([\w-]++)\s*+=\s*+({_BRACED}|{_QUOTED}|[^\s,{{}}"]++)')


def table(text: str) -> Table | None:
    """The references, if the text is BibTeX."""
    if "=" not in text or not re.search(r"(?m)^[ \t]*@[A-Za-z]+ *[{(]", text[:20_000]):
        return None
    return as_table(_records(re.sub(r"\n[ \t]*%.*", "\n", "\n" + text)))


def _records(text: str) -> Iterator[tuple[int, tuple[str, ...]]]:
    openings = (found for found in _ENTRY.finditer(text) if _opens(text, found.start()))
    line = counted = 0
    for entry, following in pairwise(chain(openings, [None])):
        if entry is None or entry[1].lower() in ("comment", "string", "preamble"):
            continue
        line, counted = line + text.count("\n", counted, entry.start()), entry.start()
        fields: Fields = {}
        end = following.start() if following else len(text)
        for name, value in _FIELD.findall(text, entry.end(), end):
            fields.setdefault(name.lower(), []).append(value)
        title = first(fields, "title", _plain)
        doi = first(fields, "doi", lambda value: cells.doi(_unescaped(value))) or first(
            fields, "url", lambda value: cells.doi_of_link(_unescaped(value))
        )
        pmid = first(fields, "pmid pubmed_id pubmed-id", _plain) or first(
            fields, "url", cells.pmid_within
        )
        notes = [value[1:-1] for tag in _NOTES for value in fields.get(tag, ())]
        pmid = pmid or cells.pmid_within(" ".join(notes)) or ""
        year = first(fields, "year date", _plain)
        yield line, (entry[1], title, doi, pmid, year, with_decisions(notes))


def _opens(text: str, at: int) -> bool:
    """An entry starts a line, or follows the end of another."""
    return text[max(at - 80, 0) : at].rstrip(" \t,")[-1:] in ("\n", "}", ")")


def _unescaped(value: str) -> str:
    return _plain(value).replace("\\", "")


def _plain(value: str) -> str:
    """Without braces. One that ends the name of a command, as in ``\\emph{``, leaves a space."""
    value = value.replace("{\\textless}", "<").replace("{\\textgreater}", ">")
    return re.sub(r"[{}]", "", re.sub(r"(\\[A-Za-z]+)[{}]", r"\1 ", value.strip('"'))).strip()
