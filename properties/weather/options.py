"""What the user may say about a weather file. None leaves it to be detected."""

from typing import NamedTuple

ASSUMED_WIND = 2.0  # m/s
DAILY_RANGE = 8.0  # K


class Options(NamedTuple):
    sheet: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    stamps: str | None = None
    time_column: str | None = None
    temperature_column: str | None = None
    humidity_column: str | None = None
    irradiance_column: str | None = None
    pressure_column: str | None = None
    wind_column: str | None = None
    latitude: float | None = None
    daily_range: float = DAILY_RANGE
    assumed_wind: float = ASSUMED_WIND
    time_zone: str | None = None
    longitude: float | None = None
    wind_height: float | None = None  # m
