"""First guesses of the varied parameters, from the first flows that reach each unit."""

from collections.abc import Iterator
from contextlib import suppress
from math import isfinite

from flowsheet.solver.loop import Loop
from flowsheet.solver.variables import Variable
from flowsheet.solver.workspace import Step
from properties import dimensions
from properties.errors import InfeasibleError
from properties.streams import Sludge, Stream


def first_guesses(
    loop: Loop, tears: list[Stream], values: list[float], waiting: set[int]
) -> list[float]:
    """`values`, with better ones for those of the `waiting` parameters that a unit can judge."""
    variables = loop.variables
    if feeds := [n for n in waiting if _is_sludge_flow(variables[n])]:
        loop.load(loop.vector(tears, values))
        room = next(filter(None, (_room_in(loop, step) for step in _first_passes(loop))), 1.0)
        for number in feeds:
            values[number] = variables[number].begin_at(room * values[number])
        waiting = waiting.difference(feeds)
    loop.load(loop.vector(tears, values))
    for step in _first_passes(loop) if waiting else ():
        for number in [n for n in waiting if variables[n].step is step]:
            variable = variables[number]
            if (guess := _guess(loop, step, variable.name)) is not None:
                values[number] = variable.begin_at(guess)
                variable.set(values[number])
                waiting.remove(number)
    return values


def _first_passes(loop: Loop) -> Iterator[Step]:
    """Each unit, just before it runs. A unit just after a tear gets its flow in the second pass."""
    streams = loop.workspace.streams
    with suppress(InfeasibleError):
        for _ in range(2):
            for step in loop.steps:
                yield step
                step.run(streams)
            for guess_place, place, *_ in loop.tears:
                streams[guess_place] = streams[place]


def _guess(loop: Loop, step: Step, name: str) -> float | None:
    step.read_inlets(loop.workspace.streams)
    with suppress(InfeasibleError):
        guess = step.unit.first_guess(name, step.state)
        return guess if guess is not None and isfinite(guess) else None
    return None


def _is_sludge_flow(variable: Variable) -> bool:
    unit = variable.step.unit
    return (
        not unit.inlets
        and variable.parameter.dimension in (dimensions.MASS_FLOW, dimensions.SOLIDS_FLOW)
        and all(outlet.kinds == (Sludge,) for outlet in unit.outlets.values())
    )


def _room_in(loop: Loop, step: Step) -> float | None:
    """How many times its present feed would suit a dryer whose size is given."""
    unit, address = step.unit, loop.workspace.description.address
    for name in unit.given() if unit.traits.dries else ():
        is_size = name not in step.given and address(f"{unit.name}.{name}").is_size
        if is_size and (needed := _guess(loop, step, name)):
            # A dryer guesses its size too small, and an overloaded one hardly responds.
            return min(max(0.4 * float(step.values[name]) / needed, 1e-4), 1e3)
    return None
