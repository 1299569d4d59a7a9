"""Small plants that several tests build on."""

from pathlib import Path

import flowsheet
from flowsheet import Flowsheet
from units import AirFeed, SludgeFeed

CASES = Path(__file__).parent / "cases"
EXAMPLES = Path(__file__).parents[1] / "examples"


def case(name, **changes):
    """An acceptance case. In `changes`, a double underscore stands for an address's dot."""
    plant = flowsheet.load(CASES / f"{name}.toml")
    for address, value in changes.items():
        plant.set(address.replace("__", "."), value)
    return plant


def example(name):
    return flowsheet.load(EXAMPLES / f"{name}.toml")


def wired(units, *links):
    plant = Flowsheet("test")
    plant.add(*units)
    for link in links:
        plant.connect(*link.split(" -> "))
    return plant


def cake(name="cake", **parameters):
    usual = {"flow": "2500 kg/h", "dryness": "22 %DS", "temperature": "15 °C"}
    return SludgeFeed(name, **{**usual, **parameters})


def air(name="air", **parameters):
    return AirFeed(name, **{"dry_flow": "1 kg/s", "humidity": "10 g/kg", **parameters})


def codes(result):
    return [(warning.unit, warning.code) for warning in result.warnings]
