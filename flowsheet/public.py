"""A plant as users meet it: joined to its case file."""

from os import PathLike

from flowsheet.output import as_path
from flowsheet.plant import Plant


class Flowsheet(Plant):
    """Units, the links between them, and the specifications that they must meet."""

    __slots__ = ()

    def save(self, path: str | PathLike[str]) -> None:
        """Write a case file, whole or not at all. Values are saved as they were typed."""
        from flowsheet.case.writer import write_case

        write_case(self, as_path(path))


def load(path: str | PathLike[str]) -> Flowsheet:
    """Read a case file, or raise an `InputError` that holds all of its faults."""
    from flowsheet.case.reader import read_case

    return read_case(as_path(path), Flowsheet)
