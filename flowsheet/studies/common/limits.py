"""Limits and ranges as every study reads them: `ADDRESS <= VALUE` and `FROM..TO`."""

import re
from typing import NamedTuple

from flowsheet.model.addresses import Address
from flowsheet.plant import Plant
from flowsheet.studies.common.typed_lists import share_unit
from properties.dimensions import Dimension
from properties.errors import InputError, faults_at
from properties.quantities import Typed, read

_LIMIT = re.compile(r"([^.]+\.[^<>=≤≥]+)(<=|>=|==|[<>=≤≥])([^<>=≤≥]+)")
_RELATIONS = {"<": "<=", "≤": "<=", ">": ">=", "≥": ">=", "==": "="}
_DOTS = re.compile(r"\.{2,3}|…")


class Limit(NamedTuple):
    typed: str
    address: Address
    relation: str  # <=, >= or =
    value: float  # in SI

    @property
    def sign(self) -> int:
        """1 for an upper limit, -1 for a lower one."""
        return 1 if self.relation == "<=" else -1


def read_limit(typed: object, plant: Plant, notes: list[str], *, may_equal: bool = False) -> Limit:
    """`notes` gains what was doubtful in the value, such as a pressure with no word on gauge."""
    found = _LIMIT.fullmatch(typed.strip()) if isinstance(typed, str) else None
    relation = _RELATIONS.get(found[2], found[2]) if found else ""
    if not found or (relation == "=" and not may_equal):
        raise InputError(
            f"{typed!r} is not a limit.",
            fix='Write one such as "dryer.area <= 200 m2", with '
            f"{'<=, >= or =' if may_equal else '<= or >='}.",
        )
    address = plant.address(found[1].strip())
    if address.dimension is None:
        raise InputError(f"'{address}' is a word.", fix="Name a number.")
    doubts = list[str]()
    with faults_at(address, address):
        value = value_in_si(found[3].strip(), address.dimension, plant, doubts)
    notes += (f"{address}: {doubt}" for doubt in doubts)
    return Limit(found[0], address, relation, value)


def value_in_si(typed: Typed, dimension: Dimension, plant: Plant, notes: list[str]) -> float:
    reading, site = read(typed, dimension), plant.site.in_effect()
    if reading.basis in ("normal_volume", "actual_volume"):
        raise InputError(
            f"{typed!r} is a volume of gas.",
            fix="Give it as a mass flow, or name a port's volume_flow.",
        )
    notes += reading.notes
    return float(reading.in_si(site["pressure"], site["operating_hours"]))


def split_range(text: str) -> tuple[str, str] | None:
    """The ends of `FROM..TO`, where one unit may serve both. An end that is left out is ""."""
    ends = [end.strip() for end in _DOTS.split(text)]
    if len(ends) != 2:
        return None
    first, last = share_unit(ends)
    return first, last
