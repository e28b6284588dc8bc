"""The verdict on a label, which is never more than its records show."""

from collections import Counter
from enum import Enum, auto

from capest_paper.labels import Source, source_of
from capest_paper.records import Entries, Kind, Record, of_kind


class Verdict(Enum):
    HOLDS_AS_PRINTED = auto()
    HOLDS = auto()  # of a result beyond the sources, where nothing was printed
    SLIP_CORRECTED = auto()
    CORRECTED = auto()
    DEFINITION = auto()
    ASSUMED = auto()
    LIMIT_NOTED = auto()


WORDS = {
    Verdict.HOLDS_AS_PRINTED: "holds as printed",
    Verdict.HOLDS: "holds",
    Verdict.SLIP_CORRECTED: "slip corrected",
    Verdict.CORRECTED: "corrected",
    Verdict.DEFINITION: "definition",
    Verdict.ASSUMED: "assumed",
    Verdict.LIMIT_NOTED: "limit noted",
}


def is_derived(entry: list[Record]) -> bool:
    """Whether the entry has a proof or an argument of its own."""
    return bool(of_kind(entry, Kind.PROOF, Kind.ARGUMENT))


def verdict(label: str, entry: list[Record]) -> Verdict:
    corrections = of_kind(entry, Kind.ERRATUM)
    if corrections:
        only_slips = all(record["slip"] for record in corrections)
        return Verdict.SLIP_CORRECTED if only_slips else Verdict.CORRECTED

    # A definition stays one even if a function is locked to it.
    if of_kind(entry, Kind.DEFINITION) and not is_derived(entry):
        return Verdict.DEFINITION
    if is_derived(entry) or of_kind(entry, Kind.LOCK):
        is_beyond = source_of(label) is Source.BEYOND
        return Verdict.HOLDS if is_beyond else Verdict.HOLDS_AS_PRINTED
    if of_kind(entry, Kind.ASSUMPTION):
        return Verdict.ASSUMED
    return Verdict.LIMIT_NOTED


def tally(entries: Entries) -> Counter[Verdict]:
    """How many entries have each verdict."""
    return Counter(verdict(label, entry) for label, entry in entries.items())
