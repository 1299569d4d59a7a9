"""A unit's batch trial, run on that unit's parameters and the plant's sludge."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from flowsheet.plant import Plant
from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.errors import Fault, InputError
from units import BeltDryer, DrumDryer, Unit, dry_drum_charge, dry_extrudate
from units.dryers.batch_trials import DryingCurves
from units.dryers.belt.extrudate import _Trial
from units.dryers.belt.pieces import Extruded
from units.dryers.drum.batch import _Charge
from units.dryers.drum.trial import _CONTINUOUS_ONLY
from units.framework.declarations import AnySetting

CONDITIONS, CURVES, TIME = "trial", "batch", "time"  # dryer.trial.humidity, dryer.batch.time

_COLUMNS = {
    TIME: dim.DURATION,
    "mass": dim.MASS,
    "dryness": dim.DRYNESS,
    "moisture": dim.MOISTURE,
    "water_content": dim.WATER_CONTENT,
    "temperature": dim.TEMPERATURE,
    "evaporation": dim.MASS_FLOW,
}
_OF_DRUM = {key: s for key, s in DrumDryer.settings.items() if key not in _CONTINUOUS_ONLY}
_OF_ANY_DRUM = (
    "wall_coefficient",
    "particle_diameter",
    "critical_water_content",
    "sherwood_factor",
    "sherwood_exponent",
    "min_reynolds",
    "max_reynolds",
)


class Trial(NamedTuple):
    dry: Callable[..., DryingCurves]
    name: str  # what its own messages call it
    settings: Mapping[str, AnySetting]
    columns: Mapping[str, Dimension]


_DRUM = Trial(
    dry_drum_charge,
    "charge",
    {**_OF_DRUM, **_Charge.settings},
    {**_COLUMNS, "exhaust_temperature": dim.TEMPERATURE},
)
_PIECE = Trial(
    dry_extrudate,
    "extrudate",
    _Trial.settings,
    {
        **_COLUMNS,
        "flux": dim.MASS_FLUX,
        "area": dim.AREA,
        "volume": dim.VOLUME,
        "relative_area": dim.FRACTION,
        "relative_volume": dim.FRACTION,
    },
)


def trial_of(unit: Unit) -> Trial | None:
    return _DRUM if isinstance(unit, DrumDryer) else _PIECE if isinstance(unit, BeltDryer) else None


def shared_keys(unit: Unit, conditions: Mapping[str, Any]) -> list[str]:
    """The unit's parameters that hold in its trial too, where `conditions` do not replace them."""
    if isinstance(unit, BeltDryer):
        keys = list(Extruded.settings)
    elif "diameter" in conditions or "length" in conditions:  # a laboratory's drum, not this one
        keys = list(_OF_ANY_DRUM)
    else:
        keys = [key for key in _OF_DRUM if key != "loading"]
    return [key for key in keys if conditions.keys().isdisjoint((key, *unit.alternatives_to(key)))]


def taken_from_case(plant: Plant, name: str, conditions: Mapping[str, Any]) -> dict[str, Any]:
    unit, first_guesses = plant.units[name], plant.varied(name)
    given = unit.given()
    return {k: given[k] for k in shared_keys(unit, conditions) if k in given.keys() - first_guesses}


def run_trial(plant: Plant, name: str, conditions: Mapping[str, Any], until: float) -> DryingCurves:
    trial = trial_of(plant.units[name])
    assert trial is not None
    duration = {"duration": f"{max(until, 1.0):.9e} s"}
    typed = {**duration, **taken_from_case(plant, name, conditions), **conditions}
    try:
        return trial.dry(sludge=plant.sludge.given(), **typed)
    except InputError as error:
        renamed = (
            _in_the_case(fault, trial.name, f"{name}.{CONDITIONS}") for fault in error.faults
        )
        raise InputError(*renamed) from None


def _in_the_case(fault: Fault, own_name: str, name: str) -> Fault:
    """A trial's faults lead with its own name, which the case does not know."""
    if (fault.address or "").partition(".")[0] != own_name:
        return fault
    address, lead = (
        name + text.removeprefix(own_name) for text in (fault.address or "", fault.lead)
    )
    return fault.changed(address=address, lead=lead)
