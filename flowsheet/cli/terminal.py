"""Printing that survives any terminal. Nothing printed is read as markup."""

import errno
import io
import logging
import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from contextvars import ContextVar
from typing import TextIO

from flowsheet.report.text.screen import Heading, TextLayout
from flowsheet.summary import Block
from flowsheet.table import System
from properties.errors import InputError

_WIDTH_OF_A_PIPE = 100

_set_aside: ContextVar[TextIO | None] = ContextVar("stdout")


@contextmanager
def only_our_output() -> Iterator[None]:
    """Send what other code prints, such as a user's unit, to standard error."""
    token = _set_aside.set(sys.stdout)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        _set_aside.reset(token)


def _stdout() -> TextIO | None:
    return _set_aside.get(sys.stdout)


def present(blocks: Iterable[Block], system: System = "metric") -> None:
    """Print a summary to standard output, laid out for this terminal."""
    width = max(shutil.get_terminal_size((_WIDTH_OF_A_PIPE, 0)).columns, 40)
    encoding = getattr(_stdout(), "encoding", None) or "utf-8"
    show(TextLayout(width, encoding, system).lines(blocks))


def show(lines: Iterable[str]) -> None:
    """Print to standard output. A reader that has left, such as `head`, is no fault."""
    stdout = _stdout()
    if stdout is None:
        return
    try:
        _write(stdout, _bold_headings(lines, stdout) if stdout.isatty() else lines)
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second
            cause = f"The output cannot be written ({error.strerror})."
            raise InputError(cause, fix="Send it elsewhere.") from None


def tell(*lines: str) -> None:
    """Print to standard error."""
    if sys.stderr is not None:
        with suppress(OSError):
            _write(sys.stderr, lines)


def _write(stream: TextIO, lines: Iterable[str]) -> None:
    text = "".join(f"{line}\n" for line in lines)
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        # Python flushes once more as it exits, and would complain.
        with open(os.devnull, "w") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())
        raise


def _bold_headings(lines: Iterable[str], stdout: TextIO) -> Iterator[str]:
    from rich.console import Console
    from rich.text import Text

    console = Console(file=stdout, soft_wrap=True)
    for line in lines:
        if isinstance(line, Heading) and not console.legacy_windows:
            with console.capture() as capture:
                console.print(Text(line, style="bold"), end="")
            yield capture.get()
        else:
            yield line


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


@contextmanager
def session() -> Iterator[None]:
    """Spell out what the terminal cannot encode, and pass on what the models have to say."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell_out")
    loggers, notices = [*map(logging.getLogger, ("units", "flowsheet"))], _Notices(logging.WARNING)
    for logger in loggers:
        logger.addHandler(notices)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeHandler(notices)
