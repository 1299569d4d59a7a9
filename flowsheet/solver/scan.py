"""Meeting one target: widening a curve of steady states until it brackets it, or ends."""

from enum import Enum, auto
from itertools import pairwise
from math import inf

from flowsheet.solver.bracket import Bracketing
from flowsheet.solver.curve import Curve, Stop
from flowsheet.solver.findings import NOISE, Finding, Kind
from flowsheet.solver.steady import Point
from flowsheet.solver.variables import DOWN, UP


class Reach(Enum):
    """How far a scan looks."""

    GLANCE = auto()  # while each step gains much; the other targets may have to be met first
    DOWNHILL = auto()  # while a step gains anything, as from an earlier answer
    ALL = auto()


class Scan(Bracketing):
    def __init__(self, curve: Curve, number: int, reach: Reach) -> None:
        super().__init__(curve, number)
        self.reach = reach
        self._tried: set[Point] = set()  # the ends of brackets that gave no answer
        self._second_best: Finding | None = None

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
        while self.is_good(curve.tip(self.preferred)) and curve.extend(self.preferred):
            pass
        if self.is_good(tip := curve.tip(self.preferred)) and (found := self._at_the_end(tip)):
            return found
        for one, other in list(pairwise(curve.points[:: -self.preferred])):
            if {one, other} <= self._tried or inf in (self.shortfall(one), self.shortfall(other)):
                continue
            if self.variable.side:
                is_bracket = self.is_good(other) and not self.is_good(one)
            else:
                is_bracket = self.sign(one) != self.sign(other)
            if is_bracket:
                known = set(curve.points)
                found = self.narrowed(*((other, one) if self.is_good(one) else (one, other)))
                if found is None:
                    return self._answer()
                self._tried |= {one, other} | (set(curve.points) - known)
                # A limit's next crossing would not be the preferred one.
                if found.is_answer or (self.variable.side and found.kind is Kind.UNMET):
                    return found
                self._second_best = self._second_best or found
        return None

    def _at_the_end(self, tip: Point) -> Finding | None:
        """The target is met as far as the curve goes in the preferred direction."""
        curve, stop = self.curve, self.curve.stops[self.preferred]
        if not self.variable.side:  # a lone hit at a limit; a plateau has another end
            while len(curve.points) < 2 and curve.extend(-self.preferred):
                pass
            is_lone = not self.meets(curve.tip(self.preferred, 1)) and tip.fault is None
            is_lone = is_lone and stop.variable is not None
            return Finding(Kind.EDGE, tip, curve) if is_lone else None
        near = [n for n in (curve.lead, *curve.held) if curve.axes[n].end_near(tip.values[n])]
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
            if self.is_good(tip := curve.tip(self.preferred)):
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
        if stop is None or stop.fault is not None:
            return False
        if stop.variable is None:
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

    def _nearest(self) -> Finding:
        curve = self.curve
        best = min(curve.points, key=self._cost)
        is_proven = self.reach is Reach.ALL and not any(map(self._is_open, (DOWN, UP)))
        if self.meets(best):
            kind = Kind.ANYWHERE if best.fault is None else Kind.REFUSED
            return Finding(kind, best, curve, is_proven=is_proven)
        return Finding(Kind.UNMET, best, curve, is_proven=is_proven)
