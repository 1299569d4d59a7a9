"""Following the steady states along which some targets stay met, while one more variable moves.

This is continuation with a local parameter (Rheinboldt and Burkardt, 1983): each step fixes the
variable that moves fastest and solves for the others, so the curve is followed round a fold.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flowsheet.solver.loop import Vector
from flowsheet.solver.methods import Stalled
from flowsheet.solver.starts import empty_tears
from flowsheet.solver.steady import Numbers, Point, Steady
from flowsheet.solver.variables import DOWN, UP, Axis
from properties.errors import InfeasibleError

LOOSE = 1e-6  # the tolerance of a state on the way

_FIRST_STEP = 0.4
_FAILURES_BEFORE_AN_END = 3
_MOST_POINTS = 24  # on one side; a curve can close on itself


class Stop(NamedTuple):
    """Why a curve ends. With neither of these, the states beyond did not converge."""

    variable: int | None = None  # which is at the end of its range
    fault: InfeasibleError | None = None  # of a unit that cannot go on


@dataclass
class _Side:
    """How one end of the curve is getting on."""

    step: float = _FIRST_STEP
    points: int = 0
    failures: float = 0.0
    failed_at: tuple[int, float] | None = None  # the variable that was fixed, and its place


class Curve:
    """`points` are in order, and UP is the way in which the lead variable rose at the start."""

    def __init__(
        self,
        steady: Steady,
        axes: Sequence[Axis],
        start: Point,
        held: Numbers,
        lead: int,
        tolerance: float = LOOSE,
    ) -> None:
        self.steady, self.axes, self.start, self.tolerance = steady, axes, start, tolerance
        self.held, self.lead = held, lead
        self.points = [start]
        self.stops: dict[int, Stop] = {}
        self.sides = {DOWN: _Side(), UP: _Side()}
        self._loose: set[Point] = set()  # those that would converge no further
        self._last_fault: InfeasibleError | None = None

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

    def heading(self, side: int) -> tuple[int, int]:
        """The variable that leads the way at this end, and its direction."""
        tip, behind = self.tip(side), self.tip(side, 1)
        fixed = self.fastest(behind, tip)
        move = tip.values[fixed] - behind.values[fixed]
        return fixed, side if move == 0.0 else UP if move > 0.0 else DOWN

    def is_near_a_limit(self, side: int) -> bool:
        fixed, way = self.heading(side)
        return self.axes[fixed].end_near(self.tip(side).values[fixed]) == way

    def extend(self, side: int) -> bool:
        """Add a point at this end. False if the curve stops there."""
        end = self.sides[side]
        while side not in self.stops:
            tip, behind, (fixed, way) = self.tip(side), self.tip(side, 1), self.heading(side)
            axis, is_near = self.axes[fixed], self.is_near_a_limit(side)
            if tip.values[fixed] * way >= axis.ends[way] * way:
                self.stops[side] = Stop(variable=fixed)
                break
            here, limit = axis.place(tip.values[fixed]), axis.place(axis.ends[way])
            stride = axis.stride(here, way)
            # Far out on the scale, a short first step would show only noise.
            step = min(max(end.step, 0.5 * stride * (behind is tip and not end.failures)), stride)
            place, is_fenced = here + way * step, False
            if end.failed_at is not None and end.failed_at[0] == fixed:
                is_fenced = 0.0 < (end.failed_at[1] - here) * way < 2.0 * step
            if is_fenced and end.failed_at is not None:
                place = 0.5 * (here + end.failed_at[1])
            elif (is_near and not end.failures) or abs(limit - here) < 1.3 * step:
                place = limit
            point = self._solved(behind, tip, fixed, place, self.tolerance)
            if point is None and self._last_fault is None and not is_near:
                point = self._round_a_fold(behind, tip, fixed)
                step, end.failed_at = (end.step / 2.0, None) if point else (step, end.failed_at)
            if point is None:
                end.step, end.failed_at = 0.4 * abs(place - here), (fixed, place)
                # A recycle of 100 % has no steady state, and little lies beyond 99.8 %.
                end.failures += _FAILURES_BEFORE_AN_END if is_near and place == limit else 1.0
            else:
                self.points.insert(len(self.points) if side == UP else 0, point)
                end.step, end.points = (1.5 if end.failures else 2.0) * step, end.points + 1
                if self._last_fault is None:  # the step was only too long
                    end.failures, end.failed_at = max(end.failures - 0.5, 0.0), None
                elif is_fenced:
                    end.failures += 0.5
            if end.failures >= _FAILURES_BEFORE_AN_END or end.points >= _MOST_POINTS:
                self.stops[side] = Stop(fault=self._last_fault if end.failures else None)
            if point is not None:
                return True
        return False

    def _round_a_fold(self, behind: Point, tip: Point, fixed: int) -> Point | None:
        """The variable that led the way may be about to turn back. Let the next fastest lead."""
        moves = self.places(tip) - self.places(behind)
        other = max({*self.held, self.lead} - {fixed}, key=lambda n: abs(moves[n]), default=fixed)
        if other == fixed or not abs(moves[other]) > 0.3 * abs(moves[fixed]):
            return None
        if self.axes[other].end_near(tip.values[other]):
            return None
        place = self.places(tip)[other] + np.clip(moves[other], -_FIRST_STEP, _FIRST_STEP)
        return self._solved(behind, tip, other, place, self.tolerance)

    def press_on(self, side: int) -> bool:
        """Go nearer to an end that no variable's range has set. False if there is no such end."""
        end = self.sides[side]
        if self.stops[side].variable is not None or end.points >= _MOST_POINTS or end.step < 1e-3:
            return False
        del self.stops[side]
        end.failures = _FAILURES_BEFORE_AN_END - 1.0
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
        if point.tolerance <= max(tolerance, self.steady.tolerance) or point in self._loose:
            return
        beside = self.points[max(self.points.index(point) - 1, 0)]
        fixed = self.fastest(beside, point)
        better = self._met(point.tears, point.values, fixed, tolerance)
        if better is None:
            self._loose.add(point)
        else:
            vars(point).pop("fault", None)
            vars(point).update(vars(better))

    def guess(self, one: Point, other: Point, share: float) -> tuple[Vector, list[float]]:
        """The tears and values at this share of the way from one point to another, or beyond."""
        first, second = self.places(one), self.places(other)
        values = list(other.values)
        for number in (*self.held, self.lead):
            axis, place = self.axes[number], first[number] + share * (second - first)[number]
            values[number] = axis.value(place)
        # Flows change by ratios, and so stay positive.
        with np.errstate(all="ignore"):
            ratios = other.tears / one.tears
            by_ratio = other.tears * np.clip(ratios ** (share - 1.0), 1e-3, 1e3)
        straight = one.tears + min(share, 1.0) * (other.tears - one.tears)
        return np.where((ratios > 1e-6) & (ratios < 1e6), by_ratio, straight), values

    def _solved(
        self, one: Point, other: Point, fixed: int, place: float, tolerance: float
    ) -> Point | None:
        axis = self.axes[fixed]
        first, second = axis.place(one.values[fixed]), axis.place(other.values[fixed])
        share = (place - first) / (second - first) if second != first else 1.0
        tears, values = self.guess(one, other, min(share, 6.0))
        for number in (*self.held, self.lead):  # Newton's method cannot leave an end outwards
            if self.axes[number].end_near(values[number], 0.0):
                values[number] = 0.1 * other.values[number] + 0.9 * values[number]
        values[fixed] = axis.value(place)
        point = self._met(tears, values, fixed, tolerance)
        if point is None and self._last_fault and len(tears):  # the guess may have been at fault
            empty = empty_tears(self.steady.loop)
            point = self._met(other.tears if self.held else empty, values, fixed, tolerance)
        return point

    def _met(
        self, tears: Vector, values: list[float], fixed: int, tolerance: float
    ) -> Point | None:
        by = tuple(sorted({*self.held, self.lead} - {fixed}))
        tolerance = max(tolerance, self.steady.tolerance)
        try:
            return self.steady.meet(tears, values, self.held, by, tolerance, most_jacobians=2)
        except InfeasibleError as fault:
            self._last_fault = fault
        except Stalled:
            self._last_fault = None
        return None
