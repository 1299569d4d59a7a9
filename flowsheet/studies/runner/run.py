"""Solving a list of points."""

from collections.abc import Iterable, Sequence

import numpy as np

from flowsheet.core.plant import Plant
from flowsheet.studies.results import Tally
from flowsheet.studies.runner.evaluator import Changes, Evaluator
from flowsheet.studies.runner.points import Points, RunOptions, check_count


def run_points(
    plant: Plant, changes: Sequence[Changes], get: Iterable[str], options: RunOptions | None = None
) -> Points:
    check_count(len(changes))
    evaluator, tally = Evaluator(plant, get), Tally()
    values, errors, codes = np.empty((len(changes), len(evaluator.outputs))), [], []
    for row, change in enumerate(changes):
        point = evaluator(change)
        values[row] = point.values
        errors.append(point.error)
        codes.append(" ".join(tally.add(point.warnings, f"at point {row + 1}")))
    return Points(values, tuple(errors), tuple(codes), tuple(tally.warnings()))
