"""Which column of a log is which meter, and how far it can be trusted."""

import re
from collections.abc import Mapping
from math import inf, isfinite
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from flowsheet.case.faults import FileFaults, StopReading
from flowsheet.case.syntax import parse
from flowsheet.case.text import read_text
from flowsheet.model.addresses import Address
from flowsheet.plant import Plant
from flowsheet.studies.common.addresses import dimension_of
from flowsheet.studies.common.columns import column_address, faults_in, heading_parts, table_error
from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.errors import Fault, FaultList, InputError, faults_at, suggest
from properties.quantities import read, read_number, unit_label
from properties.quantities.qualifiers import SHARES
from properties.tables.table import DataTable

Source = Mapping[str, Any] | str | PathLike[str] | None

AMOUNTS = {"kg/s": dim.MASS, "W": dim.HEAT, "m**3/s": dim.VOLUME}  # what a totaliser counts

_FORMAT = 1
_KEYS = ("format", "time", "clock", "longest_step", "frozen_after", "stopped_below", "columns")
_COLUMN_KEYS = (
    *("address", "unit", "scale", "uncertainty", "totaliser", "rollover", "sample"),
    *("least", "most"),
)


class Meter(NamedTuple):
    column: str
    address: Address
    dimension: Dimension
    unit: str
    scale: float | None
    relative: float  # the two parts of its uncertainty, at 95 %
    absolute: float
    guessed: bool  # no uncertainty was given
    totaliser: bool
    rollover: float | None  # in the file's numbers
    sample: bool | None  # None leaves it to the look of the column
    least: float
    most: float


class LogMapping(NamedTuple):
    meters: list[Meter]
    time: str | None
    clock: str | None
    longest_step: float | None
    frozen_after: float
    stopped_below: float


def read_mapping(source: Source, table: DataTable, plant: Plant) -> LogMapping:
    if source is None or isinstance(source, Mapping):
        return _layout(source or {}, table, plant, "mapping")
    if not isinstance(source, str | PathLike):
        raise InputError(f"mapping: {source!r} is neither a dict nor the path of a TOML file.")
    faults = FileFaults(Path(source))
    try:
        document = parse(read_text(Path(source)), faults)
    except StopReading:
        raise faults.error() from None
    if faults:
        raise faults.error()
    if "format" not in document:
        fix = f"Begin the file with: format = {_FORMAT}"
        raise InputError("it names no format.", fix=fix).in_file(source)
    return _layout(document, table, plant, str(source))


def _layout(document: Mapping[str, Any], table: DataTable, plant: Plant, place: str) -> LogMapping:
    if document.get("format", _FORMAT) != _FORMAT:
        raise InputError(
            f"format {document['format']!r} is not one that this version reads.",
            fix=f"Write format = {_FORMAT}, or upgrade if the file is from a newer version.",
        ).in_file(place)
    faults, meters = FaultList(_unknown(document, _KEYS)), list[Meter]()
    entries = document.get("columns", {})
    if not isinstance(entries, Mapping):
        raise InputError('list the columns as tables, such as [columns."FT 101"].').in_file(place)
    for column, entry in entries.items():
        with faults.at(f"column '{column}'"):
            if str(column) not in table:
                hint = suggest(str(column), filter(None, table.columns))
                raise InputError(f"{table.source} has no such column.", fix=hint)
            meters.append(_meter(table.find(column), entry, plant))

    def setting(key: str, dimension: Dimension, default: float) -> float:
        with faults.at(key):
            value = read(document[key], dimension).value if key in document else default
            if not value > 0 or (dimension is dim.FRACTION and value >= 1):
                raise InputError("give more than 0, and for a share less than 100 %.")
            return value
        return default

    step = setting("longest_step", dim.HOURS, inf)
    frozen = setting("frozen_after", dim.HOURS, 7200.0)
    stopped = setting("stopped_below", dim.FRACTION, 0.2)
    if faults:
        raise InputError(*faults).in_file(place)

    mapped = [meter.column for meter in meters]
    if twice := next((column for column in mapped if mapped.count(column) > 1), None):
        raise InputError(f"the column '{twice}' is listed twice.", fix="Keep one.").in_file(place)
    for column in table.columns:
        # A heading that starts with a unit's name is meant as an address, and must be one.
        if column not in mapped and heading_parts(plant, column):
            with faults_in(table, column):
                meters.append(_meter(column, {}, plant))
    if not meters:
        fix = "Head each with an address, as in 'cake.flow [t/h]', or give a mapping."
        raise table_error(table, "no column is a meter.", fix)
    time, clock = (str(document[k]) if k in document else None for k in ("time", "clock"))
    return LogMapping(meters, time, clock, step if isfinite(step) else None, frozen, stopped)


