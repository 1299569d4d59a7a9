"""What all fired units share: the choice of fuel, the combustion air, and the fire itself."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from properties import dimensions as dim
from properties import dry_gas, fuels, water
from properties.errors import InfeasibleError, InputError
from properties.fuels import Combustion, Fuel
from properties.roots import find_root
from properties.streams import Gas
from properties.streams.components import total_components
from properties.streams.gas_stream import enthalpy_at, humidity_at, reacted
from units.framework.common_parameters import share
from units.framework.declarations import ASSUMED, Choice, Output, Parameter
from units.framework.formatting import bar, celsius
from units.framework.ports import Inlet
from units.framework.sections import Site
from units.framework.unit import State, Unit

# Hotter than any flame in air, and within the steam tables.
HOTTEST_FLAME = water.HOTTEST_STEAM


def excess_air_parameter(default: str) -> Parameter:
    return share(
        "Combustion air beyond the stoichiometric; 20 % is an air ratio of 1.2",
        default=default,
        at_most=5.0,
        guess=0.3,
    )


def shell_loss_parameter(default: str) -> Parameter:
    return share(
        "Heat lost through its walls, as a share of the LHV of all that burns",
        default=default,
        at_most=0.3,
        guess=0.02,
    )


class Fired(Unit, burns=True):
    """A unit that burns a bought fuel completely."""

    air = Inlet(
        Gas, "Combustion air, all of which is used; ambient air makes up the rest", optional=True
    )

    fuel = Choice(
        ("natural_gas", "biogas", "fuel_oil"), "Bought fuel", default="natural_gas", source=ASSUMED
    )
    methane_share = share(
        "Methane in biogas by volume; the rest is carbon dioxide", default="62 %", at_least=0.3
    )

    fuel_flow = Output(dim.MASS_FLOW, "Bought fuel")
    fuel_heat = Output(dim.HEAT_FLOW, "Bought fuel, at its lower heating value")
    ambient_air_flow = Output(dim.MASS_FLOW, "Humid combustion air taken from the surroundings")
    oxygen_used = Output(dim.MASS_FLOW, "Oxygen that the fire takes")
    carbon_dioxide_formed = Output(dim.MASS_FLOW, "Carbon dioxide from all that burns")
    water_formed = Output(dim.MASS_FLOW, "Water from the hydrogen of all that burns")
    heat_loss = Output(dim.HEAT_FLOW, "Heat lost to the surroundings")

    def check_parameters(self, state: State) -> None:
        bought_fuel(self, state)


def bought_fuel(unit: Fired, state: State) -> Fuel:
    if state.fuel == "biogas":
        return fuels.biogas(state.methane_share)
    if "methane_share" in unit.given():
        raise InputError(
            f"'methane_share' describes biogas, but the fuel is '{state.fuel}'.",
            fix="Set 'fuel' to 'biogas', or remove it.",
        )
    return fuels.NATURAL_GAS if state.fuel == "natural_gas" else fuels.FUEL_OIL


@lru_cache(maxsize=16)
def _air_with_one_kg_of_oxygen(site: Site) -> Gas:
    vapour = site.relative_humidity * water.saturation_pressure(site.temperature)
    humidity = humidity_at(vapour, site.pressure, dry_gas.AIR_MOLAR_MASS)
    dry_flow = 1.0 / dry_gas.AIR_OXYGEN
    return Gas.air(site.temperature, site.pressure, dry_flow=dry_flow, humidity=humidity)


class Fire(NamedTuple):
    """What burns, the bought fuel first, and the air drawn for it. `gas` holds all the heat."""

    burning: tuple[Combustion, ...]
    ambient_air: Gas
    gas: Gas

    @property
    def lower_heat(self) -> float:
        return sum([each.lower_heat for each in self.burning])

    def results(self) -> dict[str, Any]:
        made = total_components(self.burning)
        return {
            "fuel_flow": self.burning[0].flow,
            "fuel_heat": self.burning[0].lower_heat,
            "ambient_air_flow": self.ambient_air.flow,
            "oxygen_used": -made.o2,
            "carbon_dioxide_formed": made.co2,
            "water_formed": made.water,
            "drawn": (*self.burning, self.ambient_air),
        }


def burn(burning: tuple[Combustion, ...], air: Gas, excess_air: float, site: Site) -> Fire:
    """Burn in this air, and in as much ambient air as it takes to reach the excess."""
    made, enthalpy = total_components(burning), sum([each.enthalpy_flow for each in burning])
    ambient = _air_with_one_kg_of_oxygen(site) * max(-made.o2 * (1.0 + excess_air) - air.o2, 0.0)
    gas = reacted(air + ambient, made, enthalpy, site.pressure)
    return Fire(burning, ambient, gas)


def heat_above(gas: Gas, temperature: float) -> float:
    """What the gas gives off on its way to this temperature; negative if it is colder."""
    return gas.enthalpy_flow - enthalpy_at(gas, temperature)


def fuel_to_reach(temperature: float, spare_heat: Callable[[float], float], fuel: Fuel) -> float:
    """The fuel flow that brings `spare_heat` up to zero; none if it is there already."""
    lacking = -spare_heat(0.0)
    if not lacking > 0:
        return 0.0
    most = 2.0 * lacking / fuel.lower_heating_value
    for _ in range(6):
        if (spare := spare_heat(most)) >= 0:
            return find_root(spare_heat, 0.0, most, 1e-15 * most, at_low=-lacking, at_high=spare)
        most *= 4.0
    raise InfeasibleError(
        f"no amount of {fuel.name} reaches {celsius(temperature)}, because its flame with this "
        "much air is not that hot.",
        fix="Lower 'excess_air' or the temperature.",
    )


def check_air_can_enter(air: Gas, pressure: float) -> None:
    if air.flow and air.pressure < pressure * (1.0 - 1e-6):
        raise InfeasibleError(
            f"its combustion air arrives at {bar(air.pressure)} and cannot enter a fire at "
            f"{bar(pressure)}.",
            fix="Add a fan ahead of 'air'.",
        )
