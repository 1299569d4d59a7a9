"""What it takes to reproduce a report: the case as solved, and the files that it read."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from flowsheet.case.writer import case_text
from flowsheet.model.view import PlantView, files_in_use
from properties.errors import InputError


class File(NamedTuple):
    name: str
    sha256: str  # empty if the file can no longer be read


def provenance(plant: PlantView, others: Iterable[Path]) -> tuple[str, tuple[File, ...]]:
    """The case's text and its files. Paths are relative, to hide the author's folders."""
    named, folder = [path.absolute() for path in files_in_use(plant)], folder_of(plant)
    paths = dict.fromkeys([*named, *(path.absolute() for path in others)])
    files = tuple(File(_name(path, folder), _checksum(path)) for path in paths)
    try:
        text = case_text(plant, folder)
    except InputError as error:
        text = "".join(f"# No case file can hold this plant. {fault}\n" for fault in error.faults)
    return text, files


def folder_of(plant: PlantView) -> Path:
    """The one that holds all files that the plant reads."""
    with suppress(ValueError):  # there are none, or they lie on several drives
        return Path(os.path.commonpath([path.absolute().parent for path in files_in_use(plant)]))
    return Path.cwd()


def _name(path: Path, folder: Path) -> str:
    return path.relative_to(folder).as_posix() if path.is_relative_to(folder) else path.name


def _checksum(path: Path) -> str:
    with suppress(OSError):
        if path.is_file():  # a pipe would never end
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return ""
