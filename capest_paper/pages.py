"""What the book and the PDF share: pages' names, the links between them, and a notebook's parts."""

import base64
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode

from capest_paper.records import RECORD_TYPE

_FIGURE_TYPE = "application/vnd.capest.figure+json"
_LINK = re.compile(r'(?<!`)\[([^\[\]]+)\]\((?!\w+:|#)([^()\s#]+)(#[^()\s]+)?(?: "([^"]+)")?\)')


class Figure(NamedTuple):
    name: str
    png: bytes
    caption: str
    slider: dict[str, Any] | None


class Table(NamedTuple):
    caption: str
    text: str


class Step(NamedTuple):
    """The record of one step of a derivation. `anchors` are those that lead to it."""

    text: str
    style: str
    anchors: list[str]


def name(path: Path) -> str:
    """The pages are one folder, in which a derivation's name starts with an A."""
    return f"A{path.stem}" if path.parent.name == "derivations" else path.stem


def shows_its_code(cell: NotebookNode) -> bool:
    return bool({"inputs", "visible"} & set(cell.metadata.get("tags", [])))


def relink(text: str, home: Path) -> str:
    """Point a link to code at the reference, and one that names a label at its check."""

    def rewrite(link: re.Match[str]) -> str:
        words, path, fragment, title = link[1], home.parent / link[2], link[3] or "", link[4]
        if path.suffix == ".py":
            function = title or words.strip("`")
            return words if "._" in function else f"[{words}](#{function})"  # private: not listed
        if path.parent.name == "derivations" and (title or re.match("(WK|D|BU|BC) ", words)):
            cell = fragment.partition("#cell-id=")[2]
            return f"[{words}](#{_anchor(path, f'{title or words} {cell}')})"
        if path.suffix == ".ipynb":  # JupyterLab keeps a heading's capitals, and the book does not
            fragment = re.sub(r"[^\w#-]", "", fragment.lower())
        return f"[{words}]({name(path)}{path.suffix}{fragment})"

    return _LINK.sub(rewrite, text)


def parts(
    cell: NotebookNode, path: Path, placed: set[str]
) -> Iterator[Figure | Table | Step | str | NotebookNode]:
    """A code cell's outputs. Prose is a string, and what is none of ours stays an output.

    A label is anchored at its first record on the page, and at its first in each cell. `placed`
    gathers the page's anchors.
    """
    outputs = iter(cell.outputs)
    for output in outputs:
        data = output.get("data", {})
        text = relink(data.get("text/markdown") or data.get("text/latex") or "", path)
        if figure := data.get(_FIGURE_TYPE):
            caption = relink(next(outputs).data["text/markdown"], path)
            png = base64.b64decode(data["image/png"])
            yield Figure(figure["name"], png, caption, output.metadata.get("slider"))
        elif record := data.get(RECORD_TYPE):
            places = [f"{label} {where}" for where in ("", cell.id) for label in record["labels"]]
            anchors = sorted({_anchor(path, place) for place in places} - placed)
            placed.update(anchors)
            style = "differs" if "✗" in text else "checked" if "✓" in text else "stated"
            yield Step(text, style, anchors)
        elif text.startswith("**Table "):
            yield Table(*text.split("\n\n", 1))
        else:
            yield text or output


def _anchor(path: Path, label: str) -> str:
    words = f"{name(path)[:3]} {label}".replace("§", "section ").lower()
    return re.sub(r"[^a-z0-9]+", "-", words).strip("-")
