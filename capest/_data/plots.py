"""How the lists overlap."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from capest._base.formats import format_count
from capest._base.plots import BLUE, PALE_BLUE, axes, count_labels

_MOST_BARS = 15
_LONGEST_NAME = 24


def plot_histories(counts: Mapping[str, int], names: Sequence[str], ax: Axes | None) -> Axes:
    """An UpSet plot: a bar for each history, over dots that say which lists it is on."""
    ax = axes(ax)
    present = [history for history, count in counts.items() if count]
    largest = sorted(present, key=counts.__getitem__, reverse=True)[:_MOST_BARS]
    shown = sorted(largest, key=lambda history: (-history.count("1"), history), reverse=True)
    heights = [counts[history] for history in shown]
    colours = [PALE_BLUE if history.count("1") == 1 else BLUE for history in shown]
    bars = ax.bar(range(len(shown)), heights, color=colours, width=0.6)
    ax.bar_label(bars, [format_count(height) for height in heights], fontsize="small")

    top = 1.15 * max(heights, default=1)
    rows = -top * 0.14 * np.arange(1, len(names) + 1)
    for x, history in enumerate(shown):
        on_list = np.array([mark == "1" for mark in history])
        ax.plot(np.full(len(names), x), rows, "o", color="0.88")
        ax.plot(np.full(on_list.sum(), x), rows[on_list], "o-", color="0.2")
    labels = [
        name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 3]}..." for name in names
    ]
    ax.set_yticks(rows, labels, parse_math=False, usetex=False)
    ax.tick_params(length=0)
    ax.set(xticks=[], ylim=(rows[-1] + rows[0] / 2, top))
    ax.spines[:].set_visible(False)
    title = f"{format_count(sum(counts.values()))} found, by the lists that they are on"
    if len(present) > len(shown):
        title += f" (the {len(shown)} commonest of {len(present)} patterns)"
    ax.set_title(title)
    return ax


def plot_frequencies(frequencies: Sequence[int], ax: Axes | None) -> Axes:
    ax = axes(ax)
    heights = np.trim_zeros(np.array(frequencies), "b")
    colours = [PALE_BLUE, *[BLUE] * (len(heights) - 1)]
    ax.bar(np.arange(1, len(heights) + 1), heights, color=colours)
    ax.set(xlabel=f"Times seen, out of {len(frequencies):,}", ylabel="Number found")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    ax.yaxis.set_major_formatter(count_labels())
    ax.spines[["right", "top"]].set_visible(False)
    ax.set_title(f"{format_count(sum(frequencies))} found, by how often they were seen")
    return ax
