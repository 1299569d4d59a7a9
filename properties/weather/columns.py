"""Finding a quantity's column, and reading it with its unit, gap codes and limits."""

import re
from collections.abc import Mapping
from math import inf
from typing import NamedTuple

import numpy as np

from properties.errors import InputError, TableError, faults_at
from properties.quantities import unit_label
from properties.tables import DataTable
from properties.tables.cells import Cell, digits, is_gap, is_value, text_of
from properties.tables.faults import TableFaults, and_others, error_at
from properties.tables.layout import split_heading
from properties.weather.air import Values
from properties.weather.options import Options
from properties.weather.quantities import QUANTITIES, in_si, plain, shown

STANDARD_HEIGHT = 10.0  # m, at which weather services measure the wind
OPTIONAL = ("pressure", "wind")

# Each counts as a gap only where it cannot be a reading: 999 hPa and 99.9 °F are weather.
_GAP_CODES = (99, 99.9, 99.99, 999, 999.9, 6999, 7999, 9900, 9999, 9999.9, 99999, 999999)
_PRESSURE_UNITS = {"Pa": 1.0, "hPa": 100.0, "kPa": 1e3, "bar": 1e5}
_MENDED_UNITS = ("", "pa", "hpa", "mbar", "kpa")
_HEIGHT = re.compile(r"(\d+(?:[.,]\d+)?)[ _]?(m|ft|feet|meters?|metres?)(?![a-z/])", re.IGNORECASE)


class Column(NamedTuple):
    heading: str
    unit: str


def height_in(heading: str) -> float | None:
    """In m, of `WS2M` or `Wind speed @ 33ft`."""
    if (found := _HEIGHT.search(heading)) is None:
        return None
    return float(found[1].replace(",", ".")) * (0.3048 if found[2][0] in "fF" else 1.0)


def may_be_weather(name: str, options: Options) -> bool:
    """Whether the user has named this heading or tag, or its words suggest a quantity."""
    key = plain(name)
    return any(
        re.fullmatch(each.names, key)
        or (re.search(each.hints, key) and not re.search(each.unless, key))
        or (key and key == plain(split_heading(getattr(options, each.option) or "")[0]))
        for each in QUANTITIES.values()
    )


def fits(unit: str, quantity: str) -> bool:
    try:
        in_si(np.ones(1), unit, quantity, 1.0)
    except InputError:
        return False
    return True


def _is_barometer(cells: list[Cell], unit: str) -> bool:
    """A steam line's `Pressure [bar]` is none. A wrong or missing unit is mended later."""
    read = [found.point or found.comma for cell in cells if (found := digits(text_of(cell)))]
    numbers = [number for number in read if number and abs(number) not in _GAP_CODES] or [999.0]
    middle, declared = np.median(numbers, keepdims=True), QUANTITIES["pressure"]
    sizes = _PRESSURE_UNITS.values() if unit.lower() in _MENDED_UNITS else ()
    tried = [middle * size for size in sizes] or [in_si(middle, unit, "pressure", 1.0)]
    return any(declared.low < each[0] < declared.high for each in tried)


