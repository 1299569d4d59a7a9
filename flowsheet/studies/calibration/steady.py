"""The periods of a log in which the plant ran steadily, as its model does."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from flowsheet.studies.common.arrays import Labels, Numbers
from flowsheet.studies.common.columns import table_error
from flowsheet.studies.common.logs.meters import Meter, Spread
from flowsheet.studies.common.logs.steps import Steps
from properties import dimensions as dim
from properties.quantities import format_value
from properties.quantities.qualifiers import SHARES
from units.framework.unit import HOUR

_BLOCKS = 6  # in the shortest period
_LEAST_STEPS = 4
_NOISE, _MOST_NOISE = 5.0, 3.0  # standard deviations of a block's mean; times the band
_MEDIAN_BEND = 0.6745 * 6**0.5  # of the second differences of unit noise


class Steady(NamedTuple):
    periods: list[Labels]  # the steps of each
    shortest: float


def steady_periods(steps: Steps, shortest: float | None) -> Steady:
    """Runs of blocks in which the means of every meter stay within its band.

    They grow backwards, from where the plant has settled most. A first block may still be settling
    and a last one may hold the start of a change, so both are dropped.
    """
    used, lengths = np.flatnonzero(steps.use), steps.lengths
    step = _usual_step(steps)
    if shortest is None:
        shortest = max(min(HOUR, float(lengths[used].sum()) / 3), _LEAST_STEPS * step)
    size = step * max(1, round(shortest / _BLOCKS / step))
    begins, ends = steps.edges[used], steps.edges[used + 1]
    # A reading or two that are lost do not end a period.
    parted = (begins[1:] - ends[:-1] > max(size, 2.5 * step)) | (
        np.diff(np.cumsum(steps.stopped)[used]) > 0
    )
    stretch = np.cumsum(np.append(0, parted))
    since = (begins + ends) / 2 - begins[np.searchsorted(stretch, stretch)]
    firsts = np.flatnonzero(np.append(True, parted | (np.diff(since // size) != 0)))
    bounds = np.append(firsts, len(used))

    meters = [m for m in steps.meters if m.column not in steps.samples]
    sums = [np.add.reduceat((steps.values[m.column] * lengths)[used], firsts) for m in meters]
    means = np.reshape(sums, (len(meters), len(firsts))) / np.add.reduceat(lengths[used], firsts)
    bands = np.reshape(
        [_band(m, own, size >= _LEAST_STEPS * step) for m, own in zip(meters, means, strict=True)],
        means.shape,
    )
    periods, breaks = [], np.zeros(len(meters))
    for first, end in _level_runs(means.T, bands.T, stretch[firsts], breaks):
        whole = used[bounds[first] : bounds[end]]
        if end - first >= 3 and lengths[whole].sum() >= 0.999 * shortest:
            periods.append(used[bounds[first + 1] : bounds[end - 1]])
    if not periods:
        cause = f"the plant never ran steadily for {format_value(shortest, dim.DURATION)}."
        fix = 'Give a shorter "steady", or "none" if each row holds the means of a trial.'
        if breaks.any():
            cause += f" '{meters[breaks.argmax()].column}' moved most often."
            fix += " Or widen that column's 'steady_within' in the mapping."
        raise table_error(steps.log.table, cause, fix)
    return Steady(periods[::-1], shortest)


def _usual_step(steps: Steps) -> float:
    """Of the fastest meter. Where tags are read in turn, the log's own steps are shorter."""
    own = (np.diff(np.unique(each.times)) for each in steps.log.readings)
    return min(float(np.median(each)) for each in own if len(each))


def _band(meter: Meter, means: Numbers, are_averages: bool) -> Numbers:
    """How far the means of a period's blocks may lie apart. The widths are our own judgement."""
    if meter.steady_within:
        return np.asarray(meter.steady_within.at(means))
    if meter.dimension.reads == "temperature":
        band = np.maximum(3.0, 0.02 * (means - 273.15))
    elif meter.dimension.reads in SHARES:
        band = np.full(len(means), 0.015)
    else:
        band = np.maximum(Spread(0.05, 0.0).at(means), meter.uncertainty.absolute)
    if not are_averages or len(means) < _BLOCKS:
        return band
    # Neither a ramp nor a rare change shows in the median bend, so it tells the noise.
    noise = np.median(abs(np.diff(means, 2))) / _MEDIAN_BEND
    return np.asarray(np.clip(_NOISE * noise, band, _MOST_NOISE * band))


def _level_runs(
    means: Numbers, bands: Numbers, stretch: Labels, breaks: Numbers
) -> Iterator[tuple[int, int]]:
    """The first block of each and its end, latest first. `breaks` counts those each meter ends."""
    end, low, high = len(means), means[-1], means[-1]
    for block in range(len(means) - 2, -1, -1):
        low, high = np.minimum(low, means[block]), np.maximum(high, means[block])
        outside, parted = high - low > bands[end - 1], stretch[block] != stretch[block + 1]
        if parted or outside.any():
            breaks += outside & ~parted
            yield block + 1, end
            end, low, high = block + 1, means[block], means[block]
    yield 0, end
