"""Steady states of one block: with its parameters held, or with some of its targets met."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np

from flowsheet.solver.loop import Loop, Vector
from flowsheet.solver.methods import (
    Broyden,
    DirectSubstitution,
    Method,
    Stalled,
    Wegstein,
    iterate,
)
from flowsheet.solver.newton import Newton, PseudoTransient
from flowsheet.solver.starts import started_up
from flowsheet.solver.workspace import Verdict
from properties.errors import InfeasibleError

_LARGEST_JACOBIAN = 3000

METHODS: Mapping[str, Sequence[Callable[[Loop], Method]]] = {
    "auto": (Broyden, Newton, PseudoTransient),
    "direct": (DirectSubstitution,),
    "wegstein": (Wegstein,),
    "broyden": (Broyden,),
    "newton": (Newton, PseudoTransient),
}

Numbers = tuple[int, ...]  # of the block's specifications


@dataclass(eq=False)
class Point:
    """A steady state."""

    tears: Vector
    values: list[float]  # of every varied parameter
    misses: list[float]  # by how much each target is exceeded, in SI; NaN where it is undefined
    tolerance: float
    verdicts: list[Verdict]  # of each unit

    @cached_property
    def fault(self) -> InfeasibleError | None:
        """With which a unit refuses it. A review can cost several passes, so it waits till now."""
        try:
            for verdict in self.verdicts:
                verdict.warnings()
        except InfeasibleError as refusal:
            return refusal
        return None


@dataclass(eq=False)
class Slopes:
    """An inverse Jacobian, with the sizes of the state that it belongs to."""

    inverse: Vector
    scale: Vector
    residual_scale: Vector

    def at(self, loop: Loop) -> Vector:
        """For a state of other sizes, in which the relative changes are taken to be the same."""
        rows, columns = loop.scale / self.scale, self.residual_scale / loop.residual_scale
        rescaled: Vector = self.inverse * rows[:, None] * columns
        return rescaled


class Steady:
    """Each method leaves its state in the workspace, or raises `Stalled` or `InfeasibleError`."""

    def __init__(self, loop: Loop, method: str, tolerance: float) -> None:
        self.loop, self.variables, self.tolerance = loop, loop.variables, tolerance
        self.recycles = loop.meeting((), ()) if loop.variables else loop
        self._is_nested = method not in ("auto", "newton")
        self._methods = METHODS[method]
        if method == "auto" and loop.torn > _LARGEST_JACOBIAN:
            self._methods = (Broyden, Wegstein)
        self.slopes: dict[tuple[Numbers, Numbers], Slopes] = {}  # by targets and variables

    def settle(self, x: Vector, tolerance: float, *, in_haste: bool = False) -> Vector:
        """Converge the tears, with the parameters as they stand."""
        loop = self.recycles
        residual = loop.residual(x)
        if not loop.torn:
            return x
        earlier = None
        if loop.is_empty(x) or loop.begins_to_flow(x, residual):  # that gives no scale
            earlier, x, residual = started_up(loop, x, residual)
        for kind in self._methods:
            if in_haste and kind is PseudoTransient:
                break
            method = Newton(loop, most_jacobians=3) if in_haste and kind is Newton else kind(loop)
            with suppress(Stalled):
                end = iterate(method, x, residual, tolerance, earlier)[0]
                if not loop.runs_away(end):  # else only rounding made the residual zero
                    return end
            loop.return_to(x)
        raise Stalled

    def meet(
        self,
        tears: Vector,
        values: Sequence[float],
        targets: Numbers,
        by: Numbers,
        tolerance: float,
        *,
        most_jacobians: float = inf,
        is_final: bool = False,
    ) -> Point:
        """Meet these targets by these variables, from a state that is near.

        Tears and specifications converge in one Newton iteration, unless the user chose a method.
        """
        values = list(values)
        for variable, value in zip(self.variables, values, strict=True):
            variable.set(value)
        # With a costly unit, slopes from its coarse grid save passes even where nothing is varied.
        wants_slopes = bool(self.loop.grids and self.loop.torn) and not self._is_nested
        if not targets and not (wants_slopes and not self.loop.trail.is_coarse):
            return self.point(self.settle(tears, tolerance, in_haste=True), values, tolerance)
        loop = self.loop.meeting(*([self.variables[n] for n in each] for each in (targets, by)))
        x = np.concatenate([tears, [values[n] for n in by]])

        def settled(x: Vector) -> tuple[Vector, Vector]:
            loop.load(x)
            tears = self.settle(x[: loop.torn], 0.1 * tolerance, in_haste=True)
            x = np.concatenate([tears, x[loop.torn :]])
            return x, loop.residual(x)

        x, residual = settled(x) if self._is_nested else (x, loop.residual(x))
        if loop.begins_to_flow(x, residual):  # an empty stream gives no slopes
            x, residual = settled(x)
        inverse = None
        if (known := self.slopes.get((targets, by))) is not None:
            loop.rescale(x, residual)
            inverse = known.at(loop)
        newton = Newton(
            loop,
            inverse=inverse,
            settle=settled if self._is_nested else None,
            most_jacobians=most_jacobians,
            is_final=is_final,
        )
        x, _ = iterate(newton, x, residual, tolerance)
        if loop.runs_away(x):
            raise Stalled
        assert newton.inverse is not None
        self.slopes[targets, by] = Slopes(newton.inverse, loop.scale, loop.residual_scale)
        for number, value in zip(by, x[loop.torn :].tolist(), strict=True):
            values[number] = value
        return self.point(x[: loop.torn], values, tolerance)

    def point(self, tears: Vector, values: list[float], tolerance: float) -> Point:
        """The state that the workspace holds."""
        misses = [variable.miss() for variable in self.variables]
        verdicts = [step.verdict() for step in self.loop.steps] if self.variables else []
        for variable, miss in zip(self.variables, misses, strict=True):
            if not variable.target_size and abs(miss) > 0.0:
                variable.target_size = abs(miss)
        self.loop.trail.last_point = point = Point(tears, values, misses, tolerance, verdicts)
        return point

    def show(self, point: Point) -> None:
        """Leave the workspace holding a state that was found earlier."""
        self.show_state(point.tears, point.values)

    def show_state(self, tears: Vector, values: Sequence[float]) -> None:
        for variable, value in zip(self.variables, values, strict=True):
            variable.set(value)
        self.recycles.residual(tears)

    def response(self, targets: Numbers, by: Numbers, number: int) -> float:
        """How a variable moved with its target in the last solution, the others staying met."""
        torn = self.loop.torn
        inverse = self.slopes[targets, by].inverse
        return float(inverse[torn + by.index(number), torn + targets.index(number)])
