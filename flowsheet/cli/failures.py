"""Turning a failure into a message and an exit status."""

from collections.abc import Iterator
from contextlib import contextmanager

from flowsheet.cli import terminal
from flowsheet.cli.plugins import blame
from properties.errors import InputError, SolveError

REFUSED, NO_SOLUTION = 2, 3


@contextmanager
def exit_on_failure() -> Iterator[None]:
    """Only a defect of this program itself gets through, with its traceback."""
    try:
        yield
    except InputError as error:
        terminal.tell(*error.faults)
        raise SystemExit(REFUSED) from None
    except SolveError as error:
        terminal.tell(f"No solution. {error}")
        raise SystemExit(NO_SOLUTION) from None
    except Exception as error:
        fault = blame(error)
        if fault is None:
            raise
        terminal.tell(fault)
        raise SystemExit(REFUSED) from None
