"""Searching the range of the varied parameters, when Newton's method fails from the first guess."""

from collections.abc import Iterator
from math import exp, log
from typing import NamedTuple

import numpy as np

from flowsheet.core.solver.loop import Loop, Variable, Vector
from flowsheet.core.solver.methods import Stalled
from flowsheet.core.solver.newton import Settle
from flowsheet.core.solver.starts import emptied
from properties.errors import InfeasibleError

_REACH = 1e4  # how far from its first guess a parameter with no near bound is followed
_EDGE = 1e-5  # how near to a bound


class Point(NamedTuple):
    """A steady state, and how far each target is missed there, relative to its size."""

    x: Vector
    misses: Vector

    @property
    def miss(self) -> float:
        return float(np.linalg.norm(self.misses))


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
        self.points.append(Point(x, residual[self.loop.torn :] / sizes))
        return self.points[-1]

    def scan(self, x: Vector) -> Iterator[Vector]:
        """Visit points along each axis and all over the range; give the most promising."""
        from scipy.stats.qmc import Halton

        count, centre = len(self.axes), self.positions(x)
        trials = list(Halton(count, scramble=False).random(1 + 8 * min(count, 4))[1:])
        for number, axis in enumerate(self.axes):
            near = centre[number] + np.array([-0.2, -0.12, -0.06, 0.06, 0.12, 0.2])
            for position in near if axis.by_ratio else (0.01, 0.1, 0.3, 0.7, 0.9, 0.99, 0.998):
                trials.append(np.where(np.arange(count) == number, position, centre))
        first = len(self.points)
        for trial in trials:
            self.visit(emptied(self.loop, self.placed(x, np.clip(trial, _EDGE, 1.0 - _EDGE))))
        tried: list[Vector] = []
        for point in sorted(self.points[first:], key=lambda point: point.miss):
            # On a plateau many points miss by the same amount, and one of them tells all.
            if len(tried) < 4 + 2 * count and not any(
                np.allclose(point.misses, misses, rtol=1e-3, atol=1e-9) for misses in tried
            ):
                tried.append(point.misses)
                yield point.x

    def descend(self) -> Iterator[Vector]:
        """Get as near to the targets as the bounds allow."""
        from scipy.optimize import least_squares

        if not self.points:
            return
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
        yield self.nearest().x
