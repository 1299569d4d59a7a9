"""One call of each rate-based dryer, at the solution of its example, and of each batch trial"""

import flowsheet
from tests.benchmarks.caches import forget
from tests.benchmarks.clock import ROOT, best_time, milliseconds
from tests.units.test_batch import charge, piece
from units import State
from units.dryers.base import Dryer
from units.framework.declarations import Choice

HEADER = ("Example", "Unit", "Type", "Options, in SI", "One call")

# Changes to a dryer's inputs, by its type or its model.
_VARIANTS = {
    "DrumDryer": ({"direction": "counter_current"},),
    "two_dimensional": ({"speed": 1.0}, {"mixing": False}, {"layers": 48}),
}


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
            kind = type(unit).__name__
            for changes in ({}, *_VARIANTS.get(inputs.get("model", kind), ())):
                values = {**inputs, **changes}
                shown = [
                    k for k, s in unit.settings.items() if isinstance(s, Choice) or k in changes
                ]
                seconds = best_time(lambda u=unit, v=values: u.run(State(v)), forget, seconds=0.2)
                chosen = ", ".join(f"{key} = {values[key]}" for key in shown)
                yield path.stem, name, kind, chosen, milliseconds(seconds)
    for name, trial in (("dry_drum_charge", charge), ("dry_extrudate", piece)):
        seconds = best_time(lambda t=trial: t(dryness="20 %DS"), seconds=0.2)
        yield "", "", name, "steps = 1000", milliseconds(seconds)
