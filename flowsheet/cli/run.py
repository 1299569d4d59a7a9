"""`flowsheet run`: solve a case and print its balance."""

import json
from collections.abc import Iterator, Sequence
from typing import Annotated

import typer

from flowsheet.cli import terminal
from flowsheet.cli.cases import CasePath, Changes, WeatherFile, open_case
from flowsheet.cli.options import AsJson, Reports, Units, Words, option
from flowsheet.cli.plugins import Plugins
from flowsheet.report.forms import check_reports
from flowsheet.report.key_figures import needs
from flowsheet.report.text.energy import energy_summary
from flowsheet.report.text.run import inputs_as_understood, run_summary, streams_by_kind
from flowsheet.result import Result
from flowsheet.summary import Block
from flowsheet.table import System
from properties.errors import FaultList, InputError
from properties.quantities import format_value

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
        Words, option("--get", "ADDRESS", "Print this value in place of the summary. Repeatable.")
    ] = None,
    reports: Reports = None,
    system: Units = "metric",
    as_json: AsJson = False,
    plugins: Plugins = None,
) -> None:
    """Solve a case and print its balance."""
    if as_json and (streams or inputs or energy or wanted):
        raise InputError(
            "--json holds every value.", fix="Leave out --streams, --inputs, --energy and --get."
        )
    case = open_case(path, changes, plugins, weather)
    faults = FaultList()
    for address in wanted or ():
        with faults.at("--get"):
            case.plant.address(address)
    faults.raise_any()
    check_reports(reports or (), case.inputs)
    result = case.solve()
    if reports:
        from flowsheet.report.files import write_reports

        write_reports(result, reports, system, inputs=case.inputs, warnings=case.warnings)
    warnings = (*case.warnings, *result.warnings)
    if as_json:
        document = result.to_dict(system) | {"warnings": [each._asdict() for each in warnings]}
        terminal.show([json.dumps(document, allow_nan=False)])
        return
    if wanted:
        terminal.tell(*(f"Warning: {warning}" for warning in warnings))
        terminal.show(_values(result, wanted, system))
    blocks = [Block("")] if wanted else list(run_summary(result, warnings, system))
    blocks += streams_by_kind(result) if streams else ()
    blocks += energy_summary(result, system) if energy else ()
    blocks += [inputs_as_understood(result, system)] if inputs else ()
    terminal.present(blocks, system)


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
