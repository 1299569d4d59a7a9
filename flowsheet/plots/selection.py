"""The plots that suit a result or a study, for its report. Each takes about 0.1 s to draw."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from flowsheet import plots
from flowsheet.plots import air, dryers, spread, style, sweeps
from flowsheet.plots.chart import Chart
from flowsheet.result import Result
from flowsheet.table import System, Table
from flowsheet.typography import in_words

if TYPE_CHECKING:
    from flowsheet import studies
    from flowsheet.studies.common.study import Study

__all__ = ["Chart", "plots_for"]

_MOST_COLUMNS = 4
_COMPARED = ("plant.heat", "plant.specific_heat", "plant.electricity", "economics.annualised_cost")


def plots_for(subject: "Result | Study", system: System = "metric") -> list[Chart]:
    """Only plots that the subject can give. A result that has not converged gives its history."""
    style.require(subject, system, "Result", "Study")
    choose = next((each for kind, each in _CHOICES.items() if style.is_a(subject, kind)), None)
    return [
        replace(chart, key=str(n), panels=tuple(partial(p, system=system) for p in chart.panels))
        for n, chart in enumerate(choose(subject) if choose else ())
    ]


def _chart(title: str, caption: str, *panels: Callable[..., Any], height: float = 0.0) -> Chart:
    return Chart(title, caption, panels, height or 1.5 + 1.4 * len(panels))


def _rows(count: int) -> float:
    """The height for so many bars."""
    return 1.0 + 0.26 * max(count, 2)


def _telling(table: Table, names: Iterable[str]) -> list[str]:
    """The first few of these columns that hold anything but zeros."""
    present = (name for name in names if name in table.columns)
    return [n for n in present if np.nan_to_num(table.columns[n].values).any()][:_MOST_COLUMNS]


def _of_result(result: Result) -> Iterator[Chart]:
    if result.converged:
        yield from _of_dryers(result)
        yield from _of_energy(result)
    if len(result.history) > 1:
        yield _chart(
            "Convergence",
            "The residual falls as a recycle settles, and jumps where the solver starts on another "
            "recycle or another trial of a specification.",
            partial(plots.convergence, result),
            height=2.4,
        )


def _of_dryers(result: Result) -> Iterator[Chart]:
    for line in dryers.in_series(result):
        yield _chart(
            f"Along {', '.join(line)}",
            "The sludge moves from left to right, and is sticky where the plot is shaded.",
            *(partial(plots.profile, result, line, name) for name in ("dryness", "temperature")),
        )
    for unit in dryers.units_with(result, "field"):
        yield _chart(
            f"In the bed of {unit}",
            "The heated wall is at the bottom of each field, and the sludge moves to the right.",
            *(partial(plots.field, result, unit, name) for name in ("temperature", "moisture")),
        )
    for unit in dryers.units_with(result, "residence_time"):
        yield _chart(
            f"Residence time in {unit}",
            "The area under the curve between two times is the share of solids that stays so long.",
            partial(plots.residence_time, result, unit),
            height=2.4,
        )
    for unit in dryers.units_with(result, "year"):
        yield _chart(
            f"The year of {unit}",
            "The bed grows while evaporation falls behind the feed, and its peak sizes the hall.",
            *(
                partial(plots.solar_year, result, unit, name)
                for name in ("evaporation", "depth", "product_dryness")
            ),
        )
    # The few kg of air that leak into a contact dryer are not worth a chart.
    if any(step.dries and step.after.humidity < 1.0 for step in air.steps(result)):
        yield _chart(
            "Mollier chart",
            "Points are gas streams, red arrows pass through dryers and blue ones through other "
            "units; (+n) counts further streams at nearly the same state.",
            partial(plots.mollier, result),
            height=4.6,
        )


def _of_energy(result: Result) -> Iterator[Chart]:
    heat = np.abs(result.energy_breakdown().columns["heat"].values)
    if (uses := int((heat > 1e-3).sum())) > 0:
        yield _chart(
            "Where the energy goes",
            "The bars add up to the plant's energy input; a negative one is a gain.",
            partial(plots.energy_breakdown, result),
            height=_rows(uses),
        )
    curves = result.composite_curves()
    if all(len(table.columns["duty"].values) for table in (curves.hot, curves.cold)):
        yield _chart(
            "Composite curves",
            "Heat can be recovered where the heat given off lies above the heat needed.",
            partial(plots.composite_curves, result),
        )


def _of_year(year: "studies.Year") -> Iterator[Chart]:
    stocks = [name for name in year.monthly if name.startswith("max(") and "stock" in name]
    for title, caption, names in (
        ("Sludge", "Bars are each month's total or mean", ["plant.evaporation", "product_dryness"]),
        ("Energy", "Bars are each month's total", ["plant.heat", "plant.electricity"]),
        ("Stock", "Bars are the most that was held in each month", stocks),
    ):
        if panels := [partial(plots.monthly, year, n) for n in _telling(year.monthly, names)]:
            caption += ", over the hours that were solved."
            yield _chart(f"{title}, month by month", caption, *panels)


def _of_back_mixing(study: "studies.BackMixing") -> Iterator[Chart]:
    yield _chart(
        "Back-mixing map",
        "Below the line, the mix does not clear the sticky range by the margin.",
        partial(plots.recycle_map, study),
    )
    for name in _telling(study.schemes, ("recycle_flow", "area", "heat")):
        yield _chart(
            f"{style.words(name)} of each scheme",
            "A scheme that does not clear the sticky range is marked as sticky.",
            partial(plots.schemes, study, name),
            height=_rows(len(study.schemes["scheme"])),
        )


def _of_comparison(study: "studies.Comparison") -> Iterator[Chart]:
    for name in _telling(study.table, _COMPARED):
        panel, height = partial(plots.comparison, study, name), _rows(len(study.table["case"]))
        yield _chart(
            f"{in_words(name, capital=True)} in each case",
            "The first case is the reference.",
            panel,
            height=height,
        )


def _of_sweep(study: "studies.Sweep") -> Iterator[Chart]:
    names = sweeps.results_of(study)
    *first, last = map(in_words, varied := sweeps.inputs_of(study))
    inputs = f"{', '.join(first)} and {last}" if first else last
    caption = "A cross marks a point with no solution."
    if study.table.columns[varied[0]].dimension:
        caption = f"Values between the solved points are interpolated. {caption}"
    for name in _telling(study.table, names) or names[:1]:
        yield _chart(
            f"{in_words(name, capital=True)} over {inputs}",
            caption,
            partial(plots.sweep, study, name),
        )


def _of_uncertainty(study: "studies.Uncertainty") -> Iterator[Chart]:
    samples, inputs = study.table.columns, len(study.distributions["input"])
    totals = zip(study.indices["result"], study.indices.columns["total"].values, strict=True)
    indexed = {name for name, total in totals if np.isfinite(total)}
    varying = [
        n for n in spread.results_of(study) if style.varies(samples[n].values[: study.samples])
    ]
    for name in varying[:3]:
        yield _chart(
            f"Distribution of {in_words(name)}",
            "The lines are percentiles of the samples that have a solution.",
            partial(plots.distribution, study, name),
            height=2.4,
        )
        if np.isfinite(study.swings.columns[name].values[0]):
            yield _chart(
                f"What moves {in_words(name)}",
                "Each bar moves one input to its P5 or P95, with the rest at their medians.",
                partial(plots.tornado, study, name),
                height=_rows(inputs),
            )
        if name in indexed:
            yield _chart(
                f"Sobol indices of {in_words(name)}",
                "A longer bar explains more of the variance; the whiskers are 95 % intervals.",
                partial(plots.sobol_indices, study, name),
                height=_rows(inputs + inputs // 2),
            )


def _of_trade_off(study: "studies.TradeOff") -> Iterator[Chart]:
    caption = "Along this curve, the search could improve one objective only at the other's cost."
    yield _chart("Trade-off", caption, partial(plots.trade_off, study))


def _of_calibration(study: "studies.Calibration") -> Iterator[Chart]:
    for name in list(study.measurements)[: 2 * _MOST_COLUMNS]:
        caption = "The closer the points lie to their line, the better the model fits the data."
        yield _chart(f"Fit of {in_words(name)}", caption, partial(plots.fit, study, name))


def _of_audit(study: "studies.Audit") -> Iterator[Chart]:
    if count := len(study.meters["address"]):
        yield _chart(
            "Meters against the balances",
            "A reading outside the band is further from the balances' best estimate than its own "
            "uncertainty allows; an unchecked one has nothing to be compared with.",
            partial(plots.meters, study),
            height=_rows(count),
        )


_CHOICES: dict[str, Callable[[Any], Iterable[Chart]]] = {
    "Result": _of_result,
    "Optimum": lambda optimum: _of_result(optimum.result),
    "Year": _of_year,
    "BackMixing": _of_back_mixing,
    "Comparison": _of_comparison,
    "Sweep": _of_sweep,
    "Uncertainty": _of_uncertainty,
    "TradeOff": _of_trade_off,
    "Calibration": _of_calibration,
    "Audit": _of_audit,
}
