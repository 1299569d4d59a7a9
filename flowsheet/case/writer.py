"""A plant as a case file, with each value as it was typed."""

import logging
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from tomli_w import dumps

from flowsheet.case.conventions import case_data
from flowsheet.case.document import DocumentedPlant
from flowsheet.case.outline import comments
from flowsheet.case.reader import read_back
from flowsheet.case.revision import revised
from flowsheet.case.toml_editor import key_lines
from flowsheet.model.view import PlantView
from flowsheet.output import write_whole
from properties.errors import InputError, OutputError
from units.framework.unit import is_built_in, unit_types

_LAYOUT_LOST = "The layout of this case could not be kept. Its comments stand at the end."


def write_case(plant: PlantView, path: Path) -> None:
    """Write a case file, once it is certain that it reads back as the same plant.

    Args:
        plant: If it was read from a file, only the lines that differ from that file change.
        path: The file, which is replaced whole or not at all.
    """
    write_whole(path, case_bytes(plant, path), inputs=plant.files)


def case_text(plant: PlantView, folder: Path) -> str:
    """A plant as a case file in the standard layout, without the comments of its own file.

    Args:
        plant: The plant.
        folder: The folder from which paths start.
    """
    _check_types(plant)
    return "\n".join(_paragraphs(case_data(plant, folder)))


def _paragraphs(data: dict[str, Any]) -> Iterator[str]:
    yield dumps({"format": data.pop("format"), "name": data.pop("name")})
    yield dumps({"connections": data.pop("connections")})
    for part, content in data.items():
        if isinstance(content, list):
            yield from (f"[[{part}]]\n{key_lines(table)}" for table in content)
        elif part in ("traces", "units", "trains", "equipment", "scenarios"):
            yield from (dumps({part: {name: table}}) for name, table in content.items())
        elif content:
            yield dumps({part: content})


def case_bytes(plant: PlantView, path: Path) -> bytes:
    """What `write_case` would write to this path."""
    folder = path.absolute().parent
    document = plant.document if isinstance(plant, DocumentedPlant) else None
    if document is None:
        return _verify(case_text(plant, folder).encode(errors="replace"), plant, path, "")
    _check_types(plant)
    with suppress(OutputError):
        data = document.encoded(revised(document, plant, folder))
        return _verify(data, plant, path, document.title)
    text = "\n".join([case_text(plant, folder), f"# {_LAYOUT_LOST}", *comments(document.text), ""])
    data = _verify(document.encoded(text), plant, path, "")
    logging.getLogger("units").warning("%s: %s", path, _LAYOUT_LOST)
    return data


def _verify(data: bytes, plant: PlantView, path: Path, title: str) -> bytes:
    types = unit_types() | {type(unit).__name__: type(unit) for unit in plant.units.values()}
    refusal = f"{path}: it is not saved, because it would not open as the same plant."
    try:
        twin = read_back(data, path, title, types)
    except InputError as error:
        faults = (f.changed(lead=f"{refusal} {f.lead}", file=None, line=None) for f in error.faults)
        raise OutputError(*faults) from None
    ours, theirs = (case_data(each, path.absolute().parent) for each in (plant, twin))
    for part in ours:
        in_order = part not in ("units", "scenarios") or list(ours[part]) == list(theirs[part])
        if ours[part] != theirs[part] or not in_order:
            fix = f"Look for an unusual character in '{part}', such as a backslash in a path."
            raise OutputError(refusal, fix=fix, address=part)
    return data


def _check_types(plant: PlantView) -> None:
    types = unit_types()
    for unit in plant.units.values():
        name = type(unit).__name__
        loads_as = types.get(name, type(unit))
        if loads_as is not type(unit) and is_built_in(loads_as):
            raise InputError(
                f"{unit.name}: its class has the name of the built-in {name}, which the file would "
                "load in its place.",
                fix="Rename your class.",
                code="bad_name",
                address=unit.name,
            )
