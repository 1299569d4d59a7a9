"""Errors that are the same in every run, so that more runs do not shrink them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from flowsheet.studies.calibration.columns import Column
from flowsheet.studies.calibration.data import Data
from flowsheet.studies.calibration.model import Model
from flowsheet.studies.calibration.regression import Fit
from flowsheet.studies.calibration.statistics import newton_step
from flowsheet.studies.common.arrays import Numbers
from units.framework.notice import Notice

_STEP = 0.05  # standard deviations


def shifts_of_the_fit(model: Model, found: Fit) -> dict[Column, Numbers]:
    """How far each parameter moves if a meter or a constant is off by one standard deviation."""
    shifts = {}
    for column, deviations in model.data.common.items():
        change = deviations if column.role == "measured" else _effect(model, found, column)
        shifts[column] = abs(newton_step(found.jacobian, (change / found.deviation)[found.used]))
    return shifts


def widened(own: Numbers, shifts: dict[Column, Numbers], coverage: float) -> Numbers:
    """An error or a half width. A measurement's uncertainty is in `own` too, so it counts once."""
    measured, inputs = (
        coverage * np.sqrt(sum(s**2 for c, s in shifts.items() if c.role == role))
        for role in ("measured", "set")
    )
    return np.asarray(np.hypot(np.maximum(own, measured), inputs))


def about_common_errors(
    names: Sequence[str], own: Numbers, shifts: dict[Column, Numbers]
) -> Iterator[Notice]:
    for index, name in enumerate(names):
        worst = max(shifts, key=lambda column: shifts[column][index], default=None)
        if worst and shifts[worst][index] > own[index]:
            message = (
                f"the largest part of the interval of '{name}' is the uncertainty of "
                f"'{worst.heading}'. More runs will not narrow it; knowing that value better will."
            )
            yield Notice("common_error", message, name.split(".")[0])


def _effect(model: Model, found: Fit, column: Column) -> Numbers:
    """What an input's standard deviation does to each prediction. Either side will serve."""
    effect = np.full(len(found.used), np.nan)
    for step in (_STEP, -_STEP):
        if (wanted := found.used & np.isnan(effect)).any():
            moved = model.with_data(_moved(model.data, column, step)).predict(found.at, wanted)
            effect[wanted] = ((moved - found.predicted) / step)[wanted]
    return np.where(np.isnan(effect), 0.0, effect)


def _moved(data: Data, column: Column, step: float) -> Data:
    changes = dict(zip(data.condition.tolist(), (step * data.common[column]).tolist(), strict=True))
    key = column.address.name if column.of_trial else str(column.address)

    def moved(values: tuple[tuple[str, Any], ...], number: int) -> tuple[tuple[str, Any], ...]:
        return tuple((k, v + changes.get(number, 0.0) if k == key else v) for k, v in values)

    conditions = (
        each._replace(changes=moved(each.changes, n), conditions=moved(each.conditions, n))
        if not column.of_trial or each.trial == column.address.owner
        else each
        for n, each in enumerate(data.conditions)
    )
    return replace(data, conditions=tuple(conditions))
