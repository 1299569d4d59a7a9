"""`flowsheet check`: every fault of a case that shows without solving it."""

import json
from typing import Annotated

import typer

from flowsheet.cli import terminal
from flowsheet.cli.cases import CasePath, Changes, WeatherFile, open_case
from flowsheet.cli.plugins import Plugins
from flowsheet.result import JSON_FORMAT


def check(
    path: CasePath,
    changes: Changes = None,
    weather: WeatherFile = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the answer, or the faults, as one JSON object.")
    ] = False,
    plugins: Plugins = None,
) -> None:
    """List the faults of a case without solving it."""
    case = open_case(path, changes, plugins, weather, check_all=True)
    terminal.tell(*(f"Warning: {warning}" for warning in case.warnings))
    if as_json:
        answer = {"format": JSON_FORMAT, "name": case.plant.name, "file": str(path), "faults": []}
        terminal.show([json.dumps(answer)])
    else:
        terminal.show([f"{path}: no faults found."])


COMMAND = check
