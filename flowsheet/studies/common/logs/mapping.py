"""Which column or tag of a log is which meter."""

from collections.abc import Mapping
from math import inf
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from flowsheet.case.faults import FileFaults, StopReading
from flowsheet.case.syntax import parse
from flowsheet.case.text import read_text
from flowsheet.plant import Plant
from flowsheet.studies.common.columns import (
    column_address,
    faults_in,
    is_misspelt,
    names_address,
    table_error,
    without_role,
)
from flowsheet.studies.common.logs.constants import read_constants
from flowsheet.studies.common.logs.meters import Mean, Meter, read_meter, spread_notes, unknown_keys
from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.errors import FaultList, InputError, suggest
from properties.quantities import read
from properties.tables.long_form import LongForm, long_form, side_by_side
from properties.tables.table import DataTable, column_key

Source = Mapping[str, Any] | str | PathLike[str] | None

_FORMAT = 1
_LONG_FORM = ("tag", "value", "unit", "quality")
_KEYS = (
    *("format", "time", "clock", "longest_step", "frozen_after", "stopped_below", "same_time"),
    *(*_LONG_FORM, "good", "columns", "constants"),
)


class LogMapping(NamedTuple):
    meters: list[Meter]
    listed: set[str]  # the columns that have an entry
    constants: dict[str, Mean]
    long: LongForm | None
    good: str | None
    time: str | None
    clock: str | None
    longest_step: float
    frozen_after: float
    stopped_below: float
    averages: bool  # readings with the same time are averaged


def read_mapping(
    source: Source, table: DataTable, plant: Plant, faults: FaultList, by_rows: bool
) -> LogMapping:
    """What can be read of it. `faults` gains the rest, so that the log's own are told with them."""
    document, place = _document(source)
    if document.get("format", _FORMAT) != _FORMAT:
        raise InputError(
            f"format {document['format']!r} is not one that this version reads.",
            fix=f"Write format = {_FORMAT}, or upgrade if the file is from a newer version.",
        ).in_file(place)
    entries = document.get("columns", {})
    if not isinstance(entries, Mapping):
        raise InputError('list the columns as tables, such as [columns."FT 101"].').in_file(place)
    own, headings = FaultList(unknown_keys(document, _KEYS)), dict[str, str]()
    for key in ("time", "clock", *_LONG_FORM):
        if key in document:
            with own.at(key):
                _find(table, str(document[key]))
                headings[key] = str(document[key])

    keys = {column_key(str(column)) for column in entries}

    def is_wanted(name: str) -> bool:
        return column_key(name) in keys or names_address(plant, name)

    long = long_form(
        table, is_wanted, {key: headings[key] for key in _LONG_FORM if key in headings}
    )
    if not (long or headings or by_rows):
        long = side_by_side(table, is_wanted)
    meters, listed = list[Meter](), set[str]()
    for column, entry in entries.items():
        with own.at(f"column '{column}'"):
            name = _find(long or table, str(column))
            if name in listed:
                raise InputError(f"the column '{name}' is listed twice.", fix="Keep one.")
            listed.add(name)
            meters.append(read_meter(name, entry, plant))
            if isinstance(entry, Mapping):
                table.notes += spread_notes(entry.get("uncertainty"))

    def setting(key: str, dimension: Dimension, default: float) -> float:
        with own.at(key):
            value = read(document[key], dimension).value if key in document else default
            if not value > 0 or (dimension is dim.FRACTION and value >= 1):
                raise InputError("give more than 0, and for a share less than 100 %.")
            return value
        return default

    step = setting("longest_step", dim.HOURS, inf)
    frozen = setting("frozen_after", dim.HOURS, 7200.0)
    stopped = setting("stopped_below", dim.FRACTION, 0.2)
    if document.get("same_time", "average") != "average":
        own.append('same_time: it can only be "average". Write that, or remove the key.')
    constants: dict[str, Mean] = {}
    with own.at():
        typed = document.get("constants", {})
        constants = read_constants(typed, plant, table.notes, lambda n: column_address(plant, n))
    if own:
        faults += InputError(*own).in_file(place).faults

    for column in dict.fromkeys((long or table).columns):
        # Beside a list of the meters, a heading that is nearly an address is somebody's tag.
        meant = names_address(plant, column) or (not entries and is_misspelt(plant, column))
        if meant and column not in listed:
            with faults.at(), faults_in(table, column):
                role, address = without_role(plant, column)
                if role != "uncertainty" and column_address(plant, address).dimension:
                    entry = {"address": address} | ({"role": role} if role else {})
                    meters.append(read_meter(column, entry, plant))
    if not meters and not faults:
        what = "tag" if long else "column"
        fix = "Name each by an address, as in 'cake.flow [t/h]', or give a mapping."
        raise table_error(table, f"no {what} is a meter.", fix)
    good = str(document["good"]) if "good" in document else None
    time, clock = headings.get("time"), headings.get("clock")
    averages = "same_time" in document
    return LogMapping(
        meters, listed, constants, long, good, time, clock, step, frozen, stopped, averages
    )


def _document(source: Source) -> tuple[Mapping[str, Any], str]:
    if source is None or isinstance(source, Mapping):
        return source or {}, "mapping"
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
    return document, str(source)


def _find(names: DataTable | LongForm, column: str) -> str:
    if column not in names:
        what = "tag" if isinstance(names, LongForm) else "column"
        hint = suggest(column, filter(None, names.columns))
        raise InputError(f"{names.source} has no such {what}.", fix=hint)
    return names.find(column)
