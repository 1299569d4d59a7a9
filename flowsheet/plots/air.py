"""The air's path on a Mollier chart: temperature over humidity, from our own gas model."""

from math import hypot
from typing import Any, NamedTuple

import numpy as np

from flowsheet.charts import BLUE, GREEN, GREY, INK, RED, Numbers, shown, with_unit
from flowsheet.plots import style
from flowsheet.plots.style import Axes, OptionalAxes
from flowsheet.result import Result
from flowsheet.table import System
from properties import dimensions as dim
from properties import dry_gas, water
from properties.errors import InputError
from properties.quantities import format_value, from_display
from properties.streams import Gas
from properties.streams.gas_stream import humidity_at

_MOST_HUMID = 2.0  # kg/kg; beyond, it is steam with some air, and would flatten all the rest
_RELATIVE_HUMIDITIES = (1.0, 0.5, 0.2, 0.1, 0.05)
_MOST_NAMES = 18
_SIDE = 270.0  # points: about the chart's width and height
# A scale's numbers hide the thin lines behind them, but not the air's path.
_SCALE: dict[str, Any] = {
    "fontsize": 7,
    "zorder": 2.1,
    "bbox": {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.5},
}


class Step(NamedTuple):
    before: Gas
    after: Gas
    dries: bool


def _is_air(stream: object) -> bool:
    return isinstance(stream, Gas) and stream.dry_flow > 0.0 and stream.humidity <= _MOST_HUMID


def steps(result: Result) -> list[Step]:
    """The gas before and after each unit. An exchanger's two sides give separate steps."""
    found = []
    for unit, values in result.state.records.values():
        entering = [
            (port, stream)
            for port, inlet in unit.inlets.items()
            for stream in (values[port] if inlet.many else [values[port]])
            if _is_air(stream)
        ]
        for outlet in unit.outlets:
            if _is_air(values[outlet]):
                found += [
                    Step(stream, values[outlet], unit.traits.dries)
                    for port, stream in entering
                    if unit.inlets[port].group == unit.outlets[outlet].group
                ]
    return found


def mollier(result: Result, *, ax: OptionalAxes = None, system: System = "metric") -> Axes:
    """Plot each gas stream as a point, and each unit as an arrow from its inlet to its outlet.

    Args:
        result: A solved plant.
        ax: The matplotlib Axes to draw on. By default, those of a new pyplot Figure.
        system: The units: "metric" or "us".
    """
    style.require(result, system)
    states: dict[str, Gas] = {
        f"{name}.{port}": values[port]
        for name, (unit, values) in result.state.records.items()
        for port in unit.outlets
        if _is_air(values[port])
    }
    if not states:
        raise InputError(
            "This plant has no air or flue gas to show on a Mollier chart. Vapour with more than "
            f"{_MOST_HUMID:g} kg of water for each kg of dry gas lies off the chart.",
            fix="Read its state in stream_table().",
        )
    gas = max(states.values(), key=lambda each: each.dry_flow)
    temperatures = [each.temperature for each in states.values()]
    coldest = min(water.ZERO_CELSIUS, min(temperatures) - 5.0)
    hottest = max(temperatures) + max(0.15 * (max(temperatures) - coldest), 10.0)
    wettest = max(1.2 * max(each.humidity for each in states.values()), 0.02)

    ax = style.axes(ax, style.titled("Mollier chart", result), grid=None)
    ax.set_xlim(*shown([0.0, wettest], dim.HUMIDITY, system))
    ax.set_ylim(*shown([coldest, hottest], dim.TEMPERATURE, system))
    _relative_humidities(ax, gas, coldest, hottest, wettest, system)
    _enthalpies(ax, gas, coldest, hottest, wettest, system)

    def place(state: Gas) -> tuple[float, float]:
        x = shown(state.humidity, dim.HUMIDITY, system)
        return float(x), float(shown(state.temperature, dim.TEMPERATURE, system))

    def apart(one: Gas, other: Gas) -> float:
        across = (one.humidity - other.humidity) / wettest
        return hypot(across, (one.temperature - other.temperature) / (hottest - coldest))

    path = steps(result)
    for before, after, dries in path:
        colour = RED if dries else BLUE
        start, end = np.array(place(before)), np.array(place(after))
        ax.plot(*zip(start, end, strict=True), color=colour, lw=1.8 if dries else 1.1, zorder=2.2)
        if apart(before, after) > 0.06:
            head = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0}
            tail, tip = (tuple(start + share * (end - start)) for share in (0.55, 0.6))
            ax.annotate("", tip, tail, arrowprops=head)

    points = zip(*map(place, states.values()), strict=True)
    ax.plot(*points, "o", color=INK, markersize=3.5, label="streams", clip_on=False, zorder=3)
    groups: list[list[str]] = []
    for name, state in states.items():
        near = next((g for g in groups if apart(states[g[0]], state) < 0.03), None)
        if near is None:
            groups.append([name])
        else:
            near.append(name)

    def on_paper(state: Gas) -> complex:
        up = (state.temperature - coldest) / (hottest - coldest)
        return _SIDE * complex(state.humidity / wettest, up)

    taken = [on_paper(state) for state in states.values()]
    for before, after, _ in path:
        taken += np.linspace(on_paper(before), on_paper(after), 80).tolist()
    for number, (name, *others) in enumerate(groups[:_MOST_NAMES], 1):
        point = on_paper(states[name])
        offset = _clearest(point, taken)
        taken.append(point + offset)
        at, beside = place(states[name]), (offset.real, offset.imag)
        style.note(ax, str(number), at, beside, ha="center", weight="bold")
        text = f"{name} (+{len(others)})" if others else name
        style.named(f"{number}  {text}", ax.plot([], [], " "))
    style.label(
        ax,
        with_unit("Humidity, on dry gas", dim.HUMIDITY, system),
        with_unit("Temperature", dim.TEMPERATURE, system),
    )
    style.legend(ax, f"Lines at {format_value(gas.pressure, dim.PRESSURE, system)}")
    return ax


