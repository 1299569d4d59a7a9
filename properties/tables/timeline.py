"""When each row of a table holds, whatever the layout of its times, on a clock that never jumps."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from properties.errors import TableError
from properties.tables import summer_time
from properties.tables.cells import whole_text
from properties.tables.dates import is_date, month_number, order_in
from properties.tables.faults import error_at, placed
from properties.tables.layout import split_heading
from properties.tables.stamps import TYPICAL_YEAR, Stamps, read_stamps, split_intervals, take_apart
from properties.tables.stated_zone import meant_zone, naming_text, with_jumps, zone_column
from properties.tables.table import DataTable
from properties.tables.time_columns import (
    TimeColumns,
    filled_down,
    find_time_columns,
    likely_date,
)
from properties.tables.working_days import on_calendar_days
from properties.tables.zones import DAY, HOUR, Seconds, Zone, offset_in

_UNKNOWN = Zone()


class Timeline(NamedTuple):
    """Seconds since 1970 in the standard time of `zone`, in the order of the table's rows.

    Where the table tells that a row is for an interval, `times` is its start and `ends` its end.
    """

    times: Seconds
    ends: Seconds | None
    zone: Zone  # as far as the table names or shows it
    columns: tuple[str, ...]  # the headings that were read
    has_year: bool = True

    @property
    def stamps(self) -> NDArray[np.datetime64]:
        return self.times.astype("datetime64[s]")


def moment(seconds: int) -> str:
    return str(np.datetime64(int(seconds), "s"))[:16].replace("T", " ")


def usual_step(times: Seconds) -> int:
    """The middle one of the steps between distinct times; 0 if there is only one time."""
    steps = np.sort(np.diff(np.unique(times)))
    return int(steps[(len(steps) - 1) // 2]) if len(steps) else 0


def marks_ends(times: Seconds, step: int, zone: Zone, site: Zone) -> bool:
    """Whether rising times run from one step past midnight to midnight, as the ends of steps do."""
    if zone.offset is not None and site.offset is not None and zone.offset != site.offset:
        local = times[:1] + site.offset - zone.offset
        if not ((local + site.lead(local)) % DAY).any():
            return False  # the site's whole days, on a neighbour's clock
    first, last = (times[[0, -1]] + zone.lead(times[[0, -1]])) % DAY
    return bool(0 < step == first and last == 0)


def read_timeline(
    table: DataTable,
    time: str | None = None,
    clock: str | None = None,
    *,
    rows: Sequence[int] | None = None,
    marks: str | None = None,
    zone: Zone = _UNKNOWN,
    site: Zone = _UNKNOWN,
    market: bool = False,
    option: str = "",
) -> Timeline:
    """Find the columns that say when, and read them.

    Args:
        table: The table. Its notes are told of summer time.
        time: The column with the date, if the user named one. `name [UTC]` also gives its zone.
        clock: The column with the time of day, likewise.
        rows: The data rows to read, counted from 0; by default, all.
        marks: "start" or "end", if it is known which end of its step a lone time stands for.
        zone: The zone of the times, if the file's format tells it.
        site: The zone of the place, whose wall clock the times follow unless they show otherwise.
        market: Whether it may be a market's table, in which CET stands for the wall clock.
        option: How the user names the column, for a message.
    """
    typed = ""
    if time is not None and time not in table:
        time, typed = split_heading(time)
    columns = _found(table, time, clock, option)
    cells = _Cells(table, columns, range(len(table)) if rows is None else rows)
    starts, ends = cells.read()
    headings = tuple(table.headings[place] for place in columns.places)
    if not cells.end_has_date:
        starts, ends = on_calendar_days(starts, ends, table.notes)

    wall = starts.days + starts.clocks
    step = usual_step(wall)
    counted = ends is None and starts.from_one and marks != "start" and _is_regular(wall, step)
    if counted and marks is None and not columns.ends_only:
        table.notes.append("Its times run up to 24:00, so each was taken to end its step.")
    if counted:
        wall = summer_time.as_wall_clock(starts.days, starts.clocks - step, step, site)
    if (late := wall - starts.days + step * counted > DAY).any():
        raise error_at(
            cells.place(int(late.argmax())), "this day has no 25th hour.", fix="Correct it."
        )
    if np.isnan(starts.offsets).all():
        said = naming_text(table, columns, cells.first, typed, site, search=zone == _UNKNOWN)
        zone = meant_zone(said, wall, site, market, table.notes) if said else zone
        times, zone = _in_standard_time(table, wall, zone, said, site)
    else:
        times = starts.on_earliest_zone() - step * counted
        lead = starts.days + starts.clocks - starts.on_earliest_zone()
        zone = summer_time.zone_of_offsets(times, lead, int(starts.offsets.min()))
    has_year = "year" in dict(columns.parts) if columns.parts else starts.has_year
    if ends is not None:
        return Timeline(times, _ends(cells, ends, times, wall, zone), zone, headings, has_year)
    if not counted and (marks == "end" or (marks is None and columns.ends_only)):
        times, counted = times - usual_step(times), True
    return Timeline(times, times + step if counted else None, zone, headings, has_year)


def _is_regular(times: Seconds, step: int) -> bool:
    steps = np.diff(np.unique(times))
    return 0 < step <= 6 * HOUR and 2 * int((steps == step).sum()) > len(steps)


def _found(table: DataTable, time: str | None, clock: str | None, option: str) -> TimeColumns:
    places = [None if name is None else table.index(name) for name in (time, clock)]
    if found := find_time_columns(table, *places):
        return found
    if (likely := likely_date(table)) is not None:
        return TimeColumns(likely, places[1])  # reading it says what is wrong with it
    error = TableError(
        f"{table.source}: no column looks like the date and time.",
        fix=f"{f'Name it with {option}' if option else 'Add one'}. The columns are: "
        f"{', '.join(table.headings[:25])}.",
    )
    raise placed(error, table.source)


class _Cells:
    """The texts of the time columns, in the rows that are read."""

    def __init__(self, table: DataTable, columns: TimeColumns, rows: Sequence[int]) -> None:
        self.table, self.columns, self.rows = table, columns, rows
        self.end_has_date = False
        self.first = ""  # the first row's date and time

    def place(self, index: int) -> str:
        return self.table.place(self.rows[index], self.columns.date)

    def _words(self, place: int | None) -> list[str] | None:
        if place is None:
            return None
        words = self.table.words(place)
        return [whole_text(words[row]) for row in self.rows]

    def read(self) -> tuple[Stamps, Stamps | None]:
        table, columns = self.table, self.columns
        dates, clocks = self._words(columns.date) or self._from_parts(), self._clocks()
        if clocks:
            dates = [*map(str, filled_down(dates))]
        self.first = " ".join([*dates[:1], *(clocks or [])[:1]])
        order = table.date_order
        if order is None and columns.date is not None:
            order = order_in(f"{table.headings[columns.date]} {table.unit(columns.date)}")
        starts = read_stamps(dates, clocks, order, self.place)
        zones = zone_column(table)
        offsets = {name: offset_in(name) for name in set(zones)}
        if len(offsets) > 1 and None not in offsets.values() and np.isnan(starts.offsets).all():
            starts = starts._replace(
                offsets=np.array([offsets[zones[n]] for n in self.rows], float)
            )
        start_dates, end_dates = split_intervals(dates)
        end_dates = self._words(columns.end_date) or end_dates
        end_clocks = (
            self._words(columns.end_clock) or (clocks and split_intervals(clocks)[1]) or None
        )
        if end_dates and not is_date(take_apart(end_dates[0])[0]):
            end_dates, end_clocks = None, end_dates
        if not (end_dates or end_clocks):
            return starts, None
        self.end_has_date = bool(end_dates)
        return starts, read_stamps(end_dates or start_dates, end_clocks, starts.order, self.place)

    def _clocks(self) -> list[str] | None:
        """Each row's time of day, put together from its columns."""
        columns = self.columns
        if not (hours := self._words(columns.clock)):
            return None
        if halves := self._words(columns.half_day):
            return [f"{hour} {half}" for hour, half in zip(hours, halves, strict=True)]
        if minutes := self._words(columns.minute):
            return [
                f"{hour}:{minute:0>2}"
                if minute != "60" or not hour.isdecimal()
                else f"{int(hour) + 1}:00"
                for hour, minute in zip(hours, minutes, strict=True)
            ]
        if quarters := self._words(columns.quarter):
            first = int(not {"0", "00"} & set(hours))
            count = max(int(quarter) for quarter in set(quarters) if quarter.isdecimal())
            return [  # the end of each, in hours
                f"{int(hour) - first + int(quarter) / count:.4f}"
                if hour.isdecimal() and quarter.isdecimal()
                else f"{hour}, part {quarter}"
                for hour, quarter in zip(hours, quarters, strict=True)
            ]
        return hours

    def _from_parts(self) -> list[str]:
        parts = {part: self._words(place) or [] for part, place in self.columns.parts}
        if hours := parts.get("hour of year"):
            whole_column = self.table.words(self.columns.parts[0][1])
            first = datetime(TYPICAL_YEAR - (len(self.table) == 8784), 1, 1)
            first -= timedelta(hours="0" not in map(whole_text, whole_column))
            return [
                str(first + timedelta(hours=int(hour)))
                if re.fullmatch(r"\d{1,4}", hour)
                else f"hour {hour}"
                for hour in hours
            ]
        if "day of year" in parts:
            years = parts.get("year") or [str(TYPICAL_YEAR)] * len(self.rows)
            return [*map(_day_of_year, years, parts["day of year"])]
        days = [
            f"{month_number(month) or month:0>2}-{day:0>2}"
            for month, day in zip(parts["month"], parts["day"], strict=True)
        ]
        years = parts.get("year") or [str(TYPICAL_YEAR - ("02-29" in days))] * len(days)
        return [f"{_whole_year(year)}-{day}" for year, day in zip(years, days, strict=True)]


