"""A plant as a case file, with each value as it was typed."""

from collections.abc import Iterator
from pathlib import Path

from tomli_w import dumps

from flowsheet.case.conventions import ARROW, FORMAT, as_typed, scenario_as_typed
from flowsheet.model.view import PlantView
from flowsheet.output import write_whole
from properties.errors import InputError
from units.framework.unit import Unit, is_built_in, unit_types


def write_case(plant: PlantView, path: Path) -> None:
    text = case_text(plant, path.absolute().parent)
    write_whole(path, text, inputs=plant.files)


def case_text(plant: PlantView, folder: Path) -> str:
    """As a file in `folder` would hold it."""
    return "\n".join(_paragraphs(plant, folder))


def _paragraphs(plant: PlantView, folder: Path) -> Iterator[str]:
    yield dumps({"format": FORMAT, "name": plant.name})
    links = [f"{start} {ARROW} {end}" for start, end in plant.connections.items()]
    yield dumps({"connections": links})
    for name, section in plant.sections.items():
        if section.given():
            yield dumps({name: as_typed(section, folder)})
    types = unit_types()
    for name, unit in plant.units.items():
        yield dumps({"units": {name: {"type": _type(unit, types), **as_typed(unit, folder)}}})
    for spec in plant.specifications:
        table = {"set": spec.address, "to": spec.to, "vary": spec.vary}
        yield "[[specs]]\n" + dumps(table)
    for end, guess in plant.tears.items():
        yield "[[tears]]\n" + dumps({"stream": str(end), **guess})
    for name in plant.scenarios:
        yield dumps({"scenarios": {name: scenario_as_typed(plant, name, folder)}})


def _type(unit: Unit, types: dict[str, type[Unit]]) -> str:
    name = type(unit).__name__
    loads_as = types.get(name, type(unit))
    if loads_as is not type(unit) and is_built_in(loads_as):
        raise InputError(
            f"{unit.name}: its class has the name of the built-in {name}, which the file would "
            "load in its place.",
            fix="Rename your class.",
        )
    return name
