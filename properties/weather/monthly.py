"""A synthetic hourly year that keeps twelve monthly means."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from properties.errors import InputError, TableError
from properties.quantities import read_number
from properties.tables import DataTable
from properties.tables.dates import month_number
from properties.tables.stamps import TYPICAL_YEAR
from properties.tables.time_columns import TimeColumns, find_time_columns
from properties.tables.zones import DAY, HOUR, Zone, read_zone
from properties.weather.air import Values, relative_saturation
from properties.weather.averaging import finish
from properties.weather.clock import calendar, summer_lead
from properties.weather.hours import Weather
from properties.weather.options import Options
from properties.weather.quantities import QUANTITIES, in_si, plain, shown
from properties.weather.sun import above_the_air

_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_SECONDS: Values = _DAYS * float(DAY)
_MONTH = np.repeat(np.arange(12), 24 * _DAYS)
_HOURS: Values = np.arange(8760, dtype=np.float64) + 0.5
_WARMEST_HOUR = 15.0
_CLEAREST = 0.85  # no month lets through more of the sunshine above the air
_TWILIGHT = 2.0  # W/m²


def read_twelve(quantity: str, text: str) -> Values:
    """Twelve numbers and then their unit, as a case file holds them."""
    found = re.fullmatch(r"([-+−\d.,;\s]*\d)[;,\s]*(.*)", text.strip(), re.DOTALL)
    numbers = re.split(r",?[;\s]+", found[1]) if found else []
    if found is None or len(numbers) != 12 or not found[2]:
        raise TableError(
            f"{text!r} is not twelve numbers and a unit.",
            fix="Write January to December with spaces between them, and the unit last.",
        )
    written = np.array([read_number(number)[0] for number in numbers])
    declared = QUANTITIES[quantity]
    values = in_si(written, found[2], quantity, MONTH_SECONDS)
    if (wrong := (values < max(declared.low, 0.0)) | (values > declared.high)).any():
        raise TableError(
            f"{written[wrong.argmax()]:g} {found[2]} is not a plausible {quantity}.",
            fix="Check the unit.",
        )
    return values


def month_order(table: DataTable, named: str | None) -> tuple[int, list[int]] | None:
    """If the table holds monthly means: the place of its months, and the data row of each."""
    headed = [n for n, name in enumerate(table.columns) if plain(name) in ("month", "mo", "monat")]
    headed = headed or [n for n, name in enumerate(table.columns) if name == "MM"]
    if len(table) > 24 or not (headed or len(table) == 12):
        return None
    place = table.index(named) if named and named in table else (*headed, 0)[0]
    words = table.words(place)
    months = [int(word) if word.isdecimal() else month_number(word) for word in words]
    if None in months or (not (headed or named) and words[0].isdecimal()):
        try:
            months = calendar(table.times(table.headings[place]).astype("int64"))[1].tolist()
        except InputError as error:
            if error.has("ambiguous_date"):
                raise
    if len(months) == 12 and set(months) == set(range(1, 13)):
        return place, [months.index(month) for month in range(1, 13)]
    if headed and not named and find_time_columns(table) in (None, TimeColumns(place)):
        raise TableError(
            f"{table.source}: monthly means need one row for each of the twelve months, but "
            f"'{table.headings[place]}' holds {', '.join(words[:14])}{', ...' * (len(words) > 14)}."
        )
    return None


def synthetic_year(
    name: str,
    monthly: Mapping[str, Values],
    options: Options,
    site_pressure: float,
    notes: list[str],
) -> Weather:
    latitude, daily_range = options.latitude, options.daily_range
    if latitude is None or not -90 <= latitude <= 90:
        raise TableError(
            "monthly means need the length of the days.",
            fix="Set latitude, in degrees north (south is negative).",
        )
    for quantity, values in monthly.items():
        if np.isnan(values).any():
            month = np.isnan(values).argmax() + 1
            raise TableError(f"month {month} has no {quantity}.", fix="Give all twelve.")
    daily = _smooth(monthly["temperature"])
    temperature = daily + daily_range / 2 * np.cos(2 * np.pi * (_HOURS - _WARMEST_HOUR) / 24)
    means = {quantity: values[_MONTH] for quantity, values in monthly.items()}
    means["temperature"] = temperature
    means["irradiance"] = _sunshine(monthly["irradiance"], latitude)
    steady_vapour = relative_saturation(daily) / relative_saturation(temperature)
    means["humidity"] = _capped(steady_vapour, np.minimum(monthly["humidity"], 1.0))
    note = (
        f"These hours are synthetic, made from monthly means with a daily_range of "
        f"{daily_range:g} K. They have no dull, wet or cold spells, so peaks are understated."
    )
    start = int(np.datetime64(f"{TYPICAL_YEAR}-01-01", "s").astype("int64"))
    zone = read_zone(options.time_zone) if options.time_zone else Zone()
    # Where summer time holds at New Year, the wall clock's year begins an hour early.
    early = int(summer_lead(zone, np.array([start]), typical=True)[0])
    means = {quantity: np.roll(values, early // HOUR) for quantity, values in means.items()}
    weather = finish(name, start - early, means, site_pressure, options, [*notes, note], zone, True)
    return replace(weather, synthetic=True)


def _by_month(hourly: Values) -> Values:
    means: Values = np.bincount(_MONTH, hourly) / (24.0 * _DAYS)
    return means


def _smooth(monthly: Values) -> Values:
    """Straight lines between mid-months, through the points that keep each month's mean."""
    middles = _by_month(_HOURS)
    tents = np.array([np.interp(_HOURS, middles, row, period=8760) for row in np.eye(12)])
    hourly: Values = np.linalg.solve(np.array([_by_month(t) for t in tents]).T, monthly) @ tents
    return hourly


def _capped(shape: Values, monthly: Values) -> Values:
    """The shape, scaled to each month's mean though no hour passes saturation."""
    low, high = np.zeros(12), np.full(12, 1.0 / shape.min())
    for _ in range(50):
        scale = (low + high) / 2
        short = _by_month(np.minimum(shape * scale[_MONTH], 1.0)) < monthly
        low, high = np.where(short, scale, low), np.where(short, high, scale)
    capped: Values = np.minimum(shape * high[_MONTH], 1.0)
    return capped


def _sunshine(monthly: Values, latitude: float) -> Values:
    """A fixed share, in each month, of the sunshine above the atmosphere. Noon is solar noon."""
    above = above_the_air(_HOURS, latitude)
    most = _by_month(above)
    if (wrong := monthly > _CLEAREST * most + _TWILIGHT).any():
        month = int(wrong.argmax())
        raise TableError(
            f"month {month + 1} has a mean of {shown(monthly[month], 'irradiance')} of sunshine, "
            f"more than a clear sky gives at latitude {latitude:g}.",
            fix="Check the unit and the latitude's sign.",
        )
    if 0 < monthly.sum() < 0.1 * most.sum():
        raise TableError(
            f"the sunshine is only {monthly.sum() / most.sum():.1%} of that above the atmosphere.",
            fix="If these are sums for a day, write the unit as kWh/m2/d.",
        )
    shape = np.where(most[_MONTH] > _TWILIGHT, above, 1.0)  # the polar night has no noon
    return shape * (monthly / _by_month(shape))[_MONTH]
