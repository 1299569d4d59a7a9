"""Transport properties of dry air, in SI. The dryers use them for any drying gas.

Viscosity and conductivity follow Sutherland's law, and stay within 5 % of CoolProp from -20 to
900 °C.
"""

from math import sqrt

from properties.dry_gas import STANDARD_PRESSURE
from properties.water import ZERO_CELSIUS


def viscosity(temperature: float) -> float:
    """Pa s."""
    rise = temperature / ZERO_CELSIUS
    return float(1.716e-5 * rise * sqrt(rise) * (ZERO_CELSIUS + 110.4) / (temperature + 110.4))


def conductivity(temperature: float) -> float:
    """W/m/K."""
    rise = temperature / ZERO_CELSIUS
    return float(0.0241 * rise * sqrt(rise) * (ZERO_CELSIUS + 194.0) / (temperature + 194.0))


def vapour_diffusivity(temperature: float, pressure: float) -> float:
    """m²/s, of water vapour in air: Massman's (1998) power law, quoted second-hand."""
    return float(2.178e-5 * (temperature / ZERO_CELSIUS) ** 1.81 * STANDARD_PRESSURE / pressure)
