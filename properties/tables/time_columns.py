"""Finding the columns that say when. A heading suggests one, and its cells must bear that out."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from properties.tables.cells import Cell, Uncalculated, is_gap, text_of, whole_text
from properties.tables.dates import is_date, month_number
from properties.tables.stamps import is_clock, split_intervals, take_apart
from properties.tables.table import DataTable
from properties.tables.zones import Zone, zone_in

ZONE_COLUMN = re.compile(r"(time.?zone|zeitzone|tz|utc.?offset)(.?(von|from|start))?")
_SAMPLE = 100  # rows from the top, and as many from the whole table
_START = "start|starting|begin|beginning|from|von|ab|anfang|beginn"
_END = "end|ending|stop|to|until|till|bis|ende|he"
_WHEN = re.compile(
    "date|datum|day|tag|time|zeit|uhrzeit|stamp|zeitstempel|zeitpunkt|zeitraum|hour|hr|h|stunde|"
    "uur|heure|hora|ora|fecha|period|periode|interval|intervall|mtu|unix|epoch|dt|ts|"
    "(?:yyyy|aaaa|jjjj)mm(?:dd|jj|tt)(?:hh)?|"
    f"clock|month|monat|{_START}|{_END}"
)
_BESIDE = (
    "and|und|of|the|local|lokal|lst|utc|gmt|mez|mesz|cet|cest|ept|dk|delivery|liefer|settlement|"
    "valid|gültig|mess|string|mm"
)
_PART_OF_HOUR = re.compile("quarter|viertel|interval|period|^qh?$")
_HOUR_OF_YEAR = re.compile("hourof(the)?year|hoy|jahresstunde|stundedesjahres")
_ONLY_WHEN = re.compile(f"(?:{_WHEN.pattern}|{_BESIDE})+")
_PARTS = {
    "year": ("year|yr|y|yy|yyyy|jahr|jaar|année|annee|año|ano|anno", 0, 2300),
    "month": ("month|mon|mo|m|mm|monat|maand|mois|mes|mês|mese", 1, 12),
    "day": ("day|dy|d|dd|dm|tag|dayofmonth|dag|jour|día|dia|giorno", 1, 31),
    "day of year": ("doy|dayofyear|julianday|jday", 1, 366),
}


class TimeColumns(NamedTuple):
    """Places from 0. The date stands in `date`, or else in `parts`."""

    date: int | None = None
    clock: int | None = None
    minute: int | None = None
    end_date: int | None = None
    end_clock: int | None = None
    quarter: int | None = None  # numbers the parts of each hour, from 1
    half_day: int | None = None  # AM or PM
    parts: tuple[tuple[str, int], ...] = ()
    ends_only: bool = False  # the heading says that each time ends its step
    named: bool = True  # the date's heading says only when

    @property
    def places(self) -> list[int]:
        return sorted({*(n for n in self[:7] if isinstance(n, int)), *dict(self.parts).values()})


@dataclass(eq=False)
class _Column:
    place: int
    name: str  # in lower case, with only its letters
    words: list[str]
    sample: list[str]

    @cached_property
    def rank(self) -> int:
        """2 if its name says only when, 1 if it says more, and 0 if it does not say when."""
        if len(self.name) < 40 and _ONLY_WHEN.fullmatch(self.name):
            return 2
        return any(map(_WHEN.fullmatch, self.words))

    def says(self, pattern: str) -> bool:
        return any(re.fullmatch(pattern, word) for word in self.words) or bool(
            self.rank == 2 and re.match(f"(?:{pattern})(?:time|date|zeit|datum)", self.name)
        )

    def mostly(self, fits: list[bool]) -> bool:
        return sum(fits) >= (0.5 if self.rank == 2 else 0.9) * len(fits) > 0

    @cached_property
    def starts(self) -> list[str]:
        return [*split_intervals(self.sample)[0]]

    @cached_property
    def is_numeric(self) -> bool:
        return self.mostly([bool(re.fullmatch(r"\d*[.,]?\d*", t)) for t in self.sample])

    @cached_property
    def has_dates(self) -> bool:
        return self.mostly([is_date(take_apart(text)[0]) for text in self.starts])

    @cached_property
    def has_clocks(self) -> bool:
        # A workbook gives a time of day the date 1899-12-30, or the like.
        return self.mostly(
            [
                is_clock(t) and (t[:4] in ("1899", "1900") or not is_date(take_apart(t)[0]))
                for t in self.starts
            ]
        )

    @cached_property
    def is_timed(self) -> bool:
        return len({take_apart(text)[1] for text in self.starts} - {""}) > 1

    @cached_property
    def cycle(self) -> int:
        """The highest number, if its first rows count up or down by one and start again."""
        numbers = [int(text) for text in self.sample[:_SAMPLE] if re.fullmatch(r"\d{1,3}", text)]
        steps = [abs(a - b) == 1 for a, b in pairwise(numbers)]
        counts = 3 * sum(steps) > 2 * len(self.sample[:_SAMPLE]) and min(numbers) <= 1
        return max(numbers) if counts else 0

    @property
    def counts_periods(self) -> bool:
        """A day's hours, half hours or quarter hours, whatever the language of its heading."""
        return any(abs(self.cycle - 24 * parts) <= parts for parts in (1, 2, 4))

    def within(self, low: int, high: int) -> bool:
        numbers = (int(t) if re.fullmatch(r"\d{1,4}", t) else month_number(t) for t in self.sample)
        return 2 * sum(n is not None and low <= n <= high for n in numbers) > len(self.sample)


