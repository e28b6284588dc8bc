"""A stored figure outlasts a difference in rounding, and no real change."""

import copy
import shutil

import matplotlib.pyplot as plt
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from capest_paper import figures, notebooks, runner

import paper

# One level of blue away from paper.BLUE: what another processor's rounding does to a pixel.
NEARLY_BLUE = "#0072B3"
REAL_CHANGES = {
    # So small a move that the rounded summary of the plotted numbers stays the same.
    "a moved point": {"height": 1000.02},
    "another digit": {"label": "n = 18"},
    "another colour": {"colour": paper.GREEN},
    "another size": {"inches": 3.1},
}
CHAPTER = """# %%
import matplotlib.pyplot as plt
from paper import chapter, show

chapter(1)
figure, ax = plt.subplots()
ax.plot([0, 1], [0, 1], color="{colour}")
show(figure, "line", "A line.")
"""


def drawing(height=1000.0, label="n = 10", colour=paper.BLUE, inches=3.0):
    figure, ax = plt.subplots(figsize=(inches, 2), dpi=130, layout="constrained")
    ax.plot([0, 1, 2], [999, 999.5, 1001], color=colour, linewidth=1)
    ax.plot(1, height, "o", markersize=3, color=colour)
    ax.set(xlabel=label, ylim=(999, 1001))
    return figure


@pytest.fixture
def notebook_with(monkeypatch):
    """Makes a notebook with one slider, given the options of its picture and of its other frame."""
    outputs = []

    def display(data, metadata, raw):
        outputs.append(new_output("display_data", data, metadata=metadata))

    def make(picture, frame):
        outputs.clear()
        options = [picture, frame]
        paper.slider(lambda i: drawing(**options[i]), [1], "a", "A.", label="{}", default=0)
        return new_notebook(cells=[new_code_cell(outputs=list(outputs))])

    monkeypatch.setattr(paper, "display", display)
    monkeypatch.setattr(paper, "_shown", {})
    return make


def figure_output(notebook):
    return notebook.cells[0].outputs[0]


def test_an_imperceptible_difference_keeps_the_picture_and_the_frames(notebook_with):
    stored = notebook_with(picture={}, frame={})
    fresh = notebook_with(picture={"colour": NEARLY_BLUE}, frame={"colour": NEARLY_BLUE})
    assert figure_output(fresh).data != figure_output(stored).data
    assert figure_output(fresh).metadata != figure_output(stored).metadata

    figures.keep_unchanged(fresh, stored)
    assert figure_output(fresh) == figure_output(stored)


@pytest.mark.parametrize("place", ["picture", "frame"])
@pytest.mark.parametrize("change", REAL_CHANGES)
def test_a_real_change_is_not_undone(notebook_with, place, change):
    unchanged = {"picture": {}, "frame": {}}
    stored = notebook_with(**unchanged)
    fresh = notebook_with(**(unchanged | {place: REAL_CHANGES[change]}))
    as_drawn = copy.deepcopy(figure_output(fresh))
    # Only the pixels can tell the two apart.
    assert as_drawn.data[paper.FIGURE_TYPE] == figure_output(stored).data[paper.FIGURE_TYPE]

    figures.keep_unchanged(fresh, stored)
    assert figure_output(fresh) == as_drawn != figure_output(stored)


def test_a_run_keeps_the_file_the_notebook_and_the_vector_in_step(tmp_path):
    script = tmp_path / "notebooks" / "01_line.py"
    script.parent.mkdir()
    shutil.copy(paper.__file__, script.parent)

    def picture_after_a_run(colour):
        script.write_text(CHAPTER.format(colour=colour))
        runner.run([script])
        png = (tmp_path / runner.PICTURES / "line.png").read_bytes()
        assert figures.pictures(notebooks.read(script.with_suffix(".ipynb"))) == {"line": png}
        assert figures.is_copy_of((tmp_path / runner.VECTORS / "line.pdf").read_bytes(), png)
        return png

    first = picture_after_a_run(paper.BLUE)
    assert picture_after_a_run(NEARLY_BLUE) == first
    assert picture_after_a_run(paper.GREEN) != first
