"""What the chapters share: one figure style, and computed prose, tables and captions."""

import os
from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO
from itertools import count
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from IPython.display import Image, display
from matplotlib.figure import Figure

FIGURES = Path(__file__).resolve().parent.parent / "figures"
FIGURE_TYPE = "application/vnd.capest.figure+json"

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, GREY = "#CC79A7", "#56B4E9", "#666666"
WIDTH = 7.5  # inches: every figure is this wide, so that its type has one size on the page

_figure_numbers: Iterator[str] = iter(())


def chapter(number: int) -> None:
    """Set the figure style, and start numbering this chapter's figures."""
    global _figure_numbers
    _figure_numbers = (f"{number}.{index}" for index in count(1))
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
    display({"text/markdown": text, "text/plain": text}, raw=True)


def table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Show a table of formatted entries: the first column to the left, the rest to the right."""
    rule = [":--", *["--:"] * (len(header) - 1)]
    say("\n".join("| " + " | ".join(map(str, row)) + " |" for row in [header, rule, *rows]))


def show(figure: Figure, name: str, caption: str, *, save: bool = True) -> None:
    """Show a figure with its numbered caption, and write it to ``figures/<name>.png``.

    nbval does not compare pictures, so the output also carries a summary of the plotted numbers.
    """
    picture = BytesIO()
    figure.savefig(picture, format="png", metadata={"Software": None})
    # The tests run the notebooks too, and must leave the stored figures alone.
    if save and "PAPER_KEEP_FIGURES" not in os.environ:
        FIGURES.mkdir(exist_ok=True)
        (FIGURES / f"{name}.png").write_bytes(picture.getvalue())
    record = {"name": name, "data": plotted_numbers(figure)}
    png = Image(picture.getvalue())._repr_mimebundle_()[0]
    display({**png, "text/plain": f"<Figure {name}>", FIGURE_TYPE: record}, raw=True)
    say(f"**Figure {next(_figure_numbers)}.** {caption}")
    plt.close(figure)


def plotted_numbers(figure: Figure) -> list[str]:
    """For each panel, weighted means of the sizes of its x, y and colour values, rounded."""
    summaries = []
    for ax in figure.axes:
        points = [line.get_xydata() for line in ax.lines]
        points += [p.get_patch_transform().transform(p.get_path().vertices) for p in ax.patches]
        for collection in ax.collections:
            points += [collection.get_offsets(), *(p.vertices for p in collection.get_paths())]
        colours = [artist.get_array() for artist in (*ax.images, *ax.collections)]
        columns = [[np.asarray(xy)[:, axis] for xy in points] for axis in (0, 1)]
        columns.append([values for values in colours if values is not None])
        summaries.append(" ".join(_weighted_size(column) for column in columns))
    return summaries


def _weighted_size(arrays: list[Any]) -> str:
    """The weights rise along and across the arrays, so that a change of order shows too."""
    total = 0.0
    for place, array in enumerate(arrays, 1):
        sizes = np.abs(np.ma.masked_invalid(np.ma.asarray(array, dtype=float)).compressed())
        if sizes.size:
            total += place * np.average(sizes, weights=np.sqrt(np.arange(2, sizes.size + 2)))
    return f"{total:.4g}"
