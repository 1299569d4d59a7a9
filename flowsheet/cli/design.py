"""`flowsheet design`: from a brief to a ranking of whole lines."""

from pathlib import Path
from typing import Annotated

import typer

import flowsheet
from flowsheet.cli.cases import open_brief, open_case
from flowsheet.cli.job import Job, study_command
from flowsheet.cli.options import Scheduler, Words, Workers, option
from flowsheet.cli.plugins import import_plugins
from properties.errors import InputError

_AIM = "Rank by cost, co2, energy or land. Default: cost, or energy if there are no prices."
_CASE = "Rank this case of your own too, such as a vendor's offer. Repeatable."


def design(
    job: Job,
    path: Annotated[
        Path, typer.Argument(metavar="BRIEF", help="Start from 'flowsheet example brief'.")
    ],
    out: Annotated[
        Path | None, option("--out", "FOLDER", "Write NAME.toml for each line that works.")
    ] = None,
    aim: Annotated[str | None, option("--aim", "AIM", _AIM)] = None,
    lines: Annotated[Words, option("--line", "NAME", "Try only this line. Repeatable.")] = None,
    cases: Annotated[list[Path] | None, option("--case", "FILE.toml", _CASE)] = None,
    no_bands: Annotated[
        bool, typer.Option("--no-bands", help="Leave out the error bands, for a quick look.")
    ] = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> "flowsheet.studies.Study":
    """Draw, size and rank whole lines for a brief."""
    from flowsheet.lines.common.line import lines_in
    from flowsheet.studies.designing.case_files import make_folder
    from flowsheet.studies.designing.study import chosen_lines

    own = [line for module in import_plugins(job.plugins) for line in lines_in(module)]
    brief, kinds = open_brief(path, job.changes, job.weather), chosen_lines(lines or None, own)
    plants = {}
    for file in cases or ():
        # A line's own case, edited, is often ranked beside that line.
        name = f"own_{file.stem}" if file.stem in [kind.name for kind in kinds] else file.stem
        name = name.replace(".", "_")
        if name in plants:
            raise InputError(f"--case: two files are named '{file.name}'.", fix="Rename one.")
        plants[name] = open_case(file, None, None).plant
    reads = [path, *(cases or ()), *(job.plugins or ()), *brief.given.files]
    if out and any(report.parent == out for report in job.reports or ()):
        make_folder(out)
    job.expect({}, [*reads, *(file for plant in plants.values() for file in plant.files)])
    found = flowsheet.studies.design(
        brief,
        out=out,
        aim=aim,
        lines=kinds,
        cases=plants,
        bands=not no_bands,
        workers=workers,
        scheduler=scheduler,
    )
    if found.best:
        case = found.best.case
        job.hint = (
            f"The cases are in {out}. To solve the first: flowsheet run {case}"
            if case
            else "--out FOLDER writes each line as a case file, and --report FILE.html a report."
        )
    return found


COMMAND = study_command(design)
