"""Where a parameter rests if its target cannot be met."""

from math import inf

from flowsheet.solver.findings import NOISE, Response
from flowsheet.solver.steady import Point
from flowsheet.solver.variables import DOWN, UP

_NEAR_ENOUGH = 1e-3  # a parameter with no limit to rest at stops where it can gain only this much


def resting_place(response: Response) -> Point | None:
    """Where the target is nearest: at a limit, or else where going on gains next to nothing."""
    curve = response.curve
    usable = [p for p in curve.points if p.fault is None and response.shortfall(p) < inf]
    if not usable:
        return None
    best = min(usable, key=response.shortfall)
    least, axis = response.shortfall(best), curve.axes[curve.lead]
    level = [point for point in usable if response.shortfall(point) <= least + NOISE]
    for side in (response.preferred, -response.preferred):
        tip = curve.tip(side)
        end = axis.end_near(tip.values[curve.lead])
        is_at_limit = tip in level and side in curve.stops and axis.is_limit.get(end)
        is_narrow = all(axis.end_near(point.values[curve.lead]) for point in level)
        if is_at_limit and (side == response.preferred or is_narrow):
            return tip
    at = curve.points.index(best)
    for beside in curve.points[max(at - 1, 0) : at + 2]:
        is_better = (
            response.sign(beside) != response.sign(best) or response.shortfall(beside) < least
        )
        if is_better and beside.fault is not None:
            return _last_that(response, best, beside, inf)
    near = [p for p in usable if response.shortfall(p) <= least + _NEAR_ENOUGH]
    if curve.tip(DOWN) in near and curve.tip(UP) in near:
        return curve.start if curve.start in near else best
    for side in (DOWN, UP):
        if curve.tip(side) in near and len(near) > 1:
            inner = next(point for point in curve.points[::-side] if point not in near)
            last = curve.points[curve.points.index(inner) + side]
            return _last_that(response, last, inner, least + _NEAR_ENOUGH)
    return best


def _last_that(response: Response, good: Point, bad: Point, most: float) -> Point:
    """The last possible state, on the way from one point to the next, within this shortfall."""
    curve = response.curve
    fixed = curve.fastest(good, bad)
    for _ in range(12):
        middle = 0.5 * (curve.places(good)[fixed] + curve.places(bad)[fixed])
        if (point := curve.between(good, bad, fixed, middle)) is None:
            break
        if point.fault is None and response.shortfall(point) <= most:
            good = point
        else:
            bad = point
    return good
