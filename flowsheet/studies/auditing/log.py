"""Reducing a log to one mean for each meter, over the time in which all of them were good."""

from collections import Counter
from math import hypot, nan, sqrt
from typing import NamedTuple

import numpy as np

from flowsheet.model.wiring import End
from flowsheet.plant import Plant
from flowsheet.studies.auditing import columns
from flowsheet.studies.auditing.mapping import AMOUNTS, LogMapping, Meter
from flowsheet.studies.common.arrays import Mask, Numbers
from flowsheet.studies.common.columns import faults_in, table_error
from properties.errors import InputError
from properties.tables.table import DataTable
from units.framework.notice import Notice

COVERAGE = 1.96  # standard deviations in a 95 % uncertainty

_DATES = ("timestamp", "time stamp", "datetime", "date time", "date/time", "date", "datum", "day")
_CLOCKS = ("time", "zeit", "uhrzeit")
_FLOWS = ("flow", "volume_flow", "dry_flow", "solids_flow")


class Mean(NamedTuple):
    meter: Meter
    value: float
    deviation: float  # standard


class Omission(NamedTuple):
    """Time that was left out for one cause. A step counts under its first cause only."""

    cause: str
    meter: str
    events: int
    seconds: float


class LogMeans(NamedTuple):
    means: list[Mean]
    period: str
    logged: float
    used: float
    omissions: list[Omission]
    warnings: list[Notice]
    time_columns: tuple[str, ...]


def reduce_log(table: DataTable, layout: LogMapping, plant: Plant) -> LogMeans:
    meters, site = layout.meters, plant.site.in_effect()["pressure"]
    read = {m.column: columns.in_si(table, m, site) for m in meters}
    if empty := [m.column for m in meters if np.isnan(read[m.column][0]).all()]:
        raise table_error(table, f"'{empty[0]}' holds no reading.", "Leave that column out.")
    if len(table) == 1:
        return _single_row(table, meters, [float(read[m.column][0][0]) for m in meters])
    dated = _time_columns(table, layout)
    stamps = table.times(*dated)
    order = np.argsort(stamps, kind="stable")
    times = stamps[order].astype("int64").astype(float)
    raw = {name: values[order] for name, (values, _) in read.items()}
    sampled = {m.column for m in meters if columns.looks_sampled(raw[m.column], m)}

    # A row that holds only a laboratory's figure is no step of the logger.
    blank = np.all([np.isnan(v) for name, v in raw.items() if name not in sampled], 0)
    of_lab = np.any([~np.isnan(raw[name]) for name in sampled], 0)
    rows = np.flatnonzero(np.broadcast_to(~(blank & of_lab), times.shape))
    repeated = np.diff(times[rows], prepend=-np.inf) == 0
    rows = rows[~repeated]
    if len(rows) < 2:
        fix = "If the time of day has a column of its own, name it as 'clock' in the mapping."
        raise table_error(table, "the meters were not read at two different times.", fix)
    steps = np.diff(times[rows])
    middles = times[rows][:-1] + steps / 2

    series, sample_of, events = {}, {}, {m.column: Counter[str]() for m in meters}
    for m in meters:
        name, count = m.column, events[m.column]
        if name in sampled:
            good = columns.possible(raw[name], m, count)
            series[name], sample_of[name] = columns.nearest_sample(times, good, middles)
        elif m.totaliser:
            flows = columns.rates(raw[name][rows], read[name][1], steps, m, count)
            series[name] = columns.possible(flows, m, count)
        else:
            raw[name] = good = columns.possible(raw[name][rows], m, count)
            series[name] = (good[1:] + good[:-1]) / 2

    use, omissions, warnings = np.ones(len(steps), dtype=bool), list[Omission](), []

    def leave_out(cause: str, meter: str, mask: Mask, count: int | None = None) -> None:
        lost = mask & use
        count = int(np.diff(lost.astype(int), prepend=0).clip(0).sum()) if count is None else count
        if count or lost.any():
            omissions.append(Omission(cause, meter, count, float(steps[lost].sum())))
        use[lost] = False

    nothing = ~use
    leave_out("repeated time", "", nothing, int(repeated.sum()))
    leave_out("gap in the log", "", steps > (layout.longest_step or 5 * np.quantile(steps, 0.75)))
    feeds = _feed_meters(meters, plant)
    if feeds:
        stopped = [_stopped(m, series[m.column], raw[m.column], layout) for m in feeds]
        leave_out("stop", "", np.all(stopped, axis=0))
    else:
        message = "no column meters the sludge fed, so stops cannot be seen and are in the means."
        warnings.append(Notice("stops_unknown", message, "log"))
    running = use.copy()
    for m in meters:
        name, count, values = m.column, events[m.column], series[m.column]
        lost = np.isnan(values)
        if name in sampled:
            leave_out("impossible", name, nothing, count["impossible"])
            leave_out("no sample near", name, lost)
            continue
        blanks = np.isnan(read[name][0][order][rows])
        leave_out("missing", name, blanks[1:] | blanks[:-1])
        if m.totaliser:
            leave_out("rollover, bridged", name, nothing, count["rollovers"])
            leave_out("reset", name, lost & (np.diff(raw[name][rows]) < 0), count["resets"])
        leave_out("impossible", name, lost, count["impossible"])
        stuck = columns.frozen(values, steps, running, layout.frozen_after)
        leave_out("frozen", name, stuck & (values == 0) if m.totaliser else stuck)
        if running.sum() >= 12 and np.ptp(values[running]) == 0 and not m.totaliser:
            message = f"'{name}' never changes. It is used; check that it is no set point."
            warnings.append(Notice("constant_reading", message, "log"))
    if not use.any():
        causes = "; ".join(
            f"{o.cause}{f' in {o.meter!r}' * bool(o.meter)}, {o.seconds / 3600:.4g} h"
            for o in omissions
            if o.seconds
        )
        cause = f"at no time did the plant run with all meters good. Left out: {causes}."
        raise table_error(table, cause, "Check those columns' units, or drop them.")

    means = []
    for m in meters:
        values = series[m.column][use]
        weights = steps[use] * _flow_for(m, meters, feeds, series, plant)[use]
        weights = weights if weights.sum() > 0 else steps[use]
        mean, scatter = float(np.average(values, weights=weights)), 0.0
        if m.column in sampled:
            which = sample_of[m.column][use]
            taken, shares = raw[m.column][np.unique(which)], np.bincount(which, weights)
            if len(taken) > 1:
                scatter = taken.std(ddof=1) * sqrt((shares**2).sum()) / shares.sum()
            if len(taken) < 3:
                message = (
                    f"'{m.column}' rests on {len(taken)} sample(s), too few to show their scatter. "
                    "Its uncertainty must cover the sampling too."
                )
                warnings.append(Notice("few_samples", message, "log"))
        means.append(_mean(m, mean, float(scatter), table))
    period = " to ".join(str(stamps[order][rows[n]])[:16].replace("T", " ") for n in (0, -1))
    logged, used = float(steps.sum()), float(steps[use].sum())
    return LogMeans(means, period, logged, used, omissions, warnings, tuple(map(table.find, dated)))


