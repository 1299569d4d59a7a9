"""A line as it is being drawn: a rated plant, and what an engineer might ask of it."""

from itertools import pairwise
from math import exp, log
from random import Random
from typing import NamedTuple

import units
from flowsheet import Flowsheet


class Beyond(NamedTuple):
    """A target that physics rules out, whatever the varied parameters do."""

    address: str
    to: str
    why: str
    unless_varied: tuple[str, ...] = ()
    against: str | None = None  # another target, which must be set too and may take the blame


class Drawing:
    def __init__(self, name, random: Random):
        self.plant, self.random = Flowsheet(name), random
        self.pairs, self.beyond = [], []
        self.alike = ()  # targets of which one fixes the others, though a kink can hide that
        self.sizes, self.product, self.window = [], None, None

    def between(self, low, high):
        return self.random.uniform(low, high)

    def spread(self, low, high):
        """Evenly on a logarithmic scale."""
        return exp(self.between(log(low), log(high)))

    def chance(self, share):
        return self.random.random() < share

    def typed(self, low, high, unit, times=1.0):
        return text(times * self.between(low, high), unit)

    def add(self, name, kind, **parameters):
        self.plant.add(getattr(units, kind)(name, **parameters))

    def link(self, *links):
        for link in links:
            self.plant.connect(*link.split(" -> "))

    def chain(self, source, *names):
        """From an outlet, through units that have an `inlet` and an `out`, to an inlet."""
        *through, target = names
        ports = [source, *(f"{name}.{p}" for name in through for p in ("inlet", "out")), target]
        for outlet, inlet in list(pairwise(ports))[::2]:
            self.plant.connect(outlet, inlet)

    def pair(self, target, *varied):
        """Name a parameter twice to make it twice as likely."""
        self.pairs += [(target, vary) for vary in varied]

    def rule_out(self, *arguments, **conditions):
        self.beyond.append(Beyond(*arguments, **conditions))

    def fit(self, sizes, product, window):
        """Scale these sizes together until `product`, which rises with them, is in `window`."""
        self.sizes, self.product, self.window = sizes, product, window

    def cake(self, low=300, high=10_000):
        """The feed. Flows are in kg/h, and `water` is what drying to 90 %DS takes out."""
        self.flow, self.dryness = self.spread(low, high), self.between(0.17, 0.32)
        self.solids = self.flow * self.dryness
        self.water = self.flow - self.solids / 0.9
        self.heat = 0.75 * self.water  # kW, roughly
        self.add(
            "cake",
            "SludgeFeed",
            flow=text(self.flow, "kg/h"),
            dryness=text(100 * self.dryness, "%DS"),
            temperature=self.typed(8, 30, "°C"),
        )

    def dries(self, address, *varied):
        """A dryness as a target. No vapour that condenses on cold cake can double its mass."""
        self.pair(address, *varied)
        self.rule_out(address, text(50 * self.dryness, "%DS"), "it is far wetter than the cake")

    def back_mix(self, source, feed, product, mix=(0.55, 0.75)):
        """Return dried product to the feed, perhaps through a screen and a cooler."""
        aim = self.between(*mix)
        recycle = self.flow * max(aim - self.dryness, 0.01) / (0.9 - aim)
        fraction = recycle / (recycle + self.solids / 0.9)
        self.add("mixer", "BackMixer", specific_power=self.typed(0, 3, "kWh/t"))
        self.link(f"{source} -> mixer.wet", f"mixer.out -> {feed}")
        back, through, inlet = "split.branch", [], product
        if screened := fraction > 0.5 and self.chance(0.25):
            fines = self.between(0.05, 0.25)
            fraction, inlet, through = 1 - (1 - fraction) / (1 - fines), "screen.product", ["bin"]
            self.add("screen", "Screen", fines_fraction=text(100 * fines, "%"))
            self.add("bin", "Mixer")
        self.add("split", "Splitter", fraction=text(100 * fraction, "%"))
        self.link(f"{inlet} -> split.inlet")
        if screened:
            self.link(f"{product} -> screen.inlet", "screen.fines -> bin.inlet")
        if mix[0] > 0.5 and self.chance(0.6):
            self.add("cooler", "Cooler", outlet_temperature=self.typed(30, 45, "°C"))
            through.append("cooler")
        self.chain(back, *through, "mixer.dry")
        self.dries("mixer.out.dryness", *["split.fraction"] * 4)
        self.rule_out(
            "mixer.out.dryness",
            "99.5 %DS",
            "the mix would be drier than the product's target",
            against=f"{product}.dryness",
        )


def text(value, unit):
    return f"{float(f'{value:.4g}')!r} {unit}"
