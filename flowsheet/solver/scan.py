"""Meeting one target along a curve of steady states, by bracketing it.

Only signs are trusted, so a response may be flat, kinked or jumping.
"""

from contextlib import suppress
from enum import Enum, auto
from itertools import pairwise
from math import copysign, inf, isnan
from typing import NamedTuple

import numpy as np

from flowsheet.solver.curve import LOOSE, Curve, Stop
from flowsheet.solver.methods import Stalled
from flowsheet.solver.steady import Point
from flowsheet.solver.variables import DOWN, UP
from properties.errors import InfeasibleError

NOISE = 1e-5  # misses that differ by less, relative to the target, are the same
_NEAR_ENOUGH = 1e-3  # a parameter with no limit to rest at stops where it can gain only this much
_MOST_TRIALS = 70


class Kind(Enum):
    MET = auto()  # on a slope, so that Newton's method can hold it
    SLACK = auto()  # a limit that holds with the parameter at its preferred end
    EDGE = auto()  # a limit that holds from a jump on, or as far as the plant can go
    PLATEAU = auto()  # at the end of a range of values that all meet it
    REFUSED = auto()  # met only in a state that a unit refuses
    ANYWHERE = auto()  # met by a range of values that has no end to choose
    JUMPED = auto()  # the response jumps across it
    UNMET = auto()


class Finding(NamedTuple):
    kind: Kind
    point: Point  # the answer, or the state that comes nearest
    curve: Curve
    other: Point | None = None  # the far side of a jump
    is_proven: bool = False  # whether nothing is left to hope for at either end of the curve
    is_on_slope: bool = False  # whether Newton's method can hold the target there

    @property
    def is_answer(self) -> bool:
        return self.kind in (Kind.MET, Kind.SLACK, Kind.EDGE, Kind.PLATEAU)

    def is_flat(self, number: int) -> bool:
        """Whether this target's value is the same all along the curve."""
        variable = self.curve.steady.variables[number]
        misses = [p.misses[number] for p in self.curve.points if not isnan(p.misses[number])]
        size = abs(self.point.misses[number] + variable.target) or variable.target_size or 1.0
        return len(misses) > 2 and max(misses) - min(misses) <= NOISE * size


class Reach(Enum):
    """How far a scan looks."""

    GLANCE = auto()  # while each step gains much; the other targets may have to be met first
    DOWNHILL = auto()  # while a step gains anything, as from an earlier answer
    ALL = auto()


