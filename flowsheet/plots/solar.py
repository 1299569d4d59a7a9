"""A solar hall's year."""

import numpy as np
from numpy.typing import NDArray

from flowsheet.charts import BLUE, SKY, Numbers, plotted, shown
from flowsheet.plots import style
from flowsheet.plots.dryers import unit_with
from flowsheet.plots.style import Axes, OptionalAxes
from flowsheet.result import Result
from flowsheet.table import System
from flowsheet.typography import heading
from properties import dimensions as dim

_MOST_TICKS = 12


def solar_year(
    result: Result,
    unit: str | None = None,
    column: str = "evaporation",
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> Axes:
    """Plot a solar hall's year, as the means of each day and of each month.

    Args:
        result: A solved plant.
        unit: The unit's name. It may be left out if only one unit fits.
        column: A column of `result.profile(unit, "year")`.
        ax: The matplotlib Axes to draw on. By default, those of a new pyplot Figure.
        system: The units: "metric" or "us".
    """
    style.require(result, system)
    unit = unit_with(result, "year", unit)
    hours, months = result.profile(unit, "year"), result.profile(unit, "months")
    hourly, text = plotted(hours, column, system)
    time = result.state.records[unit].values["weather"].time
    firsts = np.unique(time.astype("datetime64[M]"), return_index=True)[1]
    edges, days = np.append(firsts, len(hourly)) / 24.0, np.arange(0, len(hourly), 24)
    # A dryness is that of all the sludge together, and not a mean of the hours' values.
    weights = {"product_dryness": "product_flow", "stock_dryness": "stock"}.get(column)
    weight = plotted(hours, weights, system)[0] if weights else np.ones(len(hourly))
    if column.startswith("hours_"):
        hourly, text = 24.0 * hourly, f"{heading(column)} [h/d]"

    def means(starts: NDArray[np.intp]) -> Numbers:
        known = np.where(np.isfinite(hourly), weight, 0.0)
        total, count = (np.add.reduceat(v, starts) for v in (np.nan_to_num(hourly) * known, known))
        mean: Numbers = total / np.where(count > 0.0, count, np.nan)
        return mean

    ax = style.axes(ax, style.titled(f"The year of {unit}", result))
    style.named("daily mean", ax.plot(days / 24 + 0.5, means(days), color=SKY, linewidth=0.9))
    monthly_means = ax.stairs(means(firsts), edges, baseline=None, color=BLUE, linewidth=1.8)
    monthly_means.set_zorder(3)
    style.named("monthly mean", monthly_means)
    if hours.columns[column].dimension is dim.DRYNESS:
        sticky = [result.si(f"sludge.sticky_{end}") for end in ("from", "to")]
        band = style.sticky_band(ax, *shown(sticky, dim.DRYNESS, system))
        style.named("sticky range", band)
    elif column == "depth":
        deepest = shown(result.si(f"{unit}.max_depth"), dim.LENGTH, system)
        style.named("full", ax.axhline(float(deepest), **style.stroke(1)))
        ax.set_ylim(0.0, 1.08 * float(deepest))
    every = -(-len(firsts) // _MOST_TICKS)
    names = [name[:3] + "\n".join(["", *name.split()[1:]]) for name in months["month"]]
    ax.set_xticks((0.5 * (edges[1:] + edges[:-1]))[::every], names[::every])
    ax.grid(False, axis="x")
    ax.set_xlim(0.0, edges[-1])
    style.label(ax, "Month", text)
    style.legend(ax)
    return ax
