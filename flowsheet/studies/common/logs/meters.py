"""A meter: what it reads, how far it can be trusted, and which readings are possible."""

import re
from collections.abc import Mapping
from math import inf
from typing import Any, NamedTuple

from flowsheet.model.addresses import Address
from flowsheet.plant import Plant
from flowsheet.studies.common.addresses import dimension_of
from flowsheet.studies.common.columns import column_address
from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.errors import Fault, FaultList, InputError, faults_at, suggest
from properties.quantities import read, read_number, unit_label
from properties.quantities.numbers import thousands_note
from properties.quantities.qualifiers import SHARES

AMOUNTS = {"kg/s": dim.MASS, "W": dim.HEAT, "m**3/s": dim.VOLUME}  # what a totaliser counts
COVERAGE = 1.96  # standard deviations in a 95 % uncertainty
PLUS_MINUS = r"±|\+/?-"

_KEYS = (
    *("address", "unit", "scale", "uncertainty", "totaliser", "rollover", "sample", "on_change"),
    *("least", "most", "role", "steady_within"),
)


class Spread(NamedTuple):
    """An uncertainty or a band: the part that goes with the reading, and the part that does not."""

    relative: float
    absolute: float

    def at(self, value: Any) -> Any:
        return self.relative * abs(value) + self.absolute


class Meter(NamedTuple):
    column: str
    address: Address
    uncertainty: Spread  # at 95 %
    guessed: bool = False  # no uncertainty was given
    unit: str = ""
    scale: float | None = None
    totaliser: bool = False
    rollover: float | None = None  # in the file's numbers
    sample: bool | None = None  # None leaves it to the look of the column
    on_change: bool = False  # a reading holds until the next
    least: float = -inf
    most: float = inf
    role: str = ""  # "set" or "measured", if the user says so
    steady_within: Spread | None = None

    @property
    def dimension(self) -> Dimension:
        return dimension_of(self.address)

    @property
    def is_amount(self) -> bool:
        return self.dimension.si in AMOUNTS


class Mean(NamedTuple):
    meter: Meter
    value: float
    deviation: float  # standard


def unknown_keys(entry: Mapping[str, Any], known: tuple[str, ...]) -> list[Fault]:
    unknown = (str(key) for key in entry if key not in known)
    return [Fault(f"there is no key '{k}'.", suggest(k, known), "unknown_key") for k in unknown]


def read_meter(column: str, entry: Any, plant: Plant) -> Meter:
    """From a column's entry in the mapping."""
    entry = {"address": entry} if isinstance(entry, str) else entry
    if not isinstance(entry, Mapping):
        raise InputError('give an address, as in address = "cake.flow".')
    FaultList(unknown_keys(entry, _KEYS)).raise_any()
    address = column_address(plant, str(entry.get("address", column)))
    dimension = dimension_of(address)
    for key in ("totaliser", "sample", "on_change"):
        if not isinstance(entry.get(key, False), bool):
            raise InputError(f"{key}: write true or false, without quotes.")
    totaliser = entry.get("totaliser", False)
    if totaliser and dimension.si not in AMOUNTS:
        raise InputError(f"a totaliser counts a flow or a power, and '{address}' is neither.")
    if entry.get("sample") and dimension.si in AMOUNTS:
        raise InputError("a flow or a power cannot be a sample.", fix="Remove 'sample'.")
    if entry.get("on_change") and (totaliser or entry.get("sample")):
        raise InputError("a totaliser or a sample does not hold.", fix="Remove 'on_change'.")
    if "rollover" in entry and not totaliser:
        raise InputError("only a totaliser has a rollover.", fix="Add totaliser = true.")
    if entry.get("role", "set") not in ("set", "measured"):
        raise InputError(f"role cannot be {entry['role']!r}.", fix='Choose "set" or "measured".')

    def spread(key: str) -> Spread | None:
        with faults_at(key):
            return read_spread(entry[key], dimension) if entry.get(key) is not None else None

    def limit(key: str, default: float) -> float:
        with faults_at(key):
            site = plant.site.in_effect()["pressure"]
            return read(entry[key], dimension).in_si(site, None) if key in entry else default

    least, most = possible_range(dimension)
    return Meter(
        column,
        address,
        spread("uncertainty") or _usual_uncertainty(dimension),
        entry.get("uncertainty") is None,
        str(entry.get("unit", "")).strip(),
        _positive(entry, "scale"),
        totaliser,
        _positive(entry, "rollover"),
        entry.get("sample"),
        entry.get("on_change", False),
        limit("least", least),
        limit("most", most),
        entry.get("role", ""),
        spread("steady_within"),
    )


def _positive(entry: Mapping[str, Any], key: str) -> float | None:
    value = entry.get(key)
    if value is not None and (type(value) not in (int, float) or not 0 < value < inf):
        raise InputError(
            f"{key}: {value!r} is not a number above 0.", fix="Write one, without quotes."
        )
    return None if value is None else float(value)


def possible_range(dimension: Dimension) -> tuple[float, float]:
    if dimension.reads == "temperature":
        return 213.15, 1773.15
    if dimension.reads == "dryness":
        return 1e-6, 1.0  # an analyser that is off reads 0
    if dimension.reads in SHARES:
        return 0.0, 1.0
    return (-inf if dimension.reads == "difference" else 0.0), inf


def _usual_uncertainty(dimension: Dimension) -> Spread:
    if dimension.reads == "temperature":
        return Spread(0.0, 2.0)
    return Spread(0.0, 0.01) if dimension.reads in SHARES else Spread(0.05, 0.0)


def spread_notes(typed: Any) -> list[str]:
    """The warning for an uncertainty such as 1.000 kg/h, which may be meant as a thousand."""
    found = re.fullmatch(rf"\s*(?:{PLUS_MINUS})?\s*([1-9]\d{{0,2}}\.\d\d0)(?!\d)[^%]*", str(typed))
    return [thousands_note(found[0].strip(), found[1])] if found else []


def read_spread(typed: Any, dimension: Dimension) -> Spread:
    share, temperature = dimension.reads in SHARES, dimension.reads == "temperature"
    example = "'1 K'" if temperature else "'0.5 points' or '2 % of reading'" if share else "'2 %'"
    if isinstance(typed, int | float):
        raise InputError(f"{typed!r} has no unit.", fix=f"Write one such as {example}.")
    relative = absolute = 0.0
    if isinstance(typed, str):
        typed = re.sub(rf"^\s*({PLUS_MINUS})", "", typed).strip()
    found = re.fullmatch(r"(.+?)\s*(%\s*of reading|%|points?)", str(typed), re.IGNORECASE)
    word = found[2].lower() if found else ""
    if found and (temperature or (word == "%" if share else word.startswith("point"))):
        raise InputError(f"{typed!r} is not clear for {dimension.name}.", fix=f"Write {example}.")
    if found and word.startswith("point"):
        absolute = read_number(found[1])[0] / 100
    elif found:
        relative = read_number(found[1])[0] / 100
    elif temperature:
        absolute = read(typed, dim.TEMPERATURE_DIFFERENCE).value
    else:
        reading = read(typed, dimension)
        if reading.basis not in ("plain", "gauge"):
            raise InputError(f"give it in per cent, or in {unit_label(dimension)}.")
        absolute = reading.value
    if not relative + absolute > 0:
        raise InputError("no meter is exact.", fix=f"Give more than 0, such as {example}.")
    return Spread(relative, absolute)
