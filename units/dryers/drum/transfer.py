"""Poós's correlation for the transfer between gas and sludge."""

from math import expm1, hypot

from properties import transport
from units.dryers.drum.drum import Drum
from units.framework.compiled import formula, humid_gas

_NO_GAS = 1e-30


@formula
def correlation(drum: Drum, vapour: float, temperature: float) -> tuple[float, float]:
    """Re' (eq. 15), and the transfer units of a cell for each unit of Sh'/Sc^(1/3) (eq. 14)."""
    carrier = drum.carrier
    mass = humid_gas.dry_mass(carrier) + vapour + _NO_GAS
    volume = humid_gas.volume(carrier, temperature, vapour + _NO_GAS)
    viscosity = transport.viscosity(temperature) * volume / mass
    diffusivity = transport.vapour_diffusivity(temperature, carrier.pressure)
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
        held = min(max(reynolds, drum.min_reynolds), drum.max_reynolds)
        units *= width * drum.factor * held**drum.exponent
        mean = mean_temperature(drum, temperature, units)
    return units, reynolds


@formula
def mean_temperature(drum: Drum, entering: float, units: float) -> float:
    """The mean temperature of gas that approaches its wet bulb, for its transport properties."""
    return drum.wet_bulb - (entering - drum.wet_bulb) * expm1(-units) / units
