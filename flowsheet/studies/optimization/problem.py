"""An optimisation as the user states it: objectives, bounded inputs and constraints."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from flowsheet.model.addresses import Address
from flowsheet.plant import Plant
from flowsheet.studies.common.arguments import Texts, as_list
from flowsheet.studies.common.limits import read_limit, split_range, value_in_si
from flowsheet.studies.common.runner import input_addresses, set_value
from properties.dimensions import Dimension
from properties.errors import FaultList, InputError, faults_at
from properties.quantities import format_value
from units.framework.declarations import Parameter


class Objective(NamedTuple):
    address: str
    dimension: Dimension
    sign: float  # 1 to minimise, -1 to maximise


class Variable(NamedTuple):
    address: str
    dimension: Dimension
    low: float
    high: float

    def at(self, share: float) -> float:
        return self.high if share >= 1.0 else self.low + max(share, 0.0) * (self.high - self.low)


class Constraint(NamedTuple):
    address: str
    dimension: Dimension
    relation: str  # <=, >= or =
    limit: float

    def __str__(self) -> str:
        return f"{self.address} {self.relation} {format_value(self.limit, self.dimension)}"


def number(plant: Plant, name: str, place: str) -> tuple[str, Dimension]:
    with faults_at(place):
        address = plant.address(name)
        if address.dimension is None:
            raise InputError(f"'{address}' is a word.", fix="Choose a number.")
    return str(address), address.dimension


def objectives(plant: Plant, minimize: Texts | None, maximize: Texts | None) -> list[Objective]:
    return [
        Objective(*number(plant, name, place), sign)
        for place, sign, names in (("minimize", 1.0, minimize), ("maximize", -1.0, maximize))
        for name in as_list(() if names is None else names)
    ]


def variables(plant: Plant, vary: Mapping[str, Any], notes: list[str]) -> list[Variable]:
    if not isinstance(vary, Mapping) or not vary:
        raise InputError("vary: name an input and its bounds, as in dryer.speed=5..20 rpm.")
    found, faults = [], FaultList()
    with faults_at("vary"):
        addresses = input_addresses(plant, vary)
    for address, bounds in zip(addresses, vary.values(), strict=True):
        with faults.at("vary"):
            found.append(_variable(plant, address, bounds, notes))
    faults.raise_any()
    return found


def _variable(plant: Plant, address: Address, bounds: Any, notes: list[str]) -> Variable:
    setting, dimension = address.setting, address.dimension
    if dimension is None or (isinstance(setting, Parameter) and setting.whole):
        raise InputError(
            f"'{address}' does not take every number in a range.", fix="Sweep it instead."
        )
    ends = split_range(bounds) if isinstance(bounds, str) else bounds
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        raise InputError(
            f"{address}: {bounds!r} is not two bounds.", fix="Write such as '5..20 rpm'."
        )
    first, last = ends
    doubts = list[str]()
    with faults_at(address, address):
        low, high = (value_in_si(end, dimension, plant, doubts) for end in (first, last))
    notes += (f"{address}: {doubt}" for doubt in doubts[:1])
    if not low < high:
        raise InputError(
            f"{address}: its lower bound {first!r} is not below {last!r}.", fix="Swap them."
        )
    for end in (low, high):
        set_value(plant.copy(), str(address), end)
    return Variable(str(address), dimension, low, high)


def constraints(plant: Plant, texts: Texts, notes: list[str]) -> list[Constraint]:
    found, faults = [], FaultList()
    for text in as_list(texts):
        with faults.at("subject_to"):
            _, address, relation, limit = read_limit(text, plant, notes, may_equal=True)
            assert address.dimension is not None
            found.append(Constraint(str(address), address.dimension, relation, limit))
    faults.raise_any()
    return found
