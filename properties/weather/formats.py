"""Telling the formats apart."""

from pathlib import Path

import numpy as np

from properties.weather.hours import Weather
from properties.weather.options import Options


def read_file(path: Path, options: Options, site_pressure: float) -> Weather:
    from pvlib import iotools

    epw = path.suffix.lower() == ".epw"
    with path.open(encoding="latin-1") as file:
        data = (iotools.read_epw if epw else iotools.read_tmy3)(file)[0]
    time = np.datetime64("2001-01-01T00:00:00") + np.arange(len(data)) * np.timedelta64(3600, "s")
    pressure = data["atmospheric_pressure"] if epw else data["pressure"] * 100
    columns = (data["temp_air"] + 273.15, data["relative_humidity"] / 100, pressure)
    columns += (data["ghi"], data["wind_speed"])
    return Weather(path.name, time, *(c.to_numpy(float) for c in columns))
