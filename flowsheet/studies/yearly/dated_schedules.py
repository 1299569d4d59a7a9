"""Values that hold from dates, laid over the weather's hours. Times are seconds since 1970."""

from typing import Any

import numpy as np

from flowsheet.studies.common.arrays import Mask, Numbers
from flowsheet.studies.yearly.calendar_rules import Calendar
from properties.errors import InputError
from properties.quantities.numbers import write_number
from properties.tables.summer_time import ignores_changes
from properties.tables.timeline import Timeline, moment, usual_step
from properties.tables.zones import DAY, HOUR, Seconds, Zone

FOR_GOOD = 1000 * 366 * DAY
_WEEK = 7 * DAY
_ABOUT_A_YEAR = 400 * DAY
_MOST_UNCOVERED = 0.1  # of the time between a table's first and last interval


def typed_numbers(numbers: Numbers, unit: str) -> list[str | float]:
    """The numbers as typed values. Equal ones share an object, so the stepper sees no change."""
    texts = {n: f"{write_number(n)} {unit}" if unit else n for n in set(numbers.tolist())}
    return [texts[number] for number in numbers.tolist()]


def over_time(
    timeline: Timeline, values: list[Any], calendar: Calendar
) -> tuple[list[Any], tuple[str, ...]]:
    """Each value holds until the next, and an hour in which it changes takes the mean.

    The times must rise. Returns a value for each hour, and what the user should know.
    """
    notes = list[str]()
    shift = _to_site(timeline, calendar.zone, notes)
    times, ends = timeline.times + shift, _ends(timeline) + shift
    hours = _in_its_year(timeline._replace(times=times), ends[-1], calendar, notes)
    if (early := hours < times[0]).any():
        if times[0] - hours.min() > abs(shift).max():
            unplaced = timeline.zone.offset is not None and calendar.zone.offset is None
            zones = f"If the site is not on its {timeline.zone}, set weather.time_zone."
            raise InputError(
                f"it begins at {_shown(times[0], calendar)}, but the weather at "
                f"{_shown(hours.min(), calendar)}.",
                fix="Add a value for that time." + f" {zones}" * unplaced,
            )
        notes.append(f"the {early.sum()} hour(s) before its first row then took that row's value.")
    rows = (np.searchsorted(times, hours, side="right") - 1).clip(0)
    if (stale := hours >= np.maximum.accumulate(ends)[rows]).any():
        lack = f"it has no row for {stale.sum():,} hours, the first at "
        lack += f"{_shown(hours[stale.argmax()], calendar)}."
        holes = (times[1:] - np.maximum.accumulate(ends)[:-1]).clip(0).sum()
        sparse = holes > _MOST_UNCOVERED * (ends.max() - times[0]) or ends[-1] - times[-1] > DAY
        if stale.all() or (timeline.ends is not None and sparse):
            raise InputError(lack, fix="Give it rows for all of the weather's hours.")
        notes.append(f"{lack} They took the value before them.")
    if not (times % HOUR).any():
        return [values[row] for row in rows], tuple(notes)
    return hourly_means(times, values, hours), (*notes, "values within an hour were averaged.")


def _shown(standard: int, calendar: Calendar) -> str:
    return moment(standard + calendar.zone.lead(np.array([standard]))[0])


def _to_site(timeline: Timeline, site: Zone, notes: list[str]) -> Seconds:
    """What each time gains on the site's standard time."""
    own, times = timeline.zone, timeline.times
    if own.offset is not None and site.offset is not None:
        if own.offset != site.offset:
            notes.append(f"its times were moved from {own} to the site's {site}.")
        return np.full_like(times, site.offset - own.offset)
    if own == Zone(0):
        notes.append(
            "its times are in UTC and the weather names no zone, so both were taken to be on one "
            "clock. If they are not, set weather.time_zone, such as 'Europe/Berlin'."
        )
    if own.offset is None or own.rules or ignores_changes(times, site):
        return np.zeros_like(times)
    return site.standard(times) - times


