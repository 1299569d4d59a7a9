"""The answer of a sweep."""

from dataclasses import dataclass
from typing import Any

from flowsheet.studies.common.study import KeyFigure, Study
from flowsheet.table import System, Table
from properties.dimensions import NUMBER


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Sweep(Study):
    """`table` has a row for each point: inputs, results, `warnings` and `error`."""

    study = "sweep"

    table: Table
    varied: tuple[str, ...]

    @property
    def points(self) -> int:
        return len(self.table.columns["error"].values)

    @property
    def failed_points(self) -> int:
        return sum(map(bool, self.table.columns["error"].values))

    def __getitem__(self, column: str) -> Any:
        return self.table[column]

    @property
    def tables(self) -> dict[str, Table]:
        return {"table": self.table}

    @property
    def key_figures(self) -> dict[str, KeyFigure]:
        counts = {"points": self.points, "failed_points": self.failed_points}
        return {name: KeyFigure(count, NUMBER) for name, count in counts.items()}

    def _details(self, system: System) -> dict[str, Any]:
        counts = {name: figure.value for name, figure in self.key_figures.items()}
        return {**counts, "varied": list(self.varied)}
