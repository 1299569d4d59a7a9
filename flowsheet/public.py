"""A plant as users meet it: joined to its case file."""

from os import PathLike

from flowsheet.case.document import DocumentedPlant
from flowsheet.output import as_path


class Flowsheet(DocumentedPlant):
    """Units, the links between them, and the specifications that they must meet.

    Args:
        name: Its title in reports.
    """

    __slots__ = ()

    def save(self, path: str | PathLike[str]) -> None:
        """Write a case file, with each value as it was typed. The plant may be unfinished.

        A plant that was loaded keeps its file's comments, order and spelling: only the lines
        that were edited change.

        Args:
            path: The file. One that exists is replaced, whole or not at all.

        Raises:
            InputError: The file cannot be written, or would not open as the same plant.
        """
        from flowsheet.case.writer import write_case

        write_case(self, as_path(path))


def load(path: str | PathLike[str], *, partial: bool = False) -> Flowsheet:
    """Read a case file.

    Args:
        path: The file.
        partial: Open an unfinished plant too; its `check` lists what it lacks. What a plant
            cannot hold, such as an unknown key, is still refused.

    Raises:
        InputError: It holds all of the file's faults.
    """
    from flowsheet.case.reader import read_case

    return read_case(as_path(path), Flowsheet, checks="none" if partial else "quick")
