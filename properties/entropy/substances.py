"""Entropies of water, dry gas and sludge, in J/kg/K. Each follows its enthalpy: dh = T ds.

Entropy is zero for liquid water at the triple point, and for dry solids and each pure gas at
0 °C and 1 atm.
"""

from collections.abc import Callable
from itertools import pairwise
from math import expm1, log, log1p, sqrt

import seuif97

from properties import dry_gas
from properties import sludge as laws
from properties import water as h2o
from properties.dry_gas import STANDARD_PRESSURE
from properties.sludge import SludgeProperties

VAPOUR_CONSTANT = dry_gas.GAS_CONSTANT / h2o.MOLAR_MASS

# The isotherm has no temperature in it, but a binding heat implies that it shifts with
# temperature. The two laws agree only at one temperature, which is taken to be this.
ISOTHERM_TEMPERATURE = 298.15

_VOLUME, _ENTROPY = 3, 5  # seuif97's property numbers
_TRIPLE = h2o.TRIPLE_TEMPERATURE
_BOILING = h2o.saturation_temperature(STANDARD_PRESSURE)
_GAUSS = ((-sqrt(0.6), 5.0 / 18.0), (0.0, 8.0 / 18.0), (sqrt(0.6), 5.0 / 18.0))


def _quadrature(function: Callable[[float], float], start: float, end: float) -> float:
    return sum(
        weight * (high - low) * function(0.5 * (low + high + place * (high - low)))
        for low, high in pairwise(start + (end - start) * n / 4 for n in range(5))
        for place, weight in _GAUSS
    )


def _saturated(temperature: float, vapour_fraction: float) -> float:
    celsius = temperature - h2o.ZERO_CELSIUS
    return 1e3 * h2o.if97_checked(seuif97.tx(celsius, vapour_fraction, _ENTROPY))


def _volume(temperature: float, vapour_fraction: float) -> float:
    celsius = min(max(temperature, _TRIPLE), h2o.HOTTEST_LIQUID) - h2o.ZERO_CELSIUS
    return h2o.if97_checked(seuif97.tx(celsius, vapour_fraction, _VOLUME))


def _if97(temperature: float, pressure: float) -> float:
    celsius = temperature - h2o.ZERO_CELSIUS
    return 1e3 * h2o.if97_checked(seuif97.pt(pressure * 1e-6, celsius, _ENTROPY))


def saturated_liquid(temperature: float) -> float:
    """Supercooled below the triple point."""
    within = min(max(temperature, _TRIPLE), h2o.HOTTEST_LIQUID)
    return _saturated(within, 0.0) + _liquid_beyond(temperature, within)


def _liquid_beyond(temperature: float, within: float) -> float:
    cold = temperature < within
    capacity = h2o.COLD_LIQUID_HEAT_CAPACITY if cold else h2o.HOT_LIQUID_HEAT_CAPACITY
    return capacity * log(temperature / within)


def condensed(temperature: float, pressure: float) -> float:
    """Mist, or frost below the triple point, with its saturated enthalpy but at this pressure."""
    squeeze = (pressure - h2o.saturation_pressure(temperature)) / temperature
    entropy = saturated_liquid(max(temperature, _TRIPLE)) - squeeze * _volume(temperature, 0.0)
    if temperature < _TRIPLE:
        slope = h2o.ICE_HEAT_CAPACITY_SLOPE
        entropy += (h2o.ICE_HEAT_CAPACITY - slope * _TRIPLE) * log(temperature / _TRIPLE)
        entropy += slope * (temperature - _TRIPLE) - h2o.FUSION_HEAT / _TRIPLE
    return entropy


def vapour(temperature: float, partial_pressure: float) -> float:
    """Real steam, which is an ideal gas where `water.vapour_enthalpy` takes it as one."""
    pressure = max(partial_pressure, h2o.TRIPLE_PRESSURE)
    saturation = h2o.saturation_pressure(temperature)
    if temperature < _TRIPLE:
        pressure = h2o.TRIPLE_PRESSURE
        entropy = _saturated(_TRIPLE, 1.0)
        entropy += h2o.COLD_VAPOUR_HEAT_CAPACITY * log(temperature / _TRIPLE)
    elif pressure >= saturation * (1.0 - 1e-11):
        pressure, entropy = saturation, _saturated(min(temperature, h2o.HOTTEST_LIQUID), 1.0)
    else:
        entropy = _if97(temperature, pressure)
    return entropy - VAPOUR_CONSTANT * log(partial_pressure / pressure)


def excess_mixing(vapour_share: float, pressure: float) -> float:
    """What real water adds to the entropy of ideal mixing, in J/K for each mole of dry gas.

    A gas saturates where its steam's partial pressure is the vapour pressure. With this term,
    R ∫ (Z of steam - 1 - Z of mist) dy / (1 - y) along the dew line, that is also where its
    entropy is greatest. Without it, every condenser would destroy about -0.01 % of its duty.
    """

    def departure(depth: float) -> float:
        partial = -pressure * expm1(-depth)
        dew_point = h2o.saturation_temperature(max(partial, h2o.TRIPLE_PRESSURE))
        ideal = VAPOUR_CONSTANT * dew_point
        steam = partial * _volume(dew_point, 1.0) / ideal if dew_point > _TRIPLE + 1e-6 else 1.0
        return steam - 1.0 - pressure * _volume(dew_point, 0.0) / ideal

    if not 0.0 < vapour_share < 1.0:
        return 0.0
    end = -log1p(-vapour_share)
    frost_ends = -log1p(-min(vapour_share, h2o.TRIPLE_PRESSURE / pressure))
    frost = frost_ends * departure(0.0)
    return dry_gas.GAS_CONSTANT * (frost + _quadrature(departure, frost_ends, end))


