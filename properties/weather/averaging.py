"""From readings with gaps, at any step, to means over whole hours."""

from pathlib import Path

import numpy as np

from properties.errors import TableError
from properties.tables import DataTable
from properties.tables.faults import error_at
from properties.weather.air import Values, over_ice_in_frost
from properties.weather.clock import DAY, HOUR, Clock, Seconds, calendar, from_calendar, moment
from properties.weather.columns import shown
from properties.weather.hours import Weather
from properties.weather.options import Options

LONGEST_GAP = 6 * HOUR
MOST_FILLED = 0.1
_LONGEST_DARK = 7 * 24  # hours
_MINOR = ("pressure", "wind")  # a long gap in these is no reason to refuse a year


def hourly_weather(
    table: DataTable,
    clock: Clock,
    readings: dict[str, Values],
    options: Options,
    site_pressure: float,
) -> Weather:
    readings = {quantity: values[clock.rows] for quantity, values in readings.items()}
    clock, readings = _without_repeats(table, clock, readings)
    starts, _, step = clock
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
    means = {
        quantity: _filled(table, clock, quantity, values, grid).reshape(hours, -1).mean(axis=1)
        for quantity, values in readings.items()
        if quantity not in _MINOR or not np.isnan(values).all()
    }
    sun = means["irradiance"]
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
        _note_darkness(table, start, means["irradiance"])
    name = Path(table.source).name
    return finish(name, start, means, site_pressure, options.assumed_wind, table.notes)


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
    assumed_wind: float,
    notes: list[str],
    synthetic: bool = False,
) -> Weather:
    hours, notes = len(means["temperature"]), list(notes)
    if "pressure" not in means:
        notes.append(
            f"It holds no pressure; the site's {shown(site_pressure, 'pressure')} is used."
        )
    if "wind" not in means:
        notes.append(f"It holds no wind speed; the assumed_wind of {assumed_wind:g} m/s is used.")
    time = (start + HOUR * np.arange(hours)).astype("datetime64[s]")
    arrays = (
        means["temperature"],
        over_ice_in_frost(means["humidity"], means["temperature"]),
        means.get("pressure", np.full(hours, site_pressure)),
        np.maximum(means["irradiance"], 0.0),
        means.get("wind", np.full(hours, float(assumed_wind))),
    )
    for array in (time, *arrays):
        array.setflags(write=False)
    if not Weather(name, time, *arrays).whole_years:
        notes.append(
            f"It covers {hours:,} hours from {moment(start)}, which is not a whole number of "
            "years. Its means and sums are for those hours only."
        )
    said = tuple(f"{name}: {note}" for note in notes)
    return Weather(name, time, *arrays, said, synthetic, "pressure" not in means)


def _without_repeats(
    table: DataTable, clock: Clock, readings: dict[str, Values]
) -> tuple[Clock, dict[str, Values]]:
    repeats = np.flatnonzero(np.diff(clock.starts) == 0) + 1
    if not len(repeats):
        return clock, readings
    for values in readings.values():
        differ = ~np.isclose(values[repeats], values[repeats - 1], rtol=0, equal_nan=True)
        if differ.any():
            index = repeats[differ.argmax()]
            raise error_at(
                table.place(clock.rows[index]),
                f"it has the time of row {table.rows[clock.rows[index - 1]]}, but other values.",
                fix="Remove one of the two.",
            )
    table.notes.append(f"{len(repeats)} row(s) that repeat another were left out.")
    kept = np.delete(np.arange(len(clock.starts)), repeats)
    return (
        Clock(clock.starts[kept], clock.rows[kept], clock.step),
        {quantity: values[kept] for quantity, values in readings.items()},
    )


def _filled(table: DataTable, clock: Clock, quantity: str, values: Values, grid: Seconds) -> Values:
    starts, rows, step = clock
    known = np.flatnonzero(~np.isnan(values))
    if not len(known):
        raise TableError(
            f"{table.source}: the {quantity} has no values.", fix="Name another column."
        )
    times, values = starts[known], values[known]
    edges = np.concatenate(([starts[0] - step], times, [starts[-1] + step]))
    gaps = np.diff(edges) - step
    gaps[gaps < step / 2] = 0
    filled: Values = np.interp(grid, times, values)
    if not gaps.any():
        return filled
    worst, span = int(gaps.argmax()), starts[-1] - starts[0] + step
    # A short file may lose one gap's worth; rows that are merely sparser than the rest are no loss.
    lost = gaps[gaps >= HOUR].sum()
    if quantity not in _MINOR and (
        gaps[worst] > LONGEST_GAP or lost > max(MOST_FILLED * span, LONGEST_GAP)
    ):
        raise error_at(
            table.place(rows[known[max(worst - 1, 0)]]),
            f"the {quantity} is missing for "
            f"{gaps[worst] / HOUR:g} h from {moment(edges[worst] + step)}, and for "
            f"{gaps.sum() / HOUR:g} h in all. Gaps are filled up to {LONGEST_GAP // HOUR} h each "
            f"and {MOST_FILLED * 100:g} % of the time.",
            fix="Fill them from a nearby station.",
        )
    gap_of = gaps[np.searchsorted(times, grid)] * ~np.isin(grid, times)
    how = "by interpolation"
    if gaps[worst] > LONGEST_GAP:
        filled[gap_of > LONGEST_GAP] = values.mean()
        how += f", or with the mean where longer than {LONGEST_GAP // HOUR} h"
    elif quantity == "irradiance" and gaps[worst] > 2 * HOUR and span >= 2 * DAY:
        # A straight line would cut off the noon.
        long = grid[gap_of > 2 * HOUR]
        days = [np.where(abs(long + d - grid.mean()) < span / 2, d, -d) for d in (-DAY, DAY)]
        filled[gap_of > 2 * HOUR] = sum(np.interp(long + d, times, values) for d in days) / 2
        how += ", or from the neighbouring days where longer than 2 h"
    table.notes.append(
        f"{np.count_nonzero(gaps)} gap(s) in the {quantity}, {gaps.sum() / HOUR:.4g} h in all, "
        f"were filled {how}; the longest starts at {moment(edges[worst] + step)}."
    )
    return filled
