"""The typed conditions of one batch trial, read into SI."""

from collections.abc import Mapping
from typing import Any

from properties import dimensions as dim
from properties.errors import InputError
from properties.streams import Gas
from units.base import State
from units.common import pressure_parameter, temperature_parameter
from units.declarations import Parameter
from units.declared import Declared
from units.drum.dryer import DrumDryer, check_reynolds_range
from units.settings import STANDARD_PRESSURE

_CONTINUOUS_ONLY = ("direction", "cells", "pressure_drop")


class Trial(Declared):
    """The air of a trial. A subclass adds what else it needs."""

    gas_flow = Parameter(dim.MASS_FLOW, "Air, with its vapour", at_least=1e-9, at_most=1e4)
    gas_temperature = temperature_parameter("Air at the inlet")
    humidity = Parameter(dim.HUMIDITY, "Of the air at the inlet", at_least=0.0, at_most=1e3)
    pressure = pressure_parameter("Pressure in the drum", default="101325 Pa")


def read_trial(kind: type[Trial], name: str, typed: Mapping[str, Any]) -> tuple[State, Gas]:
    """`typed` holds the parameters of `kind` and those of `DrumDryer`."""
    of_drum = {
        key: value
        for key, value in typed.items()
        if key in DrumDryer.settings and key not in _CONTINUOUS_ONLY
    }
    trial = kind(name, **{key: value for key, value in typed.items() if key not in of_drum})
    unit = DrumDryer(name, **of_drum)
    if faults := trial.missing() + unit.missing():
        raise InputError(*faults)
    state = State({**unit.in_si(STANDARD_PRESSURE, None), **trial.in_si(STANDARD_PRESSURE, None)})
    check_reynolds_range(state)
    dry_flow = state.gas_flow / (1.0 + state.humidity)
    gas = Gas.air(state.gas_temperature, state.pressure, dry_flow=dry_flow, humidity=state.humidity)
    if gas.mist_flow > 1e-9 * gas.flow:
        raise InputError(
            f"{name}.humidity: air at this temperature cannot hold that much vapour. Check the "
            "unit: 'g/kg' or 'kg/kg'."
        )
    return state, gas
