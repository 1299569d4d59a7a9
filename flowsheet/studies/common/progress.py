"""The progress bar of every study."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from flowsheet.solver.status_line import is_terminal


@contextmanager
def progress_bar(what: str, total: int, wanted: bool = True) -> Iterator[Callable[[], None]]:
    """Gives a function to call after each step. The bar shows only if stderr is a terminal."""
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
