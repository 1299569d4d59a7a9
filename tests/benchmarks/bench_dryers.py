"""One call of each rate-based dryer, at the solution of its example"""

import flowsheet
from tests.benchmarks.clock import ROOT, best_time, milliseconds
from units import State
from units.declarations import Choice
from units.dryer import Dryer

HEADER = ("Example", "Unit", "Type", "Options", "One call")


def rows(options):
    for path in sorted((ROOT / "examples").glob("*.toml")):
        plant = flowsheet.load(path)
        result = plant.solve()
        for name in plant.units:
            record = result._record(name)
            unit = record.unit
            # Only a rate-based dryer knows what happens along its length.
            if not (isinstance(unit, Dryer) and "length" in result.profiles(name)):
                continue
            solved = record.values
            inputs = {**solved, **unit.in_si(solved["site"].pressure, None)}
            varied = [row.address for row in result.inputs() if row.origin == "solved"]
            for key in unit.settings:
                if f"{name}.{key}" in varied:
                    inputs[key] = solved[key]
            chosen = [
                str(inputs[key]) for key, kind in unit.settings.items() if isinstance(kind, Choice)
            ]
            seconds = best_time(lambda u=unit, v=inputs: u.run(State(v)), seconds=0.2)
            yield path.stem, name, type(unit).__name__, ", ".join(chosen), milliseconds(seconds)
