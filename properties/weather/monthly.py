"""A synthetic hourly year that keeps twelve monthly means."""

import re
from collections.abc import Mapping

import numpy as np

from properties.errors import TableError
from properties.quantities import read_number
from properties.weather.air import Values, relative_saturation
from properties.weather.averaging import finish
from properties.weather.clock import DAY, TYPICAL_YEAR
from properties.weather.columns import QUANTITIES, in_si, shown, sunshine
from properties.weather.hours import Weather
from properties.weather.options import Options

_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_SECONDS: Values = _DAYS * float(DAY)
_MONTH = np.repeat(np.arange(12), 24 * _DAYS)
_HOURS: Values = np.arange(8760, dtype=np.float64) + 0.5
_WARMEST_HOUR = 15.0
_SOLAR_CONSTANT = 1361.0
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
    if quantity == "irradiance":
        values = sunshine(written, found[2], MONTH_SECONDS)
    else:
        values = in_si(written, found[2], declared.dimension)
    if (wrong := (values < max(declared.low, 0.0)) | (values > declared.high)).any():
        raise TableError(
            f"{written[wrong.argmax()]:g} {found[2]} is not a plausible {quantity}.",
            fix="Check the unit.",
        )
    return values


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
    return finish(
        name, start, means, site_pressure, options.assumed_wind, [*notes, note], synthetic=True
    )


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
    day, north = _HOURS // 24 + 1, np.radians(latitude)
    # Cooper's declination, and Duffie and Beckman's distance to the sun.
    declination = np.radians(23.45) * np.sin(2 * np.pi * (284 + day) / 365)
    height = np.sin(north) * np.sin(declination)
    height -= np.cos(north) * np.cos(declination) * np.cos(2 * np.pi * _HOURS / 24)
    above = _SOLAR_CONSTANT * (1 + 0.033 * np.cos(2 * np.pi * day / 365)) * np.maximum(height, 0)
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
