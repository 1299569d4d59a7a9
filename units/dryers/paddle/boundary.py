"""What happens to feed and gas around the bed, whichever model describes the bed itself."""

from properties import sludge as laws
from properties import water
from properties.roots import find_root
from properties.streams import Gas, Sludge


def flash(feed: Sludge, pressure: float) -> tuple[Sludge, float]:
    """What is left of a feed above the boiling point, and the enthalpy flow of its steam.

    Water boils off until the isotherm holds back the rest, so hot granules stay as they are.
    """
    steam = water.steam_enthalpy(water.saturation_temperature(pressure))
    sensible = feed.enthalpy_flow - feed.unreleased_heat

    def left(share: float) -> Sludge:
        boiled = share * feed.water
        return feed.after_evaporating(boiled, boiled * steam)

    def excess(share: float) -> float:
        rest = left(share)
        activity = laws.water_activity(feed.material, rest.water_content) if rest.solids_flow else 1
        return activity * water.saturation_pressure(rest.temperature) - pressure

    if not feed.water or excess(0.0) <= 0.0:
        return feed, 0.0
    cold = feed.with_water(feed.water, water.TRIPLE_TEMPERATURE).enthalpy_flow
    most = min((sensible - cold) / (feed.water * steam), 1.0 - 1e-9)
    rest = left(find_root(excess, 0.0, most, 1e-16))
    return rest, feed.enthalpy_flow - rest.enthalpy_flow


def gas_warming(gas: Gas, temperature: float) -> float:
    """The heat that brings the gas to this temperature; negative for gas that is hotter."""
    return gas.with_temperature(temperature).enthalpy_flow - gas.enthalpy_flow if gas.flow else 0.0
