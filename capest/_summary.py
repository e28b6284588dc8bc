"""How every result shows itself: as text, as an HTML table and as JSON."""

import html
import math
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np


class Completeness(NamedTuple):
    """The share of the population that was found, with its interval."""

    share: float
    low: float
    high: float


class Summary(ABC):
    """A result with a title, labelled rows and notes."""

    notes: list[str]

    @abstractmethod
    def _title(self) -> str: ...

    @abstractmethod
    def _rows(self, level: float) -> list[tuple[str, str]]: ...

    def _sections(self) -> list[tuple[str, list[tuple[str, str]]]]:
        return [(self._title(), self._rows(0.95))]

    def _paragraphs(self) -> list[tuple[str, str]]:
        return [("Note", note) for note in self.notes]

    def __str__(self) -> str:
        blocks = []
        for title, rows in self._sections():
            width = max(len(label) for label, _ in rows)
            lines = (f"  {label:<{width}}  {value}" for label, value in rows)
            blocks.append("\n".join([title, *lines]))
        wrap = textwrap.TextWrapper(88, subsequent_indent="  ", break_on_hyphens=False).fill
        blocks.append("\n".join(wrap(f"{label}: {text}") for label, text in self._paragraphs()))
        return "\n\n".join(blocks).rstrip()

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        left, parts = 'style="text-align: left"', []
        for title, rows in self._sections():
            cells = (
                f"<tr><th {left}>{_text(a)}</th><td {left}>{_text(b)}</td></tr>" for a, b in rows
            )
            parts.append(f"<p><strong>{_text(title)}</strong></p><table>{''.join(cells)}</table>")
        parts += [f"<p><em>{label}:</em> {_text(text)}</p>" for label, text in self._paragraphs()]
        # The classes keep MathJax away from a dollar sign in a list's name.
        return f'<div class="capest-result tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _text(plain: str) -> str:
    # JupyterLab typesets between two dollar signs unless a tag parts them.
    return html.escape(plain).replace("$", "<span>$</span>")


def format_count(value: float, decimals: int = 0) -> str:
    """A count for a reader: with separators, and with no more digits than are known."""
    if math.isnan(value):
        return "not determined"
    if math.isinf(value):
        return "infinity"
    return f"{value:,.{decimals}f}" if abs(value) < 1e13 else f"{value:.4g}"


def format_share(share: float) -> str:
    """A percentage that reads 0% or 100% only when it is exactly that."""
    if math.isnan(share):
        return "not determined"
    if share in (0, 1):
        return f"{share:.0%}"
    if share < 0.0005:
        return "under 0.1%"
    return "over 99.9%" if share >= 0.9995 else f"{share:.1%}"


def format_level(level: float) -> str:
    """0.95 as ``95%``, and 0.975 as ``97.5%``."""
    return f"{100 * level:.10g}%"


def format_interval(
    values: Iterable[float], level: float, style: Callable[[float], str] = format_count
) -> str:
    """An estimate and its two limits, as in ``4 (95% interval 0 to 10)``."""
    estimate, low, high = map(style, values)
    return f"{estimate} ({format_level(level)} interval {low} to {high})"


def json_ready(value: Any) -> Any:
    """`value` in the types of strict JSON: infinity becomes ``"inf"``, and nan ``None``."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): json_ready(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [json_ready(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
