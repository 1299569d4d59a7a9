"""An optimisation as the user states it: objectives and bounded inputs."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from flowsheet.model.addresses import Address
from flowsheet.plant import Plant
from flowsheet.studies.common.addresses import (
    continuous_dimension,
    input_addresses,
    output_addresses,
    with_changes,
)
from flowsheet.studies.common.arguments import Texts
from flowsheet.studies.common.limits import two_bounds, value_in_si
from properties.errors import FaultList, InputError, faults_at


class Objective(NamedTuple):
    address: Address
    sign: float  # 1 to minimise, -1 to maximise


class Variable(NamedTuple):
    address: Address
    low: float
    high: float

    def at(self, share: float) -> float:
        return self.high if share >= 1.0 else self.low + max(share, 0.0) * (self.high - self.low)


def objectives(plant: Plant, minimize: Texts | None, maximize: Texts | None) -> list[Objective]:
    return [
        Objective(address, sign)
        for place, sign, names in (("minimize", 1.0, minimize), ("maximize", -1.0, maximize))
        for address in output_addresses(plant, () if names is None else names, place)
    ]


def variables(plant: Plant, vary: Mapping[str, Any], notes: list[str]) -> list[Variable]:
    if not isinstance(vary, Mapping) or not vary:
        raise InputError("vary: name an input and its bounds, as in dryer.speed=5..20 rpm.")
    found, faults = [], FaultList()
    with faults_at("vary"):
        addresses = input_addresses(plant, vary)
    for address, bounds in zip(addresses, vary.values(), strict=True):
        with faults.at("vary", address):
            found.append(_variable(plant, address, bounds, notes))
    faults.raise_any()
    return found


def _variable(plant: Plant, address: Address, bounds: Any, notes: list[str]) -> Variable:
    continuous_dimension(address, "Sweep it instead.")
    first, last = two_bounds(bounds, address, "Write such as '5..20 rpm'.")
    doubts = list[str]()
    low, high = (value_in_si(end, address, plant, doubts) for end in (first, last))
    notes += doubts[:1]
    if not low < high:
        raise InputError(
            f"{address}: its lower bound {first!r} is not below {last!r}.", fix="Swap them."
        )
    for end in (low, high):
        with_changes(plant, {str(address): end})  # refuses a bound that is out of range
    return Variable(address, low, high)
