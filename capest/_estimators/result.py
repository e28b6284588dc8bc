"""What every estimator's result offers."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from capest._base.checks import as_level
from capest._base.display import Axes, Displayed, Page
from capest._base.formats import json_ready
from capest._distributions.distribution import Distribution
from capest._estimators.answer import Answer, Quantity, figures
from capest._estimators.summary import Summary


class Result(Answer[Quantity], Displayed):
    """A method's answer, with its words, its JSON and its picture.

    A subclass gives `_summary`, and may give `_entries` and its own `plot`.
    """

    @cached_property
    def notes(self) -> list[str]:
        """Plain sentences on what a reader of this result must know."""
        return [note.text for note in self.summary().notes]

    def summary(self, level: float = 0.95, names: Sequence[str] = ()) -> Summary:
        """The result for printing, with intervals at this level, and the lists under these names.

        What is returned prints, and shows as a table in Jupyter. Its attributes are not public.
        """
        return self._summary(as_level(level), names)

    def to_dict(self, level: float = 0.95) -> dict[str, Any]:
        """The result, ready for ``json.dumps``. Infinity is the string ``"inf"``; nan is None."""
        level = as_level(level)
        entries = {
            "method": self.summary().method,
            **self._entries(level),
            "observed": self.observed,
            "level": level,
            **figures(self, level),
        }
        if isinstance(self.missed, Distribution):
            entries["p_none_missed"] = self.missed.pmf(0)
        return json_ready(entries | {"notes": self.notes})

    def plot(self, ax: Axes | None = None, *, level: float = 0.95) -> Axes:
        """Draw the number missed, with its interval."""
        from capest._estimators.plots import plot_answers

        summary = self.summary(level)
        return plot_answers({summary.title: summary}, ax)

    @abstractmethod
    def _summary(self, level: float, names: Sequence[str]) -> Summary: ...

    def _entries(self, level: float) -> dict[str, Any]:
        """What `to_dict` has besides the figures, such as the ``counts``."""
        return {}

    def _page(self) -> Page:
        return self.summary().page()
