"""Why a point, an hour, a row or a scheme has no result."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from traceback import extract_tb
from typing import NamedTuple

from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.solver.defects import DEFECT
from flowsheet.solver.status_line import status_line
from properties.errors import (
    ConvergenceError,
    Fault,
    FlowsheetError,
    InfeasibleError,
    InputError,
    Reason,
    SolveError,
    UnreachableError,
)
from units.framework.notice import Notice

_KINDS = {"input": InputError, "impossible": InfeasibleError, "unreachable": UnreachableError}


class Failure(NamedTuple):
    """An error as plain data, which is cheap to keep and can pass between processes."""

    reason: Reason
    faults: tuple[Fault, ...]

    def __str__(self) -> str:
        return " ".join(self.faults).replace("\n", " ")

    def has(self, code: str) -> bool:
        return any(fault.code == code for fault in self.faults)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """One for each defect in the code, which must not pass as a plant with no solution."""
        defects = (fault for fault in self.faults if fault.code == DEFECT)
        return tuple(
            Notice(DEFECT, f"{f.cause} {f.fix}".strip(), f.address or "study") for f in defects
        )

    def error(self, kind: type[FlowsheetError] | None = None) -> FlowsheetError:
        """An exception with this reason and these faults, by default of the reason's own class."""
        error = (kind or _KINDS.get(self.reason, ConvergenceError))(*self.faults)
        error.reason = self.reason
        return error


def failure_of(error: Exception) -> Failure:
    """Any exception but a `FlowsheetError` is a defect in the code that raised it."""
    if isinstance(error, FlowsheetError):
        return Failure(error.reason, error.faults)
    place = extract_tb(error.__traceback__)[-1]
    cause = f"{Path(place.filename).name}, line {place.lineno}: {error!r}"
    return Failure("not_converged", (Fault(cause, code=DEFECT),))


def failure_of_all(failures: Sequence[Failure | None]) -> FlowsheetError | None:
    """The first as an error, if every solve has failed."""
    return failures[0].error() if failures[0] and all(failures) else None


def defects_among(warnings: Iterable[Notice]) -> list[Notice]:
    return [warning for warning in warnings if warning.code == DEFECT]


def with_defects(error: FlowsheetError, defects: Iterable[Notice]) -> FlowsheetError:
    """A study that ends in an error has no warnings, so the defects that it met join its faults."""
    faults = [Fault(w.message, code=DEFECT, address=w.unit, lead=f"{w.unit}: ") for w in defects]
    if error.has(DEFECT) or not faults:
        return error
    return Failure("not_converged", (*error.faults, *faults)).error(type(error))


def solve_or_stop(plant: Plant, place: str) -> Result:
    """A solve that a study cannot do without. `place` says which it is, if it fails."""
    try:
        with status_line() as progress:
            return plant.solve(progress=progress)
    except SolveError as error:
        raise error.at(place) from error.__cause__
