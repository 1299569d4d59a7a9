"""Solving one hour after another, each from the last, with the stocks handed on."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from flowsheet.model.description import Specification
from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.solver.conditions import Conditions
from flowsheet.studies.common.pass_budget import PassBudget
from flowsheet.studies.common.rating import Rating, fix
from flowsheet.studies.yearly.standstill import SludgeLines
from properties.errors import InfeasibleError, SolveError, faults_at
from units.framework.standstill import NeededError
from units.framework.unit import State, Stock

Names = frozenset[str]

_PASSES_BEFORE_DRY_CHECK = 30  # a line that has run dry would use all its passes in vain


class Hour(NamedTuple):
    result: Result
    standing: Names


@dataclass
class _Variant:
    """The plant with some units standing still, and its last solve."""

    plant: Plant
    standing: Names
    start: Result | None
    skipped: Names  # addresses that this variant overrules
    inputs: dict[str, Any] = field(default_factory=dict)
    budget: PassBudget = field(default_factory=lambda: PassBudget("hour"))


def first_stocks(steady: Result) -> dict[str, Stock]:
    stocks = {}
    for name, (unit, values) in steady.state.records.items():
        with faults_at(name):
            stock = unit.first_stock(State(values))
        if stock is not None:
            stocks[name] = stock
    return stocks


class Stepper:
    def __init__(self, rating: Rating, stocks: Mapping[str, Stock], lines: SludgeLines) -> None:
        self.rating, self.stocks, self.lines = rating, stocks, lines
        self._variants: dict[tuple[Names, Names], _Variant] = {}
        self._last_standing: dict[Names, Names] = {}

    def step(self, hour: int, inputs: Mapping[str, Any], stopped: Names) -> Hour:
        """Solve one hour with these feeds and silos stopped. A failure leaves the stocks alone."""
        least = self.lines.standing(stopped, frozenset())
        solved = None
        # What else stands still, such as the line behind an empty silo, only a solve can show.
        for standing in dict.fromkeys((self._last_standing.get(stopped, least), least)):
            try:
                solved = self._settle(hour, inputs, stopped, standing)
                break
            except NeededError as reason:
                if standing == least:
                    raise InfeasibleError(str(reason)) from None
        assert solved is not None
        self._last_standing[stopped] = solved.standing
        records = solved.result.state.records
        self.stocks = {
            name: records[name].values.get("closing_stock", stock)
            for name, stock in self.stocks.items()
        }
        return solved

    def _settle(
        self, hour: int, inputs: Mapping[str, Any], stopped: Names, standing: Names
    ) -> Hour:
        """Solve one hour with these units standing, and again if more turn out to get no sludge."""
        variant = self._variants.get((stopped, standing))
        if variant is None:
            variant = self._variants[stopped, standing] = self._variant(stopped, standing)
        for passes in (_PASSES_BEFORE_DRY_CHECK, variant.budget.limit(variant.plant)):
            failure = None
            try:
                result = self._solve(variant, hour, inputs, passes)
            except SolveError as error:
                failure, result = error, error.last_state
            dry = self.lines.dry_links(result.state, result.converged)
            more = self.lines.standing(stopped, dry)
            if more > standing:
                with suppress(NeededError):
                    return self._settle(hour, inputs, stopped, more)
            if failure is None:
                return Hour(result, standing)
            if len(failure.history) < _PASSES_BEFORE_DRY_CHECK:
                break
        assert failure is not None
        raise variant.budget.explained(failure, passes)

    def _solve(
        self, variant: _Variant, hour: int, inputs: Mapping[str, Any], passes: int | None
    ) -> Result:
        for address, value in inputs.items():
            if address not in variant.skipped and variant.inputs.get(address) is not value:
                variant.plant.set(address, value)
                variant.inputs[address] = value
        conditions = Conditions(hour, self.stocks, variant.standing, passes)
        variant.start = variant.plant.solve_under(conditions, variant.start)
        return variant.start

    def _variant(self, stopped: Names, standing: Names) -> _Variant:
        """A copy of the plant without the specifications of the units that stand still."""
        plant = self.rating.plant.copy()
        shut = stopped & self.lines.stores

        def is_idle(spec: Specification) -> bool:
            owners = {plant.address(name).owner for name in (spec.address, spec.vary)}
            nothing_runs = standing | self.lines.stores | self.lines.feeds >= set(plant.units)
            return bool(owners & (standing | shut)) or ("plant" in owners and nothing_runs)

        dropped = list(filter(is_idle, plant.specifications))
        fix(plant, [spec.vary for spec in dropped], self.rating.design)
        discharges = {f"{name}.{plant.units[name].traits.discharge}" for name in shut}
        for address in discharges:
            plant.set(address, "0 kg/s")
        skipped = {spec.address for spec in dropped} | discharges
        start = None if standing else self.rating.design
        return _Variant(plant, standing, start, frozenset(skipped))
