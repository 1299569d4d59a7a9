"""The plots that suit a result or a study, for its report."""

from typing import TYPE_CHECKING

from flowsheet.core.result import Result
from flowsheet.core.table import System
from flowsheet.plots import style
from flowsheet.plots.chart import Chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from flowsheet.studies.results import Study

__all__ = ["Chart", "plots_for"]


def plots_for(subject: "Result | Study", system: System = "metric") -> list[Chart]:
    if not isinstance(subject, Result) or not subject.converged:
        return []
    table = subject.energy_breakdown()

    def draw(ax: "Axes") -> None:
        heat, text = style.column(table, "heat", system)
        style.bars(style.axes(ax, system, "", "x"), table["item"], heat)
        style.label(ax, text)

    return [Chart("Where the energy goes", "The bars add up to the energy input.", (draw,))]
