"""Schedules from a CSV or xlsx table: columns that say when, and one column for each address."""

import re
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from flowsheet.model.view import PlantView
from flowsheet.studies.common.arrays import Mask
from flowsheet.studies.common.columns import (
    column_address,
    faults_in,
    heading_parts,
    table_error,
    typed_cells,
)
from flowsheet.studies.yearly.calendar_rules import Calendar
from flowsheet.studies.yearly.dated_schedules import hourly_means, over_time
from flowsheet.studies.yearly.recurring_times import each_cell, key_columns, row_masks
from flowsheet.studies.yearly.schedules import OPERATING, Schedule, first_match, switch
from properties.errors import InputError, nearest
from properties.tables import DataTable
from properties.tables.cells import is_gap
from properties.tables.faults import TableFaults, and_others
from properties.tables.hour_columns import read_by_hour
from properties.tables.long_form import as_wide
from properties.tables.time_columns import find_time_columns, likely_date
from properties.tables.timeline import Timeline, marks_ends, read_timeline, usual_step
from properties.tables.zones import HOUR, Zone
from properties.weather.clock import with_summer_time
from properties.weather.hours import Weather


class ScheduleTable:
    """Its rows are dated, or else they name months, weekdays and hours, which come round again."""

    def __init__(self, path: Path, plant: PlantView, options: Mapping[str, str | None]) -> None:
        is_address = partial(_is_address, plant=plant)
        table = as_wide(read_by_hour(path, is_address, **options), is_address)
        self.table, self.plant = table, plant
        self.columns = [name for name in table.columns if _is_address(name, plant)]
        self.keys = key_columns(table)
        if not self.columns or not (self.keys or self._is_dated()):
            raise table_error(
                table,
                "a schedule needs a column 'month', 'weekday', 'hour' or 'time', and one named by "
                f"an address, such as 'cake.dryness [%]'. It has: {', '.join(table.columns)}.",
            )
        if self._is_dated():
            self.keys = {}
        cells = zip(*map(table.cells, self.columns), strict=True)
        self.rows = [row for row, own in enumerate(cells) if not all(map(is_gap, own))]
        self._timelines: dict[Zone, Timeline] = {}

    def _is_dated(self) -> bool:
        table, found = self.table, find_time_columns(self.table)
        if found is None:
            return not self.keys and likely_date(table) is not None
        if parts := dict(found.parts):  # a day from 1 to 7 beside a month is a weekday
            return "year" in parts or not {*table.words(parts.get("day", max(parts.values())))} <= {
                *"1234567"
            }
        assert found.date is not None
        if not self.keys:
            return True
        # Beside months or hours, a date may only say when its row was changed.
        dates = len(set(table.cells(found.date)))
        if found.clock is None:
            return found.named and dates > 1
        return found.named or 1 < dates < len(table)

    def timeline(self, site: Zone) -> Timeline | None:
        """Of the rows that hold a value."""
        if self.keys or not self.rows:
            return None
        if site not in self._timelines:
            found = read_timeline(self.table, rows=self.rows, site=site, market=True)
            step = usual_step(found.times)
            if (
                found.ends is None
                and step <= HOUR
                and marks_ends(np.sort(found.times), step, found.zone, site)
            ):
                found = found._replace(times=found.times - step, ends=found.times)
                self.table.notes.append("its times run up to midnight, so each ends its step.")
            self._timelines[site] = found
        return self._timelines[site]

    def share_summer_time(self, weather: Weather) -> Weather:
        """If the table follows summer time and the weather knows of none, so does the site."""
        site = weather.zone or Zone()
        try:
            timeline = self.timeline(site)
        except InputError:
            return weather  # `schedules` reports it with the rest
        if timeline is None or site.rules or weather.clock_doubt or not timeline.zone.rules:
            return weather
        if None not in (site.offset, timeline.zone.offset) and site.offset != timeline.zone.offset:
            return weather
        self.table.notes.append(
            "the site's clock was taken to follow its summer time. To settle that, set "
            "weather.time_zone."
        )
        return with_summer_time(weather, site._replace(rules=timeline.zone.rules))

    def schedules(self, calendar: Calendar) -> list[Schedule]:
        table, faults = self.table, TableFaults()
        timeline, masks, schedules = None, None, []
        with faults.at():
            timeline = self.timeline(calendar.zone)
            masks = row_masks(table, self.keys, calendar) if self.keys else None
        for column in self.columns:
            with faults.at():
                address, cells = _read_column(table, column, self.plant)
                if all(cell is None for cell in cells):
                    raise table_error(table, "it is empty.", "Fill it in, or remove it.", column)
                if timeline is not None:
                    values, notes = self._dated(column, cells, timeline, calendar)
                elif masks is not None:
                    values, notes = self._recurring(column, cells, *masks, len(calendar))
                else:
                    continue
                schedules.append(Schedule(address, values, table.source, notes))
        faults.raise_any()
        used = {*self.columns, *self.keys.values(), *(timeline.columns if timeline else ())}
        for place, (name, heading) in enumerate(zip(table.columns, table.headings, strict=True)):
            if not {name, heading} & used and not all(map(is_gap, table.cells(place))):
                shown = repr(name) if name else place + 1
                table.notes.append(f"column {shown} is no address, and was not read.")
        first = schedules[0]
        return [first._replace(notes=(*dict.fromkeys(table.notes), *first.notes)), *schedules[1:]]

    def _dated(
        self, column: str, cells: list[Any], timeline: Timeline, calendar: Calendar
    ) -> tuple[list[Any], tuple[str, ...]]:
        rows, times, ends = self.rows, timeline.times, timeline.ends
        kept, rivals, reach = list[int](), list[tuple[int, int]](), -np.inf
        for n in np.argsort(times, kind="stable").tolist():
            if cells[rows[n]] is None:
                continue
            if times[n] < reach and cells[rows[n]] != cells[rows[kept[-1]]]:
                rivals.append((rows[n], rows[kept[-1]]))
                continue
            if not kept or times[n] > times[kept[-1]]:
                kept.append(n)
            reach = max(reach, times[n] + 1 if ends is None else ends[n])
        if rivals:
            raise self._two_values(
                column,
                rivals,
                "Keep one. If a column gives the hour, head it 'time'; if the clocks went back, "
                "set weather.time_zone.",
            )
        own = timeline._replace(times=times[kept], ends=None if ends is None else ends[kept])
        with faults_in(self.table, column):
            values, notes = over_time(own, [cells[rows[n]] for n in kept], calendar)
        if gaps := cells.count(None):
            notes += (f"{gaps:,} empty cell(s) were passed over.",)
        return values, notes

    def _recurring(
        self, column: str, cells: list[Any], masks: list[Mask], calendar: Calendar, hours: int
    ) -> tuple[list[Any], tuple[str, ...]]:
        table, rows = self.table, [row for row, cell in enumerate(cells) if cell is not None]
        whens = [*zip(*map(table.words, self.keys.values()), strict=True)]
        first_with: dict[Any, int] = {}
        rivals, overruled, owner = [], [], np.full(len(calendar), -1)
        for row in rows:
            mask, rest = masks[row], "else" in map(str.lower, whens[row])
            same = mask.tobytes() if mask.any() and not (rest or mask.all()) else whens[row]
            if cells[earlier := first_with.setdefault(same, row)] != cells[row]:
                rivals.append((row, earlier))
            elif not rest and any(cells[n] != cells[row] for n in set(owner[mask].tolist()) - {-1}):
                overruled.append(table.rows[row])
            owner[mask & (owner < 0)] = row
        if rivals:
            raise self._two_values(column, rivals, "Keep one, or give the rows a 'date'.")
        with faults_in(table, column):
            values = first_match((masks[row] for row in rows), [cells[n] for n in rows], calendar)
            notes: tuple[str, ...] = ()
            if len(calendar) > hours:
                starts = np.arange(len(calendar)) * HOUR * hours // len(calendar)
                values = hourly_means(starts, values, HOUR * np.arange(hours))
                notes = ("values within an hour were averaged.",)
        if not overruled:
            return values, notes
        note = f"row {overruled[0]} shares hours with an earlier row, whose value counts in them."
        return values, (*notes, note + and_others(overruled))

    def _two_values(self, column: str, rivals: list[tuple[int, int]], fix: str) -> InputError:
        numbers, (row, earlier) = self.table.rows, rivals[0]
        cause = f"its time already stands in row {numbers[earlier]}, with another value."
        others = and_others([numbers[row] for row, _ in rivals])
        return table_error(self.table, cause + others, fix, column, row)


def _is_address(name: str, plant: PlantView) -> bool:
    """Or a misspelt one, which is refused. 'No.' and 'Temp. outside' are neither."""
    if name.lower() == OPERATING or heading_parts(plant, name):
        return True
    found = re.fullmatch(r"([\w-]+)\.\w[\w.]*", name)
    return bool(found and nearest(found[1], [*plant.units, *plant.sections]))


def _read_column(table: DataTable, column: str, plant: PlantView) -> tuple[str, list[Any]]:
    """Its address, and its cells with None for a gap."""
    parts = ["plant", OPERATING] if column.lower() == OPERATING else heading_parts(plant, column)
    if parts[1:] == [OPERATING]:
        cells = each_cell(
            table, column, table.words(column), lambda w: None if is_gap(w) else switch(w)
        )
        return ".".join(parts), cells
    with faults_in(table, column):
        address = column_address(plant, column)
    return str(address), typed_cells(table, column, address)
