"""How a solve came to its answer, or failed to."""

import numpy as np

from flowsheet.charts import series
from flowsheet.plots import style
from flowsheet.plots.style import Axes, OptionalAxes
from flowsheet.result import Result
from flowsheet.table import System
from properties.errors import InputError, SolveError

_ROUNDING = 1e-16  # where an exact zero is drawn


def convergence(
    subject: Result | SolveError, *, ax: OptionalAxes = None, system: System = "metric"
) -> Axes:
    """Plot the largest relative residual of each pass through the recycles.

    Args:
        subject: A result, or the `SolveError` of a solve that failed.
        ax: The matplotlib Axes to draw on. By default, those of a new pyplot Figure.
        system: Accepted as by every plot. A residual has no unit.
    """
    from matplotlib.ticker import MaxNLocator

    style.require(subject, system, SolveError)
    if not subject.history:
        raise InputError("No recycle was iterated in this solve.", fix="Plot one with a recycle.")
    residuals = np.maximum(np.array(subject.history), _ROUNDING)
    passes, finite = np.arange(1.0, len(residuals) + 1), np.isfinite(residuals)
    settled = isinstance(subject, Result) and subject.converged
    ax = style.axes(ax, "Convergence" if settled else "Convergence (NOT CONVERGED)")
    marker = "o" if len(passes) <= 60 else ""
    ax.plot(passes, residuals, **style.keywords(series(0, marker, 3)))
    style.mark_failures(ax, passes[~finite])
    ax.set_yscale("log")
    ax.minorticks_off()
    ax.yaxis.set_major_formatter("{x:.0e}")  # the usual labels would start the parser of formulas
    ax.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    style.label(ax, "Pass [–]", "Relative residual [–]")
    style.legend(ax)
    return ax
