"""`flowsheet audit`: measure a running plant from its log, and check its meters."""

from pathlib import Path
from typing import Annotated

import typer

import flowsheet
from flowsheet.cli.cases import CasePath
from flowsheet.cli.job import Job, study_command
from flowsheet.cli.options import (
    Constants,
    DateOrder,
    Decimal,
    End,
    MappingFile,
    Sheet,
    Start,
    Wanted,
    Words,
    by_address,
    option,
)


def audit(
    job: Job,
    path: CasePath,
    log: Annotated[Path, typer.Argument(metavar="LOG", help="The logged data, in CSV or xlsx.")],
    mapping: MappingFile = None,
    start: Start = None,
    end: End = None,
    constants: Constants = None,
    guarantees: Annotated[
        Words,
        option("--guarantee", "LIMIT", 'As in "plant.specific_heat<=850 kWh/t". Repeatable.'),
    ] = None,
    wanted: Wanted = None,
    out: Annotated[Path | None, option("--out", "FILE.csv", "Write the table of meters.")] = None,
    date_order: DateOrder = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> "flowsheet.studies.Study":
    """Measure a running plant from its log, and check its meters."""
    return flowsheet.studies.audit(
        job.open(path, log, mapping, meters=out),
        log,
        mapping,
        guarantees=guarantees or (),
        get=wanted or (),
        start=start,
        end=end,
        constants=by_address("--constant", constants),
        date_order=date_order,
        decimal=decimal,
        sheet=sheet,
    )


COMMAND = study_command(audit)
