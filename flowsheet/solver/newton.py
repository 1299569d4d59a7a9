"""Newton's method, on the torn streams alone or together with the varied parameters."""

from collections.abc import Callable
from math import hypot, inf

import numpy as np
from numpy.typing import NDArray

from flowsheet.solver.loop import Loop, Vector
from flowsheet.solver.methods import Method, Stalled
from properties.errors import InfeasibleError

_DIFFERENCE = 1e-6
_MOST_SETTLES = 40  # beyond this it is creeping along an edge, and a search does better

# A target is taken not to respond if doubling its variables moves it by less than this share.
LEAST_RESPONSE = 1e-6

Settle = Callable[[Vector], tuple[Vector, Vector]]


class Flat(Stalled):
    """The targets do not respond to the variables here."""


def jacobian(loop: Loop, x: Vector, residual: Vector) -> Vector:
    """By finite differences. Only the units that a step reaches are run again."""
    loop.return_to(x)
    for unit_step in loop.steps:
        unit_step.keep()
    matrix = -np.eye(loop.size)
    for column in range(loop.size):
        if column < loop.torn and x[column] == 0.0 and residual[column] == 0.0:
            continue  # a component that this loop does not carry
        step = _DIFFERENCE * loop.scale[column]
        if column >= loop.torn and x[column] + step > loop.variables[column - loop.torn].high:
            step = -step
        for signed in (step, -step):
            moved = x.copy()
            moved[column] += signed
            try:
                matrix[:, column] = (loop.residual(moved) - residual) / signed
            except InfeasibleError:
                continue
            break
        else:
            raise Stalled
    return matrix