class Scan:
    def __init__(self, curve: Curve, number: int, reach: Reach) -> None:
        self.curve, self.number, self.reach = curve, number, reach
        self.variable = curve.steady.variables[number]
        self.preferred = curve.steady.variables[curve.lead].preferred
        self._hair = 20.0 * curve.steady.tolerance  # a smaller miss is none
        self._tried: set[Point] = set()  # the ends of brackets that gave no answer
        self._second_best: Finding | None = None
        self._splits_left = 6

    def miss(self, point: Point) -> float:
        size = self.variable.target_size or 1.0
        if abs(point.misses[self.number]) < 10.0 * point.tolerance * size:
            self.curve.tighten(point)
        return point.misses[self.number] / size

    def shortfall(self, point: Point) -> float:
        """How far the target is from being met; infinite where it is undefined."""
        miss, side = self.miss(point), self.variable.side
        return inf if isnan(miss) else max(-side * miss, 0.0) if side else abs(miss)

    def meets(self, point: Point) -> bool:
        return self.shortfall(point) <= self._hair

    def _sign(self, point: Point) -> float:
        return 0.0 if self.meets(point) else copysign(1.0, self.miss(point))

    def run(self) -> Finding:
        curve = self.curve
        if self.variable.side and self.reach is Reach.ALL:
            while curve.extend(self.preferred):
                pass
        while True:
            if (finding := self._answer()) is not None:
                return finding
            if self._widen():
                continue
            if self.reach is Reach.GLANCE or not (self._look_into_a_dip() or self._press_on()):
                return self._second_best or self._nearest()

    def another(self) -> Finding | None:
        """After `run`, the next place on the curve at which an exact target is crossed."""
        self.reach = Reach.ALL
        while True:
            if (finding := self._answer()) is not None:
                return finding if finding.kind is Kind.MET else None
            if not self._widen():
                return None

    def _answer(self) -> Finding | None:
        """Narrow down each new bracket, the nearest to the preferred end first."""
        curve = self.curve
        while self._is_good(curve.tip(self.preferred)) and curve.extend(self.preferred):
            pass
        if self._is_good(tip := curve.tip(self.preferred)) and (found := self._at_the_end(tip)):
            return found
        for one, other in list(pairwise(curve.points[:: -self.preferred])):
            if {one, other} <= self._tried or inf in (self.shortfall(one), self.shortfall(other)):
                continue
            if self.variable.side:
                is_bracket = self._is_good(other) and not self._is_good(one)
            else:
                is_bracket = self._sign(one) != self._sign(other)
            if is_bracket:
                known = set(curve.points)
                found = self._narrowed(*((other, one) if self._is_good(one) else (one, other)))
                if found is None:
                    return self._answer()
                self._tried |= {one, other} | (set(curve.points) - known)
                if found.is_answer:
                    return found
                self._second_best = self._second_best or found
        return None

    def _is_good(self, point: Point) -> bool:
        return self.meets(point) and (point.fault is None or not self.variable.side)

    def _at_the_end(self, tip: Point) -> Finding | None:
        """The target is met as far as the curve goes in the preferred direction."""
        curve, stop = self.curve, self.curve.stops[self.preferred]
        if not self.variable.side:  # a lone hit at a limit; a plateau has another end
            while len(curve.points) < 2 and curve.extend(-self.preferred):
                pass
            is_lone = not self.meets(curve.tip(self.preferred, 1)) and tip.fault is None
            is_lone = is_lone and stop.variable is not None
            return Finding(Kind.EDGE, tip, curve) if is_lone else None
        near = [n for n in (curve.lead, *curve.by) if curve.axes[n].end_near(tip.values[n])]
        for number in near:
            axis = curve.axes[number]
            end = axis.end_near(tip.values[number])
            # Nothing flows at a share of zero, so the last step to it seldom converges.
            is_reached = stop != Stop() or (number == curve.lead and axis.ends[end] == 0.0)
            if axis.is_limit[end] and is_reached:
                return Finding(Kind.SLACK if number == curve.lead else Kind.EDGE, tip, curve)
        if stop.fault is not None and not near:
            while curve.press_on(self.preferred):
                while curve.extend(self.preferred):
                    pass
            if self._is_good(tip := curve.tip(self.preferred)):
                return Finding(Kind.EDGE, tip, curve)
            return None
        return Finding(Kind.ANYWHERE, tip, curve)

    def _widen(self) -> bool:
        """Add a point at the more promising end."""
        curve = self.curve
        best = min(map(self._cost, curve.points))

        def rank(side: int) -> tuple[bool, int]:
            is_behind = self._cost(curve.tip(side)) > best + max(NOISE, curve.tolerance)
            return is_behind, curve.sides[side].points

        for side in sorted((self.preferred, -self.preferred), key=rank):
            is_behind, points = rank(side)
            left, gain = self._left_and_gain(side)
            if side in curve.stops or (is_behind and self.reach is not Reach.ALL):
                continue
            if self.reach is Reach.GLANCE and points >= 2 and not gain > 0.03 * left:
                continue
            if is_behind and curve.is_near_a_limit(side) and not self._is_heading_in(side):
                curve.stops[side] = Stop(variable=curve.heading(side)[0])
            elif curve.extend(side):
                return True
        return False

    def _left_and_gain(self, side: int) -> tuple[float, float]:
        """The shortfall at this end, and what the last step took off it."""
        left = self.shortfall(self.curve.tip(side))
        return left, self.shortfall(self.curve.tip(side, 1)) - left

    def _cost(self, point: Point) -> float:
        """The shortfall. A parameter cannot rest in a state that a unit refuses."""
        return self.shortfall(point) + 1e3 * (self.variable.may_rest and point.fault is not None)

    def _look_into_a_dip(self) -> bool:
        """Add a point where the response turns back, as it may reach the target in between."""
        curve = self.curve
        trios = zip(curve.points, curve.points[1:], curve.points[2:], strict=False)
        best = min(map(self.shortfall, curve.points))
        for before, middle, after in sorted(trios, key=lambda trio: self.shortfall(trio[1])):
            first, low, last = map(self.shortfall, (before, middle, after))
            rise = max(first, last) - low
            if middle in self._tried or not low <= min(first, last) or not NOISE < rise < inf:
                continue
            if min(first, last) - low < 0.1 * NOISE:  # the edge of a plateau
                continue
            # The best dip is sought to its bottom. Another only while it could reach the target.
            if rise < (1e-3 * low if low == best else 0.3 * low):
                continue
            fixed = curve.fastest(before, after)
            a, b, c = (curve.places(point)[fixed] for point in (before, middle, after))
            if (b - a) * (c - b) > 0.0 and abs(c - a) > 1e-2:
                far, end = (before, a) if abs(b - a) > abs(c - b) else (after, c)
                if curve.between(middle, far, fixed, b + 0.382 * (end - b)):
                    return True
            self._tried.add(middle)
        return False

    def _is_heading_in(self, side: int) -> bool:
        """Whether the last step, kept up to the end of the range, might reach the target."""
        curve, (left, gain) = self.curve, self._left_and_gain(side)
        fixed, way = curve.heading(side)
        here, before = (curve.tip(side, back).values[fixed] for back in (0, 1))
        if here == before:
            return True
        room = (curve.axes[fixed].ends[way] - here) / (here - before)
        # A response that has all but levelled off goes no further, however wide the range.
        return gain > 0.0 and left < gain * max(min(2.0 * room, 30.0), 1.0)

    def _is_hopeful(self, side: int) -> bool:
        """Whether the curve breaks off while the response is still heading for the target."""
        stop = self.curve.stops.get(side)
        return stop is not None and stop.variable is None and self._is_heading_in(side)

    def _is_open(self, side: int) -> bool:
        """Whether it is the search, and not the plant, that ends a response on its way."""
        curve, stop = self.curve, self.curve.stops.get(side)
        if stop is None or stop.variable is None:
            if stop is None or stop.fault is not None:
                return False
            fixed, (left, gain) = curve.heading(side)[0], self._left_and_gain(side)
            here, before = (curve.places(curve.tip(side, back))[fixed] for back in (0, 1))
            is_midway = not curve.axes[fixed].end_near(curve.tip(side).values[fixed], 2e-2)
            # Beyond a fold, the curve may go on for several powers of ten.
            could_turn = is_midway and 10.0 * gain > left * abs(here - before)
            is_lost = left < 0.2 * self.shortfall(curve.start) and not curve.is_near_a_limit(side)
            return could_turn or is_lost or self._is_heading_in(side)
        fixed, way = curve.heading(side)
        if curve.axes[fixed].is_bound[way]:
            return False
        last, before, earlier = (curve.tip(side, back).misses[self.number] for back in range(3))
        gain, value = abs(before) - abs(last), abs(last + self.variable.target)
        return gain > max(0.1 * value, abs(earlier) - abs(before))

    def _press_on(self) -> bool:
        return any(self._is_hopeful(side) and self.curve.press_on(side) for side in (DOWN, UP))

    def _split_otherwise(self, one: Point, other: Point, fixed: int) -> bool:
        """Add a point in between by another variable, as the curve may wind in this one."""
        curve = self.curve
        first, second = curve.places(one), curve.places(other)
        for number in {*curve.by, curve.lead} - {fixed} if self._splits_left else ():
            middle = 0.5 * (first[number] + second[number])
            if abs(first - second)[number] > 0.05 and curve.between(one, other, number, middle):
                self._splits_left -= 1
                return True
        return False

    def _narrowed(self, outside: Point, inside: Point) -> Finding | None:
        """Close in on where the target is first met, between a point that misses it and another.

        None if the bracket must be taken anew.
        """
        curve, steady = self.curve, self.curve.steady
        fixed = curve.fastest(outside, inside)
        axis, sign = curve.axes[fixed], self._sign(outside) or -self.variable.side
        far, gaps, newton_within = inside, [], inf
        sloping = [point for point in (outside, inside) if abs(self.miss(point)) > self._hair]
        is_flat = len(sloping) < 2

        def place(point: Point) -> float:
            return axis.place(point.values[fixed])

        for _ in range(_MOST_TRIALS):
            a, b = place(outside), place(inside)
            widest = np.abs(curve.places(outside) - curve.places(inside)).max()
            if widest > max(8.0 * abs(b - a), 0.05) and self._splits_left:
                self._splits_left -= 1
                return None  # the curve winds in this variable, so another must lead
            crosses = self._sign(outside) and self.miss(inside) * sign < -self._hair
            gaps.append((abs(b - a), abs(self.miss(inside) - self.miss(outside))))
            is_hit = len(gaps) == 1 and self._sign(outside) and not self.variable.side and is_flat
            if is_hit or (crosses and abs(b - a) < 0.7 and gaps[-1][1] < newton_within):
                newton_within = 0.03 * gaps[-1][1]  # at a jump, it never gets so near
                if (found := self._by_newton(outside, inside, fixed)) is not None:
                    return found
            # Where only a jump or a unit's refusal is left to find, fewer digits will do.
            is_stuck = len(gaps) > 8 and gaps[-1][1] > 0.7 * gaps[-8][1]
            finest = 1e-3 * steady.tolerance if self._sign(outside) else 1e-7
            if abs(b - a) < (max(1e-6, 1e3 * steady.tolerance) if is_stuck else finest):
                break
            # On a plateau the target is met everywhere, so aim a hair short of it.
            level = 0.5 * sign * self._hair * is_flat
            trial = 0.5 * (a + b)
            is_slow = len(gaps) > 3 and gaps[-1][0] > 0.5 * gaps[-4][0] and len(gaps) % 2
            if len(sloping) > 1 and self._sign(outside) and not is_slow:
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
            if abs(miss - level) <= 0.25 * self._hair and self._sign(outside):
                if not is_flat and (found := self._by_newton(outside, point, fixed)) is not None:
                    return found
                if is_flat or any(abs(self.miss(p)) < 1e-4 for p in sloping):
                    return self._on_the_target(point, far, fixed, is_flat)
                is_flat = True
            # A point that misses by the same as the last on its side tells nothing of the slope.
            level_with = [p for p in sloping if abs(self.miss(p) - miss) < 1e-3 * abs(miss)]
            sloping = [p for p in sloping if p not in level_with]
            if abs(miss) > self._hair and not level_with:
                sloping.append(point)
            if self._is_good(point) or (not self.variable.side and self._sign(point) != sign):
                inside = point
            else:
                outside = point
        if self._is_good(inside):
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
        is_plateau = is_flat and abs(self.miss(far)) <= self._hair and width > 1e-4
        return Finding(Kind.PLATEAU if is_plateau else Kind.EDGE, point, curve)

    def _by_newton(self, outside: Point, inside: Point, fixed: int) -> Finding | None:
        """All at once, from where a straight line meets the target."""
        curve, steady = self.curve, self.curve.steady
        share = self.miss(outside) / (self.miss(outside) - self.miss(inside))
        tears, values = curve.guess(outside, inside, share)
        targets, by = (
            tuple(sorted((*some, one)))
            for some, one in ((curve.held, self.number), (curve.by, curve.lead))
        )
        steady.slopes.pop((targets, by), None)
        with suppress(Stalled, InfeasibleError):
            is_last = len(targets) == len(values)
            tolerance = (
                steady.tolerance if is_last else max(steady.tolerance, 1e-2 * curve.tolerance)
            )
            point = steady.meet(
                tears, values, targets, by, tolerance, most_jacobians=2, is_final=True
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

    def _nearest(self) -> Finding:
        curve = self.curve
        best = min(curve.points, key=self._cost)
        is_proven = self.reach is Reach.ALL and not any(map(self._is_open, (DOWN, UP)))
        if self.meets(best):
            kind = Kind.ANYWHERE if best.fault is None else Kind.REFUSED
            return Finding(kind, best, curve, is_proven=is_proven)
        return Finding(Kind.UNMET, best, curve, is_proven=is_proven)

    def resting_place(self) -> Point | None:
        """Where the target is nearest: at a limit, or else where going on gains next to nothing."""
        curve = self.curve
        usable = [p for p in curve.points if p.fault is None and self.shortfall(p) < inf]
        if not usable:
            return None
        best = min(usable, key=self.shortfall)
        least, axis = self.shortfall(best), curve.axes[curve.lead]
        level = [point for point in usable if self.shortfall(point) <= least + NOISE]
        for side in (self.preferred, -self.preferred):
            tip = curve.tip(side)
            end = axis.end_near(tip.values[curve.lead])
            is_at_limit = tip in level and side in curve.stops and axis.is_limit.get(end)
            is_narrow = all(axis.end_near(point.values[curve.lead]) for point in level)
            if is_at_limit and (side == self.preferred or is_narrow):
                return tip
        at = curve.points.index(best)
        for beside in curve.points[max(at - 1, 0) : at + 2]:
            is_better = self._sign(beside) != self._sign(best) or self.shortfall(beside) < least
            if is_better and beside.fault is not None:
                return self._last_that(best, beside, inf)
        near = [p for p in usable if self.shortfall(p) <= least + _NEAR_ENOUGH]
        if curve.tip(DOWN) in near and curve.tip(UP) in near:
            return curve.start if curve.start in near else best
        for side in (DOWN, UP):
            if curve.tip(side) in near and len(near) > 1:
                inner = next(point for point in curve.points[::-side] if point not in near)
                last = curve.points[curve.points.index(inner) + side]
                return self._last_that(last, inner, least + _NEAR_ENOUGH)
        return best

    def _last_that(self, good: Point, bad: Point, most: float) -> Point:
        """The last possible state, on the way from one point to the next, within this shortfall."""
        curve = self.curve
        fixed = curve.fastest(good, bad)
        for _ in range(12):
            middle = 0.5 * (curve.places(good)[fixed] + curve.places(bad)[fixed])
            if (point := curve.between(good, bad, fixed, middle)) is None:
                break
            if point.fault is None and self.shortfall(point) <= most:
                good = point
            else:
                bad = point
        return good
