"""The drum dryer as a unit: its parameters, results and outlets."""

from collections.abc import Iterator, Mapping
from math import nan
from typing import Any

from properties import dimensions as dim
from properties.errors import InputError
from properties.streams import Gas, Heat, Sludge
from units.dryers.base import WallHeatedDryer, shaft_power_parameter, wall_temperature
from units.dryers.drum import geometry
from units.dryers.drum.review import POOS, review
from units.framework.common_parameters import pressure_after, pressure_drop_parameter
from units.framework.declarations import ASSUMED, Choice, OneOf, Parameter, count, derived
from units.framework.notice import Notice
from units.framework.ports import Inlet, Outlet
from units.framework.unit import Profile, State


class DrumDryer(WallHeatedDryer, size="length", symbol="drum_dryer"):
    """Rate-based agitated drum, heated by gas and optionally through its wall (Poós et al.).

    The product follows from the size. To size the drum, specify the product and vary `length`.
    """

    gas = Inlet(Gas, "Drying gas")
    heat = Outlet(Heat, WallHeatedDryer.outlets["heat"].meaning, demands=True, usually_empty=True)
    pressure = None  # the gas sets it

    diameter = Parameter(dim.LENGTH, "Inside diameter", at_least=0.01, at_most=20.0, guess=2.0)
    length = Parameter(dim.LENGTH, "Inside length", at_least=1e-3, at_most=1000.0, guess=10.0)
    speed = Parameter(dim.SPEED, "Agitator speed", at_least=0.0, at_most=1000 / 60, guess=0.2)
    direction = Choice(
        ("co_current", "counter_current"),
        "Whether the gas flows with the sludge or against it",
        default="co_current",
        source=ASSUMED,
    )
    loading = Parameter(
        dim.FRACTION,
        "Loading factor: the share of the volume that sludge fills",
        default=0.18,
        above=0.0,
        at_most=0.9,
        source=ASSUMED,
    )
    cross_section = Parameter(
        dim.AREA, "Cross-section, if it is not round", optional=True, at_least=1e-5, guess=3.0
    )
    heated_share = Parameter(
        dim.FRACTION,
        "Share of the circumference that is heated and swept with sludge",
        default=0.5,
        above=0.0,
        at_most=1.0,
        source=ASSUMED,
    )
    wall_coefficient = Parameter(
        dim.HEAT_TRANSFER_COEFFICIENT,
        "Heat transfer from the heated wall to the sludge",
        default="200 W/m2/K",
        above=0.0,
        at_most=1e5,
        source=ASSUMED,
    )
    particle_diameter = Parameter(
        dim.LENGTH,
        "Size of the lumps, d in Re' and Sh'",
        default="5 mm",
        at_least=1e-5,
        at_most=0.5,
        source=ASSUMED,
    )
    critical_water_content = Parameter(
        dim.WATER_CONTENT,
        "Water content below which the rate falls",
        default="0.45 kg/kg",
        at_least=0.01,
        at_most=20.0,
        source=ASSUMED,
    )
    sherwood_factor = Parameter(
        dim.NUMBER,
        "B in Sh' = B Re'^C Sc^(1/3)",
        default=1.01e-6,
        at_least=1e-20,
        at_most=1e3,
        source=f"{POOS}, eq. 17",
    )
    sherwood_exponent = Parameter(
        dim.NUMBER,
        "C in Sh' = B Re'^C Sc^(1/3)",
        default=2.04,
        at_least=0.0,
        at_most=5.0,
        source=f"{POOS}, eq. 17",
    )
    min_reynolds = Parameter(
        dim.NUMBER, "Re' is held at this or above", default=55, at_least=1.0, source=POOS
    )
    max_reynolds = Parameter(
        dim.NUMBER, "Re' is held at this or below", default=480, at_least=1.0, source=POOS
    )
    shaft_power = shaft_power_parameter(guess=1e4)
    pressure_drop = pressure_drop_parameter()
    cells = count("Cells of the grid along the length", default=60, at_least=1, at_most=2000)
    alternatives = (OneOf("wall_temperature", "steam_pressure", required=False),)

    @derived(dim.VOLUME, "Volume of the empty drum")
    def volume(self, state: State) -> float:
        return float(geometry.cross_section(state) * state.length)

    @derived(dim.AREA, "Heated area of the wall")
    def area(self, state: State) -> float:
        return geometry.wall_area(state) if wall_temperature(state) else 0.0

    @derived(dim.MASS, "Dry solids inside")
    def holdup(self, state: State) -> float:
        return float(state._passage.holdup(state.loading)) if state._passage else 0.0

    @derived(dim.DURATION, "Mean time that the solids spend inside")
    def residence_time(self, state: State) -> float:
        solids = state.feed.solids_flow
        return float(state._passage.holdup(state.loading) / solids) if solids > 0.0 else nan

    @derived(dim.VELOCITY, "Gas velocity above the sludge, at the end where it is higher")
    def gas_velocity(self, state: State) -> float:
        free = geometry.cross_section(state) * (1.0 - state.loading)
        return float(max(state.gas.volume_flow, state.exhaust.volume_flow) / free)

    @derived(dim.NUMBER, "Modified Reynolds number Re', as a mean over the length")
    def reynolds(self, state: State) -> float:
        passage = state._passage
        return float(passage.mean(passage.reynolds)) if passage else nan

    def run(self, state: State) -> dict[str, Any]:
        from units.dryers.drum import steady  # it brings numba

        check_reynolds_range(state)
        feed: Sludge = state.feed
        gas, wall = _gas_inside(state), wall_temperature(state)
        loss_from_gas = 0.0 if wall else state.heat_loss
        if feed.flow > 1e-12 * gas.flow:
            if not gas.flow > 0.0:
                steady.check_covers_loss(state, gas, loss_from_gas)
            passage = steady.solve(state, feed, gas)
            product, exhaust = passage.product, passage.exhaust
            wall_heat, power = passage.wall_heat, state.shaft_power
        else:
            passage, product, wall_heat, power = None, feed, 0.0, 0.0
            exhaust = gas.with_enthalpy(gas.enthalpy_flow - loss_from_gas)
        duty = wall_heat + state.heat_loss if wall else 0.0
        needed = wall or state.site.temperature
        return {
            "product": product,
            "exhaust": exhaust,
            "heat": Heat.demand(duty, needed, needed),
            "duty": duty,
            "power": power,
            "evaporation": feed.water - product.water,
            "wall_temperature": wall,
            "_passage": passage,
        }

    def review(self, state: State) -> Iterator[Notice]:
        return review(state)

    def profiles(self, state: State) -> Mapping[str, Profile]:
        from units.dryers.drum.profiles import along_length

        return {"length": along_length(state)} if state.feed.solids_flow and state._passage else {}

    def first_guess(self, parameter: str, state: State) -> float | None:
        from units.dryers.drum.sizing import first_size

        if parameter not in ("length", "diameter") or not state.feed.water > 0.0:
            return None
        guesses = {
            name: setting.guess
            for name, setting in self.settings.items()
            if name in ("length", "diameter", "speed") and isinstance(setting, Parameter)
        }
        known = {name: value for name, value in vars(state).items() if value is not None}
        return first_size(parameter, {**vars(state), **guesses, **known}, _gas_inside(state))


def check_reynolds_range(state: State) -> None:
    if state.min_reynolds > state.max_reynolds:
        raise InputError(
            f"'min_reynolds' of {state.min_reynolds:g} is above 'max_reynolds' of "
            f"{state.max_reynolds:g}.",
            fix="Set both to the range that your trials cover.",
        )


def _gas_inside(state: State) -> Gas:
    gas: Gas = state.gas
    if not gas.flow > 0.0:
        return gas._replace(pressure=state.site.pressure)
    return gas._replace(pressure=pressure_after(gas.pressure, state.pressure_drop))