def _clearest(point: complex, taken: list[complex]) -> complex:
    """Choose where a point's label goes: the offset that is furthest from all that is drawn."""
    offsets = 9.0 * np.exp(2j * np.pi * np.arange(16) / 16)
    room = np.abs((point + offsets)[:, None] - np.array(taken)).min(axis=1)
    room[(point + offsets).real < 3.0] = 0.0  # on the axis
    return complex(offsets[room.argmax()])


def _shown(humidity: Numbers, temperature: Numbers, system: System) -> tuple[Numbers, Numbers]:
    x = shown(humidity, dim.HUMIDITY, system)
    return x, shown(temperature, dim.TEMPERATURE, system)


def _relative_humidities(
    ax: Axes, gas: Gas, coldest: float, hottest: float, wettest: float, system: System
) -> None:
    molar_mass = gas.dry_flow / gas.dry_moles
    at_the_edge = gas.pressure * wettest / (wettest + water.MOLAR_MASS / molar_mass)
    for share in _RELATIVE_HUMIDITIES:
        top = min(hottest, water.saturation_temperature(at_the_edge / share))
        if top <= coldest:
            continue
        temperature = np.linspace(coldest, top, 40)
        pressures = [share * water.saturation_pressure(t) for t in temperature.tolist()]
        humidity = np.array([humidity_at(p, gas.pressure, molar_mass) for p in pressures])
        x, y = _shown(humidity, temperature, system)
        text, saturated = f"{100 * share:g} %", share == 1.0
        line = ax.plot(x, y, color=GREY, linewidth=1.3 if saturated else 0.5, label=text)
        if saturated:
            ax.fill_between(x, y, y[0], color="#f3f3f3", linewidth=0, zorder=0)
            style.named("saturation", line)
        elif share == _RELATIVE_HUMIDITIES[1]:
            style.named("relative humidity", ax.plot([], [], color=GREY, linewidth=0.5))
        crowded = hottest - coldest > 300.0 and share not in (0.2, 0.05)
        if not (saturated or crowded):
            at, offset = (x[-1], y[-1]), (-2, 4 if top < hottest else -6)
            style.note(ax, text, at, offset, ha="right", color=GREY, **_SCALE)


def _enthalpies(
    ax: Axes, gas: Gas, coldest: float, hottest: float, wettest: float, system: System
) -> None:
    """Draw lines of enthalpy per kg of dry gas, counted from 0 °C, as far as saturation."""
    from matplotlib.ticker import MaxNLocator

    one = gas * (1.0 / gas.dry_flow)
    corner = one.with_water(wettest, hottest).enthalpy_flow
    highest = float(shown(corner, dim.SPECIFIC_ENTHALPY, system))
    look: dict[str, Any] = {"color": GREEN, "linewidth": 0.8, "linestyle": ":"}
    levels = np.asarray(MaxNLocator(9, steps=[1, 2, 5, 10]).tick_values(0.0, highest))
    for level in levels[(levels > 0.0) & (levels < highest)].tolist():
        enthalpy = from_display(level, dim.SPECIFIC_ENTHALPY, system)
        saturated = one._replace(water=enthalpy / 2.4e6, enthalpy_flow=enthalpy)  # with some mist
        temperature = np.linspace(saturated.temperature + 0.05, hottest, 60)
        humidity = np.array([_humidity(one, enthalpy, t) for t in temperature.tolist()])
        limit = np.array([one.saturated_vapour_flow(t) for t in temperature.tolist()])
        humidity[humidity > limit] = np.nan
        x, y = _shown(humidity, temperature, system)
        ax.plot(x, y, label=f"enthalpy {level:g}", **look)
        inside = np.flatnonzero((humidity > 0.0) & (humidity < 0.85 * wettest))
        if len(inside) > 4:  # at its lower end, clear of the other labels along the edges
            at = x[inside[0]], y[inside[0]]
            style.note(ax, f"{level:g}", at, (5, -10), ha="center", color=GREEN, **_SCALE)
    text = with_unit("enthalpy", dim.SPECIFIC_ENTHALPY, system)
    style.named(text, ax.plot([], [], **look))


def _humidity(one: Gas, enthalpy: float, temperature: float) -> float:
    """The humidity at this enthalpy. It may be negative, so that a line reaches the axis."""
    latent = enthalpy - dry_gas.enthalpy(one.n2, one.o2, one.co2, temperature)
    humidity, most = 0.0, one.saturated_vapour_flow(temperature)
    for _ in range(2):  # the vapour's enthalpy hardly depends on its pressure
        pressure = one.partial_pressure(min(humidity, most))
        humidity = latent / water.vapour_enthalpy(temperature, pressure)
    return humidity
