"""The faults that show only once the whole file is read, each with its place."""

from flowsheet.case.faults import FileFaults
from flowsheet.case.follow_on_faults import FollowOnFaults
from flowsheet.case.line_numbers import Place
from flowsheet.plant import Plant
from properties.errors import Fault


def check_complete(plant: Plant, faults: FileFaults, follow_on: FollowOnFaults) -> None:
    """Add what `plant.check` finds, but for what follows from a fault that is already noted."""
    whole = not faults  # whether the plant holds all that the file says
    for fault in sorted(plant.check(quick=True), key=lambda fault: fault.code == "open_inlet"):
        if whole or not _follows(fault, plant, follow_on):
            faults.put(_place(fault, plant, faults), fault)


def _follows(fault: Fault, plant: Plant, follow_on: FollowOnFaults) -> bool:
    name, _, key = (fault.address or "").partition(".")
    if fault.code in ("no_units", "unknown_port"):
        return True  # the unit or link that they miss may have been refused
    if fault.code == "open_inlet":
        return follow_on.all_inlets or key in follow_on.of(name)
    unit = plant.units.get(name)
    if unit and fault.code == "missing_value" and key in unit.settings.keys() - unit.given():
        return not {key, *unit.alternatives_to(key)}.isdisjoint(follow_on.parameters(unit))
    if name in plant.sections and all(s.address != fault.address for s in plant.specifications):
        return bool(follow_on.of(name))
    return bool(follow_on.of("plant"))  # gauge pressures and yearly amounts depend on it


def _place(fault: Fault, plant: Plant, faults: FileFaults) -> Place:
    name, _, key = (fault.address or "").partition(".")
    if fault.address in faults.specifications:
        return (*faults.specifications[fault.address], "to")
    return (name, key) if name in plant.sections else ("units", name, key)
