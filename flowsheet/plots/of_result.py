"""The charts that suit a result, for its report. Each takes about 0.1 s to draw."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from flowsheet import plots
from flowsheet.charts import Chart, height_for
from flowsheet.plots import air, dryers
from flowsheet.result import Result

_OF_A_HALL = ("evaporation", "depth", "product_dryness")


def charts_of(result: Result) -> Iterator[Chart]:
    """The charts for which the result has data. If it has not converged, only its history."""
    if result.converged:
        yield from dryer_charts(result)
        yield from energy_charts(result)
    if len(result.history) > 1:
        yield Chart(
            "Convergence",
            "The residual falls as a recycle settles, and jumps where the solver starts on another "
            "recycle or another trial of a specification.",
            [partial(plots.convergence, result)],
            height=2.4,
        )


def dryer_charts(result: Result) -> Iterator[Chart]:
    for line in dryers.in_series(result):
        yield Chart(
            f"Along {', '.join(line)}",
            "The sludge moves from left to right, and is sticky where the plot is shaded.",
            [partial(plots.profile, result, line, name) for name in ("dryness", "temperature")],
        )
    for unit in dryers.units_with(result, "field"):
        yield Chart(
            f"In the bed of {unit}",
            "The heated wall is at the bottom of each field, and the sludge moves to the right.",
            [partial(plots.field, result, unit, name) for name in ("temperature", "moisture")],
        )
    for unit in dryers.units_with(result, "residence_time"):
        yield Chart(
            f"Residence time in {unit}",
            "The area under the curve between two times is the share of solids that stays so long.",
            [partial(plots.residence_time, result, unit)],
            height=2.4,
        )
    for unit in dryers.units_with(result, "year"):
        yield Chart(
            f"The year of {unit}",
            "The bed grows while evaporation falls behind the feed, and its peak sizes the hall.",
            [partial(plots.solar_year, result, unit, name) for name in _OF_A_HALL],
        )
    # The few kg of air that leak into a contact dryer are not worth a chart.
    if any(step.dries and step.after.humidity < 1.0 for step in air.steps(result)):
        yield Chart(
            "Mollier chart",
            "Points are gas streams, red arrows pass through dryers and blue ones through other "
            "units; (+n) counts further streams at nearly the same state.",
            [partial(plots.mollier, result)],
            height=4.6,
        )


def energy_charts(result: Result) -> Iterator[Chart]:
    heat = np.abs(result.energy_breakdown().columns["heat"].values)
    if (uses := int((heat > 1e-3).sum())) > 0:
        yield Chart(
            "Where the energy goes",
            "The bars add up to the plant's energy input; a negative one is a gain.",
            [partial(plots.energy_breakdown, result)],
            height=height_for(uses),
        )
    curves = result.composite_curves()
    if curves.hot.row_count and curves.cold.row_count:
        yield Chart(
            "Composite curves",
            "Heat can be recovered where the heat given off lies above the heat needed.",
            [partial(plots.composite_curves, result)],
        )
