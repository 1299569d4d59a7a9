"""Which units stand still in one solve, and what becomes of their specifications."""

from collections.abc import Iterable, Mapping
from math import isfinite

from flowsheet.model.sludge_lines import SludgeLines
from flowsheet.model.view import PlantView
from flowsheet.model.wiring import End
from flowsheet.solver.plan import Block, Goal
from flowsheet.solver.variables import Variable
from flowsheet.solver.workspace import Workspace
from units.framework.notice import Notice

_NOBODY: frozenset[str] = frozenset()


class Standstill:
    """Units run until a link turns out to be dry. That can be taken back if they are needed."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.standing = _NOBODY
        # Parameters that rest at the limit which dried a link. A search would wet it again.
        self.resting: Mapping[Goal, float] = {}
        self._dry: frozenset[End] = frozenset()
        self._earlier: list[tuple[frozenset[End], Mapping[Goal, float]]] = []
        self._needed: list[frozenset[str]] = []  # sets that could not stand still
        if workspace.conditions.stopped:
            self._stand(self._standing(self._dry))

    def _lines(self) -> SludgeLines:
        workspace = self.workspace
        stores, known = frozenset(workspace.conditions.stocks), workspace.plan.sludge_lines
        if stores not in known:
            known[stores] = SludgeLines(PlantView(workspace.description), stores)
        return known[stores]

    def _standing(self, dry: frozenset[End]) -> frozenset[str]:
        return self._lines().standing(self.workspace.conditions.stopped, dry)

    def _stand(self, standing: frozenset[str]) -> frozenset[str]:
        changed, self.standing = standing ^ self.standing, standing
        for name in changed:
            self.workspace.steps[name].set_standing(name in standing)
        return changed

    def would_stop(self, links: Iterable[End]) -> frozenset[str]:
        standing = self._standing(self._dry.union(links))
        is_more = standing > self.standing and standing not in self._needed
        return standing - self.standing if is_more else _NOBODY

    def run_dry(self, links: Iterable[End], resting: Mapping[Goal, float]) -> frozenset[str]:
        """Stop the units that only these links would feed, and return them."""
        if not self.would_stop(links):
            if self._standing(dry := self._dry.union(links)) == self.standing:
                self._dry = dry  # with a later one, it may stop a mixer
            return _NOBODY
        self._earlier.append((self._dry, self.resting))
        self._dry, self.resting = self._dry.union(links), {**self.resting, **resting}
        return self._stand(self._standing(self._dry))

    def take_back(self) -> frozenset[str]:
        """Run the units that stopped last again, and return them. Those a study stopped stay."""
        if not self._earlier:
            return _NOBODY
        self._needed.append(self.standing)
        self._dry, self.resting = self._earlier.pop()
        return self._stand(self._standing(self._dry))

    def is_idle(self, goal: Goal) -> bool:
        """Whether it concerns a unit that stands still, or a plant in which all do."""
        if not self.standing:
            return False
        steps, lines = self.workspace.steps, self._lines()
        if goal.measured.owner not in steps and self.standing | lines.stores | lines.feeds >= {
            *steps
        }:
            return True
        return not self.standing.isdisjoint((goal.measured.owner, goal.varied.owner))

    def applies(self, goal: Goal) -> bool:
        """Whether its target is still to be judged. In a year, a stopped line's targets are not."""
        if not self.is_idle(goal):
            return True
        owner, workspace = goal.measured.owner, self.workspace
        runs = owner in workspace.steps and owner not in self.standing
        return runs and workspace.conditions.hour is None

    def goals_of(self, block: Block) -> tuple[Goal, ...]:
        """The specifications that are to be met. The others' parameters get their values here."""
        if not self.standing:
            return block.goals
        fixed = [goal for goal in block.goals if goal in self.resting or self.is_idle(goal)]
        for goal in fixed:
            variable = Variable(goal, self.workspace)
            variable.step.vary(variable.name, self.resting.get(goal, self._idle_value(variable)))
        return tuple(goal for goal in block.goals if goal not in fixed)

    def _idle_value(self, variable: Variable) -> float | None:
        """As designed, if the plant is rated. Else nothing sizes a unit that stands still."""
        design, owner = self.workspace.conditions.design, variable.goal.varied.owner
        if design is not None and isfinite(value := design.records[owner].value(variable.name)):
            return float(value)
        if owner in self.standing:
            return None
        return variable.standard_guess() if variable.given is None else variable.given

    def notices(self) -> list[Notice]:
        """A year counts its standing hours itself."""
        workspace = self.workspace
        if not self.standing or workspace.conditions.hour is not None:
            return []
        goals = [goal for block in workspace.plan.blocks for goal in block.goals]
        idle = [goal for goal in goals if not self.applies(goal)]
        names = [name for name in workspace.steps if name in self.standing]
        equipment = [name for name in names if not workspace.steps[name].unit.traits.piping]
        if not equipment and not idle:
            return []
        names = equipment or names
        message = (
            f"no sludge reaches {', '.join(names)}, so "
            f"{'it stands' if len(names) == 1 else 'they stand'} still, with no heat or power."
        )
        for goal in idle:
            spec = workspace.description.specifications[goal.number]
            message += f" The target of '{spec.address}' does not apply"
            if goal.varied.owner not in self.standing and goal not in self.resting:
                kept = "design value" if workspace.conditions.design else "first guess"
                message += f", and '{goal.varied}' keeps its {kept}"
            message += "."
        return [Notice("stands_still", message, "plant")]
