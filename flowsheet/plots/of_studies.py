"""The plots of studies. Each function asks the study for its plot of that name, and draws it."""

from collections.abc import Callable, Mapping
from typing import Protocol, runtime_checkable

from flowsheet.charts import Plot
from flowsheet.plots.drawing import draw
from flowsheet.plots.style import Axes, OptionalAxes
from flowsheet.table import System, checked_system
from properties.errors import InputError


@runtime_checkable
class Plotted(Protocol):
    """The result of a study, as far as plots know it."""

    @property
    def plots(self) -> Mapping[str, Callable[..., Plot]]:
        """Its plots by name."""


def _ask(study: Plotted, name: str, ax: OptionalAxes, system: System, *choices: object) -> Axes:
    offered = study.plots if isinstance(study, Plotted) else {}
    if name not in offered:
        raise InputError(
            f"The plot '{name}' cannot be drawn from this {type(study).__name__}.",
            fix=f"Its plots are: {', '.join(offered)}." if offered else "Give a study that has it.",
        )
    return draw(offered[name](checked_system(system), *choices), ax)


def monthly(
    year: Plotted,
    column: str = "plant.evaporation",
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> Axes:
    """A column of `year.monthly`. Months that are not whole, or have failed hours, are marked."""
    return _ask(year, "monthly", ax, system, column)


def comparison(
    study: Plotted,
    column: str = "plant.heat",
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> Axes:
    """A column of `study.table`, with a bar for each case."""
    return _ask(study, "comparison", ax, system, column)


def schemes(
    study: Plotted, column: str = "heat", *, ax: OptionalAxes = None, system: System = "metric"
) -> Axes:
    """A column of `study.schemes`. A scheme that does not clear the sticky range says so."""
    return _ask(study, "schemes", ax, system, column)


def recycle_map(
    study: Plotted,
    column: str = "recycle_ratio",
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> Axes:
    """The least recycle, or another column of `study.recycle_map`, over the cake's dryness."""
    return _ask(study, "recycle_map", ax, system, column)


def sweep(
    study: Plotted,
    column: str | None = None,
    *,
    x: str | None = None,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> Axes:
    """A result over one input. Crosses mark points with no solution, and rings warnings.

    Other inputs give a line for each of their values, or a map for two inputs with many values.
    """
    return _ask(study, "sweep", ax, system, column, x)


def distribution(
    study: Plotted, column: str | None = None, *, ax: OptionalAxes = None, system: System = "metric"
) -> Axes:
    """A histogram of a result or an input. A result has its percentiles marked."""
    return _ask(study, "distribution", ax, system, column)


def tornado(
    study: Plotted, column: str | None = None, *, ax: OptionalAxes = None, system: System = "metric"
) -> Axes:
    """A result as each input alone goes to its P5 and its P95, with the rest at their medians."""
    return _ask(study, "tornado", ax, system, column)


def sobol_indices(
    study: Plotted, column: str | None = None, *, ax: OptionalAxes = None, system: System = "metric"
) -> Axes:
    """Each input's share of a result's variance, with its 95 % interval."""
    return _ask(study, "sobol_indices", ax, system, column)


def trade_off(study: Plotted, *, ax: OptionalAxes = None, system: System = "metric") -> Axes:
    """The first objective over the second. Points at which the search did not settle are open."""
    return _ask(study, "trade_off", ax, system)


def fit(
    study: Plotted, column: str | None = None, *, ax: OptionalAxes = None, system: System = "metric"
) -> Axes:
    """Measured and fitted curves over position or time; for points, fitted over measured."""
    return _ask(study, "fit", ax, system, column)


def meters(study: Plotted, *, ax: OptionalAxes = None, system: System = "metric") -> Axes:
    """How far each reading is from its reconciled value, in its own 95 % uncertainties."""
    return _ask(study, "meters", ax, system)
