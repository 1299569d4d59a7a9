"""What happens in one cell. The direct solution and the time marching share these laws."""

from math import exp

from properties import sludge as laws
from properties import water
from properties.sludge import SludgeProperties
from units.dryers.paddle.chain import Chain
from units.dryers.paddle.penetration import drying_front, resistance_ratio
from units.framework.compiled import formula

STICKY_BLUR = 0.05  # of dryness, either side of each end of the sticky range; an assumption


@formula
def _smooth_step(distance: float) -> float:
    x = 0.5 + 0.5 * distance / STICKY_BLUR
    if x <= 0.0:
        return 0.0
    return 1.0 if x >= 1.0 else x * x * x * (10.0 + x * (6.0 * x - 15.0))


@formula
def stickiness(sludge: SludgeProperties, water_content: float) -> float:
    """1 well inside the sticky range, 0 well outside it, and a half at its ends."""
    dryness = 1.0 / (1.0 + water_content)
    return _smooth_step(dryness - sludge.sticky_from) - _smooth_step(dryness - sludge.sticky_to)


@formula
def wetted_share(chain: Chain, water_content: float) -> float:
    """The share of the wall that sludge covers, assumed equal to the share of the volume."""
    if chain.fill > 0.0:
        return chain.fill
    filled = chain.loading * laws.specific_volume(chain.sludge, water_content)
    return filled if filled < 1.0 else 1.0


@formula
def heat_intake(
    chain: Chain, water_content: float, temperature: float, wetted: float, near: float
) -> tuple[float, float, float, float, float]:
    """Wall heat, drive work and the part of both that can evaporate water, in J/kg of solids fed.

    Also returns the heat that one kg of water needs (ΔH) and the drying front ζ.
    """
    sludge = chain.sludge
    sticky = stickiness(sludge, water_content)
    contact = chain.contact_coefficient * (1.0 + (chain.sticky_contact_factor - 1.0) * sticky)
    drive = chain.cell_drive * (1.0 + (chain.sticky_power_factor - 1.0) * sticky)

    liquid = temperature if temperature < water.HOTTEST_LIQUID else water.HOTTEST_LIQUID
    needed = laws.evaporation_heat(sludge, water_content, liquid)
    difference = chain.wall_temperature - temperature
    # With the difference's size alone, the flux stays smooth where a hot bed heats the wall.
    stefan = laws.solids_heat_capacity(sludge, temperature) * abs(difference)
    stefan /= (water_content + 1e-100) * needed
    b = resistance_ratio(sludge, temperature, contact, chain.contact_time)
    front, passed, latent_share = drying_front(b, stefan, near)

    wall = contact * passed * difference * wetted * chain.cell_area
    latent = wall * latent_share if wall > 0.0 else 0.0
    if drive > 0.0:  # assumed to boil free water, and to warm a bed that has none
        latent += drive * (1.0 - exp(-water_content / laws.BINDING_WATER_CONTENT))
    return wall, drive, latent, needed, front
