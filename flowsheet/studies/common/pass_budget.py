"""Cutting hopeless searches short.

Proving a target out of reach takes seconds, and a plant that is too small fails at point after
point. After one such proof, most searches get only many times the passes that a warm start needs.
"""

from dataclasses import dataclass

from properties.errors import ConvergenceError, SolveError

SHORT_SEARCH = 150
CUT_SHORT = "None was found in"  # how the reason of such a search begins
_SHORT_SEARCHES_IN_A_ROW = 200


@dataclass
class PassBudget:
    step: str  # what one solve is called: "hour" or "point"
    short: int = SHORT_SEARCH
    verdict: str = ""  # of the last long search that failed
    cut_short: int = 0  # searches since then

    def limit(self) -> int | None:
        """The most passes for the next search, or None for a full one."""
        hurried = self.verdict and self.cut_short < _SHORT_SEARCHES_IN_A_ROW
        return self.short if hurried else None

    def explained(self, failure: SolveError) -> SolveError:
        """Take note of a search that failed under `limit`, and give the error to report."""
        if self.limit() is None:
            if len(failure.history) > self.short:
                self.verdict, self.cut_short = str(failure), 0
        elif failure.has("too_many_passes"):
            self.cut_short += 1
            return ConvergenceError(
                f"{CUT_SHORT} {self.short} passes; set solver.max_passes to search every "
                f"{self.step} in full. An earlier {self.step}'s full search found: {self.verdict}",
                code="short_search",
            )
        return failure
