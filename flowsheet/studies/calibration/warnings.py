"""Reasons not to trust a fit."""

from collections.abc import Iterator, Sequence

import numpy as np

from flowsheet.studies.calibration.data import Data, difference
from flowsheet.studies.calibration.parameters import Unknown
from flowsheet.studies.calibration.regression import Fit, Problem
from flowsheet.studies.calibration.statistics import GIVEN, Spread
from flowsheet.studies.common.arrays import Numbers
from properties.quantities import format_value
from units.framework.notice import Notice

_ENTANGLED = 7.0  # an inflation of the standard error; two parameters then correlate by 0.99
_LEAST_SPARE = 3  # measurements beyond the parameters
_SHORTFALL = 0.3  # standard errors
_OUTLIER_CHANCE = 0.005  # for all measurements together


def about_fit(code: str, message: str, solves: int = 0) -> Notice:
    return Notice(code, message, "fit", solves)


def about_parameters(
    unknowns: Sequence[Unknown], problem: Problem, found: Fit, spread: Spread, half_width: Numbers
) -> Iterator[Notice]:
    idle, bound = np.linalg.norm(found.jacobian, axis=0) == 0.0, found.on_bound(problem)
    entangled = (spread.inflation > _ENTANGLED) & ~idle
    for index, unknown in enumerate(unknowns):
        name, owner = unknown.address, unknown.address.split(".")[0]
        value = format_value(unknown.value(found.at[index]), unknown.dimension)
        span = 1.0 if not unknown.scale else abs(unknown.value(found.at[index])) / unknown.scale
        if idle[index]:
            message = (
                f"near {value}, '{name}' changes no measurement, so the data do not give its "
                "value. Leave it out, or measure something that depends on it."
            )
            yield Notice("no_effect", message, owner)
        elif bound[index]:
            message = (
                f"'{name}' ends on its bound of {value}, and the data may ask for more. The "
                "intervals are rough. Widen the bound, or look for what the model lacks."
            )
            yield Notice("on_bound", message, owner)
        elif half_width[index] > span and not entangled[index]:
            message = (
                f"the interval of '{name}' is wider than its value, and so only rough. Add "
                "measurements that depend on it more."
            )
            yield Notice("poorly_determined", message, owner)
    if entangled.any():
        others = np.abs(np.nan_to_num(spread.correlation)) - np.eye(len(unknowns))
        involved = sorted({*np.flatnonzero(entangled), *others[entangled].argmax(axis=1)})
        names = " and ".join(f"'{unknowns[index].address}'" for index in involved)
        yield about_fit(
            "not_identifiable",
            f"the data cannot tell {names} apart (correlation up to "
            f"{others[entangled].max():.3f}): other values fit about as well. Fit fewer, or add "
            "runs at other conditions or another kind of measurement.",
        )


def about_residuals(data: Data, problem: Problem, found: Fit, spread: Spread) -> Iterator[Notice]:
    points, unknowns = int(found.used.sum()), len(found.at)
    if points - unknowns < _LEAST_SPARE or np.isnan(spread.half_width).any():
        yield about_fit(
            "few_data",
            f"{points} measurement(s) are too few for {unknowns} parameter(s): a wrong model "
            "would fit them too. Add runs, or fit fewer. Where there is no interval, state the "
            "measurements' uncertainties to get one.",
        )
    if spread.misfit > 1.0:
        yield about_fit(
            "poor_fit",
            f"the residuals are {spread.misfit:.3g} times the given uncertainties, which is beyond "
            "chance. The intervals were widened to match. The model or an uncertainty is off.",
        )
    if not found.settled or found.shortfall(problem) > _SHORTFALL:
        yield about_fit(
            "not_converged",
            "the search stopped short of the best fit, as where a row has no solution beyond "
            "these values. Check the rows with the largest residuals, or start elsewhere.",
        )
    yield from _outliers(data, problem, found)


def _outliers(data: Data, problem: Problem, found: Fit) -> Iterator[Notice]:
    from scipy import special

    errors = data.measured - found.predicted
    scaled = np.abs(errors / found.deviation)
    for kind, column in enumerate(data.kinds):
        own = np.flatnonzero((data.kind == kind) & found.used)
        if (spare := len(own) - 1 - len(found.at)) < 2:
            continue
        worst = int(own[scaled[own].argmax()])
        others = np.sqrt((scaled[own[own != worst]] ** 2).sum() / spare)
        limit = -special.stdtrit(spare, _OUTLIER_CHANCE / 2.0 / found.used.sum()) * others
        least = 3.0 if problem.pools[worst] == GIVEN else 1.0
        if scaled[worst] > max(limit, least) and abs(errors[worst]) > 1e-4 * problem.size[worst]:
            miss = format_value(abs(errors[worst]), difference(column.dimension))
            message = (
                f"'{column.address}' in {data.place(worst)} is {miss} off the fit, far more than "
                "the others. It was kept. Check it, and empty the cell if it is wrong."
            )
            yield Notice("outlier", message, column.address.owner)
