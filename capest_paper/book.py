"""Build the HTML book from the executed notebooks and the docs.

The notebooks use plain Markdown, so that they read well anywhere. Copies of them are given what
only the book can have: captioned figures, sliders, hidden code, and links to a proof or a function.
"""

import base64
import html
import json
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from io import BytesIO
from itertools import chain
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from capest_paper import ledger, notebooks, pages

# The style sheet hides the working code unless this is ticked, so the switch needs no script.
_TOOLS = (
    '<div class="code-switch"><label><input type="checkbox"> Show all the code</label> '
    '<a href="_static/{}" download>Download the notebook</a> (zip; it needs capest)</div>'
)


class BookError(RuntimeError):
    """Sphinx gave a warning or an error."""


def build(root: Path, target: Path) -> Path:
    """Build the book of the paper in `root` under `target`, and return its front page."""
    source, site = target / "source", target / "html"
    for folder in (source, site):
        shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(root / "docs" / "book", source)
    for page in [*(root / "docs").glob("*.md"), *(root / "docs" / "book").glob("*.md")]:
        text = pages.relink(page.read_text(encoding="utf-8"), page)
        if page.stem == "ledger":
            text += "\n".join(["", "```{toctree}", ":hidden:", "", *ledger.PARTS, "```", ""])
        elif page.stem in ledger.PARTS:
            text = f"{{.ledger}}\n{text}"
        (source / page.name).write_text(text, encoding="utf-8")
    for path in notebooks.find(root):
        nbformat.write(_prepared(path, source), source / f"{pages.name(path)}.ipynb")
    command = [sys.executable, "-m", "sphinx", "-q", "-W", "-d", source / ".doctrees", source, site]
    run = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    if run.returncode:
        raise BookError(f"the book did not build.\n{run.stderr.strip()}")
    return site / "index.html"


def _prepared(path: Path, source: Path) -> NotebookNode:
    """The book's copy of a notebook. Its pictures, and the original, go in the folder `source`."""
    notebook = notebooks.read(path)
    placed: set[str] = set()
    cells = (_for_the_book(cell, path, source, placed) for cell in notebook.cells)
    notebook.cells = list(chain.from_iterable(cells))
    original = f"downloads/{pages.name(path)}.zip"
    _store(source / "static" / original, _with_its_helpers(path))
    title, _, rest = notebook.cells[0].source.partition("\n")
    notebook.cells[0].source = f"{title}\n\n{_TOOLS.format(original)}\n{rest}"
    del notebook.metadata["jupytext"]
    return notebook


def _with_its_helpers(path: Path) -> bytes:
    """A zip that runs alone. From a disk, a browser would also show a bare notebook as text."""
    folder = path.parent
    patterns = ("[a-z]*.py", "*.csv", "audit/*.py", "examples/*.*")
    helpers = [file for pattern in patterns for file in folder.glob(pattern)]
    with ZipFile(archive := BytesIO(), "w", ZIP_DEFLATED, strict_timestamps=False) as zipped:
        for file in (path, *sorted(helpers)):
            zipped.write(file, pages.name(path) / file.relative_to(folder))
    return archive.getvalue()


def _for_the_book(
    cell: NotebookNode, path: Path, source: Path, placed: set[str]
) -> Iterator[NotebookNode]:
    """The cell, and after it the outputs that are prose, each as a Markdown cell."""
    if cell.cell_type != "code":
        yield new_markdown_cell(pages.relink(cell.source, path))
        return
    prose, kept = [], []
    for part in pages.parts(cell, path, placed):
        match part:
            case pages.Figure():
                prose.append(_figure(part, source))
            case pages.Table(caption, text):
                prose.append(f"```{{container}} captioned\n{caption}\n\n{text}\n```")
            case pages.Step(text, style, anchors):
                targets = "".join(f"({anchor})=\n" for anchor in anchors)
                prose.append(f"{targets}```{{container}} record {style}\n{text}\n```")
            case str():
                prose.append(part)
            case _:
                kept.append(part)
    cell.outputs = kept
    if not pages.shows_its_code(cell):
        cell.metadata["tags"] = ["working"]
    yield from (cell, *map(new_markdown_cell, prose))


def _figure(figure: pages.Figure, source: Path) -> str:
    _store(source / f"{figure.name}.png", figure.png)
    described = re.sub(r"[*$\\]|\]\([^)]*\)|\[(?=[^]]*\]\()", "", figure.caption)
    text = (
        f"```{{figure}} {figure.name}.png\n:alt: {json.dumps(described)}\n\n{figure.caption}\n```"
    )
    if not figure.slider:
        return text
    frames = []
    for index, frame in enumerate(figure.slider["frames"]):
        place = f"static/frames/{figure.name}-{index}.webp"
        _store(source / place, base64.b64decode(frame["webp"]))
        frames.append({"label": frame["label"], "picture": f"_{place}"})
    control = html.escape(json.dumps({"frames": frames, "start": figure.slider["start"]}))
    return f'{text}\n\n<div data-slider="{control}"></div>'


def _store(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
