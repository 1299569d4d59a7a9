"""`flowsheet optimize`: the best inputs for one objective, or the trade-off between two."""

from pathlib import Path
from typing import Annotated, Any

import flowsheet
from flowsheet.cli.cases import CasePath
from flowsheet.cli.job import Job, study_command
from flowsheet.cli.options import Out, Wanted, Words, by_address, option
from properties.errors import InputError


def optimize(
    job: Job,
    path: CasePath,
    minimize: Annotated[
        Words, option("--minimize", "ADDRESS", "An objective. Two give their trade-off curve.")
    ] = None,
    maximize: Annotated[Words, option("--maximize", "ADDRESS", "An objective.")] = None,
    vary: Annotated[
        Words,
        option(
            "--vary", "ADDRESS=FROM..TO", 'An input, as in "dryer.speed=5..20 rpm". Repeatable.'
        ),
    ] = None,
    subject_to: Annotated[
        Words, option("--subject-to", "CONSTRAINT", 'As in "dryer.area <= 200 m2". Repeatable.')
    ] = None,
    starts: Annotated[int, option("--starts", "N", "How many points to search from.")] = 3,
    points: Annotated[
        int | None, option("--curve-points", "N", "Points of a trade-off curve. Default: 7.")
    ] = None,
    wanted: Wanted = None,
    out: Out = None,
    save: Annotated[
        Path | None, option("--save", "FILE.toml", "Write the case with the optimum's inputs.")
    ] = None,
) -> "flowsheet.studies.Study":
    """Minimise or maximise a figure, or trade two against each other."""
    from flowsheet.case.writer import write_case

    low, high = minimize or [], maximize or []
    count = len(low) + len(high)
    if count not in (1, 2):
        fix = "Give one --minimize or --maximize, or two for their trade-off curve."
        raise InputError(f"There are {count} objectives.", fix=fix)
    if count == 1 and points is not None:
        raise InputError(
            "--curve-points needs a second objective.", fix="Add one, or leave it out."
        )
    if count == 2 and save:
        raise InputError("A trade-off has no single optimum to --save.", fix="Leave it out.")
    plant = job.open(path, table=out)
    job.expect_case(save)
    shared: dict[str, Any] = {
        "vary": by_address("--vary", vary),
        "subject_to": subject_to or (),
        "get": wanted or (),
        "starts": starts,
    }
    if count == 2:
        shared |= {} if points is None else {"points": points}
        return flowsheet.studies.trade_off(plant, minimize=low, maximize=high, **shared)
    shared |= {"minimize": low[0]} if low else {"maximize": high[0]}
    optimum = flowsheet.studies.optimize(plant, **shared)
    if save:
        write_case(optimum.best, save)
    return optimum


COMMAND = study_command(optimize)
