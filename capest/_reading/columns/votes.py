"""The decisions that Rayyan and ASReview leave in a record's notes."""

import re
from dataclasses import replace

from capest._reading.options import Options
from capest._reading.table import Column, Table

_INCLUSION = re.compile(r"RAYYAN-INCLUSION:\s*\{(.*?)\}", re.DOTALL)
_VOTE = re.compile(r'"+([^"]*)"+\s*(?:=>|:)\s*"+([^"]*)"')


def rayyan_notes(table: Table) -> Column | None:
    notes = (column for column in table.columns if re.search(r"\bnotes?\b|^n1$", column.words))
    return next((c for c in notes if any("RAYYAN-INCLUSION" in value for value in c.values)), None)


def in_note(note: str) -> dict[str, str]:
    """A record that was exported and imported again has its older votes first."""
    return dict(_VOTE.findall("".join(_INCLUSION.findall(note)[-1:])))


def of_one_reviewer(table: Table, options: Options) -> Column | None:
    """For one list's file: the decision that Rayyan or ASReview left in each record's notes."""

    def decision(note: str) -> str:
        if label := re.search(r"ASReview_(ir)?relevant", note):
            return "Excluded" if label[1] else "Included"
        return " and ".join(sorted(set(in_note(note).values())))

    notes = rayyan_notes(table) or (table.kind == "export" and table.columns[-1])
    if not notes or options.mark_column is not None:
        return None
    found = replace(notes, values=list(map(decision, notes.values)))
    return found if any(found.values) else None