def _unknown(entry: Mapping[str, Any], known: tuple[str, ...]) -> list[Fault]:
    unknown = (str(key) for key in entry if key not in known)
    return [Fault(f"there is no key '{k}'.", suggest(k, known), "unknown_key") for k in unknown]


def _meter(column: str, entry: Any, plant: Plant) -> Meter:
    entry = {"address": entry} if isinstance(entry, str) else entry
    if not isinstance(entry, Mapping):
        raise InputError('give an address, as in address = "cake.flow".')
    FaultList(_unknown(entry, _COLUMN_KEYS)).raise_any()
    address = column_address(plant, str(entry.get("address", column)))
    dimension = dimension_of(address)
    for key in ("totaliser", "sample"):
        if not isinstance(entry.get(key, False), bool):
            raise InputError(f"{key}: write true or false, without quotes.")
    totaliser = entry.get("totaliser", False)
    if totaliser and dimension.si not in AMOUNTS:
        raise InputError(f"a totaliser counts a flow or a power, and '{address}' is neither.")
    if entry.get("sample") and dimension.si in AMOUNTS:
        raise InputError("a flow or a power cannot be a sample.", fix="Remove 'sample'.")
    if "rollover" in entry and not totaliser:
        raise InputError("only a totaliser has a rollover.", fix="Add totaliser = true.")
    with faults_at("uncertainty"):
        relative, absolute = _uncertainty(entry.get("uncertainty"), dimension)

    def limit(key: str, default: float) -> float:
        with faults_at(key):
            site = plant.site.in_effect()["pressure"]
            return read(entry[key], dimension).in_si(site, None) if key in entry else default

    least, most = _possible(dimension)
    return Meter(
        column,
        address,
        dimension,
        str(entry.get("unit", "")).strip(),
        _positive(entry, "scale"),
        relative,
        absolute,
        "uncertainty" not in entry,
        totaliser,
        _positive(entry, "rollover"),
        entry.get("sample"),
        limit("least", least),
        limit("most", most),
    )


def _positive(entry: Mapping[str, Any], key: str) -> float | None:
    value = entry.get(key)
    if value is not None and (type(value) not in (int, float) or not 0 < value < inf):
        raise InputError(
            f"{key}: {value!r} is not a number above 0.", fix="Write one, without quotes."
        )
    return None if value is None else float(value)


def _possible(dimension: Dimension) -> tuple[float, float]:
    if dimension.reads == "temperature":
        return 213.15, 1773.15
    if dimension.reads == "dryness":
        return 1e-6, 1.0  # an analyser that is off reads 0
    if dimension.reads in SHARES:
        return 0.0, 1.0
    return (-inf if dimension.reads == "difference" else 0.0), inf


def _uncertainty(typed: Any, dimension: Dimension) -> tuple[float, float]:
    """The part that goes with the reading, and the part that does not."""
    share, temperature = dimension.reads in SHARES, dimension.reads == "temperature"
    if typed is None:
        return (0.0, 2.0) if temperature else (0.0, 0.01) if share else (0.05, 0.0)
    example = "'1 K'" if temperature else "'0.5 points' or '2 % of reading'" if share else "'2 %'"
    if isinstance(typed, int | float):
        raise InputError(f"{typed!r} has no unit.", fix=f"Write one such as {example}.")
    relative = absolute = 0.0
    if isinstance(typed, str):
        typed = re.sub(r"^\s*(±|\+/?-)", "", typed).strip()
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
    return relative, absolute
