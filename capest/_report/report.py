"""A result together with what was read, and the words to report it."""

from typing import Any

from capest._base.formats import format_count, json_ready
from capest._base.summary import Axes, Summary
from capest._data.captures import Captures
from capest._lists.histories import MOST_LISTS
from capest._lists.many import ManyListResult
from capest._lists.result import ListResult
from capest._lists.two import TwoListResult
from capest._report.list_answers import ListAnswers, Section
from capest._report.samples_sentence import samples_sentence
from capest._report.words import ASSUMED, CITATIONS
from capest._samples.fit import RepeatedSamplesFit

Result = TwoListResult | ManyListResult | RepeatedSamplesFit


class Report(Summary):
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
        result: Result,
        chosen: tuple[str, str],
        level: float,
        answers: ListAnswers | None,
        notes: list[str],
    ) -> None:
        self.data, self.result, (self.method, self.reason) = data, result, chosen
        self._level, self._answers = level, answers
        self.hidden_dependence = answers.hidden if answers else None
        # For seven to twelve lists, `result` is a third answer, which the text only mentions.
        self._third = answers is not None and answers.model is not result
        self._model: Any = answers.model if answers else result
        self._notes_shown = [*data.notes, *notes, *self._model.notes]
        self.notes = self._notes_shown + [
            f"As repeated samples: {n}" for n in result.notes if self._third
        ]
        models = ["log-linear"] * self._third + [self.method]
        self.assumptions = [ASSUMED[name] for name in ("always", models[0])]
        self.citation = " ".join(CITATIONS[name] for name in models + ["hidden"] * bool(answers))
        self.sentence = self._sentence()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "result":
            raise AttributeError(name)
        return getattr(self.result, name)

    def to_dict(self) -> dict[str, Any]:
        """The result's own ``to_dict``, with what was read and the words of the report."""
        read = self.data.to_dict()
        words = ("reason", "assumptions", "notes", "sentence", "citation")
        return {
            **self.result.to_dict(self._level),
            "counts": read.pop("counts"),
            "read": read,
            "hidden_dependence": json_ready(self._answers and self._answers.to_dict()),
            **{name: getattr(self, name) for name in words},
        }

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the answer if the model holds, under the names of the lists."""
        ax = getattr(self._model, "_lead", self._model).plot(ax, level=self._level)
        names = ", ".join(self.data.lists) if 0 < len(self.data.lists) <= MOST_LISTS else ""
        title = f"{format_count(self.data.observed)} found{f' on {names}' if names else ''}"
        ax.set_title(
            title if len(title) <= 70 else f"{title[:67]}...", parse_math=False, usetex=False
        )
        return ax

    def _title(self) -> str:
        return self.data._title()

    def _rows(self, level: float) -> list[tuple[str, str]]:
        return self.data._rows(level)

    def _sentence(self) -> str:
        if self._answers:
            return self._answers.sentence()
        if isinstance(self.result, RepeatedSamplesFit):
            return samples_sentence(self.result, self._level)
        return "The searches found nothing, so there is no estimate of the number missed."

    def _sections(self) -> list[Section]:
        own = self.result._title(), self.result._rows(self._level)
        if not self._answers:
            return [*self.data._sections(), own]
        sections = [*self.data._sections(), *self._answers.sections()]
        fit = self.result
        if isinstance(fit, RepeatedSamplesFit) and fit.identifiable and not fit._misfit:
            sections[-1][1].append(("Total as repeated samples", dict(own[1])["Total"]))
        return sections

    def _paragraphs(self) -> list[tuple[str, str]]:
        # The text gives no mean, so it needs no note on which moments exist.
        unneeded = self.result._lost_moments if isinstance(self.result, ListResult) else []
        return [
            *(self._answers.paragraphs() if self._answers else []),
            *(("Note", note) for note in self._notes_shown if note not in unneeded),
            ("Method", f"{'log-linear' if self._third else self.method}, because {self.reason}."),
            ("Assumes", " ".join(self.assumptions)),
            ("For a methods section", self.sentence),
            ("Cite", self.citation),
        ]
