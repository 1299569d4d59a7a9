"""The edits that take several of a plant's own calls."""

import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import count, product
from typing import Any

from flowsheet.model.description import SECTIONS
from flowsheet.plant import Plant
from properties.errors import InputError, suggest
from properties.streams import Heat, Sludge
from units import Unit
from units.framework.ports import kind_names
from units.framework.unit import unit_types


def in_words(type_name: str) -> str:
    """Such as "Paddle dryer" for PaddleDryer."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type_name).capitalize()


def _type(name: str) -> type[Unit]:
    if name not in (types := unit_types()):
        raise InputError(f"There is no type '{name}'.", fix=suggest(name, types))
    return types[name]


def starts_a_line(type_name: str) -> bool:
    """It gives sludge and takes nothing."""
    kind = _type(type_name)
    return not kind.inlets and any(Sludge in outlet.kinds for outlet in kind.outlets.values())


def free_name(plant: Plant, type_name: str) -> str:
    stem = in_words(type_name).lower().replace(" ", "_")
    names = (f"{stem}{f'_{number}' * (number > 1)}" for number in count(1))
    return next(n for n in names if n not in {*plant.units, *plant.trains, *SECTIONS})


def add(plant: Plant, type_name: str, name: str) -> None:
    plant.add(_type(type_name)(name))


def inlets_for(plant: Plant, outlet: str) -> list[str]:
    """The inlets of other units that have room for an outlet, and take its kind of stream."""
    inlets = {
        f"{name}.{port}": inlet
        for name, unit in plant.units.items()
        for port, inlet in unit.inlets.items()
        if name != outlet.partition(".")[0]
    }
    free = (name for name, inlet in inlets.items() if inlet.many or not plant.sources(name))
    return [inlet for inlet in free if _fits(plant, outlet, inlet)]


def outlets_for(plant: Plant, inlet: str) -> list[str]:
    """The free outlets that an inlet could take in place of those that it has."""
    target, used = plant.units[inlet.partition(".")[0]], set(map(str, plant.connections))
    outlets = (
        f"{n}.{port}" for n, u in plant.units.items() if u is not target for port in u.outlets
    )
    return [each for each in outlets if each not in used and _fits(plant, each, inlet)]


def _fits(plant: Plant, outlet: str, inlet: str) -> bool:
    """A demand for heat fits only where demands are served."""
    (source, gives), (target, takes) = outlet.split("."), inlet.split(".")
    kinds = set(plant.kinds(outlet)) & set(plant.kinds(inlet))
    demands = plant.units[source].outlets[gives].demands, plant.units[target].inlets[takes].demands
    return bool(kinds) and (Heat not in kinds or demands[0] == demands[1])


def feed(plant: Plant, inlet: str, old: str | None, new: str | None) -> None:
    """Feed an inlet from one outlet in place of another. Either may be None."""
    if old:
        plant.disconnect(old, inlet)
    if new:
        plant.connect(new, inlet)


def target_of(plant: Plant, outlet: str) -> str | None:
    return next(
        (str(end) for start, end in plant.connections.items() if str(start) == outlet), None
    )


def link(plant: Plant, outlet: str, inlet: str | None) -> None:
    """In place of the link that the outlet has. With None, its stream leaves the plant."""
    if old := target_of(plant, outlet):
        plant.disconnect(outlet, old)
    if inlet:
        plant.connect(outlet, inlet)


def insert(plant: Plant, type_name: str, name: str, outlet: str) -> None:
    """Put a new unit on a stream, by the first of its ports that fit."""
    kind, target = _type(type_name), target_of(plant, outlet)
    carried = kind_names(plant.kinds(outlet))
    link(plant, outlet, None)
    plant.add(kind(name))
    inlets = [inlet for inlet in inlets_for(plant, outlet) if inlet.partition(".")[0] == name]
    for inlet, onward in product(inlets, kind.outlets if target else [""]):
        trial = plant.copy()
        with suppress(InputError):
            trial.connect(outlet, inlet)
            if not target or target in inlets_for(trial, f"{name}.{onward}"):
                plant.connect(outlet, inlet)
                if target:
                    plant.connect(f"{name}.{onward}", target)
                _join_its_train(plant, name, outlet, target)
                return
    raise InputError(
        f"A {in_words(type_name).lower()} has no ports for this stream of {carried}.",
        fix="Choose another unit, or add it beside the stream.",
        code="bad_link",
    )


def _join_its_train(plant: Plant, name: str, outlet: str, target: str | None) -> None:
    """Between two units of a train, it would else be one that all trains share."""
    ends = {end.partition(".")[0] for end in (outlet, target or outlet)}
    for title, train in plant.trains.items():
        if ends <= set(train.units):
            plant.add_train(title, [*train.units, name], **train.given())


def replace(plant: Plant, name: str, type_name: str) -> list[str]:
    """Keep the values that the new type takes too, and the specifications that vary them.

    Give the keys of the others.
    """
    if name not in plant.units:
        raise InputError(f"There is no unit '{name}'.", fix=suggest(name, plant.units))
    unit, dropped = _type(type_name)(name), []
    for spec in list(plant.specifications):
        varied = (each.partition(".") for each in (spec.vary, spec.trim) if each)
        if gone := [key for owner, _, key in varied if owner == name and key not in unit.settings]:
            plant.unspecify(spec.address)
            dropped += gone
    for key, value in plant.units[name].given().items():
        try:
            unit.set(**{key: value})
        except InputError:
            dropped.append(key)
    plant.replace(name, unit)
    return list(dict.fromkeys(dropped))


def respecify(plant: Plant, old: str | None, address: str, words: Mapping[str, Any]) -> None:
    """Put a specification in the place of another. The scenarios keep their changes of it."""
    later = list(plant.specifications)
    later = later[next((n for n, s in enumerate(later) if s.address == old), len(later)) :]
    scenarios, spreads = dict(plant.scenarios), dict(plant.spreads)
    for spec in later:
        plant.unspecify(spec.address)
    plant.specify(address, **words)
    for spec in later[1:]:
        plant.specify(spec.address, **spec.stated)
    gone = old if old != plant.specifications[-max(len(later), 1)].address else None
    for name, changes in scenarios.items():
        plant.add_scenario(name, {key: value for key, value in changes.items() if key != gone})
    for key in spreads.keys() - plant.spreads.keys() - {gone}:
        plant.set_spread(key, spreads[key])


def change_scenario(plant: Plant, name: str, address: str, value: Any) -> None:
    """With None, the scenario no longer changes that address."""
    changes = {**plant.scenarios.get(name, {}), address: value}
    plant.add_scenario(name, {key: each for key, each in changes.items() if each is not None})


def typed_value(text: str) -> Any:
    """What a field holds, as a case file would: a bare number needs no quotes there."""
    if re.fullmatch(r"-?\d{1,15}", text := text.strip()):
        return int(text)
    return float(text) if re.fullmatch(r"-?0\.\d{1,15}", text) else text or None
