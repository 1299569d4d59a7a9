"""A plant as a case file, with each value as it was typed."""

from collections.abc import Iterator
from pathlib import Path

from tomli_w import dumps

from flowsheet.case.conventions import ARROW, FORMAT, as_typed, named_files, scenario_as_typed
from flowsheet.model.description import Description
from flowsheet.output import write_whole
from properties.errors import InputError
from units.framework.unit import Unit, is_built_in, unit_types


def write_case(description: Description, path: Path) -> None:
    text = case_text(description, path.absolute().parent)
    write_whole(path, text, inputs=named_files(description))


def case_text(description: Description, folder: Path) -> str:
    """As a file in `folder` would hold it."""
    return "\n".join(_paragraphs(description, folder))


def _paragraphs(description: Description, folder: Path) -> Iterator[str]:
    yield dumps({"format": FORMAT, "name": description.name})
    links = [f"{start} {ARROW} {end}" for start, end in description.wiring.targets.items()]
    yield dumps({"connections": links})
    for name, section in description.sections.items():
        if section.given():
            yield dumps({name: as_typed(section, folder)})
    types = unit_types()
    for name, unit in description.wiring.units.items():
        yield dumps({"units": {name: {"type": _type(unit, types), **as_typed(unit, folder)}}})
    for spec in description.specifications:
        table = {"set": spec.address, "to": spec.target.typed, "vary": spec.vary}
        yield "[[specs]]\n" + dumps(table)
    for end, guess in description.tears.items():
        yield "[[tears]]\n" + dumps({"stream": str(end), **(guess.given() if guess else {})})
    for name in description.scenarios:
        yield dumps({"scenarios": {name: scenario_as_typed(description, name, folder)}})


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
