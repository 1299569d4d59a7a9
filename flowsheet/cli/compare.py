"""`flowsheet compare`: several cases, or the scenarios of one, side by side."""

from collections.abc import Iterator, Mapping, Sequence
from math import isnan
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from flowsheet.cli.cases import Case, Changes, WeatherFile, open_case
from flowsheet.cli.plugins import Plugins
from flowsheet.cli.reports import Reports
from flowsheet.cli.study_options import AsJson, Out, Outputs, Units, Wanted, Words, option
from flowsheet.cli.terminal import Heading
from flowsheet.report.text.columns import grid, paragraph
from flowsheet.table import System, header
from properties.dimensions import Dimension
from properties.errors import FaultList, InputError, SolveError
from properties.quantities import format_value
from units.framework.unit import Series

if TYPE_CHECKING:
    from flowsheet.studies import Comparison


def compare(
    paths: Annotated[
        list[Path],
        typer.Argument(
            metavar="CASE...",
            show_default=False,
            help="Several case files, or one with [scenarios].",
        ),
    ],
    changes: Changes = None,
    wanted: Wanted = None,
    size_in: Annotated[
        str | None, option("--size-in", "SCENARIO", "The scenario that sizes the plant.")
    ] = None,
    hold: Annotated[
        Words, option("--hold", "ADDRESS", "Fix this at its design value too. Repeatable.")
    ] = None,
    release: Annotated[
        Words, option("--release", "ADDRESS", "Let this size vary by scenario. Repeatable.")
    ] = None,
    resize: Annotated[bool, typer.Option("--resize", help="Size each scenario anew.")] = False,
    weather: WeatherFile = None,
    out: Out = None,
    reports: Reports = None,
    system: Units = "metric",
    as_json: AsJson = False,
    plugins: Plugins = None,
) -> None:
    """Set several cases, or the scenarios of one, side by side."""
    from flowsheet import studies

    if len({path.resolve() for path in paths}) < len(paths):
        raise InputError("The same case file is named twice.", fix="Name each once.")
    by_stem = len({path.stem for path in paths}) == len(paths)
    cases, faults = dict[str, Case](), FaultList()
    for path in paths:
        try:
            cases[path.stem if by_stem else str(path)] = open_case(path, changes, plugins, weather)
        except InputError as error:
            faults += error.in_file(path).faults
    faults.raise_any()
    inputs = [file for case in cases.values() for file in case.inputs]
    outputs = Outputs(inputs, {"table": out}, system, as_json, reports)
    result = studies.compare(
        {name: case.plant for name, case in cases.items()},
        get=wanted or (),
        size_in=size_in,
        hold=hold or (),
        release=release or (),
        resize=resize,
    )
    if not result.results:
        raise SolveError("\n".join(w.message for w in result.warnings))
    warnings = dict.fromkeys(warning for case in cases.values() for warning in case.warnings)
    title = "Comparison" if paths[1:] else result.plant.name
    outputs.deliver(result, lambda r, s: _summary(r, s, title), warnings)


def side_by_side(
    heads: Sequence[str], columns: Mapping[str, Series], system: System, signed: bool = False
) -> Iterator[str]:
    """A table turned on its side: a line for each column that has anything in it."""
    rows = [["", *heads]]
    for name, (dimension, values) in columns.items():
        cells = [_cell(v, dimension, system, signed) if dimension else v for v in values]
        if any(cells):
            rows.append([header(name, dimension, system), *cells])
    return grid(rows, 1)


def _cell(value: float, dimension: Dimension, system: System, signed: bool) -> str:
    number = "" if isnan(value) else format_value(value, dimension, system).partition(" ")[0]
    return f"+{number}" if signed and value > 0 else number


def _summary(result: "Comparison", system: System, title: str) -> Iterator[str]:
    names = result.table["case"]
    heads = [name + " (failed)" * (name not in result.results) for name in names]
    yield from map(Heading, paragraph(title))
    if result.held:
        yield from paragraph(f"Sized in '{names[0]}', and then held: {', '.join(result.held)}.")
    figures = {name: series for name, series in result.table.columns.items() if series.dimension}
    yield from ("", *side_by_side(heads, figures, system))
    steps = {
        name: Series(dimension, values[1:])
        for name, (dimension, values) in result.differences.columns.items()
        if dimension and any(value and not isnan(value) for value in values)
    }
    if steps:
        yield from ("", Heading(f"Differences from '{names[0]}'"))
        yield from side_by_side(heads[1:], steps, system, signed=True)


COMMAND = compare
