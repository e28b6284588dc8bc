"""The pages of entries: each label with its verdict, its statements and their evidence."""

from typing import NamedTuple

from capest_paper.labels import Source, source_of
from capest_paper.ledger.pieces import function_link, proof_link, statement
from capest_paper.ledger.verdicts import WORDS, Verdict, is_derived, verdict
from capest_paper.markdown import listed, with_capital
from capest_paper.records import Entries, Kind, Record, conclusions, of_kind
from capest_paper.roles import role


class Page(NamedTuple):
    name: str
    title: str
    sources: tuple[Source, ...]
    remark: str = ""

    def own_entries(self, entries: Entries) -> Entries:
        return {
            label: entry for label, entry in entries.items() if source_of(label) in self.sources
        }


PAGES = (
    Page(
        "ledger-webster-kemp",
        "Webster and Kemp",
        (Source.WEBSTER_KEMP,),
        "In equations 12 to 18 and 38 to 40, $a = x_A$, $b = x_B$ and $c = n$, as in the source.",
    ),
    Page("ledger-dupuis", "Dupuis", (Source.DUPUIS,)),
    Page("ledger-note", "The note on repeated samples", (Source.NOTE_BU, Source.NOTE_BC)),
    Page(
        "ledger-beyond",
        "Beyond the sources",
        (Source.BEYOND,),
        "Each entry holds, on the evidence given. Its appendix credits any earlier work.",
    ),
)

_INTRODUCTION = "Part of [the ledger](ledger.md), which says how to read an entry."
# The evidence of these kinds says already that they are argued in words.
_KINDS_IN_WORDS = (Kind.ARGUMENT, Kind.LIMITATION)


def paragraphs(page: Page, entries: Entries, records: list[Record]) -> list[str]:
    introduction = f"{_INTRODUCTION} {page.remark}".strip()
    parts = [f"# {page.title}", introduction]
    for label, entry in page.own_entries(entries).items():
        parts += _entry(label, entry, records)
    return parts


def _entry(label: str, entry: list[Record], records: list[Record]) -> list[str]:
    parts = [_heading(label, verdict(label, entry))]

    for record in of_kind(entry, Kind.ERRATUM):
        parts.append(f"Printed: {record['printed']} What holds: {record['holds']}")
        parts += statement(record)
        if record["example"]:
            parts.append(record["example"])
        parts.append(_evidence(record, label))

    for record in conclusions(entry, records):
        parts.append(record["claim"])
        parts += statement(record)
        parts.append(_evidence(record, label))

    for record in of_kind(entry, Kind.LIMITATION):
        parts.append(f"A caveat: {record['holds']}")
        parts.append(_evidence(record, label))

    for record in of_kind(entry, Kind.LOCK):
        function = record["function"]
        parts.append(f"Locked: {function_link(function)} ({role(function)}).")
        if is_derived(entry):
            # The lock's statement would only repeat the one above.
            parts.append(_evidence(record, label, statement_is_shown=False))
        else:
            parts += statement(record)
            parts.append(_evidence(record, label))
    return parts


def _heading(label: str, outcome: Verdict) -> str:
    title = with_capital(label.removeprefix(f"{Source.BEYOND} "))
    if outcome is Verdict.HOLDS:
        # The remark at the head of the page says so, once for all.
        return f"## {title}"
    return f"## {title}: {WORDS[outcome]}"


def _evidence(record: Record, label: str, *, statement_is_shown: bool = True) -> str:
    """The conditions, the evidence, the assumed theorems and the link to the proof."""
    notes = []
    if statement_is_shown and record["conditions"]:
        notes.append(record["conditions"])

    evidence = record["evidence"]
    if not statement_is_shown:
        evidence = record.get("evidence_without_statement", evidence)
    if record["argued"] and record["kind"] not in _KINDS_IN_WORDS:
        evidence += ", after a step argued in words"
    notes.append(evidence)

    if record["assumes"] and record["kind"] != Kind.ASSUMPTION:
        notes.append(f"assumes {listed(record['assumes'])}")

    sentences = " ".join(f"{with_capital(note)}." for note in notes)
    return f"> {sentences} See {proof_link(record, label)}."
