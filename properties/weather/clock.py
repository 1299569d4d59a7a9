"""Putting a file's rows on one even clock, and that on the site's."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from properties.errors import TableError
from properties.tables import DataTable
from properties.tables.stamps import TYPICAL_YEAR
from properties.tables.summer_time import ignores_changes
from properties.tables.timeline import Timeline, marks_ends, usual_step
from properties.tables.zones import DAY, HOUR, RULES_YEAR, Seconds, Zone
from properties.weather.hours import Weather

LONGEST_STEP = 3 * HOUR
MOST_YEARS = 100


class Clock(NamedTuple):
    starts: Seconds  # of each interval, rising, in the standard time of `zone`
    rows: NDArray[np.intp]  # the table's data row of each
    step: int
    zone: Zone
    typical: bool  # its year is made up


def from_calendar(year: Seconds, month: Seconds, day: Seconds) -> Seconds:
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    starts: Seconds = months.astype("datetime64[s]").astype("int64") + (day - 1) * DAY
    return starts


def calendar(seconds: Seconds) -> tuple[Seconds, Seconds, Seconds]:
    months = seconds.astype("datetime64[s]").astype("datetime64[M]").astype("int64")
    year, month = months // 12 + 1970, months % 12 + 1
    return year, month, (seconds - from_calendar(year, month, np.ones_like(year))) // DAY + 1


def summer_lead(zone: Zone, standard: Seconds, typical: bool) -> Seconds:
    """How far the wall clock is ahead. A made-up year follows today's rules."""
    return zone.lead(standard + typical * (RULES_YEAR - TYPICAL_YEAR) * 1461 // 4 * DAY)


def with_summer_time(weather: Weather, zone: Zone) -> Weather:
    """The same hours, at a site whose clock turns out to follow this zone's summer time."""
    standard = weather.time.astype("int64")
    typical = bool(calendar(standard[:1])[0][0] == TYPICAL_YEAR)
    if zone.offset is None and not ignores_changes(standard, zone):  # then it was the wall clock
        standard = standard - summer_lead(zone, standard[:1], typical)
    lead = summer_lead(zone, standard, typical)
    time = (standard + lead[0]).astype("datetime64[s]")
    return replace(weather, time=time, zone=zone, summer_time=lead.astype("timedelta64[s]"))


def even_clock(table: DataTable, timeline: Timeline, site: Zone, guess_ends: bool) -> Clock:
    """Put the rows in order, in one calendar."""
    times, rows = timeline.times, np.arange(len(timeline.times))
    if (np.diff(times) < 0).sum() > len(times) / 2:  # the newest row first
        times, rows = times[::-1], rows[::-1]
    step = _step(table, times)
    if step >= 300:
        times = (times + 30) // 60 * 60  # a logger's 13:59:58 is 14:00
    if guess_ends and timeline.ends is None and marks_ends(times, step, timeline.zone, site):
        times = times - step
    starts, kept = _one_calendar(table, times, rows)
    typical = starts is not times or not timeline.has_year
    starts, rows = _with_leap_days(table, starts, kept)
    order = np.argsort(starts, kind="stable")
    if starts.max() - starts.min() > MOST_YEARS * 366 * DAY:
        raise TableError(
            f"{table.source}: weather spans at most {MOST_YEARS} years.", fix="Check dates."
        )
    return Clock(starts[order], rows[order], step, timeline.zone, typical)


def on_local_clock(table: DataTable, clock: Clock, site: Zone) -> Clock:
    """Move the rows to the site's zone. Whole calendar years stay whole, as a closed ring."""
    own, starts = clock.zone, clock.starts
    zone = own if site == Zone() else site
    if site.offset == own.offset or own.offset is None:  # the file may know more of summer time
        zone = zone._replace(rules=zone.rules or own.rules)
    shift = 0 if own.offset is None or zone.offset is None else zone.offset - own.offset
    if shift:
        table.notes.append(f"Its times were moved from {own} to the site's {zone}.")
    year, ones = calendar(starts[[0, -1]])[0], np.ones(2, "int64")
    first, end = from_calendar(year + np.arange(2), ones, ones)
    whole, starts = starts[0] - first < clock.step >= end - starts[-1], starts + shift
    first, end = np.array([first, end]) - summer_lead(zone, np.array([first]), clock.typical)
    outside = whole & ((starts < first) | (starts >= end))
    if outside.any():
        starts = first + (starts - first) % (end - first)
        table.notes.append(
            f"{outside.sum() * clock.step / HOUR:g} h that then fall in another year were put at "
            "the other end of the record."
        )
    order = np.argsort(starts, kind="stable")
    return clock._replace(starts=starts[order], rows=clock.rows[order], zone=zone)


def _step(table: DataTable, stamps: Seconds) -> int:
    if not (step := usual_step(stamps)):
        raise TableError(
            f"{table.source}: all rows have one time.", fix="Weather needs a time series."
        )
    step = round(step / 60) * 60 if step > 45 else step
    if step > LONGEST_STEP:
        raise TableError(
            f"{table.source}: its times are {step / HOUR:g} h apart, and weather needs one at "
            f"least every {LONGEST_STEP // HOUR} h.",
            fix="Export hourly values with their time of day, or give twelve monthly means.",
        )
    return step


def _one_calendar(
    table: DataTable, starts: Seconds, rows: NDArray[np.intp]
) -> tuple[Seconds, NDArray[np.intp]]:
    """Redate a typical year, whose months come from several years, or one without 29 February."""
    year, month, day = calendar(starts)
    leap_day = (month == 2) & (day == 29)
    typical = from_calendar(np.full_like(year, TYPICAL_YEAR), month, day) + starts % DAY
    if (np.diff(typical[~leap_day]) < 0).any() or leap_day.all():
        return starts, rows
    stitched = (np.diff(year) != 0).any()
    skips_leap_day = not leap_day.any() and month[0] <= 2 < month[-1] and year[0] % 4 == 0
    if not (stitched or skips_leap_day):
        return starts, rows
    if leap_day.any():
        table.notes.append("29 February was left out of this typical year.")
    elif not stitched:
        table.notes.append(f"{year[0]} has no 29 February here, so it is dated {TYPICAL_YEAR}.")
    return typical[~leap_day], rows[~leap_day]


def _with_leap_days(
    table: DataTable, starts: Seconds, rows: NDArray[np.intp]
) -> tuple[Seconds, NDArray[np.intp]]:
    """Repeat 28 February where a record of several calendar years skips the 29th."""
    days = starts // DAY
    _, month, day = calendar(starts + DAY)
    eves = (month == 2) & (day == 29)
    if eves.any():
        eves &= ~np.isin(days + 1, days) & np.isin(days + 2, days)
    if not eves.any():
        return starts, rows
    years = ", ".join(map(str, np.unique(calendar(starts[eves])[0])))
    table.notes.append(f"It has no 29 February in {years}, so 28 February was repeated.")
    return np.append(starts, starts[eves] + DAY), np.append(rows, rows[eves])