def _whole_year(year: str) -> str:
    return year if not 0 < len(year) < 3 else f"{'20' if year.zfill(2) < '70' else '19'}{year:0>2}"


def _day_of_year(year: str, day: str) -> str:
    try:
        return str(date(int(_whole_year(year)), 1, 1) + timedelta(int(day) - 1))
    except (ValueError, OverflowError):
        return f"day {day} of {year}"


def _in_standard_time(
    table: DataTable, wall: Seconds, stated: Zone, said: str, site: Zone
) -> tuple[Seconds, Zone]:
    """Times that name no offset themselves, and the zone that they turn out to follow."""
    if stated.rules:
        return summer_time.to_standard(wall, stated), stated
    shown = summer_time.zone_of_jumps(wall, Zone(stated.offset, site.rules))
    if shown := shown and with_jumps(shown, said, site):
        jumps = [at + lead for at, lead, _ in shown.changes(wall) if wall.min() <= at <= wall.max()]
        table.notes.append(
            f"{len(jumps)} jump(s) of the clock, first at {moment(min(jumps, default=wall[0]))}, "
            "were read as summer time."
        )
        return summer_time.to_standard(wall, shown), shown
    if stated.offset is not None or not site.rules:
        return wall, stated
    if summer_time.ignores_changes(wall, site):
        table.notes.append(
            "Its clock runs on evenly where summer time begins or ends, so it was read as standard "
            f"time. If it is the wall clock, put ({site.rules}) after the heading of its times."
        )
        return wall, stated
    return summer_time.to_standard(wall, site), Zone(None, site.rules)


