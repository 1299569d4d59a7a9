"""The paper's own experiment: one charge, dried in a stream of air."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from properties import dimensions as dim
from properties.errors import InfeasibleError, InputError
from properties.streams import Sludge
from units.base import Notice
from units.common import FREEZING, temperature_parameter
from units.declarations import ASSUMED, OneOf, Parameter, count
from units.drum.drum import cross_section, describe, entering
from units.drum.review import check_temperatures, validity
from units.drum.trial import Trial, read_trial
from units.settings import default_sludge
from units.words import percent, percent_ds

if TYPE_CHECKING:
    from units.compiled import Array


class Batch(Trial):
    mass = Parameter(dim.MASS, "Wet charge", at_least=1e-6, at_most=1e7)
    dryness = Parameter(dim.DRYNESS, "Of the charge", above=0.0, at_most=1.0)
    moisture = Parameter(dim.MOISTURE, "Of the charge, on the wet basis", at_least=0.0, below=1.0)
    temperature = temperature_parameter(
        "Of the charge", FREEZING, 373.15, default="20 °C", source=ASSUMED
    )
    duration = Parameter(dim.DURATION, "Length of the run", at_least=1e-3, at_most=1e7)
    steps = count("Time steps", default=1000, at_least=1, at_most=100_000)
    alternatives = (OneOf("dryness", "moisture"),)


class BatchCurve(NamedTuple):
    """Arrays over time, in SI."""

    time: "Array"
    mass: "Array"
    dryness: "Array"
    water_content: "Array"
    temperature: "Array"
    exhaust_temperature: "Array"
    reynolds: "Array"
    warnings: tuple[Notice, ...]

    def time_to(self, dryness: Any) -> float:
        """Seconds until the charge first reaches a typed dryness, such as "55 %DS"."""
        target = Batch("batch", dryness=dryness).in_si(0.0, None)["dryness"]
        reached = self.dryness >= target
        if not reached.any():
            raise InfeasibleError(
                f"batch: it reaches {percent_ds(self.dryness.max())}, not {percent_ds(target)}. "
                "Raise 'duration', or use hotter or drier air."
            )
        i = int(reached.argmax())
        if not i:
            return 0.0
        share = (target - self.dryness[i - 1]) / (self.dryness[i] - self.dryness[i - 1])
        return float(self.time[i - 1] + share * (self.time[i] - self.time[i - 1]))


def batch_run(*, sludge: Mapping[str, Any] | None = None, **parameters: Any) -> BatchCurve:
    """Dry one well-mixed charge. All values are typed quantities, such as "5.19 kg".

    Give `mass`, `dryness` or `moisture`, `duration`, `gas_flow`, `gas_temperature`, `humidity`,
    and the drum under the names of `DrumDryer`'s parameters. `temperature`, `pressure` and `steps`
    are optional, `loading` follows from the charge unless given, and `sludge` takes the keys of a
    case file's `[sludge]`.
    """
    import numpy as np

    from units.drum import cell, marching, steady

    state, gas = read_trial(Batch, "batch", parameters)
    step = state.duration / state.steps
    flow = state.mass / step  # the whole charge passes from each time step to the next
    solids = flow * (state.dryness or 1.0 - state.moisture)
    material = default_sludge(**(sludge or {}))
    charge = Sludge.at(
        state.temperature, organic=solids, mineral=0.0, water=flow - solids, material=material
    )
    filled = charge.volume_flow * step / (cross_section(state) * state.length)
    if filled > 0.9:
        raise InputError(
            f"batch.mass: this charge would fill {percent(filled)} of the drum. Lower it, or "
            "check 'diameter' and 'length'."
        )
    if parameters.get("loading") is None:
        vars(state)["loading"] = filled
    drum = describe(state, charge, gas, 1)
    rows = marching.batch(drum, entering(charge, gas), state.steps)
    run = steady.Passage(drum, rows, charge, gas, 0.0)
    try:
        steady.check_covers_loss(state, gas, drum.cell_loss)
        check_temperatures(run.temperatures)
    except InfeasibleError as error:
        raise InfeasibleError(f"batch: {error}") from None
    water = np.append(rows[0, cell.WATER], run.water_left)
    time = np.linspace(0.0, state.duration, state.steps + 1)
    # Inverting the exhaust's enthalpy at every step would take far longer than the run.
    some = np.unique((np.linspace(0.0, 1.0, 100) ** 2 * (state.steps - 1)).astype(int))
    exhaust = [run.gas_leaving(index).temperature for index in some]
    return BatchCurve(
        time,
        state.mass * (drum.solids + water),
        drum.solids / (drum.solids + water),
        water / drum.solids,
        np.append(state.temperature, run.temperatures),
        np.interp(time, time[some + 1], exhaust),
        np.append(run.reynolds[0], run.reynolds),
        tuple(validity(state, state.gas_temperature, run.mean(run.temperatures), run.reynolds)),
    )