class Columns:
    """`known` has the columns that a format fixes. `used` gains the place of each that is read."""

    def __init__(
        self,
        table: DataTable,
        options: Options,
        known: Mapping[str, Column],
        ignored: tuple[str, ...] = (),
    ) -> None:
        self.table, self.options, self.known, self.ignored = table, options, known, ignored
        self.used: set[int] = set()

    def named(self, quantity: str) -> Column | None:
        """The column that the user has named for it."""
        named = getattr(self.options, QUANTITIES[quantity].option)
        if not named or named.lower() == "none":
            return None
        name, unit = (named, "") if named in self.table else split_heading(named)
        heading = self.table.headings[self.table.index(name)]
        return Column(heading, unit or self._unit_of(heading, quantity))

    def _unit_of(self, heading: str, quantity: str) -> str:
        """The format's, unless the column was converted by hand and says so."""
        stated, fixed = self.table.unit(heading), dict(self.known.values()).get(heading)
        return fixed if fixed and not (stated and fits(stated, quantity)) else stated

    def declined(self, quantity: str) -> bool:
        return str(getattr(self.options, QUANTITIES[quantity].option) or "").lower() == "none"

    def find(self, quantity: str) -> Column | None:
        """The column that the format fixes, or else the one whose heading and unit fit."""
        table, declared = self.table, QUANTITIES[quantity]
        if quantity in self.known and self.known[quantity].heading in table:
            heading = self.known[quantity].heading
            return Column(heading, self._unit_of(heading, quantity))
        pairs = zip(table.columns, table.headings, strict=True)
        names = ["" if heading in self.ignored else plain(name) for name, heading in pairs]
        usual = [n for n, name in enumerate(names) if re.fullmatch(declared.names, name)]
        hinted = [
            n
            for n, name in enumerate(names)
            if re.search(declared.hints, name) and not re.search(declared.unless, name)
        ]
        likely = [n for n in usual if self._may_hold(n, quantity, bare=quantity != "wind")]
        matches = likely or [n for n in hinted if self._may_hold(n, quantity, bare=False)]
        if not matches and quantity not in OPTIONAL:
            matches = usual  # reading it says what is wrong with it
        if quantity == "wind" and matches:
            off = [abs((height_in(table.headings[n]) or inf) - STANDARD_HEIGHT) for n in matches]
            matches = [n for n, own in zip(matches, off, strict=True) if own == min(off)]
        if len(headings := dict.fromkeys(table.headings[n] for n in matches)) > 1:
            raise TableError(
                f"{table.source}: the {quantity} could be {' or '.join(map(repr, headings))}.",
                fix=f"Name one with {declared.option}.",
            )
        if not matches:
            return None
        if matches[0] not in usual:
            table.notes.append(f"'{table.headings[matches[0]]}' was read as the {quantity}.")
        return Column(table.headings[matches[0]], table.unit(matches[0]))

    def _may_hold(self, place: int, quantity: str, bare: bool) -> bool:
        """`P [kW]` is no pressure, and `Wind` with N, NW and W is no speed."""
        cells = [cell for cell in self.table.cells(place) if not is_gap(cell)]
        cells = cells[:: len(cells) // 100 | 1]
        if 2 * sum(map(is_value, cells)) <= len(cells):
            return False
        unit = self.table.unit(place) or (found.unit if (found := digits(str(cells[0]))) else "")
        if not (fits(unit, quantity) if unit else bare):
            return False
        return quantity != "pressure" or _is_barometer(cells, unit)

    def read(
        self, quantity: str, column: Column, seconds: float | Values, faults: TableFaults
    ) -> Values:
        """In SI, with NaN for gaps and for the cells that `faults` is told of."""
        table, declared, heading = self.table, QUANTITIES[quantity], column.heading
        self.used.add(table.index(heading))
        written, own_units = table.as_written(heading, faults)
        if np.isnan(written).all():
            return written
        pairs = zip(own_units, np.isnan(written), strict=True)
        own = {unit or column.unit for unit, gap in pairs if not gap}
        with faults_at(f"{table.source}, column '{heading}'"):
            if len(own) > 1:
                units = " and ".join(sorted(name or "no unit" for name in own))
                raise TableError(f"its cells are in {units}.", fix="Use one unit.")
            unit = self._unit(quantity, heading, own.pop(), written)
            values = in_si(written, unit, quantity, seconds)
        outside = (values < declared.low) | (values > declared.high)
        if len(wrong := np.flatnonzero(outside & ~np.isin(abs(written), _GAP_CODES))):
            faults += error_at(
                table.place(wrong[0], heading),
                f"{written[wrong[0]]:g} {unit} is not a plausible {quantity} "
                f"({shown(max(declared.low, 0.0), quantity)} to {shown(declared.high, quantity)})."
                + and_others([table.rows[n] for n in wrong]),
                fix="Check the unit, or leave such cells empty.",
            ).faults
        values[outside] = np.nan
        if quantity == "humidity" and not (values > 0.011).any() and (values > 0).any():
            raise TableError(
                f"{table.source}, column '{heading}': the humidity never passes 1 %.",
                fix="If these are fractions, give the unit as [-].",
            )
        if quantity == "humidity":  # no outside air is that dry, but a dead sensor reads 0
            values[values <= 0.0] = np.nan
        return values

    def _unit(self, quantity: str, column: str, unit: str, written: Values) -> str:
        """The column's unit. It is inferred, with a note, only if the numbers leave no doubt."""
        declared, likely = QUANTITIES[quantity], None
        readings = written[~np.isnan(written) & ~np.isin(abs(written), _GAP_CODES)]
        middle = np.median(readings) if len(readings) else np.nanmax(written)
        if quantity == "pressure" and unit.lower() in _MENDED_UNITS:
            stated = 100.0 if unit.lower() == "mbar" else 0.0
            for name, size in _PRESSURE_UNITS.items():
                if declared.low < middle * size < declared.high:
                    likely = None if size == stated or name.lower() == unit.lower() else name
        elif quantity == "humidity" and unit in ("", "-", "1"):
            if middle <= 1.1:
                return "-"
            likely = "%"
        if likely:
            instead = f", and not in {unit}," if unit else ""
            self.table.notes.append(f"'{column}' was read in {likely}{instead} by its size.")
            return likely
        if not unit:
            example = f"{column} [{unit_label(declared.dimension)}]"
            raise TableError(
                "it has no unit.",
                fix=f"Write the heading as '{example}', or set {declared.option} to that.",
            )
        return unit
