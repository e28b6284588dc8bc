"""The records that the executed derivations leave, and what follows from them together."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

RECORD_TYPE = "application/vnd.capest.record+json"
Record = dict[str, Any]

_OPTIONAL: Record = {
    **dict.fromkeys(["statement", "where", "steps", "assumes", "cites"], ()),
    **dict.fromkeys(["key", "claim", "conditions", "example", "effect"], ""),
    **dict.fromkeys(["argued", "slip", "inferred"], False),
    "cases": 1,
}
_SUPPORTING = ("proof", "argument", "assumption", "lock")
# The total, the number seen, and a sum over lists such as a_{1++}.
_IN_THE_NOTATION = re.compile(r"(N|n|a|(a|n|\\theta)_\{[01{}]*\+[01+{}]*) = ")
_MOST_NAMES = 14


class LedgerError(ValueError):
    """The records do not fit together."""


def read_records(root: Path) -> list[Record]:
    """Every record in the derivations under `root`, in order, with its notebook and its cell."""
    return [
        {**_OPTIONAL, **output["data"][RECORD_TYPE], "notebook": path.stem, "cell": cell["id"]}
        for path in sorted((root / "derivations").glob("[0-9]*.ipynb"))
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]
        for output in cell.get("outputs", [])
        if RECORD_TYPE in output.get("data", {})
    ]


def by_label(records: list[Record]) -> dict[str, list[Record]]:
    """The records under each label."""
    grouped: dict[str, list[Record]] = {}
    for record in records:
        for label in record["labels"]:
            grouped.setdefault(label, []).append(record)
    return grouped


def with_inheritance(records: list[Record]) -> list[Record]:
    """Give each record the assumed theorems of every label that it cites, however indirectly."""
    labelled = by_label(records)

    def cited(record: Record, seen: set[str]) -> Iterator[Record]:
        yield record
        for label in record["cites"]:
            if label not in labelled:
                raise LedgerError(f"{record['notebook']} rests on {label}, which nothing records")
            if label not in seen:
                seen.add(label)
                # A step cannot rest on one that comes after it on its own page.
                for ground in labelled[label]:
                    if ground["kind"] in _SUPPORTING and not _follows(ground, record, records):
                        yield from cited(ground, seen)

    inherited = []
    for record in records:
        grounds = list(cited(record, set()))
        theorems = dict.fromkeys(name for ground in grounds for name in ground["assumes"])
        argued = any(ground["argued"] for ground in grounds)
        inherited.append({**record, "assumes": list(theorems), "argued": argued})
    return inherited


def conclusions(entry: list[Record], records: list[Record]) -> list[Record]:
    """The statements of one entry, less those that are only steps towards another of them."""
    stated = [r for r in entry if r["kind"] in ("proof", "argument", "assumption", "definition")]
    steps = {(r["notebook"], r["key"]): r["steps"] for r in records}
    pending = [(r["notebook"], key) for r in stated for key in r["steps"]]
    used = set()
    while pending:
        if (step := pending.pop()) not in used:
            used.add(step)
            pending += [(step[0], key) for key in steps.get(step, ())]
    return [r for r in stated if (r["notebook"], r["key"]) not in used]


def proof_link(record: Record, label: str) -> str:
    """A link that JupyterLab follows to the cell, and that the book points at the record."""
    name = record["notebook"]
    return f'[A{int(name[:2])}](../derivations/{name}.ipynb#cell-id={record["cell"]} "{label}")'


def typeset(record: Record) -> list[str]:
    """A record's statement, and what the names in it stand for, as paragraphs of Markdown."""
    parts = [f"$$\n{line}\n$$" for line in record["statement"]]
    names = [f"${line}$" for line in record["where"] if not _IN_THE_NOTATION.match(line)]
    if parts and names:
        few = len(names) <= _MOST_NAMES
        parts.append(f"where {listed(names)}." if few else "The appendix defines these names.")
    return parts


def listed(items: list[str]) -> str:
    """``a, b and c``."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def _follows(record: Record, other: Record, records: list[Record]) -> bool:
    same_page = record["notebook"] == other["notebook"]
    return same_page and records.index(record) > records.index(other)
