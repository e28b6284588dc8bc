"""Decisions as programs for screening keep them: in a log, or in each record's notes or tags."""

import re
from dataclasses import replace

from capest_io.options import Options
from capest_io.spelling import spell
from capest_io.table import Column, Table

_INCLUSION = re.compile(r"RAYYAN-INCLUSION:\s*\{(.*?)\}", re.DOTALL)
_VOTE = re.compile(r'"+([^"]*)"+\s*(?:=>|:)\s*"+([^"]*)"')
_LABEL = re.compile(r"(?i)(?:^|[;,|] *)((?:in|ex)clude|maybe)d? *(?:$|[;,|:(])")
_LOG = ("created at", "user email", "article id", "key", "value")


def rayyan_log(table: Table) -> list[Column] | None:
    named = {column.words: column for column in table.columns if column.sample}
    if "user id" in named:  # a log that is shared may have had its addresses removed
        named.setdefault("user email", named["user id"])
    found = [column for name in _LOG if (column := named.get(name))]
    return found if len(found) == len(_LOG) else None


def rayyan_notes(table: Table) -> Column | None:
    notes = (column for column in table.columns if re.search(r"\bnotes?\b|^n1$", column.words))
    return next((c for c in notes if any("RAYYAN-INCLUSION" in value for value in c.values)), None)


def in_note(note: str) -> dict[str, str]:
    """A record that was exported and imported again has its older votes first."""
    return dict(_VOTE.findall("".join(_INCLUSION.findall(note)[-1:])))


def of_one_reviewer(table: Table, options: Options) -> Column | None:
    """For one list's file: the decision in each record's notes, or among its tags."""

    def voted(note: str) -> str:
        if label := re.search(r"ASReview_(ir)?relevant", note):
            return "Excluded" if label[1] else "Included"
        return " and ".join(sorted(set(in_note(note).values())))

    def tagged(note: str) -> str:
        return " and ".join(sorted(set(_LABEL.findall(note.lower()))))

    tags = (c for c in table.columns if c.words == "manual tags")  # Zotero's
    notes = rayyan_notes(table) or (
        table.columns[-1] if table.kind == "export" else next(tags, None)
    )
    chosen = table.chosen(options.mark_column, "mark_column")
    if not notes or (options.mark_column is not None and chosen is not notes):
        return None
    if any(said := list(map(voted, notes.values))):
        return replace(notes, values=said)
    labelled = replace(notes, values=list(map(tagged, notes.values)))
    if labelled.sample <= {"maybe"}:
        return None
    if chosen or labelled.sample != {"include"}:
        return labelled
    if labelled.filled.all() or (table.kind != "export" and notes.share(options.mark) == 1):
        return None  # the file holds only what was found, or this is a plain column of marks
    raise ValueError(
        f"{labelled.filled.sum():,} of its {len(table):,} records are tagged as included. To "
        f"count only those, set {spell('mark_column', notes.handle)}; to count them all, "
        f"{spell('mark_column', 0)}"
    )
