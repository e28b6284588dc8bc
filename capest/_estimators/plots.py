"""One answer or several, each as an interval for the number missed."""

import math
import textwrap

import numpy as np
from matplotlib.axes import Axes

from capest._base.formats import format_level
from capest._base.plots import BLUE, LARGEST_DRAWN, RED, axes, count_axis
from capest._estimators.answer import LIKELY, with_limits
from capest._estimators.summary import Summary

_TITLE_WIDTH = 85  # in characters


def plot_answers(answers: dict[str, Summary], ax: Axes | None) -> Axes:
    """A row for each answer, under its title and its figures."""
    ax = axes(ax)
    drawn = [summary for summary in answers.values() if not summary.no_estimate]
    values = np.array([with_limits(summary.answer.missed, summary.level) for summary in drawn])
    largest = min(values[np.isfinite(values)].max(initial=5), LARGEST_DRAWN)
    no_upper_limit = np.isinf(values).any()
    right = largest * (10 if no_upper_limit else 1.3)

    for row, (title, summary) in enumerate(answers.items()):
        title = textwrap.shorten(title, _TITLE_WIDTH, placeholder="...")
        label = f"{title}\n{summary.figures()[0].text}"
        ax.text(0.01, row - 0.12, label, transform=ax.get_yaxis_transform(), va="bottom")
        if summary.no_estimate:
            continue
        colour = BLUE if row == 0 else RED
        estimate, low, high = with_limits(summary.answer.missed, summary.level)
        start = estimate if summary.is_lower_bound else low
        ax.plot([start, min(high, right)], [row, row], color=colour, linewidth=1.5)
        if high > right:
            ax.plot(right, row, ">", color=colour, clip_on=False)
        if summary.level > LIKELY and not summary.is_lower_bound:
            likely = np.minimum(summary.answer.missed.interval(LIKELY), right)
            ax.plot(likely, [row, row], color=colour, linewidth=6, solid_capstyle="butt")
        if math.isfinite(estimate):
            ax.plot(estimate, row, "o", color=colour, markerfacecolor="white", clip_on=False)

    left = np.floor(values[np.isfinite(values)].min(initial=largest) / 2)
    log = right > 30 * (left + 1)
    count_axis(ax, left, right, log=log)
    ax.set(xlim=(left, right), ylim=(len(answers) - 0.7, -0.75), yticks=[])
    ax.spines[["left", "right", "top"]].set_visible(False)
    label = "Number missed (log scale)" if log else "Number missed"
    ax.set_xlabel(f"{label}; a thick bar is the {format_level(LIKELY)} interval")
    if not drawn:
        ax.set_axis_off()
    return ax
