"""`flowsheet uncertainty`: what uncertain inputs do to a case's results."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from flowsheet.cli.cases import CasePath, Changes, WeatherFile, open_case
from flowsheet.cli.plugins import Plugins
from flowsheet.cli.reports import Reports
from flowsheet.cli.study_options import (
    AsJson,
    Out,
    Outputs,
    Scheduler,
    Units,
    Wanted,
    Words,
    Workers,
    option,
    varied,
)
from flowsheet.cli.terminal import Heading
from flowsheet.report.text.columns import INDENT, grid, listing, paragraph
from flowsheet.report.text.details import table_lines
from flowsheet.table import System
from properties.errors import SolveError
from units.framework.unit import Series

if TYPE_CHECKING:
    from flowsheet.studies import Uncertainty


def uncertainty(
    path: CasePath,
    vary: Annotated[
        Words,
        option(
            "--vary",
            "ADDRESS=DISTRIBUTION",
            "normal(MEAN, DEVIATION), lognormal(MEAN, DEVIATION), uniform(LOW, HIGH) or "
            'triangular(LOW, LIKELIEST, HIGH), as in "cake.dryness=normal(22 %, 1.5 %)". '
            "Repeatable.",
        ),
    ] = None,
    wanted: Wanted = None,
    limits: Annotated[
        Words,
        option("--limit", "ADDRESS<=VALUE", "Give the chance of missing this; or >=. Repeatable."),
    ] = None,
    samples: Annotated[int, option("--samples", "N", "A power of two is best.")] = 1024,
    seed: Annotated[int, option("--seed", "N", "The same seed gives the same samples.")] = 0,
    percentiles: Annotated[
        list[float] | None, option("--percentile", "P", "In place of 5, 50 and 95. Repeatable.")
    ] = None,
    indices: Annotated[
        bool, typer.Option("--indices", help="Add Sobol indices: (inputs + 2) times the points.")
    ] = False,
    out: Out = None,
    changes: Changes = None,
    weather: WeatherFile = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    reports: Reports = None,
    system: Units = "metric",
    as_json: AsJson = False,
    plugins: Plugins = None,
) -> None:
    """Find percentiles, and the chance of missing a limit, for uncertain inputs."""
    from flowsheet import studies

    case = open_case(path, changes, plugins, weather)
    outputs = Outputs(case.inputs, {"table": out}, system, as_json, reports)
    with outputs.resumable("table") as journal:
        result = studies.uncertainty(
            case.plant,
            varied(vary, changes),
            get=wanted or (),
            limits=limits or (),
            samples=samples,
            seed=seed,
            percentiles=percentiles or (5, 50, 95),
            indices=indices,
            workers=workers,
            scheduler=scheduler,
            journal=journal,
        )
        outputs.deliver(result, _summary, case.warnings)
    if result.failed_samples == result.samples:
        raise SolveError(result.warnings[0].message)


def _summary(result: "Uncertainty", system: System) -> Iterator[str]:
    yield from map(Heading, paragraph(result.plant.name))
    yield (
        f"{result.samples:,} samples (seed {result.seed}), {result.failed_samples:,} failed"
        f"{' and left out' if result.failed_samples else ''}"
    )
    yield from ("", Heading("Inputs, taken as independent"))
    yield from listing([row[:2] for row in result.distributions.rows()])
    yield from ("", Heading("Results"), *table_lines(result.statistics.columns, system))
    deviations = {"statistic": Series(None, ["deviation"]), **result.deviations.columns}
    yield from ("", *table_lines(deviations, system))
    if result.limits["limit"]:
        yield from ("", Heading("Chance of missing a limit"))
        yield from table_lines(result.limits.columns, system)
        yield from paragraph("low to high is a 95 % interval that allows for failures.", INDENT)
    if result.indices["input"]:
        yield from ("", Heading("Sobol indices: shares of the variance, with 95 % intervals"))
        rows = [(*row[:2], _share(*row[2:4]), _share(*row[4:])) for row in result.indices.rows()]
        yield from grid([("result", "input", "first order", "total"), *rows], 2)


def _share(index: float | None, error: float | None) -> str:
    return "undefined" if index is None else f"{round(index, 3) + 0.0:.3f} ± {error:.3f}"


COMMAND = uncertainty
