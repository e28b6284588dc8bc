"""``--plot``: the report's picture, as a file."""

import io
import os
import warnings
from pathlib import Path

from capest._base.spelling import spell
from capest._report.report import Report

_FORMATS = (".png", ".svg", ".pdf")


def check_target(path: Path, inputs: list[str], matches: str | None, force: bool) -> None:
    """Before any work is done, refuse a file that must not be written."""
    import capest_io

    if path.suffix.lower() not in _FORMATS:
        raise ValueError(f"--plot {path}: the name must end in .png, .svg or .pdf")
    if matches and os.path.realpath(path) == os.path.realpath(matches):
        raise ValueError("--plot and --matches need different files")
    with capest_io.spelled_by(spell):
        capest_io.check_target("plot", path, inputs, force)


def save(report: Report, level: float, path: Path, force: bool) -> None:
    from matplotlib.figure import Figure

    figure = Figure(dpi=150, layout="constrained")
    if report.hidden_dependence is None:
        figure.set_size_inches(7.5, 3.8)
        report.plot(figure.subplots())
    else:
        figure.set_size_inches(7.5, 7.2)
        upper, lower = figure.subplots(2)
        report.hidden_dependence.plot(upper, level=level)
        upper.set_title("Allowing for hidden dependence")
        report.plot(lower)
        lower.set_xlabel(f"{lower.get_xlabel()}, if the model holds")

    # Drawn in memory first, so that a failure leaves no broken file.
    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a list's name in a script that the font lacks
        figure.savefig(picture, format=path.suffix[1:].lower())
    with path.open("wb" if force else "xb") as file:
        file.write(picture.getvalue())
