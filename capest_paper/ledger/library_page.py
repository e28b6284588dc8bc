"""The page that says where each of the library's formulas is locked, and whether it runs."""

from capest_paper.ledger.pieces import function_link, proof_link
from capest_paper.markdown import table
from capest_paper.records import Kind, Record, main_label, of_kind
from capest_paper.roles import role

NAME = "ledger-library"
TITLE = "The library's formulas"

_INTRODUCTION = """\
Part of [the ledger](ledger.md). Every closed form is locked: a derivation calls it on symbols, \
and proves that it returns the derived result. The estimators run most of them. The rest are \
textbook forms, kept as the reference for a faster or steadier one."""


def paragraphs(records: list[Record]) -> list[str]:
    locks_by_function: dict[str, list[Record]] = {}
    for record in of_kind(records, Kind.LOCK):
        locks_by_function.setdefault(record["function"], []).append(record)

    rows_by_module: dict[str, list[list[str]]] = {}
    for function in sorted(locks_by_function):
        module, _, _ = function.rpartition(".")
        row = [function_link(function), _links(locks_by_function[function]), role(function)]
        rows_by_module.setdefault(module, []).append(row)

    parts = [f"# {TITLE}", _INTRODUCTION]
    for module, rows in rows_by_module.items():
        parts.append(f"## `{module}`")
        parts.append(table(["Function", "Locked in", "Role"], rows))
    return parts


def _links(locks: list[Record]) -> str:
    """A link to the first of the locks in each appendix."""
    links: dict[str, str] = {}
    for record in locks:
        links.setdefault(record["notebook"], proof_link(record, main_label(record)))
    return ", ".join(links.values())