def _ends(cells: _Cells, ends: Stamps, starts: Seconds, wall: Seconds, zone: Zone) -> Seconds:
    written = ends.days + ends.clocks
    if not ends.timed and not (np.isin(written, wall) & (written > wall)).any():
        written = (
            written + DAY
        )  # "to 31 January" takes in that day, unless another row starts there
    written = np.where(written % 60 == 59, written + 1, written)
    written = np.where((written % 900 == 840) & (wall % 900 == 0), written + 60, written)
    if np.isnan(ends.offsets).all() or zone.offset is None:
        found = zone.standard(written) if zone.rules else written + starts - wall
    else:
        found = written - ends.offsets.astype("int64") + zone.offset
    # Exports differ in what they call the end of a step at which the clocks change.
    lengths, usual = found - starts, usual_step(starts)
    near = zone.lead(starts - 2 * HOUR) != zone.lead(starts + 3 * HOUR)
    found = np.where(near & (abs(lengths - usual) == HOUR) & (usual <= HOUR), starts + usual, found)
    if not cells.end_has_date:
        found = np.where(found <= starts, zone.standard(written + DAY), found)
    if (wrong := found <= starts).any():
        raise error_at(
            cells.place(int(wrong.argmax())), "it ends before it starts.", fix="Correct it."
        )
    return found
