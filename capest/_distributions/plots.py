"""Pictures of a posterior, and of a profile likelihood."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator

from capest._base.arrays import Array
from capest._base.formats import format_count
from capest._base.plots import (
    LARGEST_DRAWN,
    PALE_BLUE,
    RED,
    axes,
    count_axis,
    count_labels,
    interval_label,
    shaded_curve,
)
from capest._distributions.distribution import Distribution
from capest._distributions.interval_estimate import IntervalEstimate

_MOST_BARS = 80


def plot_pmf(missed: Distribution, level: float, ax: Axes | None) -> Axes:
    """Bars where there are few values, a curve where there are many, a log axis for a long tail."""
    ax = axes(ax)
    median = missed.median()
    low, high = missed.interval(level)
    left_out = min(0.001, (1 - level) / 4)
    first, last = np.minimum(missed.ppf([left_out, 1 - left_out]), LARGEST_DRAWN)
    ax.set(xlabel="Number missed", ylabel="Probability")
    if last - first <= _MOST_BARS:
        x = np.arange(first, max(last, first + 5) + 1)
        inside = (low <= x) & (x <= high)
        label = interval_label(low, high, level)
        ax.bar(x[~inside], missed.pmf(x[~inside]), color="0.8")
        ax.bar(x[inside], missed.pmf(x[inside]), color=PALE_BLUE, label=label)
        count_axis(ax, first, last, log=False)
    else:
        long_tail = high - low > 8 * (median - low + 1)
        if not long_tail:
            last = min(last, high + (high - low) / 2)
        spaced = np.geomspace if long_tail else np.linspace
        x = np.round(spaced(first + 1, last + 1, 400)) - 1
        x = np.unique(np.append(x, np.minimum([low, high], last)))
        height = missed.pmf(x)
        if long_tail:
            # Per doubling, so that equal areas still hold equal probability.
            height /= np.log1p(1 / (x + 0.5)) / np.log(2)
            ax.set(xlabel="Number missed (log scale)", ylabel="Probability per doubling")
        count_axis(ax, first, last, log=long_tail)
        shaded_curve(ax, x, height, low, high, level)
        ax.set_xlim(first, last)
    ax.axvline(min(median, last), ymax=0.8, color=RED, label=f"Median: {format_count(median)}")
    ax.set_ylim(0, 1.25 * ax.get_ylim()[1])
    ax.legend(loc="upper right", frameon=False)
    return ax


def plot_cdf(missed: Distribution, level: float, ax: Axes | None) -> Axes:
    """The chance that no more than each number was missed."""
    ax = axes(ax)
    median = missed.median()
    low, high = missed.interval(level)
    first, last = missed.interval(1 - (1 - level) / 10)
    last = max(last, first + 1)
    x = np.round(np.geomspace(first + 1, last + 1, 80) - 1)
    x = np.unique(np.append(x, [low, high]))
    shaded_curve(ax, x, missed.cdf(x), low, high, level)
    ax.axvline(median, ymax=0.8, color=RED, label=f"Median: {format_count(median)}")
    count_axis(ax, first, last, log=last > 30 * (median + 1))
    ax.set(xlabel="Number missed", ylabel="Chance of this many or fewer")
    ax.set(xlim=(first, last), ylim=(0, 1.25), yticks=np.linspace(0, 1, 6))
    ax.legend(loc="upper right", frameon=False, ncols=2)
    return ax


def plot_profile(
    total: IntervalEstimate,
    observed: int,
    log_profile: Callable[[Array], Array],
    level: float,
    ax: Axes | None,
) -> Axes:
    """The likelihood of each total, relative to the maximum. `log_profile` gives its logarithm."""
    ax = axes(ax)
    low, high = total.interval(level)
    margin = (high - low) / 2
    first = max(observed, low - margin, low / 2)
    last = high + margin + 1 if np.isfinite(high) else 100 * low
    x = np.geomspace(first - observed + 1, last - observed + 1, 120) + observed - 1
    x = np.unique(np.append(x, [low, min(high, last)]).clip(observed))
    shaded_curve(ax, x, np.exp(log_profile(x)), low, high, level)
    if total.estimate <= last:
        label = f"Estimate: {format_count(total.estimate)}"
        ax.axvline(total.estimate, ymax=0.74, color=RED, label=label)
    ax.set(xlabel="Total", ylabel="Relative profile likelihood", ylim=(0, 1.35), yticks=[0, 0.5, 1])
    if last > 10 * first:
        ax.set(xscale="log", xlabel="Total (log scale)")
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if last < 300 * first else (1,)))
        ax.xaxis.set_minor_formatter("")
    else:
        ax.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    ax.xaxis.set_major_formatter(count_labels())
    ax.legend(loc="upper right", frameon=False)
    return ax
