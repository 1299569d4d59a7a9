"""Solving one point after another in this process, each from the last that had a solution."""

from collections.abc import Iterable
from copy import copy
from math import nan
from typing import NamedTuple

from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.solver.conditions import Conditions
from flowsheet.studies.common.addresses import (
    Changes,
    input_addresses,
    output_addresses,
    with_changes,
)
from flowsheet.studies.common.pass_budget import PassBudget
from flowsheet.studies.common.runner.extrapolation import RecentSolutions, place_of
from properties.errors import InputError, SolveError
from units.framework.notice import Notice

_SPARE_PASSES = 4  # a short search gets this many times the passes of the hardest solved point


class Point(NamedTuple):
    values: tuple[float, ...]  # in SI, in the order of `get`; NaN if the point failed
    error: str  # why it failed, or ""
    warnings: tuple[Notice, ...]
    result: Result | None


class Evaluator:
    """Call it with changes to the plant as it was given; those of earlier calls do not stay.

    An address that cannot be set raises `InputError`. A value that is refused, or a plant with no
    solution, gives a failed point. With `hurry=False` every search is made in full.
    """

    def __init__(
        self, plant: Plant, get: Iterable[str], *, start: Result | None = None, hurry: bool = True
    ) -> None:
        self.plant = plant.copy()
        self.outputs = output_addresses(plant, get)
        self.start: Result | None = None
        self._budget = PassBudget("point")
        self._hurry, self._recent = hurry, RecentSolutions()
        self._checked: set[tuple[str, ...]] = set()
        if start is not None:
            self._solved(start)

    def __call__(self, changes: Changes) -> Point:
        if tuple(changes) not in self._checked:
            input_addresses(self.plant, changes)
            self._checked.add(tuple(changes))
        place = place_of(changes)
        recent = self._recent.leading_to(place)
        try:
            result = self._solve(changes, recent)
            values = tuple(float(result.si(address)) for address in self.outputs)
        except (InputError, SolveError) as error:
            return Point((nan,) * len(self.outputs), " ".join(str(error).split("\n")), (), None)
        self._solved(result)
        self._recent = recent.extended(place, result.state)
        return Point(values, "", result.warnings, result)

    def __copy__(self) -> "Evaluator":
        """One that carries on from here by itself."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _budget=copy(self._budget))
        return twin

    def _solved(self, result: Result) -> None:
        self.start = result
        self._budget.short = max(self._budget.short, _SPARE_PASSES * len(result.history))

    def _solve(self, changes: Changes, recent: RecentSolutions) -> Result:
        trial = with_changes(self.plant, changes)
        hurry = self._hurry and "max_passes" not in trial.sections["solver"].given()
        conditions = Conditions(
            max_passes=self._budget.limit() if hurry else None, recent=recent.states
        )
        try:
            return trial.solve_under(conditions, self.start)
        except SolveError as error:
            raise (self._budget.explained(error) if hurry else error) from None
