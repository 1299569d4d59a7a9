"""The errors that a user can meet. Their faults name the place, the cause and the fix."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

Reason = Literal["input", "impossible", "unreachable", "not_converged", "out_of_time", "cancelled"]
_GENERAL = "bad_argument"


class Fault(str):
    """One thing that is wrong. As a string, it is the whole line that the terminal prints.

    Args:
        cause: What is wrong.
        fix: What to do about it.
        code: A stable word for the kind of fault, for scripts to test.
        address: The unit, port or parameter that it concerns, such as "cake.flow".
        file: The file that holds it.
        line: Its line in that file.
        lead: The words that say where it was found, before the cause.

    Attributes:
        message: The lead, the cause and the fix as one text, without the file and line.
    """

    cause: str
    fix: str
    code: str
    address: str | None
    file: str | None
    line: int | None
    lead: str
    message: str

    def __new__(
        cls,
        cause: str,
        fix: str = "",
        code: str = "",
        address: str | None = None,
        file: str | None = None,
        line: int | None = None,
        lead: str = "",
    ) -> Self:
        message = f"{lead}{cause} {fix}" if fix else f"{lead}{cause}"
        where = f"{file}, line {line}: " if line else f"{file}: " if file else ""
        fault = super().__new__(cls, where + message)
        vars(fault).update(cause=cause, fix=fix, code=code, address=address, file=file, line=line)
        fault.lead, fault.message = lead, message
        return fault

    def changed(self, **fields: Any) -> "Fault":
        """A copy with other values.

        Args:
            **fields: The new values, by the names of the constructor's arguments.
        """
        return Fault(
            **{key: value for key, value in vars(self).items() if key != "message"} | fields
        )

    def to_dict(self) -> dict[str, Any]:
        """As `--json` prints it."""
        return {
            key: vars(self)[key] for key in ("code", "address", "file", "line", "message", "fix")
        }


class FlowsheetError(Exception):
    """Base of every error that is about the plant and not about the program.

    Args:
        *faults: Each thing that is wrong, as a `Fault` or as the text of its cause.
        fix: What to do about a cause that is given as text.
        code: The code of each fault that has none of its own.
        address: The address of each fault that has none of its own.

    Attributes:
        reason: Why there is no result: "input", "impossible", "unreachable" or "not_converged".
    """

    reason: Reason = "input"
    _usual_code: ClassVar[str] = _GENERAL

    def __init__(
        self, *faults: str, fix: str = "", code: str = "", address: str | None = None
    ) -> None:
        given = (each if isinstance(each, Fault) else Fault(str(each), fix) for each in faults)
        code = code or self._usual_code
        self.faults = tuple(
            f.changed(code=f.code or code, address=f.address or address) for f in given
        )
        self.args = tuple(
            f if isinstance(a, str) else a for a, f in zip(faults, self.faults, strict=True)
        )

    @cached_property
    def faults(self) -> tuple[Fault, ...]:
        """A `Fault` for each thing that is wrong."""
        return (Fault(str(self), code=self._usual_code),)  # of a subclass with its own __init__

    def __str__(self) -> str:
        return "\n".join(map(str, self.args))

    def at(self, place: object, address: object = None, code: str = "") -> Self:
        """The same error, with each fault led by the place where it was found.

        Args:
            place: That place, such as "--set". An empty text adds nothing.
            address: The address of each fault that has none yet.
            code: The code of each fault that has only the general one, "bad_argument".
        """
        lead, known = f"{place}: " if place else "", None if address is None else str(address)
        return self._with(
            f.changed(
                lead=lead + f.lead,
                address=f.address or known,
                code=code if code and f.code == _GENERAL else f.code,
            )
            for f in self.faults
        )

    def led_by(self, words: str) -> Self:
        """The same error, with each fault's cause as the end of a longer sentence.

        Args:
            words: The start of that sentence.
        """
        return self._with(
            f.changed(cause=f"{words} {f.lead}{f.cause}", lead="") for f in self.faults
        )

    def in_file(self, file: object) -> Self:
        """The same error, with a file for each fault that names none.

        Args:
            file: The file's path.
        """
        return self._with(f.changed(file=f.file or str(file)) for f in self.faults)

    def has(self, code: str) -> bool:
        """Whether one of its faults is of this kind.

        Args:
            code: A fault's code, such as "out_of_range".
        """
        return any(fault.code == code for fault in self.faults)

    def to_dict(self) -> dict[str, Any]:
        """The reason and the faults, as `--json` prints them under "error"."""
        return {"reason": self.reason, "faults": [fault.to_dict() for fault in self.faults]}

    def _with(self, faults: Iterable[Fault]) -> Self:
        # A user's subclass may print itself in its own way, which would hide the new faults.
        kinds: tuple[Any, ...] = type(self).__mro__
        kind = next(c for c in kinds if c.__str__ is FlowsheetError.__str__)
        twin: Self = kind.__new__(kind)
        vars(twin).update(vars(self))
        twin.faults = twin.args = tuple(faults)
        return twin


class InputError(FlowsheetError, ValueError):
    """Input was refused."""


class QuantityError(InputError):
    """A typed value cannot be read."""

    _usual_code = "bad_value"


class TableError(InputError):
    """A table or a weather file cannot be read."""

    _usual_code = "bad_table"


class OutputError(InputError):
    """A file must not or cannot be written."""

    _usual_code = "bad_output"


class SolveError(FlowsheetError):
    """The input was understood, but the plant has no steady state that can be trusted.

    Attributes:
        history: The largest relative residual of each pass through the loop that failed.
        last_state: A `Result` that is marked as not converged.
    """

    reason: Reason = "not_converged"
    _usual_code = "no_solution"
    history: tuple[float, ...] = ()
    last_state: Any = None


class ConvergenceError(SolveError):
    """A recycle does not settle, or a specification cannot be met."""

    _usual_code = "not_settled"


class UnreachableError(ConvergenceError):
    """No value of the varied parameters meets the targets, or more than one does."""

    reason: Reason = "unreachable"
    _usual_code = "target_out_of_reach"


class BalanceError(SolveError):
    """A unit makes or loses mass or energy."""

    reason: Reason = "impossible"
    _usual_code = "not_closed"


class InfeasibleError(SolveError):
    """A state breaks physics, or lies outside what the property models cover."""

    reason: Reason = "impossible"
    _usual_code = "impossible_state"


@contextmanager
def faults_at(place: object, address: object = None, code: str = "") -> Iterator[None]:
    """Give what the block refuses a place, as `FlowsheetError.at` does."""
    try:
        yield
    except InputError as error:
        raise error.at(place, address, code) from None


class FaultList(list[str]):
    """Gathers faults, so that the user hears of all of them at once."""

    @contextmanager
    def at(self, place: object = "", address: object = None, code: str = "") -> Iterator[None]:
        """As `faults_at`, but carry on after the block."""
        try:
            yield
        except InputError as error:
            self.extend(error.at(place, address, code).faults)

    def raise_any(self) -> None:
        if self:
            raise InputError(*self)


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The valid name that a misspelt one most likely means."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    close = get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.6)
    return by_lower_case[close[0]] if close else None


def suggest(name: str, known: Iterable[str], prefix: str = "") -> str:
    """A sentence that offers the nearest valid name after `prefix`, or lists the valid ones."""
    names = sorted(known)
    if meant := nearest(name, names):
        return f"Did you mean '{prefix}{meant}'?"
    if not names:
        return "There is none to choose from."
    shown = ", ".join(names[:25])
    return f"Choose from: {shown}{', ...' if len(names) > 25 else '.'}"
