"""A rough size for a drum, from which a specification can start."""

from math import exp, expm1, log
from typing import Any

from properties import water
from properties.roots import find_root
from properties.streams import Gas
from units.dryers.drum.drum import describe, transfer_units
from units.framework.unit import State

_SPANS = {"length": (0.05, 200.0), "diameter": (0.05, 10.0)}
# On the small side: a drum that is too large leaves product or gas at equilibrium whatever its
# size, so the solver finds no slope to follow.
_SHARE_OF_WATER, _SHARE_OF_GAS_HEAT = 0.6, 0.8


def first_size(parameter: str, values: dict[str, Any], gas: Gas) -> float | None:
    """The length or diameter at which gas and wall bring much of the heat that the water needs."""
    feed = values["feed"]
    drum = describe(State(values), feed, gas, 1)
    gas_heat = gas.heat_capacity_flow * (gas.temperature - drum.wet_bulb) if gas.flow else 0.0
    needed = _SHARE_OF_WATER * feed.water * water.latent_heat(drum.wet_bulb)
    boiling = water.saturation_temperature(gas.pressure)
    lift = max(drum.wall_temperature - 0.5 * (drum.wet_bulb + boiling), 0.0)
    if not lift:
        needed = min(needed, _SHARE_OF_GAS_HEAT * gas_heat)
    if not needed > 0.0:
        return None

    def excess(log_size: float) -> float:
        drum = describe(State({**values, parameter: exp(log_size)}), feed, gas, 1)
        heat = drum.cell_conductance * feed.flow * lift
        if gas_heat:
            units, _ = transfer_units(drum, gas.water / feed.flow, gas.temperature, 1.0)
            heat -= gas_heat * expm1(-units)
        return float(heat - needed)

    low, high = _SPANS[parameter]
    return exp(find_root(excess, log(low), log(high), 1e-2))
