"""The errors that a user can meet. Each message names the place, the cause and the fix."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any


class FlowsheetError(Exception):
    """Base of every error that is about the plant and not about the program."""


class InputError(FlowsheetError, ValueError):
    """Input was refused. `faults` holds one message for each thing that is wrong."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)

    def at(self, place: str) -> "InputError":
        """The same faults, each led by the place where it was found."""
        return InputError(*(f"{place}: {fault}" for fault in self.faults))


class SolveError(FlowsheetError):
    """The input was understood, but the plant has no steady state that can be trusted.

    `history` holds the largest relative residual of each pass through the loop that failed, and
    `last_state` a result that is marked as not converged.
    """

    history: tuple[float, ...] = ()
    last_state: Any = None


class ConvergenceError(SolveError):
    """A recycle does not settle, or a specification cannot be met."""


class BalanceError(SolveError):
    """A unit makes or loses mass or energy."""


class InfeasibleError(SolveError):
    """A state breaks physics, or lies outside what the property models cover."""


def suggest(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest valid name, or else lists the valid ones."""
    names = sorted(known)
    by_lower_case = {candidate.lower(): candidate for candidate in names}
    close = get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.6)
    if close:
        return f"Did you mean '{by_lower_case[close[0]]}'?"
    if not names:
        return "There is none to choose from."
    shown = ", ".join(names[:25])
    return f"Choose from: {shown}{', ...' if len(names) > 25 else '.'}"
