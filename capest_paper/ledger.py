"""The ledger, written from the records in the executed derivations."""

import re
from collections import Counter
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from capest_paper import errata
from capest_paper.records import (
    Record,
    by_label,
    conclusions,
    listed,
    proof_link,
    read_records,
    typeset,
    with_inheritance,
)
from capest_paper.roles import role

Entries = dict[str, list[Record]]

# Each page of entries: its title, and how its labels start.
_PAGES = {
    "ledger-webster-kemp": ("Webster and Kemp", ("WK",)),
    "ledger-dupuis": ("Dupuis", ("D",)),
    "ledger-note": ("The note on repeated samples", ("BU", "BC")),
    "ledger-beyond": ("Beyond the sources", ("Beyond:",)),
}
_SOURCES = [prefix for _, prefixes in _PAGES.values() for prefix in prefixes]
PARTS = (*_PAGES, "ledger-numbers", "ledger-library")
_GENERATED = "<!-- Written by `make paper` from the derivations' records. Do not edit. -->"
_NOT_PROVED = """\
## What is not proved

The proofs are about formulas. **Quadrature, root finding and sampling are tested, and not \
proved**, and so is the rounding of floating-point arithmetic. [Accuracy and speed](accuracy.md) \
gives those tests, and shows that the checks here can fail. The checks trust SymPy's algebra, and \
its tables of sums, integrals and limits. Whether a model suits a real search is no matter of \
proof at all."""
_HOW_TO_READ = """\
## How to read an entry

An entry's heading gives the verdict. Then comes each statement with its conditions, its \
evidence and a link to its proof. What SymPy checked is typeset from the very expressions that \
it compared. Symbols follow this paper's [notation](notation.md).

| Evidence | Meaning |
|:--|:--|
| symbolic | proved by SymPy for all values that meet the conditions |
| symbolic in each of *n* cases | the same, for those cases and no others |
| exact | checked in exact arithmetic, with no symbol left |
| by enumeration | two programs agree on every case, and the statement describes what they compute |
| argued in words | the appendix gives the argument, from steps that were checked |
| cited theorem, assumed | not proved here; whatever depends on it says so |
| numerical | computed, and compared to a tolerance or with the printed digits |
| counterexample | the printed form gives another value than the derived one |
| by reading | a slip or an unstated limit in the wording |

A function is *locked* when it has been called on symbols and shown to return the derived result. \
The [errata](errata.md) say whether each correction matters."""
_KEY = "Part of [the ledger](ledger.md), which says how to read an entry."
_SYMBOLS = {
    "WK": "In equations 12 to 18 and 38 to 40, $a = x_A$, $b = x_B$ and $c = n$, as in the source.",
    "Beyond:": "Each entry holds, on the evidence given. Its appendix credits any earlier work.",
}


def pages(root: Path) -> dict[Path, str]:
    """The text that each generated page should have."""
    records = with_inheritance(read_records(root))
    labelled = by_label(records)
    numbers = {label: rows for label, rows in labelled.items() if rows[0]["kind"] == "number"}
    entries = {
        label: labelled[label] for label in sorted(labelled, key=_order) if label not in numbers
    }
    texts = {
        "ledger": _front_page(entries, numbers, records),
        **{name: _entries_page(name, entries, records) for name in _PAGES},
        "ledger-numbers": _numbers_page(numbers),
        "ledger-library": _library_page(records),
        "errata": errata.page(sorted(records, key=lambda record: _order(record["labels"][0]))),
    }
    return {
        root / "docs" / f"{name}.md": "\n\n".join([*parts, _GENERATED]) + "\n"
        for name, parts in texts.items()
    }


def verdict(label: str, entry: list[Record]) -> str:
    """The verdict on one label, which is never more than its records show."""
    kinds = {record["kind"] for record in entry}
    corrections = [record for record in entry if record["kind"] == "erratum"]
    if corrections:
        return "slip corrected" if all(record["slip"] for record in corrections) else "corrected"
    if not kinds & {"proof", "argument"}:
        if "definition" in kinds:
            return "definition"
        if "lock" not in kinds:
            return "assumed" if "assumption" in kinds else "limit noted"
    return "holds" if label.startswith("Beyond") else "holds as printed"


