"""Loading weather from a file, an example or monthly means, with a cache."""

import os
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from properties.dry_gas import STANDARD_PRESSURE
from properties.errors import TableError, faults_at, suggest
from properties.weather.hours import Weather
from properties.weather.options import Options

EXAMPLES = {"greensboro": "723170TYA.CSV", "sand_point": "703165TY.csv"}
_MONTHLY = {
    "monthly_temperature": "temperature",
    "monthly_humidity": "humidity",
    "monthly_irradiation": "irradiance",
    "monthly_wind": "wind",
}
_Pairs = tuple[tuple[str, Any], ...]


def read_weather(
    path: str | os.PathLike[str], *, site_pressure: float = STANDARD_PRESSURE, **options: Any
) -> Weather:
    """Read a file of any known format. The options are the other keys of `[weather]`.

    `site_pressure`, in Pa, serves a file that holds no pressure.
    """
    from properties.tables.faults import in_table
    from properties.weather.files import read_file

    for key in options:
        if key not in Options._fields:
            raise TableError(f"There is no option '{key}'.", fix=suggest(key, Options._fields))
    with in_table(Path(path)):
        return read_file(Path(path), Options(**options), site_pressure)


@lru_cache(maxsize=8)
def example_weather(name: str, time_zone: str | None = None) -> Weather:
    """One of the two TMY3 years that pvlib installs.

    Args:
        name: "greensboro" or "sand_point".
        time_zone: The site's, such as "America/New_York", to follow its summer time.
    """
    if name not in EXAMPLES:
        raise TableError(f"there is no example '{name}'.", fix=suggest(name, EXAMPLES))
    package = find_spec("pvlib")  # its import would take a second
    if package is None or package.origin is None:
        raise TableError("the examples come with pvlib, which is missing.", fix="Install it.")
    return read_weather(Path(package.origin).parent / "data" / EXAMPLES[name], time_zone=time_zone)


def load_file(path: str, site_pressure: float, options: _Pairs) -> Weather:
    try:
        status = os.stat(path)  # noqa: PTH116  (each solve pays for this, and Path is slower)
    except (OSError, ValueError):
        return read_weather(path)  # which raises the fitting error
    version = (status.st_dev, status.st_ino, status.st_mtime_ns, status.st_size)
    weather = _cached(path, version, options, STANDARD_PRESSURE)
    return _cached(path, version, options, site_pressure) if weather.pressure_assumed else weather


@lru_cache(maxsize=16)
def _cached(path: str, version: tuple[int, ...], options: _Pairs, site_pressure: float) -> Weather:
    return read_weather(path, site_pressure=site_pressure, **dict(options))


@lru_cache(maxsize=16)
def load_monthly(options: Options, site_pressure: float, texts: _Pairs) -> Weather:
    from properties.weather.monthly import read_twelve, synthetic_year

    means = {}
    for key, text in texts:
        with faults_at(key):
            means[_MONTHLY[key]] = read_twelve(_MONTHLY[key], text)
    for key, quantity in _MONTHLY.items():
        if quantity not in means and quantity != "wind":
            raise TableError(f"'{key}' is missing.", fix="Give its twelve values.")
    return synthetic_year("monthly means", means, options, site_pressure, [])
