"""The answers of an optimisation and of a trade-off."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from flowsheet import charts
from flowsheet.charts import Chart, Plot, plotted
from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.studies.common.study import KeyFigure, Study
from flowsheet.summary import Block, Listing, listed
from flowsheet.table import System, Table
from units.framework.unit import Series

_ACTIVE = "Active bounds and constraints"
_LOOKS = {
    "converged": charts.dots(charts.BLUE, size=5),
    "not converged": charts.dots(charts.RED, size=5, fill="white"),
    "infeasible": charts.dots(charts.RED, "x", 5),
}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Optimum(Study):
    """The best feasible point that was found. `optimum["dryer.area"]` reads any address there.

    Attributes:
        objective: The address that was minimised or maximised.
        maximized: Whether it was maximised.
        converged: Whether the search settled.
        active: The bounds and constraints that the point has reached.
        best: A copy of the plant, with the optimum's inputs.
        result: The solution of `best`.
        table: One row, with the inputs and results at the optimum.
        starts: A row for where the search ended from each start.
        solves: How many solves the search took.
    """

    study = "optimize"
    kind = "Optimisation"
    finds_inputs = True

    objective: str
    maximized: bool
    converged: bool
    active: tuple[str, ...]
    best: Plant
    result: Result
    table: Table
    starts: Table
    solves: int

    def __getitem__(self, address: str) -> Any:
        return self.result[address]

    @property
    def key_figures(self) -> Mapping[str, KeyFigure]:
        """The inputs and results at the optimum."""
        return {n: KeyFigure(float(v[0]), d) for n, (d, v) in self.table.columns.items() if d}

    def details(self, system: System) -> dict[str, Any]:
        """Its own keys of the JSON object.

        Args:
            system: The units: "metric" or "us".
        """
        return {
            "maximize" if self.maximized else "minimize": self.objective,
            "converged": self.converged,
            "active": list(self.active),
            "solves": self.solves,
            **super().details(system),
        }

    @property
    def drawn(self) -> Result:
        """The solution at the optimum."""
        return self.result

    @property
    def status(self) -> str:
        """A warning if the search did not settle, and else ""."""
        return "" if self.converged else "NOT CONVERGED: the search stopped before it had settled."

    def summary(self, system: System) -> Iterator[Block]:
        """The blocks that the terminal shows.

        Args:
            system: The units: "metric" or "us".
        """
        aim = f"{'Greatest' if self.maximized else 'Least'} {self.objective}"
        aim += "" if self.converged else " so far: NOT CONVERGED"
        yield Block(aim, listed(self.key_figures, system))
        yield Block(_ACTIVE, *self.active) if self.active else Block("", "Nothing is at a limit.")

    @property
    def footnote(self) -> str:
        """A reminder that the search is local."""
        tried = f"{self.starts.row_count} start(s) and {self.solves:,} solves"
        return f"The search is local: this is the best of {tried}."

    def charts(self, system: System) -> Iterator[Result]:
        """The result at the optimum, whose charts the HTML report shows.

        Args:
            system: The units: "metric" or "us".
        """
        yield self.result


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class TradeOff(Study):
    """The points at which one objective can improve only at the other's cost.

    Attributes:
        objectives: The two addresses.
        table: A row for each point, from the best of the first objective to the best of the second.
        solves: How many solves the search took.
    """

    study = "optimize"
    kind = "Optimisation"

    objectives: tuple[str, str]
    table: Table
    solves: int

    def details(self, system: System) -> dict[str, Any]:
        """Its own keys of the JSON object.

        Args:
            system: The units: "metric" or "us".
        """
        return {"objectives": list(self.objectives), "solves": self.solves}

    def summary(self, system: System) -> Iterator[Block]:
        """The blocks that the terminal shows.

        Args:
            system: The units: "metric" or "us".
        """
        table = self.table
        notes = ["" if status == "converged" else f" ({status})" for status in table["status"]]
        points = [f"{count}{note}" for count, note in enumerate(notes, 1)]
        curve = Table({"point": Series(None, points), **table.numeric})
        yield Block(f"Trade-off between {' and '.join(self.objectives)}", curve)
        active = zip(points, table["active"], strict=True)
        yield Block(_ACTIVE, Listing([(point, text) for point, text in active if text]))

    @property
    def footnote(self) -> str:
        """A reminder that each point is a local optimum."""
        return f"Each point is a local optimum; {self.solves:,} solves."

    @property
    def plots(self) -> Mapping[str, Callable[..., Plot]]:
        """The plots that `flowsheet.plots` can draw of it, by name."""
        return {"trade_off": self._curve}

    def charts(self, system: System) -> Iterator[Chart]:
        """The charts of its HTML report.

        Args:
            system: The units: "metric" or "us".
        """
        caption = (
            "Along this curve, the search could improve one objective only at the other's cost."
        )
        yield Chart("Trade-off", caption, [self._curve(system)])

    def _curve(self, system: System) -> Plot:
        (y, y_label), (x, x_label) = (plotted(self.table, n, system) for n in self.objectives)
        status = np.array(self.table["status"])
        feasible, mixed = status != "infeasible", set(status) != {"converged"}
        marks = [charts.Curve(x[feasible], y[feasible])]
        for name, look in _LOOKS.items():
            if (which := status == name).any():
                marks.append(charts.Curve(x[which], y[which], name if mixed else "", look))
        return Plot("Trade-off", marks, x_label, y_label)
