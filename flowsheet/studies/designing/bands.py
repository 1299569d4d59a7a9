"""Each line's error bands, and the same plausible worlds for all lines.

Each uncertain input is tried alone at its P10 and P90, and the effects are added up. An input that
two lines share, such as the sludge's isotherm or a belt's rate, takes the same draw in both.
"""

from collections.abc import Iterator, Mapping, Sequence
from math import isfinite, nan
from typing import NamedTuple

import numpy as np

from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.studies.common.addresses import with_changes
from flowsheet.studies.common.arrays import Numbers
from flowsheet.studies.common.rating import as_needed
from flowsheet.studies.common.response import Band, Response, normal_draws
from flowsheet.studies.common.runner.evaluator import Evaluator
from flowsheet.studies.common.spreads import P90, spreads_of
from flowsheet.studies.designing import aims
from properties.errors import InputError, SolveError

RULES = "the design rules"
_RULES_OFF_BY = 1.1  # by judgement, in the energy: conveyors, start-ups, fouling and part load
_DRAWS = 4096
_ENERGY = (
    "economics.annual_energy_cost",
    "economics.annual_carbon_dioxide",
    "plant.primary_energy",
)
_RUNNING = {_ENERGY[0]: 1.0, "economics.annual_disposal_cost": 1.0}
_RUNNING |= {"economics.annual_polymer_cost": 1.0, "economics.annual_revenue": -1.0}
_PARTS = (*_RUNNING, *_ENERGY[1:], "plant.footprint", "economics.equipment_capital")


class Effects(NamedTuple):
    """What each input does to each of a line's figures."""

    inputs: list[str]  # addresses
    keys: list[str]  # the same in each line that shares the input
    responses: Mapping[str, Response]  # by figure
    gaps: list[str]  # the inputs at one of whose ends there is no solution


def effects_of(plant: Plant, built: Result) -> Effects:
    """`plant` is sized anew for each input, on the usual cake. That scales the figures as built."""
    trims = {spec.trim: built.si(spec.trim) for spec in plant.specifications if spec.trim}
    plant = with_changes(as_needed(plant), trims)  # so that it needs just the sizes that it has
    try:
        centre = plant.solve()
    except (InputError, SolveError):
        return Effects([], [], {}, ["all"])
    spreads, gaps = spreads_of(plant, centre), []
    ends = np.empty((2, len(spreads) + 1, len(_PARTS)))
    for n, spread in enumerate(spreads):
        for side, value in enumerate(spread.at(np.array([-P90, P90])).tolist()):
            if value == spread.median:
                ends[side, n] = [centre.si(part) for part in _PARTS]
                continue
            point = Evaluator(plant, _PARTS, start=centre)(spread.changes(value))
            ends[side, n] = point.values
            gaps += [str(spread.address)] * bool(point.failure)
    was, now = (np.array([each.si(part) for part in _PARTS]) for each in (centre, built))
    factors = [_RULES_OFF_BY if part in _ENERGY else 1.0 for part in _PARTS]
    ends[:, -1] = was / factors, was * factors
    scale = np.divide(now, was, out=np.ones_like(now), where=was != 0.0)
    steps = dict(zip(_PARTS, np.moveaxis((ends - was) * scale, -1, 0), strict=True))
    responses = {
        figure: Response.of(value, value + step, np.empty(0))
        for figure, step in _of_figures(steps, built)
        if isfinite(value := aims.value_of(built, figure))
    }
    inputs = [str(spread.address) for spread in spreads]
    keys = [f"{type(plant.owner(s.address.owner)).__name__}.{s.address.name}" for s in spreads]
    return Effects([*inputs, RULES], [*keys, RULES], responses, list(dict.fromkeys(gaps)))


def _of_figures(steps: Mapping[str, Numbers], built: Result) -> Iterator[tuple[str, Numbers]]:
    running = np.sum([sign * steps[part] for part, sign in _RUNNING.items()], axis=0)
    yield aims.OPERATING, running
    capital, upkeep = built.si("economics.total_capital"), built.si("economics.maintenance")
    share = built.si("economics.annual_capital_cost") / capital + upkeep if capital else nan
    yield aims.ANNUALISED, running + np.nan_to_num(share * steps["economics.equipment_capital"])
    yield aims.CO2, steps["economics.annual_carbon_dioxide"]
    yield aims.ENERGY, steps["plant.primary_energy"] * built.si("plant.operating_hours")
    yield aims.LAND, steps["plant.footprint"]


def drawn_together(every: Sequence[Effects]) -> list[dict[str, Numbers]]:
    """Each line's figures in the same plausible worlds. The rules err apart in each line."""
    keyed = [[f"{k} {n}" if k == RULES else k for k in e.keys] for n, e in enumerate(every)]
    columns = {key: n for n, key in enumerate(sorted({key for keys in keyed for key in keys}))}
    draws = normal_draws(_DRAWS, max(len(columns), 1))
    return [
        {f: r.at(draws[:, [columns[key] for key in keys]]) for f, r in effects.responses.items()}
        for effects, keys in zip(every, keyed, strict=True)
    ]


def bands_of(effects: Effects, drawn: Mapping[str, Numbers], result: Result) -> dict[str, Band]:
    found = {}
    for figure, response in effects.responses.items():
        low, high = np.percentile(drawn[figure], (10, 90)).tolist()
        dimension = aims.dimension_of(figure, result.currency)
        drivers = response.drivers(effects.inputs)
        found[figure] = Band(aims.value_of(result, figure), low, high, dimension, drivers)
    return found
