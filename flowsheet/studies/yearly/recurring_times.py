"""The rows of a table that name months, weekdays and times of day, which come round again."""

import re
from collections.abc import Callable, Mapping
from math import gcd
from typing import Any

import numpy as np

from flowsheet.studies.common.arrays import Mask
from flowsheet.studies.common.columns import faults_in
from flowsheet.studies.yearly.calendar_rules import Calendar
from properties.errors import InputError
from properties.tables import DataTable
from properties.tables.faults import TableFaults
from properties.tables.stamps import split_interval, times_of_day
from properties.tables.zones import DAY, HOUR

_ENDING = ("hour ending", "hour end", "he")
_KEYS = {
    "month": ("month", "months", "monat"),
    "weekday": ("weekday", "day of week", "day", "days", "wochentag", "tag"),
    "hour": (
        *("hour", "hours", "hour of day", "stunde", "time", "time of day", "zeit", "uhrzeit"),
        *("zeitraum", "hour beginning", *_ENDING),
    ),
    "start": ("start", "start time", "from", "begin", "von", "anfang", "beginn"),
    "end": ("end", "end time", "to", "until", "bis", "ende"),
}
_FINEST = 300  # s
_Span = tuple[int, int]  # seconds into the day


def key_columns(table: DataTable) -> dict[str, str]:
    """The columns that name months, weekdays or hours. One that never does is none of them."""
    calendar = Calendar(np.zeros(1, "datetime64[s]"))

    def names_a_time(word: str) -> bool:
        if re.fullmatch(r"[\d: –-]{1,19}", word) and word.count("-") < 2 and word != "-":
            return True
        try:
            return len(calendar.hours_in(word)) > 0
        except InputError:
            start = split_interval(word)[0]
            return len(start) < 12 and times_of_day([start]) != [None]

    keys = {}
    for key, names in _KEYS.items():
        for name in names[::-1]:
            if name in table and any(map(names_a_time, set(table.words(name)[:500]))):
                keys[key] = table.find(name)
    if not {"start", "end"} <= keys.keys():
        return {key: name for key, name in keys.items() if key not in ("start", "end")}
    keys.pop("hour", None)  # then it is their length
    return keys


def each_cell(
    table: DataTable, column: str, cells: list[Any], understand: Callable[[Any], Any]
) -> list[Any]:
    """What each cell means, or the faults of the first ten that mean nothing."""
    known, faults = dict[Any, Any](), TableFaults()
    for row, cell in enumerate(cells):
        if cell not in known and len(faults) < 10:
            known[cell] = None
            with faults.at(), faults_in(table, column, row):
                known[cell] = understand(cell)
    faults.raise_any()
    return [known[cell] for cell in cells]


def row_masks(
    table: DataTable, keys: Mapping[str, str], calendar: Calendar
) -> tuple[list[Mask], Calendar]:
    """When each row holds, on a calendar that has parts of hours if the rows have."""
    times = _times_of_day(table, keys)
    edges = [edge for time in times if not isinstance(time, str) for edge in time]
    if (grain := gcd(HOUR, *(edge for edge in edges if edge % _FINEST == 0))) < HOUR:
        steps = np.arange(0, HOUR, grain).astype("timedelta64[s]")
        calendar = Calendar((calendar.time[:, None] + steps).ravel())
    clock = calendar.time.astype("int64") % DAY

    def within(time: str | _Span) -> Mask:
        if isinstance(time, str):
            return _named(time, calendar)
        start, end = time
        if start % _FINEST or end % _FINEST:
            raise InputError("it changes at an odd minute.", fix="Round it to five minutes.")
        inside: Mask = (clock - start) % DAY < ((end - start) % DAY or DAY)
        return inside

    parts, faults = [], TableFaults()
    for key, column in keys.items():
        with faults.at():
            if key in ("month", "weekday"):
                parts.append(_days(table, column, key, calendar))
            elif key != "end":
                parts.append(each_cell(table, column, times, within))
    faults.raise_any()
    return [np.logical_and.reduce(masks) for masks in zip(*parts, strict=True)], calendar


def _named(word: str, calendar: Calendar) -> Mask:
    if not word:
        raise InputError("'' names no time.", fix="Write a number, a name, or 'Mon-Fri'.")
    if re.fullmatch(r"\d+(:00)*", word):
        raise InputError(f"{word} is not from 0 to 23.", fix="Count from 0 to 23, or 1 to 24.")
    return calendar.hours_in(word)


def _days(table: DataTable, column: str, key: str, calendar: Calendar) -> list[Mask]:
    actual, count = (calendar.month, 12) if key == "month" else (calendar.weekday, 7)

    def hours_of(word: str) -> Any:
        if re.fullmatch(r"\d\d?", word):
            if not 1 <= int(word) <= count:
                monday = "Monday is 1; for days of the year give a 'date'." * (count == 7)
                raise InputError(f"{word} is not from 1 to {count}.", fix=monday)
            return actual == int(word) - 1
        if any(map(str.isdigit, word)):
            raise InputError(
                f"{word!r} names no time.", fix="Write a number, a name, or 'Mon-Fri'."
            )
        return _named(word, calendar)

    return each_cell(table, column, table.words(column), hours_of)


def _times_of_day(table: DataTable, keys: Mapping[str, str]) -> list[str | _Span]:
    """Each row's span. A phrase such as 'else', and what is no span, stays as it is written."""
    if (column := keys.get("start") or keys.get("hour")) is None:
        return []
    words = table.words(column)
    if "end" in keys:
        ends = table.words(keys["end"])
        words = [f"{a} - {b}" if b else a for a, b in zip(words, ends, strict=True)]
    pairs = [*map(split_interval, words)]
    read = times_of_day([text for pair in pairs for text in pair])
    spans = [*zip(read[::2], read[1::2], strict=True)]
    lone = {a for (a, _), (_, end) in zip(spans, pairs, strict=True) if a is not None and not end}
    step = gcd(HOUR, *lone)
    if len(lone) * step * 2 <= DAY:  # a few times of day are no series of short steps
        lone, step = {time for time in lone if time % HOUR == 0}, HOUR
    ending = column.lower() in _ENDING or (DAY in lone and 0 not in lone)
    if ending and step == HOUR:
        table.notes.append("its hours run from 1 to 24, so hour 1 was taken as 00:00 to 01:00.")
    elif ending:
        table.notes.append("its times run up to midnight, so each ends its step.")

    def span(word: str, start: int | None, end: int | None, alone: bool) -> str | _Span:
        if alone and start is not None and start in lone and start < DAY + ending:
            return start - step * ending, start + step * (not ending)
        if start is None or end is None or start == end or max(start, end) > DAY:
            return word
        return start, end + (1 if end % 60 == 59 else 60 * (end % 900 == 840))

    return [span(w, *s, not p[1]) for w, s, p in zip(words, spans, pairs, strict=True)]
