"""The faults that show only once the whole file is read, each with its place."""

from contextlib import suppress

from flowsheet.case.faults import FileFaults
from flowsheet.case.follow_on_faults import FollowOnFaults
from flowsheet.model.description import Description
from properties.errors import InputError


def check_complete(description: Description, faults: FileFaults, follow_on: FollowOnFaults) -> None:
    varied = description.varied()
    for name, unit in description.wiring.units.items():
        for fault in unit.missing([*varied.get(name, ()), *follow_on.parameters(unit)]):
            faults.add(("units", name), fault)
    for fault in () if follow_on.all_inlets else description.wiring.open_inlets():
        name, _, port = str(fault.address).partition(".")
        if port not in follow_on.of(name):
            faults.add(("units", name), fault)
    for name, section in description.sections.items():
        if not follow_on.of(name):
            with faults.at((name,)):
                section.in_effect()
    if not follow_on.of("plant"):
        _check_on_site(description, faults)
    for fault in () if faults else description.faults():
        faults.add(0, fault)


def _check_on_site(description: Description, faults: FileFaults) -> None:
    """Gauge pressures and yearly amounts only get their values from `[plant]`."""
    site = None
    with suppress(InputError):  # reported with the section
        site = description.sections["plant"].in_effect()
    if site is None:
        return
    pressure, hours, varied = site["pressure"], site["operating_hours"], description.varied()
    for name, unit in description.wiring.units.items():
        try:
            unit.in_si(pressure, hours, varied.get(name, ()))
        except InputError as error:
            for fault in error.faults:
                faults.add(("units", *str(fault.address).split(".")), fault)
    for spec in description.specifications:
        with faults.at(("specs",), spec.address):
            spec.target.in_si(pressure, hours)
