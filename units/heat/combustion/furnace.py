"""The heat balance of a sludge furnace, and the dryness at which it needs no fuel."""

from math import nan
from typing import NamedTuple

from properties import sludge as laws
from properties import water
from properties.fuels import Combustion, Fuel, organic_matter
from properties.roots import find_root
from properties.streams import Sludge
from units.framework.unit import State
from units.heat.combustion.firing import HOTTEST_FLAME, Fire, burn, heat_above


class Furnace(NamedTuple):
    """`fire.gas` holds all the heat that is left after the shell loss, the ash's included."""

    fire: Fire
    ash_flow: float
    shell_loss: float
    preheat: float  # which the flue gas has given to the air, and so passes the furnace twice
    ash_enthalpy: float  # at 25 °C, in W
    ash_capacity: float  # in W/K

    def spare_heat(self, temperature: float) -> float:
        """What is left over with gas and ash at this temperature."""
        ash = self.ash_capacity * (temperature - laws.HEATING_VALUE_TEMPERATURE) + self.ash_enthalpy
        return heat_above(self.fire.gas, temperature) + self.preheat - ash

    def temperature(self) -> float:
        if not (self.fire.gas.flow or self.ash_flow):
            return nan
        return find_root(self.spare_heat, water.COLDEST, HOTTEST_FLAME, 1e-10)


def furnace(state: State, feed: Sludge, fuel: Fuel, fuel_flow: float) -> Furnace:
    """`state` holds an Incinerator's parameters, `air` and `site`."""
    solids = Combustion(organic_matter(feed.material, state.fossil_share), feed.organic)
    fire = burn((Combustion(fuel, fuel_flow), solids), state.air, state.excess_air, state.site)
    loss = state.shell_loss * max(fire.lower_heat, 0.0)
    gas = fire.gas.plus_water(feed.water, feed.enthalpy_flow)
    preheat = 0.0
    if state.air_temperature is not None:
        preheat = max(-heat_above(state.air + fire.ambient_air, state.air_temperature), 0.0)
    ash = feed.mineral + solids.components.mineral
    return Furnace(
        fire._replace(gas=gas.with_enthalpy(gas.enthalpy_flow - loss)),
        ash,
        loss,
        preheat,
        ash * laws.solids_enthalpy(feed.material, laws.HEATING_VALUE_TEMPERATURE),
        ash * state.ash_heat_capacity,
    )


def dryness_to_burn_unaided(state: State, feed: Sludge, fuel: Fuel) -> float:
    """The dryness from which this feed needs no fuel; NaN if it needs some even when bone dry."""
    if not feed.solids_flow > 0:
        return nan
    temperature, unreleased = feed.temperature, feed.unreleased_heat

    def spare_heat(moisture: float) -> float:
        wetted = feed.with_water(moisture, temperature, unreleased_heat=unreleased)
        return furnace(state, wetted, fuel, 0.0).spare_heat(state.min_temperature)

    spare = spare_heat(0.0)
    if spare < 0:
        return nan
    # No kg of water gets to a furnace's temperature on less than 1 MJ, however it was bound.
    most = spare / 1e6 + feed.solids_flow
    return feed.solids_flow / (feed.solids_flow + find_root(spare_heat, 0.0, most, 1e-14 * most))
