"""What the chapters share: one figure style, and computed prose, tables and captions."""

import os
from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# The book and the PDF know a figure, a slider and a numbered table by these, in an output.
FIGURE_TYPE = "application/vnd.capest.figure+json"
SLIDER_KEY = "slider"
NUMBERED_TABLE_KEY = "numbered_table"

NOTE = "> **With these inputs, this no longer applies:**"

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
GREY = "#666666"

WIDTH = 7.5  # inches: every figure is this wide, so that its type has one size on the page
_FRAME_QUALITY = 70  # of 100: a notebook stores every frame of its sliders, so they must be small
_VECTOR_DPI = 300  # for the parts of a vector figure that are images

_chapter = 0
_shown: dict[tuple[int, str], list[str]] = {}  # the names of each chapter's figures, and tables


def chapter(number: int) -> None:
    """Set the figure style, and the number that this chapter's figures and tables carry."""
    global _chapter
    _chapter = number
    plt.switch_backend("agg")
    plt.rcdefaults()
    plt.rc("figure", figsize=(WIDTH, 3.6), dpi=130)
    plt.rc("figure.constrained_layout", use=True)
    plt.rc("font", size=10)
    plt.rc("axes", titlesize=10, prop_cycle=plt.cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE]))
    plt.rc("axes.spines", top=False, right=False)
    plt.rc("legend", frameon=False, fontsize=9)


def say(text: str) -> None:
    """Show Markdown, so that the numbers in a sentence can come from the code."""
    _show_markdown(text, metadata={})


def expect(holds: Any, claim: str) -> None:
    """Check a sentence or a printed value against the code, and say so if it no longer applies.

    The stored notebooks hold no such note, so one fails `make test` and stops no reader.
    """
    if not np.all(holds):
        say(f"{NOTE} {claim}")


def table(
    header: Sequence[str], rows: Iterable[Sequence[Any]], name: str = "", caption: str = ""
) -> None:
    """Show a table of formatted entries: the first column to the left, the rest to the right.

    Given a name and a caption, it is numbered.
    """
    alignments = [":--"] + ["--:"] * (len(header) - 1)
    text = "\n".join(_table_row(row) for row in [header, alignments, *rows])
    if name:
        captioned = f"{_numbered('Table', name)} {caption}\n\n{text}"
        _show_markdown(captioned, metadata={NUMBERED_TABLE_KEY: name})
    else:
        say(text)


def show(figure: Figure, name: str, caption: str, *, save: bool = True) -> None:
    """Show a figure with its numbered caption. `make paper` stores it as ``figures/<name>.png``."""
    _show_figure(figure, name, caption, plotted_numbers(figure), metadata={}, save=save)


def slider(
    draw: Callable[[Any], Figure],
    values: Iterable[Any],
    name: str,
    caption: str,
    *,
    label: str,
    default: Any,
) -> None:
    """Show ``draw(default)`` as `show` does. In the book, a slider moves through all `values`.

    `label` formats a value, as in ``"Overlap: {}"``. The frames are drawn now and kept in the
    output's metadata, which only the book reads.
    """
    values = sorted({*values, default})
    frames = []
    numbers = []
    for value in values:
        figure = draw(value)
        numbers += plotted_numbers(figure)
        frame = _rendered(figure, "webp", pil_kwargs={"quality": _FRAME_QUALITY})
        frames.append({"label": label.format(value), "webp": b64encode(frame).decode()})
        plt.close(figure)
    control = {"frames": frames, "start": values.index(default)}
    _show_figure(draw(default), name, caption, numbers, metadata={SLIDER_KEY: control}, save=True)


def _show_markdown(text: str, metadata: dict[str, Any]) -> None:
    display({"text/markdown": text, "text/plain": text}, metadata=metadata, raw=True)


def _table_row(entries: Sequence[Any]) -> str:
    return "| " + " | ".join(str(entry) for entry in entries) + " |"


def _show_figure(
    figure: Figure,
    name: str,
    caption: str,
    numbers: list[str],
    *,
    metadata: dict[str, Any],
    save: bool,
) -> None:
    # Without Matplotlib's version in it, the same picture has the same bytes.
    png = _rendered(figure, "png", metadata={"Software": None})

    # Only the paper's own runner names these folders: JupyterLab and the tests write nothing.
    picture_folder = os.environ.get("PAPER_PICTURES")
    if picture_folder and save:
        _store(Path(picture_folder, f"{name}.png"), png)
    vector_folder = os.environ.get("PAPER_VECTORS")
    if vector_folder:
        _store(Path(vector_folder, f"{name}.pdf"), _vector_copy(figure, png))

    data = {
        "image/png": b64encode(png).decode(),
        "text/plain": f"<Figure {name}>",
        # nbval does not compare pictures, but it does compare this summary of the plotted numbers.
        FIGURE_TYPE: {"name": name, "data": numbers},
    }
    display(data, metadata=metadata, raw=True)
    say(f"{_numbered('Figure', name)} {caption}")
    plt.close(figure)


def _vector_copy(figure: Figure, png: bytes) -> bytes:
    """The figure as a PDF. It carries the picture's digest, so that a stale copy can be told."""
    figure.set_layout_engine("none")  # keep the layout that the picture has
    metadata = {"Subject": sha256(png).hexdigest(), "CreationDate": None}
    return _rendered(figure, "pdf", metadata=metadata, dpi=_VECTOR_DPI)


def _numbered(kind: str, name: str) -> str:
    """A name keeps the number that it first got, however often its cell is run."""
    names = _shown.setdefault((_chapter, kind), [])
    if name not in names:
        names.append(name)
    return f"**{kind} {_chapter}.{names.index(name) + 1}.**"


def _rendered(figure: Figure, file_format: str, **options: Any) -> bytes:
    picture = BytesIO()
    figure.savefig(picture, format=file_format, **options)
    return picture.getvalue()


def _store(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def plotted_numbers(figure: Figure) -> list[str]:
    """For each panel, weighted means of the sizes of its x, y and colour values, rounded."""
    summaries = []
    for ax in figure.axes:
        points = _plotted_points(ax)
        x_values = [xy[:, 0] for xy in points]
        y_values = [xy[:, 1] for xy in points]
        sizes = [_weighted_size(values) for values in (x_values, y_values, _colour_values(ax))]
        summaries.append(" ".join(sizes))
    return summaries


def _plotted_points(ax: Axes) -> list[np.ndarray]:
    """The points of each line, bar, marker and filled area, as arrays of (x, y) rows."""
    points = [line.get_xydata() for line in ax.lines]
    for patch in ax.patches:
        corners = patch.get_path().vertices
        points.append(patch.get_patch_transform().transform(corners))
    for collection in ax.collections:
        points.append(collection.get_offsets())
        points += [path.vertices for path in collection.get_paths()]
    return [np.asarray(xy) for xy in points]


def _colour_values(ax: Axes) -> list[np.ndarray]:
    """The numbers that a colour scale shows."""
    arrays = [artist.get_array() for artist in (*ax.images, *ax.collections)]
    return [array for array in arrays if array is not None]


def _weighted_size(arrays: list[np.ndarray]) -> str:
    """The weights rise along and across the arrays, so that a change of order shows too."""
    total = 0.0
    for position, array in enumerate(arrays, start=1):
        values: np.ma.MaskedArray = np.ma.asarray(array, dtype=float)
        finite_values = np.ma.masked_invalid(values).compressed()
        if finite_values.size > 0:
            weights = np.sqrt(np.arange(2, finite_values.size + 2))
            total += position * np.average(np.abs(finite_values), weights=weights)
    return f"{total:.4g}"
