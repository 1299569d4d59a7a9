"""Belt dryer and single extrudate"""

import flowsheet
from tests.benchmarks.clock import ROOT, best_time, milliseconds
from tests.units.test_belt_random import air, sludge, zone
from tests.units.test_extrudate import run

HEADER = ("What", "Time")


def rows(options):
    unit, state = zone(sludge(), air(), area="50 m2")
    yield "one call of a zone", milliseconds(best_time(lambda: unit.run(state)))
    yield "one extrudate", milliseconds(best_time(run))
    plant = flowsheet.load(ROOT / "examples/belt_line.toml")
    for flow in (500, 1000, 1500):
        plant.set("cake.flow", f"{flow} kg/h")
        yield f"belt_line at {flow} kg/h", milliseconds(best_time(plant.solve))
