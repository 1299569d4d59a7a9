"""Small recycles with closed forms. Flows are in kg/s."""

from math import sqrt

from tests.plants import cake, wired
from tests.solver.random_plants import MoistureRemover
from units import ComponentSplitter, Mixer, Splitter

SOLIDS, WATER = 2500 * 0.22 / 3600, 2500 * 0.78 / 3600
METHODS = ("auto", "direct", "wegstein", "broyden", "newton")


def remover(water=0.3, solids=0.0, name="remover"):
    return ComponentSplitter(name, solids_fraction=solids, water_fraction=water)


def loop(recycle=0.5, process=None, **feed):
    return wired(
        [cake(**feed), Mixer("mix"), process or remover(), Splitter("split", fraction=recycle)],
        "cake.out -> mix.inlet",
        "mix.out -> remover.inlet",
        "remover.rest -> split.inlet",
        "split.branch -> mix.inlet",
    )


def nonlinear_loop(recycle, strength):
    return loop(recycle, MoistureRemover("remover", strength=strength))


def nonlinear_water(recycle, strength):
    """The root of w = WATER + recycle w (1 - strength w / (solids + w))."""
    solids = SOLIDS / (1 - recycle)
    a, b, c = 1 - recycle + recycle * strength, SOLIDS - WATER, -WATER * solids
    return (-b + sqrt(b * b - 4 * a * c)) / (2 * a)
