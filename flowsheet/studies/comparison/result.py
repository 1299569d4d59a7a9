"""The answer of a comparison."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from flowsheet.result import Result
from flowsheet.studies.common.study import Study
from flowsheet.table import System, Table


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Comparison(Study):
    """`table` has a row for each case, and `differences` the same less the first case's.

    `plant` is the first plant. `results` holds the full result of each case that has one.
    """

    study = "compare"
    solves_are = "cases"

    table: Table
    differences: Table
    held: tuple[str, ...]  # parameters fixed at their values in the first case
    results: Mapping[str, Result]

    @property
    def tables(self) -> Mapping[str, Table]:
        return {"table": self.table, "differences": self.differences}

    def _details(self, system: System) -> dict[str, Any]:
        return {"reference": self.table["case"][0], "held": list(self.held)}
