"""`flowsheet check`: every fault of a case that shows without solving it."""

import json
from typing import Annotated

import typer

from flowsheet.cli import terminal
from flowsheet.cli.cases import CasePath, Changes, WeatherFile, open_brief, open_case
from flowsheet.cli.plugins import Plugins, import_plugins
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
    """List the faults of a case or a brief without solving it."""
    from flowsheet.case.brief_reader import holds_a_brief

    if holds_a_brief(path):
        import_plugins(plugins)
        name = open_brief(path, changes, weather).name
    else:
        case = open_case(path, changes, plugins, weather, check_all=True)
        terminal.tell(*(f"Warning: {warning}" for warning in case.warnings))
        name = case.plant.name
    if as_json:
        answer = {"format": JSON_FORMAT, "name": name, "file": str(path), "faults": []}
        terminal.show([json.dumps(answer)])
    else:
        terminal.show([f"{path}: no faults found."])


COMMAND = check
