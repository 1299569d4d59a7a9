"""Finding each quantity's column, and reading it with its unit, gap codes and limits."""

import re
from typing import NamedTuple

import numpy as np

from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.errors import InputError, TableError, faults_at
from properties.quantities import format_value, unit_label
from properties.quantities.conversion import conversion
from properties.tables import DataTable
from properties.tables.faults import error_at
from properties.tables.layout import split_heading
from properties.weather.air import Values, relative_saturation
from properties.weather.options import Options


class Quantity(NamedTuple):
    option: str
    dimension: Dimension
    low: float  # beyond these, no weather on earth
    high: float
    names: str  # a pattern, for headings in lower case with only letters and digits


_OUTSIDE = "(?:air|outdoor|outside|ambient|amb|aussen|luft|out|ext|mean|avg|average)*"
_HEIGHT = r"(?:\d+m)?"
QUANTITIES = {
    "temperature": Quantity(
        "temperature_column",
        dim.TEMPERATURE,
        183.15,
        333.15,
        rf"{_OUTSIDE}(?:t|ta|tc|temp|temperature?|drybulb(?:temp|temperature)?){_OUTSIDE}(?:2m)?",
    ),
    "humidity": Quantity(
        "humidity_column",
        dim.FRACTION,
        0.0,
        1.1,  # a wet sensor reads a little over 100 %
        rf"(?:rel|relative)?{_OUTSIDE}(?:rel|relative|r)?"
        rf"(?:rh|rf|hum|humidity|feuchte|feuchtigkeit){_OUTSIDE}(?:2m)?",
    ),
    "irradiance": Quantity(
        "irradiance_column",
        dim.HEAT_FLUX,
        -50.0,  # a pyranometer reads a little below zero at night
        1600.0,
        r"g|gh|ghi|sun|solar|allskysfcswdwn|(?:global|solar|shortwave|sonnen|horizontal)*"
        r"(?:irradiance|irradiation|radiation|rad|insolation|(?:ein)?strahlung)",
    ),
    "pressure": Quantity(
        "pressure_column",
        dim.PRESSURE,
        40e3,
        115e3,
        r"p|ps|sp|baro|(?:air|station|surface|atmospheric|barometric|luft)?(?:pressure|pres+|druck)",
    ),
    "wind": Quantity(
        "wind_column",
        dim.VELOCITY,
        0.0,
        75.0,
        rf"(?:ws|wg|wspd|wind|windspeed|windvelocity|windgeschwindigkeit){_HEIGHT}",
    ),
    "dew point": Quantity(
        "humidity_column",
        dim.TEMPERATURE,
        173.15,
        313.15,
        r"(?:dewpoint|taupunkt|tdew|t2mdew)(?:temp|temperature?)?(?:2m)?",
    ),
}
# Each counts as a gap only where it cannot be a reading: 999 hPa and 99.9 °F are weather.
_GAP_CODES = (99, 99.9, 99.99, 999, 999.9, 6999, 7999, 9900, 9999, 9999.9, 99999, 999999)
_FAR_PAST_SATURATION = 1.25  # a dew point some 3 K above the temperature
_PRESSURE_UNITS = {"Pa": 1.0, "hPa": 100.0, "kPa": 1e3, "bar": 1e5}
_SPELLINGS = {"kW-hr": "kWh", "MJ/hr": "MJ/m2/h", "mp/h": "mph", "kmh": "km/h", "kph": "km/h"}
_KNOTS = ("kn", "kt", "kts", "knots")


def plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def shown(value: float, quantity: str) -> str:
    if quantity == "pressure":
        return f"{value / 100:.6g} hPa"
    return format_value(value, QUANTITIES[quantity].dimension)


def sunshine(values: Values, unit: str, seconds: float | Values) -> Values:
    """As W/m², from a power or from an energy that was summed over each interval."""
    for spelling, ours in _SPELLINGS.items():
        unit = unit.replace(spelling, ours)
    try:
        return in_si(values, unit, dim.IRRADIATION) / seconds
    except InputError:
        return in_si(values, unit, dim.HEAT_FLUX)


def in_si(values: Values, unit: str, dimension: Dimension) -> Values:
    if dimension is dim.FRACTION and unit == "-":
        return values.copy()
    if dimension is dim.VELOCITY and unit.lower() in _KNOTS:
        return values * (1852.0 / 3600.0)
    try:
        (times, over, shift), basis, _, _ = conversion(_SPELLINGS.get(unit, unit), dimension)
    except InputError as error:
        raise error.led_by(f"in {unit!r},") from None
    if basis != "plain":
        raise TableError(
            f"{unit!r} is not absolute.", fix="Give the barometer's reading, as in hPa."
        )
    return (values + shift) * times / over


