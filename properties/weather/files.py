"""From a file to hourly weather on the site's clock, or to all of the file's faults at once."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from properties.errors import TableError, faults_at
from properties.tables import DataTable
from properties.tables.cells import is_gap
from properties.tables.faults import TableFaults
from properties.tables.files import read_grid
from properties.tables.layout import find_layout
from properties.tables.long_form import as_wide
from properties.tables.timeline import Timeline, read_timeline
from properties.tables.zones import DAY, HOUR, Zone, read_zone
from properties.weather import sun
from properties.weather.air import Values
from properties.weather.averaging import finish, hourly_means
from properties.weather.clock import Clock, even_clock, on_local_clock
from properties.weather.columns import OPTIONAL, Columns, may_be_weather
from properties.weather.formats import Format, detect, epw_layout, epw_starts
from properties.weather.hours import Weather
from properties.weather.monthly import MONTH_SECONDS, month_order, synthetic_year
from properties.weather.options import DAILY_RANGE, Options
from properties.weather.readings import Readings

_ON_UTC = (-25.0, 2.0)  # the longitudes of the countries whose standard time is UTC
_SET_ZONE = "Set weather.time_zone to the site's, such as 'Europe/Berlin'."


def read_file(path: Path, options: Options, site_pressure: float) -> Weather:
    if options.stamps not in (None, "start", "end"):
        raise TableError(f"stamps cannot be {options.stamps!r}.", fix="Choose 'start' or 'end'.")
    with faults_at(path):
        grid = read_grid(path, options.sheet)
        layout = epw_layout(grid) or find_layout(grid)
        table = DataTable(str(path), grid, layout, options.date_order, options.decimal)
    table = _with_a_column_for_each_tag(table, options)
    kind = detect(table, layout.above)
    given = {key: getattr(options, key) for key in ("latitude", "longitude")}
    kind = kind._replace(**{key: value for key, value in given.items() if value is not None})
    columns = Columns(table, options, kind.columns, kind.ignored)
    if (monthly := month_order(table, options.time_column)) is None:
        return _hourly(columns, kind, site_pressure)
    (place, months), faults = monthly, TableFaults()
    readings = Readings(columns, MONTH_SECONDS[np.argsort(months)], _needs_hours).read(faults)
    faults.raise_any()
    _name_unread(table, {*columns.used, place})
    with faults_at(path):
        means = {quantity: values[months] for quantity, values in readings.items()}
        return synthetic_year(path.name, means, options, site_pressure, table.notes)


def _with_a_column_for_each_tag(table: DataTable, options: Options) -> DataTable:
    wide = as_wide(table, lambda name: may_be_weather(name, options))
    if wide is not table:
        # Staggered rows would pass for a shorter step, by which sunshine's energy is divided.
        tags = [n for n, name in enumerate(wide.columns) if may_be_weather(name, options)]
        if sum(wide.cells(n).count("") for n in tags) > 0.4 * len(tags) * len(wide):
            raise TableError(
                f"{table.source}: its tags have their readings at different times.",
                fix="Export them at common times, such as hourly means.",
            )
    return wide


def _needs_hours() -> Values:
    raise TableError("monthly means need the global irradiance.", fix="Add that column.")


def _hourly(columns: Columns, kind: Format, site_pressure: float) -> Weather:
    table, options, faults = columns.table, columns.options, TableFaults()
    if options.daily_range != DAILY_RANGE:
        cause = f"{table.source}: 'daily_range' has no use with hourly weather."
        raise TableError(cause, fix="Remove it.")
    site = read_zone(options.time_zone) if options.time_zone else kind.local or Zone()
    marks, timeline, clock = options.stamps or kind.marks, None, None
    with faults.at():
        timeline = read_timeline(
            table, options.time_column, marks=marks, zone=kind.zone, site=site, option="time_column"
        )
        if kind.name == "EPW":
            timeline = timeline._replace(times=epw_starts(timeline.times))
        clock = even_clock(table, timeline, site, guess_ends=marks is None)
    lags = kind.late_sun and not options.stamps

    def sun_height() -> Values:
        if clock is None:
            return np.zeros(len(table))  # the file is refused anyway
        return _sun_height(table, clock, kind, site, clock.step * lags)

    readings = Readings(columns, clock.step if clock else HOUR, sun_height).read(faults)
    if clock is None or timeline is None:
        raise TableError(*faults)
    if lags and "irradiance" in readings:
        clock = _sunshine_one_row_earlier(clock, readings["irradiance"])
    clock = on_local_clock(table, clock, site)
    with faults.at():
        start, means = hourly_means(table, clock, readings, options, faults)
    faults.raise_any()
    if not kind.fixed or not all(quantity in means for quantity in OPTIONAL):
        _name_unread(table, columns.used | _places(table, timeline))
    name = Path(table.source).name
    weather = finish(
        name, start, means, site_pressure, options, table.notes, clock.zone, clock.typical
    )
    return replace(weather, clock_doubt=_doubt(weather, start, clock.zone, kind, options))


def _places(table: DataTable, timeline: Timeline) -> set[int]:
    return {place for place, heading in enumerate(table.headings) if heading in timeline.columns}


def _name_unread(table: DataTable, used: set[int]) -> None:
    unread = [
        f"'{heading}'" if heading else f"column {place + 1}"
        for place, heading in enumerate(table.headings)
        if place not in used and not all(map(is_gap, table.cells(place)))
    ]
    if unread:
        table.notes.append(f"Not read: {', '.join(unread[:30])}{', ..' * (len(unread) > 30)}.")


def _sun_height(table: DataTable, clock: Clock, kind: Format, site: Zone, lag: int) -> Values:
    offset = site.offset if clock.zone.offset is None else clock.zone.offset
    if kind.latitude is None or kind.longitude is None or offset is None:
        raise TableError(
            f"{table.source}: the direct normal irradiance needs the sun's position.",
            fix="Set latitude, longitude and time_zone, or add the global irradiance.",
        )
    heights = np.zeros(len(table))
    utc = clock.starts - offset - lag
    heights[clock.rows] = sun.mean_height(utc, clock.step, kind.latitude, kind.longitude)
    return heights


def _sunshine_one_row_earlier(clock: Clock, irradiance: Values) -> Clock:
    """In an export of whole days, the first row's sunshine closes the last day, at the same time
    of day. That keeps both the calendar year and the sum.
    """
    if (clock.starts[-1] + clock.step - clock.starts[0]) % DAY:
        return clock._replace(starts=clock.starts - clock.step)
    irradiance[clock.rows] = np.roll(irradiance[clock.rows], -1)
    return clock


def _doubt(weather: Weather, start: int, zone: Zone, kind: Format, options: Options) -> str:
    """Why the hours may not be those of the site's clock."""
    local = kind.fixed and kind.zone.offset == 0 and _ON_UTC[0] < (kind.longitude or 0) < _ON_UTC[1]
    if zone == Zone(0) and not (options.time_zone or local):
        return f"its times are in UTC, and were taken as the site's own clock. {_SET_ZONE}"
    if noon := sun.misplaced_noon(start, weather.irradiance, zone.offset, kind.longitude):
        return (
            f"its sunshine centres on {noon}, so its clock may not be the site's. If it is UTC, "
            f"put (UTC) after the heading of its times. {_SET_ZONE}"
        )
    return ""
