"""Searching the range of the varied parameters, when Newton's method fails from the first guess."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import suppress
from math import exp, log
from typing import NamedTuple

import numpy as np

from flowsheet.analysis.review import review
from flowsheet.solver.loop import Loop, Variable, Vector
from flowsheet.solver.methods import Broyden, Stalled
from flowsheet.solver.newton import Settle
from flowsheet.solver.starts import emptied
from properties.errors import InfeasibleError

_REACH = 1e4  # how far from its first guess a parameter with no near bound is followed
_EDGE = 1e-5  # how near to a bound
_DESCENT_PASSES = 8_000  # after which no further descent is begun
_LONGEST_STEP = 1.5  # along a stretched axis
_NEAR = 1e-2  # a relative miss from which Newton's method is worth another try


class Point(NamedTuple):
    """A steady state, and how far each target is missed there, relative to its size."""

    x: Vector
    misses: Vector
    possible: bool

    @property
    def miss(self) -> float:
        return float(np.linalg.norm(self.misses))


def is_possible(loop: Loop) -> bool:
    """Whether every unit accepts the state that the workspace holds."""
    try:
        for step in loop.steps:
            review(step.record())
    except InfeasibleError:
        return False
    return True


def is_at_limit(position: float) -> bool:
    return not 2e-3 <= position <= 1.0 - 2e-3


def _halton(dimensions: int, count: int) -> list[Vector]:
    """Evenly spread points in a unit cube. scipy.stats has them too, but takes seconds to load."""
    primes = (n for n in itertools.count(2) if all(n % divisor for divisor in range(2, n)))
    bases = np.array(list(itertools.islice(primes, dimensions)), dtype=float)
    powers = bases ** np.arange(count.bit_length())[:, None]
    return [(n // powers % bases / (powers * bases)).sum(axis=0) for n in range(1, count + 1)]


class WaryBroyden(Broyden):
    """Takes a plain pass in place of a step that overshoots.

    A search makes long jumps. A step cut off at zero flow keeps its enthalpy, and a rate-based
    unit can labour long over such a stream before it refuses it.
    """

    def advance(self, x: Vector, residual: Vector, distance: Vector) -> tuple[Vector, Vector]:
        loop, count = self.loop, self.count
        moved = loop.stepped(x, residual, distance)
        if (moved[:count] - x[:count] - distance < 1e-3 * loop.scale[:count]).all():
            with suppress(InfeasibleError):
                return moved, loop.residual(moved, measure=False)
        return self.move(x, residual, residual[:count])


class Axis:
    """A variable's range, mapped on to 0..1; by ratio if it is far wider than the first guess."""

    def __init__(self, variable: Variable) -> None:
        typical = variable.typical
        self.by_ratio = variable.low >= 0.0 and variable.high > 30.0 * typical
        self.high = min(variable.high, _REACH * typical)
        self.low = max(variable.low, typical / _REACH if self.by_ratio else -_REACH * typical)

    def value(self, position: float) -> float:
        if self.by_ratio:
            return self.low * exp(position * log(self.high / self.low))
        return self.low + position * (self.high - self.low)

    def position(self, value: float) -> float:
        value = min(max(value, self.low), self.high)
        if self.by_ratio:
            return log(value / self.low) / log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def stretch(self, position: float) -> float:
        """A scale on which 0.9, 0.99 and 0.999 are evenly spaced, as they are to a recycle."""
        position = min(max(position, _EDGE), 1.0 - _EDGE)
        if self.by_ratio:
            return (position - 0.5) * log(self.high / self.low)
        return log(position / (1.0 - position))

    def unstretch(self, stretched: float) -> float:
        if self.by_ratio:
            position = 0.5 + stretched / log(self.high / self.low)
        else:
            position = 1.0 / (1.0 + exp(-stretched))
        return min(max(position, _EDGE), 1.0 - _EDGE)


