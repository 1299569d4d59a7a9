"""The answers of an optimisation and of a trade-off."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.studies.common.study import KeyFigure, Study
from flowsheet.table import System, Table


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Optimum(Study):
    """The best feasible point that was found. `optimum["dryer.area"]` reads any address there.

    `table` has that one row, and `starts` a row for where the search ended from each start.
    """

    study = "optimize"
    _finds_inputs = True

    objective: str
    maximized: bool
    converged: bool
    active: tuple[str, ...]  # the bounds and constraints that it has reached
    best: Plant  # a copy, with the optimum's inputs
    result: Result
    table: Table
    starts: Table
    solves: int

    def __getitem__(self, address: str) -> Any:
        return self.result[address]

    @property
    def tables(self) -> Mapping[str, Table]:
        return {"table": self.table, "starts": self.starts}

    @property
    def key_figures(self) -> Mapping[str, KeyFigure]:
        return {n: KeyFigure(float(v[0]), d) for n, (d, v) in self.table.columns.items() if d}

    def _details(self, system: System) -> dict[str, Any]:
        return {
            "maximize" if self.maximized else "minimize": self.objective,
            "converged": self.converged,
            "active": list(self.active),
            "solves": self.solves,
            **super()._details(system),
        }

    def _shown(self) -> Result:
        return self.result


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class TradeOff(Study):
    """`table` runs from the best of the first objective to the best of the second."""

    study = "optimize"

    objectives: tuple[str, str]
    table: Table
    solves: int

    @property
    def tables(self) -> Mapping[str, Table]:
        return {"table": self.table}

    def _details(self, system: System) -> dict[str, Any]:
        return {"objectives": list(self.objectives), "solves": self.solves}
