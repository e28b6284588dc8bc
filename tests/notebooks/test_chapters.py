"""A reader can change any chapter's inputs, and still gets every figure."""

import ast
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

from capest_paper import notebooks, runner

import paper

ROOT = Path(__file__).parents[2]
CHAPTERS = sorted((ROOT / "notebooks").glob("[0-9]*.py"))
OTHER_INPUTS = sorted((Path(__file__).parent / "other_inputs").glob("[0-9]*.py"))


@pytest.fixture
def shown(monkeypatch):
    """What `paper` displays: each output's data, with its metadata."""
    outputs = []
    monkeypatch.setattr(paper, "_shown", {})
    monkeypatch.setattr(
        paper, "display", lambda data, raw, metadata=None: outputs.append(data | (metadata or {}))
    )
    with plt.rc_context():
        yield outputs


def code_cells(path):
    return [cell for cell in notebooks.read(path).cells if cell.cell_type == "code"]


def holds_inputs(cell):
    return "inputs" in cell.metadata.get("tags", [])


def assigned(source):
    names = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Name)]
    return {name.id for name in names if isinstance(name.ctx, ast.Store)}


def stored_outputs(chapter):
    cells = code_cells(chapter.with_suffix(".ipynb"))
    return [output.get("data", {}) for cell in cells for output in cell.outputs]


def figure_names(outputs):
    return [data[paper.FIGURE_TYPE]["name"] for data in outputs if paper.FIGURE_TYPE in data]


def files():
    folders = [ROOT / name for name in ("figures", "notebooks", runner.VECTORS)]
    paths = [path for folder in folders for path in folder.glob("*") if path.is_file()]
    return {path: path.stat().st_mtime_ns for path in paths}


@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda path: path.stem)
def test_a_chapter_names_its_inputs_and_asserts_nothing(chapter):
    cells = code_cells(chapter)
    assert sum(map(holds_inputs, cells)) == sum(map(holds_inputs, cells[:2])) == 1
    assert any(path.name[:2] == chapter.name[:2] for path in OTHER_INPUTS)
    nodes = ast.walk(ast.parse(chapter.read_text(encoding="utf-8")))
    assert [node.lineno for node in nodes if isinstance(node, ast.Assert)] == []


@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda path: path.stem)
def test_every_claim_applies_to_the_published_inputs(chapter):
    texts = [data.get("text/markdown", "") for data in stored_outputs(chapter)]
    assert [text for text in texts if paper.NOTE in text] == []


@pytest.mark.parametrize("inputs", OTHER_INPUTS, ids=lambda path: path.stem)
def test_other_inputs_give_every_figure_and_write_nothing(inputs, shown, monkeypatch):
    (chapter,) = (path for path in CHAPTERS if path.name[:2] == inputs.name[:2])
    monkeypatch.chdir(chapter.parent)
    changes = inputs.read_text(encoding="utf-8")
    names = {"__name__": "__main__"}
    before = files()
    for number, cell in enumerate(code_cells(chapter), 1):
        exec(compile(cell.source, f"code cell {number}", "exec"), names)
        if holds_inputs(cell):
            assert set() < assigned(changes) <= assigned(cell.source)
            exec(changes, names)
    assert figure_names(shown) == figure_names(stored_outputs(chapter))
    assert files() == before


def test_a_precision_that_no_search_reaches_gets_no_plan(shown, monkeypatch):
    (chapter,) = (path for path in CHAPTERS if path.name[:2] == "14")
    monkeypatch.chdir(chapter.parent)
    names = {"__name__": "__main__"}
    for cell in code_cells(chapter):
        exec(cell.source, names)
        names |= {"first_found": 21, "guessed_total": 35, "wanted": [0.3, 0.05]}
    assert names["safe"][0] > 1
    assert names["safe"][1] is None
    assert any("out of reach" in data.get("text/markdown", "") for data in shown)


def line(slope):
    figure, ax = plt.subplots(figsize=(1, 1))
    ax.plot([0, 1], [0, slope])
    return figure


def test_only_a_claim_that_fails_is_noted(shown):
    paper.expect([True, True], "Both hold.")
    paper.expect([True, False], "One fails.")
    assert [data["text/markdown"] for data in shown] == [f"{paper.NOTE} One fails."]


def test_a_cell_that_runs_again_keeps_its_numbers(shown):
    for name in "abab":
        paper.chapter(7)
        paper.table(["x"], [[1]], name, "Caption.")
        paper.show(line(1), name, "Caption.")
    labels = [data["text/markdown"].split("**")[1] for data in shown if "text/markdown" in data]
    assert labels == ["Table 7.1.", "Figure 7.1.", "Table 7.2.", "Figure 7.2."] * 2


def test_a_slider_shows_its_default_and_keeps_a_frame_for_each_value(shown):
    paper.slider(line, [1, 3], "a", "Caption.", label="Slope {}", default=2)
    paper.show(line(2), "a", "Caption.")
    control = shown[0]["slider"]
    assert shown[0]["image/png"] == shown[2]["image/png"]
    assert control["frames"][control["start"]]["label"] == "Slope 2"
    assert len({frame["webp"] for frame in control["frames"]}) == 3
    assert len(set(shown[0][paper.FIGURE_TYPE]["data"])) == 3
