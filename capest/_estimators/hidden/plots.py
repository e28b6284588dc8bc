"""The number missed against the hidden factor."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from capest._base.formats import format_interval, format_level
from capest._base.plots import (
    BLUE,
    LARGEST_DRAWN,
    LOG_WITH_ZERO,
    PALE_BLUE,
    RED,
    axes,
    count_labels,
)
from capest._distributions.distribution import Distribution
from capest._distributions.mixture.posterior import PoissonMixture
from capest._estimators.answer import with_limits

_POINTS = 41
_LEAST_SPREAD_SHOWN = 4


def plot_factors(
    missed: Distribution,
    fixed: PoissonMixture,
    factor: float,
    spread: float,
    level: float,
    ax: Axes | None,
) -> Axes:
    """A band of intervals at fixed factors, and a bar for the answer over the factor's range."""
    ax = axes(ax)
    shown_spread = max(spread, _LEAST_SPREAD_SHOWN)
    left = max(min(factor / shown_spread, 0.5), 1 / LARGEST_DRAWN)
    right = min(max(factor * shown_spread, 2), LARGEST_DRAWN)
    factors = np.geomspace(left, right, _POINTS)
    below = np.repeat([[(1 - level) / 2], [0.5], [(1 + level) / 2]], _POINTS, axis=1)
    log_factors = np.tile(np.log(factors), 3)
    band = fixed.quantile_at(log_factors, below.ravel(), below[::-1].ravel())
    band_low, band_median, band_high = np.minimum(band, LARGEST_DRAWN).reshape(3, _POINTS)
    label = f"If the factor were known: median and {format_level(level)} interval"
    ax.fill_between(factors, band_low, band_high, color=PALE_BLUE)
    ax.plot(factors, band_median, color=BLUE, label=label)
    ax.axvline(1, ymax=0.8, color="0.4", linestyle=":")

    answer = with_limits(missed, level)
    median, low, high = np.minimum(answer, LARGEST_DRAWN)
    x = np.clip(factor, left, right)
    ax.plot([x, x], [low, high], color=RED)
    ax.plot(x, median, "o", color=RED, label=f"The answer: {format_interval(answer, level)}")

    ax.set(xscale="log", xlim=(left, right), xlabel="Hidden factor (1: the model holds)")
    multiples = (1, 2, 5) if right < 1000 * left else (1,)
    ax.xaxis.set_major_locator(LogLocator(subs=multiples, numticks=8))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    _missed_axis(ax, min(band_low[0], low), max(band_high[-1], high, 5))
    ax.legend(loc="upper left", frameon=False)
    return ax


def _missed_axis(ax: Axes, least: float, most: float) -> None:
    log_bottom, log_top = np.log1p([least, most])
    log_top += 0.3 * (log_top - log_bottom)  # room for the legend
    top = np.expm1(log_top)
    ax.set_yscale("function", functions=LOG_WITH_ZERO)
    ax.set(ylim=(least, top), ylabel="Number missed")
    multiples = (1, 3) if log_top - log_bottom < 8 else (1,)
    ticks = LogLocator(subs=multiples, numticks=8).tick_values(max(least, 1), top)
    ax.set_yticks([tick for tick in [0, *ticks] if tick % 1 == 0 and least <= tick <= top])
    ax.yaxis.set_major_formatter(count_labels())
