"""Putting a file's time stamps on one even clock."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from properties.errors import TableError
from properties.tables import DataTable

Seconds = NDArray[np.int64]
HOUR, DAY = 3600, 86_400
TYPICAL_YEAR = 2001  # any year without a leap day would do
LONGEST_STEP = 3 * HOUR
MOST_YEARS = 100


class Clock(NamedTuple):
    starts: Seconds  # of each interval, rising
    rows: NDArray[np.intp]  # the table's data row of each
    step: int


def moment(seconds: int) -> str:
    return str(np.datetime64(int(seconds), "s"))[:16].replace("T", " ")


def from_calendar(year: Seconds, month: Seconds, day: Seconds) -> Seconds:
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    starts: Seconds = months.astype("datetime64[s]").astype("int64") + (day - 1) * DAY
    return starts


def calendar(seconds: Seconds) -> tuple[Seconds, Seconds, Seconds]:
    months = seconds.astype("datetime64[s]").astype("datetime64[M]").astype("int64")
    year, month = months // 12 + 1970, months % 12 + 1
    return year, month, (seconds - from_calendar(year, month, np.ones_like(year))) // DAY + 1


def even_clock(table: DataTable, stamps: Seconds, marks: str | None) -> Clock:
    """Put the stamps on one clock. `marks` is "start" or "end" of a step, or None if unknown."""
    rows = np.arange(len(stamps))
    if (np.diff(stamps) < 0).sum() > len(stamps) / 2:  # the newest row first
        stamps, rows = stamps[::-1], rows[::-1]
    step = _step(table, stamps)
    if step >= 300:
        stamps = (stamps + 30) // 60 * 60  # a logger's 13:59:58 is 14:00
    if marks is None:
        marks = "end" if stamps[0] % DAY == step and stamps[-1] % DAY == 0 else "start"
    stamps = _standard_time(table, stamps, step)
    starts, rows = _one_calendar(table, stamps - step * (marks == "end"), rows)
    starts, rows = _with_leap_days(table, starts, rows)
    order = np.argsort(starts, kind="stable")
    if starts.max() - starts.min() > MOST_YEARS * 366 * DAY:
        raise TableError(
            f"{table.source}: weather spans at most {MOST_YEARS} years.", fix="Check dates."
        )
    return Clock(starts[order], rows[order], step)


def _step(table: DataTable, stamps: Seconds) -> int:
    steps = np.diff(np.unique(stamps))
    if not len(steps):
        raise TableError(
            f"{table.source}: all rows have one time.", fix="Weather needs a time series."
        )
    step = int(np.sort(steps)[(len(steps) - 1) // 2])
    step = round(step / 60) * 60 if step > 45 else step
    if step > LONGEST_STEP:
        raise TableError(
            f"{table.source}: its times are {step / HOUR:g} h apart, and weather needs one at "
            f"least every {LONGEST_STEP // HOUR} h.",
            fix="Export hourly values with their time of day, or give twelve monthly means.",
        )
    return step


def _standard_time(table: DataTable, stamps: Seconds, step: int) -> Seconds:
    """Undo daylight saving: jumps of an hour, early on a Sunday in spring or autumn."""
    jumps = np.diff(stamps) - step
    changes = [
        int(index)
        for index in np.flatnonzero(abs(jumps) == HOUR)
        if (after := stamps[index + 1 : index + 2])[0] // DAY % 7 == 3
        and HOUR <= after[0] % DAY <= 3 * HOUR + step * (step < HOUR)
        and calendar(after)[1][0] in (3, 4, 9, 10, 11)
    ]
    if not changes or (np.diff(jumps[changes]) == 0).any():
        return stamps
    ahead = np.zeros_like(stamps)
    for index in changes:
        ahead[index + 1 :] += jumps[index]
    ahead -= ahead.min()
    summers = np.split(stamps[ahead > 0], np.flatnonzero(np.diff(np.flatnonzero(ahead)) > 1) + 1)
    if any(summer[-1] - summer[0] > 245 * DAY for summer in summers):
        return stamps  # it never went back, so that was a gap
    table.notes.append(
        f"{len(changes)} jump(s) of the clock, first at {moment(stamps[changes[0] + 1])}, were "
        "read as daylight saving. The hours are in standard time."
    )
    return stamps - ahead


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
