"""Where a plant's energy goes, and how much of its heat could be used again."""

from math import isfinite

import numpy as np

from flowsheet.charts import GREEN, GREY, bar_plot, plotted, shown
from flowsheet.plots import style
from flowsheet.plots.drawing import draw
from flowsheet.plots.style import Axes, OptionalAxes
from flowsheet.result import Result
from flowsheet.table import System
from flowsheet.typography import printed
from properties import dimensions as dim
from properties.errors import InputError
from properties.quantities import Typed, read


def energy_breakdown(
    result: Result, column: str = "heat", *, ax: OptionalAxes = None, system: System = "metric"
) -> Axes:
    """Plot a bar for each use of energy that the plant has.

    Args:
        result: A solved plant.
        column: "heat", "share" or "per_water".
        ax: The matplotlib Axes to draw on. By default, those of a new pyplot Figure.
        system: The units: "metric" or "us".
    """
    style.require(result, system)
    table = result.energy_breakdown()
    labels = {"share": "Share of the input", "per_water": "Heat for the water evaporated"}
    values, text = plotted(table, column, system, labels.get(column, ""))
    heat = np.abs(table.columns["heat"].values)
    used = np.flatnonzero(heat > max(1e-7 * heat.max(), 1e-6))
    if not len(used):
        raise InputError("This plant uses no energy.", fix="Plot one that does.")
    names = [table["item"][row] for row in used]
    title = style.titled("Where the energy goes", result)
    return draw(bar_plot(title, names, values[used], text), ax)


def composite_curves(
    result: Result, approach: Typed = "10 K", *, ax: OptionalAxes = None, system: System = "metric"
) -> Axes:
    """Plot all heat given off and all heat needed. Where they overlap, heat could be recovered.

    Args:
        result: A solved plant.
        approach: The least temperature difference at which heat may pass.
        ax: The matplotlib Axes to draw on. By default, those of a new pyplot Figure.
        system: The units: "metric" or "us".
    """
    style.require(result, system)
    curves = result.composite_curves(approach)
    sides = {"heat needed": curves.cold, "heat given off": curves.hot}
    if not any(table.row_count for table in sides.values()):
        raise InputError("This plant neither needs nor gives off heat.", fix="Plot one that does.")
    ax = style.axes(ax, style.titled("Composite curves", result))
    for number, (name, table) in enumerate(sides.items()):
        duty, x_text = plotted(table, "duty", system, "Heat")
        temperature, y_text = plotted(table, "temperature", system)
        if len(duty):
            style.named(name, ax.plot(duty, temperature, **style.stroke(number)))
        style.label(ax, x_text, y_text)
    cooling, shared = (float(q.m_as("W")) for q in (curves.least_cooling, curves.recoverable))
    if shared > 1e-7 * (cooling + shared):
        ends = shown([cooling, cooling + shared], dim.HEAT_FLOW, system)
        band = ax.axvspan(*ends, color=GREEN, alpha=0.15, linewidth=0)
        style.named(f"recoverable,\n{printed(shared, dim.HEAT_FLOW, system, 3)}", band)
    if isfinite(pinch := float(curves.pinch.m_as("K"))):
        level = float(shown(pinch, dim.TEMPERATURE, system))
        line = ax.axhline(level, color=GREY, linewidth=0.9, linestyle=":")
        style.named(f"pinch, {printed(pinch, dim.TEMPERATURE, system, 3)}", line)
    ax.set_xlim(left=0.0)
    least = read(approach, dim.TEMPERATURE_DIFFERENCE).value
    style.legend(ax, f"Approach {printed(least, dim.TEMPERATURE_DIFFERENCE, system)}")
    return ax
