"""Drawing a declared plot on matplotlib."""

from typing import Any

import numpy as np

from flowsheet import charts
from flowsheet.charts import ColourMap, Mark, Plot
from flowsheet.plots import style
from flowsheet.plots.style import Axes, OptionalAxes

_MOST_MARKERS = 2000  # more are embedded as a bitmap


def draw(plot: Plot, ax: OptionalAxes = None) -> Axes:
    """Draw a plot that a study declares.

    Args:
        plot: Its marks and labels, as a `flowsheet.charts.Plot`.
        ax: The matplotlib Axes to draw on. By default, those of a new pyplot Figure.
    """
    ax = style.axes(ax, plot.title, "x" if plot.rows else plot.grid)
    for mark in plot.marks:
        _mark(ax, mark, level=bool(plot.rows))
    if plot.rows:
        style.rows(ax, plot.rows)
    if plot.ticks:
        places = [place for place, tick in enumerate(plot.ticks) if tick]
        ax.set_xticks(places, list(filter(None, plot.ticks)), parse_math=False)
    if plot.x_limits:
        ax.set_xlim(plot.x_limits)
    if plot.y_limits:
        ax.set_ylim(plot.y_limits)
    style.label(ax, plot.x_label, plot.y_label or None)
    if not ax.child_axes:  # a colour bar stands in the legend's place
        style.legend(ax, plot.legend_title)
    marked = [line for line in ax.lines if line.get_marker()]
    crowded = sum(np.size(line.get_xdata()) for line in marked) > _MOST_MARKERS
    for line in marked:
        line.set_rasterized(crowded)
    return ax


def _mark(ax: Axes, mark: Mark, level: bool) -> None:
    match mark:
        case charts.Curve(x, y, name, look):
            style.named(name, ax.plot(x, y, **style.keywords(look)))
        case charts.Rule(x, name, look):
            style.named(name, ax.axvline(x, **style.keywords(look)))
        case charts.Shade(x, None, name):
            style.named(name, ax.axvspan(*x, color=charts.GREEN, alpha=0.12, linewidth=0))
        case charts.Shade(x, y, name):
            ax.fill_between(x, y, color=charts.AMBER, alpha=0.2, linewidth=0)
            style.named(name, ax.fill([], [], color=charts.AMBER, alpha=0.2, lw=0))
        case charts.Bars(places, lengths, name, colour, thickness, base, errors, hatched):
            paint: dict[str, Any] = {"color": colour, "xerr" if level else "yerr": errors}
            paint["error_kw"] = {"elinewidth": 0.9, "ecolor": charts.INK}
            if hatched:
                paint |= {"color": "white", "edgecolor": colour, "hatch": "////"}
            bars = ax.barh if level else ax.bar
            style.named(name, bars(places, lengths, thickness, base, **paint))
            ax.use_sticky_edges = base is None
        case charts.Histogram(heights, edges, name):
            style.named(name, ax.stairs(heights, edges, fill=True, color=charts.SKY))
        case charts.ColourMap():
            style.colour_bar(ax, _colours(ax, mark), mark.label)
        case charts.Note(x, y, text, colour):
            style.note(ax, text, (x, y), (4, 0), color=colour)
        case charts.Failures(x, y):
            style.mark_failures(ax, x, y)


def _colours(ax: Axes, mark: ColourMap) -> Any:
    x, y, values, _ = mark
    (xs, columns), (ys, rows) = (np.unique(each, return_inverse=True) for each in (x, y))
    if len(xs) < 2 or len(xs) * len(ys) != len(values) or not charts.varies(values):
        return ax.scatter(x, y, 24, values, cmap="viridis", rasterized=len(x) > _MOST_MARKERS)
    grid = np.full((len(ys), len(xs)), np.nan)
    grid[rows, columns] = values
    ax.grid(False)
    return ax.contourf(xs, ys, np.ma.masked_invalid(grid), 10, cmap="viridis")
