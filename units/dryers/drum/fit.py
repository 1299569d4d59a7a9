"""B and C of the Sh'-Re' correlation from a user's own trials (eqs 6 and 14 to 16)."""

from collections.abc import Iterable, Mapping
from math import exp, log, log1p
from statistics import fmean, linear_regression
from typing import Any, NamedTuple

from properties import dimensions as dim
from properties.errors import InputError
from properties.streams import Sludge
from units.dryers.drum.batch import Trial, read_trial
from units.dryers.drum.dryer import DrumDryer
from units.framework.common_parameters import FREEZING, temperature_parameter
from units.framework.declarations import Parameter
from units.framework.formatting import celsius, kg_per_hour
from units.framework.sections import default_sludge

_LEAST_SPREAD = 1.2  # of Re'; over less, the scatter of a trial decides the exponent


class Run(Trial):
    drying_rate = Parameter(dim.MASS_FLOW, "Loss of mass while the rate is constant", above=0.0)
    product_temperature = temperature_parameter("Of the sludge in that period", FREEZING)


class CorrelationFit(NamedTuple):
    """`parameters` go to `DrumDryer` or `dry_drum_charge`. The rest has one entry a run."""

    parameters: dict[str, float]
    reynolds: tuple[float, ...]
    sherwood: tuple[float, ...]  # Sh' / Sc^(1/3)
    deviations: tuple[float, ...]  # of the fitted line from the run, relative


def fit_drum_correlation(runs: Iterable[Mapping[str, Any]], **shared: Any) -> CorrelationFit:
    """Fit the drum's correlation to trials: a straight line of log(Sh'/Sc^(1/3)) against log Re'.

    The result's `parameters` can be passed to `DrumDryer` or `dry_drum_charge`.

    Args:
        runs: For each run, `drying_rate`, `product_temperature`, `gas_flow`, `gas_temperature`,
            `humidity` and the drum as `DrumDryer` names it, as typed quantities.
        **shared: The values that all runs share. With `sherwood_exponent` among them, only the
            factor is fitted.
    """
    points = []
    for number, run in enumerate(runs, 1):
        if not isinstance(run, Mapping):
            raise InputError(f"run {number}: {run!r} is not a dict of names and quantities.")
        points.append(_point(f"run {number}", {**shared, **run}))
    if not points:
        raise InputError("there are no runs to fit.", fix="Give at least one.")
    reynolds, sherwood = zip(*points, strict=True)
    x, y = [log(value) for value in reynolds], [log(value) for value in sherwood]
    if shared.get("sherwood_exponent") is not None:
        held = DrumDryer("fit", sherwood_exponent=shared["sherwood_exponent"])
        exponent = held.in_si(0.0, None)["sherwood_exponent"]
    elif max(reynolds) < _LEAST_SPREAD * min(reynolds):
        raise InputError(
            f"Re' only runs from {min(reynolds):.0f} to {max(reynolds):.0f}, which cannot fix the "
            "exponent.",
            fix="Add runs at other speeds or gas flows, or give sherwood_exponent=2.04.",
        )
    else:
        exponent = linear_regression(x, y).slope
        low, high = DrumDryer.sherwood_exponent.bounds
        if not low <= exponent <= high:
            raise InputError(
                f"these runs give an exponent of {exponent:.2f}, outside {low:g} to {high:g}.",
                fix="Check their product temperatures, or give sherwood_exponent=2.04.",
            )
    factor = exp(fmean(y) - exponent * fmean(x))
    parameters = {
        "sherwood_factor": factor,
        "sherwood_exponent": exponent,
        # Re' drifts by a few per cent within a run, so the range reaches just beyond the runs.
        "min_reynolds": max(0.95 * min(reynolds), 1.0),
        "max_reynolds": max(1.05 * max(reynolds), 1.0),
    }
    deviations = tuple(factor * re**exponent / sh - 1.0 for re, sh in points)
    return CorrelationFit(parameters, reynolds, sherwood, deviations)


def _point(name: str, typed: Mapping[str, Any]) -> tuple[float, float]:
    from units.dryers.drum.drum import correlation, describe, mean_temperature

    state, gas = read_trial(Run, name, typed)
    surface = state.product_temperature
    most = gas.saturated_vapour_flow(surface) - gas.water
    if most == float("inf"):
        raise InputError(
            f"{name}.product_temperature: sludge at {celsius(surface)} boils, and then its rate "
            "says nothing about mass transfer.",
            fix="Use a run with a cooler wall.",
        )
    if state.drying_rate >= most:
        raise InputError(
            f"{name}.drying_rate: air saturated at the sludge's {celsius(surface)} carries off "
            f"{kg_per_hour(max(most, 0.0))} at most.",
            fix="Check 'product_temperature' and 'gas_flow'.",
        )
    units = -log1p(-state.drying_rate / most)  # eq. 6, with the log-mean driving force
    one_kg = Sludge.at(surface, organic=0.0, mineral=0.0, water=1.0, material=default_sludge())
    drum = describe(state, one_kg, gas, 1)
    mean = mean_temperature(drum, state.gas_temperature, units)
    reynolds, units_per_sherwood = correlation(drum, gas.water, mean)
    return reynolds, units / units_per_sherwood
