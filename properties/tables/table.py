"""A table's columns by name, as SI numbers, times or words."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from math import nan
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from properties.dimensions import Dimension
from properties.errors import Fault, InputError, TableError, faults_at, suggest
from properties.quantities import read, unit_label
from properties.quantities.conversion import conversion
from properties.tables.cells import (
    Cell,
    Percent,
    Uncalculated,
    decimal_marks,
    digits,
    is_gap,
    text_of,
)
from properties.tables.dates import DATE_ORDERS, order_in
from properties.tables.faults import Place, and_others, error_at, in_table, placed
from properties.tables.files import Grid, Row, read_grid
from properties.tables.layout import Layout, find_layout, split_heading

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_MONEY = {"€": "EUR", "$": "USD", "£": "GBP"}
_MARKS = {".": ".", "point": ".", ",": ",", "comma": ","}


def read_table(
    path: str | PathLike[str],
    *,
    date_order: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> "DataTable":
    """Read a CSV or xlsx file. The options are needed only where a message asks for one.

    Args:
        path: The file.
        date_order: How to read a date such as 03/04/24: "dmy", "mdy" or "ymd".
        decimal: The decimal mark: "point" or "comma".
        sheet: The name of the workbook's sheet, if several hold data.
    """
    with in_table(path), faults_at(path):
        grid = read_grid(Path(path), sheet)
        return DataTable(str(path), grid, find_layout(grid), date_order, decimal)


def column_key(name: str) -> str:
    return " ".join(name.replace("_", " ").casefold().split())


class DataTable:
    """A table from `read_table`. Name a column in any letter case, with or without its unit.

    Attributes:
        source: The file's path.
        columns: The names of the columns, without units.
        headings: The headings as they were written.
        rows: The file's row number of each data row.
        date_order: As it was given to `read_table`.
        notes: What was left out or assumed. It grows as columns are read; show it to the user.
    """

    def __init__(
        self, source: str, grid: Grid, layout: Layout, date_order: str | None, decimal: str | None
    ) -> None:
        if date_order is not None and date_order.lower() not in DATE_ORDERS:
            raise TableError(f"date_order cannot be {date_order!r}.", fix="Choose dmy, mdy or ymd.")
        if decimal is not None and decimal.lower() not in _MARKS:
            raise TableError(f"decimal cannot be {decimal!r}.", fix="Choose 'point' or 'comma'.")
        self.source = source
        self.columns, self.headings = tuple(layout.names), tuple(layout.headings)
        self.rows = tuple(row.number for row in layout.rows)
        self.notes = list(layout.notes)
        self._layout, self._separator = layout, grid.separator
        self._whole = layout.rows  # of which a `part` has only some
        self.date_order = date_order and date_order.lower()
        self._decimal = decimal and _MARKS[decimal.lower()]

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, column: str) -> bool:
        return bool(self._matches(column))

    def part(self, indices: Sequence[int]) -> "DataTable":
        """The table of some of its rows. The two share their `notes`.

        Args:
            indices: The data rows, counted from 0.
        """
        twin, rows = copy(self), [self._layout.rows[index] for index in indices]
        numbers = tuple(row.number for row in rows)
        vars(twin).update(rows=numbers, _layout=self._layout._replace(rows=rows))
        return twin

    def _matches(self, column: str) -> list[int]:
        for same in (str, column_key):
            for names in (self.headings, self.columns):
                if found := [n for n, name in enumerate(names) if same(name) == same(column)]:
                    return found
        return []

    def index(self, column: str | int) -> int:
        """A column's place, from 0.

        Args:
            column: Its name or heading.
        """
        if isinstance(column, int):
            return column
        found = self._matches(column)
        if len(found) == 1 or (found and all(self._same(n, found[0]) for n in found[1:])):
            return found[0]
        with in_table(self.source), faults_at(self.source):
            if not found:
                hint = suggest(column, filter(None, self.columns))
                raise TableError(f"there is no column '{column}'.", fix=hint)
            rivals = " and ".join(f"'{self.headings[n]}' (column {n + 1})" for n in found)
            raise TableError(f"'{column}' could be {rivals}.", fix="Rename one.")

    def _same(self, one: int, other: int) -> bool:
        units = self._layout.units
        return units[one] == units[other] and self.cells(one) == self.cells(other)

    def find(self, column: str) -> str:
        """The column's name as the file spells it.

        Args:
            column: Its name or heading.
        """
        return self.columns[self.index(column)]

    def unit(self, column: str | int) -> str:
        """The unit in a column's heading or in the units row; empty if there is none.

        Args:
            column: Its name or heading, or its place from 0.
        """
        index = self.index(column)
        if second := self._layout.second_units.get(index):
            error = TableError(f"it has a second unit, '{second}'.", fix="Keep one.")
            raise self._in_column(error, index, None)
        return self._layout.units[index]

    def place(self, index: int, column: str | int | None = None) -> str:
        """The words that lead a message about a row, such as "log.csv, row 4, column 'Flow'".

        Args:
            index: The data row, counted from 0.
            column: A column's name or heading, to name one cell.
        """
        heading = "" if column is None or column == "" else self.headings[self.index(column)]
        named = f", column '{heading}'" * bool(heading)
        place = Place(f"{self.source}, row {self.rows[index]}{named}")
        place.file, place.line = self.source, self.rows[index]
        return place

    def _in_column(self, error: InputError, column: str | int, index: int | None) -> InputError:
        """The error of one cell, or with no `index` of the whole column."""
        if index is not None:
            return placed(error.at(self.place(index, column)), self.source, self.rows[index])
        heading = self.headings[self.index(column)]
        return placed(error.at(f"{self.source}, column '{heading}'"), self.source)

    def cells(self, column: str | int) -> list[Cell]:
        """Each cell of a column, unchecked: text, or a workbook's number.

        Args:
            column: Its name or heading, or its place from 0.
        """
        index = self.index(column)
        return [cells[index] if index < len(cells) else "" for _, cells in self._layout.rows]

    def _calculated(self, column: str | int) -> list[Cell]:
        cells = self.cells(column)
        if found := [n for n, cell in enumerate(cells) if isinstance(cell, Uncalculated)]:
            error = TableError(
                f"the formula {cells[found[0]]!r:.60} was never calculated, so the workbook holds "
                f"no value for it.{and_others([self.rows[n] for n in found])}",
                fix="Open it in a spreadsheet program, recalculate all and save it; or write "
                "values in place of formulas.",
            )
            raise self._in_column(error, column, found[0])
        return cells

    def words(self, column: str | int) -> list[str]:
        """Each cell of a column as text.

        Args:
            column: Its name or heading, or its place from 0.
        """
        return [*map(text_of, self._calculated(column))]

    def times(self, column: str, clock: str | None = None) -> "NDArray[np.datetime64]":
        """A column's dates and times, to the second. An interval gives its start.

        Rows that name their time zone are put on the earliest zone, which is standard time.

        Args:
            column: Its name or heading.
            clock: A second column that holds the time of day.
        """
        from properties.tables.stamps import read_stamps

        stamps = read_stamps(
            self.words(column),
            None if clock is None else self.words(clock),
            self.date_order or order_in(self.unit(column)),
            lambda index: self.place(index, column),
        )
        return stamps.on_earliest_zone().astype("datetime64[s]")

    def as_written(
        self, column: str, faults: list[str] | None = None
    ) -> tuple["NDArray[np.float64]", list[str]]:
        """The numbers unconverted, with NaN for gaps, and the unit that each cell itself names.

        Args:
            column: Its name or heading.
            faults: Takes the faults of cells, which then are gaps, in place of an error.
        """
        import numpy as np

        cells = self._calculated(column)
        marks = {self._decimal} if self._decimal else decimal_marks(cells)
        known: dict[str, tuple[float, str]] = {}
        values, units = [], []
        refused: dict[str, tuple[InputError, list[int]]] = {}  # by what would mend them
        for index, cell in enumerate(cells):
            if not isinstance(cell, str):
                value, unit = float(cell), "%" if isinstance(cell, Percent) else ""
            elif cell in known:
                value, unit = known[cell]
            else:
                try:
                    value, unit = known[cell] = self._number(cell, marks, column)
                except InputError as error:
                    refused.setdefault(error.faults[0].fix, (error, []))[1].append(index)
                    value, unit = nan, ""
            values.append(value)
            units.append(unit)
        found = [self._in_rows(error, column, rows) for error, rows in refused.values()]
        if faults is not None:
            faults += found
        elif found:
            raise TableError(*found)
        return np.array(values, dtype=float), units

    def _in_rows(self, error: InputError, column: str, indexes: list[int]) -> Fault:
        fault = self._in_column(error, column, indexes[0]).faults[0]
        return fault.changed(cause=fault.cause + and_others([self.rows[n] for n in indexes]))

    @cached_property
    def _table_marks(self) -> set[str]:
        return decimal_marks(cell for row in self._whole for cell in row.cells)

    def _number(self, text: str, marks: set[str], column: str) -> tuple[float, str]:
        if is_gap(text) or text in ("M", "MM"):  # American weather services' "missing"
            return nan, ""
        found = digits(text)
        if found is None:
            raise TableError(
                f"{text!r} is not a number.", fix="Correct it, or leave the cell empty."
            )
        point, comma, unit = found
        if point is not None and comma is not None and point != comma:
            marks = marks or self._table_marks
            if not marks and "," not in text and self._separator != ";":
                marks = {"."}
                if self._separator != ",":
                    self._note(
                        f"In '{column}', points were read as decimal marks. If they mark "
                        'thousands, set decimal to "comma".'
                    )
            if len(marks) != 1:
                raise TableError(
                    f"{text!r} could mean {point:g} or {comma:g}, and no other cell settles it.",
                    fix='Set decimal to "point" or "comma".',
                )
        elif not self._decimal:
            marks = {"," if point is None else "."}
        value = point if "." in marks else comma
        if value is None:
            raise TableError(f"{text!r} does not have the decimal mark that 'decimal' names.")
        if unit in _MONEY and self.unit(column).startswith((f"{unit}/", f"{_MONEY[unit]}/")):
            return value, ""  # a spreadsheet's currency format, under a heading in EUR/MWh
        return value, unit

    def _note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def numbers(
        self,
        column: str,
        dimension: Dimension,
        unit: str | None = None,
        *,
        site_pressure: float | None = None,
        operating_time: float | None = None,
    ) -> "NDArray[np.float64]":
        """A column's numbers in SI, with NaN for gaps.

        Args:
            column: Its name or heading.
            dimension: Its kind of quantity, from `properties.dimensions`.
            unit: The unit to take where the file names none.
            site_pressure: The ambient pressure in Pa, which gauge pressures need.
            operating_time: The seconds a year that the plant runs, which yearly amounts need.
        """
        import numpy as np

        values, own_units = self.as_written(column)
        stated, each = self.unit(column) or unit or "", np.array(own_units)
        for own in dict.fromkeys(own_units):
            chosen = (each == own) & ~np.isnan(values)
            if not chosen.any():
                continue
            try:
                values[chosen] = self._in_si(
                    values[chosen], own or stated, dimension, site_pressure, operating_time
                )
            except InputError as error:
                index = int(chosen.argmax()) if own else None
                raise self._in_column(error, column, index) from None
        if dimension.reads == "temperature" and (values < 0).any():
            where = self.place(int((values < 0).argmax()), column)
            raise error_at(where, "this is below absolute zero.", fix="Leave a gap's cell empty.")
        return values

    def _in_si(
        self,
        values: "NDArray[np.float64]",
        unit: str,
        dimension: Dimension,
        site_pressure: float | None,
        operating_time: float | None,
    ) -> "NDArray[np.float64]":
        if unit in ("", "-", "1"):
            try:
                read(float(abs(values).max()), dimension)
            except InputError:
                raise TableError(
                    f"it has no unit, and these values of {dimension.name} need one.",
                    fix=f"Add it to the heading, as in 'name [{unit_label(dimension)}]'.",
                ) from None
            return values
        try:
            (times, over, shift), basis, notes, _ = conversion(unit, dimension)
        except InputError as error:
            raise error.led_by(f"in {unit!r},") from None
        for note in notes:
            self._note(f"In {unit!r}, {note}")
        values = (values + shift) * times / over
        if basis == "gauge" and site_pressure is not None:
            return values + site_pressure
        if basis == "yearly" and operating_time:
            return values / operating_time
        if basis != "plain":
            fix = {"gauge": "as an absolute pressure", "yearly": "by the hour"}
            raise TableError(
                f"{unit!r} cannot be used here.", fix=f"Give it {fix.get(basis, 'by mass')}."
            )
        return values


def titles_of(table: DataTable) -> list[str]:
    """The text of each row above the headings."""
    return [" ".join(map(text_of, row.cells)) for row in table._layout.above]  # noqa: SLF001


def rearranged(table: DataTable, headings: Sequence[str], rows: list[Row]) -> DataTable:
    """A table of the same file with its cells in other columns. The two share their `notes`."""
    twin, (names, units) = copy(table), zip(*map(split_heading, headings), strict=True)
    layout = Layout([*headings], [*names], [*units], rows, table._layout.above, [])  # noqa: SLF001
    vars(twin).update(rows=tuple(row.number for row in rows), _layout=layout)
    vars(twin).update(columns=names, headings=tuple(headings))
    return twin
