"""Whether a fit tells more of the data than their mean does."""

from collections.abc import Sequence
from typing import NamedTuple

from flowsheet.studies.calibration.data import Data, difference
from flowsheet.studies.calibration.regression import Fit, Problem
from flowsheet.studies.calibration.statistics import rms
from flowsheet.table import System
from properties.dimensions import Dimension
from properties.quantities import format_value

_LEAST_POINTS = 3
_BETTER, _WORSE = 0.95, 1.5  # the fit's error over the data's scatter
_RESOLVED = 1e-5  # of a measurement's size


class Miss(NamedTuple):
    """A kind of measurement that the mean of the data meets as well as the fit does."""

    address: str
    error: float
    scatter: float
    dimension: Dimension
    is_worse: bool  # clearly, and by more than any given uncertainty


def no_better_than_mean(data: Data, problem: Problem, found: Fit) -> tuple[Miss, ...]:
    """A kind that is met within its given uncertainty is excused if another beats its mean."""
    failed, excused, beaten = list[Miss](), list[Miss](), False
    for kind, column in enumerate(data.kinds):
        own = (data.kind == kind) & found.used
        if own.sum() < _LEAST_POINTS:
            continue
        error, scatter = (
            rms((data.measured - found.predicted)[own]),
            float(data.measured[own].std()),
        )
        if error < _BETTER * scatter:
            beaten = True
        elif error > _RESOLVED * problem.size[own][0]:
            within = error <= 2.0 * rms(problem.given[own])
            worse = error > _WORSE * scatter and not within
            miss = Miss(str(column.address), error, scatter, difference(column.dimension), worse)
            (excused if within else failed).append(miss)
    return tuple(failed if beaten else failed + excused)


def in_a_sentence(misses: Sequence[Miss], system: System = "metric") -> str:
    def shown(value: float, dimension: Dimension) -> str:
        return format_value(value, dimension, system, digits=2)

    facts = "; ".join(
        f"it misses '{address}' by {shown(error, kind)}, where the data scatter by "
        f"{shown(scatter, kind)}"
        for address, error, scatter, kind, _ in misses
    )
    meaning = (
        "The model does not describe these data, so do not design with the fitted values."
        if any(miss.is_worse for miss in misses)
        else "These data fix a level, but do not show that the model follows a change."
    )
    return f"fit is no better than the mean of the data: {facts}. {meaning}"
