"""What happens inside a dryer: along it, in the depth of its bed, and over time."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from flowsheet.charts import GREY, Numbers, number, plotted, shown
from flowsheet.model.paths import graph_of, reached
from flowsheet.plots import style
from flowsheet.plots.style import Axes, OptionalAxes
from flowsheet.result import Result
from flowsheet.table import System
from properties import dimensions as dim
from properties.errors import InputError

_TOGETHER = {
    "dryness": {"dryness": "sludge", "top_dryness": "top layer", "bottom_dryness": "bottom layer"},
    "temperature": {"temperature": "sludge", "gas_temperature": "gas"},
}
_WHO_HAS = {
    "length": "A PaddleDryer, DrumDryer or BeltDryer that is fed has one.",
    "field": "A PaddleDryer has one with model = 'two_dimensional'.",
    "residence_time": "A PaddleDryer has one with model = 'markov'.",
    "year": "A SolarHall has one.",
}


def units_with(result: Result, name: str) -> list[str]:
    return [unit for unit in result.state.records if name in result.profiles(unit)]


def unit_with(result: Result, name: str, unit: str | None) -> str:
    """The unit that was asked for, or else the only one that has this profile."""
    if unit is not None:
        if name not in result.profiles(unit):
            raise InputError(f"{unit} has no profile '{name}'.", fix=_WHO_HAS[name])
        return unit
    found = units_with(result, name)
    if not found:
        raise InputError(f"No unit of this plant has a profile '{name}'.", fix=_WHO_HAS[name])
    if len(found) > 1:
        raise InputError(
            f"Several units have a profile '{name}'.", fix=f"Name one: {', '.join(found)}."
        )
    return found[0]


def in_series(result: Result) -> list[list[str]]:
    """The dryers that have a profile. Those that feed one another directly are kept together."""
    dryers, links = units_with(result, "length"), result.state.targets.items()
    products = ((a.unit, b.unit) for a, b in links if a.port == "product")
    chains = graph_of(products, dryers).subgraph(dryers)
    return [reached(chains, [dryer]) for dryer in dryers if not chains.in_degree(dryer)]


def profile(
    result: Result,
    unit: str | Sequence[str] | None = None,
    column: str = "dryness",
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> Axes:
    """Plot the state along a dryer, with the sticky range shaded.

    Args:
        result: A solved plant.
        unit: A dryer's name, or several names to draw in a row. It may be left out if the plant has
            one dryer, or one series of dryers.
        column: A column of `result.profile(unit)`.
        ax: The matplotlib Axes to draw on. By default, those of a new pyplot Figure.
        system: The units: "metric" or "us".
    """
    style.require(result, system)
    if unit is None and len(lines := in_series(result)) == 1:
        unit = lines[0]
    asked: Sequence[str | None] = [unit] if unit is None or isinstance(unit, str) else unit
    units = [unit_with(result, "length", each) for each in asked or [None]]
    tables = [result.profile(each, "length") for each in units]
    texts = [plotted(table, column, system)[1] for table in tables]
    ax = style.axes(ax, style.titled(f"Along {', '.join(units)}", result))
    places = [plotted(t, "position", system)[0] + 100.0 * n for n, t in enumerate(tables)]

    curves = _TOGETHER.get(column, {column: "sludge"})
    for place, (name, meaning) in enumerate(curves.items()):
        lines_drawn = [
            ax.plot(x, plotted(table, name, system)[0], **style.stroke(place))
            for x, table in zip(places, tables, strict=True)
            if name in table.columns
        ]
        if lines_drawn and column in _TOGETHER:
            style.named(meaning, lines_drawn[0])

    sticky = [result.si(f"sludge.sticky_{end}") for end in ("from", "to")]
    if column == "dryness":
        band = style.sticky_band(ax, *shown(sticky, dim.DRYNESS, system))
        style.named("sticky range", band)
    else:
        dryness = np.concatenate([table.columns["dryness"].values for table in tables])
        spans = _stretches(np.concatenate(places), dryness, *sticky)
        if bands := [style.sticky_band(ax, a, b, upright=True) for a, b in spans]:
            style.named("sticky here", bands[0])

    ax.set_xlim(0.0, 100.0 * len(units))
    style.label(ax, "Position along the dryer [%]", texts[0])
    if len(units) > 1:
        ends = np.arange(len(units) + 1) * 100.0
        ax.set_xticks(ends[:-1] + 50.0, units, parse_math=False)
        ax.tick_params(axis="x", length=0)
        ax.grid(False, axis="x")
        for end in ends[1:]:
            ax.axvline(end, color=GREY, linewidth=0.7)
        style.label(ax, "Position along each dryer [0 to 100 %]")
    style.legend(ax)
    return ax


def _stretches(x: Numbers, dryness: Numbers, low: float, high: float) -> Iterator[list[float]]:
    """Where the dryness is between low and high, taken as linear from row to row."""
    stretch: list[float] = []
    for (start, end), (first, last) in zip(pairwise(x), pairwise(dryness), strict=True):
        if first == last:
            enters, leaves = 0.0, float(low <= first <= high)
        else:
            enters, leaves = sorted(np.clip((np.array([low, high]) - first) / (last - first), 0, 1))
        if leaves > enters:
            begin = stretch[0] if stretch else start + enters * (end - start)
            stretch = [begin, start + leaves * (end - start)]
        if stretch and (leaves < 1.0 or leaves == enters):
            yield stretch
            stretch = []
    if stretch:
        yield stretch


def field(
    result: Result,
    unit: str | None = None,
    column: str = "temperature",
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> Axes:
    """Plot the bed of the two-dimensional paddle model, over its length and depth.

    Args:
        result: A solved plant.
        unit: The unit's name. It may be left out if only one unit fits.
        column: "temperature" or "moisture".
        ax: The matplotlib Axes to draw on. By default, those of a new pyplot Figure.
        system: The units: "metric" or "us".
    """
    style.require(result, system)
    unit = unit_with(result, "field", unit)
    table = result.profile(unit, "field")
    values, text = plotted(table, column, system)
    x, x_text = plotted(table, "position", system, "Position along the dryer")
    y, y_text = plotted(table, "depth", system, "From the wall")
    shape = len(np.unique(x)), -1
    ax = style.axes(ax, style.titled(f"In the bed of {unit}", result), grid=None)
    colours = "YlOrRd" if column == "temperature" else "YlGnBu"
    filled = ax.contourf(*(each.reshape(shape) for each in (x, y, values)), 10, cmap=colours)
    style.colour_bar(ax, filled, text)
    style.label(ax, x_text, y_text)
    return ax


def residence_time(
    result: Result,
    unit: str | None = None,
    *,
    cumulative: bool = False,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> Axes:
    """Plot how long the solids stay in a paddle dryer that uses the Markov model.

    Args:
        result: A solved plant.
        unit: The unit's name. It may be left out if only one unit fits.
        cumulative: Plot the share F(t) that has left, in place of the density E(t).
        ax: The matplotlib Axes to draw on. By default, those of a new pyplot Figure.
        system: The units: "metric" or "us".
    """
    style.require(result, system)
    unit = unit_with(result, "residence_time", unit)
    table = result.profile(unit, "residence_time")
    time, time_text = plotted(table, "time", system)
    left, left_text = plotted(table, "cumulative", system, "Share that has left")
    # For each minute, as the time is, so that the area under the curve is 100 %.
    density = 100.0 * 60.0 * np.asarray(table.columns["distribution"].values)
    y, text = (left, left_text) if cumulative else (density, "Solids leaving [%/min]")
    ax = style.axes(ax, style.titled(f"Residence time in {unit}", result))
    style.named("distribution", ax.plot(time, y, **style.stroke(0)))
    mean = float(shown(result.si(f"{unit}.residence_time"), dim.DURATION, system))
    style.named(f"mean, {number(mean)} min", ax.axvline(mean, **style.stroke(1)))
    ax.set(xlim=(0.0, time[min(int(np.searchsorted(left, 99.9)), len(time) - 1)]), ylim=(0.0, None))
    style.label(ax, time_text, text)
    style.legend(ax)
    return ax
