"""Each meter's readings in the order of time, with one value for each time."""

from collections.abc import Iterator, Sequence
from math import inf, nan
from typing import NamedTuple

import numpy as np

from flowsheet.studies.common.arrays import Labels, Mask, Numbers
from flowsheet.studies.common.columns import table_error
from flowsheet.studies.common.logs.meters import Meter
from flowsheet.studies.common.logs.readings import Log, Readings
from flowsheet.studies.common.logs.signals import is_sparse
from units.framework.notice import Notice
from units.framework.unit import HOUR

_SLOWER = 1.9  # than the fastest meter, for a sample


class Series(NamedTuple):
    meter: Meter
    rows: Labels
    times: Numbers
    values: Numbers
    size: float
    sampled: bool
    repeats: int  # readings with the time of an earlier one
    clashes: Mask  # times with two different values, which so have none
    clashing_rows: tuple[int, ...]  # of the file, for the first of those


def series_of(log: Log) -> list[Series]:
    own = _own_rows(log)
    spacings = [_spacing(each.times[~np.isnan(each.values)]) for each in own]
    found = []
    for every, each, spacing in zip(log.readings, own, spacings, strict=True):
        meter, slow = each.meter, spacing >= _SLOWER * min(spacings)
        rare = spacing >= HOUR if log.mapping.long else is_sparse(_in_order(every).values)
        may_be = meter.sample is None and not (meter.is_amount or meter.on_change)
        found.append(_merged(log, each, bool(meter.sample or (may_be and rare and slow))))
    return found


def about_clashes(series: Sequence[Series]) -> Iterator[Notice]:
    if clashing := [each for each in series if each.clashes.any()]:
        first, count = clashing[0], len({t for each in clashing for t in each.times[each.clashes]})
        message = (
            f"{count} time(s) have two different values, the first for '{first.meter.column}' in "
            f"rows {' and '.join(map(str, first.clashing_rows))}. Neither is used. Remove the "
            "wrong one to use that time."
        )
        yield Notice("conflicting_readings", message, "log")


def _spacing(times: Numbers) -> float:
    steps = np.diff(np.unique(times))
    return float(np.median(steps)) if len(steps) else inf


def _taken(readings: Readings, which: Mask | Labels) -> Readings:
    _, rows, times, values, _ = readings
    return readings._replace(rows=rows[which], times=times[which], values=values[which])


def _in_order(readings: Readings) -> Readings:
    return _taken(readings, np.argsort(readings.times, kind="stable"))


def _own_rows(log: Log) -> list[Readings]:
    """In a wide table, an empty cell is a missing reading only in a row where one was due."""
    ordered = [_in_order(each) for each in log.readings]
    if log.mapping.long:
        return ordered
    apart = [bool(r.meter.sample or r.meter.on_change) or is_sparse(r.values) for r in ordered]
    filled = np.zeros((2, len(log.table)), dtype=bool)
    for each, is_apart in zip(ordered, apart, strict=True):
        filled[int(is_apart), each.rows[~np.isnan(each.values)]] = True
    due = filled[0] | ~filled[1]
    return [
        _taken(each, ~np.isnan(each.values) if is_apart else due[each.rows])
        for each, is_apart in zip(ordered, apart, strict=True)
    ]


def _merged(log: Log, readings: Readings, sampled: bool) -> Series:
    """Two samples of one time both count. Two readings of a meter must agree."""
    meter, rows, times, values, size = readings
    distinct, first, group = np.unique(times, return_index=True, return_inverse=True)
    merged, highest = np.fmin.reduceat(values, first), np.fmax.reduceat(values, first)
    clashes, named = merged < highest, tuple[int, ...]()
    if sampled or log.mapping.averages:
        filled = np.bincount(group, ~np.isnan(values)).clip(1)
        merged = np.where(clashes, np.bincount(group, np.nan_to_num(values)) / filled, merged)
        clashes = np.zeros(len(first), dtype=bool)
    elif clashes.any():
        same = np.flatnonzero(group == clashes.argmax())
        pair = sorted(rows[same[[np.nanargmin(values[same]), np.nanargmax(values[same])]]])
        named = tuple(log.table.rows[row] for row in pair)
        if 2 * clashes.sum() >= len(first):
            raise table_error(
                log.table,
                f"'{meter.column}' has different values for one time in rows {named[0]} and "
                f"{named[1]}, as it has for {clashes.sum()} of its {len(first)} time(s).",
                "If the time of day has a column of its own, name it as 'clock' in the mapping. If "
                'the times have lost their seconds, set same_time = "average" there.',
            )
        merged[clashes] = nan
    repeats = len(times) - len(first)
    return Series(meter, rows[first], distinct, merged, size, sampled, repeats, clashes, named)
