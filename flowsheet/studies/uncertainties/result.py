"""The answer of an uncertainty study."""

from dataclasses import dataclass
from typing import Any

from flowsheet.studies.common.study import KeyFigure, Study
from flowsheet.table import System, Table
from properties.dimensions import NUMBER


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Uncertainty(Study):
    """The first `samples` rows of `table` make the statistics; the others serve Sobol indices."""

    study = "uncertainty"

    seed: int
    samples: int
    distributions: Table
    statistics: Table
    deviations: Table
    limits: Table
    indices: Table
    swings: Table
    table: Table

    @property
    def failed_samples(self) -> int:
        """Samples with no solution. They are in no mean and no percentile."""
        return sum(map(bool, self.table.columns["error"].values[: self.samples]))

    @property
    def tables(self) -> dict[str, Table]:
        names = (
            "distributions",
            "statistics",
            "deviations",
            "limits",
            "indices",
            "swings",
            "table",
        )
        return {name: getattr(self, name) for name in names}

    @property
    def key_figures(self) -> dict[str, KeyFigure]:
        counts = {"samples": self.samples, "failed_samples": self.failed_samples}
        return {name: KeyFigure(count, NUMBER) for name, count in counts.items()}

    def _details(self, system: System) -> dict[str, Any]:
        return {"seed": self.seed, **{name: f.value for name, f in self.key_figures.items()}}
