"""Humid gas for kernels, for each kg of dry gas. It agrees with `properties.Gas` without mist.

`humidity` is kg of vapour for each kg of dry gas. Nothing here condenses: beyond saturation the
vapour is supercooled, and `relative_humidity` passes 1. For pure steam, use a trace of dry gas.

Or give `carrier_of` another flow to count by, such as the feed's. Vapour, enthalpy and volume are
then for each kg of that, and there need be no gas at all. `density`, `temperature_of` and
`wet_bulb` do not take such a carrier.
"""

from math import log
from typing import NamedTuple

from properties import dry_gas, water
from properties.streams import Gas
from units.framework.compiled import formula


class Carrier(NamedTuple):
    """The dry gas's shares by mass, water's molar mass over its own, and the total pressure."""

    n2: float
    o2: float
    co2: float
    molar_ratio: float
    pressure: float


def carrier_of(gas: Gas, basis: float | None = None) -> Carrier:
    """A stream's carrier; not for use in kernels. With no `basis` and no dry gas, it is air."""
    dry = basis or gas.dry_flow
    n2, o2, co2 = dry_gas.AIR_NITROGEN, dry_gas.AIR_OXYGEN, dry_gas.AIR_CARBON_DIOXIDE
    if dry > 0.0:
        n2, o2, co2 = gas.n2 / dry, gas.o2 / dry, gas.co2 / dry
    return Carrier(n2, o2, co2, water.MOLAR_MASS * dry_gas.moles(n2, o2, co2), float(gas.pressure))


@formula
def vapour_pressure(carrier: Carrier, humidity: float) -> float:
    return carrier.pressure * humidity / (carrier.molar_ratio + humidity) if humidity > 0.0 else 0.0


@formula
def relative_humidity(carrier: Carrier, temperature: float, humidity: float) -> float:
    return vapour_pressure(carrier, humidity) / water.saturation_pressure(temperature)


@formula
def dry_mass(carrier: Carrier) -> float:
    return carrier.n2 + carrier.o2 + carrier.co2


@formula
def volume(carrier: Carrier, temperature: float, humidity: float) -> float:
    moles = (carrier.molar_ratio + humidity) / water.MOLAR_MASS
    return moles * dry_gas.GAS_CONSTANT * temperature / carrier.pressure


@formula
def density(carrier: Carrier, temperature: float, humidity: float) -> float:
    """Of the gas with its vapour."""
    return (1.0 + humidity) / volume(carrier, temperature, humidity)


@formula
def dry_enthalpy(carrier: Carrier, temperature: float) -> float:
    return dry_gas.enthalpy(carrier.n2, carrier.o2, carrier.co2, temperature)


@formula
def enthalpy(carrier: Carrier, temperature: float, humidity: float) -> float:
    vapour = water.vapour_enthalpy(temperature, vapour_pressure(carrier, humidity))
    return dry_enthalpy(carrier, temperature) + humidity * vapour


@formula
def temperature_of(
    carrier: Carrier, specific_enthalpy: float, humidity: float, near: float = 0.0
) -> float:
    """The inverse of `enthalpy`, by secants, held within the range of `properties.water`."""
    capacity = 1010.0 + 1880.0 * humidity
    temperature = near or water.ZERO_CELSIUS + (specific_enthalpy - 2.501e6 * humidity) / capacity
    temperature = min(max(temperature, water.COLDEST), water.HOTTEST_STEAM)
    moved, previous_excess = 0.0, 0.0
    for step in range(40):
        excess = enthalpy(carrier, temperature, humidity) - specific_enthalpy
        slope = (excess - previous_excess) / moved if step else capacity
        after = temperature - excess / max(slope, 0.5 * capacity)
        after = min(max(after, water.COLDEST), water.HOTTEST_STEAM)
        before, moved, temperature, previous_excess = moved, after - temperature, after, excess
        if secant_has_settled(before, moved):
            break
    return temperature


@formula
def secant_has_settled(before: float, moved: float) -> bool:
    """From its last two steps in K. What is left is their product times a curvature below 0.1/K."""
    return abs(moved) < 1e-11 or 0.0 < abs(before * moved) < 1e-10


@formula
def rough_temperature(
    carrier: Carrier, specific_enthalpy: float, humidity: float, start: float
) -> float:
    """A cheap, smooth estimate of the temperature, within a few K, for transport properties.

    `start` is about the wet bulb, and is the answer where there is no gas.
    """
    capacity = 1080.0 * dry_mass(carrier) + 2050.0 * humidity + 1e-30
    temperature = start
    for _ in range(3):
        celsius = temperature - water.ZERO_CELSIUS
        held = dry_enthalpy(carrier, temperature)
        held += humidity * (2.501e6 + (1835.0 + 0.3 * celsius) * celsius)
        temperature += (specific_enthalpy - held) / capacity
        temperature = min(max(temperature, start - 30.0), 2000.0)
    return temperature


@formula
def wet_bulb(
    carrier: Carrier, specific_enthalpy: float, humidity: float, near: float = 0.0
) -> float:
    """The temperature of adiabatic saturation with liquid water, from the gas's enthalpy.

    For gas beyond saturation, this is the temperature at which its mist settles out.
    """
    low, high = water.COLDEST, water.saturation_temperature(carrier.pressure)
    temperature = near if low < near < high else high - 30.0
    last_step, last_excess = 0.0, 0.0
    for _ in range(60):
        liquid = water.liquid_enthalpy(temperature)
        latent = water.steam_enthalpy(temperature) - liquid
        spare = specific_enthalpy - dry_enthalpy(carrier, temperature) - humidity * liquid
        step, excess, by_secant = 1e3, 0.0, False
        if spare > 0.0:
            # In the logarithm of the vapour pressure the balance is nearly straight.
            held = spare / latent
            excess = log(water.saturation_pressure(temperature) / vapour_pressure(carrier, held))
            slope = latent * water.MOLAR_MASS / (dry_gas.GAS_CONSTANT * temperature**2)
            cooling = (1010.0 + 4190.0 * humidity - 2400.0 * held) / spare
            slope += cooling * carrier.molar_ratio / (carrier.molar_ratio + held)
            # That slope is a per cent or so off, so over a short step the secant's is better.
            secant = (last_excess - excess) / last_step if 0.0 < abs(last_step) < 0.5 else 0.0
            by_secant = 0.8 * slope < secant < 1.2 * slope
            step = excess / (secant if by_secant else slope)
        if step > 0.0:
            high = temperature
        else:
            low = temperature
        temperature -= step
        if secant_has_settled(last_step if by_secant else 0.0, step):
            break
        last_step, last_excess = step, excess
        if not low < temperature < high + 1e-3:
            temperature, last_step = 0.5 * (low + high), 0.0
    return temperature
