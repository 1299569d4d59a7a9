"""`flowsheet sweep`: solve a case over a grid or a table of points."""

from pathlib import Path
from typing import Annotated

import flowsheet
from flowsheet.cli.cases import CasePath
from flowsheet.cli.job import Job, study_command
from flowsheet.cli.options import (
    Decimal,
    Out,
    Scheduler,
    Sheet,
    Wanted,
    Words,
    Workers,
    option,
    varied,
)


def sweep(
    job: Job,
    path: CasePath,
    vary: Annotated[
        Words,
        option(
            "--vary",
            "ADDRESS=FROM..TO:COUNT",
            'A range, as in "cake.flow=2..3 t/h:11", or a list, as in "cake.dryness=20, 22, 25 %". '
            "Repeat it for a grid.",
        ),
    ] = None,
    points: Annotated[
        Path | None, option("--points", "FILE", "Points in CSV or xlsx, a column for each address.")
    ] = None,
    wanted: Wanted = None,
    out: Out = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> "flowsheet.studies.Study":
    """Solve a case over a grid of inputs, or a table of points."""
    return flowsheet.studies.sweep(
        job.open(path, points, table=out),
        varied(vary, job.changes),
        get=wanted or (),
        points=points,
        decimal=decimal,
        sheet=sheet,
        workers=workers,
        scheduler=scheduler,
        journal=job.journal(),
    )


COMMAND = study_command(sweep)
