"""From readings with gaps, at any step, to means over whole hours."""

from dataclasses import replace

import numpy as np

from properties.errors import TableError
from properties.tables import DataTable
from properties.tables.faults import TableFaults, and_others, error_at
from properties.tables.timeline import moment
from properties.tables.zones import DAY, HOUR, Zone
from properties.weather.air import Values, over_ice_in_frost
from properties.weather.clock import Clock, calendar, from_calendar, summer_lead
from properties.weather.columns import OPTIONAL
from properties.weather.gaps import filled
from properties.weather.hours import Weather
from properties.weather.options import Options
from properties.weather.quantities import shown

_LONGEST_DARK = 7 * 24  # hours


def hourly_means(
    table: DataTable,
    clock: Clock,
    readings: dict[str, Values],
    options: Options,
    faults: TableFaults,
) -> tuple[int, dict[str, Values]]:
    """The start of the first hour, and the means of each quantity that `faults` is not told of."""
    readings = {quantity: values[clock.rows] for quantity, values in readings.items()}
    clock, readings = _without_repeats(table, clock, readings, faults)
    starts, step = clock.starts, clock.step
    # The readings are put on an even grid with a whole number of points in each hour.
    fine = HOUR if step >= HOUR else step if HOUR % step == 0 and step >= 60 else 60
    offset = int(np.median(starts % fine))
    first = -((offset - starts[0] + fine // 2) // HOUR) if step < HOUR else starts[0] // HOUR
    hours = int((starts[-1] - offset + step + fine // 2) // HOUR - first)
    if hours < 1:
        raise TableError(
            f"{table.source}: it does not cover one whole hour.", fix="Give more rows."
        )
    grid = first * HOUR + offset + fine * np.arange(hours * (HOUR // fine))
    if step > HOUR:
        table.notes.append(f"The hours were interpolated between rows {step / HOUR:g} h apart.")
    if starts[0] < grid[0] - fine / 2 or starts[-1] > grid[-1] + fine / 2:
        table.notes.append("A part of an hour at the start or end was left out.")
    means = {}
    for quantity, values in readings.items():
        if quantity not in OPTIONAL or not np.isnan(values).all():
            with faults.at():
                fine_values = filled(table, clock, quantity, values, grid)
                means[quantity] = fine_values.reshape(hours, -1).mean(axis=1)
    sun = means.get("irradiance", np.zeros(hours))
    if hours >= 24 * 7 and (sun.mean() > 550.0 or 0.0 < sun.max() < 2.0):
        raise TableError(
            f"{table.source}: a mean irradiance of {shown(sun.mean(), 'irradiance')} over day and "
            "night is not plausible.",
            fix="Check that column's unit.",
        )
    start = int(first) * HOUR
    if surplus := _past_whole_years(start, hours):
        means = {quantity: values[:-surplus] for quantity, values in means.items()}
        table.notes.append(f"Its last {surplus} h begin another year, and were left out.")
    if (options.irradiance_column or "").lower() != "none":
        _note_darkness(table, start, sun)
    return start, means


def _past_whole_years(start: int, hours: int) -> int:
    """The hours beyond whole years, as in an export "from 1 January to 1 January"; at most 24."""
    years = round(hours / 8766)
    year, month, day = calendar(np.array([start]))
    end = int(from_calendar(year + years, month, day)[0]) + start % DAY
    surplus = hours - (end - start) // HOUR
    return surplus if years and 0 < surplus <= 24 else 0


def _note_darkness(table: DataTable, start: int, sun: Values) -> None:
    lit = np.concatenate(([-1], np.flatnonzero(sun > 0.0), [len(sun)]))
    dark = np.diff(lit) - 1
    if dark.max() >= _LONGEST_DARK:
        since = moment(start + HOUR * (lit[dark.argmax()] + 1))
        table.notes.append(
            f"It has no sunshine at all for {dark.max() // 24} days from {since}. Unless that is "
            "the polar night, the sensor had failed."
        )


def finish(
    name: str,
    start: int,
    means: dict[str, Values],
    site_pressure: float,
    options: Options,
    notes: list[str],
    zone: Zone,
    typical: bool,
) -> Weather:
    """Weather from hourly means. `start` is in the zone's standard time."""
    hours, notes, assumed_wind = len(means["temperature"]), list(notes), options.assumed_wind
    if "pressure" not in means:
        notes.append(
            f"It holds no pressure; the site's {shown(site_pressure, 'pressure')} is used."
        )
    if "wind" not in means:
        notes.append(f"It holds no wind speed; the assumed_wind of {assumed_wind:g} m/s is used.")
    standard = start + HOUR * np.arange(hours)
    lead = summer_lead(zone, standard, typical)
    time = (standard + lead[0]).astype("datetime64[s]")
    arrays = (
        means["temperature"],
        over_ice_in_frost(means["humidity"], means["temperature"]),
        means.get("pressure", np.full(hours, site_pressure)),
        np.maximum(means["irradiance"], 0.0),
        means.get("wind", np.full(hours, float(assumed_wind))),
    )
    for array in (time, *arrays):
        array.setflags(write=False)
    weather = Weather(name, time, *arrays, pressure_assumed="pressure" not in means, zone=zone)
    if not weather.whole_years:
        notes.append(
            f"It covers {hours:,} hours from {moment(start + lead[0])}, which is not a whole "
            "number of years. Its means and sums are for those hours only."
        )
    said = tuple(f"{name}: {note}" for note in dict.fromkeys(notes))
    summer_time = lead.astype("timedelta64[s]") if lead.any() else None
    return replace(weather, notes=said, summer_time=summer_time)


def _without_repeats(
    table: DataTable, clock: Clock, readings: dict[str, Values], faults: TableFaults
) -> tuple[Clock, dict[str, Values]]:
    repeats = np.flatnonzero(np.diff(clock.starts) == 0) + 1
    if not len(repeats):
        return clock, readings
    differ = np.zeros(len(repeats), dtype=bool)
    for values in readings.values():
        differ |= ~np.isclose(values[repeats], values[repeats - 1], rtol=0, equal_nan=True)
    if len(wrong := repeats[differ]):
        faults += error_at(
            table.place(clock.rows[wrong[0]]),
            f"it has the time of row {table.rows[clock.rows[wrong[0] - 1]]}, but other values."
            + and_others([table.rows[row] for row in clock.rows[wrong]]),
            fix="Keep one of the two. If the clocks went back, set time_zone.",
        ).faults
    table.notes.append(f"{len(repeats)} row(s) that repeat another were left out.")
    kept = np.delete(np.arange(len(clock.starts)), repeats)
    return (
        clock._replace(starts=clock.starts[kept], rows=clock.rows[kept]),
        {quantity: values[kept] for quantity, values in readings.items()},
    )
