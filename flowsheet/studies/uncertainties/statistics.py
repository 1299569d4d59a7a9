"""From solved samples to percentiles, chances and Sobol indices. NaN marks what has no value."""

from collections.abc import Mapping, Sequence
from math import nan
from typing import Any

import numpy as np

from flowsheet.studies.common.arrays import Numbers
from flowsheet.studies.common.limits import Limit
from flowsheet.studies.common.study import frozen_table
from flowsheet.table import Table, columns_of
from properties.dimensions import FRACTION, NUMBER, TEMPERATURE_DIFFERENCE
from units.framework.unit import Series

FEWEST_FOR_INDICES = 16
_SOLVER_NOISE = 1e-7  # relative; a result that a specification holds wavers by less
_RESAMPLES = 200


def percentile_tables(
    samples: Mapping[str, Series], percentiles: Sequence[float]
) -> tuple[Table, Table]:
    """The mean and percentiles; and the standard deviation, which needs units without a zero."""
    names = ["mean", "minimum", *(f"P{percent:g}" for percent in percentiles), "maximum"]
    levels, deviations = {"statistic": Series(None, names)}, {}
    for name, (dimension, values) in samples.items():
        assert dimension is not None
        known = np.asarray(values)[np.isfinite(values)]
        row = [nan] * len(names)
        if len(known):
            row = [known.mean(), *np.percentile(known, [0.0, *percentiles, 100.0])]
        levels[name] = Series(dimension, row)
        step = TEMPERATURE_DIFFERENCE if dimension.reads == "temperature" else dimension
        deviations[name] = Series(step, [known.std(ddof=1) if len(known) > 1 else nan])
    return frozen_table(levels), frozen_table(deviations)


def limit_table(limits: Sequence[Limit], samples: Mapping[str, Series]) -> Table:
    """The interval is Clopper and Pearson's, widened by whatever failed samples could have done."""
    from scipy.stats import binomtest

    rows = []
    for limit in limits:
        values = np.asarray(samples[str(limit.address)].values)
        known, count = values[np.isfinite(values)], len(values)
        missed = int((limit.sign * (known - limit.value) > _SOLVER_NOISE * abs(limit.value)).sum())
        at_worst = missed + count - len(known)
        low = binomtest(missed, count).proportion_ci().low
        high = binomtest(at_worst, count).proportion_ci().high
        share = missed / len(known) if len(known) else nan
        rows.append((limit.typed, share, at_worst / count, low, high))
    shares = dict.fromkeys(("missed", "missed_or_failed", "low", "high"), FRACTION)
    return frozen_table(columns_of({"limit": None, **shares}, rows))


def index_table(results: Mapping[str, Numbers], inputs: Sequence[str], seed: int) -> Table:
    """Each result has a row for each sample: A, A with one input after another from B, and B."""
    keys = {"first_order": "S1", "first_order_error": "S1_conf"}
    keys |= {"total": "ST", "total_error": "ST_conf"}
    found = [_indices(values, inputs, seed) for values in results.values()]
    columns = {
        "result": Series(None, [name for name in results for _ in inputs]),
        "input": Series(None, [*inputs] * len(results)),
    }
    for name, key in keys.items():
        columns[name] = Series(NUMBER, [v for f in found for v in f.get(key, [nan] * len(inputs))])
    return frozen_table(columns)


def _indices(values: Numbers, inputs: Sequence[str], seed: int) -> Mapping[str, Any]:
    from SALib.analyze import sobol

    whole = values[np.isfinite(values).all(axis=1)]
    if len(whole) < FEWEST_FOR_INDICES:
        return {}
    if np.ptp(whole[:, [0, -1]]) <= _SOLVER_NOISE * np.abs(whole).max():
        return {}
    problem = {"num_vars": len(inputs), "names": list(inputs)}
    # SALib takes a seed of 0 for none.
    found = sobol.analyze(
        problem, whole.ravel(), calc_second_order=False, num_resamples=_RESAMPLES, seed=seed + 1
    )
    return dict(found)
