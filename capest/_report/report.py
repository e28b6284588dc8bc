"""A result together with what was read, and the words to report it."""

from collections.abc import Sequence
from typing import Any

from capest._base.checks import as_level
from capest._base.display import Axes, Displayed, Page, Section, as_notes
from capest._base.formats import format_count
from capest._data.captures import Captures, describe
from capest._estimators.answer import Completeness, in_words
from capest._estimators.hidden.result import HiddenDependenceResult
from capest._estimators.result import Result
from capest._report import hidden_factor, sentences
from capest._report.methods import Choice

_ALWAYS_ASSUMED = (
    "The population did not change, and items were matched across lists without error."
)
_MOST_NAMES_IN_TITLE = 6
_LONGEST_TITLE = 70


class Report(Displayed):
    """The result of `estimate`. It also has the attributes of `result`, such as ``missed``.

    Attributes
    ----------
    data : Captures
        What was read.
    result : TwoListResult, ManyListResult or RepeatedSamplesFit
        The method's own result, which assumes that its model holds.
    hidden_dependence : HiddenDependenceResult or None
        The answer that allows for hidden dependence, which the text and `sentence` lead with.
        It is None for a frequency table, for more than twelve lists, or if the method
        ``"repeated-samples"`` was asked for.
    method, reason : str
        The method, and why it was chosen.
    assumptions, notes : list of str
        What the answer rests on, and what else a reader must know.
    sentence, citation : str
        A sentence for a methods section, and the source to cite.
    """

    def __init__(
        self,
        data: Captures,
        choice: Choice,
        level: float,
        result: Result[Any],
        *,
        model: Result[Any],
        hidden: HiddenDependenceResult | None = None,
        notes: Sequence[str] = (),
    ) -> None:
        """`model` is the answer if the model holds: `result`, unless that ignores the histories."""
        self.data = data
        self.result = result
        self.hidden_dependence = hidden
        self.method = choice.method.name
        self.reason = choice.reason
        self._level = level
        self._model = model.summary(level, data.lists)
        self._hidden = hidden.summary(level, data.lists) if hidden else None
        self._aside = result.summary(level, data.lists) if result is not model else None

        self._own_notes = [*data.notes, *notes]
        self.notes = self._own_notes + [note.text for note in self._model.notes]
        if self._aside:
            self.notes += [f"As {self._method_in_words}: {note}" for note in result.notes]
        self.assumptions = [_ALWAYS_ASSUMED, self._model.assumes]
        cited = [self._model, self._aside, self._hidden]
        self.citation = " ".join(summary.citation for summary in cited if summary)
        if self._hidden:
            self.sentence = sentences.for_two_answers(self._hidden, self._model)
        else:
            self.sentence = sentences.for_one_answer(self._model)

    def __getattr__(self, name: str) -> Any:
        # While a report is being unpickled, it has no result yet.
        if name.startswith("_") or name == "result":
            raise AttributeError(name)
        return getattr(self.result, name)

    def completeness(self, level: float | None = None) -> Completeness:
        """That of `result`, by default at the report's level."""
        return self.result.completeness(self._level if level is None else level)

    def interval(self, level: float | None = None) -> tuple[float, float]:
        """The interval for the total of `result`, by default at the report's level."""
        return self.result.total.interval(self._level if level is None else as_level(level))

    def to_dict(self) -> dict[str, Any]:
        """The result's own ``to_dict``, with what was read and the words of the report."""
        read = self.data.to_dict()
        hidden = self.hidden_dependence
        return {
            **self.result.to_dict(self._level),
            "counts": read.pop("counts"),
            "read": read,
            "hidden_dependence": hidden_factor.entries(hidden, self._level) if hidden else None,
            "reason": self.reason,
            "assumptions": self.assumptions,
            "notes": self.notes,
            "sentence": self.sentence,
            "citation": self.citation,
        }

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the answer if the model holds, under the names of the lists."""
        ax = self._model.plot(ax, level=self._level)
        title = f"{format_count(self.data.observed)} found"
        if 0 < len(self.data.lists) <= _MOST_NAMES_IN_TITLE:
            title += f" on {', '.join(self.data.lists)}"
        if len(title) > _LONGEST_TITLE:
            title = title[: _LONGEST_TITLE - 3] + "..."
        ax.set_title(title, parse_math=False, usetex=False)
        return ax

    @property
    def _method_in_words(self) -> str:
        return self.method.replace("-", " ")

    def _page(self) -> Page:
        paragraphs = []
        if self.hidden_dependence:
            paragraphs += hidden_factor.paragraphs(self.hidden_dependence, len(self.data.lists))
        paragraphs += as_notes(self._own_notes)
        paragraphs += as_notes([note.text for note in self._model.notes if note.in_report])
        paragraphs += [
            ("Method", f"{self._model.method}, because {self.reason}."),
            ("Assumes", " ".join(self.assumptions)),
            ("For a methods section", self.sentence),
            ("Cite", self.citation),
        ]
        return Page([describe(self.data), *self._answers()], paragraphs)

    def _answers(self) -> list[Section]:
        if self._hidden is None:
            return [Section(self._model.title, self._model.rows())]
        if_it_holds = self._model.rows(for_report=True)
        aside = self._aside
        if aside and aside.identifiable and not aside.misfit:
            total = in_words(aside.answer.total, self._level)
            if_it_holds.append((f"Total as {self._method_in_words}", total))
        return [
            Section("Allowing for hidden dependence", self._hidden.rows(for_report=True)),
            Section(f"If the model holds: {self._model.title}", if_it_holds),
        ]