def _order(label: str) -> tuple[int, int, list[Any]]:
    """By source: numbered equations, propositions, appendices and then the rest."""
    source, place = label.split()[:2]
    if source == "Beyond:":  # these stay in the order of the appendices
        return _SOURCES.index(source), 0, []
    rank = 0 if place[0].isdigit() else {"Prop": 1, "App": 2}.get(place, 3)
    parts = [int(part) if part.isdigit() else part for part in re.split(r"(\d+)", label)]
    return _SOURCES.index(source), rank, parts


def _on_page(name: str, entries: Entries) -> Entries:
    return {label: entry for label, entry in entries.items() if label.split()[0] in _PAGES[name][1]}


def _tally(entries: Entries) -> Counter[str]:
    return Counter(verdict(label, entry) for label, entry in entries.items())


def _front_page(entries: Entries, numbers: Entries, records: list[Record]) -> list[str]:
    beyond = _on_page("ledger-beyond", entries)
    sources = _tally({label: entry for label, entry in entries.items() if label not in beyond})
    compared = [entry[0] for entry in numbers.values() if not entry[0]["inferred"]]
    checked = sum(sources[word] for word in ("holds as printed", "slip corrected", "corrected"))
    summary = (
        f"We checked {checked} equations and statements of the three sources. Of those, "
        f"{sources['holds as printed']} hold as printed, {sources['slip corrected']} have a slip "
        f"of notation or wording, and {sources['corrected']} need a correction that changes a "
        f"number. Of {len(compared)} printed numbers, "
        f"{sum(not record['effect'] for record in compared)} reproduce. Another "
        f"{_tally(beyond)['holds']} results go beyond the sources, though not all are new to the "
        "literature."
    )
    every = _tally(entries)
    uncounted = {
        "definitions": every["definition"],
        "entries that only cite a theorem or note a limit": every["assumed"] + every["limit noted"],
        "numbers whose data we inferred from the numbers themselves": len(numbers) - len(compared),
    }
    left_out = listed([f"{what} ({count})" for what, count in uncounted.items() if count])
    contents = []
    for name, (title, _) in _PAGES.items():
        counts = _tally(_on_page(name, entries)).most_common()
        contents.append([f"[{title}]({name}.md)", "; ".join(f"{v}: {n}" for v, n in counts)])
    contents += [
        ["[Printed numbers](ledger-numbers.md)", "each beside the value that the library computes"],
        [
            "[The library's formulas](ledger-library.md)",
            "where each is locked, and whether it runs",
        ],
    ]
    return [
        "# The ledger",
        "Every equation of the sources, with its statement, its verdict and the evidence for it. "
        "These pages are generated from the records that the executed derivations leave.",
        summary,
        f"These counts leave out {left_out}.",
        _table(["Page", "Entries"], contents),
        _HOW_TO_READ,
        _NOT_PROVED,
        *_assumed_theorems(entries, records),
    ]


def _assumed_theorems(entries: Entries, records: list[Record]) -> list[str]:
    stated: dict[str, Record] = {}
    for record in records:
        if record["kind"] == "assumption" and record["assumes"]:
            stated.setdefault(record["assumes"][0], record)
    rows = [
        [
            _capital(name),
            proof_link(record, record["labels"][0]),
            str(sum(any(name in r["assumes"] for r in entry) for entry in entries.values())),
        ]
        for name, record in stated.items()
    ]
    return [
        "These theorems are cited and not proved. An entry names each one that it depends on, "
        "directly or through other entries.",
        _table(["Theorem", "Stated in", "Entries"], rows),
    ]


