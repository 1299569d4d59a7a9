"""One call of the paddle dryer, by both models"""

from properties import Gas, Sludge
from tests.benchmarks.clock import best_time, milliseconds
from units import PaddleDryer, State
from units.settings import SiteSettings, default_sludge

HEADER = ("70 m², 1,300 kg/h", "Call")

_LAYERED = {"model": "two_dimensional"}
_WAYS = {
    "Markov": {},
    "two-dimensional": _LAYERED,
    "two-dimensional, 60 rpm": {**_LAYERED, "speed": "60 rpm"},
    "two-dimensional, unmixed": {**_LAYERED, "mixing": False},
    "two-dimensional, 48 layers": {**_LAYERED, "layers": 48},
}


def rows(options):
    material, site = default_sludge(), SiteSettings("plant").site()
    feed = Sludge.at(293.15, organic=0.05, mineral=0.022, water=0.289, material=material)
    no_gas = Gas(0.0, 0.0, 0.0, 0.0, 0.0, site.pressure)
    for name, changes in _WAYS.items():
        dryer = PaddleDryer("dryer", area="70 m2", steam_pressure="4 bara", speed="12 rpm")
        dryer.set(**changes)
        around = {"site": site, "sludge": material, "feed": feed, "gas": no_gas}
        state = State({**dryer.in_si(site.pressure, None), **around})
        yield name, milliseconds(best_time(lambda d=dryer, s=state: d.run(s), seconds=0.2))
