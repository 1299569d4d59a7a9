"""The silo's ways to be set: steady, and in an hour of a year, empty, part full and full."""

from properties import Sludge
from units.framework.sections import default_sludge
from units.framework.unit import Stock


def holding(kilograms):
    cake = Sludge.at(290.0, organic=0.15, mineral=0.1, water=0.75, material=default_sludge())
    return {"hour": 0, "opening_stock": Stock((cake * kilograms,))}


RANGES = {
    "Silo": [
        {"capacity": (1, 100, "t")},
        {"capacity": (1, 30, "t"), "state": holding(5e3)},
        {"capacity": (1, 30, "t"), "discharge": (0, 20, "t/h"), "state": holding(0.0)},
        {"capacity": (1, 30, "t"), "discharge": (0, 20, "t/h"), "state": holding(1e4)},
    ]
}
