"""Where a plant's energy goes, and how much of its heat could be used again."""

from math import isfinite
from typing import TYPE_CHECKING

import numpy as np

from flowsheet.plots import style
from flowsheet.plots.style import OptionalAxes
from flowsheet.result import Result
from flowsheet.table import System
from flowsheet.typography import printed
from properties import dimensions as dim
from properties.errors import InputError
from properties.quantities import Typed, read

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def energy_breakdown(
    result: Result, column: str = "heat", *, ax: OptionalAxes = None, system: System = "metric"
) -> "Axes":
    """`heat`, `share` or `per_water` of each use of energy that the plant has."""
    style.require(result, system, "Result")
    table = result.energy_breakdown()
    title = {"share": "Share of the input", "per_water": "Heat for the water evaporated"}
    values, text = style.column(table, column, system, title.get(column, ""))
    heat = np.abs(table.columns["heat"].values)
    used = np.flatnonzero(heat > max(1e-7 * heat.max(), 1e-6))
    if not len(used):
        raise InputError("This plant uses no energy, so there is no breakdown to plot.")
    ax = style.axes(ax, style.titled("Where the energy goes", result), grid="x")
    style.bars(ax, [table["item"][row] for row in used], values[used])
    style.label(ax, text)
    return ax


def composite_curves(
    result: Result, approach: Typed = "10 K", *, ax: OptionalAxes = None, system: System = "metric"
) -> "Axes":
    """All heat given off and all heat needed. Where they overlap, heat could be recovered."""
    style.require(result, system, "Result")
    curves = result.composite_curves(approach)
    sides = {"heat needed": curves.cold, "heat given off": curves.hot}
    if not any(len(table.columns["duty"].values) for table in sides.values()):
        raise InputError("This plant neither needs nor gives off heat, so it has no such curves.")
    ax = style.axes(ax, style.titled("Composite curves", result))
    for number, (name, table) in enumerate(sides.items()):
        duty, x_text = style.column(table, "duty", system, "Heat")
        temperature, y_text = style.column(table, "temperature", system)
        if len(duty):
            style.named(name, ax.plot(duty, temperature, **style.stroke(number)))
        style.label(ax, x_text, y_text)
    cooling, shared = (float(q.m_as("W")) for q in (curves.least_cooling, curves.recoverable))
    if shared > 1e-7 * (cooling + shared):
        ends = style.shown([cooling, cooling + shared], dim.HEAT_FLOW, system)
        band = ax.axvspan(*ends, color=style.GREEN, alpha=0.15, linewidth=0)
        style.named(f"recoverable,\n{printed(shared, dim.HEAT_FLOW, system, 3)}", band)
    if isfinite(pinch := float(curves.pinch.m_as("K"))):
        level = float(style.shown(pinch, dim.TEMPERATURE, system))
        line = ax.axhline(level, color=style.GREY, linewidth=0.9, linestyle=":")
        style.named(f"pinch, {printed(pinch, dim.TEMPERATURE, system, 3)}", line)
    ax.set_xlim(left=0.0)
    least = read(approach, dim.TEMPERATURE_DIFFERENCE).value
    style.legend(ax, f"Approach {printed(least, dim.TEMPERATURE_DIFFERENCE, system)}")
    return ax
