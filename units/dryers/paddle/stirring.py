"""How long the bed rests on the wall between two turns. Speeds are in revolutions a second."""

from math import pi

from properties import sludge as laws
from properties.sludge import SludgeProperties
from units.framework.common_parameters import GRAVITY

_FROUDE_EXPONENT = 0.05


def froude(speed: float, paddle_diameter: float) -> float:
    """The paddle tips' acceleration over gravity's."""
    return (2.0 * pi * speed) ** 2 * paddle_diameter / (2.0 * GRAVITY)


def contact_time(speed: float, paddle_diameter: float) -> float:
    """Chen eqs 2 and 3."""
    return float(9.0 * froude(speed, paddle_diameter) ** _FROUDE_EXPONENT / speed)


def critical_speed(
    sludge: SludgeProperties, temperature: float, contact_coefficient: float, paddle_diameter: float
) -> float:
    """Chen eq. 11: the speed at which a dry bed resists the heat as much as the contact does."""
    bed = sludge.bed_density * sludge.bed_conductivity
    bed *= laws.solids_heat_capacity(sludge, temperature)
    critical_time = 4.0 * bed / (pi * contact_coefficient**2)
    ratio = contact_time(1.0, paddle_diameter) / critical_time
    return float(ratio ** (1.0 / (1.0 - 2.0 * _FROUDE_EXPONENT)))
