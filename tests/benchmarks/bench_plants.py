"""Example plants, once loaded"""

from itertools import cycle

import flowsheet
from tests.benchmarks.caches import forget
from tests.benchmarks.clock import ROOT, best_time, milliseconds
from tests.plants import case

HEADER = ("Plant", "Solve", "Passes", "Times contact_backmix")


def _warm_paddle_line():
    """Each solve starts from the answer for a feed that differs by 1 %."""
    plant, flows = case("paddle_line"), cycle(("2525 kg/h", "2500 kg/h"))
    last = [plant.solve()]

    def solve():
        last[0] = plant.solve(start=last[0])

    return best_time(solve, lambda: plant.set("cake.flow", next(flows))), last[0]


def rows(options):
    times = {}
    for path in sorted((ROOT / "examples").glob("*.toml")):
        plant = flowsheet.load(path)
        times[path.stem] = best_time(plant.solve, forget), plant.solve()
    times["paddle_line, warm start"] = _warm_paddle_line()
    for name, (seconds, result) in sorted(times.items()):
        ratio = seconds / times["contact_backmix"][0]
        yield name, milliseconds(seconds), f"{result.si('solver.passes'):.0f}", f"{ratio:.1f}"
