"""The file and the line of a table's fault, as data beside the words that name them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from properties.errors import Fault, FaultList, InputError, TableError


class Place(str):
    """The words for a row or a cell, such as "log.csv, row 4", and its `file` and `line`."""

    file: str
    line: int


class _PlacedFault(Fault):
    """Its message names the file and the row already, so they are not put before it again."""

    def changed(self, **fields: Any) -> Fault:
        fault = super().changed(**fields)
        return _placed(fault, fault.file, fault.line) if fault.file == self.file else fault


def _placed(fault: Fault, file: str | None, line: int | None) -> Fault:
    twin = str.__new__(_PlacedFault, fault.message)
    vars(twin).update(vars(fault), file=fault.file or file, line=fault.line or line)
    return twin


def placed(error: InputError, file: str | None = None, line: int | None = None) -> InputError:
    """Give this file and line to each of its faults that has none. The text stays the same."""
    error.faults = error.args = tuple(_placed(fault, file, line) for fault in error.faults)
    return error


def error_at(place: str, cause: str, **more: Any) -> InputError:
    """A `TableError` that is led by the place, and has its file and line if it is a `Place`."""
    error = TableError(cause, **more).at(place)
    return placed(error, place.file, place.line) if isinstance(place, Place) else error


@contextmanager
def in_table(file: object) -> Iterator[None]:
    """Give this file to what the block refuses."""
    try:
        yield
    except InputError as error:
        raise placed(error, str(file)) from None


def and_others(rows: Sequence[int], count: int | None = None) -> str:
    """The sentence that names the further rows with the first one's fault, of `count` in all."""
    more = (count or len(rows)) - 1
    listed = ", ".join(map(str, rows[1:9])) + (", ..." if more > 8 else ".")
    return f" The same holds for {more:,} more row(s): {listed}" if more else ""


class TableFaults(FaultList):
    """Gathers a file's faults for one message."""

    def raise_any(self) -> None:
        if self:
            raise TableError(*dict.fromkeys(self))
