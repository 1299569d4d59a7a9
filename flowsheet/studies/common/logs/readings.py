"""Each meter's readings at its own times, from a log in the wide or in the long form."""

from collections.abc import Mapping, Sequence
from math import nan
from typing import Any, NamedTuple

import numpy as np

from flowsheet.plant import Plant
from flowsheet.studies.common.arrays import Labels, Mask, Numbers
from flowsheet.studies.common.columns import column_address, table_error
from flowsheet.studies.common.logs.cells import Cells, in_si, unit_of_the_case
from flowsheet.studies.common.logs.constants import read_constants
from flowsheet.studies.common.logs.mapping import LogMapping, Source, read_mapping
from flowsheet.studies.common.logs.meters import Mean, Meter
from flowsheet.studies.common.logs.window import Window
from properties.errors import FaultList, TableError
from properties.tables.cells import is_gap, is_value
from properties.tables.layout import split_heading
from properties.tables.long_form import quality_beside
from properties.tables.table import DataTable
from properties.tables.time_columns import find_time_columns, likely_date
from properties.tables.timeline import Timeline, read_timeline
from properties.tables.zones import Zone
from units.framework.notice import Notice


class Readings(NamedTuple):
    """One meter's, in the order of the file. NaN is a reading that is missing."""

    meter: Meter
    rows: Labels  # of the table, from 0
    times: Numbers  # in standard time; NaN if the rows are not dated
    values: Numbers  # in SI
    size: float  # of one count of a totaliser


class Log(NamedTuple):
    table: DataTable
    mapping: LogMapping
    readings: list[Readings]
    constants: list[Mean]
    zone: Zone
    start: float  # of its first row in the window; NaN if its times were not read
    unread: list[str]  # columns and tags, in words
    warnings: list[Notice]

    @property
    def is_one_row(self) -> bool:
        return all(len(each.rows) == 1 for each in self.readings)


def read_log(
    table: DataTable,
    source: Source,
    plant: Plant,
    constants: Mapping[str, Any],
    window: Window,
    *,
    dated: bool | None = True,
) -> Log:
    """Every fault of the mapping and of the columns that it uses comes in one error.

    `constants` go before the mapping's. Unless the log must be `dated`, its times are read only for
    a window or a long form; with None, also if it has any.
    """
    faults, warnings = FaultList(), list[Notice]()
    mapping = read_mapping(source, table, plant, faults, by_rows=dated is False)
    known, long = dict(mapping.constants), mapping.long
    table = long.table if long else table
    with faults.at():
        known |= read_constants(constants, plant, table.notes, lambda n: column_address(plant, n))
    rows_of: dict[Meter, list[int]] = {}
    for meter in mapping.meters:
        with faults.at():
            rows = long.rows[long.tag(meter.column)] if long else range(len(table))
            cells = table.part(rows).cells(long.headings["value"] if long else meter.column)
            if meter.column in mapping.listed or not all(map(is_gap, cells)):
                rows_of[meter] = list(rows)

    times, zone = np.full(len(table), nan), Zone()
    inside, before = np.ones(len(table), dtype=bool), np.zeros(len(table), dtype=bool)
    read = {*map(table.index, long.headings.values() if long else (m.column for m in rows_of))}
    read |= set() if long else {quality_beside(table, place)[0] for place in read}
    several = any(len(rows) > 1 for rows in rows_of.values())
    if dated is None:
        dated = bool(mapping.time or find_time_columns(table)) or likely_date(table) is not None
    if (several and (dated or long)) or (rows_of and not window.is_open):
        with faults.at():
            rows, line = _timeline(table, mapping, rows_of)
            times[rows], zone, inside[:] = line.times, line.zone, False
            read |= {n for n, heading in enumerate(table.headings) if heading in line.columns}
            inside[rows], before[rows] = window.holds(table, line)
        inside |= not inside.any()  # to find the other faults
    elif found := find_time_columns(table):
        read |= {*found.places}

    readings, site = [], plant.site.in_effect()["pressure"]
    for meter, rows in rows_of.items():
        every = np.array(rows)
        with faults.at():
            own = every[inside[every] | (before[every] & meter.on_change)]
            cells_of = _cells(table, mapping, meter, own.tolist())
            if long and "unit" not in long.headings and not (meter.unit or cells_of.unit):
                meter = unit_of_the_case(cells_of, meter, plant, warnings)
            values, size = in_si(cells_of, meter, site)
            if np.isnan(values).all():
                cause = (
                    f"'{meter.column}' holds no reading{' in the window' * (not window.is_open)}."
                )
                raise table_error(table, cause, "Leave it out, or give it as a constant.")
            readings.append(Readings(meter, own, times[own], values, size))
    if faults:
        raise TableError(*dict.fromkeys(faults))
    if not readings:
        raise table_error(table, "no meter holds a reading.", "Check that this is the right file.")
    unread = [
        f"'{name}'" if name else f"column {place + 1} (no heading)"
        for place, name in enumerate(table.columns)
        if place not in read and (name or not all(map(is_gap, table.cells(place))))
    ]
    metered = {meter.column for meter in rows_of}
    unread += [f"the tag '{tag}'" for tag in (long.columns if long else ()) if tag not in metered]
    start = float(times[inside].min())
    return Log(table, mapping, readings, [*known.values()], zone, start, unread, warnings)


def _timeline(
    table: DataTable, mapping: LogMapping, rows_of: Mapping[Meter, Sequence[int]]
) -> tuple[list[int], Timeline]:
    """A row that holds no meter's reading need not have a date."""
    rows = sorted({row for own in rows_of.values() for row in own})
    named = [None if name is None else table.index(name) for name in (mapping.time, mapping.clock)]
    if not mapping.long and (found := find_time_columns(table, *named)):
        dates, cells = table.cells(found.places[0]), [table.cells(m.column) for m in rows_of]
        rows = [n for n in rows if is_value(dates[n]) or not all(is_gap(c[n]) for c in cells)]
    option = "'time' in the mapping"
    return rows, read_timeline(table, mapping.time, mapping.clock, rows=rows, option=option)


def _cells(table: DataTable, mapping: LogMapping, meter: Meter, rows: list[int]) -> Cells:
    if (long := mapping.long) is None:
        good: Mask = np.array(quality_beside(table, table.index(meter.column))[1])[rows]
        part = table.part([*np.compress(good, rows)])
        return Cells(part, meter.column, table.unit(meter.column), [], good)
    good = np.array(long.are_good(rows, mapping.good), dtype=bool)
    part, value = table.part([*np.compress(good, rows)]), long.headings["value"]
    units = part.words(long.headings["unit"]) if "unit" in long.headings else []
    return Cells(
        part, value, split_heading(long.tag(meter.column))[1] or table.unit(value), units, good
    )
