"""Small fired plants, at the conditions that tests/stoichiometry.py assumes."""

from tests.plants import air, cake, wired
from units import Boiler, Burner, Heater, Incinerator, WaterFeed

METHANE = {"fuel": "biogas", "methane_share": "100 %"}


def at_standard(plant):
    plant.set("plant.ambient_temperature", "25 °C")
    plant.set("plant.ambient_relative_humidity", "0 %")
    plant.set("sludge.binding_energy", "0 kJ/kg")
    return plant


def burner(gas=None, **parameters):
    feed = air(**{"temperature": "25 °C", "humidity": "0 g/kg", **(gas or {})})
    return at_standard(wired([feed, Burner("fire", **parameters)], "air.out -> fire.inlet"))


def boiler(**parameters):
    """It serves 1000 kW that warm water from 15 to about 63 °C."""
    units = [WaterFeed("water", flow="5 kg/s"), Heater("user", duty="1000 kW")]
    links = "water.out -> user.inlet", "user.heat -> fire.demand"
    return at_standard(wired([*units, Boiler("fire", **parameters)], *links))


def incinerator(dryness, **parameters):
    """It burns 1 kg/s of dry solids."""
    feed = cake(flow=None, solids_flow="1 kg/s", dryness=dryness, temperature="25 °C")
    return at_standard(wired([feed, Incinerator("fire", **parameters)], "cake.out -> fire.feed"))
