"""A log as runs to fit to: the means of its steady periods, or else its rows."""

from collections.abc import Sequence
from math import isnan, nan
from typing import Any, NamedTuple

import numpy as np

from flowsheet.plant import Plant
from flowsheet.studies.calibration.steady import steady_periods
from flowsheet.studies.common.arrays import Labels
from flowsheet.studies.common.logs.means import mean_of, mean_over, means_by_row
from flowsheet.studies.common.logs.meters import Mean
from flowsheet.studies.common.logs.readings import Log
from flowsheet.studies.common.logs.steps import LEFT_OUT, Omission, Steps, steps_of
from flowsheet.studies.common.study import frozen_table
from flowsheet.table import Table, columns_of
from properties import dimensions as dim
from properties.errors import InputError, faults_at
from properties.quantities import format_value, read
from units.framework.notice import Notice
from units.framework.unit import HOUR, Series

MOST_PERIODS = 100
BY_ROWS = 0.0


class Run(NamedTuple):
    name: str
    row: int  # of the table, from 0, in which it starts
    seconds: float
    means: list[Mean]  # of what was read in it
    nearby: list[Mean]  # of samples from other times, which can only stand for an input


class Runs(NamedTuple):
    runs: list[Run]
    tables: dict[str, Table]
    sentence: str
    warnings: list[Notice]


def shortest_period(typed: Any) -> float | None:
    """In seconds, or `BY_ROWS`; None leaves it to the log."""
    if typed is None or str(typed).strip().lower() == "none":
        return None if typed is None else BY_ROWS
    with faults_at("steady"):
        if not (seconds := read(typed, dim.HOURS).value) > 0:
            raise InputError("give a time above 0.", fix='With "none", each row is a run.')
    return seconds


def runs_of(log: Log, plant: Plant, shortest: float | None) -> Runs:
    if shortest == BY_ROWS or log.is_one_row or isnan(log.start):
        rows = means_by_row(log).items()
        runs = [Run(f"row {log.table.rows[n]}", n, nan, [*m, *log.constants], []) for n, m in rows]
        return Runs(runs, {}, "", [])
    steps = steps_of(log, plant, needs_samples=False)
    periods, shortest = steady_periods(steps, shortest)
    lengths, omissions = steps.lengths, list(steps.omissions)
    seconds = np.array([lengths[period].sum() for period in periods])
    omissions.append(Omission("not steady", "", nan, lengths[steps.use].sum() - seconds.sum()))
    warnings = [w for w in steps.warnings if w.code != "stops_unknown"]
    runs = [_run(steps, period) for period in periods]
    if len(runs) > MOST_PERIODS:
        # A period in which a sample was taken is the rarer kind.
        ranked = sorted(runs, key=lambda run: (len(run.means), run.seconds), reverse=True)
        spare = ranked[MOST_PERIODS:]
        omissions.append(Omission("spare period", "", len(spare), sum(r.seconds for r in spare)))
        kept = {run.name for run in ranked[:MOST_PERIODS]}
        message = (
            f"of {len(runs):,} steady periods, the {MOST_PERIODS} with the most samples, and then "
            "the longest, were used. Choose others by a window of dates."
        )
        warnings.append(Notice("many_periods", message, "log"))
        runs = [run for run in runs if run.name in kept]
    sentence = (
        f"Each run is the mean of a period that was steady for "
        f"{format_value(shortest, dim.DURATION)} or more. Log: {steps.period()}, "
        f"{sum(run.seconds for run in runs) / HOUR:,.1f} of {lengths.sum() / HOUR:,.1f} h used."
    )
    left_out = frozen_table(columns_of(LEFT_OUT, omissions))
    return Runs(runs, {"periods": _table(steps, runs), "left_out": left_out}, sentence, warnings)


def _run(steps: Steps, period: Labels) -> Run:
    first, last, means, nearby = int(period[0]), int(period[-1]) + 1, [], []
    for meter in steps.meters:
        if samples := steps.samples.get(meter.column):
            inside = (samples.times >= steps.edges[first]) & (samples.times <= steps.edges[last])
            if len(taken := samples.values[inside & ~np.isnan(samples.values)]):
                means.append(mean_of(meter, float(taken.mean())))
            elif not np.isnan(steps.values[meter.column][period]).any():
                nearby.append(mean_of(meter, mean_over(steps, meter, period).value))
        else:
            means.append(mean_over(steps, meter, period))
    seconds = float((steps.edges[period + 1] - steps.edges[period]).sum())
    means += steps.log.constants
    return Run(steps.period(first, last), int(steps.rows[first]), seconds, means, nearby)


def _table(steps: Steps, runs: Sequence[Run]) -> Table:
    columns = {
        "run": Series(None, [run.name for run in runs]),
        "time used": Series(dim.HOURS, [run.seconds for run in runs]),
    }
    values = [{mean.meter: mean.value for mean in run.means} for run in runs]
    for meter in steps.meters:
        name = meter.column + " (meter)" * (meter.column in columns)
        columns[name] = Series(meter.dimension, [own.get(meter, nan) for own in values])
    return frozen_table(columns)