class Columns:
    """Reads a table's weather. `known` has the heading and unit of each quantity a format fixes."""

    def __init__(
        self, table: DataTable, options: Options, known: dict[str, tuple[str, str]] | None = None
    ) -> None:
        self.table, self.options, self.known = table, options, known or {}

    def read_all(self, seconds: float | Values) -> dict[str, Values]:
        """In SI, with NaN for gaps. Pressure and wind are left out if the file has none."""
        found = {}
        for quantity in ("temperature", "humidity", "irradiance", "pressure", "wind"):
            if column := self._find(quantity):
                found[quantity] = self.read(quantity, *column, seconds)
        if "temperature" in found and "humidity" not in found and (dew := self._find("dew point")):
            vapour = relative_saturation(self.read("dew point", *dew, seconds))
            found["humidity"] = vapour / relative_saturation(found["temperature"])
            if (wrong := found["humidity"] > _FAR_PAST_SATURATION).any():
                raise error_at(
                    self.table.place(int(wrong.argmax()), dew[0]),
                    f"the dew point is well above the air's temperature, in {wrong.sum()} row(s).",
                    fix="Check both columns and their units, or leave such cells empty.",
                )
        if "irradiance" not in found and self._declined("irradiance"):
            found["irradiance"] = np.zeros(len(self.table))
            self.table.notes.append("There is no sunshine in this weather, as was asked.")
        for quantity in ("temperature", "humidity", "irradiance"):
            if quantity not in found:
                instead = ', or set that to "none" if the sun plays no part'
                raise TableError(
                    f"{self.table.source}: no column looks like the {quantity}.",
                    fix="Name it with "
                    f"{QUANTITIES[quantity].option}{instead if quantity == 'irradiance' else ''}. "
                    f"The columns are: {', '.join(self.table.headings[:25])}.",
                )
        return found

    def _declined(self, quantity: str) -> bool:
        return str(getattr(self.options, QUANTITIES[quantity].option) or "").lower() == "none"

    def _find(self, quantity: str) -> tuple[str, str] | None:
        table, declared = self.table, QUANTITIES[quantity]
        named = getattr(self.options, declared.option)
        if self._declined(quantity):
            return None
        if named:
            name, unit = (named, "") if named in table else split_heading(named)
            return name, unit or table.unit(name)
        if quantity in self.known and self.known[quantity][0] in table:
            return self.known[quantity]
        matches = [
            heading
            for heading, name in zip(table.headings, table.columns, strict=True)
            if re.fullmatch(declared.names, plain(name))
        ]
        if len(matches) > 1:
            raise TableError(
                f"{table.source}: the {quantity} could be {' or '.join(map(repr, matches))}.",
                fix=f"Name one with {declared.option}.",
            )
        return (matches[0], table.unit(matches[0])) if matches else None

    def read(self, quantity: str, column: str, unit: str, seconds: float | Values) -> Values:
        table, declared = self.table, QUANTITIES[quantity]
        written, own_units = table.as_written(column)
        if np.isnan(written).all():
            return written
        pairs = zip(own_units, np.isnan(written), strict=True)
        own = {cell_unit or unit for cell_unit, gap in pairs if not gap}
        with faults_at(f"{table.source}, column '{column}'"):
            if len(own) > 1:
                units = " and ".join(sorted(name or "no unit" for name in own))
                raise TableError(f"its cells are in {units}.", fix="Use one unit.")
            unit = self._unit(quantity, column, own.pop(), written)
            if quantity == "irradiance":
                values = sunshine(written, unit, seconds)
            else:
                values = in_si(written, unit, declared.dimension)
        outside = (values < declared.low) | (values > declared.high)
        coded = outside & np.isin(abs(written), _GAP_CODES)
        if (wrong := outside & ~coded).any():
            first = int(wrong.argmax())
            raise error_at(
                table.place(first, column),
                f"{written[first]:g} {unit} is not a plausible "
                f"{quantity} ({shown(max(declared.low, 0.0), quantity)} to "
                f"{shown(declared.high, quantity)}); {wrong.sum()} row(s) are outside.",
                fix="Check the unit, or leave such cells empty.",
            )
        values[coded] = np.nan
        if quantity == "humidity" and not (values > 0.011).any() and (values > 0).any():
            raise TableError(
                f"{table.source}, column '{column}': the humidity never passes 1 %.",
                fix="If these are fractions, give the unit as [-].",
            )
        if quantity == "humidity":  # no outside air is that dry, but a dead sensor reads 0
            values[values == 0.0] = np.nan
        return values

    def _unit(self, quantity: str, column: str, unit: str, written: Values) -> str:
        """The column's unit. It is inferred, with a note, only if the numbers leave no doubt."""
        declared, likely = QUANTITIES[quantity], None
        readings = written[~np.isnan(written) & ~np.isin(abs(written), _GAP_CODES)]
        middle = np.median(readings) if len(readings) else np.nanmax(written)
        if quantity == "pressure" and unit.lower() in ("", "pa", "hpa", "mbar", "kpa"):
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
