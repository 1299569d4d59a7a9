"""`flowsheet calibrate`: fit a case's parameters to measurements."""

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
    Words,
    by_address,
    once,
    option,
    split_assignment,
)


def calibrate(
    job: Job,
    path: CasePath,
    data: Annotated[
        Path,
        typer.Argument(metavar="DATA", help="CSV or xlsx: runs headed 'address [unit]', or a log."),
    ],
    fit: Annotated[
        list[str],
        option("--fit", "ADDRESS[=FROM..TO]", "A parameter to fit, with any bounds. Repeatable."),
    ],
    more: Annotated[Words, typer.Argument(metavar="[ADDRESS]...", hidden=True)] = None,
    mapping: MappingFile = None,
    steady: Annotated[
        str | None,
        option("--steady", "TIME|none", "The shortest steady period of a log, as in 2h."),
    ] = None,
    start: Start = None,
    end: End = None,
    constants: Constants = None,
    uncertainty: Annotated[
        Words,
        option(
            "--uncertainty",
            "ADDRESS=VALUE",
            'The standard deviation of a measurement, as in "dryer.duty=2 %". Repeatable.',
        ),
    ] = None,
    folds: Annotated[
        int, option("--folds", "N", "Most groups of runs to cross-validate in; 0 for none.")
    ] = 10,
    save: Annotated[
        Path | None, option("--save", "FILE.toml", "Write the calibrated case.")
    ] = None,
    out: Annotated[Path | None, option("--out", "FILE.csv", "Write the residuals.")] = None,
    date_order: DateOrder = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> "flowsheet.studies.Study":
    """Fit parameters to measured points, profiles, drying curves or a plant's log."""
    plant = job.open(path, data, mapping, residuals=out)
    job.expect_case(save)
    bounds = once("--fit", map(_bounds, [*fit, *(more or ())]))
    deviations = by_address("--uncertainty", uncertainty)
    result = flowsheet.studies.calibrate(
        plant,
        data,
        bounds,
        mapping=mapping,
        steady=steady,
        start=start,
        end=end,
        constants=by_address("--constant", constants),
        uncertainty=deviations,
        folds=folds,
        date_order=date_order,
        decimal=decimal,
        sheet=sheet,
    )
    if save:
        result.save(save)
    job.hint = f"The calibrated case is in {save}." if save else "--save FILE.toml keeps the fit."
    return result


def _bounds(text: str) -> tuple[str, str | None]:
    return split_assignment(text) if "=" in text.partition(".")[2] else (text.strip(), None)


COMMAND = study_command(calibrate)
