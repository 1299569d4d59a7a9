"""What the reader and the writer agree on."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from flowsheet.model.view import PlantView
from units.framework.declarations import FilePath
from units.framework.parameter_set import ParameterSet

FORMAT = 1
ARROW = "->"


def anchored(owner: ParameterSet, table: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """A case file's values, with paths that no longer depend on the working folder."""
    return {
        key: os.path.normpath(folder / value.replace("\\", "/"))
        if isinstance(owner.settings.get(key), FilePath)
        and isinstance(value, str)
        and value.strip()
        else value
        for key, value in table.items()
    }


def as_typed(owner: ParameterSet, folder: Path) -> dict[str, Any]:
    """The values that the user gave, with paths as a case file in `folder` must hold them."""
    table = owner.given()
    for key in _file_keys(owner):
        table[key] = _relative(table[key], folder)
    return table


def scenario_as_typed(plant: PlantView, name: str, folder: Path) -> dict[str, Any]:
    return {
        address: _relative(value, folder) if _names_file(plant, address) else value
        for address, value in plant.scenarios[name].items()
    }


def _relative(path: str, folder: Path) -> str:
    with suppress(ValueError):  # no relative path leads to another drive
        path = Path(os.path.relpath(path, folder)).as_posix()
    return path


def _names_file(plant: PlantView, address: str) -> bool:
    return isinstance(plant.address(address).setting, FilePath)


def _file_keys(owner: ParameterSet) -> list[str]:
    return [key for key in owner.given() if isinstance(owner.settings[key], FilePath)]
