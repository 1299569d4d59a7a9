"""`flowsheet draw`: the diagram of a case, without solving it."""

from pathlib import Path
from typing import Annotated

import typer

from flowsheet.cli.cases import CasePath, open_case
from flowsheet.cli.plugins import Plugins


def draw(
    path: CasePath,
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Ending in .svg, .png, .pdf or .html.")
    ],
    plugins: Plugins = None,
) -> None:
    """Draw the diagram of a case without solving it."""
    from flowsheet.report.files import write_reports

    case = open_case(path, None, plugins)
    write_reports(case.plant, files, inputs=case.inputs)


COMMAND = draw
