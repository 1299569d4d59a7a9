"""The answer of a comparison."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from flowsheet import charts
from flowsheet.charts import Chart, Plot, plotted
from flowsheet.result import Result
from flowsheet.studies.common.study import Study
from flowsheet.summary import Block, side_by_side
from flowsheet.table import System, Table
from flowsheet.typography import in_words
from units.framework.unit import Series

_CHARTED = ("plant.heat", "plant.specific_heat", "plant.electricity", "economics.annualised_cost")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Comparison(Study):
    """`table` has a row for each case, and `differences` the same less the first case's.

    `plant` is the first plant. `results` holds the full result of each case that has one.
    """

    study = "compare"
    kind = "Comparison of scenarios"
    drawn_note = "Of the first case only."
    shows_failures = False
    solves_are = "cases"

    table: Table
    differences: Table
    held: tuple[str, ...]  # parameters fixed at their values in the first case
    results: Mapping[str, Result]

    def details(self, system: System) -> dict[str, Any]:
        return {"reference": self.table["case"][0], "held": list(self.held)}

    @property
    def nothing_solved(self) -> bool:
        return not self.results

    @property
    def other_cases(self) -> Mapping[str, Result | None]:
        names = self.table["case"][1:]  # the first case's text holds its own scenarios
        return {name: self.results.get(name) for name in names if name not in self.plant.scenarios}

    @property
    def title(self) -> str:
        return "Comparison" if self.other_cases else self.plant.name

    def sentences(self, system: System) -> Iterator[str]:
        if self.held:
            yield f"Sized in '{self.table['case'][0]}', and then held: {', '.join(self.held)}."

    def summary(self, system: System) -> Iterator[Block]:
        names = self.table["case"]
        heads = [name + " (failed)" * (name not in self.results) for name in names]
        yield Block("", side_by_side(heads, self.table.numeric, system))
        steps = {
            name: Series(dimension, values[1:])
            for name, (dimension, values) in self.differences.numeric.items()
            if np.nan_to_num(values).any()
        }
        yield Block(f"Differences from '{names[0]}'", side_by_side(heads[1:], steps, system, True))

    @property
    def plots(self) -> Mapping[str, Callable[..., Plot]]:
        return {"comparison": self._bars}

    def charts(self, system: System) -> Iterator[Chart]:
        for name in charts.worth_plotting(self.table, _CHARTED):
            title = f"{in_words(name, capital=True)} in each case"
            yield Chart(title, "The first case is the reference.", [self._bars(system, name)])

    def _bars(self, system: System, column: str) -> Plot:
        values, label = plotted(self.table, column, system)
        return charts.bar_plot("Cases", self.table["case"], values, label, self.table["error"])
