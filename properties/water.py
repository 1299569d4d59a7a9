"""Water, steam and ice, in K, Pa and J/kg. Enthalpy is zero for liquid at the triple point.

Liquid and steam follow IAPWS-IF97; the vapour pressure of ice follows IAPWS R14-08(2011).
"""

from math import exp, log

import seuif97

from properties.errors import InfeasibleError
from properties.roots import find_root

ZERO_CELSIUS = 273.15
TRIPLE_TEMPERATURE = 273.16
TRIPLE_PRESSURE = 611.657
CRITICAL_TEMPERATURE = 647.096
CRITICAL_PRESSURE = 22.064e6
MOLAR_MASS = 0.018015268
HOTTEST_LIQUID = 623.15  # IF97's region 1 ends here
HOTTEST_STEAM = 2273.15
COLDEST = 150.0  # a lower limit for the solver's trial states, far below any real one
FUSION_HEAT = 333_444.0

# Simple heat capacities carry the IF97 values beyond its range.
ICE_HEAT_CAPACITY, ICE_HEAT_CAPACITY_SLOPE = 2097.0, 7.3
COLD_VAPOUR_HEAT_CAPACITY = 1857.0
COLD_LIQUID_HEAT_CAPACITY = 4220.0
HOT_LIQUID_HEAT_CAPACITY = 10_000.0

_PRESSURE, _TEMPERATURE, _DENSITY, _ENTHALPY = 0, 1, 2, 4  # seuif97's property numbers


def if97_checked(value: float) -> float:
    """Raise `InfeasibleError` for seuif97's error codes, which are -1000 or less."""
    if value > -999.0:
        return value
    raise InfeasibleError("water is outside the range of the IAPWS-IF97 steam tables.")


def if97_saturation_pressure(temperature: float) -> float:
    return 1e6 * if97_checked(seuif97.tx(temperature - ZERO_CELSIUS, 0.0, _PRESSURE))


def if97_liquid_enthalpy(temperature: float) -> float:
    return 1e3 * if97_checked(seuif97.tx(temperature - ZERO_CELSIUS, 0.0, _ENTHALPY))


def if97_steam_enthalpy(temperature: float) -> float:
    return 1e3 * if97_checked(seuif97.tx(temperature - ZERO_CELSIUS, 1.0, _ENTHALPY))


def if97_enthalpy(temperature: float, pressure: float) -> float:
    return 1e3 * if97_checked(seuif97.pt(pressure * 1e-6, temperature - ZERO_CELSIUS, _ENTHALPY))


_TRIPLE_LIQUID = if97_liquid_enthalpy(TRIPLE_TEMPERATURE)
_TRIPLE_STEAM = if97_steam_enthalpy(TRIPLE_TEMPERATURE)
_HOTTEST_LIQUID_ENTHALPY = if97_liquid_enthalpy(HOTTEST_LIQUID)
HIGHEST_PRESSURE = if97_saturation_pressure(HOTTEST_LIQUID)


def saturation_pressure(temperature: float) -> float:
    """Vapour pressure over liquid water, or over ice below the triple point."""
    if temperature < TRIPLE_TEMPERATURE:
        theta = temperature / TRIPLE_TEMPERATURE
        series = (
            -21.2144006 * theta**0.00333333333
            + 27.3203819 * theta**1.20666667
            - 6.10598130 * theta**1.70333333
        )
        return TRIPLE_PRESSURE * exp(series / theta)
    if temperature >= CRITICAL_TEMPERATURE:
        return CRITICAL_PRESSURE
    return if97_saturation_pressure(temperature)


def saturation_temperature(pressure: float) -> float:
    """Boiling point, or the frost point below the triple point's pressure."""
    if pressure >= TRIPLE_PRESSURE:
        return ZERO_CELSIUS + if97_checked(seuif97.px(pressure * 1e-6, 0.0, _TEMPERATURE))
    if pressure <= saturation_pressure(COLDEST):
        return COLDEST
    return find_root(lambda t: log(saturation_pressure(t) / pressure), COLDEST, TRIPLE_TEMPERATURE)


