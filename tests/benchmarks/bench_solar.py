"""Solar hall"""

import flowsheet
from tests.benchmarks.caches import forget
from tests.benchmarks.clock import ROOT, best_time, milliseconds
from tests.units.solar_halls import hall, repeated, stepped

HEADER = ("What", "Time")


def rows(options):
    for area in ("600 m2", "1000 m2"):
        for years in (1, 10):
            unit, state = hall(weather=repeated(8760 * years), area=area)
            time = best_time(lambda unit=unit, state=state: unit.run(state), forget)
            yield f"periodic state of {area}, {years} × 8,760 h", milliseconds(time)
    unit, state = hall()
    stock = unit.first_stock(state)
    time = best_time(lambda: list(stepped(unit, state, stock, range(500))))
    yield "one stepped hour", milliseconds(time / 500)
    for name in ("solar_hall", "solar_predrying"):
        plant = flowsheet.load(ROOT / f"examples/{name}.toml")
        yield name, milliseconds(best_time(plant.solve, forget))
