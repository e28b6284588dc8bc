"""The ledger and the errata, written from the records in the executed derivations."""

import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

RECORD_TYPE = "application/vnd.capest.record+json"
Record = dict[str, Any]

_SOURCES = {
    "WK": "Webster and Kemp",
    "D": "Dupuis",
    "BU": "The note, unconstrained draft",
    "BC": "The note, constrained draft",
    "Beyond:": "Beyond the sources",
}
_ERRATA_SECTIONS = (
    "Errors that change a number",
    "Slips of notation and wording",
    "Limits that the sources do not state",
)
_GENERATED = "<!-- Written by `make paper` from the derivations' records. Do not edit. -->"
_LEDGER_INTRODUCTION = """\
Every equation of the sources, and every printed number that this paper reproduces, with the \
result of its check. The page is generated from the records that the executed derivations leave.

| Evidence | Meaning |
|:--|:--|
| symbolic | proved by SymPy for all values of the parameters |
| symbolic for ... | proved for all values of the other parameters, at each size named |
| counterexample | the printed form gives another value than the derived one |
| numerical | computed, and compared with the printed digits |
| cited theorem, assumed | one step rests on a theorem that is not proved here |
| by reading | a slip or an unstated limit in the wording |

A function in the last column was called on symbols and shown to return the derived result. \
"Corrected" means that something under the label differs from the source, however slightly: the \
[errata](errata.md) say what, and whether it matters. [Accuracy and speed](accuracy.md) shows \
that these checks can fail."""
_ERRATA_INTRODUCTION = """\
Each place where this paper differs from a source. The main results of all three stand. We worked \
from machine-extracted text, so a fault in a single symbol may be the extraction's and not the \
author's. Symbols follow this paper's [notation](notation.md). The page is generated from the same \
records as the [ledger](ledger.md)."""


def read_records(root: Path) -> list[Record]:
    """Every record in the derivations under `root`, in order, each with its notebook's name."""
    return [
        {**output["data"][RECORD_TYPE], "notebook": path.stem}
        for path in sorted((root / "derivations").glob("[0-9]*.ipynb"))
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]
        for output in cell.get("outputs", [])
        if RECORD_TYPE in output.get("data", {})
    ]


def pages(root: Path) -> dict[Path, str]:
    """The text that each generated page should have."""
    records = read_records(root)
    texts = {"ledger.md": _ledger(records), "errata.md": _errata(records)}
    return {
        root / "docs" / name: "\n\n".join([*parts, _GENERATED]) + "\n"
        for name, parts in texts.items()
    }


def _ledger(records: list[Record]) -> list[str]:
    by_label: dict[str, list[Record]] = {}
    for record in records:
        for label in record["labels"]:
            by_label.setdefault(label, []).append(record)
    numbers = {label: rows for label, rows in by_label.items() if rows[0]["kind"] == "number"}
    results = {label: by_label[label] for label in sorted(by_label.keys() - numbers, key=_order)}
    verdicts = Counter(_verdict(label, rows) for label, rows in results.items())
    differing = sum(bool(rows[0]["effect"]) for rows in numbers.values())
    summary = (
        f"Of {len(results) - verdicts['holds']} equations and statements in the sources, "
        f"{verdicts['holds as printed']} hold as printed, {verdicts['definition']} are definitions "
        f"and {verdicts['corrected']} are corrected. Of {len(numbers)} printed numbers, "
        f"{len(numbers) - differing} reproduce. Another {verdicts['holds']} results go "
        "beyond the sources."
    )
    parts = ["# The ledger", summary, _LEDGER_INTRODUCTION]
    for prefix, title in _SOURCES.items():
        chosen = {label: rows for label, rows in results.items() if label.split()[0] == prefix}
        parts += [f"## {title}", _table(chosen)]
    return [*parts, "## Printed numbers", _table(numbers)]


def _order(label: str) -> tuple[int, list[Any]]:
    """Numbered equations, then propositions, then appendices, then the rest."""
    place = label.split()[1]
    rank = 0 if place[0].isdigit() else {"Prop": 1, "App": 2}.get(place, 3)
    return rank, [int(part) if part.isdigit() else part for part in re.split(r"(\d+)", label)]


def _verdict(label: str, records: list[Record]) -> str:
    if any(record.get("effect") and record["kind"] != "limitation" for record in records):
        return "corrected"
    if label.startswith("Beyond"):
        return "holds"
    return "definition" if any(r["kind"] == "definition" for r in records) else "holds as printed"


def _table(rows: dict[str, list[Record]]) -> str:
    lines = ["| Label | Verdict | Evidence | Derivation | Function |", "|:--|:--|:--|:--|:--|"]
    for label, records in rows.items():
        evidence = [_evidence(record) for record in records]
        functions = [_function_link(r["function"]) for r in records if "function" in r]
        links = [_derivation_link(record, label) for record in records]
        cells = ("; ".join(dict.fromkeys(column)) for column in (evidence, links, functions))
        lines.append(f"| {label} | {_verdict(label, records)} | {' | '.join(cells)} |")
    return "\n".join(lines)


def _evidence(record: Record) -> str:
    if record["kind"] == "number":
        return f"{record['evidence']}: printed {record['printed']}, computed {record['computed']}"
    return record["evidence"]


def _derivation_link(record: Record, label: str) -> str:
    name = record["notebook"]
    return f'[A{int(name[:2])}](../derivations/{name}.ipynb "{label}")'


def _function_link(name: str) -> str:
    module, _, function = name.rpartition(".")
    path = module.replace(".", "/") if "." in module else f"capest/_{function}"
    path = {"capest/_log_likelihood": "capest/_likelihood"}.get(path, path)
    return f'[`{function}`](../{path}.py "{name}")'


def _errata(records: list[Record]) -> list[str]:
    parts = ["# Errata", _ERRATA_INTRODUCTION]
    errata = [record for record in records if record.get("effect")]
    errata.sort(
        key=lambda r: (list(_SOURCES).index(r["labels"][0].split()[0]), _order(r["labels"][0]))
    )
    sections: dict[str, list[str]] = {title: [] for title in _ERRATA_SECTIONS}
    for record in errata:
        place = 2 if record["kind"] == "limitation" else int(record.get("slip", False))
        sections[_ERRATA_SECTIONS[place]].append(_erratum(record))
    for title, entries in sections.items():
        parts += [f"## {title}", *entries]
    return parts


def _erratum(record: Record) -> str:
    label = record["labels"][0]
    link = _derivation_link(record, label)
    if record["kind"] == "number":
        printed, holds, evidence = f"{record['printed']}.", f"{record['computed']}.", "Computed."
    else:
        printed, holds, evidence = (
            record["printed"],
            record["holds"],
            record.get("example", "Proved."),
        )
    return (
        f"**{label}**\n\n- *Printed:* {printed}\n- *What holds:* {holds}\n"
        f"- *Evidence:* {evidence or 'By reading.'} See {link}.\n"
        f"- *Effect on the conclusions:* {record['effect']}"
    )
