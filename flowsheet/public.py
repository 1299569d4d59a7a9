"""The plant as users meet it: the core, joined to the case files that stand on it."""

from os import PathLike

from flowsheet.core.plant import Plant


class Flowsheet(Plant):
    """Units, the links between them, and the specifications that they must meet."""

    __slots__ = ()

    def save(self, path: str | PathLike[str]) -> None:
        """Write a case file, whole or not at all."""
        raise NotImplementedError
