"""A line on the terminal that says what a long solve is trying."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from shutil import get_terminal_size

from flowsheet.solver.effort import Progress

QUIET_SECONDS = 2.0


def is_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


@contextmanager
def status_line() -> Iterator[Callable[[Progress], None] | None]:
    """Gives the `progress` of a solve, or None if stderr is no terminal. The line ends wiped."""
    if not is_terminal():
        yield None
        return
    shown = ""

    def show(text: str) -> None:
        nonlocal shown
        text = text[: get_terminal_size().columns - 1]
        if text != shown:
            # Spaces wipe the last line on any terminal, with no control codes.
            sys.stderr.write(f"\r{' ' * len(shown)}\r{text}")
            sys.stderr.flush()
            shown = text

    try:
        yield lambda report: show(str(report) if report.seconds >= QUIET_SECONDS else "")
    finally:
        show("")
