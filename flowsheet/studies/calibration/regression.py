"""Weighted least squares on a model that may fail, or be flat, at some parameters.

The parameters are coordinates in which a step of 1 is large, such as logarithms.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flowsheet.studies.calibration.statistics import GIVEN, newton_step, rms, scatter_factors
from flowsheet.studies.common.arrays import Labels, Mask, Numbers

_STEP = 1e-4
_NO_EFFECT = 1e-5  # change of a result, over its size, for a step of 1
_LEAST_SCATTER = 1e-7  # of a result's size: what the solver resolves
_FIRST_SCATTER = 0.02
_STRIDES = (0.1, 0.3, 0.7, 1.5, 3.0, 5.0, 8.0, 12.0)
_FLAT = 0.02
_MOST_ROUNDS = 25


@dataclass(frozen=True)
class Problem:
    predict: Callable[[Numbers, Mask], Numbers]  # every measurement; NaN if failed or not wanted
    measured: Numbers
    size: Numbers  # typical of each measurement's kind
    given: Numbers  # standard deviations; NaN where the scatter is to be estimated
    pools: Labels  # measurements that share one scatter, relative to `size`
    low: Numbers
    high: Numbers
    logarithmic: Mask


class Fit(NamedTuple):
    at: Numbers
    used: Mask
    predicted: Numbers
    deviation: Numbers
    jacobian: Numbers  # weighted, of the used measurements
    residuals: Numbers  # predicted less measured, weighted, of the same
    settled: bool  # whether the weights have stopped changing

    def on_bound(self, problem: Problem) -> Mask:
        gap = np.minimum(self.at - problem.low, problem.high - self.at)
        wanted = self.at + newton_step(self.jacobian, self.residuals)
        return (gap < 1e-6) | ((gap < 1e-3) & ((wanted < problem.low) | (wanted > problem.high)))

    def shortfall(self, problem: Problem) -> float:
        """How far the best fit still lies away, in standard errors."""
        free = self.jacobian[:, ~self.on_bound(problem)]
        if not free.size:
            return 0.0
        change = free @ newton_step(free, self.residuals)
        visible = np.abs(change * (self.deviation / problem.size)[self.used]).max() > _NO_EFFECT
        return float(np.linalg.norm(change) / max(1.0, rms(self.residuals))) * bool(visible)


def best_fit(problem: Problem, start: Numbers) -> Fit | None:
    """Fit, and weigh anew, until the weights settle. None if nothing solves near the start."""
    everything = np.ones(len(problem.measured), dtype=bool)
    deviation = np.where(problem.pools == GIVEN, problem.given, _FIRST_SCATTER * problem.size)
    strides = [
        at for index in range(len(start)) for sign in (1, -1)
        for at in _outwards(problem, start, index, sign)
    ]  # fmt: skip
    for at in (start, *sorted(strides, key=lambda at: float(np.abs(at - start).sum()))):
        if (used := np.isfinite(problem.predict(at, everything))).any():
            break
    else:
        return None
    at = _leave_plateau(problem, at, used, deviation)
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        at = descend(problem, at, used, deviation)
        predicted = problem.predict(at, everything)
        if not (solved := np.isfinite(predicted)).any():
            return None
        grown, used = bool((solved != used).any()), solved
        slopes, errors = _slopes(problem, at, used, None), (predicted - problem.measured)[used]
        factors = scatter_factors(
            slopes / deviation[used, None], errors / deviation[used], problem.pools[used]
        )
        before, deviation = deviation, deviation.copy()
        deviation[used] *= factors
        floor = np.where(problem.pools == GIVEN, 0.0, _LEAST_SCATTER * problem.size)
        deviation = np.maximum(deviation, floor)
        # A factor that all measurements share does not move the best fit.
        settled = not grown and float(np.ptp(np.log(deviation / before)[used])) < 0.01
        if settled or not rounds_left:
            break
    weights = 1.0 / deviation[used]
    return Fit(at, used, predicted, deviation, slopes * weights[:, None], errors * weights, settled)


def descend(problem: Problem, start: Numbers, used: Mask, deviation: Numbers) -> Numbers:
    """The nearest minimum. A step at which a measurement fails is shortened."""
    from scipy.optimize import least_squares

    shift = 1.0 - start  # scipy sizes its first step by the distance from the origin
    last: dict[bytes, Numbers] = {}

    def predicted(shifted: Numbers) -> Numbers:
        if shifted.tobytes() not in last:
            last.clear()
            last[shifted.tobytes()] = problem.predict(inside(shifted), used)
        return last[shifted.tobytes()]

    def inside(shifted: Numbers) -> Numbers:
        return np.clip(shifted - shift, problem.low, problem.high)

    used = used & np.isfinite(predicted(start + shift))  # a solve at its limit may not repeat
    if not used.any():
        return start
    # Left in, a parameter without effect would drift.
    slopes = _slopes(problem, start, used, predicted(start + shift))
    moving = slopes.any(axis=0)
    if not moving.any():
        return start
    known = {(start + shift).tobytes(): slopes}

    def whole(some: Numbers) -> Numbers:
        shifted = start + shift
        shifted[moving] = some
        return shifted

    def residuals(some: Numbers) -> Numbers:
        return ((predicted(whole(some)) - problem.measured) / deviation)[used]

    def jacobian(some: Numbers) -> Numbers:
        shifted = whole(some)
        found = known.get(shifted.tobytes())
        if found is None:
            found = _slopes(problem, inside(shifted), used, predicted(shifted))
        return found[:, moving] / deviation[used, None]

    with np.errstate(divide="ignore", invalid="ignore"):  # scipy's, where the model is flat
        found = least_squares(
            residuals,
            (start + shift)[moving],
            jacobian,
            bounds=((problem.low + shift)[moving], (problem.high + shift)[moving]),
            ftol=1e-8,
            xtol=1e-7,
            max_nfev=60,
        )
    return inside(whole(found.x))


def _slopes(problem: Problem, at: Numbers, used: Mask, here: Numbers | None) -> Numbers:
    """Forward differences from `here`, or else central ones. One side serves if the other fails."""
    central = here is None
    here = (problem.predict(at, used) if here is None else here)[used]
    columns = []
    for index in range(len(at)):
        sides = []
        for step in (_STEP, -_STEP):
            moved = at.copy()
            moved[index] += step
            if problem.low[index] <= moved[index] <= problem.high[index]:
                sides.append((problem.predict(moved, used)[used] - here) / step)
                if not central and np.isfinite(sides[-1]).all():
                    break
        both = np.reshape(sides, (len(sides), len(here)))
        column = np.nansum(both, axis=0) / np.maximum(np.isfinite(both).sum(axis=0), 1)
        columns.append(column * (np.abs(column / problem.size[used]).max() > _NO_EFFECT))
    return np.column_stack(columns)


def _outwards(problem: Problem, start: Numbers, index: int, sign: int) -> list[Numbers]:
    points = [start]
    for stride in _STRIDES:
        moved = start.copy()
        moved[index] += sign * (stride if problem.logarithmic[index] else np.expm1(stride))
        moved = np.clip(moved, problem.low, problem.high)
        if moved[index] != points[-1][index]:
            points.append(moved)
    return points[1:]


def _leave_plateau(problem: Problem, start: Numbers, used: Mask, deviation: Numbers) -> Numbers:
    """Stride along each parameter for as long as the fit gets no worse."""

    def cost(at: Numbers) -> float:
        errors = ((problem.predict(at, used) - problem.measured) / deviation)[used]
        return rms(errors) if np.isfinite(errors).all() else np.inf

    best, least = start, cost(start)
    for index in range(len(start)):
        origin, level = best, least
        for sign in (1, -1):
            flat, worse = origin, None
            for at in _outwards(problem, origin, index, sign):
                found = cost(at)
                if found > least * (1.0 + _FLAT):
                    worse = at
                    break
                if found < least * (1.0 - _FLAT):
                    best, least = at, found
                flat = at
            # The valley may lie between the plateau's end and the stride that overshot it.
            for _ in range(8):
                if worse is None or flat is origin or least < level:
                    break
                middle = (flat + worse) / 2.0
                found = cost(middle)
                if found < least * (1.0 - _FLAT):
                    best, least = middle, found
                elif found > least * (1.0 + _FLAT):
                    worse = middle
                else:
                    flat = middle
            if least < level:
                break
    return best


def cross_validate(
    problem: Problem, found: Fit, runs: Labels, folds: int, advance: Callable[[], None]
) -> Numbers:
    """Each measurement as predicted by a fit that saw nothing of its run; NaN if there is none."""
    predicted = np.full(len(runs), np.nan)
    names = np.unique(runs[found.used])
    for fold in range(min(folds, len(names))):
        held_out = found.used & np.isin(runs, names[fold::folds])
        rest = found.used & ~held_out
        if rest.sum() >= len(found.at):
            at = descend(problem, found.at, rest, found.deviation)
            predicted[held_out] = problem.predict(at, held_out)[held_out]
        advance()
    return predicted
