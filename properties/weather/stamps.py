"""Finding the columns that say when: one for all, date and time, or year, month, day and hour."""

import re

import numpy as np

from properties.errors import InputError, TableError
from properties.tables import DataTable
from properties.tables.dates import month_number
from properties.tables.faults import error_at
from properties.weather.clock import HOUR, TYPICAL_YEAR, Seconds, calendar, from_calendar
from properties.weather.columns import plain

_PARTS = {
    "year": ("year|yr|yyyy|jahr", 1800, 2300),
    "month": ("month|mo|mm|monat", 1, 12),
    "day": ("day|dy|dd|tag", 1, 31),
    "hour": ("hour|hr|hh|stunde", 0, 24),
    "minute": ("minute|min", 0, 60),
}
_ZONE = "(?:utc|gmt|local|lst|mez|cet)?"
_DATE = f"(?:date|datum|day|tag){_ZONE}"
_TIME = f"(?:time|zeit|uhrzeit|timeofday|hour|hr|stunde){_ZONE}"
_BOTH = f"(?:date(?:and)?time|timestamp|zeitstempel|zeitpunkt|datum(?:uhr)?zeit|messdatum){_ZONE}"


def _named(table: DataTable, pattern: str) -> str | None:
    pairs = zip(table.headings, table.columns, strict=True)
    return next((head for head, name in pairs if re.fullmatch(pattern, plain(name))), None)


def read_stamps(table: DataTable, named: str | None) -> Seconds:
    parts = {part: _named(table, pattern) for part, (pattern, _, _) in _PARTS.items()}
    if not named and parts["month"] and parts["day"] and parts["hour"]:
        return _from_parts(table, {part: column for part, column in parts.items() if column})
    clock = _named(table, _TIME)
    date = named or _named(table, _BOTH) or _named(table, _DATE) or clock
    try:
        column = date or table.headings[0]
        stamps = table.times(column).astype("int64")
    except InputError as error:
        if (date and date != parts["hour"]) or error.has("ambiguous_date"):
            raise
        raise TableError(
            f"{table.source}: no column looks like the date and time.",
            fix=f"Name it with time_column. The columns are: {', '.join(table.headings[:25])}.",
        ) from None
    if clock and table.find(clock) != table.find(column) and not (stamps % (24 * HOUR)).any():
        return table.times(column, clock).astype("int64")
    return stamps


def _from_parts(table: DataTable, columns: dict[str, str]) -> Seconds:
    numbers = {"year": np.full(len(table), TYPICAL_YEAR), "minute": np.zeros(len(table), "int64")}
    for part, column in columns.items():
        values, (_, low, high) = table.as_written(column)[0], _PARTS[part]
        if (wrong := ~((low <= values) & (values <= high) & (values == values.round()))).any():
            raise error_at(
                table.place(int(wrong.argmax()), column),
                f"the {part} must be a whole number from {low} to {high}.",
                fix="Correct it.",
            )
        numbers[part] = values.astype("int64")
    if "year" not in columns and ((numbers["month"] == 2) & (numbers["day"] == 29)).any():
        numbers["year"] -= 1
    days = from_calendar(numbers["year"], numbers["month"], numbers["day"])
    if (wrong := calendar(days)[1] != numbers["month"]).any():
        raise error_at(table.place(int(wrong.argmax())), "there is no such day.", fix="Correct it.")
    stamps: Seconds = days + numbers["hour"] * HOUR + numbers["minute"] * 60
    return stamps


def month_order(table: DataTable, named: str | None) -> list[int] | None:
    """The data row of each month, if the table holds monthly means."""
    column = named or _named(table, _PARTS["month"][0])
    if _named(table, _PARTS["day"][0]) or (column is None and len(table) != 12):
        return None
    words = table.words(column or table.headings[0])
    months = [int(word) if word.isdecimal() else month_number(word) for word in words]
    if None in months or (column is None and words[0].isdecimal()):
        try:
            dated = table.times(column or table.headings[0]).astype("int64")
            months = calendar(dated)[1].tolist()
        except InputError as error:
            if error.has("ambiguous_date"):
                raise
    if len(months) == 12 and set(months) == set(range(1, 13)):
        return [months.index(month) for month in range(1, 13)]
    if column and not named and not _named(table, f"{_BOTH}|{_DATE}|{_TIME}"):
        raise TableError(
            f"{table.source}: monthly means need one row for each of the twelve months, but "
            f"'{column}' holds {', '.join(words[:14])}{', ...' * (len(words) > 14)}."
        )
    return None
