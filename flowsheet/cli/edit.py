"""`flowsheet edit`: draw a plant in the browser."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from flowsheet.cli import terminal
from flowsheet.cli.plugins import Plugins, import_plugins
from properties.errors import InputError
from properties.named_files import one_command

_PORT = "Listen on this port of 127.0.0.1. Default: one that is free."


def edit(
    path: Annotated[
        Path | None, typer.Argument(metavar="[CASE]", help="A case or a brief under this folder.")
    ] = None,
    port: Annotated[int, typer.Option("--port", metavar="N", min=0, max=65535, help=_PORT)] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
    plugins: Plugins = None,
) -> None:
    """Draw a plant in the browser, and see it balance as you type."""
    if find_spec("nicegui") is None:
        fix = "Install it: pip install 'sludge-flowsheet[editor]'"
        raise InputError("The editor needs NiceGUI.", fix=fix, code="bad_usage")
    from flowsheet.editor.server import serve
    from flowsheet.editor.workspace import Workspace

    def announce(address: str) -> None:
        terminal.show([address])
        terminal.tell("The editor is at that address. Ctrl-C ends it; unsaved edits are kept.")
        if not no_browser:
            import threading
            import webbrowser

            # A browser in the terminal would hold up the server that it waits for.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    with one_command(keeps_names=False):  # what it writes, such as an upload, it reads later
        workspace = Workspace(Path.cwd(), import_plugins(plugins))
        serve(workspace, workspace.page_of(path) if path else "/", port, announce)


COMMAND = edit
