"""The window of dates that is read of a table."""

import re
from datetime import date
from math import inf, isnan
from typing import NamedTuple

import numpy as np

from flowsheet.studies.common.arrays import Mask
from flowsheet.studies.common.columns import table_error
from properties.errors import FaultList, InputError
from properties.tables.stamps import read_stamps, split_intervals
from properties.tables.table import DataTable
from properties.tables.timeline import Timeline, moment
from properties.tables.zones import DAY

When = str | date | None


class _End(NamedTuple):
    seconds: float  # as written
    offset: float | None = None  # of its zone, if it names one
    has_year: bool = True


class Window(NamedTuple):
    """Both ends belong to it. Without a zone they are on the clock that the table is written in."""

    start: _End = _End(-inf)
    end: _End = _End(inf)

    @property
    def is_open(self) -> bool:
        return self == Window()

    def holds(self, table: DataTable, line: Timeline) -> tuple[Mask, Mask]:
        """The rows inside it, and those before it."""
        wall = line.times + line.zone.lead(line.times)

        def past(end: _End) -> Mask:
            if line.has_year and not end.has_year:
                cause = "the window names no year, and the table does."
                raise table_error(table, cause, "Write one such as 2024-03-31 14:00.")
            if end.offset is None:
                return wall >= end.seconds
            if line.zone.offset is None:
                cause = "the window names a time zone, and the table does not."
                raise table_error(table, cause, "Give the window on the table's own clock.")
            return line.times - line.zone.offset >= end.seconds - end.offset

        begun = past(self.start)
        inside = begun & ~past(self.end._replace(seconds=self.end.seconds + 1))
        if not inside.any():
            span = f"{moment(wall.min())} to {moment(wall.max())}"
            raise table_error(table, "no row lies in the window.", f"The rows run from {span}.")
        return inside, ~begun


def read_window(start: When, end: When, date_order: str | None) -> Window:
    """A date with no time of day stands for that whole day, and a month for all its days."""
    ends, faults = list(Window()), FaultList()
    for index, (name, typed) in enumerate((("start", start), ("end", end))):
        if typed is not None:
            with faults.at(f"the window's {name}", code="bad_argument"):
                ends[index] = _read_end(str(typed).strip(), name == "end", date_order)
    faults.raise_any()
    if ends[0].seconds > ends[1].seconds:
        raise InputError(
            f"the window ends at {end}, before its start at {start}.", fix="Swap them."
        )
    return Window(*ends)


def _read_end(text: str, is_last: bool, date_order: str | None) -> _End:
    read = read_stamps([text], None, date_order, lambda _: "")
    if split_intervals([text])[1]:
        raise InputError(f"{text!r} is an interval.", fix="Give its start and its end apart.")
    seconds, offset = read.days[0] + read.clocks[0], read.offsets[0]
    if is_last and re.fullmatch(r"\d{4}-\d\d", text):
        seconds = (np.datetime64(text, "M") + 1).astype("datetime64[s]").astype("int64") - 1
    elif is_last and not read.timed:
        seconds += DAY - 1
    return _End(float(seconds), None if isnan(offset) else float(offset), read.has_year)
