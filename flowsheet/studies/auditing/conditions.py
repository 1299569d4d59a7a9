"""Which meters say how the plant was run, and so are inputs of its model."""

from collections.abc import Iterable

from flowsheet.model.addresses import Address
from flowsheet.plant import Plant
from flowsheet.studies.auditing.log import Mean
from flowsheet.studies.auditing.terms import aliases
from flowsheet.studies.common.addresses import input_addresses, targets_of
from properties.errors import InputError
from units.framework.declarations import Parameter


def conditions(plant: Plant, means: Iterable[Mean]) -> dict[str, Mean]:
    """The mean reading for each input of the model. Of two meters for one, the first counts."""
    found: dict[str, Mean] = {}
    for mean in means:
        for name in _inputs(plant, mean.meter.address):
            try:
                input_addresses(plant, [*found, name])
            except InputError:
                continue  # it is varied, or another meter has set it
            found[name] = mean
            break
    return found


def _inputs(plant: Plant, address: Address) -> list[str]:
    same = [address]
    for source, target in plant.connections.items():
        ends = (source, target)
        if (address.owner, address.port) in ends and len(plant.sources(target)) == 1:
            same = [address._replace(owner=end.unit, port=end.port) for end in ends]
    names = [str(each) for each in same if str(each) in targets_of(plant)]
    for owner, port, name, _, setting, _ in same:
        unit = plant.units.get(owner)
        if unit is None:
            names += [str(address)] * isinstance(setting, Parameter)
        elif not unit.inlets:
            names += [f"{owner}.{name}"] * (name in unit.settings)
        else:
            keys = [
                k for k, (ports, what) in aliases(unit).items() if port in ports and what == name
            ]
            if port is None:
                keys = ["shaft_power", "drive_power"] if name == "power" else [name]
            # A parameter with no value is one that the unit works out.
            names += [f"{owner}.{k}" for k in keys if k in unit.settings and unit.typed(k)]
    return names
