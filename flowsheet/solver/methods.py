"""The iteration that drives every method, and the methods that need no derivatives."""

from math import inf

import numpy as np

from flowsheet.solver.loop import Loop, Vector
from properties.errors import InfeasibleError

# Where rounding keeps a loop from its tolerance, this estimated error is still accepted.
GOOD_ENOUGH = 3e-9


class Stalled(Exception):
    """The method does not converge from this start."""


class Method:
    """One way of stepping towards the answer of a loop."""

    most_steps: float = inf
    budget: float = inf  # steps without a new best state, after which it has stalled

    def __init__(self, loop: Loop) -> None:
        self.loop = loop
        self.count = loop.size

    def distance(self, x: Vector, residual: Vector) -> Vector:
        """Learn from this state, and estimate how far each unknown is from the answer."""
        raise NotImplementedError

    def recall(self, x: Vector, residual: Vector) -> None:
        """Learn from a pass that was made before this method took over."""

    def advance(self, x: Vector, residual: Vector, distance: Vector) -> tuple[Vector, Vector]:
        """The next state and its residual."""
        return self.move(x, residual, distance)

    def move(self, x: Vector, residual: Vector, step: Vector) -> tuple[Vector, Vector]:
        """Take a step, and shorten it while a unit refuses the state."""
        loop = self.loop
        for _ in range(8):
            moved = loop.stepped(x, residual, step)
            try:
                return moved, loop.residual(moved)
            except InfeasibleError:
                step = 0.25 * step
        raise Stalled

    def confirm(self, x: Vector, residual: Vector) -> bool:
        """Whether a state that looks converged is so."""
        return True


def iterate(
    method: Method,
    x: Vector,
    residual: Vector,
    tolerance: float,
    earlier: tuple[Vector, Vector] | None = None,
) -> tuple[Vector, Vector]:
    """Run a method until its estimated error is within tolerance, or raise `Stalled`.

    The workspace is left holding the state that is returned.
    """
    loop = method.loop
    loop.rescale(x, residual)
    if earlier is not None:
        method.recall(*earlier)
    best_error, best_x, steps, since_best = inf, x, 0, 0
    while True:
        distance = method.distance(x, residual)
        error = loop.error(x, residual, distance)
        if error <= tolerance and loop.variables:  # the feed may have moved with a variable
            loop.rescale(x, residual)
            error = loop.error(x, residual, distance)
        if error <= tolerance:
            if method.confirm(x, residual):
                loop.return_to(x)
                return x, residual
            best_error, steps = inf, steps + 1
            continue
        if error < best_error:
            best_error, best_x, since_best = error, x, 0
        since_best += 1
        if best_error <= GOOD_ENOUGH and since_best > 4 + 0.05 * steps:
            x, residual = best_x, loop.residual(best_x)
            if method.confirm(x, residual):
                loop.return_to(x)
                return x, residual
            best_error, steps = inf, steps + 1
            continue
        steps += 1
        if steps > method.most_steps or since_best > method.budget or not error < inf:
            raise Stalled
        x, residual = method.advance(x, residual, distance)
        if steps % 8 == 0:
            if loop.runs_away(x):
                raise Stalled
            loop.rescale(x, residual)


class DirectSubstitution(Method):
    """Feeds each pass's outcome back in. It follows the plant's own start-up."""

    budget = 2000

    def __init__(self, loop: Loop) -> None:
        super().__init__(loop)
        self._sizes: list[float] = []

    def distance(self, x: Vector, residual: Vector) -> Vector:
        self._sizes.append(float(np.abs(residual / self.loop.fresh_feed).max()))
        span = min(len(self._sizes) - 1, 20)
        earlier = self._sizes[-1 - span]
        rate: float = (self._sizes[-1] / earlier) ** (1.0 / span) if span and earlier else 1.0
        return residual / max(1.0 - min(rate, 1.0), 1e-4)  # the sum of the steps still to come

    def advance(self, x: Vector, residual: Vector, distance: Vector) -> tuple[Vector, Vector]:
        return self.move(x, residual, residual)


class Wegstein(DirectSubstitution):
    """A secant on each unknown by itself, bounded, on every third pass.

    The passes in between let the coupling between unknowns die down.
    """

    _LARGEST_GAIN = 20.0

    def __init__(self, loop: Loop) -> None:
        super().__init__(loop)
        self._previous: tuple[Vector, Vector] | None = None

    def advance(self, x: Vector, residual: Vector, distance: Vector) -> tuple[Vector, Vector]:
        gain = np.ones(self.count)
        if self._previous is not None and len(self._sizes) % 3 == 0:
            moved, fall = x - self._previous[0], self._previous[1] - residual
            np.divide(moved, fall, out=gain, where=np.abs(fall) > 1e-6 * np.abs(moved))
        self._previous = x, residual
        return self.move(x, residual, np.clip(gain, 1.0, self._LARGEST_GAIN) * residual)


class Broyden(Method):
    """Broyden's method with projected updates (Gay and Schnabel, 1978), from direct substitution.

    Projection keeps what earlier steps have taught, so a linear loop is solved in as many steps
    as it has distinct recycle ratios. The inverse Jacobian is kept as a sum of outer products,
    so a step costs time in proportion to the number of unknowns.
    """

    budget = 30

    def __init__(self, loop: Loop) -> None:
        super().__init__(loop)
        self.most_steps = 60 + min(4 * self.count, 400)
        self._scale: Vector | None = None
        self._previous: tuple[Vector, Vector] | None = None
        self._corrections = np.empty((16, self.count))
        self._directions = np.empty((16, self.count))  # each gives 1 on the change that taught it
        self._changes = np.empty((16, self.count))
        self._known = 0
        self._orthogonal_from = 0

    def distance(self, x: Vector, residual: Vector) -> Vector:
        if self._scale is None:
            self._scale = self.loop.scale
        step = residual
        change, known = step / self._scale, self._known
        if known:
            step = step + self._directions[:known].dot(change).dot(self._corrections[:known])
        if self._previous is not None:
            direction = self._learn(change - self._previous[0])
            if direction is not None:
                # Both ends of the last step must now point to the same answer.
                self._corrections[known] = correction = self._previous[1] - x - step
                step = step + direction.dot(change) * correction
        self._previous = change, x + step
        return step

    def recall(self, x: Vector, residual: Vector) -> None:
        self.distance(x, residual)

    def _learn(self, difference: Vector) -> Vector | None:
        """Store the part of a change in residual that is new."""
        size = float(difference.dot(difference))
        if not size > 1e-30:  # rounding teaches nothing
            return None
        known, first = self._known, self._orthogonal_from
        if known > first:
            seen = self._directions[first:known].dot(difference).dot(self._changes[first:known])
            new = difference - seen
            new_size = float(new.dot(new))
            if new_size > 1e-6 * size:
                difference, size = new, new_size
            else:
                self._orthogonal_from = known
        if known == len(self._directions):
            self._directions, self._corrections, self._changes = (
                np.vstack([rows, rows])
                for rows in (self._directions, self._corrections, self._changes)
            )
        self._changes[known] = difference
        self._directions[known] = direction = difference / size
        self._known += 1
        return direction
