"""The default strategy for one loop: the fast way first, then ever more careful ones."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np

from flowsheet.solver import diagnosis, search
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
from flowsheet.solver.starts import cold_starts, emptied
from properties.errors import InfeasibleError

# Estimated relative error. It leaves a wide margin to the 1e-8 that results are good to.
TOLERANCE = 1e-10

_LARGEST_JACOBIAN = 3000

METHODS: Mapping[str, Sequence[Callable[[Loop], Method]]] = {
    "auto": (Broyden, Newton, PseudoTransient),
    "direct": (DirectSubstitution,),
    "wegstein": (Wegstein,),
    "broyden": (Broyden,),
    "newton": (Newton, PseudoTransient),
}


class Convergence:
    """Leaves the loop's answer in its workspace, or raises an error that says why there is none."""

    def __init__(self, loop: Loop, method: str, tolerance: float) -> None:
        self.loop, self.method, self.tolerance = loop, method, tolerance
        self.methods = METHODS[method]
        if method == "auto" and loop.torn > _LARGEST_JACOBIAN:
            self.methods = (Broyden, Wegstein)
        self.inverse: Vector | None = None  # the Jacobian's, for a later warm start
        self._impossible: Vector | None = None  # meets the targets, but a unit refuses it

    def run(self, warm: Vector | None, inverse: Vector | None) -> None:
        x = None
        if warm is not None:
            with suppress(Stalled, InfeasibleError):
                if self.loop.variables:
                    x = self._if_possible(self._together(warm, inverse))
                else:
                    x = self.settle(warm)[0]
        self._finish(x)

    def follow(self, guess: Vector | None, inverse: Vector | None) -> None:
        """Converge from an extrapolated guess. Raise `Stalled` instead of starting cold."""
        if guess is None:
            raise Stalled
        loop = self.loop
        self._finish(self._together(guess, inverse) if loop.variables else self.settle(guess)[0])

    def _finish(self, x: Vector | None) -> None:
        guessed = self.loop.workspace.description.tears
        from_empty = x is None and not guessed and not self.loop.variables
        if x is None:
            x = self._from_cold()
        if not from_empty and (self._pressure_floats(x) or diagnosis.holds_unfed_water(self.loop)):
            x = self.settle(emptied(self.loop, x))[0]
            x = self._together(x, None) if self.loop.variables else x
        diagnosis.check_fed(self.loop)

    def settle(self, x: Vector, tolerance: float | None = None) -> tuple[Vector, Vector]:
        """Converge the tears with the parameters held. The residual includes the targets."""
        loop = self.loop
        residual = loop.residual(x, measure=False)
        if loop.torn:
            earlier = None
            if loop.is_empty(x):  # an empty state gives no scale
                earlier, x = (x, residual), x + residual
                residual = loop.residual(x, measure=False)
            for method in self.methods:
                with suppress(Stalled):
                    end = iterate(method(loop), x, residual, tolerance or self.tolerance, earlier)
                    if not loop.runs_away(end[0]):  # else only rounding made the residual zero
                        x, residual = end
                        break
                residual = loop.residual(x, measure=False)
            else:
                raise Stalled
        if loop.variables:
            residual = residual.copy()
            residual[loop.torn :] = [loop.measured(v) - v.target for v in loop.variables]
        return x, residual

    def _from_cold(self) -> Vector:
        loop, starts, settled = self.loop, [], None
        for start in cold_starts(loop):
            starts.append(start)
            try:
                if not loop.variables:
                    return self.settle(start)[0]
                settled = self.settle(start, 1e-2)[0]
                return self._if_possible(self._together(settled, None))
            except (Stalled, InfeasibleError):
                if settled is not None:
                    break
        if loop.variables:
            return self._search(starts[0] if settled is None else settled, starts[0])
        raise diagnosis.why_unsettled(loop, starts, self.method)

    def _if_possible(self, x: Vector) -> Vector:
        """Targets can be met in several ways. One that breaks physics must not end the search."""
        if search.is_possible(self.loop):
            return x
        if self._impossible is None:
            self._impossible = x
        raise Stalled

    def _together(self, x: Vector, inverse: Vector | None) -> Vector:
        """Tears and specifications in one Newton iteration, unless the user chose a method."""
        if self.method not in ("auto", "newton"):
            return self._nested(x)
        newton = Newton(self.loop, with_variables=True, inverse=inverse)
        x, _ = iterate(newton, x, self.loop.residual(x), self.tolerance)
        self.inverse = newton.inverse
        return x

    def _nested(self, x: Vector) -> Vector:
        newton = Newton(self.loop, with_variables=True, settle=self._settle_tightly)
        x, _ = iterate(newton, *self._settle_tightly(x), self.tolerance)
        self.inverse = newton.inverse
        return x

    def _settle_tightly(self, x: Vector) -> tuple[Vector, Vector]:
        return self.settle(x, 0.1 * self.tolerance)

    def _search(self, x: Vector, first_start: Vector) -> Vector:
        """Look over the variables' whole range, before calling a target out of reach."""
        if self.method == "auto":
            self.methods = (search.WaryBroyden, *self.methods[1:])
        survey = search.Survey(self.loop, self._settle_tightly)
        for start in self._promising(survey, x):
            with suppress(Stalled, InfeasibleError):
                return self._if_possible(self._nested(start))
        if self._impossible is not None:
            self.inverse = None
            self.loop.residual(self._impossible)  # for the final review, which names the fault
            return self._impossible
        if not survey.points:
            raise diagnosis.why_unsettled(self.loop, [first_start], self.method)
        nearest = survey.nearest()
        if nearest.miss > diagnosis.MET:
            nearest = survey.push_one(lambda x: self._together(x, None)) or nearest
        raise diagnosis.why_unmet(self.loop, survey, nearest, self._settle_tightly)

    @staticmethod
    def _promising(survey: search.Survey, x: Vector) -> Iterator[Vector]:
        if survey.visit(x) is not None:
            yield survey.points[0].x
        yield from survey.scan(x)
        yield from survey.descend()

    def _pressure_floats(self, x: Vector) -> bool:
        """With no fan in a loop, any pressure below the feed's comes round again.

        The real one is the highest, which only a start from empty tears is sure to find.
        """
        loop = self.loop
        pressures = np.flatnonzero([role == "pressure" for role in loop.roles])
        if not len(pressures):
            return False
        raised = x.copy()
        raised[pressures] *= 1.0 + 1e-6
        with suppress(InfeasibleError):
            for _ in pressures:
                raised[pressures] += loop.residual(raised, measure=False)[pressures]
        loop.residual(x)
        return bool((raised[pressures] > x[pressures] * (1.0 + 0.9e-6)).any())
