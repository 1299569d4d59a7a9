"""Serving the editor on loopback, until Ctrl-C."""

import os
import secrets
import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from flowsheet.editor.workspace import Workspace
from properties.errors import InputError

_HOST = "127.0.0.1"
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect x="3" y="4" width="10" '
    'height="8" fill="#fdebd9" stroke="#1f2933"/><path d="M0 8h3m10 0h3" stroke="#7a4a1d"/></svg>'
)


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((_HOST, port))
    except OSError as error:
        cause = f"--port {port}: it cannot be used ({os.strerror(error.errno or 0)})."
        raise InputError(cause, fix="Name another, or leave it out.", code="bad_usage") from None


def serve(workspace: Workspace, page: str, port: int, announce: Callable[[str], None]) -> None:
    """`announce` gets the address of `page`, with its token, once requests for it are taken."""
    with _listening(port) as listening:
        port, token = listening.getsockname()[1], secrets.token_urlsafe(24)
        # The browser starts while the libraries load. Its request waits at the socket.
        announce(f"http://{_HOST}:{port}{page}{'&' if '?' in page else '?'}token={token}")
        # The server passes on the signal that ended it, which must not skip what follows.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            with suppress(KeyboardInterrupt):
                _run(workspace, listening, token)
        finally:
            workspace.close()


def _run(workspace: Workspace, listening: socket.socket, token: str) -> None:
    import uvicorn
    from fastapi import FastAPI
    from fastapi.staticfiles import StaticFiles
    from nicegui import ui
    from starlette.formparsers import MultiPartParser

    from flowsheet.editor.folder import LARGEST_UPLOAD
    from flowsheet.editor.guard import Guard
    from flowsheet.editor.pages.routes import add_pages

    MultiPartParser.spool_max_size = 2 * LARGEST_UPLOAD  # so that an upload needs no scratch file
    app = FastAPI(docs_url=None, redoc_url=None, openapi_url=None)
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))
    add_pages(app, workspace)
    ui.run_with(
        app,
        title="sludge-flowsheet",
        favicon=_ICON,
        language="en-US",
        tailwind=False,
        binding_refresh_interval=None,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    guarded = Guard(app, listening.getsockname()[1], token)
    config = uvicorn.Config(
        guarded, log_level="warning", proxy_headers=False, timeout_graceful_shutdown=1
    )
    uvicorn.Server(config).run([listening])
