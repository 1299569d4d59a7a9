"""Reading the data of a fit: a table of runs, or a plant's log."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.studies.calibration.columns import RUN, Column, Headings
from flowsheet.studies.calibration.data import Data, read_data
from flowsheet.studies.calibration.log_data import (
    columns_of_meters,
    data_of_runs,
    with_metered_feeds,
)
from flowsheet.studies.calibration.periods import BY_ROWS, runs_of, shortest_period
from flowsheet.studies.common.columns import names_address
from flowsheet.studies.common.logs.constants import read_constants
from flowsheet.studies.common.logs.mapping import Source
from flowsheet.studies.common.logs.readings import read_log
from flowsheet.studies.common.logs.warnings import about_reading
from flowsheet.studies.common.logs.window import Window
from flowsheet.table import Table
from properties.errors import FaultList
from properties.tables import DataTable
from properties.tables.cells import is_gap
from properties.tables.long_form import long_form
from properties.tables.time_columns import find_time_columns
from properties.tables.timeline import read_timeline
from units.framework.notice import Notice


class Read(NamedTuple):
    data: Data
    columns: list[Column]
    headings: Headings  # its plant may have gained specifications that meet the meters
    warnings: list[Notice]
    log_tables: dict[str, Table]
    is_log: bool = False
    about_log: str = ""


def read_source(
    table: DataTable,
    plant: Plant,
    design: Callable[[], Result],
    fitted: Collection[str],
    *,
    mapping: Source,
    steady: Any,
    constants: Mapping[str, Any],
    window: Window,
) -> Read:
    """A table is a log if it comes with a mapping or a steady time, or is in the long form."""
    shortest = shortest_period(steady)
    if mapping is None and not shortest and not _is_long(table, plant):
        return _of_runs(table, Headings(plant, design), fitted, constants, window)
    dated = None if shortest is None else shortest != BY_ROWS
    log = read_log(table, mapping, plant, constants, window, dated=dated)
    runs, tables, sentence, warnings = runs_of(log, plant, shortest)
    means = {mean.meter: mean for run in runs for mean in (*run.means, *run.nearby)}
    headings = Headings(with_metered_feeds(plant, [*means.values()], fitted), design)
    meters = [*(each.meter for each in log.readings), *(mean.meter for mean in log.constants)]
    columns = columns_of_meters(meters, headings, fitted, table)
    data, warnings = data_of_runs(table, runs, columns), [*about_reading(log), *warnings]
    return Read(
        data, [*dict.fromkeys(columns.values())], headings, warnings, tables, True, sentence
    )


def _is_long(table: DataTable, plant: Plant) -> bool:
    long = long_form(table, lambda name: names_address(plant, name), {})
    return long is not None and any(names_address(plant, tag) for tag in long.columns)


def _of_runs(
    table: DataTable,
    headings: Headings,
    fitted: Collection[str],
    constants: Mapping[str, Any],
    window: Window,
) -> Read:
    faults, plant, dates = FaultList(), headings.plant, tuple[str, ...]()
    known = read_constants(constants, plant, table.notes, headings.single_value)
    given = {Column(m.meter.column, m.meter.address, ""): m for m in known.values()}
    columns, unread = headings.read(table, faults)
    if not window.is_open:
        with faults.at():
            table, dates = _within(table, window, any(column.curve for column in columns))
    if not faults:  # else a column that is lacking would give faults of its own
        with faults.at():
            columns = headings.with_roles([*columns, *given], fitted, table)
    means = {c: mean for c in columns for own, mean in given.items() if own[:2] == c[:2]}
    data = read_data(table, columns, plant, means, faults)
    notes = [note for heading, note in unread if heading not in dates and heading.lower() != RUN]
    notes = [*dict.fromkeys([*notes, *table.notes])]
    warnings = [Notice("table", f"{table.source}: {note}", "data") for note in notes]
    return Read(data, columns, headings, warnings, {})


def _within(table: DataTable, window: Window, curves: bool) -> tuple[DataTable, tuple[str, ...]]:
    """The rows in the window, and the columns that date them. A curve is dated in its first row."""
    rows = np.arange(len(table))
    if curves and (found := find_time_columns(table)):
        dates = table.cells(found.places[0])
        rows = np.array([n for n, cell in enumerate(dates) if n == 0 or not is_gap(cell)])
    line = read_timeline(table, rows=rows.tolist())
    inside = window.holds(table, line)[0][np.searchsorted(rows, range(len(table)), "right") - 1]
    return table.part(np.flatnonzero(inside).tolist()), line.columns
