"""`flowsheet calibrate`: fit a case's parameters to measurements."""

from pathlib import Path
from typing import Annotated

import typer

import flowsheet
from flowsheet.cli.cases import CasePath
from flowsheet.cli.job import Job, study_command
from flowsheet.cli.options import Decimal, Sheet, Words, by_address, once, option, split_assignment


def calibrate(
    job: Job,
    path: CasePath,
    data: Annotated[
        Path, typer.Argument(metavar="DATA", help="CSV or xlsx, with headings 'address [unit]'.")
    ],
    fit: Annotated[
        list[str],
        option("--fit", "ADDRESS[=FROM..TO]", "A parameter to fit, with any bounds. Repeatable."),
    ],
    more: Annotated[Words, typer.Argument(metavar="[ADDRESS]...", hidden=True)] = None,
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
    decimal: Decimal = None,
    sheet: Sheet = None,
) -> "flowsheet.studies.Study":
    """Fit parameters to measured points, profiles or drying curves."""
    plant = job.open(path, data, residuals=out)
    job.expect_case(save)
    bounds = once("--fit", map(_bounds, [*fit, *(more or ())]))
    deviations = by_address("--uncertainty", uncertainty)
    result = flowsheet.studies.calibrate(
        plant, data, bounds, uncertainty=deviations, folds=folds, decimal=decimal, sheet=sheet
    )
    if save:
        result.save(save)
    job.hint = f"The calibrated case is in {save}." if save else "--save FILE.toml keeps the fit."
    return result


def _bounds(text: str) -> tuple[str, str | None]:
    return split_assignment(text) if "=" in text.partition(".")[2] else (text.strip(), None)


COMMAND = study_command(calibrate)
