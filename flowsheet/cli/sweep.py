"""`flowsheet sweep`: solve a case over a grid or a table of points."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from flowsheet.cli.cases import CasePath, Changes, WeatherFile, open_case
from flowsheet.cli.plugins import Plugins
from flowsheet.cli.reports import Reports
from flowsheet.cli.study_options import (
    AsJson,
    Decimal,
    Out,
    Outputs,
    Scheduler,
    Sheet,
    Units,
    Wanted,
    Words,
    Workers,
    option,
    varied,
)
from flowsheet.cli.terminal import Heading
from flowsheet.report.text.columns import paragraph
from flowsheet.report.text.details import table_lines
from flowsheet.table import System
from properties.errors import SolveError
from units.framework.unit import Series

if TYPE_CHECKING:
    from flowsheet.studies import Sweep

_MOST_ROWS = 50


def sweep(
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
    changes: Changes = None,
    weather: WeatherFile = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    reports: Reports = None,
    system: Units = "metric",
    as_json: AsJson = False,
    decimal: Decimal = None,
    sheet: Sheet = None,
    plugins: Plugins = None,
) -> None:
    """Solve a case over a grid of inputs, or a table of points."""
    from flowsheet import studies

    case = open_case(path, changes, plugins, weather)
    axes = varied(vary, changes)
    listed = (word.strip() for text in axes.values() for word in re.split("[;,]", text))
    files = [Path(word) for word in listed if word.lower().endswith(".csv")]  # of weather
    inputs = (*case.inputs, *files, *([points] if points else []))
    outputs = Outputs(inputs, {"table": out}, system, as_json, reports)
    with outputs.resumable("table") as journal:
        result = studies.sweep(
            case.plant,
            axes,
            get=wanted or (),
            points=points,
            decimal=decimal,
            sheet=sheet,
            workers=workers,
            scheduler=scheduler,
            journal=journal,
        )
        outputs.deliver(result, _summary, case.warnings)
    if result.failed_points == result.points:
        raise SolveError(result.warnings[0].message)


def _summary(result: "Sweep", system: System) -> Iterator[str]:
    import numpy as np

    yield from map(Heading, paragraph(result.plant.name))
    yield from (f"{result.points:,} point(s), {result.failed_points:,} failed", "")
    columns = result.table.columns
    numbers = {name: series for name, series in columns.items() if series.dimension}
    if result.points <= _MOST_ROWS:
        errors = enumerate(columns["error"].values, 1)
        labels = Series(None, [f"{n}{' (failed)' * bool(error)}" for n, error in errors])
        words = {name: columns[name] for name in result.varied if name not in numbers}
        yield from table_lines({"point": labels, **words, **numbers}, system)
    else:
        ends = {
            n: Series(d, [np.fmin.reduce(v), np.fmax.reduce(v)]) for n, (d, v) in numbers.items()
        }
        yield from table_lines({"": Series(None, ["least", "most"]), **ends}, system)
        yield from ("", "--out and --json give every point.")


COMMAND = sweep
