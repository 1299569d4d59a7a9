"""The progress bar of every study."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import count

from flowsheet.solver.status_line import is_terminal

# In place of the bar, it is told what is counted, how many are done, and of how many.
listener: ContextVar[Callable[[str, int, int], None] | None] = ContextVar("progress", default=None)


@contextmanager
def progress_bar(what: str, total: int, wanted: bool = True) -> Iterator[Callable[[], None]]:
    """Gives a function to call after each step. The bar shows only if stderr is a terminal."""
    if wanted and (tell := listener.get()):
        steps = count()
        tell(what, next(steps), total)
        yield lambda: tell(what, next(steps), total)
        return
    if not (wanted and is_terminal()):
        yield lambda: None
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.TextColumn(what, markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
        console=Console(file=sys.stderr),
        refresh_per_second=4,
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(what, total=total)
        yield lambda: bar.advance(task)
