"""A convective dryer known only by its outlet conditions, with no kinetics."""

from collections.abc import Iterable
from math import nan
from typing import Any

from properties import dimensions as dim
from properties.errors import InfeasibleError
from properties.streams import Gas, Sludge
from units.dryers.base import Dryer, check_dries, check_isotherm, water_left
from units.framework.common_parameters import (
    FREEZING,
    HOTTEST_SLUDGE,
    SAME_TEMPERATURE,
    pressure_after,
    pressure_drop_parameter,
    temperature_parameter,
)
from units.framework.declarations import Parameter, derived
from units.framework.equipment import Equipment, stated_or_none
from units.framework.footprints import machine
from units.framework.formatting import celsius, kg_per_hour
from units.framework.notice import Notice
from units.framework.unit import State

_EQUIPMENT = Equipment(
    service="Convective dryer",
    letter="D",
    size="evaporation",
    duty=("feed.flow", "product.dryness", "gas.temperature", "gas.volume_flow"),
    basis="Water evaporated; a balance gives no dimensions.",
    footprint=machine(12.0, 4.0, 1000.0 / 3600.0, "1 t/h of water"),
)


class ConvectiveDryer(
    Dryer,
    sets_dryness=("outlet_dryness", "product"),
    symbol="convective_dryer",
    equipment=_EQUIPMENT,
):
    """Balance-only convective dryer. The gas brings all the heat, so the exhaust follows."""

    outlet_dryness = Parameter(dim.DRYNESS, "Product dryness", above=0.0, at_most=1.0, guess=0.9)
    outlet_temperature = temperature_parameter(
        "Product temperature", FREEZING, HOTTEST_SLUDGE, guess=323.15
    )
    pressure_drop = pressure_drop_parameter()
    evaporation_rate = Parameter(
        dim.EVAPORATION_PER_VOLUME,
        "Vendor's evaporation for each m³ of the dryer",
        optional=True,
        above=0.0,
    )

    @derived(dim.VOLUME, "Volume that the evaporation takes; it needs 'evaporation_rate'")
    def volume(self, state: State) -> float:
        return float(state.evaporation / (stated_or_none(state, "evaporation_rate") or nan))

    def run(self, state: State) -> dict[str, Any]:
        feed: Sludge = state.feed
        gas: Gas = state.gas
        product = feed.with_water(water_left(feed, state.outlet_dryness), state.outlet_temperature)
        evaporation = feed.water - product.water
        from_sludge = feed.enthalpy_flow - product.enthalpy_flow
        exhaust = gas._replace(
            water=gas.water + evaporation,
            enthalpy_flow=gas.enthalpy_flow + from_sludge - state.heat_loss,
            pressure=pressure_after(gas.pressure, state.pressure_drop),
        )
        return {"product": product, "exhaust": exhaust, "evaporation": evaporation}

    def review(self, state: State) -> Iterable[Notice]:
        feed, gas, exhaust = state.feed, state.gas, state.exhaust
        check_dries(feed, state.outlet_dryness)
        if not gas.flow and (feed.flow or state.heat_loss):
            raise InfeasibleError(
                "no gas reaches it to bring heat and carry the water.", fix="Add gas."
            )
        if exhaust.mist_flow > 1e-9 * exhaust.flow:
            raise InfeasibleError(
                f"there is too little air to carry the water: {kg_per_hour(gas.flow)} at "
                f"{celsius(gas.temperature)} is saturated before it has evaporated "
                f"{kg_per_hour(state.evaporation)}.",
                fix="Use more, hotter or drier gas.",
            )
        if not feed.flow:
            return ()
        hottest = max(gas.temperature, feed.temperature)
        if exhaust.temperature > hottest + SAME_TEMPERATURE:
            raise InfeasibleError(
                f"its exhaust would leave at {celsius(exhaust.temperature)}, hotter than anything "
                f"that enters ({celsius(hottest)}).",
                fix="Raise 'outlet_temperature' or the dryness.",
            )
        if state.outlet_temperature > hottest + SAME_TEMPERATURE:
            raise InfeasibleError(
                f"its product cannot leave at {celsius(state.outlet_temperature)} when nothing "
                f"enters above {celsius(hottest)}.",
                fix="Lower 'outlet_temperature'.",
            )
        check_isotherm(feed, state.product, gas.relative_humidity)
        coldest = min(feed.temperature, gas.wet_bulb)
        if state.outlet_temperature < coldest - SAME_TEMPERATURE:
            raise InfeasibleError(
                f"its product cannot leave at {celsius(state.outlet_temperature)}, colder than "
                "both its feed and the gas's wet bulb.",
                fix=f"Raise 'outlet_temperature' above {celsius(coldest)}.",
            )
        return ()
