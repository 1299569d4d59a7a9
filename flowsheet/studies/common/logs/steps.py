"""A log as steps of time: each meter's value in each, and which of them can be used."""

from collections import Counter
from collections.abc import Iterator
from math import inf, nan
from typing import Any, NamedTuple

import numpy as np

from flowsheet.model.wiring import End
from flowsheet.plant import Plant
from flowsheet.studies.common.arrays import Labels, Mask, Numbers
from flowsheet.studies.common.columns import table_error
from flowsheet.studies.common.logs import signals
from flowsheet.studies.common.logs.mapping import LogMapping
from flowsheet.studies.common.logs.meters import Meter
from flowsheet.studies.common.logs.readings import Log
from flowsheet.studies.common.logs.series import Series, about_clashes, series_of
from properties import dimensions as dim
from properties.tables.timeline import moment
from units.framework.notice import Notice

LEFT_OUT = {"cause": None, "column": None, "count": dim.NUMBER, "time": dim.HOURS}

_FLOWS = ("flow", "volume_flow", "dry_flow", "solids_flow")


class Omission(NamedTuple):
    """Time that was left out for one cause. A step counts under its first cause only."""

    cause: str
    meter: str
    events: float
    seconds: float


class Samples(NamedTuple):
    times: Numbers
    values: Numbers
    nearest: Labels  # to each step


class Steps(NamedTuple):
    """A step lasts from one reading of any meter to the next. The dicts are by column."""

    log: Log
    meters: list[Meter]
    edges: Numbers
    rows: Labels  # of the table, for each edge
    values: dict[str, Numbers]
    weights: dict[str, Numbers]  # the flow that goes with each value
    samples: dict[str, Samples]
    stopped: Mask
    use: Mask
    omissions: list[Omission]
    warnings: list[Notice]

    @property
    def lengths(self) -> Numbers:
        return np.diff(self.edges)

    def period(self, first: int = 0, last: int = -1) -> str:
        """From one edge to another, on the log's own clock."""
        ends = self.edges[[first, last]].astype("int64")
        return " to ".join(map(moment, ends + self.log.zone.lead(ends)))


class _Signal:
    """A meter in the steps between its own readings, of which each may span several of the log."""

    def __init__(self, series: Series, edges: Numbers) -> None:
        meter, times, values = series.meter, series.times, series.values
        self.series, self.meter, self.events = series, meter, Counter[str]()
        self.lengths = np.diff(times, append=[max(edges[-1], times[-1])] * meter.on_change)
        self._own = np.searchsorted(times, edges[:-1], side="right") - 1
        self._own[self._own >= len(self.lengths)] = -1
        if meter.totaliser:
            flows = signals.rates(values, series.size, self.lengths, meter, self.events)
            self.by_row, self.by_step = values, signals.possible(flows, meter, self.events)
        else:
            self.by_row = good = signals.possible(values, meter, self.events)
            self.by_step = good if meter.on_change else (good[1:] + good[:-1]) / 2

    def spread(self, by_step: Any, beyond: Any = False) -> Any:
        """From its own steps to the log's. `beyond` is for before and after its readings."""
        return np.append(by_step, beyond)[self._own]

    def touched(self, mask: Mask) -> Mask:
        """Its own steps that overlap any of these of the log."""
        return np.bincount(self._own[mask] + 1, minlength=len(self.lengths) + 1)[1:] > 0

    def beside(self, by_row: Mask) -> Mask:
        """Its own steps whose value rests on one of these readings."""
        return by_row if self.meter.on_change else by_row[1:] | by_row[:-1]

    def gaps(self, longest: float) -> Mask:
        if self.meter.on_change or not len(self.lengths):
            return np.zeros(len(self.lengths), dtype=bool)
        return self.lengths > (longest if longest < inf else 5 * np.quantile(self.lengths, 0.75))

    def stops(self, share: float) -> Mask:
        """A step in which the plant starts or stops counts as stopped."""
        least = share * signals.usual(self.by_step)
        if not self.meter.totaliser:
            return self.beside(self.by_row <= least)
        idle = np.pad(self.by_step <= least, 1)
        return idle[:-2] | idle[1:-1] | idle[2:]

    def faults(self, running: Mask, mapping: LogMapping) -> Iterator[tuple[str, Mask, int | None]]:
        """Each cause to leave steps out, with those steps and any count of its own."""
        series, events, lost = self.series, self.events, np.isnan(self.by_step)
        yield "two values for one time", self.spread(self.beside(series.clashes)), None
        yield "missing", self.spread(self.beside(np.isnan(series.values)), True), None
        if self.meter.totaliser:
            yield "rollover, bridged", np.zeros_like(running), events["rollovers"]
            yield "reset", self.spread(lost & (np.diff(series.values) < 0)), events["resets"]
        yield "impossible", self.spread(lost), events["impossible"]
        ran = self.touched(running)
        stuck = signals.frozen(self.by_step, self.lengths, ran, mapping.frozen_after)
        yield (
            "frozen",
            self.spread(stuck & (self.by_step == 0) if self.meter.totaliser else stuck),
            None,
        )