def _entries_page(name: str, entries: Entries, records: list[Record]) -> list[str]:
    title, prefixes = _PAGES[name]
    parts = [f"# {title}", f"{_KEY} {_SYMBOLS.get(prefixes[0], '')}".strip()]
    for label, entry in _on_page(name, entries).items():
        heading = f"{_capital(label.removeprefix('Beyond: '))}: {verdict(label, entry)}"
        parts.append(f"## {heading.removesuffix(': holds')}")
        differences = {
            kind: [part for r in entry if r["kind"] == kind for part in _difference(r, label)]
            for kind in ("erratum", "limitation")
        }
        parts += differences["erratum"]
        for record in conclusions(entry, records):
            parts += [record["claim"], *typeset(record), _evidence(record, label)]
        parts += differences["limitation"]
        locks = [record for record in entry if record["kind"] == "lock"]
        # A lock repeats its entry's statement, unless it is the only one.
        alone = not any(record["kind"] in ("proof", "argument") for record in entry)
        for record in locks:
            function = record["function"]
            parts.append(f"Locked: {_function_link(function)} ({role(function)}).")
            parts += [*(typeset(record) if alone else []), _evidence(record, label, alone)]
    return parts


def _difference(record: Record, label: str) -> list[str]:
    if record["kind"] == "limitation":
        return [f"A caveat: {record['holds']}", _evidence(record, label)]
    words = f"Printed: {record['printed']} What holds: {record['holds']}"
    return [words, *typeset(record), *filter(None, [record["example"]]), _evidence(record, label)]


def _evidence(record: Record, label: str, stated: bool = True) -> str:
    strength = record["evidence"] if stated else re.sub(r", \d+ shown", "", record["evidence"])
    if record["argued"] and not strength.startswith("argued"):
        strength += ", after a step argued in words"
    assumes = record["assumes"] if record["kind"] != "assumption" else []
    notes = [record["conditions"] * stated, strength]
    notes += [f"assumes {listed(assumes)}"] if assumes else []
    sentences = " ".join(f"{_capital(note)}." for note in notes if note)
    return f"> {sentences} See {proof_link(record, label)}."


def _numbers_page(numbers: Entries) -> list[str]:
    rows = []
    for label, (record, *_) in numbers.items():
        outcome = "differs" if record["effect"] else "agrees"
        outcome = "data fitted to it" if record["inferred"] else outcome
        check = f"{outcome}: {proof_link(record, label)}"
        rows.append([label, record["printed"], record["computed"], check])
    functions = dict.fromkeys(_function_link(entry[0]["function"]) for entry in numbers.values())
    return [
        "# Printed numbers",
        "Part of [the ledger](ledger.md). A number agrees if the computed value rounds to the "
        "printed digits. Where a source does not print its data, and we fitted them to the number, "
        f"agreement is no independent check. The values come from {listed(list(functions))}.",
        _table(["Number", "Printed", "Computed", "Verdict"], rows),
    ]


def _library_page(records: list[Record]) -> list[str]:
    modules: dict[str, dict[str, dict[str, str]]] = {}
    for record in sorted(records, key=lambda record: record.get("function", "")):
        if record["kind"] == "lock":
            function, label = record["function"], record["labels"][0]
            places = modules.setdefault(function.rpartition(".")[0], {}).setdefault(function, {})
            places.setdefault(record["notebook"], proof_link(record, label))
    parts = [
        "# The library's formulas",
        "Part of [the ledger](ledger.md). Every closed form is locked: a derivation calls it on "
        "symbols, and proves that it returns the derived result. The estimators run most of them. "
        "The rest are textbook forms, kept as the reference for a faster or steadier one.",
    ]
    for module, functions in modules.items():
        rows = [
            [_function_link(function), ", ".join(places.values()), role(function)]
            for function, places in functions.items()
        ]
        parts += [f"## `{module}`", _table(["Function", "Locked in", "Role"], rows)]
    return parts


def _function_link(name: str) -> str:
    module = import_module(resolve_name(name).__module__)
    path = module.__name__.replace(".", "/") + ("/__init__" if hasattr(module, "__path__") else "")
    return f'[`{name.rpartition(".")[2]}`](../{path}.py "{name}")'


def _table(headings: list[str], rows: list[list[str]]) -> str:
    lines = [headings, [":--"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]
