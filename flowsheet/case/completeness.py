"""The faults that show only once the whole file is read, each with its place."""

from flowsheet.case.faults import FileFaults
from flowsheet.case.follow_on_faults import FollowOnFaults
from flowsheet.case.line_numbers import Place
from flowsheet.plant import Plant
from properties.errors import Fault


def check_complete(plant: Plant, faults: FileFaults, follow_on: FollowOnFaults) -> None:
    after_faults, later = bool(faults), []
    for fault in plant.check(quick=True):
        name, _, key = (fault.address or "").partition(".")
        if _follows(fault, plant, follow_on):
            continue
        if fault.code in ("no_units", "unknown_port") or (name == "economics" and key):
            later.append(fault)
        else:
            faults.add(_place(fault, plant), fault)
    for fault in () if after_faults or faults else later:
        faults.add(0, fault)


def _follows(fault: Fault, plant: Plant, follow_on: FollowOnFaults) -> bool:
    name, _, key = (fault.address or "").partition(".")
    if fault.code == "open_inlet":
        return follow_on.all_inlets or key in follow_on.of(name)
    if name in plant.sections:
        return bool(follow_on.of(name))
    if fault.code == "missing_value":
        unit = plant.units[name]
        return not {key, *unit.alternatives_to(key)}.isdisjoint(follow_on.parameters(unit))
    return bool(follow_on.of("plant"))  # gauge pressures and yearly amounts depend on it


def _place(fault: Fault, plant: Plant) -> Place:
    name, _, key = (fault.address or "").partition(".")
    if any(spec.address == fault.address for spec in plant.specifications):
        return ("specs",)
    return (name,) if name in plant.sections else ("units", name, key)
