import inspect
import pkgutil
from importlib import import_module
from pathlib import Path

import pytest

from capest import formulas
from capest._paper import ledger

ROOT = Path(__file__).parent.parent
PAGES = ledger.pages(ROOT)
LABELS = [
    *(
        f"{source} {i}"
        for source, last in (("WK", 60), ("BU", 6), ("BC", 9), ("D Prop", 6))
        for i in range(1, last + 1)
    ),
    *(f"D {number}" for number in ("4.1", "4.2", "5.1", "5.2", "5.3")),
    *(f"D App {letter}" for letter in "ABCDEF"),
]


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_page_is_not_stale(path):
    assert path.read_text(encoding="utf-8") == PAGES[path], "run make paper"


def test_every_label_has_one_row():
    lines = PAGES[ROOT / "docs" / "ledger.md"].splitlines()
    rows = [line.split(" | ")[0].removeprefix("| ") for line in lines]
    assert [label for label in LABELS if rows.count(label) != 1] == []


def test_every_closed_form_has_a_lock():
    names = [
        found.name for found in pkgutil.iter_modules(formulas.__path__) if found.name[0] != "_"
    ]
    modules = [import_module(f"capest.formulas.{name}") for name in names]
    closed_forms = {
        f"{module.__name__}.{name}"
        for module in modules
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__
    }
    locked = {
        record["function"] for record in ledger.read_records(ROOT) if record["kind"] == "lock"
    }
    assert closed_forms == locked != set()


@pytest.mark.parametrize(
    ("label", "verdict"),
    [
        ("WK 5", "definition"),
        ("WK 19", "holds as printed"),
        ("WK 47", "corrected"),
        ("BC 9", "corrected"),
    ],
)
def test_verdicts(label, verdict):
    assert f"| {label} | {verdict} |" in PAGES[ROOT / "docs" / "ledger.md"]
