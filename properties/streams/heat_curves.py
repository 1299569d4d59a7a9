"""Temperature against heat: the curve of a stream that is heated or cooled, and its arithmetic.

A curve is straight between its points, and neither column ever falls. Two points at one
temperature are a step: heat that passes at that temperature alone, as when steam condenses.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from properties import water as h2o
from properties.streams.gas_stream import Gas
from properties.streams.sludge_stream import Sludge
from properties.streams.water_stream import Water

Material = Sludge | Gas | Water
Point = tuple[float, float]  # a temperature, and the heat accumulated from the cold end
Points = tuple[Point, ...]

# The counts are fixed and the points move with the ends, so a curve never jumps under the solver.
_SENSIBLE_STEPS, _CONDENSING_STEPS = 8, 32


def heat_below(points: Points, temperature: float, *, inclusive: bool = False) -> float:
    """The curve's heat below a temperature. `inclusive` counts a step at that temperature."""
    if inclusive:
        after = bisect_right(points, (temperature, float("inf")))
    else:
        after = bisect_left(points, (temperature, float("-inf")))
    if after in (0, len(points)):
        return points[-1][1] if after else 0.0
    (cold, low), (hot, high) = points[after - 1], points[after]
    return low + (high - low) * (temperature - cold) / (hot - cold)


def temperature_at(points: Points, heat: float, *, upper: bool = False) -> float:
    """The temperature at this heat. Where the curve jumps, `upper` takes the hot side."""
    after = (bisect_right if upper else bisect_left)(points, heat, key=lambda point: point[1])
    if after in (0, len(points)):
        return points[-1 if after else 0][0]
    (cold, low), (hot, high) = points[after - 1], points[after]
    return min(cold + (hot - cold) * (heat - low) / (high - low), hot)


def composite(curves: Sequence[Points]) -> Points:
    """The curves' heat added up at each temperature."""
    points: list[Point] = []
    for temperature in sorted({t for curve in curves for t, _ in curve}):
        for inclusive in (False, True):
            heat = sum([heat_below(curve, temperature, inclusive=inclusive) for curve in curves])
            point = (temperature, max(heat, points[-1][1]) if points else heat)
            if not points or point != points[-1]:
                points.append(point)
    return tuple(points)


class Passage(NamedTuple):
    """One stream at the two ends of its heating or cooling."""

    cold: Material
    hot: Material
    coldest: float
    hottest: float

    def shares(self) -> Points:
        return _passage_shares(self)


@lru_cache(maxsize=256)
def _passage_shares(passage: Passage) -> Points:
    """The curve as shares of the duty, all at the cold end's pressure, which is conservative."""
    cold, hot, coldest, hottest = passage
    if isinstance(cold, Gas):
        inside = _gas_points(cold, cold.with_enthalpy(hot.enthalpy_flow), coldest, hottest)
    elif isinstance(cold, Water):
        inside = _water_points(cold, coldest, hottest)
    else:
        inside = _even_points(cold, coldest, hottest, _SENSIBLE_STEPS)
    duty = hot.enthalpy_flow - cold.enthalpy_flow
    points = [(coldest, 0.0)]
    for enthalpy, temperature in sorted((h, t) for t, h in inside):
        share = min(max((enthalpy - cold.enthalpy_flow) / duty, 0.0), 1.0)
        points.append((min(max(temperature, points[-1][0]), hottest), share))
    return tuple(dict.fromkeys([*points, (hottest, 1.0)]))


def _even_points(stream: Material, start: float, end: float, steps: int) -> Iterator[Point]:
    for step in range(1, steps if end - start > 1e-6 else 0):
        temperature = start + (end - start) * step / steps
        yield temperature, stream.with_temperature(temperature).enthalpy_flow


def _water_points(stream: Water, coldest: float, hottest: float) -> Iterator[Point]:
    boiling = h2o.saturation_temperature(stream.pressure)
    yield from _even_points(stream, coldest, min(boiling, hottest), _SENSIBLE_STEPS)
    yield boiling, stream.flow * h2o.liquid_enthalpy(boiling)
    yield boiling, stream.flow * h2o.steam_enthalpy(boiling)
    yield from _even_points(stream, max(boiling, coldest), hottest, _SENSIBLE_STEPS)


def _gas_points(cold: Gas, hot: Gas, coldest: float, hottest: float) -> Iterator[Point]:
    least, most = cold.vapour_flow, hot.vapour_flow
    dew_point = coldest
    if least < most:
        # Even steps of temperature follow humid air, and even steps of vapour nearly pure steam.
        for step in range(_CONDENSING_STEPS + 1):
            vapour = least + (most - least) * step / _CONDENSING_STEPS
            pressure = cold.partial_pressure(vapour) if cold.dry_flow > 0 else cold.pressure
            dew_point = max(h2o.saturation_temperature(pressure), coldest)
            liquid = (cold.water - vapour) * h2o.condensed_enthalpy(dew_point)
            yield dew_point, cold.enthalpy_without_mist(dew_point, vapour) + liquid
        yield from _even_points(cold, coldest, min(dew_point, hottest), _CONDENSING_STEPS)
    yield from _even_points(cold, dew_point, hottest, _SENSIBLE_STEPS)
