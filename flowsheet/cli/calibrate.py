"""`flowsheet calibrate`: fit a case's parameters to measurements."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from flowsheet.cli.cases import CasePath, Changes, WeatherFile, open_case, split_assignment
from flowsheet.cli.plugins import Plugins
from flowsheet.cli.reports import Reports
from flowsheet.cli.study_options import (
    AsJson,
    Decimal,
    Outputs,
    Sheet,
    Units,
    Words,
    by_address,
    option,
)
from flowsheet.cli.terminal import Heading
from flowsheet.output import check_destination
from flowsheet.report.text.columns import paragraph
from flowsheet.report.text.details import table_lines
from flowsheet.table import System
from properties.errors import InputError

if TYPE_CHECKING:
    from flowsheet.studies import Calibration

_MOST_ROWS = 30


def calibrate(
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
    changes: Changes = None,
    weather: WeatherFile = None,
    reports: Reports = None,
    system: Units = "metric",
    as_json: AsJson = False,
    decimal: Decimal = None,
    sheet: Sheet = None,
    plugins: Plugins = None,
) -> None:
    """Fit parameters to measured points, profiles or drying curves."""
    from flowsheet import studies

    case = open_case(path, changes, plugins, weather)
    outputs = Outputs((*case.inputs, data), {"residuals": out}, system, as_json, reports)
    if save:
        check_destination(save, outputs.inputs)
        if save.suffix.lower() != ".toml":
            raise InputError(f"{save}: a case is written as TOML.", fix="End its name in .toml.")
    result = studies.calibrate(
        case.plant,
        data,
        _bounds([*fit, *(more or ())]),
        uncertainty=by_address("--uncertainty", uncertainty),
        folds=folds,
        decimal=decimal,
        sheet=sheet,
    )
    if save:
        result.save(save)
    closing = f"The calibrated case is in {save}." if save else "--save FILE.toml keeps the fit."
    outputs.deliver(result, _summary, case.warnings, closing)


def _bounds(texts: list[str]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for text in texts:
        name, bounds = text.strip(), None
        if "=" in text.partition(".")[2]:
            name, bounds = split_assignment(text)
        if name in found:
            raise InputError(f"--fit: '{name}' is given twice.", fix="Keep one.")
        found[name] = bounds
    return found


def _summary(result: "Calibration", system: System) -> Iterator[str]:
    from flowsheet.studies.calibration.result import by_rows

    yield from map(Heading, paragraph(result.plant.name))
    points = sum(agreement.points for agreement in result.measurements.values())
    yield from paragraph(
        f"Fitted to {points:,} measurement(s) in {result.runs:,} run(s) of "
        f"{result.inputs[0].name}. The data set: {', '.join(result.set_by_data) or 'no input'}."
    )
    yield from ("", Heading("Parameters, with 95 % intervals"))
    yield from table_lines(by_rows("parameter", result.parameters, system).columns, system)
    if len(result.parameters) > 1:
        yield from ("", Heading("Correlation"), *table_lines(result.correlation.columns, system))
    yield from ("", Heading("Measurements (errors are root mean squares)"))
    yield from table_lines(by_rows("measurement", result.measurements, system).columns, system)

    columns = result.residuals.columns
    if len(columns["row"].values) <= _MOST_ROWS:
        hidden = ("measured ", "fitted ", "cross_validated ")
        shown = {
            name.removeprefix("residual "): series
            for name, series in columns.items()
            if name != "error" and not name.startswith(hidden)
        }
        yield from ("", Heading("Residuals (measured less fitted)"), *table_lines(shown, system))


COMMAND = calibrate