def _ends(timeline: Timeline) -> Seconds:
    """Rows at even steps hold for one step. Others hold for good."""
    if timeline.ends is not None:
        return timeline.ends
    steps = np.diff(timeline.times)
    if len(steps) > 2 and np.median(steps) <= steps.min() * 1.2:
        # Months differ by less, and so do the days on which the clocks change.
        return timeline.times + int(steps[steps <= np.median(steps) * 1.2].max())
    return timeline.times + FOR_GOOD


def _in_its_year(timeline: Timeline, end: int, calendar: Calendar, notes: list[str]) -> Seconds:
    """The weather's hours, moved to the schedule's own year if it does not reach them."""
    times, has_year, zone = timeline.times, timeline.has_year, timeline.zone
    zone = zone if zone.rules and zone.offset is None else calendar.zone
    hours, wall = calendar.standard, calendar.time.astype("int64")
    own, last, theirs = np.array([times[len(times) // 2], times[-1], wall[0]], "M8[s]").astype(
        "M8[Y]"
    )
    frequent = len(times) > 3 and usual_step(times) <= _WEEK
    if frequent:
        shared = ((times[0] <= hours) & (hours < min(end, times[-1] + _WEEK))).sum()
        touches = shared > min(24, len(hours) // 2) or own == theirs
    else:
        touches = theirs <= last and times[0] <= hours[-1]
    if touches:
        return hours
    if times[-1] - times[0] > _ABOUT_A_YEAR:
        if times[0] <= hours[0]:
            return hours
        raise InputError(
            f"it spans several years from {moment(times[0])}, and the weather's is {theirs}.",
            fix="Keep the rows of one year, which are then laid over the weather's.",
        )

    def covered(moved: Seconds) -> Mask:
        standard = zone.standard(moved)
        within: Mask = (times[0] <= standard) & (standard < end)
        return within

    def in_year(year: np.datetime64) -> Seconds:
        months = (year.astype("M8[M]") + calendar.month).astype("M8[s]").astype("int64")
        moved: Seconds = (
            months + wall - calendar.time.astype("M8[M]").astype("M8[s]").astype("int64")
        )
        return moved

    moved, how = in_year(own), "by month, day and hour"
    for other in (in_year(own + 1), in_year(own - 1)):  # a year from July to June
        moved = np.where(covered(other) & ~covered(moved), other, moved)
    days = ((wall - moved) // DAY + 3) % 7 - 3
    if has_year and frequent and days.any():
        if times[-1] - times[0] < _WEEK - DAY:
            how += "; their weekdays differ"
        else:
            nearest = moved + days * DAY
            beyond = covered(moved) & ~covered(nearest)
            moved = nearest - beyond * np.sign(days) * _WEEK
            how = "by hour and weekday, each day with the nearest date that has its weekday"
    if has_year:
        notes.append(
            f"its dates lie in {own} and the weather's in {theirs}, so they were matched {how}."
        )
    return zone.standard(moved)


def hourly_means(times: Seconds, values: list[Any], hours: Seconds) -> list[Any]:
    try:
        parts = [value.partition(" ") for value in values]
        numbers, [unit] = np.array([float(p[0]) for p in parts]), {p[2] for p in parts}
    except (AttributeError, ValueError):
        raise InputError(
            "it changes within an hour, and only numbers in one unit can be averaged.",
            fix="Put its rows on whole hours.",
        ) from None
    edges = np.append(times, max(times[-1], hours.max()) + HOUR)
    integral = np.append(0.0, np.cumsum((numbers - numbers[0]) * np.diff(edges)))
    gained = np.interp(hours + HOUR, edges, integral) - np.interp(hours, edges, integral)
    means = np.round(numbers[0] + gained / HOUR, 9 - int(np.log10(np.abs(numbers).max() or 1.0)))
    return typed_numbers(np.clip(means, numbers.min(), numbers.max()), unit)
