"""Poós's correlation for the transfer between gas and sludge."""

from math import expm1, hypot

from properties import dry_gas, transport, water
from units.compiled import formula
from units.drum.drum import Drum

_NO_GAS = 1e-30


@formula
def correlation(drum: Drum, vapour: float, temperature: float) -> tuple[float, float]:
    """Re' (eq. 15), and the transfer units of a cell for each unit of Sh'/Sc^(1/3) (eq. 14)."""
    mass = drum.n2 + drum.o2 + drum.co2 + vapour + _NO_GAS
    moles = (drum.carrier + vapour + _NO_GAS) / water.MOLAR_MASS
    volume = moles * dry_gas.GAS_CONSTANT * temperature / drum.pressure
    viscosity = transport.viscosity(temperature) * volume / mass
    diffusivity = transport.vapour_diffusivity(temperature, drum.pressure)
    volume_flow, size = volume * drum.feed_flow, drum.particle_diameter
    reynolds = hypot(drum.tip_speed, volume_flow / drum.free_section) * size / viscosity
    coefficient = (viscosity / diffusivity) ** (1.0 / 3.0) * diffusivity / (size * size)
    return reynolds, coefficient * drum.cell_volume / volume_flow


@formula
def transfer_units(
    drum: Drum, vapour: float, temperature: float, width: float
) -> tuple[float, float]:
    """σa V over the gas flow (eq. 17), and Re', at the gas's mean temperature in the cell."""
    mean, units, reynolds = temperature, 0.0, 0.0
    for _ in range(2):
        reynolds, units = correlation(drum, vapour, mean)
        held = min(max(reynolds, drum.lowest_reynolds), drum.highest_reynolds)
        units *= width * drum.factor * held**drum.exponent
        mean = mean_temperature(drum, temperature, units)
    return units, reynolds


@formula
def mean_temperature(drum: Drum, entering: float, units: float) -> float:
    """Of gas that approaches its wet bulb. It only serves to evaluate the gas's properties."""
    return drum.wet_bulb - (entering - drum.wet_bulb) * expm1(-units) / units


@formula
def rough_temperature(drum: Drum, vapour: float, enthalpy: float) -> float:
    """Within a few K, which is enough for transport properties, and smooth in its arguments."""
    capacity = 1080.0 * (drum.n2 + drum.o2 + drum.co2) + 2050.0 * vapour + _NO_GAS
    temperature = drum.wet_bulb
    for _ in range(3):
        celsius = temperature - water.ZERO_CELSIUS
        held = dry_gas.enthalpy(drum.n2, drum.o2, drum.co2, temperature)
        held += vapour * (2.501e6 + (1835.0 + 0.3 * celsius) * celsius)
        temperature += (enthalpy - held) / capacity
        temperature = min(max(temperature, drum.wet_bulb - 30.0), 2000.0)
    return temperature
