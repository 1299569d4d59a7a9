"""Solving one point after another in this process, each from the last that had a solution."""

from collections.abc import Iterable, Mapping
from copy import copy
from math import nan
from typing import Any, NamedTuple

from flowsheet.model.addresses import Address
from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.solver.conditions import Conditions
from flowsheet.studies.common.arguments import Texts, as_list
from flowsheet.studies.common.pass_budget import PassBudget
from flowsheet.studies.common.runner.extrapolation import RecentSolutions, place_of
from properties.errors import FaultList, InputError, SolveError, faults_at
from properties.quantities import to_text
from units.framework.notice import Notice

Changes = Mapping[str, Any]  # by address: a float is in SI; all else is as a user types it

_SPARE_PASSES = 4  # a short search gets this many times the passes of the hardest solved point


class Point(NamedTuple):
    values: tuple[float, ...]  # in SI, in the order of `get`; NaN if the point failed
    error: str  # why it failed, or ""
    warnings: tuple[Notice, ...]
    result: Result | None


def set_value(plant: Plant, address: str, value: Any) -> None:
    """As `plant.set`, but a float is in SI."""
    dimension = plant.address(address).dimension
    if isinstance(value, float) and dimension is not None:
        with faults_at(address, address):
            value = to_text(float(value), dimension)
    plant.set(address, value)


def input_addresses(plant: Plant, names: Iterable[str]) -> list[Address]:
    """The inputs of these names. Refuses results, first guesses, repeats and rival parameters."""
    targets = {spec.address for spec in plant.specifications}
    varied = {spec.vary: spec.address for spec in plant.specifications}
    found, faults = dict[str, Address](), FaultList()
    for name in names:
        with faults.at():
            address = plant.address(name)
            name = str(address)
            if name in found:
                raise InputError(f"'{name}' is given twice.", fix="Keep one.")
            if name not in targets:
                if address.setting is None:
                    plant.copy().set(name, None)  # refuses a result, and says how to reach it
                owner = plant.owner(address.owner)
                rivals = [f"{owner.name}.{key}" for key in owner.alternatives_to(address.name)]
                for other in (name, *rivals):
                    if other in varied:
                        effect = "is only a first guess" if other == name else "cannot be set too"
                        raise InputError(
                            f"'{other}' is varied to meet {varied[other]}, so a value for "
                            f"'{name}' {effect}.",
                            fix="Change that target instead, or remove the specification.",
                        )
                    if other in found and other not in targets:
                        raise InputError(f"'{name}' would replace '{other}'.", fix="Give only one.")
            found[name] = address
    faults.raise_any()
    return list(found.values())


def output_addresses(plant: Plant, names: Texts) -> list[Address]:
    """The numbers of these names."""
    found, faults = list[Address](), FaultList()
    for name in as_list(names):
        with faults.at("get"):
            found.append(plant.address(name))
            if found[-1].dimension is None:
                raise InputError(f"'{found[-1]}' is a word.", fix="Ask for a number.")
    faults.raise_any()
    return found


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
        trial = self.plant.copy()
        for address, value in changes.items():
            set_value(trial, address, value)
        hurry = self._hurry and "max_passes" not in trial.sections["solver"].given()
        conditions = Conditions(
            max_passes=self._budget.limit() if hurry else None, recent=recent.states
        )
        try:
            return trial.solve_under(conditions, self.start)
        except SolveError as error:
            raise (self._budget.explained(error) if hurry else error) from None
