"""What the plant and its batch trials give for each measurement."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from math import nan
from typing import NamedTuple

import numpy as np

from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.studies.calibration.data import Data
from flowsheet.studies.calibration.parameters import Unknown
from flowsheet.studies.calibration.trials import TIME, run_trial
from flowsheet.studies.common.addresses import with_changes
from flowsheet.studies.common.arrays import Labels, Mask, Numbers
from flowsheet.studies.common.failures import Failure, failure_of
from flowsheet.studies.common.runner.evaluator import Evaluator
from properties import dimensions as dim
from properties.errors import InfeasibleError, InputError, SolveError
from units.framework.notice import Notice


def _no_value(cause: str) -> Failure:
    return failure_of(InfeasibleError(cause, code="undefined_value"))


_BEYOND_THE_TRIAL = _no_value("it lies beyond the trial's 'duration'.")


class Outcome(NamedTuple):
    indices: Labels  # of the measurements under one condition
    values: Numbers
    failure: Failure | None = None
    warnings: Sequence[Notice] = ()


class Model:
    def __init__(self, plant: Plant, data: Data, unknowns: Sequence[Unknown]) -> None:
        self.plant, self.data, self.unknowns = plant, data, unknowns
        self.evaluator = Evaluator(plant)
        self._starts: dict[int, Result] = {}
        self._members = [np.flatnonzero(data.condition == n) for n in range(len(data.conditions))]

    def with_data(self, data: Data) -> "Model":
        """For the same rows at other conditions, each started from its last solution."""
        twin = copy(self)
        vars(twin).update(data=data, _starts=dict(self._starts))
        return twin

    def predict(self, at: Numbers, wanted: Mask) -> Numbers:
        predicted = np.full(len(wanted), nan)
        for outcome in self.outcomes(at, wanted):
            predicted[outcome.indices] = outcome.values
        return predicted

    def outcomes(self, at: Numbers, wanted: Mask) -> Iterator[Outcome]:
        fitted = {u.address: u.value(x) for u, x in zip(self.unknowns, at, strict=True)}
        for number in np.unique(self.data.condition[wanted]).tolist():
            run = self._trial if self.data.conditions[number].trial else self._solve
            yield run(number, fitted)

    def _solve(self, number: int, fitted: Mapping[str, float]) -> Outcome:
        data, indices = self.data, self._members[number]
        self.evaluator.start = self._starts.get(number, self.evaluator.start)
        point = self.evaluator({**dict(data.conditions[number].changes), **fitted})
        values = np.full(len(indices), nan)
        if point.result is None:
            return Outcome(indices, values, point.failure)
        result = self._starts[number] = point.result
        failure = None
        for kind in np.unique(data.kind[indices]):
            column, own = data.kinds[kind], data.kind[indices] == kind
            address = column.address
            if not column.curve:
                values[own] = result.si(address)
            elif address.port in result.profiles(address.owner):
                columns = result.profile(address.owner, str(address.port)).columns
                axis = next(iter(columns.values()))
                # The first and last cell reach from their centres to the ends of the unit.
                beyond = None if axis.dimension == dim.FRACTION else nan
                if address.name in columns:
                    curve = columns[address.name].values
                    where = data.where[indices[own]]
                    values[own] = np.interp(where, axis.values, curve, beyond, beyond)
            if not np.isfinite(values[own]).all():
                failure = _no_value(
                    f"the model gives no {column.dimension.name} for '{address}' there."
                )
        return Outcome(indices, values, failure, point.warnings)

    def _trial(self, number: int, fitted: Mapping[str, float]) -> Outcome:
        data, indices = self.data, self._members[number]
        _, unit, changes, conditions = data.conditions[number]
        times, values = data.where[indices], np.full(len(indices), nan)
        try:
            plant = with_changes(self.plant, {**dict(changes), **fitted})
            curves = run_trial(plant, unit, dict(conditions), float(times.max()))
        except (InputError, SolveError) as error:
            return Outcome(indices, values, failure_of(error))
        for kind in np.unique(data.kind[indices]):
            own, curve = data.kind[indices] == kind, curves.si(data.kinds[kind].address.name)
            values[own] = np.interp(times[own], curves.si(TIME), curve)
        values[times > curves.si(TIME)[-1] * (1.0 + 1e-6)] = nan
        late = None if np.isfinite(values).all() else _BEYOND_THE_TRIAL
        return Outcome(indices, values, late, [w._replace(unit=unit) for w in curves.warnings])
