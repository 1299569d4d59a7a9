"""The command `flowsheet`.

A module of this package that sets `COMMAND` to a function is a command. `--help` imports every
module here, so each imports its heavy libraries inside its functions.
"""

import shlex
import sys
from collections.abc import Callable
from importlib import import_module
from pkgutil import iter_modules
from typing import Annotated

import typer

from flowsheet.cli import terminal
from flowsheet.cli.failures import exit_on_failure
from flowsheet.cli.options import chosen_units, command_line
from flowsheet.version import program
from properties.named_files import one_command

__all__ = ["main"]


def _commands() -> list[Callable[..., None]]:
    """`run` first, then by name."""
    names = sorted((found.name for found in iter_modules(__path__)), key=lambda n: (n != "run", n))
    modules = (import_module(f"{__name__}.{name}") for name in names)
    return [module.COMMAND for module in modules if hasattr(module, "COMMAND")]


def _show_version(wanted: bool) -> None:
    if wanted:
        terminal.show([program()])
        raise typer.Exit


def _flowsheet(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Mass and energy balances of sewage-sludge drying plants.

    To choose a line: 'flowsheet example brief', then 'flowsheet design brief.toml'.

    To balance one: 'flowsheet example paddle_line', then 'flowsheet run paddle_line.toml'.

    Exit status: 0 solved, 2 input refused, 3 no solution.
    """


def main(arguments: list[str] | None = None) -> None:
    """Run one command and exit with its status."""
    app = typer.Typer(
        callback=_flowsheet,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,  # plain help starts faster, and leaves [brackets] alone
        pretty_exceptions_enable=False,
    )
    for command in _commands():
        app.command()(terminal.only_our_output()(command))
    words = sys.argv[1:] if arguments is None else arguments
    command_line.set(shlex.join(["flowsheet", *words]))
    chosen_units.set("metric")
    with terminal.session(), exit_on_failure("--json" in words), one_command():
        app(arguments, prog_name="flowsheet")
