"""Telling the formats apart. Each is a table whose columns, units and clock are known."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from properties.errors import TableError
from properties.tables import DataTable
from properties.tables.cells import digits, text_of
from properties.tables.faults import and_others, placed
from properties.tables.files import Grid, Row
from properties.tables.layout import Layout, split_heading
from properties.tables.zones import HOUR, Seconds, Zone, zone_in, zone_named
from properties.weather.columns import Column
from properties.weather.quantities import QUANTITIES, plain


class Format(NamedTuple):
    name: str
    marks: str | None = None  # the end of its interval that a stamp stands for
    columns: Mapping[str, Column] = {}
    fixed: bool = False  # its columns are always the same, so the unread ones need no mention
    zone: Zone = Zone()  # of its times
    local: Zone | None = None  # of the place, if that is another
    latitude: float | None = None
    longitude: float | None = None
    ignored: tuple[str, ...] = ()  # columns that are not what their headings suggest
    late_sun: bool = False  # its sunshine is the mean before the stamp; all else is at the stamp


def _columns(*columns: str) -> dict[str, Column]:
    """From `heading [unit]`, in the order of `QUANTITIES`; an empty text leaves one out."""
    pairs = zip(QUANTITIES, columns, strict=False)
    return {quantity: Column(*split_heading(column)) for quantity, column in pairs if column}


_EPW_PLACES = {0: "year", 1: "month", 2: "day", 3: "hour", 6: "dry bulb", 7: "dew point"}
_EPW_PLACES |= {8: "humidity", 9: "pressure", 13: "global", 14: "direct", 15: "diffuse", 21: "wind"}
_EPW = _columns(
    *("dry bulb [C]", "humidity [%]", "global [W/m2]", "pressure [Pa]", "wind [m/s]"),
    *("dew point [C]", "direct [W/m2]", "", "diffuse [W/m2]"),
)
_DWD = _columns("t [C]", "RF [%]", "", "p [hPa]", "WG [m/s]", "", "", "B [W/m2]", "D [W/m2]")
_PVGIS = _columns(
    *("T2m [C]", "RH [%]", "G(h) [W/m2]", "SP [Pa]", "WS10m [m/s]"),
    *("", "Gb(n) [W/m2]", "", "Gd(h) [W/m2]"),
)
_KNMI = _columns("T [0.1 C]", "U [%]", "Q [J/cm2]", "P [0.1 hPa]", "FH [0.1 m/s]", "TD [0.1 C]")
_DWD_HOURS = _columns(
    *("TT_TU [C]", "RF_TU [%]", "FG_LBERG [J/cm2]", "P0 [hPa]", "F [m/s]", "TD [C]")
)
_DWD_MINUTES = _columns(
    *("TT_10 [C]", "RF_10 [%]", "GS_10 [J/cm2]", "PP_10 [hPa]", "FF_10 [m/s]", "TD_10 [C]")
)
_METEOSTAT = _columns("temp [C]", "rhum [%]", "", "", "wspd [km/h]", "dwpt [C]")
_ERA5 = _columns("t2m [K]", "", "ssrd [J/m2]", "sp [Pa]", "", "d2m [K]")
# SAM's CSV format, which the NSRDB's files follow: each quantity's unit and its headings.
_SAM = {
    "temperature": ("C", "tdry|drybulb(temp|temperature)?|(air)?temperature|ambient(temp)?|tamb"),
    "humidity": ("%", "rh|rhum|(relative)?humidity"),
    "irradiance": ("W/m2", "ghi?|global(horizontal(irradiance)?)?"),
    "pressure": ("mbar", "pres|(air)?pressure"),
    "wind": ("m/s", "wspd|ws|windspeed|windvel"),
    "dew point": ("C", "tdew|dewpoint(temperature)?"),
    "direct normal irradiance": ("W/m2", "dni?|beam|direct(beam)?normal(irradiance)?"),
    "diffuse irradiance": ("W/m2", "dhi|df|diffuse(horizontal(irradiance)?)?"),
}
_OPEN_METEO_MEANS = ("shortwave_radiation", "direct_radiation", "diffuse_radiation")
_GERMANY = Zone(HOUR, "Europe/Berlin")


def detect(table: DataTable, above: list[Row]) -> Format:
    def has(*names: str) -> bool:
        return all(name in table for name in names)

    lines = [",".join(map(text_of, row.cells)) for row in above]
    if has(*_EPW_PLACES.values(), "field 5"):
        first = next(row.cells for row in above if str(row.cells[0]).upper() == "LOCATION")
        names = ("latitude", "longitude", "timezone")
        fields = dict(zip(names, map(text_of, first[6:]), strict=False))
        return _placed(Format("EPW", "end", _EPW, fixed=True), fields)
    if has("Dry-bulb", "GHI source"):
        first = above[0].cells[3:] if above else []
        fields = dict(zip(("timezone", "latitude", "longitude"), map(text_of, first), strict=False))
        return _placed(Format("TMY3", "end", fixed=True), fields)
    fields = _fields(above)
    if has("MM", "DD", "HH", "RF", "B", "D"):
        return Format("DWD", "end", _DWD, fixed=True, zone=Zone(HOUR))
    if has("YYYYMMDD", "T") and (has("HH") or has("H")) and (has("STN") or has("U")):
        wind = {} if has("FH") else {"wind": Column("FF", "0.1 m/s")}
        if has("P"):
            table.notes.append("KNMI's pressure is reduced to sea level, and was read as it is.")
        return Format("KNMI", "end", _KNMI | wind, False, Zone(0), zone_named("Europe/Amsterdam"))
    if has("MESS_DATUM") and (has("TT_TU") or has("TT_10")):
        known = _DWD_HOURS if has("TT_TU") else _DWD_MINUTES
        return Format("DWD", "end", known, False, Zone(0), _GERMANY, ignored=("P",))
    if has("temp", "rhum", "wspd") and (has("coco") or has("prcp")) and not table.unit("temp"):
        return _meteostat(table)
    if has("valid_time", "t2m", "d2m") and table.unit("t2m") in ("", "K"):
        return Format("ERA5", "start", _ERA5, zone=Zone(0), late_sun=True)
    if has("T2m", "G(h)"):
        kind = Format("PVGIS", "start", _PVGIS, fixed=True)
    elif has("T2m", "H_sun"):
        kind = _pvgis_series(table, fields)
    elif has("Year") and (
        {"latitude", "longitude", "timezone"} <= fields.keys() or "locationid" in fields
    ):
        kind = Format("SAM", None, _sam_columns(table), fixed="locationid" in fields)
    elif has("temperature_2m") and any(map(has, _OPEN_METEO_MEANS)):
        direct = "direct_radiation"
        known = {"direct irradiance": Column(direct, table.unit(direct))} if has(direct) else {}
        kind = Format("Open-Meteo", "start", known, late_sun=True)
    elif lines and lines[0].startswith("TOA5,"):
        kind = Format("Campbell", "end")
    elif any("-BEGIN HEADER-" in line.upper() for line in lines):
        kind = _nasa_power(table, lines)
    else:
        kind = Format("table")
    return _placed(kind, fields)


def _fields(above: list[Row]) -> dict[str, str]:
    """What stands above a table: `name: value`, or a row of names and a row of their values."""
    fields: dict[str, str] = {}
    for row in above[:100]:
        name, *rest = re.split(r"[:=]", text_of(row.cells[0]), maxsplit=1)
        values = [*filter(None, map(str.strip, rest)), *map(text_of, row.cells[1:])]
        if len(values) == 1:
            fields[plain(split_heading(name.strip())[0])] = values[0]
    for names, below in pairwise(above[:100]):
        if len(names.cells) > 2:
            pairs = zip(names.cells, below.cells, strict=False)
            fields = {plain(text_of(name)): text_of(value) for name, value in pairs} | fields
    return fields


def _placed(kind: Format, fields: Mapping[str, str]) -> Format:
    """With the place and the zones that its header gives."""

    def number(name: str, most: float) -> float | None:
        found = digits(fields.get(name, ""))
        readings = () if found is None or found.unit else (found.point, found.comma)
        return next((n for n in readings if n is not None and abs(n) <= most), None)

    def zone(name: str) -> Zone | None:
        if (hours := number(name, 14)) is not None:
            return Zone(round(hours * HOUR))
        return zone_named(fields.get(name, "")) or zone_in(fields.get(name, ""))

    own, local = zone("timezone") or zone("zeitzone") or kind.zone, zone("localtimezone")
    if (seconds := number("utcoffsetseconds", 14 * HOUR)) is not None:
        # Open-Meteo keeps one offset all through an export, whatever the season.
        own, local = Zone(round(seconds)), own if own != Zone() else Zone(round(seconds))
    latitude, longitude = number("latitude", 90), number("longitude", 180)
    return kind._replace(zone=own, local=local, latitude=latitude, longitude=longitude)


def _sam_columns(table: DataTable) -> dict[str, Column]:
    return {
        quantity: Column(table.headings[place], table.unit(place) or unit)
        for quantity, (unit, names) in _SAM.items()
        for place, name in enumerate(table.columns)
        if re.fullmatch(names, plain(name))
    }


def _meteostat(table: DataTable) -> Format:
    """Its pressure is reduced to sea level, and it has no irradiance of its own."""
    kind = Format("Meteostat", "start", _METEOSTAT, ignored=("pres",))
    if "temp_source" in table and "hour" in table:  # a bulk file
        return kind._replace(zone=Zone(0))
    table.notes.append(
        "Meteostat's times are in UTC unless a zone was asked for. If they are, and do not say so, "
        "set time_column to 'time [UTC]'."
    )
    return kind


def _pvgis_series(table: DataTable, fields: Mapping[str, str]) -> Format:
    """Its sunshine is on the plane that was asked for."""
    on_plane = ("G(i)", "Gb(i)", "Gd(i)", "Gr(i)")
    known = _columns(
        *("T2m [C]", "RH [%]", "G(i) [W/m2]", "", "WS10m [m/s]"),
        *("", "", "Gb(i) [W/m2]", "Gd(i) [W/m2]"),
    )
    if not re.match(r"0(\.0*)? ", fields.get("slope", "")):
        known = {name: column for name, column in known.items() if column.heading not in on_plane}
    return Format("PVGIS", "start", known, zone=Zone(0), ignored=("P", *on_plane))


def _nasa_power(table: DataTable, above: list[str]) -> Format:
    """The format of a NASA POWER file. Its units vary, and are read from the header's lines."""
    described = (re.fullmatch(r"(\w+)\s.*\(([^()]+)\)", line) for line in above)
    units = {found[1].upper(): found[2] for found in described if found}
    wind = next((name for name in ("WS10M", "WS2M", "WS50M") if name in table), "")
    names = {"temperature": "T2M", "humidity": "RH2M", "irradiance": "ALLSKY_SFC_SW_DWN"}
    names |= {"pressure": "PS", "wind": wind, "dew point": "T2MDEW"}
    columns = {quantity: Column(n, units[n]) for quantity, n in names.items() if n in units}
    in_utc = any(re.match(r"Dates.* UTC", line) for line in above)
    return Format("NASA POWER", "start", columns, zone=Zone(0 if in_utc else None))


