"""How many passes a study allows one solve, unless the user has set `solver.max_passes`.

Proving a target out of reach takes seconds, and a plant that is too small fails at point after
point. So after one such proof, searches get only a few times the passes that a solution needs.
"""

from dataclasses import dataclass

from flowsheet.model.view import PlantView
from flowsheet.result import Result
from flowsheet.solver.defects import DEFECT
from properties.errors import ConvergenceError, SolveError

_SPARE_PASSES = 4  # a short search gets this many times the passes of the hardest solved point
_SHORT_SEARCHES_IN_A_ROW = 200


@dataclass
class PassBudget:
    step: str  # what one solve is called, such as "hour" or "point"
    full: int | None = None  # the passes of a full search; None leaves them to the solver
    short: int = 150
    verdict: str = ""  # of the last full search that failed
    cut_short: int = 0  # searches since then

    def limit(self, plant: PlantView) -> int | None:
        """The most passes for the next search. None leaves them to the plant's own setting."""
        if "max_passes" in plant.sections["solver"].given():
            return None
        hurried = self.verdict and self.cut_short < _SHORT_SEARCHES_IN_A_ROW
        return self.short if hurried else self.full

    def allow_for(self, solved: Result) -> None:
        self.short = max(self.short, _SPARE_PASSES * len(solved.history))

    def explained(self, failure: SolveError, limit: int | None) -> SolveError:
        """Take note of a search that failed under this limit, and give the error to report."""
        if failure.has(DEFECT):  # it proves nothing about the plant
            return failure
        if limit in (None, self.full):
            if len(failure.history) > self.short:
                self.verdict, self.cut_short = str(failure), 0
        elif failure.has("too_many_passes"):
            self.cut_short += 1
            return ConvergenceError(
                f"None was found in {self.short} passes; set solver.max_passes to search every "
                f"{self.step} in full. An earlier {self.step}'s full search found: {self.verdict}",
                code="short_search",
            )
        return failure
