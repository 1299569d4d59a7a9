"""`flowsheet compare`: several cases, or the scenarios of one, side by side."""

from pathlib import Path
from typing import Annotated

import typer

import flowsheet
from flowsheet.cli.job import Job, study_command
from flowsheet.cli.options import Hold, Out, Wanted, Words, option
from properties.errors import FaultList, InputError


def compare(
    job: Job,
    paths: Annotated[
        list[Path],
        typer.Argument(
            metavar="CASE...",
            show_default=False,
            help="Several case files, or one with [scenarios].",
        ),
    ],
    wanted: Wanted = None,
    size_in: Annotated[
        str | None, option("--size-in", "SCENARIO", "The scenario that sizes the plant.")
    ] = None,
    hold: Hold = None,
    release: Annotated[
        Words, option("--release", "ADDRESS", "Let this size vary by scenario. Repeatable.")
    ] = None,
    resize: Annotated[bool, typer.Option("--resize", help="Size each scenario anew.")] = False,
    out: Out = None,
) -> "flowsheet.studies.Study":
    """Set several cases, or the scenarios of one, side by side."""
    if len({path.resolve() for path in paths}) < len(paths):
        raise InputError("The same case file is named twice.", fix="Name each once.")
    by_stem = len({path.stem for path in paths}) == len(paths)
    plants, faults = {}, FaultList()
    for path in paths:
        try:
            plants[path.stem if by_stem else str(path)] = job.read(path)
        except InputError as error:
            faults += error.in_file(path).faults
    faults.raise_any()
    job.expect({"table": out})
    return flowsheet.studies.compare(
        plants,
        get=wanted or (),
        size_in=size_in,
        hold=hold or (),
        release=release or (),
        resize=resize,
    )


COMMAND = study_command(compare)
