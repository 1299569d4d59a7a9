"""What weather is made of: each quantity's limits, usual headings and units."""

import re
from typing import NamedTuple
from unicodedata import normalize

from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.errors import InputError, TableError
from properties.quantities import format_value
from properties.quantities.conversion import conversion
from properties.weather.air import Values


class Quantity(NamedTuple):
    """The patterns are for headings in lower case with only letters and digits."""

    option: str
    dimension: Dimension
    low: float  # beyond these, no weather on earth
    high: float
    names: str  # the whole of a usual heading
    hints: str = "$^"  # a part of any other, which counts only with a fitting unit
    unless: str = "$^"


_OUTSIDE = "(?:air|outdoor|outside|ambient|amb|aussen|luft|out|ext|mean|avg|average)*"
_NOT_THE_AIR = "max|min|std|soil|boden|ground|inside|indoor|innen|room|raum|panel|module|sensor"
_SUN = "(?:irradiance|irradiation|radiation|rad|insolation|(?:ein)?strahlung)"
_NOT_GLOBAL = "max|min|std|high|clear|clr|tilt|poa|plane|normal|dir|dif|net|uv|long|refl|terrestr"
QUANTITIES = {
    "temperature": Quantity(
        "temperature_column",
        dim.TEMPERATURE,
        183.15,
        333.15,
        rf"{_OUTSIDE}(?:t|ta|tc|tt|tdry|temp|temperatu+r[ae]?|drybulb(?:temp|temperature)?)"
        rf"{_OUTSIDE}(?:2m)?",
        r"drybulb|bulbos|(?:air|outdoor|outside|ambient|aussen|luft)t|temp.*(?:air|aussen|2m)",
        rf"{_NOT_THE_AIR}|dew|wet|exhaust|inlet|supply|abluft|zuluft",
    ),
    "humidity": Quantity(
        "humidity_column",
        dim.FRACTION,
        -0.02,
        1.1,  # a wet sensor reads a little over 100 %
        rf"(?:rel|relative)?{_OUTSIDE}(?:rel|relative|r)?"
        rf"(?:rh|rf|hum|humidity|feuchte|feuchtigkeit){_OUTSIDE}(?:2m)?",
        r"h?umid|humed|feucht|vocht|fukt|^rh|rh$",
        rf"{_NOT_THE_AIR}|exhaust|abluft|specific|absolut|ratio",
    ),
    "irradiance": Quantity(
        "irradiance_column",
        dim.HEAT_FLUX,
        -50.0,  # a pyranometer reads a little below zero at night
        1600.0,
        r"g|g?gh|ghi|sun|solar|global|allskysfcswdwn|(?:global|solar|shortwave|sonnen|horizontal)*"
        + _SUN,
        r"global|ghi|solar|solrad|shortwave|^slr|^sw(?:down|in$|gdn)|^q$",
        _NOT_GLOBAL,
    ),
    "pressure": Quantity(
        "pressure_column",
        dim.PRESSURE,
        40e3,
        115e3,
        r"p|ps|sp|baro|(?:air|station|surface|atmospheric|barometric|luft)?(?:pressure|pres+|druck)",
        r"pres|druck|baro|^bp|patm|qfe",
        r"max|min|std|vap|dampf|sea|msl|meer|qnh|qff|red|rel|diff|tend",
    ),
    "wind": Quantity(
        "wind_column",
        dim.VELOCITY,
        -1.0,  # an anemometer's offset
        75.0,
        r"(?:ws|wg|wspd|wind|windspeed|windvelocity|windgeschwindigkeit)(?:\d+m)?",
        r"[wv]ind|^ws|v[ei]\w+vi?ent",
        r"max|min|std|high|dev|gust|peak|boe|spitze|dir|component|vert|^[uvw]wind|wind[uvw]$",
    ),
    # The rest only stand in where the humidity or the irradiance is missing.
    "dew point": Quantity(
        "humidity_column",
        dim.TEMPERATURE,
        173.15,
        313.15,
        r"(?:dewpoint|dewpt|dwpt|taupunkt|td|tdew|t2mdew)(?:temp|temperature?)?(?:2m)?",
        r"dew|taupunkt",
        rf"{_NOT_THE_AIR}|depression|spread",
    ),
    "direct normal irradiance": Quantity(
        "irradiance_column",
        dim.HEAT_FLUX,
        -50.0,
        1600.0,
        rf"dni|dn|bni|gbn|(?:direct|direkt|beam)+normal{_SUN}?",
    ),
    "direct irradiance": Quantity(
        "irradiance_column",
        dim.HEAT_FLUX,
        -50.0,
        1600.0,
        rf"bhi|gbh|(?:direct|direkt|beam){_SUN}?horizontal{_SUN}?",
    ),
    "diffuse irradiance": Quantity(
        "irradiance_column",
        dim.HEAT_FLUX,
        -50.0,
        1600.0,
        rf"dhi|df|dif|gdh|diffuse?(?:horizontal)?{_SUN}?(?:horizontal)?",
    ),
}
_SPELLINGS = {"kW-hr": "kWh", "MJ/hr": "MJ/m2/h", "mp/h": "mph", "kmh": "km/h", "kph": "km/h"}
_SPELLINGS |= {"sq.m": "m2", "Ly": "cal/cm2", "mb": "mbar"}
_KNOTS = ("kn", "kt", "kts", "knots")
_SCALED = re.compile(r"(?:0[.,](0*)1|1/1(0*)0|tenths?(?: of)?(?: an?)?)\s*(\D.*)", re.IGNORECASE)


def plain(name: str) -> str:
    return re.sub(r"[\W_]", "", normalize("NFD", name.casefold()))  # so accents go too


def shown(value: float, quantity: str) -> str:
    if quantity == "pressure":
        return f"{value / 100:.6g} hPa"
    return format_value(value, QUANTITIES[quantity].dimension)


def in_si(values: Values, unit: str, quantity: str, seconds: float | Values) -> Values:
    """The unit may be scaled, as in `0.1 °C`. Sunshine may be an energy for each `seconds`."""
    dimension = QUANTITIES[quantity].dimension
    if scaled := _SCALED.fullmatch(unit):
        values, unit = values / 10 ** (1 + len(scaled[1] or scaled[2] or "")), scaled[3]
    if dimension is not dim.HEAT_FLUX:
        return _converted(values, _SPELLINGS.get(unit, unit), dimension)
    for spelling, ours in _SPELLINGS.items():
        unit = unit.replace(spelling, ours)
    try:
        return _converted(values, unit, dim.IRRADIATION) / seconds
    except InputError:
        return _converted(values, unit, dimension)


def _converted(values: Values, unit: str, dimension: Dimension) -> Values:
    if dimension is dim.FRACTION and unit in ("-", "1"):
        return values.copy()
    if dimension is dim.VELOCITY and unit.lower() in _KNOTS:
        return values * (1852.0 / 3600.0)
    try:
        (times, over, shift), basis, _, _ = conversion(unit, dimension)
    except InputError as error:
        raise error.led_by(f"in {unit!r},") from None
    if basis != "plain":
        raise TableError(
            f"{unit!r} is not absolute.", fix="Give the barometer's reading, as in hPa."
        )
    return (values + shift) * times / over
