"""Telling a mistake in a unit's code from a state that the unit refuses."""

from pathlib import Path
from traceback import extract_tb, walk_tb

from properties.errors import InfeasibleError, SolveError
from units.framework.unit import Unit, is_built_in

DEFECT = "unit_defect"


def crash_of(unit: Unit, error: Exception) -> InfeasibleError:
    """A user's unit may leave a division by zero to the solver. Ours must refuse in words."""
    frame = extract_tb(error.__traceback__)[-1]
    detail = f"{type(error).__name__}: {error}; {Path(frame.filename).name}, line {frame.lineno}"
    # A user's subclass may fail in the code that it inherits.
    modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_tb(error.__traceback__))
    ours = is_built_in(next(kind for kind in type(unit).__mro__ if "run" in vars(kind)))
    ours = ours or any(module.startswith("units.") for module in modules)
    if isinstance(error, ArithmeticError) and not ours:
        cause = f"its model cannot handle the state that reaches it ({detail})."
        crash = InfeasibleError(cause, fix="Check its parameters and inlets.")
    else:
        crash = InfeasibleError(
            f"the code of {type(unit).__name__} failed ({detail}). That is a defect in the code, "
            "and says nothing about the plant.",
            fix="Report it with the case file." if ours else "Mend it, or raise InfeasibleError.",
            code=DEFECT,
        )
    return crash.at(unit.name, unit.name)


def blaming(defects: list[tuple[Unit, InfeasibleError]], failure: SolveError) -> SolveError:
    """A search that met a defect proves nothing, so it is neither impossible nor out of reach."""
    faults = [crash.faults[0] for _, crash in defects]
    faults += [fault for fault in failure.faults if fault.code != DEFECT]
    # Programs catch the class that a unit of their own has always given.
    error = (SolveError if is_built_in(type(defects[0][0])) else type(failure))(*faults)
    error.reason, error.__cause__ = "not_converged", defects[0][1].__cause__
    return error
