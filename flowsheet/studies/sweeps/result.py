"""The answer of a sweep."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from flowsheet import charts
from flowsheet.charts import Chart, Plot
from flowsheet.studies.common.study import KeyFigure, Study
from flowsheet.studies.sweeps.chart import changing, results_of, sweep_plot
from flowsheet.summary import Block
from flowsheet.table import System, Table
from flowsheet.typography import in_words
from properties.dimensions import NUMBER
from units.framework.unit import Series

_MOST_ROWS = 50


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Sweep(Study):
    """A plant solved at many points. `sweep[name]` is a column of its table.

    Attributes:
        table: A row for each point, with its inputs, its results, `warnings` and `error`.
        varied: The addresses of the inputs.
    """

    study = "sweep"
    kind = "Parameter sweep"

    table: Table
    varied: tuple[str, ...]

    @property
    def points(self) -> int:
        """How many points were tried."""
        return self.table.row_count

    @property
    def failed_points(self) -> int:
        """How many of them have no solution."""
        return sum(map(bool, self.table.columns["error"].values))

    def __getitem__(self, column: str) -> Any:
        return self.table[column]

    @property
    def key_figures(self) -> dict[str, KeyFigure]:
        """The counts of points and of failed points."""
        counts = {"points": self.points, "failed_points": self.failed_points}
        return {name: KeyFigure(count, NUMBER) for name, count in counts.items()}

    def details(self, system: System) -> dict[str, Any]:
        """Its own keys of the JSON object.

        Args:
            system: The units: "metric" or "us".
        """
        counts = {name: figure.value for name, figure in self.key_figures.items()}
        return {**counts, "varied": list(self.varied)}

    def sentences(self, system: System) -> Iterator[str]:
        """What was done and found, in words. The terminal and every report lead with them.

        Args:
            system: The units: "metric" or "us".
        """
        yield f"{self.points:,} point(s), {self.failed_points:,} failed"

    def summary(self, system: System) -> Iterator[Block]:
        """The blocks that the terminal shows.

        Args:
            system: The units: "metric" or "us".
        """
        columns, numbers = self.table.columns, self.table.numeric
        if self.points <= _MOST_ROWS:
            errors = enumerate(columns["error"].values, 1)
            labels = Series(None, [f"{n}{' (failed)' * bool(error)}" for n, error in errors])
            words = {name: columns[name] for name in self.varied if name not in numbers}
            yield Block("", Table({"point": labels, **words, **numbers}))
            return
        ends = {
            n: Series(d, [np.fmin.reduce(v), np.fmax.reduce(v)]) for n, (d, v) in numbers.items()
        }
        yield Block("", Table({"": Series(None, ["least", "most"]), **ends}))
        yield Block("", "--out and --json give every point.")

    @property
    def plots(self) -> Mapping[str, Callable[..., Plot]]:
        """The plots that `flowsheet.plots` can draw of it, by name."""
        return {"sweep": partial(sweep_plot, self.table, self.varied)}

    def charts(self, system: System) -> Iterator[Chart]:
        """The charts of its HTML report.

        Args:
            system: The units: "metric" or "us".
        """
        names, inputs = results_of(self.table, self.varied), changing(self.table, self.varied)
        *first, last = map(in_words, inputs)
        over = f"{', '.join(first)} and {last}" if first else last
        caption = "A cross marks a point with no solution."
        if inputs[0] in self.table.numeric:
            caption = f"Values between the solved points are interpolated. {caption}"
        for name in charts.worth_plotting(self.table, names) or names[:1]:
            plot = sweep_plot(self.table, self.varied, system, name)
            yield Chart(f"{in_words(name, capital=True)} over {over}", caption, [plot])
