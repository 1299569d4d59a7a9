"""Schedules from a CSV or xlsx table: columns that say when, and one column for each address."""

import re
from collections.abc import Callable, Mapping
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
from flowsheet.studies.yearly.calendar_rules import Calendar, Times, stamp
from flowsheet.studies.yearly.schedules import (
    OPERATING,
    Schedule,
    first_match,
    on_same_dates,
    switch,
    typed_numbers,
)
from properties.errors import FaultList, InputError
from properties.tables import DataTable, read_table
from properties.tables.cells import is_gap

_KEYS = {
    "month": ("month", "months", "monat"),
    "weekday": ("weekday", "day of week", "day", "days", "wochentag"),
    "hour": ("hour", "hours", "hour of day", "stunde"),
    "date": ("date", "datum"),
    "time": ("time", "timestamp", "datetime", "date time", "zeit", "uhrzeit", "zeitstempel"),
}
_ONE_HOUR = re.compile(r"(\d{1,2})(?::00){0,2}")
_HOUR = np.timedelta64(3600, "s")


def read_schedule_table(
    path: Path, plant: PlantView, calendar: Calendar, options: Mapping[str, str | None]
) -> list[Schedule]:
    table = read_table(path, **options)
    keys = {key: table.find(n) for key, names in _KEYS.items() for n in names[::-1] if n in table}
    others = [column for column in table.columns if column and column not in keys.values()]
    columns = [column for column in others if "." in column or column.lower() == OPERATING]
    if not keys or not columns:
        raise table_error(
            table,
            "a schedule needs a column 'month', 'weekday', 'hour' or 'time', and one named by an "
            f"address, such as 'cake.dryness [%]'. It has: {', '.join(table.columns)}.",
        )
    for column in others:
        if column not in columns:
            table.notes.append(f"column '{column}' is no address, and was not read.")
    times = _times(table, keys)
    masks = _masks(table, keys, calendar) if times is None else []
    schedules, faults = [], FaultList()
    for column in columns:
        with faults.at():
            address, cells = _read_column(table, column, plant)
            filled = [row for row, cell in enumerate(cells) if cell is not None]
            with faults_in(table, column):
                if not filled:
                    raise InputError("it is empty.", fix="Fill it in, or remove it.")
                values, notes = [cells[row] for row in filled], tuple[str, ...]()
                if times is None:
                    values = first_match((masks[row] for row in filled), values, calendar)
                else:
                    values, notes = _over_time(times[filled], values, calendar)
                    if gaps := len(cells) - len(filled):
                        notes += (f"{gaps:,} empty cell(s) took the value before them.",)
            schedules.append(Schedule(address, values, str(path), notes))
    faults.raise_any()
    first = schedules[0]
    return [first._replace(notes=(*table.notes, *first.notes)), *schedules[1:]]


def _read_column(table: DataTable, column: str, plant: PlantView) -> tuple[str, list[Any]]:
    """Its address, and its cells with None for a gap."""
    parts = ["plant", OPERATING] if column.lower() == OPERATING else heading_parts(plant, column)
    if parts[1:] == [OPERATING]:
        return ".".join(parts), _each(table, column, lambda w: None if is_gap(w) else switch(w))
    with faults_in(table, column):
        address = column_address(plant, column)
    return str(address), typed_cells(table, column, address)


def _each(table: DataTable, column: str, understand: Callable[[str], Any]) -> list[Any]:
    known, words = {}, table.words(column)
    for row, word in enumerate(words):
        if word not in known:
            with faults_in(table, column, row):
                known[word] = understand(word)
    return [known[word] for word in words]


def _times(table: DataTable, keys: Mapping[str, str]) -> Times | None:
    """The time of each row; None if the rows name months, weekdays or hours instead."""
    if "date" in keys:
        clock = keys.get("time") or keys.get("hour")
        times = table.times(keys["date"], clock)
        if clock and _counts_from_one(table, clock):
            times = times - _HOUR
        return times
    clocks_only = r"[\d:]{1,8}(\s*[-–]\s*[\d:]{1,8})?"
    if "time" in keys and not all(
        re.fullmatch(clocks_only, word) and (":" in word or len(word) < 3 or "-" in word)
        for word in table.words(keys["time"])
    ):
        return table.times(keys["time"])
    return None


