"""Following the steady states along which some targets stay met, while one more variable moves.

This is continuation with a local parameter (Rheinboldt and Burkardt, 1983): each step fixes the
variable that moves fastest and solves for the others, so the curve is followed round a fold.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flowsheet.solver.loop import Vector
from flowsheet.solver.methods import Stalled
from flowsheet.solver.starts import empty_tears
from flowsheet.solver.steady import Numbers, Point, Steady
from flowsheet.solver.variables import DOWN, UP, Axis
from properties.errors import InfeasibleError

LOOSE = 1e-6  # the tolerance of a state on the way

_FIRST_STEP = 0.3
_FAILURES_BEFORE_AN_END = 3
_MOST_POINTS = 24  # on one side; a curve can close on itself


class Stop(NamedTuple):
    """Why a curve ends. With neither of these, the states beyond did not converge."""

    variable: int | None = None  # which is at the end of its range
    fault: InfeasibleError | None = None  # of a unit that cannot go on


class Curve:
    """`points` are in order, and UP is the way in which the lead variable rose at the start."""

    def __init__(
        self,
        steady: Steady,
        axes: Sequence[Axis],
        start: Point,
        held: Numbers,
        by: Numbers,
        lead: int,
    ) -> None:
        self.steady, self.axes, self.start = steady, axes, start
        self.held, self.by, self.lead = held, by, lead
        self.points = [start]
        self.stops: dict[int, Stop] = {}
        self.last_fault: InfeasibleError | None = None
        self._steps = dict.fromkeys((DOWN, UP), _FIRST_STEP)
        self._failures = dict.fromkeys((DOWN, UP), 0)
        self._lengths = dict.fromkeys((DOWN, UP), 0)
        self._failed_at: dict[int, tuple[int, float]] = {}  # the variable that was fixed, and where

    def tip(self, side: int, back: int = 0) -> Point:
        back = min(back, len(self.points) - 1)
        return self.points[-1 - back if side == UP else back]

    def places(self, point: Point) -> Vector:
        return np.array([a.place(value) for a, value in zip(self.axes, point.values, strict=True)])

    def fastest(self, one: Point, other: Point) -> int:
        """The variable that tells states between these two apart best."""
        moves = np.abs(self.places(other) - self.places(one))
        moves[self.lead] *= 2.0
        return int(moves.argmax()) if moves.any() else self.lead

    def extend(self, side: int) -> bool:
        """Add a point at this end. False if the curve stops there."""
        while side not in self.stops:
            tip, behind = self.tip(side), self.tip(side, 1)
            fixed = self.fastest(behind, tip)
            axis = self.axes[fixed]
            here, before = axis.place(tip.values[fixed]), axis.place(behind.values[fixed])
            way = side if here == before else UP if here > before else DOWN
            if tip.values[fixed] * way >= axis.ends[way] * way:
                self.stops[side] = Stop(variable=fixed)
                break
            step = min(self._steps[side], axis.stride(here, way))
            if behind is tip:  # at the end of a range, a short step would show only noise
                step = max(step, 0.5 * axis.stride(here, way) * (not self._failures[side]))
            left = abs(axis.place(axis.ends[way]) - here)
            failed, where = self._failed_at.get(side, (None, 0.0))
            if failed == fixed and (where - here) * way > 0.0:
                step = min(step, 0.5 * abs(where - here))
            elif left < 1.3 * step:
                step = left
            place = here + way * step if step < left else axis.place(axis.ends[way])
            point = self._solved(behind, tip, fixed, place)
            if point is not None:
                self.points.insert(len(self.points) if side == UP else 0, point)
                self._steps[side] = 2.5 * step
                self._lengths[side] += 1
                if self._lengths[side] >= _MOST_POINTS:
                    self.stops[side] = Stop()
                elif failed == fixed and not self.last_fault:
                    del self._failed_at[side]  # perhaps the step was only too long
                elif failed == fixed:
                    self._count_failure(side, 0.5)
                return True
            self._steps[side], self._failed_at[side] = 0.4 * step, (fixed, place)
            self._count_failure(side, 1.0)
        return False

    def _count_failure(self, side: int, weight: float) -> None:
        self._failures[side] += weight
        if self._failures[side] >= _FAILURES_BEFORE_AN_END:
            self.stops[side] = Stop(fault=self.last_fault)

    def press_on(self, side: int) -> bool:
        """Go nearer to an end that no variable's range has set. False if there is no such end."""
        stop = self.stops[side]
        if stop.variable is not None or self._lengths[side] >= _MOST_POINTS:
            return False
        if self._steps[side] < 1e-4:
            return False
        del self.stops[side]
        self._failures[side] = _FAILURES_BEFORE_AN_END - 2
        return True

    def between(
        self, one: Point, other: Point, fixed: int, place: float, tolerance: float = LOOSE
    ) -> Point | None:
        """Add the point between two neighbours at which a variable is at this place."""
        point = self._solved(one, other, fixed, place, tolerance)
        if point is not None:
            self.points.insert(max(self.points.index(one), self.points.index(other)), point)
        return point

    def tighten(self, point: Point, tolerance: float = 0.0) -> None:
        """Converge a point further, in place, since a small miss is lost in a loose one."""
        if point.tolerance <= max(tolerance, self.steady.tolerance):
            return
        beside = self.points[max(self.points.index(point) - 1, 0)]
        fixed = self.fastest(beside, point)
        better = self._met(point.tears, point.values, fixed, tolerance)
        if better is not None:
            vars(point).update(vars(better))

    def guess(self, one: Point, other: Point, share: float) -> tuple[Vector, list[float]]:
        """The tears and values at this share of the way from one point to another, or beyond."""
        first, second = self.places(one), self.places(other)
        values = list(other.values)
        for number in (*self.by, self.lead):
            axis, place = self.axes[number], first[number] + share * (second - first)[number]
            values[number] = axis.value(place)
        # Flows change by ratios, and so stay positive.
        with np.errstate(all="ignore"):
            ratios = other.tears / one.tears
            by_ratio = other.tears * np.clip(ratios ** (share - 1.0), 1e-3, 1e3)
        straight = one.tears + min(share, 1.0) * (other.tears - one.tears)
        return np.where((ratios > 1e-6) & (ratios < 1e6), by_ratio, straight), values

    def _solved(
        self, one: Point, other: Point, fixed: int, place: float, tolerance: float = LOOSE
    ) -> Point | None:
        axis = self.axes[fixed]
        first, second = axis.place(one.values[fixed]), axis.place(other.values[fixed])
        share = (place - first) / (second - first) if second != first else 1.0
        tears, values = self.guess(one, other, min(share, 6.0))
        for number in (*self.by, self.lead):  # Newton's method cannot leave an end outwards
            if self.axes[number].end_near(values[number], 0.0):
                values[number] = 0.1 * other.values[number] + 0.9 * values[number]
        values[fixed] = axis.value(place)
        point = self._met(tears, values, fixed, tolerance)
        if point is None and self.last_fault and len(tears):  # the guess may have been at fault
            empty = empty_tears(self.steady.loop)
            point = self._met(other.tears if self.held else empty, values, fixed, tolerance)
        return point

    def _met(
        self, tears: Vector, values: list[float], fixed: int, tolerance: float
    ) -> Point | None:
        by = tuple(sorted({*self.by, self.lead} - {fixed}))
        tolerance = max(tolerance, self.steady.tolerance)
        try:
            return self.steady.meet(tears, values, self.held, by, tolerance, most_jacobians=2)
        except InfeasibleError as fault:
            self.last_fault = fault
        except Stalled:
            self.last_fault = None
        return None
