"""Telling the formats apart. Each is a table whose columns, units and clock are known."""

import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np

from properties.errors import TableError, faults_at
from properties.tables import DataTable
from properties.tables.faults import placed
from properties.tables.files import Grid, read_grid
from properties.tables.layout import Layout, find_layout
from properties.weather.air import Values
from properties.weather.averaging import hourly_weather
from properties.weather.clock import DAY, HOUR, Clock, Seconds, even_clock
from properties.weather.columns import Columns
from properties.weather.hours import Weather
from properties.weather.monthly import MONTH_SECONDS, synthetic_year
from properties.weather.options import DAILY_RANGE, Options
from properties.weather.stamps import month_order, read_stamps


class Format(NamedTuple):
    name: str
    marks: str | None  # the end of its interval that a stamp stands for
    columns: dict[str, tuple[str, str]]


def _format(name: str, marks: str, *columns: str) -> Format:
    quantities = ("temperature", "humidity", "irradiance", "pressure", "wind")
    pairs = (column.rpartition(" ")[::2] for column in columns)
    return Format(name, marks, dict(zip(quantities, pairs, strict=False)))


_EPW = _format("EPW", "start", "dry bulb C", "humidity %", "global W/m2", "pressure Pa", "wind m/s")
_EPW_PLACES = {0: "year", 1: "month", 2: "day", 3: "hour", 6: "dry bulb", 7: "dew point"}
_EPW_PLACES |= {8: "humidity", 9: "pressure", 13: "global", 21: "wind"}
_DWD = _format("DWD", "end", "t C", "RF %", "B W/m2", "p hPa", "WG m/s")
_NSRDB = _format(
    "NSRDB",
    "start",
    *("Temperature C", "Relative Humidity %", "GHI W/m2", "Pressure mbar", "Wind Speed m/s"),
)
_NSRDB.columns["dew point"] = ("Dew Point", "C")
_PVGIS = _format("PVGIS", "start", "T2m C", "RH %", "G(h) W/m2", "SP Pa", "WS10m m/s")
_OPEN_METEO = Format("Open-Meteo", "start", {})
_TMY3 = Format("TMY3", "end", {})


def read_file(path: Path, options: Options, site_pressure: float) -> Weather:
    if options.stamps not in (None, "start", "end"):
        raise TableError(f"stamps cannot be {options.stamps!r}.", fix="Choose 'start' or 'end'.")
    with faults_at(path):
        grid = read_grid(path, options.sheet)
        layout = _epw_layout(grid) or find_layout(grid)
        table = DataTable(str(path), grid, layout, options.date_order, options.decimal)
    kind = _detect(table, layout)
    columns = Columns(table, options, kind.columns)
    if (months := month_order(table, options.time_column)) is not None:
        seconds = MONTH_SECONDS[np.argsort(months)]
        means = {quantity: v[months] for quantity, v in columns.read_all(seconds).items()}
        with faults_at(path):
            return synthetic_year(path.name, means, options, site_pressure, table.notes)
    if options.daily_range != DAILY_RANGE:
        raise TableError(f"{path}: 'daily_range' has no use with hourly weather.", fix="Remove it.")
    stamps = read_stamps(table, options.time_column)
    if kind is _EPW:
        stamps = _epw_starts(stamps)
    clock = even_clock(table, stamps, options.stamps or kind.marks)
    readings = columns.read_all(clock.step)
    if kind is _DWD and not options.irradiance_column:
        readings["irradiance"] += columns.read("irradiance", "D", "W/m2", clock.step)
    if kind is _OPEN_METEO and not options.stamps:
        clock = _sunshine_one_row_earlier(clock, readings["irradiance"])
    return hourly_weather(table, clock, readings, options, site_pressure)


def _detect(table: DataTable, layout: Layout) -> Format:
    def has(*names: str) -> bool:
        return all(name in table for name in names)

    above = [",".join(map(str, row.cells)) for row in layout.above]
    if has(*_EPW_PLACES.values()) and "field 5" in table:
        return _EPW
    if has("MM", "DD", "HH", "RF", "B", "D"):
        return _DWD
    if has("T2m", "G(h)"):
        return _PVGIS
    if has("Dry-bulb", "GHI source"):
        return _TMY3
    if has("GHI", "Year") and any("location id" in line.lower() for line in above):
        return _NSRDB
    if has("shortwave_radiation", "temperature_2m"):
        return _OPEN_METEO
    if any("-BEGIN HEADER-" in line.upper() for line in above):
        return _nasa_power(table, above)
    return Format("table", None, {})


def _nasa_power(table: DataTable, above: list[str]) -> Format:
    """The format of a NASA POWER file. Its units vary, and are read from the header's lines."""
    described = (re.fullmatch(r"(\w+)\s.*\(([^()]+)\)", line) for line in above)
    units = {found[1].upper(): found[2] for found in described if found}
    wind = next((name for name in ("WS10M", "WS2M", "WS50M") if name in table), "")
    names = {"temperature": "T2M", "humidity": "RH2M", "irradiance": "ALLSKY_SFC_SW_DWN"}
    names |= {"pressure": "PS", "wind": wind, "dew point": "T2MDEW"}
    return Format("NASA POWER", "start", {q: (n, units[n]) for q, n in names.items() if n in units})


def _epw_layout(grid: Grid) -> Layout | None:
    keys = [str(row.cells[0]).upper() for row in grid.rows[:30]]
    if "LOCATION" not in keys or "DATA PERIODS" not in keys:
        return None
    start = keys.index("DATA PERIODS") + 1
    rows = grid.rows[start:]
    if not rows:
        raise TableError("this EPW file has a header but no hours.", fix="Download it again.")
    for row in rows:
        if len(row.cells) <= max(_EPW_PLACES) or len(row.cells) > 35:
            error = TableError(
                f"row {row.number} has {len(row.cells)} fields, where an EPW row has up to 35 and "
                "needs 22.",
                fix="The file is cut off or damaged; download it again.",
            )
            raise placed(error, line=row.number)
    names = [_EPW_PLACES.get(place, f"field {place + 1}") for place in range(35)]
    units = ["C" if name == "dew point" else "" for name in names]
    return Layout(names, names, units, rows, grid.rows[:start], [])


def _epw_starts(hour_ends: Seconds) -> Seconds:
    """The start of each row, from its place within its hour. The minute field is unreliable."""
    first = np.flatnonzero(np.diff(hour_ends, prepend=hour_ends[0] - 1))
    lengths = np.diff(first, append=len(hour_ends))
    per_hour = Counter(lengths.tolist()).most_common(1)[0][0]
    place = np.minimum(np.arange(len(hour_ends)) - np.repeat(first, lengths), per_hour - 1)
    starts: Seconds = hour_ends - HOUR + place * (HOUR // per_hour)
    return starts


def _sunshine_one_row_earlier(clock: Clock, irradiance: Values) -> Clock:
    """Open-Meteo's sunshine is the mean before the stamp; all else is read at the stamp.

    In an export of whole days, the first row's sunshine closes the last day, at the same time of
    day. That keeps both the calendar year and the sum.
    """
    if (clock.starts[-1] + clock.step - clock.starts[0]) % DAY:
        return clock._replace(starts=clock.starts - clock.step)
    irradiance[clock.rows] = np.roll(irradiance[clock.rows], -1)
    return clock