def water(specific_enthalpy: float, pressure: float) -> float:
    """Liquid, wet steam or superheated steam."""
    boiling = h2o.saturation_temperature(pressure)
    temperature = h2o.temperature_of(specific_enthalpy, pressure)
    if temperature > boiling + 1e-9:
        return vapour(temperature, pressure)
    if temperature > boiling - 1e-9:
        share = h2o.vapour_fraction(specific_enthalpy, pressure)
        return share * vapour(boiling, pressure) + (1.0 - share) * saturated_liquid(boiling)
    if temperature < _TRIPLE:
        return _if97(_TRIPLE, max(pressure, 612.0)) + _liquid_beyond(temperature, _TRIPLE)
    return _if97(temperature, pressure)


def moisture(temperature: float) -> float:
    """Sludge's free water. It has the saturated liquid's enthalpy, but stays at 1 atm.

    The saturated liquid's entropy would leave out v dp, and make every heater slightly negative.
    """
    within = min(max(temperature, _TRIPLE), h2o.HOTTEST_LIQUID)
    # The integral of dh / T from the boiling point, by parts.
    entropy = _saturated(_BOILING, 0.0) - h2o.liquid_enthalpy(_BOILING) / _BOILING
    entropy += h2o.liquid_enthalpy(within) / within
    entropy += _quadrature(lambda t: h2o.liquid_enthalpy(t) / t**2, _BOILING, within)
    return entropy + _liquid_beyond(temperature, within)


def _integral(series: tuple[float, ...], low: float, high: float) -> float:
    """The integral of dh / T, for an enthalpy that is this polynomial in T."""
    powers = enumerate(series[2:], start=1)
    return series[1] * log(high / low) + sum(
        a * (n + 1) / n * (high**n - low**n) for n, a in powers
    )


_GASES = (
    (dry_gas.NITROGEN_ENTHALPY, dry_gas.NITROGEN_MOLAR_MASS),
    (dry_gas.OXYGEN_ENTHALPY, dry_gas.OXYGEN_MOLAR_MASS),
    (dry_gas.CARBON_DIOXIDE_ENTHALPY, dry_gas.CARBON_DIOXIDE_MOLAR_MASS),
)
GAS_MOLAR_MASSES = tuple(molar_mass for _, molar_mass in _GASES)


def gas(place: int, temperature: float, partial_pressure: float) -> float:
    """A pure gas's entropy. `place` is 0 for nitrogen, 1 for oxygen and 2 for carbon dioxide."""
    (cold, hot), molar_mass = _GASES[place]
    entropy = _integral(cold, h2o.ZERO_CELSIUS, min(temperature, dry_gas.BREAK_TEMPERATURE))
    if temperature > dry_gas.BREAK_TEMPERATURE:
        entropy += _integral(hot, dry_gas.BREAK_TEMPERATURE, temperature)
    return entropy - dry_gas.GAS_CONSTANT / molar_mass * log(partial_pressure / STANDARD_PRESSURE)


def solids(sludge: SludgeProperties, temperature: float) -> float:
    at_zero_kelvin = sludge.heat_capacity - sludge.heat_capacity_slope * h2o.ZERO_CELSIUS
    rise = sludge.heat_capacity_slope * (temperature - h2o.ZERO_CELSIUS)
    return at_zero_kelvin * log(temperature / h2o.ZERO_CELSIUS) + rise


def wetting_free_energy(sludge: SludgeProperties, water_content: float) -> float:
    """R T ∫ ln a dX along the GAB isotherm, for each kg of solids. It is negative."""
    activity = laws.water_activity(sludge, water_content)
    if not activity > 0.0:
        return 0.0
    ka = sludge.gab_k * activity
    spreading = sludge.gab_monolayer * log((1.0 + (sludge.gab_c - 1.0) * ka) / (1.0 - ka))
    return VAPOUR_CONSTANT * ISOTHERM_TEMPERATURE * (water_content * log(activity) - spreading)


def wetting(sludge: SludgeProperties, water_content: float, wetting_enthalpy: float) -> float:
    """What binding adds to the entropy of one kg of solids and its water.

    Granules that are mixed in but not yet wetted through are still dry, so the water that counts
    as bound is that which has given off `wetting_enthalpy`.
    """
    whole = sludge.binding_energy * laws.BINDING_WATER_CONTENT
    unbound = 1.0 + wetting_enthalpy / whole if whole else 0.0
    if unbound > 1e-12:
        water_content = -laws.BINDING_WATER_CONTENT * log(unbound)
    elif whole:  # beyond what the enthalpy can resolve
        water_content = max(water_content, -laws.BINDING_WATER_CONTENT * log(1e-12))
    return (wetting_enthalpy - wetting_free_energy(sludge, water_content)) / ISOTHERM_TEMPERATURE