class Newton(Method):
    """Damped Newton. Broyden updates stand in for a new Jacobian while they make progress.

    A step counts as progress if the next Newton step is shorter (Deuflhard's natural
    monotonicity), which does not depend on how the residuals are scaled. With `settle`, the
    recycles are converged after every step: slower, but it follows real steady states.
    """

    most_steps = 80
    budget = 25

    def __init__(
        self,
        loop: Loop,
        *,
        inverse: Vector | None = None,
        settle: Settle | None = None,
        most_jacobians: float = inf,
        is_final: bool = True,
    ) -> None:
        super().__init__(loop)
        self.inverse = inverse
        self._settle, self._settles = settle, 0
        self._jacobians, self._most_jacobians, self._is_final = 0.0, most_jacobians, is_final
        self._least_miss = 0.0
        self._backtracks = 10 if most_jacobians == inf else 4
        self._fresh, self._lapses = False, 0
        self._anchor: Vector | None = None  # the last state where the Jacobian was regular
        self._visited: list[tuple[Vector, Vector]] = []

    def _refresh(self, x: Vector, residual: Vector) -> None:
        loop, count = self.loop, self.count
        loop.rescale(x, residual)
        rows, columns = loop.residual_scale, loop.scale
        # Only Jacobians that have brought the targets little nearer count against the limit.
        miss = float(np.linalg.norm((residual / rows)[loop.torn :]))
        self._jacobians += 0.25 if miss < 0.4 * self._least_miss else 1.0
        self._least_miss = min(miss, self._least_miss) if self._jacobians > 1.0 else miss
        if self._jacobians > self._most_jacobians:
            raise Stalled
        # The coarse grids' slopes are nearly always near enough.
        is_rough = self._jacobians == 1 and bool(loop.grids) and not loop.trail.is_coarse
        if is_rough:
            with loop.coarse():
                matrix = jacobian(loop, x, loop.residual(x))
        else:
            matrix = jacobian(loop, x, residual)
        scaled = matrix * columns / rows[:, None]
        self.inverse = None
        try:
            inverse = np.linalg.inv(scaled)
        except np.linalg.LinAlgError:
            raise Flat from None
        if (
            count > loop.torn
            and not np.abs(inverse[loop.torn :, loop.torn :]).max() < 1 / LEAST_RESPONSE
        ):
            raise Flat
        self.inverse = inverse * columns[:, None] / rows
        self._fresh, self._anchor = not is_rough, x

    def distance(self, x: Vector, residual: Vector) -> Vector:
        if self.inverse is None:
            self._refresh(x, residual)
        assert self.inverse is not None
        self._visited.append((x, residual))
        return -(self.inverse @ residual)

    def advance(self, x: Vector, residual: Vector, distance: Vector) -> tuple[Vector, Vector]:
        assert self.inverse is not None
        scale = self.loop.scale
        length = hypot(*(distance / scale).tolist())
        share = self._share_within_bounds(x, distance)
        for _ in range(self._backtracks if self._fresh else 1):
            if share < 1e-6:
                break
            try:
                moved, after = self.move(x, residual, share * distance)
            except Stalled:
                break
            following = self.inverse @ after
            left = hypot(*(following / scale).tolist())
            gains = left < (1.0 - share * (0.01 if self._fresh else 0.1)) * length or length < 1e-9
            # So near the answer, what a poor step teaches is worth more than a new Jacobian.
            if gains or (left < 1e-5 and self._lapses < 2):
                self._lapses += not gains
                self._update(moved - x, following + distance)
                return moved, after
            share *= 0.4
        if self._fresh:
            raise Stalled
        return self._retreat(x, residual)

    def move(self, x: Vector, residual: Vector, step: Vector) -> tuple[Vector, Vector]:
        if self._settle is None:
            return super().move(x, residual, step)
        for _ in range(4):
            self._settles += 1
            if self._settles > _MOST_SETTLES:
                break
            try:
                return self._settle(self.loop.stepped(x, residual, step))
            except (Stalled, InfeasibleError):
                step = 0.25 * step
        raise Stalled

    def _retreat(self, x: Vector, residual: Vector) -> tuple[Vector, Vector]:
        """Get a new Jacobian, going back if the last steps led on to a plateau."""
        for _ in range(6):
            try:
                self._refresh(x, residual)
            except Flat:
                if self._anchor is None:
                    raise
                x, residual = self.move(x, residual, 0.4 * (self._anchor - x))
            else:
                return x, residual
        raise Flat

    def _update(self, step: Vector, predicted: Vector) -> None:
        """Broyden's good update. `predicted` is the old inverse times the change in residual."""
        assert self.inverse is not None
        weighted = step / self.loop.scale**2
        size, agreement = weighted @ step, weighted @ predicted
        if size > 1e-22 and abs(agreement) > 0.05 * size:
            self.inverse = (
                self.inverse + np.outer(step - predicted, weighted @ self.inverse) / agreement
            )
        self._fresh = False

    def _share_within_bounds(self, x: Vector, step: Vector) -> float:
        """Limit a step, so that a variable stops short of its bound and grows fivefold at most."""
        share, loop = 1.0, self.loop
        for number in range(loop.torn, self.count):
            variable, value, change = loop.variables[number - loop.torn], x[number], step[number]
            room = 0.9 * (variable.high - value if change > 0 else value - variable.low)
            room = min(room, 4.0 * max(abs(value), variable.typical))
            if abs(change) * share > room:
                share = room / abs(change)
        return share

    def confirm(self, x: Vector, residual: Vector) -> bool:
        """Nudge the targets, to be sure that they fix the variables and the estimate is real."""
        if not self._is_final:
            return True
        is_fresh = self._fresh and self._anchor is x
        if (is_fresh and not self._is_faint()) or self._responds(x, residual):
            return True
        if is_fresh:
            raise Flat
        self._refresh(x, residual)
        return False

    def _is_faint(self) -> bool:
        """Whether some response is so weak that it may be only the error of the differences."""
        assert self.inverse is not None
        loop, torn = self.loop, self.loop.torn
        if len(loop.variables) < 2:
            return False
        scaled = self.inverse[torn:, torn:] * loop.residual_scale[torn:] / loop.scale[torn:, None]
        return bool(np.abs(scaled).max() > 0.01 / LEAST_RESPONSE)

    def _seen_to_respond(self, x: Vector) -> NDArray[np.bool_]:
        """For each target, whether it was still being approached a hair's breadth from here."""
        loop, torn = self.loop, self.loop.torn
        seen = np.zeros(loop.size, dtype=bool)
        for earlier, residual in self._visited[-4:]:
            away = np.abs((earlier - x) / loop.scale)[torn:].max()
            if 1e-9 < away < 1e-5:
                seen |= np.abs(residual / loop.residual_scale) > max(1e-3 * away, 1e-11)
        return seen

    def _responds(self, x: Vector, residual: Vector) -> bool:
        assert self.inverse is not None
        loop, torn = self.loop, self.loop.torn
        seen = self._seen_to_respond(x) if loop.variables else ()
        is_faint = self._is_faint()
        for number in range(torn, self.count):
            nudge = self.inverse[:, number].copy()
            size = np.abs(nudge / loop.scale)
            if size[torn:].max() * loop.residual_scale[number] > 1.0 / LEAST_RESPONSE:
                return False
            # For a limit the slope's sign decides, and Broyden's updates can get that wrong.
            if seen[number] and not is_faint and not loop.targets[number - torn].side:
                continue
            nudge *= 1e-5 / size.max()
            if self._share_within_bounds(x, nudge) < 1.0:
                nudge = -nudge
            if self._share_within_bounds(x, nudge) < 1.0:
                return False
            try:
                change = loop.residual(loop.stepped(x, residual, nudge)) - residual
            except InfeasibleError:
                return False
            miss = np.abs((self.inverse @ change - nudge) / loop.scale)[torn:].max()
            if miss > 0.7 * np.abs(nudge / loop.scale)[torn:].max():
                return False
        return True


class PseudoTransient(Method):
    """Implicit steps along the plant's start-up, which lengthen until they are Newton's."""

    most_steps = 120

    def __init__(self, loop: Loop) -> None:
        super().__init__(loop)
        self._passes_a_step = 1.0
        self._matrix = -np.eye(self.count)

    def _implicit_step(self, residual: Vector, passes: float) -> Vector:
        scale = self.loop.scale
        matrix = np.eye(self.count) / passes - self._matrix * scale / scale[:, None]
        try:
            step: Vector = scale * np.linalg.solve(matrix, residual / scale)
        except np.linalg.LinAlgError:
            raise Stalled from None
        return step

    def distance(self, x: Vector, residual: Vector) -> Vector:
        self.loop.rescale(x, residual)
        self._matrix = jacobian(self.loop, x, residual)
        return self._implicit_step(residual, 1e12)

    def advance(self, x: Vector, residual: Vector, distance: Vector) -> tuple[Vector, Vector]:
        scale = self.loop.scale
        before = np.linalg.norm(residual / scale)
        for _ in range(6):
            moved, after = self.move(
                x, residual, self._implicit_step(residual, self._passes_a_step)
            )
            if np.linalg.norm(after / scale) < 1.5 * before:
                self._passes_a_step *= 3.0
                break
            self._passes_a_step = max(0.1 * self._passes_a_step, 0.3)
        return moved, after
