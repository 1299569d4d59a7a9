"""The error bands, from their arguments to their result."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import isfinite
from types import MappingProxyType

import numpy as np

from flowsheet.key_figures import key_figures, sized
from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.studies.common.addresses import dimension_of, output_addresses
from flowsheet.studies.common.arguments import Texts, check_plant
from flowsheet.studies.common.arrays import Numbers
from flowsheet.studies.common.failures import defects_among
from flowsheet.studies.common.rating import as_needed
from flowsheet.studies.common.response import Band, Response, normal_draws
from flowsheet.studies.common.runner.points import Points, RunOptions
from flowsheet.studies.common.runner.run import run_points
from flowsheet.studies.common.spreads import P90, Spread, spreads_of, unused_spreads
from flowsheet.studies.error_bands.result import Bands
from properties.quantities import format_value
from units.framework.notice import Notice

_TRIALS, _DRAWS = 128, 16_384
_ROUNDING = 1e-6  # of a band's width


def bands(
    plant: Plant, *, get: Texts = (), workers: int | None = None, progress: bool = True
) -> Bands:
    """Give P10 and P90 of each size and key figure, and the assumptions that drive them.

    Each default varies over its plausible range. A typed value varies only if it has a spread: see
    `Flowsheet.set_spread`.

    Args:
        plant: The plant. It is not changed.
        get: Further addresses to give a band for.
        workers: How many processes solve the points. By default all cores, unless the job is small.
        progress: Whether to show a progress bar, if standard error is a terminal.

    Returns:
        The solution, with a band for each address.

    Raises:
        InputError: An address is refused, or a value lies outside its own spread.
        SolveError: The plant as it stands has no solution.
    """
    check_plant(plant)
    options, plant = RunOptions(workers=workers, progress=progress), plant.copy()
    asked = [str(address) for address in output_addresses(plant, get)]
    result = plant.solve()
    figures = [*dict.fromkeys([*_usual_figures(result), *asked])]
    figures = [name for name in figures if isfinite(result.si(name))]
    spreads, values = spreads_of(plant, result), [result.si(name) for name in figures]

    alone, ends = _each_alone(plant, spreads, figures, options)
    first = [Response.of(v, each, np.empty(0)) for v, each in zip(values, ends, strict=True)]
    # The strongest take the sequence's best places. One that does nothing alone may with others.
    order = np.argsort(-np.max([each.shares for each in first], axis=0), kind="stable")
    kept = [spreads[number] for number in order]
    # With weather, each solve may be a whole year.
    trials = _TRIALS // 2 if result.state.weather is not None else _TRIALS
    tried, drawn = (normal_draws(n, len(kept)) for n in (trials if kept else 0, _DRAWS))
    together = _solved(plant, kept, tried, figures, options)
    stepless = _without_steps(plant, kept, figures, options)

    found, listed = {}, {spec.vary for spec in plant.specifications if spec.choose_from}
    for n, (name, value) in enumerate(zip(figures, values, strict=True)):
        response = Response.of(value, ends[n][:, order], together.values[:, n])
        low = high = value
        if response.shares.any():
            low, high = response.percentiles(tried, together.values[:, n], drawn)
            # A one-sided band ends at the value itself, which may be 0.
            noise = _ROUNDING * (high - low)
            low, high = (value if abs(end - value) < noise else end for end in (low, high))
        if name in listed and np.isfinite(together.values[:, n]).any():  # no size lies between
            ends_of_list = np.nanpercentile(together.values[:, n], [10, 90], method="nearest")
            low, high = ends_of_list.tolist()
        names = [str(each.address) for each in kept]
        drivers = (stepless.get(name, response) if low < high else response).drivers(names)
        found[name] = Band(value, low, high, dimension_of(plant.address(name)), drivers)
    own = [
        *unused_spreads(plant, result),
        *_without_solution(spreads, alone, together),
        *_out_of_range(result, together),
    ]
    return Bands(
        plant=plant,
        warnings=(*result.warnings, *own, *defects_among((*alone.warnings, *together.warnings))),
        result=result,
        bands=MappingProxyType(found),
        _spreads=tuple(spreads),
    )


def _solved(
    plant: Plant,
    spreads: Sequence[Spread],
    deviations: Numbers,
    figures: Sequence[str],
    options: RunOptions,
) -> Points:
    drawn = [each.at(column).tolist() for each, column in zip(spreads, deviations.T, strict=True)]
    changes = [
        {
            name: value
            for each, column in zip(spreads, drawn, strict=True)
            if column[row] != each.median
            for name, value in each.changes(column[row]).items()
        }
        for row in range(len(deviations))
    ]
    return run_points(plant, changes, figures, options)


def _each_alone(
    plant: Plant, spreads: Sequence[Spread], figures: Sequence[str], options: RunOptions
) -> tuple[Points, Numbers]:
    """Each input alone at P10 and at P90: the points, and their values by figure, end and input."""
    deviations = np.kron(np.eye(len(spreads)), [[-P90], [P90]]).astype(float)
    points = _solved(plant, spreads, deviations, figures, options)
    return points, points.values.reshape(len(spreads), 2, len(figures)).T


def _without_steps(
    plant: Plant, spreads: Sequence[Spread], figures: Sequence[str], options: RunOptions
) -> dict[str, Response]:
    """The figures' responses with any size on offer. A trim takes that of its size.

    On a list of sizes, all inputs that tip a size to the next would seem equally strong.
    """
    listed = [spec for spec in plant.specifications if spec.choose_from]
    if not listed:
        return {}
    needed, found = as_needed(plant), {}
    centre, (_, ends) = needed.solve(), _each_alone(needed, spreads, figures, options)
    for name, each in zip(figures, ends, strict=True):
        value = centre.si(name)  # an item that only a scenario runs has no size here
        if isfinite(value) and (response := Response.of(value, each, np.empty(0))).shares.any():
            found[name] = response
    return found | {s.trim: found[s.vary] for s in listed if s.trim and s.vary in found}


def _usual_figures(result: Result) -> Iterator[str]:
    """What a report leads with, and the sizes that units work out themselves."""
    yield from (figure.address for figure in sized(result, "metric"))
    inputs = {given.address for given in result.inputs()}
    for name, unit in result.plant.units.items():
        sizes = [f"{name}.{key}" for key in unit.traits.size]
        if inputs.isdisjoint(sizes):
            yield from sizes[:1]
    for figure in key_figures(result, "metric"):
        yield from (each.address for each in (figure, *figure.details) if each.address)


def _without_solution(
    spreads: Sequence[Spread], alone: Points, together: Points
) -> Iterator[Notice]:
    if failures := [failure for failure in together.failures if failure]:
        message = (
            f"{len(failures)} of {len(together.failures)} plausible plants have no solution. The "
            f"bands do not show that risk. The first: {failures[0]}"
        )
        yield Notice("band_incomplete", message, "study", len(failures))
    for number, failure in enumerate(alone.failures):
        if failure:
            spread = spreads[number // 2]
            end = format_value(
                spread.high if number % 2 else spread.low, dimension_of(spread.address)
            )
            message = (
                f"with {spread.address} at {end}, which is plausible, the plant has no solution, "
                f"so the bands lack that side of it. {failure}"
            )
            yield Notice("band_incomplete", message, "study")


def _out_of_range(result: Result, together: Points) -> Iterator[Notice]:
    """A warning that the plant does not give as it stands, but a tenth of the plausible ones do."""
    known = {f"{warning.unit}.{warning.code}" for warning in result.warnings}
    trials = len(together.codes)
    counts = Counter(code for codes in together.codes for code in codes.split())
    often = [f"{c} ({n})" for c, n in counts.items() if c not in known and n > 0.1 * trials]
    if often:
        message = f"of {trials} plausible plants, some give further warnings: {', '.join(often)}."
        yield Notice("band_warns", message, "study")