def epw_layout(grid: Grid) -> Layout | None:
    keys = [str(row.cells[0]).upper() for row in grid.rows[:30]]
    if "LOCATION" not in keys or "DATA PERIODS" not in keys:
        return None
    start = keys.index("DATA PERIODS") + 1
    rows = grid.rows[start:]
    if not rows:
        raise TableError("this EPW file has a header but no hours.", fix="Download it again.")
    if wrong := [row for row in rows if not max(_EPW_PLACES) < len(row.cells) <= 35]:
        error = TableError(
            f"row {wrong[0].number} has {len(wrong[0].cells)} fields, where an EPW row has up to "
            f"35 and needs 22.{and_others([row.number for row in wrong])}",
            fix="The file is cut off or damaged; download it again.",
        )
        raise placed(error, line=wrong[0].number)
    names = [_EPW_PLACES.get(place, f"field {place + 1}") for place in range(35)]
    return Layout(names, names, [""] * 35, rows, grid.rows[:start], [])


def epw_starts(hours: Seconds) -> Seconds:
    """The start of each row, from its place within its hour. The minute field is unreliable."""
    first = np.flatnonzero(np.diff(hours, prepend=hours[0] - 1))
    lengths = np.diff(first, append=len(hours))
    per_hour = Counter(lengths.tolist()).most_common(1)[0][0]
    place = np.minimum(np.arange(len(hours)) - np.repeat(first, lengths), per_hour - 1)
    starts: Seconds = hours + place * (HOUR // per_hour)
    return starts
