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
    """Several cases side by side. `plant` is the first, which is the reference.

    Attributes:
        table: A row for each case.
        differences: The same rows, less the first case's values.
        held: The parameters that were fixed at their values in the first case.
        results: The full result of each case that has a solution, by name.
    """

    study = "compare"
    kind = "Comparison of scenarios"
    drawn_note = "Of the first case only."
    shows_failures = False
    solves_are = "cases"

    table: Table
    differences: Table
    held: tuple[str, ...]
    results: Mapping[str, Result]

    def details(self, system: System) -> dict[str, Any]:
        """Its own keys of the JSON object.

        Args:
            system: The units: "metric" or "us".
        """
        return {"reference": self.table["case"][0], "held": list(self.held)}

    @property
    def other_cases(self) -> Mapping[str, Result | None]:
        """The result of each case that is neither the first nor a scenario of it, or None."""
        names = self.table["case"][1:]  # the first case's text holds its own scenarios
        return {name: self.results.get(name) for name in names if name not in self.plant.scenarios}

    @property
    def title(self) -> str:
        """The plant's name if its own scenarios were compared, and else "Comparison"."""
        return "Comparison" if self.other_cases else self.plant.name

    def sentences(self, system: System) -> Iterator[str]:
        """What was done and found, in words. The terminal and every report lead with them.

        Args:
            system: The units: "metric" or "us".
        """
        if self.held:
            yield f"Sized in '{self.table['case'][0]}', and then held: {', '.join(self.held)}."

    def summary(self, system: System) -> Iterator[Block]:
        """The blocks that the terminal shows.

        Args:
            system: The units: "metric" or "us".
        """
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
        """The plots that `flowsheet.plots` can draw of it, by name."""
        return {"comparison": self._bars}

    def charts(self, system: System) -> Iterator[Chart]:
        """The charts of its HTML report.

        Args:
            system: The units: "metric" or "us".
        """
        for name in charts.worth_plotting(self.table, _CHARTED):
            title = f"{in_words(name, capital=True)} in each case"
            yield Chart(title, "The first case is the reference.", [self._bars(system, name)])

    def _bars(self, system: System, column: str) -> Plot:
        values, label = plotted(self.table, column, system)
        return charts.bar_plot("Cases", self.table["case"], values, label, self.table["error"])