def steps_of(log: Log, plant: Plant, *, needs_samples: bool = True) -> Steps:
    """Steps with no sample near are left out only if it `needs_samples`."""
    table, mapping, series = log.table, log.mapping, series_of(log)
    logged = [each for each in series if not each.sampled] or series
    edges, first = np.unique(np.concatenate([s.times for s in logged]), return_index=True)
    rows = np.concatenate([each.rows for each in logged])[first][edges >= log.start]
    edges = edges[edges >= log.start]
    if len(edges) < 2:
        fix = "Widen any window, or name the column with the time of day as 'clock' in the mapping."
        raise table_error(table, "the meters were not read at two different times.", fix)
    lengths, meters = np.diff(edges), [each.meter for each in series]
    own = {each.meter: _Signal(each, edges) for each in series if not each.sampled}
    use, omissions = np.ones(len(lengths), dtype=bool), list[Omission]()
    nothing, warnings = ~use, list(about_clashes(series))

    def leave_out(cause: str, meter: str, mask: Mask, count: int | None = None) -> None:
        lost = mask & use
        count = int(np.diff(lost.astype(int), prepend=0).clip(0).sum()) if count is None else count
        if count or lost.any():
            omissions.append(Omission(cause, meter, count, float(lengths[lost].sum())))
        use[lost] = False

    def widened(mask: Mask) -> Mask:
        """A meter that is read seldom tells nothing of a part of its step."""
        slow = (s.spread(s.touched(mask)) for s in own.values() if not s.meter.on_change)
        return np.logical_or.reduce([mask, *slow])  # type: ignore[no-any-return]

    leave_out("repeated time", "", nothing, max(each.repeats for each in logged))
    gaps = [each.spread(each.gaps(mapping.longest_step)) for each in own.values()]
    leave_out("gap in the log", "", widened(np.any([lengths > mapping.longest_step, *gaps], 0)))
    feeds, stopped = _feed_meters(meters, plant), nothing
    if feeds:
        stopped = np.all([own[m].spread(own[m].stops(mapping.stopped_below)) for m in feeds], 0)
        leave_out("stop", "", widened(stopped))
    else:
        message = "no column meters the sludge fed, so stops cannot be seen and are in the means."
        warnings.append(Notice("stops_unknown", message, "log"))

    running, values, samples = use.copy(), dict[str, Numbers](), dict[str, Samples]()
    for each in series:
        meter, name = each.meter, each.meter.column
        if each.sampled:
            events = Counter[str]()
            good = signals.possible(each.values, meter, events)
            values[name], nearest = signals.nearest_sample(
                each.times, good, edges[1:] - lengths / 2
            )
            samples[name] = Samples(each.times, good, nearest)
            leave_out("impossible", name, nothing, events["impossible"])
            leave_out("no sample near", name, np.isnan(values[name]) & needs_samples)
            continue
        values[name] = own[meter].spread(own[meter].by_step, nan)
        for cause, mask, count in own[meter].faults(running, mapping):
            leave_out(cause, name, mask, count)
        is_level = running.sum() >= 12 and np.ptp(values[name][running]) == 0
        if is_level and not (meter.totaliser or meter.on_change):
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
    weights = {m.column: _flow_for(m, meters, feeds, values, plant) for m in meters}
    return Steps(
        log, meters, edges, rows, values, weights, samples, stopped, use, omissions, warnings
    )


def _feed_meters(meters: list[Meter], plant: Plant) -> list[Meter]:
    """The flows of sludge into the plant, or else the sludge fed to any of its units."""
    flows = [m for m in meters if m.address.name in _FLOWS]
    feeds = [
        name for name, unit in plant.units.items() if unit.traits.sets_dryness and not unit.inlets
    ]
    fed = [m for m in flows if m.address.owner in feeds]
    return fed or [m for m in flows if m.address.port in ("feed", "wet")]


def _flow_for(
    meter: Meter, meters: list[Meter], feeds: list[Meter], series: dict[str, Numbers], plant: Plant
) -> Numbers:
    """What a reading is weighted by: the flow of its own stream, or else of the feed."""
    values = series[meter.column]
    if meter.is_amount:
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
