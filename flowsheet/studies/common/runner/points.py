"""What a run of many points is told, and what it gives back."""

from dataclasses import dataclass
from os import PathLike
from typing import NamedTuple

from flowsheet.studies.common.arguments import check_whole
from flowsheet.studies.common.arrays import Numbers
from flowsheet.studies.common.failures import Failure
from flowsheet.table import Table
from properties.errors import Fault, InputError
from units.framework.notice import Notice

MOST_POINTS = 10_000_000
NOT_REACHED = Failure(
    "cancelled", (Fault("The study was stopped before this point.", code="interrupted"),)
)
_MOST_WORKERS = 1024


@dataclass(frozen=True, kw_only=True)
class RunOptions:
    """Where points are solved. No option changes the answer."""

    workers: int | None = None  # None takes all cores, unless the job is small
    scheduler: str | None = None  # the address of a dask.distributed scheduler
    progress: bool = True
    journal: str | PathLike[str] | None = None  # keeps finished points, so that a rerun resumes

    def __post_init__(self) -> None:
        if self.workers is None:
            return
        check_whole("workers", self.workers, 1, _MOST_WORKERS)
        if self.scheduler is not None:
            raise InputError(
                "A scheduler brings its own workers.", fix="Give workers or a scheduler."
            )


class Points(NamedTuple):
    values: Numbers  # a row for each point and a column for each of `get`, in SI
    failures: tuple[Failure | None, ...]
    codes: tuple[str, ...]  # each point's warnings in short
    warnings: tuple[Notice, ...]  # counted; the first says how many points failed, if any


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a study. `table` holds its finished rows, if the study has such a table."""

    def __init__(self, points: Points, journal: str | PathLike[str] | None) -> None:
        count, left = len(points.failures), points.failures.count(NOT_REACHED)
        message = f"Stopped after {count - left:,} of {count:,} points."
        if journal is not None:
            message += f" They are kept in {journal}; run the same study again to resume."
        super().__init__(message)
        self.points = points
        self.table: Table | None = None


def check_count(points: int) -> None:
    if points > MOST_POINTS:
        raise InputError(
            f"This study has {points:,} points, and the limit is {MOST_POINTS:,}.",
            fix="Take fewer.",
        )
