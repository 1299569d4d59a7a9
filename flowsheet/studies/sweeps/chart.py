"""A sweep's results over its inputs."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from flowsheet import charts
from flowsheet.charts import Curve, Mark, Numbers, Plot, plotted
from flowsheet.table import System, Table
from flowsheet.typography import printed

_MOST_LINES, _MOST_MARKED, _MOST_TICKS = 7, 60, 8


def changing(table: Table, varied: Sequence[str]) -> list[str]:
    """The inputs that take several values: numbers before words, and most values first."""
    levels = {name: len(set(table.columns[name].values)) for name in varied}
    names = [name for name in varied if levels[name] > 1] or [varied[0]]
    return sorted(names, key=lambda name: (name not in table.numeric, -levels[name]))


def results_of(table: Table, varied: Sequence[str]) -> list[str]:
    return [name for name in table.numeric if name not in varied]


def sweep_plot(
    table: Table, varied: Sequence[str], system: System, column: str | None, x: str | None = None
) -> Plot:
    inputs = changing(table, varied)
    column = charts.chosen("result", column, results_of(table, varied))
    x = inputs[0] if x is None else charts.chosen("input", x, varied)
    others = [name for name in inputs if name != x]
    values, label = plotted(table, column, system)
    failed, warned = (np.array(table[name]) != "" for name in ("error", "warnings"))
    groups: dict[tuple[Any, ...], list[int]] = {}
    for row in range(len(values)):
        groups.setdefault(tuple(table.columns[n].values[row] for n in others), []).append(row)

    across, plot = _x_axis(table, x, system)
    many, numbers = len(groups) > _MOST_LINES, {x, *others} <= table.numeric.keys()
    marks: list[Mark] = []
    if many and len(others) == 1 and numbers and np.isfinite(values).any():
        up, up_label = plotted(table, others[0], system)
        marks += (
            charts.ColourMap(across, up, values, label),
            charts.Failures(across[failed], up[failed]),
        )
        return plot._replace(marks=marks, y_label=up_label)

    marker = "o" if len(values) <= _MOST_MARKED else ""
    if many:
        marks.append(Curve(across, values, look=charts.dots(charts.BLUE, size=3)))
    for number, (key, rows) in enumerate(() if many else groups.items()):
        order = np.array(rows)[np.argsort(across[rows], kind="stable")]
        look = charts.series(number, marker, 3.5)
        if x not in table.numeric or len(rows) == 1:
            look = charts.dots(look.colour, charts.MARKERS[number % len(charts.MARKERS)])
        each = zip(key, (table.columns[name].dimension for name in others), strict=True)
        name = "; ".join(printed(v, d, system) if d else v for v, d in each)
        marks.append(Curve(across[order], values[order], name, look))
    if (warned := warned & ~failed).any() and marker:
        rings = charts.dots(charts.GREY, size=8, fill="none")
        marks.append(Curve(across[warned], values[warned], "has warnings", rings))
    marks.append(charts.Failures(np.unique(across[failed])))
    return plot._replace(marks=marks, y_label=label, legend_title="" if many else "\n".join(others))


def _x_axis(table: Table, name: str, system: System) -> tuple[Numbers, Plot]:
    """Each point's place along the axis, and an empty plot. Words are spaced evenly."""
    if name in table.numeric:
        places, label = plotted(table, name, system)
        return places, Plot("Sweep", (), label)
    levels = {word: place for place, word in enumerate(dict.fromkeys(table[name]))}
    every = -(-len(levels) // _MOST_TICKS)
    ticks = ["" if place % every else word for word, place in levels.items()]
    places = np.array([levels[word] for word in table[name]], dtype=float)
    return places, Plot("Sweep", (), name, ticks=ticks, x_limits=(-0.5, len(levels) - 0.5))
