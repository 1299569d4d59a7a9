"""Closing in on a target between two points of a curve.

Only signs are trusted, so a response may be flat, kinked or jumping.
"""

from contextlib import suppress
from math import copysign, inf, isnan

import numpy as np

from flowsheet.solver.curve import LOOSE, Curve
from flowsheet.solver.findings import Finding, Kind, Response
from flowsheet.solver.methods import Stalled
from flowsheet.solver.steady import Point
from properties.errors import InfeasibleError

_MOST_TRIALS = 70


class Bracketing(Response):
    def __init__(self, curve: Curve, number: int) -> None:
        super().__init__(curve, number)
        self._splits_left = 6

    def _split_otherwise(self, one: Point, other: Point, fixed: int) -> bool:
        """Add a point in between by another variable, as the curve may wind in this one."""
        curve = self.curve
        first, second = curve.places(one), curve.places(other)
        for number in {*curve.held, curve.lead} - {fixed} if self._splits_left else ():
            middle = 0.5 * (first[number] + second[number])
            if abs(first - second)[number] > 0.05 and curve.between(one, other, number, middle):
                self._splits_left -= 1
                return True
        return False

    def narrowed(self, outside: Point, inside: Point) -> Finding | None:
        """Close in on where the target is first met, between a point that misses it and another.

        None if the bracket must be taken anew.
        """
        curve, steady = self.curve, self.curve.steady
        fixed = curve.fastest(outside, inside)
        axis, sign = curve.axes[fixed], self.sign(outside) or -self.variable.side
        far, gaps, newton_within = inside, [], inf
        sloping = [point for point in (outside, inside) if abs(self.miss(point)) > self.hair]
        is_flat = len(sloping) < 2

        def place(point: Point) -> float:
            return axis.place(point.values[fixed])

        for _ in range(_MOST_TRIALS):
            a, b = place(outside), place(inside)
            widest = np.abs(curve.places(outside) - curve.places(inside)).max()
            if widest > max(8.0 * abs(b - a), 0.05) and self._splits_left:
                self._splits_left -= 1
                return None  # the curve winds in this variable, so another must lead
            crosses = self.sign(outside) and self.miss(inside) * sign < -self.hair
            gaps.append((abs(b - a), abs(self.miss(inside) - self.miss(outside))))
            is_hit = len(gaps) == 1 and self.sign(outside) and not self.variable.side and is_flat
            if is_hit or (crosses and abs(b - a) < 0.7 and gaps[-1][1] < newton_within):
                newton_within = 0.03 * gaps[-1][1]  # at a jump, it never gets so near
                if (found := self._by_newton(outside, inside, fixed)) is not None:
                    return found
            # Where only a jump or a unit's refusal is left to find, fewer digits will do.
            is_stuck = len(gaps) > 8 and gaps[-1][1] > 0.7 * gaps[-8][1]
            finest = 1e-3 * steady.tolerance if self.sign(outside) else 1e-7
            if abs(b - a) < (max(1e-6, 1e3 * steady.tolerance) if is_stuck else finest):
                break
            # On a plateau the target is met everywhere, so aim a hair short of it.
            level = 0.5 * sign * self.hair * is_flat
            trial = 0.5 * (a + b)
            is_slow = len(gaps) > 3 and gaps[-1][0] > 0.5 * gaps[-4][0] and len(gaps) % 2
            if len(sloping) > 1 and self.sign(outside) and not is_slow:
                one, other = sloping[-2:]
                if (rise := self.miss(other) - self.miss(one)) != 0.0:
                    secant = place(other) + (level - self.miss(other)) / rise * (
                        place(other) - place(one)
                    )
                    trial = secant if min(a, b) < secant < max(a, b) else trial
            is_near = min(abs(self.miss(outside)), abs(b - a)) < 1e-3
            point = curve.between(outside, inside, fixed, trial, 0.0 if is_near else LOOSE)
            if point is None and trial != 0.5 * (a + b):
                point = curve.between(outside, inside, fixed, 0.5 * (a + b))
            if point is None and self._split_otherwise(outside, inside, fixed):
                return None
            if point is None or isnan(miss := self.miss(point)):
                return Finding(Kind.UNMET, min(outside, inside, key=self.shortfall), curve)
            if abs(miss - level) <= 0.25 * self.hair and self.sign(outside):
                if not is_flat and (found := self._by_newton(outside, point, fixed)) is not None:
                    return found
                if is_flat or any(abs(self.miss(p)) < 1e-4 for p in sloping):
                    return self._on_the_target(point, far, fixed, is_flat)
                is_flat = True
            # A point that misses by the same as the last on its side tells nothing of the slope.
            level_with = [p for p in sloping if abs(self.miss(p) - miss) < 1e-3 * abs(miss)]
            sloping = [p for p in sloping if p not in level_with]
            if abs(miss) > self.hair and not level_with:
                sloping.append(point)
            if self.is_good(point) or (not self.variable.side and self.sign(point) != sign):
                inside = point
            else:
                outside = point
        if self.is_good(inside):
            return self._on_the_target(inside, far, fixed, is_flat)
        nearer, other = sorted((outside, inside), key=self.shortfall)
        if self.shortfall(nearer) < 1e-8:  # rounding allows no better
            return self._on_the_target(nearer, far, fixed, False)
        if np.abs(curve.places(nearer) - curve.places(other)).max() > 0.3:
            return Finding(Kind.UNMET, nearer, curve)  # they lie on two branches
        return Finding(Kind.JUMPED, nearer, curve, other, is_proven=True)

    def _on_the_target(self, point: Point, far: Point, fixed: int, is_flat: bool) -> Finding:
        curve = self.curve
        curve.tighten(point)
        if point.fault is not None:
            return Finding(Kind.REFUSED, point, curve)
        width = abs(curve.places(far)[fixed] - curve.places(point)[fixed])
        is_plateau = is_flat and abs(self.miss(far)) <= self.hair and width > 1e-4
        if not is_plateau and not self.variable.side:
            is_plateau = self._goes_on_meeting(point, fixed)
        return Finding(Kind.PLATEAU if is_plateau else Kind.EDGE, point, curve)

    def _goes_on_meeting(self, point: Point, fixed: int) -> bool:
        """Whether the target is also met a little way off, so that it does not fix the answer."""
        curve = self.curve
        here, at = curve.places(point)[fixed], curve.points.index(point)
        for beside in [p for p in curve.points[max(at - 1, 0) : at + 2] if p is not point]:
            way = curve.places(beside)[fixed] - here
            place = here + copysign(min(0.5 * abs(way), 1e-2), way)
            probe = curve.between(point, beside, fixed, place) if abs(way) > 2e-3 else None
            if probe is not None and self.meets(probe):
                return True
        return False

    def _by_newton(self, outside: Point, inside: Point, fixed: int) -> Finding | None:
        """All at once, from where a straight line meets the target."""
        curve, steady = self.curve, self.curve.steady
        share = self.miss(outside) / (self.miss(outside) - self.miss(inside))
        tears, values = curve.guess(outside, inside, share)
        targets = tuple(sorted((*curve.held, self.number)))
        steady.slopes.pop((targets, targets), None)
        with suppress(Stalled, InfeasibleError):
            is_last = len(targets) == len(values)
            tolerance = (
                steady.tolerance if is_last else max(steady.tolerance, 1e-2 * curve.tolerance)
            )
            point = steady.meet(
                tears, values, targets, targets, tolerance, most_jacobians=2, is_final=True
            )
            low, high = sorted((outside.values[fixed], inside.values[fixed]))
            slack = 0.01 * (high - low)
            is_inside = low - slack <= point.values[fixed] <= high + slack
            # Any sound state meets an exact target. A limit must bind at this very crossing.
            if (is_inside and not point.fault) or (
                not self.variable.side and (is_inside or not point.fault)
            ):
                kind = Kind.REFUSED if point.fault else Kind.MET
                return Finding(kind, point, curve, is_on_slope=True)
        return None
