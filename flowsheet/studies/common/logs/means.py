"""The means of the meters: over steps of a log, or as its rows give them."""

from math import hypot, isnan, nan, sqrt
from typing import NamedTuple

import numpy as np

from flowsheet.plant import Plant
from flowsheet.studies.common.arrays import Labels
from flowsheet.studies.common.columns import table_error
from flowsheet.studies.common.logs.meters import COVERAGE, Mean, Meter
from flowsheet.studies.common.logs.readings import Log
from flowsheet.studies.common.logs.steps import Omission, Steps, steps_of
from properties.errors import FaultList
from units.framework.notice import Notice


class LogMeans(NamedTuple):
    means: list[Mean]
    period: str
    logged: float
    used: float
    omissions: list[Omission]
    warnings: list[Notice]


def reduce_log(log: Log, plant: Plant) -> LogMeans:
    """One mean for each meter, over the time in which all of them were good."""
    if log.is_one_row:
        means = [mean for row in means_by_row(log).values() for mean in row]
        return LogMeans(_with_doubt(log, means), "one row", nan, nan, [], [])
    steps = steps_of(log, plant)
    used, warnings = np.flatnonzero(steps.use), list(steps.warnings)
    for name, samples in steps.samples.items():
        if (count := len(np.unique(samples.nearest[used]))) < 3:
            message = (
                f"'{name}' rests on {count} sample(s), too few to show their scatter. Its "
                "uncertainty must cover the sampling too."
            )
            warnings.append(Notice("few_samples", message, "log"))
    means = _with_doubt(log, [mean_over(steps, meter, used) for meter in steps.meters])
    logged, in_use = float(steps.lengths.sum()), float(steps.lengths[used].sum())
    return LogMeans(means, steps.period(), logged, in_use, steps.omissions, warnings)


def mean_of(meter: Meter, value: float, scatter: float = 0.0) -> Mean:
    """Averaging does not shrink the meter's own error."""
    return Mean(meter, value, hypot(meter.uncertainty.at(value) / COVERAGE, scatter))


def mean_over(steps: Steps, meter: Meter, which: Labels) -> Mean:
    name, lengths = meter.column, steps.edges[which + 1] - steps.edges[which]
    weights = lengths * steps.weights[name][which]
    weights, scatter = weights if weights.sum() > 0 else lengths, 0.0
    if samples := steps.samples.get(name):
        nearest = samples.nearest[which]
        taken, shares = samples.values[np.unique(nearest)], np.bincount(nearest, weights)
        if len(taken) > 1:
            scatter = float(taken.std(ddof=1) * sqrt((shares**2).sum()) / shares.sum())
    return mean_of(meter, float(np.average(steps.values[name][which], weights=weights)), scatter)


def means_by_row(log: Log) -> dict[int, list[Mean]]:
    """Take the rows as means that were worked out elsewhere, as for trials. They count from 0.

    In the long form, the readings of one time are one row.
    """
    found, first, faults = dict[int, list[Mean]](), dict[float, int](), FaultList()
    for meter, rows, times, values, _ in log.readings:
        for row, time, value in zip(rows.tolist(), times.tolist(), values.tolist(), strict=True):
            if isnan(value):
                continue
            if meter.totaliser:
                cause, fix = "is a totaliser, which needs two readings", "Give its mean flow."
            elif not meter.least <= value <= meter.most:
                cause, fix = "has an impossible reading", "Check it and its unit."
            else:
                key = first.setdefault(0 if isnan(time) else time, row) if log.mapping.long else row
                found.setdefault(key, []).append(mean_of(meter, value))
                continue
            faults += table_error(log.table, f"'{meter.column}' {cause}.", fix, row=row).faults
            break
    faults.raise_any()
    return dict(sorted(found.items()))


def _with_doubt(log: Log, means: list[Mean]) -> list[Mean]:
    for meter, _, deviation in means:
        if not deviation:
            cause = (
                f"'{meter.column}' reads 0 throughout, so a share of its reading is no uncertainty."
            )
            raise table_error(log.table, cause, "Give one with a unit, or leave the column out.")
    return [*means, *log.constants]
