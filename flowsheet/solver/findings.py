"""How a target responds along a curve, and what a scan of it can find."""

from enum import Enum, auto
from math import copysign, inf, isnan
from typing import NamedTuple

from flowsheet.solver.curve import Curve
from flowsheet.solver.steady import Point

NOISE = 1e-5  # misses that differ by less, relative to the target, are the same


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


class Response:
    """Judges the points of a curve against one target. Misses are relative to its size."""

    def __init__(self, curve: Curve, number: int) -> None:
        self.curve, self.number = curve, number
        self.variable = curve.steady.variables[number]
        self.preferred = curve.steady.variables[curve.lead].preferred
        self.hair = 20.0 * curve.steady.tolerance  # a smaller miss is none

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
        return self.shortfall(point) <= self.hair

    def sign(self, point: Point) -> float:
        return 0.0 if self.meets(point) else copysign(1.0, self.miss(point))

    def is_good(self, point: Point) -> bool:
        return self.meets(point) and (point.fault is None or not self.variable.side)
