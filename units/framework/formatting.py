"""Short forms of the quantities that messages mention most."""

from properties import dimensions as dim
from properties.quantities import format_value


def celsius(temperature: float) -> str:
    return format_value(temperature, dim.TEMPERATURE)


def bar(pressure: float) -> str:
    return format_value(pressure, dim.PRESSURE)


def kg_per_hour(flow: float) -> str:
    return format_value(flow, dim.MASS_FLOW)


def kilowatts(duty: float) -> str:
    return format_value(duty, dim.HEAT_FLOW)


def percent(fraction: float) -> str:
    return format_value(fraction, dim.FRACTION)


def percent_ds(dryness: float) -> str:
    return format_value(dryness, dim.DRYNESS)
