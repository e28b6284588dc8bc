"""The record in which a result describes itself. It is all that the report knows of a method."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

from capest._base.display import Axes, Displayed, Labelled, Page, Section, as_notes
from capest._base.formats import format_count, format_interval, format_share
from capest._estimators.answer import Answer, in_words
from capest._estimators.misfit import Misfit


class NoEstimate(Enum):
    """Why the figures come from the prior and not from the counts. A value follows "because"."""

    NO_OVERLAP = "no item is on two lists"
    NO_UPPER_LIMIT = "the overlaps set no upper limit"


class LowerBound(NamedTuple):
    """A bound on the number missed that holds even if the model does not."""

    whose: str
    missed: float


class Row(NamedTuple):
    label: str
    text: str
    in_report: bool = True


class Note(NamedTuple):
    text: str
    in_report: bool = True


@dataclass(frozen=True, kw_only=True, repr=False)
class Summary(Displayed):
    """A result's figures, its warnings and what it assumes."""

    method: str  # its name, such as "two-lists"
    title: str
    model: str  # in a methods sentence, it follows "using"
    assumes: str
    citation: str
    settings: Sequence[str] = ()  # options that a methods sentence must state
    default_origin: str = ""  # what a calibrated default was chosen on

    answer: Answer[Any]  # the figures that are shown; usually the result itself
    plot: Callable[..., Axes]  # the picture of those figures, as `Result.plot`
    level: float
    interval_kind: str = "credible"
    lower_bound: LowerBound | None = None
    details: Sequence[Row] = ()
    paragraphs: Sequence[Labelled] = ()

    no_estimate: NoEstimate | None = None
    identifiable: bool = True
    misfit: Misfit | None = None
    notes: Sequence[Note] = ()

    def rows(self, *, for_report: bool = False) -> list[Labelled]:
        """The figures and the details. A report leaves out those that it gives elsewhere."""
        answer = self.answer
        missed = in_words(answer.missed, self.level)
        rows = [Row("Found", format_count(answer.observed), in_report=False)]
        if self.no_estimate:
            rows.append(Row("Missed", f"no estimate: {self.no_estimate.value}"))
            rows.append(Row("The prior's guess", missed))
        else:
            shares = answer.completeness(self.level)
            rows.append(Row("Missed", missed))
            rows.append(Row("Total", in_words(answer.total, self.level)))
            rows.append(Row("Completeness", format_interval(shares, self.level, format_share)))
        rows += self.details
        return [(row.label, row.text) for row in rows if row.in_report or not for_report]

    def page(self) -> Page:
        notes = as_notes([note.text for note in self.notes])
        return Page([Section(self.title, self.rows())], [*self.paragraphs, *notes])

    def _page(self) -> Page:
        return self.page()