class Survey:
    def __init__(self, loop: Loop, settle: Settle) -> None:
        self.loop, self.settle = loop, settle
        self.axes = [Axis(variable) for variable in loop.variables]
        self.points: list[Point] = []

    def nearest(self) -> Point:
        return min(self.points, key=lambda point: point.miss)

    def positions(self, x: Vector) -> Vector:
        pairs = zip(self.axes, x[self.loop.torn :], strict=True)
        return np.array([axis.position(value) for axis, value in pairs])

    def placed(self, x: Vector, positions: Vector) -> Vector:
        moved = x.copy()
        moved[self.loop.torn :] = [a.value(p) for a, p in zip(self.axes, positions, strict=True)]
        return moved

    def visit(self, x: Vector) -> Point | None:
        try:
            x, residual = self.settle(x)
        except (Stalled, InfeasibleError):
            return None
        sizes = [variable.target_size or 1.0 for variable in self.loop.variables]
        self.points.append(Point(x, residual[self.loop.torn :] / sizes, is_possible(self.loop)))
        return self.points[-1]

    def scan(self, x: Vector) -> Iterator[Vector]:
        """Visit points along each axis and all over the range; give the most promising."""
        count, centre = len(self.axes), self.positions(x)
        trials = _halton(count, 8 * min(count, 4))
        for number, axis in enumerate(self.axes):
            near = centre[number] + np.array([-0.2, -0.12, -0.06, 0.06, 0.12, 0.2])
            for position in near if axis.by_ratio else (0.01, 0.1, 0.3, 0.7, 0.9, 0.99, 0.998):
                trials.append(np.where(np.arange(count) == number, position, centre))
        first = len(self.points)
        for trial in trials:
            self.visit(emptied(self.loop, self.placed(x, np.clip(trial, _EDGE, 1.0 - _EDGE))))
        tried: list[Vector] = []
        for point in sorted(self.points[first:], key=lambda point: point.miss):
            # On a plateau many points miss by the same amount, so only one of them is tried.
            if len(tried) < 4 + 2 * count and not any(
                np.allclose(point.misses, misses, rtol=1e-3, atol=1e-9) for misses in tried
            ):
                tried.append(point.misses)
                yield point.x

    def descend(self) -> Iterator[Vector]:
        """Go downhill from one start after another, as a descent can end in a false valley."""
        count, loop = len(self.axes), self.loop
        allowed = min(len(loop.residuals) + _DESCENT_PASSES, 0.6 * loop.most_passes)
        # A unit that is asked for the impossible tends to idle, and that makes a plateau.
        ranked = sorted(
            self.points, key=lambda p: (not p.possible, float(np.linalg.norm(self._gaps(p))))
        )
        tried: list[Vector] = []
        for point in ranked:
            if len(tried) > 4 * (count - 1) or len(loop.residuals) > allowed:
                break
            place = self._stretched(point.x)
            if all(np.abs(place - other).max() > 1.0 for other in tried):
                tried.append(place)
                end = self._downhill(point)
                if end.miss < _NEAR:
                    yield end.x
        if self.points:
            self._approach()
            yield self.nearest().x

    def push_one(self, meet_targets: Callable[[Vector], Vector]) -> Point | None:
        """Meet all targets but the one whose variable ran into a limit, and go on towards that.

        It says more than the nearest compromise does, which misses every target a little.
        """
        loop, first = self.loop, self.points[0]
        stopped = [n for n, p in enumerate(self.positions(self.nearest().x)) if is_at_limit(p)]
        if len(loop.variables) < 2 or not stopped:
            return None
        variable, best = loop.variables[stopped[0]], None
        beyond = wanted = variable.target
        trial = reached = wanted + first.misses[stopped[0]] * (variable.target_size or 1.0)
        for _ in range(12):
            variable.target = trial
            try:
                best, reached = meet_targets(first.x if best is None else best), trial
            except (Stalled, InfeasibleError):
                if best is None:
                    break
                beyond = trial
            trial = 0.5 * (reached + beyond)
        variable.target = wanted
        return None if best is None else self.visit(best)

    def _stretched(self, x: Vector) -> Vector:
        return np.array([a.stretch(p) for a, p in zip(self.axes, self.positions(x), strict=True)])

    def _gaps(self, point: Point) -> Vector:
        """Misses as ratios, if defined, so a flow far too small is as bad as one too large."""
        signs = np.sign([variable.target for variable in self.loop.variables])
        shares = 1.0 + signs * point.misses
        # Below this share the logarithm is continued, through zero, at the same slope.
        floored = np.maximum(shares, 1e-6)
        ratios = np.log(floored) + np.arcsinh((shares - floored) / 1e-6)
        return np.where(signs == 0.0, point.misses, ratios)

    def _downhill(self, point: Point) -> Point:
        """Levenberg-Marquardt along steady states. Unlike Newton, it passes singular points."""

        def at(place: Vector) -> Point | None:
            positions = np.array([a.unstretch(z) for a, z in zip(self.axes, place, strict=True)])
            return self.visit(self.placed(point.x, positions))

        unit, damping, slow = np.eye(len(self.axes)), 1e-2, 0
        for _ in range(60):
            place, gaps = self._stretched(point.x), self._gaps(point)
            size = float(np.linalg.norm(gaps))
            if size < 1e-7 or slow >= 3:
                break
            slopes = np.zeros_like(unit)
            for number, direction in enumerate(unit):
                nudge = -1e-4 if place[number] > 0.0 else 1e-4
                if (beside := at(place + nudge * direction)) is not None:
                    slopes[:, number] = (self._gaps(beside) - gaps) / nudge
            for _ in range(10):
                matrix = slopes.T @ slopes + (damping * size + 1e-14) * unit
                step = -np.linalg.lstsq(matrix, slopes.T @ gaps, rcond=None)[0]
                moved = at(place + step / max(1.0, float(np.abs(step).max()) / _LONGEST_STEP))
                if (
                    moved is not None
                    and (moved.possible or not point.possible)
                    and (left := float(np.linalg.norm(self._gaps(moved)))) < size
                ):
                    point, damping = moved, 0.2 * damping
                    slow = slow + 1 if left > 0.995 * size else 0
                    break
                damping *= 5.0
            else:
                break
        return point

    def _approach(self) -> None:
        """Get as near to the targets as the bounds allow."""
        from scipy.optimize import least_squares

        start = self.nearest()
        far = np.full(len(self.axes), 10.0 * (1.0 + start.miss))

        def misses(positions: Vector) -> Vector:
            point = self.visit(self.placed(self.nearest().x, positions))
            return far if point is None else point.misses

        first = np.clip(self.positions(start.x), 2.0 * _EDGE, 1.0 - 2.0 * _EDGE)
        with np.errstate(all="ignore"):  # a plateau has no gradient
            least_squares(
                misses,
                first,
                bounds=(_EDGE, 1.0 - _EDGE),
                diff_step=[1e-6],
                max_nfev=40,
                gtol=1e-12,
            )
