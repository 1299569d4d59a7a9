"""Where the sun stands, from pvlib, and whether a file's clock agrees with its sunshine."""

import numpy as np

from properties.tables.zones import DAY, HOUR, Seconds
from properties.weather.air import Values

_SOLAR_CONSTANT = 1361.0  # W/m²
_POINTS = 6  # in each interval
_NOON = (9.75, 14.75)  # hours, between which every zone's clock has the sun at its highest
_NEAR_NOON = 0.75  # hours; clouds shift a month's sunshine by less


def mean_height(utc: Seconds, step: int, latitude: float, longitude: float) -> Values:
    """The mean cosine of the zenith angle over the step from each time; 0 below the horizon."""
    from pvlib import solarposition

    times = utc[:, None] + step * (np.arange(_POINTS) + 0.5) / _POINTS
    new_year = utc.astype("datetime64[s]").astype("datetime64[Y]").astype("datetime64[s]")
    day = (times - new_year.astype("int64")[:, None]) / DAY + 1
    minutes = times % DAY / 60 + 4 * longitude + solarposition.equation_of_time_spencer71(day)
    zenith = solarposition.solar_zenith_analytical(
        np.radians(latitude),
        np.radians(minutes / 4 - 180),
        solarposition.declination_spencer71(day),
    )
    height: Values = np.cos(zenith).clip(0).mean(axis=1)
    return height


def above_the_air(hours: Values, latitude: float) -> Values:
    """The irradiance on the horizontal, at these hours of a year in solar time."""
    from pvlib import irradiance, solarposition

    day = hours // 24 + 1
    zenith = solarposition.solar_zenith_analytical(
        np.radians(latitude), np.radians(15 * (hours - 12)), solarposition.declination_cooper69(day)
    )
    normal = irradiance.get_extra_radiation(day, _SOLAR_CONSTANT, method="asce")
    above: Values = normal * np.cos(zenith).clip(0)
    return above


def misplaced_noon(start: int, sun: Values, offset: int | None, longitude: float | None) -> str:
    """The time of day at which hourly sunshine centres, if the sun cannot be highest then."""
    sun = sun[: len(sun) // 24 * 24]
    hours = (start % DAY / HOUR + np.arange(len(sun)) + 0.5) % 24
    centre = (sun * np.exp(2j * np.pi * hours / 24)).sum()
    if abs(centre) <= 0.5 * sun.sum():  # no day and night to speak of
        return ""
    noon, (early, late) = np.angle(centre) * 12 / np.pi % 24, _NOON
    if offset is not None and longitude is not None and len(sun) >= 28 * 24:
        expected = (12 + offset / HOUR - longitude / 15) % 24
        early, late = expected - _NEAR_NOON, expected + _NEAR_NOON
    return "" if early <= noon <= late else "{:02}:{:02}".format(*divmod(round(noon * 60), 60))
