"""What the results' pictures share. Only a call to ``plot`` loads matplotlib."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from capest._base.arrays import Array
from capest._base.formats import format_count, format_level

BLUE = "#0072B2"
PALE_BLUE = "#A6CEE8"
RED = "#D55E00"
LARGEST_DRAWN = 1e100
LOG_WITH_ZERO = (np.log1p, np.expm1)  # a scale, as a function and its inverse


def axes(ax: Axes | None) -> Axes:
    """The caller's axes, or new ones."""
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    _, ax = plt.subplots(figsize=(7.5, 3.6), layout="constrained")
    return ax


def count_labels() -> FuncFormatter:
    """Tick labels such as 12,000."""
    return FuncFormatter(lambda value, _: format_count(value))


def count_axis(ax: Axes, first: float, last: float, *, log: bool) -> None:
    """Ticks for counts from `first` to `last` on the x axis, which may start at 0."""
    if log:
        ax.set_xscale("function", functions=LOG_WITH_ZERO)
        low_power, high_power = np.ceil(np.log10([max(first, 1), last]))
        stride = np.ceil((high_power - low_power + 1) / 6)
        decades = 10 ** np.arange(low_power, high_power, stride)
        ax.set_xticks(decades if first else [0, *decades])
    else:
        ticks = 4 if last > 1e6 else 7
        ax.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, min_n_ticks=1))
    ax.xaxis.set_major_formatter(count_labels())


def interval_label(low: float, high: float, level: float) -> str:
    """As in ``95% interval: 0 to 10``."""
    return f"{format_level(level)} interval: {format_count(low)} to {format_count(high)}"


def shaded_curve(ax: Axes, x: Array, y: Array, low: float, high: float, level: float) -> None:
    """A curve, shaded over an interval."""
    inside = (low <= x) & (x <= high)
    ax.plot(x, y, color=BLUE)
    ax.fill_between(x[inside], y[inside], color=PALE_BLUE, label=interval_label(low, high, level))
