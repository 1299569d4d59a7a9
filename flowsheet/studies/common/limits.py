"""Limits and ranges as every study reads them: `ADDRESS <= VALUE` and `FROM..TO`."""

import re
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from flowsheet.model.addresses import Address
from flowsheet.model.description import pressure_and_hours
from flowsheet.plant import Plant
from flowsheet.studies.common.addresses import dimension_of
from flowsheet.studies.common.arguments import Texts, as_list
from flowsheet.studies.common.typed_lists import share_unit
from properties.errors import FaultList, InputError, faults_at
from properties.quantities import Typed, format_value, read
from units.framework.notice import Notice

_LIMIT = re.compile(r"([^.]+\.[^<>=≤≥]+)(<=|>=|==|[<>=≤≥])([^<>=≤≥]+)")
_RELATIONS = {"<": "<=", "≤": "<=", ">": ">=", "≥": ">=", "==": "="}
_DOTS = re.compile(r"\.{2,3}|…")


class Limit(NamedTuple):
    address: Address
    relation: str  # <=, >= or =
    value: float  # in SI
    typed: str = ""

    def __str__(self) -> str:
        return f"{self.address} {self.relation} {self.shown(self.value)}"

    def shown(self, value: float) -> str:
        return format_value(value, dimension_of(self.address))

    @property
    def sign(self) -> int:
        """1 for an upper limit, -1 for a lower one."""
        return 1 if self.relation == "<=" else -1


def read_limit(typed: object, plant: Plant, notes: list[str], *, may_equal: bool = False) -> Limit:
    """A limit from its text. `notes` gains doubts, such as whether a pressure is gauge."""
    found = _LIMIT.fullmatch(typed.strip()) if isinstance(typed, str) else None
    relation = _RELATIONS.get(found[2], found[2]) if found else ""
    if not found or (relation == "=" and not may_equal):
        raise InputError(
            f"{typed!r} is not a limit.",
            fix='Write one such as "dryer.area <= 200 m2", with '
            f"{'<=, >= or =' if may_equal else '<= or >='}.",
        )
    address = plant.address(found[1].strip())
    value = value_in_si(found[3].strip(), address, plant, notes)
    unit = plant.units.get(address.owner) if address.port is None else None
    output = unit.outputs.get(address.name) if unit is not None else None
    if output is not None and output.unclipped is not None and relation != "<=" and value <= 0.0:
        unit_text = format_value(0.0, dimension_of(address)).removeprefix("0")
        raise InputError(
            f"'{address}' stops at 0 however much is lacking, so '{found[0]}' shows no shortage.",
            fix=f"Ask for a small reserve, as in '{address} {relation} 1{unit_text}'.",
            address=str(address),
        )
    return Limit(address, relation, value, found[0])


def read_limits(
    texts: Texts, place: str, plant: Plant, notes: list[str], *, may_equal: bool = False
) -> list[Limit]:
    """`read_limit` for each text of the argument `place`."""
    limits, faults = [], FaultList()
    for text in as_list(texts):
        with faults.at(place):
            limits.append(read_limit(text, plant, notes, may_equal=may_equal))
    faults.raise_any()
    return limits


def reading_notices(notes: Iterable[str]) -> list[Notice]:
    return [Notice("reading", note, "study") for note in notes]


def two_bounds(bounds: Any, address: Address, fix: str) -> tuple[Any, Any]:
    """The ends of `FROM..TO` or of a pair, as they were typed."""
    ends = split_range(bounds) if isinstance(bounds, str) else bounds
    if not isinstance(ends, Collection) or len(ends) != 2:
        raise InputError(f"{bounds!r} is not two bounds.", fix=fix).at(address, address)
    first, last = ends
    return first, last


def value_in_si(typed: Typed, address: Address, plant: Plant, notes: list[str]) -> float:
    """A value that was typed for an address. `notes` gains what was doubtful in it."""
    dimension = dimension_of(address)
    with faults_at(address, address):
        reading = read(typed, dimension)
        if reading.basis in ("normal_volume", "actual_volume"):
            raise InputError(
                f"{typed!r} is a volume of gas.",
                fix="Give it as a mass flow, or name a port's volume_flow.",
            )
        notes += (f"{address}: {note}" for note in reading.notes)
        return float(reading.in_si(*pressure_and_hours(plant.site)))


def split_range(text: str) -> tuple[str, str] | None:
    """The ends of `FROM..TO`, where one unit may serve both. An end that is left out is ""."""
    ends = [end.strip() for end in _DOTS.split(text)]
    if len(ends) != 2:
        return None
    first, last = share_unit(ends)
    return first, last