def _counts_from_one(table: DataTable, column: str) -> bool:
    hours = {int(found[1]) for word in table.words(column) if (found := _ONE_HOUR.fullmatch(word))}
    if 24 in hours and 0 not in hours:
        table.notes.append("its hours run from 1 to 24, so hour 1 was taken as 00:00 to 01:00.")
        return True
    return False


def _masks(table: DataTable, keys: Mapping[str, str], calendar: Calendar) -> list[Mask]:
    parts = []
    for key, column in keys.items():
        first = 1 if key in ("month", "weekday") else int(_counts_from_one(table, column))
        actual, count = {"month": (calendar.month, 12), "weekday": (calendar.weekday, 7)}.get(
            key, (calendar.hour, 24)
        )

        def hours_of(
            word: str, first: int = first, actual: Any = actual, count: int = count
        ) -> Any:
            if found := _ONE_HOUR.fullmatch(word):
                if not first <= int(found[1]) < first + count:
                    monday = "Monday is 1; for days of the year give a 'date'." * (count == 7)
                    raise InputError(
                        f"{word} is not from {first} to {first + count - 1}.", fix=monday
                    )
                return actual == int(found[1]) - first
            if not word or (count < 24 and any(map(str.isdigit, word))):
                raise InputError(
                    f"{word!r} names no time.", fix="Write a number, a name, or 'Mon-Fri'."
                )
            return calendar.hours_in(word)

        parts.append(_each(table, column, hours_of))
    seen: dict[tuple[str, ...], int] = {}
    for row, when in enumerate(zip(*map(table.words, keys.values()), strict=True)):
        if seen.setdefault(when, row) != row:
            cause = f"'{' '.join(when)}' already stands in row {table.rows[seen[when]]}."
            raise table_error(table, cause, "Keep one, or give the rows a 'date'.", row=row)
    return [np.logical_and.reduce(masks) for masks in zip(*parts, strict=True)]


def _over_time(
    times: Times, values: list[Any], calendar: Calendar
) -> tuple[list[Any], tuple[str, ...]]:
    """Each value holds until the next. An hour in which it changes takes the mean."""
    order = np.argsort(times, kind="stable")
    times, values = times[order], [values[row] for row in order]
    hours, notes = on_same_dates(times, calendar)
    steps = np.diff(times)
    if repeats := int((steps == np.timedelta64(0, "s")).sum()):
        notes += (f"{repeats:,} time(s) stand twice, and the later row was taken.",)
    rows = np.searchsorted(times, hours, side="right") - 1
    forward = steps[steps > np.timedelta64(0, "s")]
    if len(steps) > 2 and np.median(steps) <= np.min(forward, initial=steps.max()) * 1.2:
        usual = steps[steps <= np.median(steps) * 1.2].max()  # months differ by less
        stale = hours - times[rows] >= usual
        if stale.any():
            notes += (
                f"it has no row for {stale.sum():,} hours, the first at "
                f"{stamp(hours[stale.argmax()])}. They took the value before them.",
            )
    if not (times.astype("int64") % 3600).any():
        return [values[row] for row in rows], notes
    return _hourly_means(times, values, hours), (*notes, "values within an hour were averaged.")


def _hourly_means(times: Times, values: list[Any], hours: Times) -> list[Any]:
    try:
        parts = [value.partition(" ") for value in values]
        numbers, [unit] = np.array([float(p[0]) for p in parts]), {p[2] for p in parts}
    except (AttributeError, ValueError):
        raise InputError(
            "it changes within an hour, and only numbers in one unit can be averaged.",
            fix="Put its rows on whole hours.",
        ) from None
    edges = np.append(times, max(times[-1], hours.max()) + _HOUR).astype("int64")
    integral = np.append(0.0, np.cumsum((numbers - numbers[0]) * np.diff(edges)))
    starts = hours.astype("int64")
    gained = np.interp(starts + 3600, edges, integral) - np.interp(starts, edges, integral)
    means = np.round(numbers[0] + gained / 3600, 9 - int(np.log10(np.abs(numbers).max() or 1.0)))
    return typed_numbers(np.clip(means, numbers.min(), numbers.max()), unit)
