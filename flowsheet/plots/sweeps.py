"""A sweep's results over its inputs."""

from typing import TYPE_CHECKING, Any

import numpy as np

from flowsheet.plots import style
from flowsheet.plots.style import Numbers, OptionalAxes
from flowsheet.table import System, Table
from flowsheet.typography import printed

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from flowsheet.studies import Sweep

_MOST_LINES = 7
_MOST_MARKERS = 2000  # more are embedded as a picture


def inputs_of(study: "Sweep") -> list[str]:
    """Those that change; first the number with the most values."""
    columns = study.table.columns
    levels = {name: len(set(columns[name].values)) for name in study.varied}
    changing = [name for name in study.varied if levels[name] > 1] or [study.varied[0]]
    return sorted(changing, key=lambda name: (not columns[name].dimension, -levels[name]))


def results_of(study: "Sweep") -> list[str]:
    return [name for name in style.numeric(study.table) if name not in study.varied]


def sweep(
    study: "Sweep",
    column: str | None = None,
    *,
    x: str | None = None,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> "Axes":
    """A result over the input `x`. Crosses mark points with no solution, and rings warnings.

    Other inputs give a line for each of their values, or a map for two inputs with many values.
    """
    style.require(study, system, "Sweep")
    table, inputs = study.table, inputs_of(study)
    column = style.chosen("result", column, results_of(study))
    x = inputs[0] if x is None else style.chosen("input", x, study.varied)
    others = [name for name in inputs if name != x]
    values, text = style.column(table, column, system)
    failed, warned = (np.array(table[name]) != "" for name in ("error", "warnings"))
    groups: dict[tuple[Any, ...], list[int]] = {}
    for row in range(study.points):
        groups.setdefault(tuple(table.columns[n].values[row] for n in others), []).append(row)

    ax = style.axes(ax, "Sweep")
    across = _along(ax, table, x, system)
    numbers = all(table.columns[name].dimension for name in (x, *others))
    if len(groups) > _MOST_LINES and len(others) == 1 and numbers and np.isfinite(values).any():
        up, up_text = style.column(table, others[0], system)
        style.colour_bar(ax, _map(ax, across, up, values), text)
        style.mark_failures(ax, across[failed], up[failed])
        style.label(ax, y=up_text)
        _flatten(ax, int(failed.sum()))
        return ax

    marker = "o" if study.points <= 60 else ""
    if len(groups) > _MOST_LINES:
        ax.plot(across, values, "o", color=style.BLUE, markersize=3)
    for number, (key, rows) in enumerate(groups.items() if len(groups) <= _MOST_LINES else ()):
        order = np.array(rows)[np.argsort(across[rows], kind="stable")]
        look: dict[str, Any] = style.stroke(number) | {"marker": marker, "markersize": 3.5}
        if not table.columns[x].dimension or len(rows) == 1:
            look |= {"linestyle": "", "marker": style.MARKERS[number % 5], "markersize": 6}
        line = ax.plot(across[order], values[order], **look)
        if others:
            kinds = (table.columns[name].dimension for name in others)
            each = zip(key, kinds, strict=True)
            style.named("; ".join(printed(v, d, system) if d else v for v, d in each), line)
    if (warned := warned & ~failed).any() and marker:
        rings = ax.plot(across[warned], values[warned], "o", ms=8, mfc="none", mec=style.GREY)
        style.named("has warnings", rings)
    style.mark_failures(ax, np.unique(across[failed]))
    style.label(ax, y=text)
    style.legend(ax, "\n".join(others) if len(groups) <= _MOST_LINES else "")
    _flatten(ax, study.points)
    return ax


def _flatten(ax: "Axes", points: int) -> None:
    for line in ax.lines:
        line.set_rasterized(points > _MOST_MARKERS and line.get_marker() in ("o", "x"))


def _along(ax: "Axes", table: Table, name: str, system: System) -> Numbers:
    """Label the x axis, and give each point's place on it. Words are spaced evenly."""
    if table.columns[name].dimension:
        places, text = style.column(table, name, system)
        style.label(ax, text)
        return places
    levels = {word: place for place, word in enumerate(dict.fromkeys(table[name]))}
    every = -(-len(levels) // 8)
    ax.set_xticks(range(0, len(levels), every), list(levels)[::every], parse_math=False)
    ax.set_xlim(-0.5, len(levels) - 0.5)
    style.label(ax, name)
    return np.array([levels[word] for word in table[name]], dtype=float)


def _map(ax: "Axes", x: Numbers, y: Numbers, values: Numbers) -> Any:
    """Filled contours over a grid, and coloured dots for a table of scattered points."""
    (xs, columns), (ys, rows) = (np.unique(each, return_inverse=True) for each in (x, y))
    if len(xs) < 2 or len(xs) * len(ys) != len(values) or not style.varies(values):
        return ax.scatter(x, y, 24, values, cmap="viridis", rasterized=len(x) > _MOST_MARKERS)
    grid = np.full((len(ys), len(xs)), np.nan)
    grid[rows, columns] = values
    ax.grid(False)
    return ax.contourf(xs, ys, np.ma.masked_invalid(grid), 10, cmap="viridis")
