"""The window of dates that is read of a table."""

from datetime import date
from math import inf, isnan
from typing import NamedTuple

from flowsheet.studies.common.arrays import Mask
from flowsheet.studies.common.columns import table_error
from properties.errors import FaultList, InputError
from properties.tables.stamps import read_stamps
from properties.tables.table import DataTable
from properties.tables.timeline import Timeline, moment
from properties.tables.zones import DAY

When = str | date | None


class _End(NamedTuple):
    seconds: float  # as written
    offset: float | None = None  # of its zone, if it names one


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
    """A date with no time of day stands for that whole day."""
    ends, faults = list(Window()), FaultList()
    for index, (name, typed) in enumerate((("start", start), ("end", end))):
        if typed is not None:
            with faults.at(f"the window's {name}", code="bad_argument"):
                read = read_stamps([str(typed).strip()], None, date_order, lambda _: "")
                rest_of_day = (DAY - 1) * (name == "end" and not read.timed)
                seconds, offset = read.days[0] + read.clocks[0] + rest_of_day, read.offsets[0]
                ends[index] = _End(float(seconds), None if isnan(offset) else float(offset))
    faults.raise_any()
    if ends[0].seconds > ends[1].seconds:
        raise InputError(
            f"the window ends at {end}, before its start at {start}.", fix="Swap them."
        )
    return Window(*ends)
