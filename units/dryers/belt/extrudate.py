"""One extrudate in a steady stream of air: the batch experiment of Léonard et al."""

from collections.abc import Iterator, Mapping
from math import nan
from typing import Any

from properties import dimensions as dim
from properties.errors import InputError
from properties.quantities import format_value, to_quantity
from properties.streams import Gas
from units.dryers import batch_trials
from units.dryers.base import hot_product
from units.dryers.belt.pieces import (
    TESTED_TEMPERATURES,
    TESTED_VELOCITIES,
    Extruded,
    piece_of,
    zones_fault,
)
from units.framework.common_parameters import FREEZING, assumed, temperature_parameter
from units.framework.declarations import Parameter, count
from units.framework.formatting import celsius
from units.framework.notice import Notice
from units.framework.sections import default_sludge
from units.framework.unit import BatchTrial, Profile, Series, State


class _Trial(batch_trials.Sample, batch_trials.TrialGas, Extruded):
    """The conditions of one batch run."""

    gas_temperature = temperature_parameter("Temperature of the air", FREEZING, 623.15)
    gas_velocity = Parameter(dim.VELOCITY, "Velocity of the air", at_least=0.0, at_most=50.0)
    radiation_coefficient = assumed(
        dim.HEAT_TRANSFER_COEFFICIENT,
        "Radiation from walls at the air's temperature",
        default="9 W/m2/K",
        at_least=0.0,
        at_most=1e3,
    )
    steps = count("Time steps", default=1000, at_least=2, at_most=100_000)
    alternatives = (*batch_trials.Sample.alternatives, *batch_trials.TrialGas.alternatives)


class ExtrudateCurves(batch_trials.DryingCurves):
    def __init__(self, columns: Profile, state: State) -> None:
        super().__init__(columns, _notices(state, max(columns["temperature"].values)))
        self._cracking_water_content = state.cracking_water_content

    @property
    def cracking_time(self) -> Any:
        """When cracks set in; NaN if the run ends before."""
        seconds = self._seconds_to(self._cracking_water_content)
        return to_quantity(nan if seconds is None else seconds, dim.DURATION)


def dry_extrudate(*, sludge: Mapping[str, Any] | None = None, **parameters: Any) -> ExtrudateCurves:
    """Dry one piece in a stream of air, and return its drying, flux, area and volume curves.

    Args:
        sludge: Values for the keys of `[sludge]`.
        **parameters: The conditions, as typed quantities. Required: `gas_temperature`,
            `gas_velocity`, one of `humidity`, `relative_humidity` and `dew_point`, and one of
            `dryness`, `moisture` and `water_content`. Optional: `temperature`, `pressure`,
            `duration`, `steps`, `radiation_coefficient`, and the piece's parameters as `BeltDryer`
            names them.
    """
    import numpy as np

    from units.dryers.belt import kinetics
    from units.framework.compiled.humid_gas import carrier_of

    state, gas = _conditions(parameters, sludge or {})
    start = batch_trials.water_content_of(state)
    piece = piece_of(state, start)
    times = np.linspace(0.0, state.duration, state.steps + 1)
    air = gas.enthalpy_flow, state.humidity, state.gas_velocity, state.radiation_coefficient
    numbers: tuple[Any, ...] = (*map(float, (*air, start, state.temperature)), times)
    record = kinetics.march(piece, carrier_of(gas), *numbers)
    water_content, area, volume = (
        record[:, c] for c in (kinetics.WATER, kinetics.SURFACE, kinetics.VOLUME)
    )
    curves = batch_trials.common_curves(
        times, piece.solids, water_content, record[:, kinetics.TEMPERATURE]
    )
    rate = curves["evaporation"]
    zone = np.select(
        [
            np.arange(times.size) < rate.argmax(),
            water_content > piece.cracking_water_content,
            water_content > piece.shrinkage_limit,
        ],
        ["warming", "external", "mixed"],
        "internal",
    )
    curves.update(flux=rate / area, area=area, volume=volume)
    curves.update(relative_area=area / area[0], relative_volume=volume / volume[0])
    columns = {name: Series(TRIAL.columns[name], values) for name, values in curves.items()}
    return ExtrudateCurves({**columns, "zone": Series(None, zone.tolist())}, state)


TRIAL = BatchTrial(
    dry=dry_extrudate,
    name="extrudate",
    settings=_Trial.settings,
    columns={
        **batch_trials.COLUMNS,
        "flux": dim.MASS_FLUX,
        "area": dim.AREA,
        "volume": dim.VOLUME,
        "relative_area": dim.FRACTION,
        "relative_volume": dim.FRACTION,
    },
    carried_over=lambda conditions: Extruded.settings,
)


def _conditions(parameters: Mapping[str, Any], sludge: Mapping[str, Any]) -> tuple[State, Gas]:
    state = batch_trials.read(_Trial("extrudate", **parameters))
    vars(state)["sludge"] = default_sludge(**sludge)
    if fault := zones_fault(state):
        raise InputError(fault).at("extrudate", "extrudate")
    gas = batch_trials.trial_air("extrudate", state, 1.0)
    if gas.wet_bulb < FREEZING:
        raise InputError(
            f"the piece would freeze at the wet bulb of {celsius(gas.wet_bulb)}.",
            fix="Use warmer air.",
        ).at("extrudate.gas_temperature", "extrudate.gas_temperature")
    return state, gas


def _notices(state: State, hottest: float) -> Iterator[Notice]:
    for name, dimension, valid in (
        ("gas_temperature", dim.TEMPERATURE, TESTED_TEMPERATURES),
        ("gas_velocity", dim.VELOCITY, TESTED_VELOCITIES),
    ):
        numbers = getattr(state, name), valid.low, valid.high
        if not valid.low <= numbers[0] <= valid.high:
            value, low, high = (format_value(number, dimension) for number in numbers)
            yield Notice(
                "out_of_range",
                f"'{name}' of {value} is outside {low} to {high}, the range of {valid.source}.",
            )
    yield from hot_product(hottest, "Use cooler gas.")