def _mean(meter: Meter, value: float, scatter: float, table: DataTable) -> Mean:
    """A mean with its deviation. Averaging does not shrink the meter's own error."""
    deviation = hypot((meter.relative * abs(value) + meter.absolute) / COVERAGE, scatter)
    if not deviation:
        cause = f"'{meter.column}' reads 0 throughout, so a share of its reading is no uncertainty."
        raise table_error(table, cause, "Give one with a unit, or leave the column out.")
    return Mean(meter, value, deviation)


def _single_row(table: DataTable, meters: list[Meter], values: list[float]) -> LogMeans:
    """Take a log of one row as means that were worked out elsewhere, as for a trial."""
    for meter, value in zip(meters, values, strict=True):
        with faults_in(table, meter.column, 0):
            if meter.totaliser:
                raise InputError("a totaliser needs two readings.", fix="Add a row.")
            if not meter.least <= value <= meter.most:
                raise InputError("this reading is impossible.", fix="Check it and its unit.")
    means = [_mean(m, value, 0.0, table) for m, value in zip(meters, values, strict=True)]
    return LogMeans(means, "one row", nan, nan, [], [], (*_DATES, *_CLOCKS))


def _time_columns(table: DataTable, layout: LogMapping) -> tuple[str] | tuple[str, str]:
    date, clock = (next((n for n in names if n in table), None) for names in (_DATES, _CLOCKS))
    time = layout.time or date or clock
    if time is None:
        fix = "Rename it, or name it as 'time' in the mapping."
        raise table_error(table, "no column is headed 'time', 'timestamp' or 'date'.", fix)
    paired = clock and time.casefold() in ("date", "datum", "day")
    clock = layout.clock or (clock if paired else None)
    return (time, clock) if clock else (time,)


def _feed_meters(meters: list[Meter], plant: Plant) -> list[Meter]:
    """The flows of sludge into the plant, or else the sludge fed to any of its units."""
    flows = [m for m in meters if m.address.name in _FLOWS]
    feeds = [
        name for name, unit in plant.units.items() if unit.traits.sets_dryness and not unit.inlets
    ]
    fed = [m for m in flows if m.address.owner in feeds]
    return fed or [m for m in flows if m.address.port in ("feed", "wet")]


def _stopped(meter: Meter, by_step: Numbers, by_row: Numbers, layout: LogMapping) -> Mask:
    """A step in which the plant starts or stops counts as stopped."""
    least = layout.stopped_below * columns.usual(by_step)
    if not meter.totaliser:
        return (by_row[1:] <= least) | (by_row[:-1] <= least)
    idle = np.pad(by_step <= least, 1)
    return idle[:-2] | idle[1:-1] | idle[2:]


def _flow_for(
    meter: Meter, meters: list[Meter], feeds: list[Meter], series: dict[str, Numbers], plant: Plant
) -> Numbers:
    """What a reading is weighted by: the flow of its own stream, or else of the feed."""
    values = series[meter.column]
    if meter.dimension.si in AMOUNTS:
        return np.ones(len(values))

    def stream(m: Meter) -> tuple[str, str | None]:
        owner, port = m.address.owner, m.address.port
        if owner in plant.units and not plant.units[owner].inlets:
            return owner, next(iter(plant.units[owner].outlets), None)
        ends = plant.sources(End(owner, port)) if port else ()
        return ends[0] if len(ends) == 1 else (owner, port)

    own = [m for m in meters if m.address.name in _FLOWS and stream(m) == stream(meter)]
    flow = min(own or feeds, key=lambda m: _FLOWS.index(m.address.name), default=None)
    if flow is None:
        return np.ones(len(values))
    weights: Numbers = series[flow.column].clip(0)
    by_solids, name = flow.address.name == "solids_flow", meter.address.name
    if by_solids and name in ("dryness", "moisture"):
        return np.asarray(weights / (values if name == "dryness" else 1 - values).clip(1e-6))
    return weights / (1 + values) if name == "water_content" and not by_solids else weights
