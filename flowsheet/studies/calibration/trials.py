"""A unit's batch trial, run on that unit's parameters and the plant's sludge."""

from collections.abc import Mapping
from typing import Any

from flowsheet.plant import Plant
from properties.errors import Fault, InputError
from properties.quantities import to_text
from units.dryers.batch_trials import DryingCurves
from units.framework.unit import Unit

CONDITIONS, CURVES, TIME = "trial", "batch", "time"  # dryer.trial.humidity, dryer.batch.time


def shared_keys(unit: Unit, conditions: Mapping[str, Any]) -> list[str]:
    """The unit's parameters that hold in its trial too, where `conditions` do not replace them."""
    keys = unit.batch_trial.carried_over(conditions) if unit.batch_trial else ()
    return [key for key in keys if conditions.keys().isdisjoint((key, *unit.alternatives_to(key)))]


def taken_from_case(plant: Plant, name: str, conditions: Mapping[str, Any]) -> dict[str, Any]:
    unit, first_guesses = plant.units[name], plant.varied(name)
    given = unit.given()
    return {k: given[k] for k in shared_keys(unit, conditions) if k in given.keys() - first_guesses}


def run_trial(plant: Plant, name: str, conditions: Mapping[str, Any], until: float) -> DryingCurves:
    trial = plant.units[name].batch_trial
    assert trial is not None
    duration = {"duration": f"{max(until, 1.0):.9e} s"}
    conditions = {key: _as_text(trial.settings[key], value) for key, value in conditions.items()}
    typed = {**duration, **taken_from_case(plant, name, conditions), **conditions}
    try:
        curves: DryingCurves = trial.dry(sludge=plant.sludge.given(), **typed)
    except InputError as error:
        renamed = (
            _in_the_case(fault, trial.name, f"{name}.{CONDITIONS}") for fault in error.faults
        )
        raise InputError(*renamed) from None
    return curves


def _as_text(setting: Any, value: Any) -> Any:
    """A float is in SI."""
    return to_text(value, setting.dimension) if isinstance(value, float) else value


def _in_the_case(fault: Fault, own_name: str, name: str) -> Fault:
    """A trial's faults lead with its own name, which the case does not know."""
    if (fault.address or "").partition(".")[0] != own_name:
        return fault
    address, lead = (
        name + text.removeprefix(own_name) for text in (fault.address or "", fault.lead)
    )
    return fault.changed(address=address, lead=lead)
