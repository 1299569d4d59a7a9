"""One meter's readings as a value for each step of the log, with what is wrong in it."""

from collections import Counter
from math import nan

import numpy as np
from numpy.typing import NDArray

from flowsheet.studies.common.arrays import Mask, Numbers
from flowsheet.studies.common.logs.meters import Meter

_SPIKE = 10.0  # times the usual flow
_LEAST_FROZEN_STEPS = 12
_DAY = 86400.0


def usual(values: Numbers) -> float:
    """The usual flow while running: a median weighted by flow, so that stops do not count."""
    positive = np.sort(values[values > 0])
    if not len(positive):
        return 0.0
    positive = np.minimum(positive, positive[int(0.9 * (len(positive) - 1))])
    return float(positive[np.searchsorted(np.cumsum(positive), positive.sum() / 2)])


def possible(values: Numbers, meter: Meter, events: Counter[str]) -> Numbers:
    """The readings, with NaN for those that are out of range. `events` counts these."""
    least, most = meter.least, meter.most
    if meter.is_amount and (level := usual(values)):
        most = most if np.isfinite(most) else _SPIKE * level
        least = least or -0.02 * level  # the zero of an idle meter drifts
    wrong = (values < least) | (values > most)
    events["impossible"] += int(wrong.sum())
    return np.where(wrong, nan, values)


def rates(
    counts: Numbers, size: float, steps: Numbers, meter: Meter, events: Counter[str]
) -> Numbers:
    """The flow in each step of a totaliser. It is NaN in the step of a reset."""
    gains = np.diff(counts)
    falls = gains < 0
    if meter.rollover:
        wrapped = gains + meter.rollover * size
        rolled = falls & (wrapped >= 0) & (wrapped <= 3 * usual(gains / steps) * steps)
        gains, falls = np.where(rolled, wrapped, gains), falls & ~rolled
        events["rollovers"] += int(rolled.sum())
    events["resets"] += int(falls.sum())
    gains[falls] = nan
    result: Numbers = gains / steps
    ticks = np.flatnonzero(gains > 0)
    # A coarse counter stands still between ticks, which must not look like a stop.
    if len(ticks) > 2 and np.median(gains[ticks]) < 1.5 * gains[ticks].min():
        waits = np.diff(ticks)
        longest = 3 * np.median(waits)
        if (gains[ticks[1:] - 1] == 0).mean() > 0.05:
            for last, wait in zip(ticks[1:], waits, strict=True):
                run = slice(last - wait + 1, last + 1)
                if wait <= longest and not np.isnan(gains[run]).any():
                    result[run] = gains[run].sum() / steps[run].sum()
    return result


def frozen(values: Numbers, steps: Numbers, running: Mask, after: float) -> Mask:
    """Steps in which a reading stands still, in a column that otherwise moves at most steps."""
    same = np.concatenate([[False], values[1:] == values[:-1]]) & running
    run = np.cumsum(~same)
    stuck = (np.bincount(run)[run] >= _LEAST_FROZEN_STEPS) & (np.bincount(run, steps)[run] >= after)
    others = running & ~stuck & ~np.isnan(values)
    lively = others.sum() >= _LEAST_FROZEN_STEPS and same[others].mean() < 0.5
    return stuck & running if lively else np.zeros(len(values), dtype=bool)


def is_sparse(values: Numbers) -> bool:
    """Whether a column is filled in a few scattered rows, as against one that has gaps."""
    filled = ~np.isnan(values)
    return bool((filled[1:] & filled[:-1]).sum() < 0.25 * filled.sum() and filled.mean() <= 0.5)


def nearest_sample(
    times: Numbers, values: Numbers, at: Numbers
) -> tuple[Numbers, NDArray[np.intp]]:
    """The nearest sample's value and index for each time, up to a day or its usual spacing."""
    taken = np.flatnonzero(~np.isnan(values))
    if not len(taken):
        return np.full(len(at), nan), np.zeros(len(at), dtype=np.intp)
    when = times[taken]
    reach = max(_DAY, float(np.median(np.diff(when))) if len(when) > 1 else 0.0)
    nearest = np.searchsorted((when[1:] + when[:-1]) / 2, at)
    return np.where(abs(when[nearest] - at) <= reach, values[taken][nearest], nan), taken[nearest]
