"""Sizing a line, and judging the answer without trusting the solver's claim."""

import time
from contextlib import suppress
from typing import NamedTuple

from flowsheet import SolveError
from tests.solver.real_lines.lines import scale

TOLERANCE = 1e-6
_loaded = set()


class Outcome(NamedTuple):
    """The verdicts of `size` are "solved", "another" (valid, but not the drawn solution),
    "wrong", "unreachable" and "not found". Those of `refuse` are "refused", "unproven" (it names
    the target, but says "not found"), "misnamed" (it does not name it) and "wrong" (a result).
    """

    seed: int
    family: str
    verdict: str
    seconds: float
    passes: int
    detail: str = ""

    @property
    def passed(self):
        return self.verdict in ("solved", "another", "refused", "unproven")


def _load_models(line):
    """Keep the loading of kernels, fluids and weather out of the time."""
    words = ("model", "direction", "refrigerant")
    needs = {(type(unit), *map(unit.given().get, words)) for unit in line.plant.units.values()} | {
        line.plant.get("weather.example")
    }
    if not needs <= _loaded:
        _loaded.update(needs)
        with suppress(SolveError):
            line.rated(line.drawn).solve()


def _timed(line, plant, max_passes):
    """The result or the error, its processor time and its passes."""
    _load_models(line)
    if max_passes:
        plant.set("solver.max_passes", max_passes)
    start = time.process_time()
    try:
        result = plant.solve()
    except SolveError as error:
        return error, time.process_time() - start, len(error.history)
    return result, time.process_time() - start, round(result.si("solver.passes"))


def miss(line, result):
    """The largest relative miss of a target when the plant is rated with the sized values.

    The rating starts cold. Only if that misses does it start from the result, because a plant may
    have two steady states.
    """
    plant, least = line.rated({vary: result.si(vary) for vary in line.drawn}), float("inf")
    for start in (None, result):
        with suppress(SolveError):
            rated = plant.solve(start=start)
            misses = [abs(rated.si(address) / to - 1) for address, to in line.targets.items()]
            if all(each <= TOLERANCE for each in misses):
                return max(misses)
            least = min(least, max(each for each in misses if not each <= TOLERANCE))
    return least


def size(line, max_passes=None):
    answer, *effort = _timed(line, line.plant.copy(), max_passes)
    if isinstance(answer, SolveError):
        verdict = "unreachable" if answer.reason == "unreachable" else "not found"
        return Outcome(line.seed, line.family, verdict, *effort, f"{answer.reason}: {answer}")
    if (off := miss(line, answer)) > TOLERANCE:
        return Outcome(line.seed, line.family, "wrong", *effort, f"a target is off by {off:.1e}")
    others = [
        f"{vary} = {answer.si(vary):.6g} and not {drawn:.6g}"
        for vary, drawn in line.drawn.items()
        if abs(answer.si(vary) - drawn) > 1e-3 * scale(vary, drawn)
    ]
    verdict = "another" if others else "solved"
    return Outcome(line.seed, line.family, verdict, *effort, ", ".join(others))


def refuse(line, max_passes=None):
    """Size the variant with a target out of reach. A fault must have that target's address."""
    answer, *effort = _timed(line, line.out_of_reach(), max_passes)
    asked = "{address} = {to}, though {why}".format(**line.beyond)
    if not isinstance(answer, SolveError):
        return Outcome(line.seed, line.family, "wrong", *effort, asked)
    blamed = {line.beyond["address"], line.beyond["against"]} - {None}
    verdict = "refused" if blamed & {fault.address for fault in answer.faults} else "misnamed"
    if verdict == "refused" and answer.reason != "unreachable":
        verdict = "unproven"
    return Outcome(line.seed, line.family, verdict, *effort, f"{asked}; {answer.reason}: {answer}")
