"""Solving a plant block by block, then checking and judging the state that it reaches."""

from contextlib import suppress
from typing import Any

from flowsheet.analysis.closure import check_plant, check_unit
from flowsheet.analysis.design_checks import design_checks
from flowsheet.analysis.review import review
from flowsheet.model.description import Description
from flowsheet.result import Result
from flowsheet.solver.conditions import Conditions
from flowsheet.solver.converge import TOLERANCE, Convergence
from flowsheet.solver.defects import blaming
from flowsheet.solver.loop import Loop
from flowsheet.solver.methods import Stalled
from flowsheet.solver.plan import Block, Plan
from flowsheet.solver.starts import extrapolated_start, warm_start
from flowsheet.solver.workspace import Workspace
from properties.errors import ConvergenceError, InfeasibleError, SolveError
from units.framework.notice import Notice
from units.framework.unit import Unit
from units.framework.weather_section import weather_notices


def solve(
    description: Description, plan: Plan, start: Result | None, conditions: Conditions
) -> Result:
    """Try a guess that is extrapolated from the recent solutions, if any, and then start anew."""
    if len(conditions.recent) > 1:
        with suppress(SolveError):
            return _Solve(description, plan, start, conditions).run()
    return _Solve(description, plan, start, conditions._replace(recent=())).run()


class _Solve:
    def __init__(
        self, description: Description, plan: Plan, start: Result | None, conditions: Conditions
    ) -> None:
        self.description, self.plan, self.conditions = description, plan, conditions
        self.start = start if start is not None and start.converged else None
        self.workspace = Workspace(description, plan, conditions)
        self.settings = description.sections["solver"].in_effect()
        # The errors of recycles in a row add up.
        loops = sum(1 for block in plan.blocks if block.tears)
        self.tolerance = TOLERANCE / max(1.0, loops / 10.0)
        self.history: list[float] = []
        self.jacobians: dict[object, Any] = {}
        self.warnings: list[Notice] = []

    def run(self) -> Result:
        workspace = self.workspace
        try:
            for block in self.plan.blocks:
                if block.tears or block.goals:
                    self._converge(block)
                else:
                    workspace.steps[block.units[0]].run(workspace.streams)
                # A fault is judged where it arises, before it upsets what lies downstream.
                records = [workspace.steps[name].record() for name in block.units]
                for record in records:
                    check_unit(record)
                for record in records:
                    self.warnings += review(record)
            state = workspace.plant_state(max(len(self.history), 1))
            check_plant(state)
        except SolveError as failure:
            error = blaming(self._defects(), failure) if self._defects() else failure
            notice = Notice("unconverged", f"This is not a solution. {error}", "solver")
            state, error.history = workspace.plant_state(len(self.history)), tuple(self.history)
            error.last_state = Result(self.description, state, (notice,), error.history, {}, False)
            raise error from error.__cause__
        for unit, crash in self._defects():
            message = f"on the way to this result, {crash.faults[0].cause} {crash.faults[0].fix}"
            self.warnings.append(Notice("unit_defect", message, unit.name))
        warnings = (*self.warnings, *design_checks(state), *self._reading_notes())
        return Result(self.description, state, warnings, tuple(self.history), self.jacobians, True)

    def _defects(self) -> list[tuple[Unit, InfeasibleError]]:
        return [(step.unit, step.defect) for step in self.workspace.steps.values() if step.defect]

    def _converge(self, block: Block) -> None:
        loop = Loop(
            block, self.workspace, self.conditions.max_passes or self.settings["max_passes"]
        )
        convergence = Convergence(loop, self.settings["method"], self.tolerance)
        key = (block.tears, tuple((str(g.measured), str(g.varied)) for g in block.goals))
        warm, inverse = None, None
        if self.start is not None:
            warm, inverse = warm_start(loop, self.start.state), self.start.state.jacobians.get(key)
            if inverse is not None and len(inverse) != loop.size:
                inverse = None
        try:
            if self.conditions.recent:
                convergence.follow(extrapolated_start(loop, self.conditions.recent), inverse)
            else:
                convergence.run(warm, inverse)
        except Stalled:
            raise ConvergenceError(f"The loop through {loop.path()} does not settle.") from None
        finally:
            self.history += loop.history()
        if convergence.inverse is not None:
            self.jacobians[key] = convergence.inverse

        # From here on each link holds one stream, so the balances show what a tear leaves open.
        streams = self.workspace.streams
        for guess_place, place, *_ in loop.tears:
            streams[guess_place] = streams[place]
        for step in loop.steps:
            step.read_inlets(streams)

    def _reading_notes(self) -> list[Notice]:
        notes = [
            Notice("reading", note, name)
            for name, section in self.description.sections.items()
            for note in section.reading_notes()
        ]
        if self.workspace.weather is not None:
            notices = weather_notices(self.workspace.weather, self.workspace.site.pressure)
            notes += [Notice(code, message, "weather") for code, message in notices]
        for spec in self.description.specifications:
            owner, _, rest = spec.address.partition(".")
            notes += [Notice("reading", f"{rest}: {n}", owner) for n in spec.target.notes]
        return notes
