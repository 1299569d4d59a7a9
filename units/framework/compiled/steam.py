"""What kernels run in place of the calls to seuif97: tables built from those same calls.

They hold from the triple point to 350 °C along saturation, and to 100 bar and 2000 °C off it.
A kernel cannot raise as `properties.water` does, so outside these ranges they extrapolate.
"""

from math import exp, log

from properties import water
from properties.water import COLDEST, HOTTEST_STEAM, TRIPLE_PRESSURE, TRIPLE_TEMPERATURE
from units.framework.compiled.decorators import stands_in_for
from units.framework.compiled.tables import curve, on_curve, on_surface, surface

_LIQUID_SPAN = water.HOTTEST_LIQUID - TRIPLE_TEMPERATURE
_CRITICAL_SPAN = water.CRITICAL_TEMPERATURE - 1e-6 - TRIPLE_TEMPERATURE
_BOILING_LOG_SPAN = log(water.CRITICAL_PRESSURE * (1.0 - 1e-9) / TRIPLE_PRESSURE)
_COLDEST_PRESSURE = water.saturation_pressure(COLDEST)
_FROST_LOG_SPAN = log(_COLDEST_PRESSURE / TRIPLE_PRESSURE)
_HIGHEST_PRESSURE = 100e5
_LOG_SPAN = log(_HIGHEST_PRESSURE / TRIPLE_PRESSURE)
_REGION_5 = 1073.15  # IF97 changes its equation here, with a small step
_OFF_THE_LINE = 1e-9  # K; exactly on a boundary, seuif97 may answer for either side


def _pressure(share: float) -> float:
    return TRIPLE_PRESSURE * exp(share * _LOG_SPAN)


def _steam_row(x: float, ys: list[float]) -> list[float]:
    """Enthalpy above saturated steam's. Steps even in 1/T crowd where steam is least ideal."""
    pressure = _pressure(x)
    cold = 1.0 / water.saturation_temperature(pressure)
    hot = 1.0 / (_REGION_5 - _OFF_THE_LINE)
    saturated = water.steam_enthalpy(1.0 / cold)
    return [0.0] + [
        water.if97_enthalpy(1.0 / (cold + y * (hot - cold)), pressure) - saturated for y in ys[1:]
    ]


def _hot_steam_row(x: float, ys: list[float]) -> list[float]:
    pressure = TRIPLE_PRESSURE + x * (_HIGHEST_PRESSURE - TRIPLE_PRESSURE)
    span = HOTTEST_STEAM - _REGION_5 - 2.0 * _OFF_THE_LINE
    return [water.if97_enthalpy(_REGION_5 + _OFF_THE_LINE + y * span, pressure) for y in ys]


def _liquid_row(x: float, ys: list[float]) -> list[float]:
    """What pressure adds to the saturated liquid's enthalpy."""
    pressure = _pressure(x)
    span = water.saturation_temperature(pressure) - TRIPLE_TEMPERATURE
    temperatures = [TRIPLE_TEMPERATURE + y * span for y in ys[:-1]]
    return [
        water.if97_enthalpy(t, pressure) - water.if97_liquid_enthalpy(t) if x else 0.0
        for t in temperatures
    ] + [0.0]


_LOG_PRESSURE = curve(
    lambda x: log(water.if97_saturation_pressure(TRIPLE_TEMPERATURE + x * _CRITICAL_SPAN)), 64
)
_SATURATED_LIQUID = curve(
    lambda x: water.if97_liquid_enthalpy(TRIPLE_TEMPERATURE + x * _LIQUID_SPAN), 64
)
_SATURATED_STEAM = curve(
    lambda x: water.if97_steam_enthalpy(TRIPLE_TEMPERATURE + x * _LIQUID_SPAN), 64
)
_BOILING_POINT = curve(
    lambda x: water.saturation_temperature(TRIPLE_PRESSURE * exp(x * _BOILING_LOG_SPAN)), 64
)
_FROST_POINT = curve(
    lambda x: water.saturation_temperature(TRIPLE_PRESSURE * exp(x * _FROST_LOG_SPAN)), 8
)
_SUPERHEAT = surface(_steam_row, 12)
_HOT_STEAM = surface(_hot_steam_row, 3)
_COMPRESSION = surface(_liquid_row, 6)


@stands_in_for(water.if97_saturation_pressure)
def _saturation_pressure(temperature: float) -> float:
    return exp(on_curve(_LOG_PRESSURE, (temperature - TRIPLE_TEMPERATURE) / _CRITICAL_SPAN))


@stands_in_for(water.if97_liquid_enthalpy)
def _liquid_enthalpy(temperature: float) -> float:
    return on_curve(_SATURATED_LIQUID, (temperature - TRIPLE_TEMPERATURE) / _LIQUID_SPAN)


@stands_in_for(water.if97_steam_enthalpy)
def _steam_enthalpy(temperature: float) -> float:
    return on_curve(_SATURATED_STEAM, (temperature - TRIPLE_TEMPERATURE) / _LIQUID_SPAN)


@stands_in_for(water.saturation_temperature)
def _saturation_temperature(pressure: float) -> float:
    if pressure <= _COLDEST_PRESSURE:
        return COLDEST
    logarithm = log(pressure / TRIPLE_PRESSURE)
    if logarithm < 0.0:
        return on_curve(_FROST_POINT, logarithm / _FROST_LOG_SPAN)
    return on_curve(_BOILING_POINT, logarithm / _BOILING_LOG_SPAN)


@stands_in_for(water.vapour_enthalpy)
def _vapour_enthalpy(temperature: float, partial_pressure: float) -> float:
    pressure = partial_pressure if partial_pressure > TRIPLE_PRESSURE else TRIPLE_PRESSURE
    if temperature > _REGION_5:
        x = (pressure - TRIPLE_PRESSURE) / (_HIGHEST_PRESSURE - TRIPLE_PRESSURE)
        return on_surface(_HOT_STEAM, x, (temperature - _REGION_5) / (HOTTEST_STEAM - _REGION_5))
    logarithm = log(pressure / TRIPLE_PRESSURE)
    boiling = on_curve(_BOILING_POINT, logarithm / _BOILING_LOG_SPAN)
    if temperature <= boiling:
        return water.steam_enthalpy(temperature)
    superheat = (1.0 - boiling / temperature) / (1.0 - boiling / _REGION_5)
    return water.steam_enthalpy(boiling) + on_surface(_SUPERHEAT, logarithm / _LOG_SPAN, superheat)


@stands_in_for(water.if97_enthalpy)
def _enthalpy(temperature: float, pressure: float) -> float:
    boiling = water.saturation_temperature(pressure)
    if temperature > boiling:
        return water.vapour_enthalpy(temperature, pressure)
    x = log(pressure / TRIPLE_PRESSURE) / _LOG_SPAN
    y = (temperature - TRIPLE_TEMPERATURE) / max(boiling - TRIPLE_TEMPERATURE, 1e-9)
    return water.if97_liquid_enthalpy(temperature) + on_surface(_COMPRESSION, x, y)


@stands_in_for(water.enthalpy)
def _enthalpy_of_any_phase(temperature: float, pressure: float) -> float:
    """`water.enthalpy` without its recursion below the triple point, which numba cannot compile."""
    if temperature > water.saturation_temperature(pressure):
        return water.vapour_enthalpy(temperature, pressure)
    thawed = max(temperature, TRIPLE_TEMPERATURE)
    supercooling = water.liquid_enthalpy(temperature) - water.liquid_enthalpy(thawed)
    return water.if97_enthalpy(thawed, max(pressure, 612.0)) + supercooling
