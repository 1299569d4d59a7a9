"""Plants and results as users meet them: the core, joined to case files and reports."""

from os import PathLike
from typing import cast

from flowsheet import result
from flowsheet.output import as_path
from flowsheet.plant import Plant
from flowsheet.reportable import Reportable


class Result(result.Result, Reportable):
    """Maps each address to a pint quantity, which is NaN where it is undefined.

    It does not change when its plant does. `converged` is False only on the `last_state` of a
    `SolveError`.
    """


class Flowsheet(Plant, Reportable):
    """Units, the links between them, and the specifications that they must meet."""

    __slots__ = ()

    _result_type = Result

    def solve(self, *, start: result.Result | None = None, method: str | None = None) -> Result:
        return cast(Result, super().solve(start=start, method=method))

    solve.__doc__ = Plant.solve.__doc__

    def save(self, path: str | PathLike[str]) -> None:
        """Write a case file, whole or not at all. Values are saved as they were typed."""
        from flowsheet.case.writer import write_case

        write_case(self._description, as_path(path))


def load(path: str | PathLike[str]) -> Flowsheet:
    """Read a case file, or raise an `InputError` that holds all of its faults."""
    from flowsheet.case.reader import read_case

    return read_case(as_path(path), Flowsheet)
