"""``--plot``: the report's picture, as a file."""

import io
import os
import warnings
from pathlib import Path

from capest._base.spelling import spell
from capest._report.report import Report

_FORMATS = (".png", ".svg", ".pdf")
_OVERLAPS_HEIGHT = 3.2


def check_target(path: Path, inputs: list[str], matches: str | None, force: bool) -> None:
    """Before any work is done, refuse a file that must not be written."""
    import capest_io

    if path.suffix.lower() not in _FORMATS:
        raise ValueError(f"--plot {path}: the name must end in .png, .svg or .pdf")
    if matches and os.path.realpath(path) == os.path.realpath(matches):
        raise ValueError("--plot and --matches need different files")
    with capest_io.spelled_by(spell):
        capest_io.check_target("plot", path, inputs, force)


def save(report: Report, path: Path, force: bool) -> None:
    from matplotlib.figure import Figure

    answers_height = 0.8 + 0.9 * len(report.answers)  # in inches
    figure = Figure(figsize=(7.5, _OVERLAPS_HEIGHT + answers_height), dpi=150, layout="constrained")
    # Subfigures, so that a list's long name does not narrow the answers.
    heights = [answers_height, _OVERLAPS_HEIGHT]
    upper, lower = figure.subfigures(2, squeeze=False, hspace=0.06, height_ratios=heights).flat
    report.plot(upper.subplots())
    report.data.plot(lower.subplots())

    # Drawn in memory first, so that a failure leaves no broken file.
    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a list's name in a script that the font lacks
        figure.savefig(picture, format=path.suffix[1:].lower())
    with path.open("wb" if force else "xb") as file:
        file.write(picture.getvalue())
