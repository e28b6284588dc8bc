"""How anything shows itself: as text, and as HTML in Jupyter."""

import html
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
else:
    Axes = Any  # only a call to plot loads matplotlib

_LINE_WIDTH = 88
_LEFT = 'style="text-align: left"'

Labelled = tuple[str, str]  # a label, and its text


class Section(NamedTuple):
    title: str
    rows: Sequence[Labelled]
    attributes: Mapping[str, str] = {}  # by a row's label, what returns its figure in Python


class Page(NamedTuple):
    """Tables, and under them paragraphs."""

    sections: Sequence[Section]
    paragraphs: Sequence[Labelled]


class Displayed(ABC):
    """Something that prints as its page."""

    @abstractmethod
    def _page(self) -> Page: ...

    def __repr__(self) -> str:
        return str(self)

    def __str__(self) -> str:
        page = self._page()
        blocks = []
        for title, rows, attributes in page.sections:
            label_width = max(len(label) for label, _ in rows)
            text_width = max([len(text) for label, text in rows if label in attributes], default=0)
            lines = [title]
            for label, text in rows:
                line = (
                    f"  {label:<{label_width}}  {text:<{text_width}}  {attributes.get(label, '')}"
                )
                lines.append(line.rstrip())
            blocks.append("\n".join(lines))
        wrapper = textwrap.TextWrapper(_LINE_WIDTH, subsequent_indent="  ", break_on_hyphens=False)
        paragraphs = [wrapper.fill(f"{label}: {text}") for label, text in page.paragraphs]
        blocks.append("\n".join(paragraphs))
        return "\n\n".join(blocks).rstrip()

    def _repr_html_(self) -> str:
        page = self._page()
        parts = []
        for title, rows, attributes in page.sections:
            parts.append(f"<p><strong>{_escaped(title)}</strong></p><table>")
            for label, text in rows:
                cells = f"<th {_LEFT}>{_escaped(label)}</th><td {_LEFT}>{_escaped(text)}</td>"
                if attributes:
                    cells += f"<td {_LEFT}><code>{_escaped(attributes.get(label, ''))}</code></td>"
                parts.append(f"<tr>{cells}</tr>")
            parts.append("</table>")
        for label, text in page.paragraphs:
            parts.append(f"<p><em>{label}:</em> {_escaped(text)}</p>")
        # The classes keep MathJax away from a dollar sign in a list's name.
        return f'<div class="capest-result tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def as_notes(notes: Sequence[str]) -> list[Labelled]:
    return [("Note", note) for note in notes]


def _escaped(plain: str) -> str:
    # JupyterLab typesets between two dollar signs unless a tag parts them.
    return html.escape(plain).replace("$", "<span>$</span>")
