"""A solar hall's year, and the months of a year of operation."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from flowsheet.plots import style
from flowsheet.plots.dryers import unit_with
from flowsheet.plots.style import Numbers, OptionalAxes
from flowsheet.result import Result
from flowsheet.table import System
from properties import dimensions as dim

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from flowsheet.studies import Year

_MOST_TICKS = 12


def solar_year(
    result: Result,
    unit: str | None = None,
    column: str = "evaporation",
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> "Axes":
    """A column of a hall's year, as the means of each day and of each month."""
    style.require(result, system, "Result")
    unit = unit_with(result, "year", unit)
    hours, months = result.profile(unit, "year"), result.profile(unit, "months")
    hourly, text = style.column(hours, column, system)
    time = result.state.records[unit].values["weather"].time
    firsts = np.unique(time.astype("datetime64[M]"), return_index=True)[1]
    edges, days = np.append(firsts, len(hourly)) / 24.0, np.arange(0, len(hourly), 24)
    # A dryness is that of all the sludge together, and not a mean of the hours' values.
    weights = {"product_dryness": "product_flow", "stock_dryness": "stock"}.get(column)
    weight = style.column(hours, weights, system)[0] if weights else np.ones(len(hourly))
    if column.startswith("hours_"):
        hourly, text = 24.0 * hourly, f"{style.words(column)} [h/d]"

    def means(starts: NDArray[np.intp]) -> Numbers:
        known = np.where(np.isfinite(hourly), weight, 0.0)
        total, count = (np.add.reduceat(v, starts) for v in (np.nan_to_num(hourly) * known, known))
        mean: Numbers = total / np.where(count > 0.0, count, np.nan)
        return mean

    ax = style.axes(ax, style.titled(f"The year of {unit}", result))
    style.named("daily mean", ax.plot(days / 24 + 0.5, means(days), color=style.SKY, linewidth=0.9))
    monthly_means = ax.stairs(means(firsts), edges, baseline=None, color=style.BLUE, linewidth=1.8)
    monthly_means.set_zorder(3)
    style.named("monthly mean", monthly_means)
    if hours.columns[column].dimension is dim.DRYNESS:
        sticky = [result.si(f"sludge.sticky_{end}") for end in ("from", "to")]
        band = style.sticky_band(ax, *style.shown(sticky, dim.DRYNESS, system))
        style.named("sticky range", band)
    elif column == "depth":
        deepest = style.shown(result.si(f"{unit}.max_depth"), dim.LENGTH, system)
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


def monthly(
    year: "Year",
    column: str = "plant.evaporation",
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> "Axes":
    """A column of `year.monthly`. Months that are not whole, or have failed hours, are marked."""
    style.require(year, system, "Year")
    table = year.monthly
    values, text = style.column(table, column, system)
    x = np.arange(len(values))
    part = np.array(table["coverage"]) == "part"
    failed = style.column(table, "failed_hours", system)[0] > 0
    ax = style.axes(ax, "Month by month", grid="y")
    for which, name, look in (
        (~part & ~failed, "", {"color": style.BLUE}),
        (part & ~failed, "part of a month", {"color": style.SKY}),
        (failed, "some hours failed", {"color": "white", "edgecolor": style.RED, "hatch": "////"}),
    ):
        if which.any():
            drawn = ax.bar(x[which], values[which], 0.7, **look)  # type: ignore[arg-type]
            if name:
                style.named(name, drawn)
    # A total over no hours is zero, and its bar would be invisible.
    solved = sum(
        sign * style.column(table, name, system)[0]
        for sign, name in ((1, "hours"), (-1, "standing_hours"), (-1, "failed_hours"))
    )
    style.mark_failures(ax, x[failed & (np.isnan(values) | (solved <= 0))].astype(float))
    every = -(-len(x) // _MOST_TICKS)
    months = [np.datetime64(period).item() for period in table["period"]]
    form = "%b" if len(x) <= 12 else "%b\n%Y"
    ax.set_xticks(x[::every], [month.strftime(form) for month in months[::every]])
    ax.set_xlim(-0.7, len(x) - 0.3)
    style.label(ax, "Month", text)
    style.legend(ax)
    return ax
