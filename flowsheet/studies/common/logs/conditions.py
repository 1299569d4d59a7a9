"""Which meters say how the plant was run, and so are inputs of its model."""

from collections.abc import Iterable

from flowsheet.model.addresses import Address
from flowsheet.plant import Plant
from flowsheet.studies.common.addresses import input_addresses, targets_of
from flowsheet.studies.common.logs.meters import Mean
from properties.errors import InputError
from units import Unit
from units.framework.declarations import Parameter

# Parameters that are another name for a port's quantity.
_ALIASES: dict[str, tuple[tuple[str, ...], str]] = {
    "outlet_temperature": (("product", "out", "vent"), "temperature"),
    "exhaust_temperature": (("exhaust",), "temperature"),
    "flue_temperature": (("flue_gas",), "temperature"),
    "branch_flow": (("branch",), "flow"),
}


def conditions(plant: Plant, means: Iterable[Mean]) -> dict[str, Mean]:
    """The mean reading for each input of the model. Of two meters for one, the first counts."""
    found: dict[str, Mean] = {}
    for mean in means:
        meter = mean.meter
        for name in inputs_read_by(plant, meter.address) if meter.role != "measured" else ():
            try:
                input_addresses(plant, [*found, name])
            except InputError:
                continue  # it is varied, or another meter has set it
            found[name] = mean
            break
    return found


def inputs_read_by(plant: Plant, address: Address) -> list[str]:
    """The inputs of the model that say the same as a meter at this address."""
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


def aliases(unit: Unit) -> dict[str, tuple[tuple[str, ...], str]]:
    """The parameters that are another name for a quantity, each with the ports that may have it."""
    setter = unit.traits.sets_dryness
    return _ALIASES | ({setter[0]: ((setter[1],), "dryness")} if setter else {})
