"""The errata, written from the records in the executed derivations."""

from capest_paper.records import Record, listed, proof_link, typeset

_SECTIONS = (
    "Errors that change a number",
    "Slips of notation and wording",
    "Limits that the sources do not state",
)
_INTRODUCTION = """\
Each place where this paper differs from a source. The main results of all three stand. We worked \
from machine-extracted text, so a fault in a single symbol may be the extraction's and not the \
author's. Symbols follow this paper's [notation](notation.md). Where an entry shows two formulas, \
the printed one is on the left. The page is generated from the same records as the \
[ledger](ledger.md)."""


def page(records: list[Record]) -> list[str]:
    """The paragraphs of the page, with the entries in the order of `records`."""
    sections: dict[str, list[str]] = {title: [] for title in _SECTIONS}
    for record in records:
        if record["effect"]:
            place = 2 if record["kind"] == "limitation" else int(record["slip"])
            sections[_SECTIONS[place]] += _entry(record)
    parts = ["# Errata", _INTRODUCTION]
    for title, entries in sections.items():
        parts += [f"## {title}", *entries]
    return parts


def _entry(record: Record) -> list[str]:
    printed, holds = record["printed"], record.get("holds")
    if record["kind"] == "number":
        printed, holds = f"{printed}.", f"{record['computed']}."
    evidence = record["example"] or f"{record['evidence'].capitalize()}."
    if record["assumes"]:
        evidence += f" Assumes {listed(record['assumes'])}."
    link = proof_link(record, record["labels"][0])
    return [
        f"### {', '.join(record['labels'])}",
        f"*Printed:* {printed}",
        f"*What holds:* {holds}",
        *typeset(record),
        f"*Evidence:* {evidence} See {link}.",
        f"*Effect on the conclusions:* {record['effect']}",
    ]
