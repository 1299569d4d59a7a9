"""The plant as users meet it: the core, joined to the case files that stand on it."""

from os import PathLike
from pathlib import Path

from flowsheet.core.plant import Plant
from properties.errors import InputError


class Flowsheet(Plant):
    """Units, the links between them, and the specifications that they must meet."""

    __slots__ = ()

    def save(self, path: str | PathLike[str]) -> None:
        """Write a case file, whole or not at all. Values are saved as they were typed."""
        from flowsheet.case.writer import write_case

        write_case(self._description, _path(path))


def load(path: str | PathLike[str]) -> Flowsheet:
    """Read a case file, or raise an `InputError` that holds all of its faults."""
    from flowsheet.case.reader import read_case

    return read_case(_path(path), Flowsheet)


def _path(path: str | PathLike[str]) -> Path:
    if not isinstance(path, str | PathLike) or "\0" in str(path) or "\n" in str(path):
        raise InputError(f"{path!r:.60} is not a path. Name a file, such as 'plant.toml'.")
    return Path(path)
