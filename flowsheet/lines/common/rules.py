"""Estimates that the lines' design rules share, and their values as a case file has them."""

from typing import NamedTuple

from flowsheet.case.brief import Brief
from properties import dimensions as dim
from properties import dry_gas, water
from properties.quantities import format_value, read
from properties.quantities.numbers import write_number
from properties.streams import Gas
from properties.streams.gas_stream import humidity_at

ALL_YEAR = 8760 * 3600.0
TONNE_AN_HOUR = 1000.0 / 3600.0
DRYING_HEAT = 2.7e6  # J for each kg of water, for first estimates only
MARGIN = "10 %"  # on the size of each dryer
_TOWER_APPROACH, _COLDEST_WATER = 4.0, 283.15


def rounded(value: float, unit: str, digits: int = 3) -> str:
    return f"{write_number(float(f'{value:.{digits}g}'))} {unit}"


def celsius(temperature: float) -> str:
    return f"{write_number(round(temperature - water.ZERO_CELSIUS, 1) + 0.0)} °C"


def percent(share: float) -> str:
    return rounded(100.0 * share, "%")


def percent_ds(dryness: float, digits: int = 4) -> str:
    return rounded(100.0 * dryness, "%DS", digits)


def kilowatts(power: float) -> str:
    return rounded(power / 1e3, "kW")


def kg_per_hour(flow: float) -> str:
    return rounded(flow * 3600.0, "kg/h")


def kelvin(typed: str) -> float:
    return read(typed, dim.TEMPERATURE).value


def share_of(typed: str) -> float:
    return read(typed, dim.FRACTION).value


def area_text(area: float) -> str:
    return format_value(float(f"{area:.4g}"), dim.AREA)


def humidity(dew_point: float, pressure: float) -> float:
    return humidity_at(water.saturation_pressure(dew_point), pressure, dry_gas.AIR_MOLAR_MASS)


class Ambient(NamedTuple):
    temperature: float
    relative_humidity: float
    cooling_water: float  # as a wet cooling tower gives it


def ambient_of(brief: Brief) -> Ambient:
    """What the brief types, or else the mean of its weather, or else the usual defaults."""
    site, weather = brief.given.site, brief.weather
    temperature, share = (
        site.in_effect()[f"ambient_{key}"]
        if weather is None or f"ambient_{key}" in site.given()
        else float(getattr(weather, key).mean())
        for key in ("temperature", "relative_humidity")
    )
    vapour = share * water.saturation_pressure(temperature)
    held = humidity_at(vapour, brief.pressure, dry_gas.AIR_MOLAR_MASS)
    wet_bulb = Gas.air(temperature, brief.pressure, dry_flow=1.0, humidity=held).wet_bulb
    return Ambient(temperature, share, max(wet_bulb + _TOWER_APPROACH, _COLDEST_WATER))
