"""`flowsheet run`: solve a case and print its balance."""

import json
from collections.abc import Iterator, Sequence
from typing import Annotated, Any

import typer

from flowsheet.cli import terminal
from flowsheet.cli.cases import Case, CasePath, Changes, WeatherFile, open_case
from flowsheet.cli.plugins import Plugins
from flowsheet.cli.reports import Reports
from flowsheet.cli.study_options import Units
from flowsheet.report.forms import check_reports
from flowsheet.report.key_figures import needs
from flowsheet.report.text.details import input_lines, stream_lines
from flowsheet.report.text.energy import energy_lines
from flowsheet.report.text.summary import Summary
from flowsheet.result import Result
from flowsheet.table import System
from properties.errors import FaultList, InputError
from properties.quantities import format_value
from units.framework.notice import Notice

_DIGITS_FOR_GET = 6


def run(
    path: CasePath,
    changes: Changes = None,
    weather: WeatherFile = None,
    streams: Annotated[bool, typer.Option("--streams", help="Add the stream table.")] = False,
    inputs: Annotated[
        bool, typer.Option("--inputs", help="Add each input as understood, with its origin.")
    ] = False,
    energy: Annotated[
        bool,
        typer.Option("--energy", help="Add the energy breakdown, recoverable heat and exergy."),
    ] = False,
    wanted: Annotated[
        list[str] | None,
        typer.Option(
            "--get", metavar="ADDRESS", help="Print this value in place of the summary. Repeatable."
        ),
    ] = None,
    reports: Reports = None,
    system: Units = "metric",
    as_json: Annotated[
        bool, typer.Option("--json", help="Print every value and warning as one JSON object.")
    ] = False,
    plugins: Plugins = None,
) -> None:
    """Solve a case and print its balance."""
    if as_json and (streams or inputs or energy or wanted):
        raise InputError(
            "--json holds every value.", fix="Leave out --streams, --inputs, --energy and --get."
        )
    case = open_case(path, changes, plugins, weather)
    _check_addresses(case, wanted or ())
    check_reports(reports or (), case.inputs)
    result = case.solve()
    if reports:
        from flowsheet.report.files import write_reports

        write_reports(result, reports, system, inputs=case.inputs, warnings=case.warnings)
    warnings = (*case.warnings, *result.warnings)
    if as_json:
        terminal.show([json.dumps(_document(result, warnings, system), allow_nan=False)])
        return
    if wanted:
        terminal.tell(*(f"Warning: {warning}" for warning in warnings))
        lines = list(_values(result, wanted, system))
    else:
        lines = list(Summary(result, system).lines(warnings))
    lines += stream_lines(result, system) if streams else ()
    lines += energy_lines(result, system) if energy else ()
    lines += input_lines(result, system) if inputs else ()
    terminal.show(lines)


def _check_addresses(case: Case, addresses: Sequence[str]) -> None:
    faults = FaultList()
    for address in addresses:
        with faults.at("--get"):
            case.plant.address(address)
    faults.raise_any()


def _document(result: Result, warnings: Sequence[Notice], system: System) -> dict[str, Any]:
    return {**result.to_dict(system), "warnings": [warning._asdict() for warning in warnings]}


def _values(result: Result, addresses: Sequence[str], system: System) -> Iterator[str]:
    for text in addresses:
        address = result.plant.address(text)
        if address.dimension is None:
            yield f"{address} = {result[text]}"
        else:
            value = format_value(result.si(text), address.dimension, system, _DIGITS_FOR_GET)
            lacking = needs(result, text)
            yield f"{address} = {value}" + (f" ({lacking})" if lacking else "")


COMMAND = run
