"""First states for a loop: from nothing, from the user's guesses, or from an earlier result."""

from collections.abc import Iterator, Sequence
from math import isfinite
from typing import Any

import numpy as np

from flowsheet.analysis.state import STANDS_STILL, PlantState
from flowsheet.model.wiring import End
from flowsheet.solver.guesses import first_guesses
from flowsheet.solver.loop import Loop, Vector
from flowsheet.solver.plan import Sockets
from flowsheet.solver.variables import Axis
from properties.errors import InfeasibleError
from properties.streams import Heat, Stream

_GUESS_SOCKETS = Sockets((), (), (("out", 0),), frozenset(), {})
_MOST_FILLING_PASSES = 15


def _empty_tears(loop: Loop) -> list[Stream]:
    return [loop.workspace.empty[tear[2]] for tear in loop.tears]


def _stands_at(loop: Loop, tear: End) -> bool:
    """Whether a unit at either end of the link stands still, so that no guess holds for it."""
    steps, target = loop.workspace.steps, loop.workspace.description.wiring.targets[tear]
    return bool(steps[tear.unit].values[STANDS_STILL] or steps[target.unit].values[STANDS_STILL])


def _guessed_tear(loop: Loop, tear: End, otherwise: Stream) -> Stream:
    feed = loop.workspace.description.tears.get(tear)
    streams = [otherwise]
    if feed is not None and not _stands_at(loop, tear):
        try:
            loop.workspace.step(feed, _GUESS_SOCKETS, []).run(streams)
        except InfeasibleError as error:
            raise error.at(tear, tear) from None
    return streams[0]


def _guess_variables(loop: Loop, tears: list[Stream], *, use_given: bool) -> list[float]:
    values = [
        v.begin_at(v.given if use_given and v.given is not None else v.standard_guess())
        for v in loop.variables
    ]
    waiting = {n for n, v in enumerate(loop.variables) if v.given is None or not use_given}
    return first_guesses(loop, tears, values, waiting)


def cold_starts(loop: Loop) -> Iterator[Vector]:
    """The user's guesses, then empty tears, then tears filled with what enters the loop."""
    empty = _empty_tears(loop)
    guessed = [_guessed_tear(loop, t, e) for t, e in zip(loop.block.tears, empty, strict=True)]
    values = _guess_variables(loop, guessed, use_given=True) if loop.variables else []
    yield loop.vector(guessed, values)
    if guessed != empty or any(variable.given is not None for variable in loop.variables):
        values = _guess_variables(loop, empty, use_given=False)
        yield loop.vector(empty, values)
    entering = sorted(loop.entering(), key=lambda stream: sum(stream.components))
    largest: dict[type, Any] = {
        type(stream): stream for stream in entering if not isinstance(stream, Heat)
    }
    for factor in (1.0, 10.0, 100.0) if loop.tears else ():
        filled = [largest[type(s)] * factor if type(s) in largest else s for s in empty]
        yield loop.vector(filled, values)


def empty_tears(loop: Loop) -> Vector:
    return loop.vector(_empty_tears(loop), [])


def started_up(
    loop: Loop, empty: Vector, first: Vector
) -> tuple[tuple[Vector, Vector] | None, Vector, Vector]:
    """A state from which to converge, its residual, and the pass before if that tells of slopes.

    Behind a fixed flow, a loop keeps all that enters until it is full. Slopes from that time
    mislead every method, so what such a loop holds is tripled in each pass until it overflows.
    """
    x = empty + first
    residual = loop.residual(x)
    plain = (empty, first), x, residual
    kinds, before, calm = loop.torn_parts(), first, 0
    for passes in range(_MOST_FILLING_PASSES):
        moved, is_filling = x + residual, False
        gains, earlier, held = residual.tolist(), before.tolist(), moved.tolist()
        for masses, amounts in kinds:
            gain, last, whole = (sum(map(of.__getitem__, masses)) for of in (gains, earlier, held))
            if gain >= 0.999 * last and gain > 0.02 * whole:
                moved[amounts] *= 3.0
                is_filling = True
        if not is_filling and not passes:
            return plain
        if (calm := 0 if is_filling else calm + 1) > 1:
            return None, x, residual
        try:
            before, x, residual = residual, moved, loop.residual(moved)
        except InfeasibleError:
            break
    loop.return_to(plain[1])
    return plain


def scattered(loop: Loop, start: Vector) -> Iterator[Vector]:
    """Empty tears, with one parameter after another moved ever further from its first guess."""
    values = start[loop.torn :].tolist()
    for shift in (-1.2, 1.2, -3.0, 3.0, -6.0, 6.0):
        for number, variable in enumerate(loop.variables):
            axis, moved = Axis(variable), list(values)
            moved[number] = axis.value(axis.place(values[number]) + shift)
            yield loop.vector(_empty_tears(loop), moved)


def warm_start(loop: Loop, earlier: PlantState) -> Vector | None:
    """The earlier state of these tears and parameters, if that plant had them all."""
    tears, values = [], []
    for tear, empty in zip(loop.block.tears, _empty_tears(loop), strict=True):
        record = earlier.records.get(tear.unit)
        stream = record.values.get(tear.port) if record else None
        if stream is None or type(stream) is not type(empty):
            return None
        tears.append(empty if _stands_at(loop, tear) else stream)
    for variable in loop.variables:
        record = earlier.records.get(variable.step.unit.name)
        value = record.values.get(variable.name) if record else None
        if not isinstance(value, float) or not isfinite(value):
            return None
        moved = variable.begin_at(value)
        values.append(value if variable.low <= value <= variable.high else moved)
    return loop.vector(tears, values)


def extrapolated_start(loop: Loop, recent: Sequence[PlantState]) -> Vector | None:
    """One step on from evenly spaced solutions: the sum of their backward differences."""
    states = [x for earlier in recent if (x := warm_start(loop, earlier)) is not None]
    if len(states) < len(recent):
        return None
    last, differences = states[-1], np.array(states)
    step, sizes, before = np.zeros(loop.size), np.where(last == 0.0, 1.0, abs(last)), 1.0
    for _ in states[1:]:
        differences = differences[1:] - differences[:-1]
        size = (abs(differences[-1]) / sizes).max()
        if not size < before:  # a kink, or only the solver's noise
            break
        step, before = step + differences[-1], size
    x = loop.stepped(last, np.zeros(loop.size), step)
    varied = zip(loop.variables, x[loop.torn :], last[loop.torn :], strict=True)
    return x if all(v.low < new < v.high or new == old for v, new, old in varied) else None
