"""The option --report, which every command that solves a case has."""

from contextvars import ContextVar
from pathlib import Path
from typing import Annotated

import typer

Reports = Annotated[
    list[Path] | None,
    typer.Option(
        "--report",
        metavar="FILE",
        help="Write .html, .xlsx, .csv or .json, or the diagram as .svg, .png or .pdf. Repeatable.",
    ),
]

# A study's report quotes it, because the case alone does not say what was studied.
command_line: ContextVar[str] = ContextVar("command_line", default="")