def filled_down(cells: Sequence[Cell]) -> Sequence[Cell]:
    """Dates that stand only in the first row of each day, as merged cells do, in every row."""
    if 2 * cells.count("") < len(cells) or not cells or not is_date(text_of(cells[0])[:10]):
        return cells
    filled = list[Cell]()
    for cell in cells:
        filled.append(filled[-1] if cell == "" else cell)
    return filled


def _columns(table: DataTable) -> list[_Column]:
    rows = sorted(
        {*range(min(len(table), _SAMPLE)), *range(0, len(table), len(table) // _SAMPLE | 1)}
    )
    found = []
    for place, name in enumerate(table.columns):
        cells = filled_down(table.cells(place))
        sample = ["" if isinstance(cells[n], Uncalculated) else text_of(cells[n]) for n in rows]
        sample = [*map(whole_text, sample)]
        words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold())
        found.append(_Column(place, "".join(words), words, sample))
    return found


def find_time_columns(
    table: DataTable, date: int | None = None, clock: int | None = None
) -> TimeColumns | None:
    """The columns that date the rows, if any do. `date` and `clock` are those that the user named.

    Of several ways to date them, those count that tell the rows apart; then the plainest heading.
    """
    columns = _columns(table)
    clocks = [c for c in columns if c.place == clock or (clock is None and c.has_clocks)]
    dates = [c for c in columns if c not in clocks and _may_date(c)]
    ways = []
    for column in dates if date is None else [columns[date]]:
        way = TimeColumns(column.place, named=column.rank == 2)
        if clock is not None or not column.is_timed:
            way = _with_clock(way, [column], [c for c in clocks if c != column], columns, clock)
        local = (zone_in(table.headings[column.place]) != Zone(0)) + column.says("local|lokal")
        merit = (column.rank, not column.says(_END), not column.is_numeric, local)
        ways.append((_with_end(way, columns, dates, clocks), merit))
    if date is None and (parts := dict(_parts(columns))):
        way = TimeColumns(parts=tuple((part, column.place) for part, column in parts.items()))
        others = [c for c in clocks if c not in parts.values()]
        way = _with_clock(way, [*parts.values()], others, columns, clock)
        ways.append((_with_end(way, columns, [], others), (2, True, "year" in parts, False)))
    if not ways:
        hours = (c.place for c in columns if _counts_hours_of_year(c, len(table)))
        return next((TimeColumns(parts=(("hour of year", place),)) for place in hours), None)
    told = [len({*zip(*(columns[n].sample for n in way.places), strict=True)}) for way, _ in ways]
    best = max(range(len(ways)), key=lambda n: (3 * told[n] > 2 * max(told), ways[n][1]))
    return ways[best][0]


def stamp_columns(table: DataTable) -> list[int]:
    """The columns of dates with times that could each date the readings to their right."""

    def runs_on(column: _Column) -> bool:
        filled = replace(column, sample=[text for text in column.sample if text])
        distinct = len(set(filled.sample)) >= 0.9 * len(filled.sample)
        return distinct and _may_date(filled) and filled.is_timed

    columns = (c for c in _columns(table) if (c.rank or not c.name) and not c.says(_END))
    return [column.place for column in columns if runs_on(column)]


def likely_date(table: DataTable) -> int | None:
    """The column that is headed as a date, whatever it holds."""
    found = (
        c
        for c in _columns(table)
        if c.rank == 2 and re.search("date|datum|stamp|stempel|time|zeit", c.name)
    )
    return next((column.place for column in found if not column.has_clocks), None)


def _counts_hours_of_year(column: _Column, rows: int) -> bool:
    if _HOUR_OF_YEAR.fullmatch(column.name):
        return column.within(0, 8784)
    hours = re.fullmatch("hours?|hr|h|stunde|time|zeit", column.name)
    return bool(hours) and rows in (8760, 8784) and column.cycle >= _SAMPLE - 1


def _may_date(column: _Column) -> bool:
    if not column.has_dates:
        return False
    if column.rank == 2 or not column.is_numeric:
        return True
    # A meter's count looks like a spreadsheet's day number or like Unix time.
    digits = len(re.split("[.,]", column.sample[0])[0])
    if column.place:
        return column.rank == 1 and digits > 9
    return column.rank == 1 or len(column.name) < 2 or len(column.sample[0]) > 7


def _parts(columns: list[_Column]) -> Iterator[tuple[str, _Column]]:
    found = {}
    for part, (names, low, high) in _PARTS.items():
        for column in columns[::-1]:
            if re.fullmatch(names, column.name) and column.within(low, high):
                found[part] = column
    if "month" in found and (place := found["month"].place):
        before = columns[place - 1]
        if before.within(1950, 2100) and len(set(before.sample)) < len(before.sample) / 10:
            found.setdefault("year", before)  # whatever its heading
    for needed in (("month", "day"), ("day of year",)):
        if all(part in found for part in needed):
            yield from ((part, found[part]) for part in ("year", *needed) if part in found)
            return


def _with_clock(
    way: TimeColumns,
    dated: list[_Column],
    clocks: list[_Column],
    columns: list[_Column],
    named: int | None,
) -> TimeColumns:
    """A column of another name, such as `sunrise`, is the clock only if the dates need one."""
    days = [*zip(*(column.sample for column in dated), strict=True)]
    repeated = len(set(days)) < len(days)

    def fits(column: _Column) -> bool:
        if column.place == named or (column.rank == 2 and (repeated or len(column.name) > 2)):
            return True
        follows = column.place == dated[-1].place + 1
        if column.is_numeric:
            if column.counts_periods:
                return repeated and 0 < column.place - dated[-1].place <= 2
            return repeated and follows and (column.rank == 1 or column.name == "hours")
        return repeated and (follows or column.rank == 1)

    def merit(column: _Column) -> tuple[bool, ...]:
        varies = len({text for text in column.sample if not is_gap(text)}) > 1
        follows, start = column.place > dated[-1].place, not column.says(_END)
        whole_day = not column.is_numeric or not 0 < column.cycle <= 12
        return varies, whole_day, column.rank == 2, start, not column.is_numeric, follows

    fitting = [
        c
        for c in clocks
        if fits(c)
        and (
            c.place == named
            or not re.search("day$|tag$|mon|^mm", c.name)
            or c.name.endswith("ofday")
        )
    ]
    if not fitting:
        return way
    clock = max(fitting, key=merit)
    way, beside = way._replace(clock=clock.place), columns[clock.place + 1 :][:1]
    for after in beside:
        if {text.lower().replace(".", "") for text in after.sample} <= {"am", "pm"}:
            return way._replace(half_day=after.place)
        if not clock.is_numeric:
            break
        if re.fullmatch("minutes?|min|mi|mm|mn", after.name) and after.within(0, 60):
            return way._replace(minute=after.place)
        if after.cycle in (4, 12) and _PART_OF_HOUR.search(after.name) and not clock.cycle:
            return way._replace(quarter=after.place, ends_only=True)
        if after.counts_periods and after.cycle > 25 and not clock.cycle:
            return way._replace(clock=after.place)
    return way


def _with_end(
    way: TimeColumns, columns: list[_Column], dates: list[_Column], clocks: list[_Column]
) -> TimeColumns:
    own = [columns[n] for n in (way.date, way.clock) if n is not None]
    if any(column.rank == 2 and column.says(_END) for column in own):
        return way._replace(ends_only=True)

    def end_among(others: list[_Column]) -> _Column | None:
        named = (c for c in others if c.rank == 2 and c.says(_END) and c not in own)
        # Alone, a column of numbers that is headed "stop" or "To" is more likely a reading.
        return next(
            (c for c in named if not c.is_numeric or any(o.says(_START) for o in own)), None
        )

    date, clock = end_among(dates), end_among(clocks)
    if (date and date.is_timed) or (way.clock is None and not any(c.is_timed for c in own)):
        clock = None
    end_date, end_clock = (None if column is None else column.place for column in (date, clock))
    return way._replace(end_date=end_date, end_clock=end_clock)
