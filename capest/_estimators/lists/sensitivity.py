"""One set of counts under several capture priors."""

from typing import Any

import numpy as np

from capest._base.display import Axes, Displayed, Page, Section, as_notes
from capest._base.formats import format_level, format_share, json_ready
from capest._estimators.answer import in_words, with_limits


class Sensitivity(Displayed):
    """How an estimate moves with the capture prior, from `ManyListResult.sensitivity`.

    Attributes
    ----------
    results : dict
        The `ManyListResult` under each Dirichlet weight.
    notes : list of str
        The weights under which the posterior does not exist.
    """

    def __init__(self, results: dict[float, Any], notes: list[str], saturated: str) -> None:
        if not results:
            raise ValueError(" ".join(notes) or "capture_priors must hold at least one weight")
        self.results = results
        self.notes = notes
        self._saturated = saturated

    def to_dict(self, level: float = 0.95) -> dict[str, Any]:
        """Each result's own ``to_dict``, under its weight."""
        results = {weight: result.to_dict(level) for weight, result in self.results.items()}
        return json_ready({"results": results, "notes": self.notes})

    def plot(self, ax: Axes | None = None, *, level: float = 0.95) -> Axes:
        """Draw the median total and its interval against the weight."""
        from capest._base.plots import BLUE, LARGEST_DRAWN, axes, count_labels

        ax = axes(ax)
        totals = [with_limits(result.total, level) for result in self.results.values()]
        median, low, high = np.minimum(totals, LARGEST_DRAWN).T
        x = np.arange(len(totals))
        label = f"Median and {format_level(level)} interval"
        ax.errorbar(x, median, [median - low, high - median], fmt="o", color=BLUE, label=label)
        ax.set_xticks(x, [_as_fraction(weight) for weight in self.results])
        ax.set(xlabel="Prior weight of a history", ylabel="Total")
        if high.max() > 100 * low.min():
            ax.set_yscale("log")
        ax.yaxis.set_major_formatter(count_labels())
        ax.margins(x=0.1, y=0.15)
        # Only a title, since a sample marker would look like one more point.
        ax.legend(handles=[], title=label, loc="upper right", frameon=False)
        return ax

    def _page(self) -> Page:
        rows = []
        for weight, result in self.results.items():
            total = in_words(result.total, 0.95)
            saturated = format_share(result.model_probabilities.get(self._saturated, 0.0))
            rows.append((f"{weight:g}", f"{total}; saturated model {saturated}"))
        title = "The total under each prior weight of a history"
        return Page([Section(title, rows)], as_notes(self.notes))


def _as_fraction(weight: float) -> str:
    if weight < 1 and (1 / weight).is_integer():
        return f"1/{1 / weight:.0f}"
    return f"{weight:.3g}"