def liquid_enthalpy(temperature: float) -> float:
    """Saturated liquid; supercooled below the triple point."""
    if temperature < TRIPLE_TEMPERATURE:
        return _TRIPLE_LIQUID + COLD_LIQUID_HEAT_CAPACITY * (temperature - TRIPLE_TEMPERATURE)
    if temperature > HOTTEST_LIQUID:
        return _HOTTEST_LIQUID_ENTHALPY + HOT_LIQUID_HEAT_CAPACITY * (temperature - HOTTEST_LIQUID)
    return if97_liquid_enthalpy(temperature)


def liquid_density(temperature: float) -> float:
    """Saturated liquid, held at the ends of IF97's range."""
    within = min(max(temperature, TRIPLE_TEMPERATURE), HOTTEST_LIQUID)
    return if97_checked(seuif97.tx(within - ZERO_CELSIUS, 0.0, _DENSITY))


def ice_enthalpy(temperature: float) -> float:
    above = temperature - TRIPLE_TEMPERATURE
    sensible = (ICE_HEAT_CAPACITY + 0.5 * ICE_HEAT_CAPACITY_SLOPE * above) * above
    return _TRIPLE_LIQUID - FUSION_HEAT + sensible


def condensed_enthalpy(temperature: float) -> float:
    """Mist, or frost below the triple point."""
    if temperature < TRIPLE_TEMPERATURE:
        return ice_enthalpy(temperature)
    return liquid_enthalpy(temperature)


def steam_enthalpy(temperature: float) -> float:
    """Saturated vapour, held at its 350 °C value above that."""
    if temperature < TRIPLE_TEMPERATURE:
        return _TRIPLE_STEAM + COLD_VAPOUR_HEAT_CAPACITY * (temperature - TRIPLE_TEMPERATURE)
    return if97_steam_enthalpy(min(temperature, HOTTEST_LIQUID))


def latent_heat(temperature: float) -> float:
    return steam_enthalpy(temperature) - liquid_enthalpy(temperature)


def vapour_enthalpy(temperature: float, partial_pressure: float) -> float:
    """Real steam at its partial pressure; an ideal gas would be 0.5 % high at 1 atm."""
    # IF97 stops at the triple point's pressure, where steam is ideal to 0.02 %.
    pressure = TRIPLE_PRESSURE if partial_pressure < TRIPLE_PRESSURE else partial_pressure
    if pressure >= saturation_pressure(temperature) * (1.0 - 1e-11):
        return steam_enthalpy(temperature)
    return if97_enthalpy(temperature, pressure)


def enthalpy(temperature: float, pressure: float) -> float:
    """Liquid up to and at the boiling point, steam above it."""
    boiling = saturation_temperature(pressure)
    if temperature > boiling:
        return vapour_enthalpy(temperature, pressure)
    if temperature < TRIPLE_TEMPERATURE:
        return enthalpy(TRIPLE_TEMPERATURE, max(pressure, 612.0)) + COLD_LIQUID_HEAT_CAPACITY * (
            temperature - TRIPLE_TEMPERATURE
        )
    if temperature > boiling - 1e-9:
        return liquid_enthalpy(temperature)
    return if97_enthalpy(temperature, pressure)


def vapour_fraction(specific_enthalpy: float, pressure: float) -> float:
    boiling = saturation_temperature(pressure)
    share = (specific_enthalpy - liquid_enthalpy(boiling)) / latent_heat(boiling)
    return min(max(share, 0.0), 1.0)


def temperature_of(specific_enthalpy: float, pressure: float) -> float:
    """The inverse of `enthalpy`. IF97's own backward equations are up to 25 mK off."""
    boiling = saturation_temperature(pressure)
    if specific_enthalpy < liquid_enthalpy(boiling):
        return find_root(lambda t: enthalpy(t, pressure) - specific_enthalpy, COLDEST, boiling)
    if specific_enthalpy <= steam_enthalpy(boiling):
        return boiling
    return find_root(
        lambda t: vapour_enthalpy(t, pressure) - specific_enthalpy, boiling, HOTTEST_STEAM
    )
