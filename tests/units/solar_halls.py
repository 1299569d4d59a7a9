"""A hall outside any plant, for tests, validation and benchmarks."""

from dataclasses import replace

import numpy as np

from properties import Gas, Heat, Sludge
from properties.weather import example_weather
from units import SolarHall, State
from units.framework.sections import SiteSettings, default_sludge

MATERIAL, SITE = default_sludge(), SiteSettings("plant").site()
GREENSBORO = example_weather("greensboro")
NO_HEAT = Heat(0.0, 0.0, 0.0)
COLUMNS = ("temperature", "relative_humidity", "pressure", "irradiance", "wind_speed")


def cake(tonnes_a_year=2000.0, dryness=0.24, temperature=288.15):
    flow = tonnes_a_year / 31536.0
    solids = flow * dryness
    return Sludge.at(
        temperature,
        organic=0.6 * solids,
        mineral=0.4 * solids,
        water=flow - solids,
        material=MATERIAL,
    )


def synthetic(**constants):
    """A year of weather that never changes."""
    values = dict(zip(COLUMNS, (288.15, 0.6, 101325.0, 0.0, 2.0), strict=True)) | constants
    return replace(GREENSBORO, **{key: np.full(8760, value) for key, value in values.items()})


def repeated(hours):
    """Greensboro's year, cut short or repeated."""
    time = GREENSBORO.time[0] + np.arange(hours) * np.timedelta64(1, "h")
    columns = {key: np.resize(getattr(GREENSBORO, key), hours) for key in COLUMNS}
    return replace(GREENSBORO, time=time, **columns)


def hall(feed=None, weather=GREENSBORO, floor=NO_HEAT, gas=None, **parameters):
    """The unit, and its state after one call."""
    unit = SolarHall("hall", **{"area": "1000 m2", **parameters})
    values = unit.in_si(SITE.pressure, None)
    values.update(site=SITE, sludge=MATERIAL, weather=weather, hour=None, opening_stock=None)
    values.update(feed=feed or cake(), floor=floor, connected={"gas"} if gas else set())
    values["gas"] = gas or Gas(0.0, 0.0, 0.0, 0.0, 0.0, SITE.pressure)
    return unit, State({**values, **unit.run(State(values))})


def stepped(unit, state, stock, hours, **changes):
    """Each hour's outcome."""
    for hour in hours:
        outcome = unit.run(State({**vars(state), **changes, "hour": hour, "opening_stock": stock}))
        stock = outcome["closing_stock"]
        yield outcome
