"""Which page stands at which path."""

from fastapi import FastAPI, Response
from nicegui import ui

from flowsheet.editor.pages.brief_page import BriefPage
from flowsheet.editor.pages.case_page import CasePage
from flowsheet.editor.pages.common import begin_page, fault_list
from flowsheet.editor.pages.start_page import start_page
from flowsheet.editor.workspace import Workspace
from properties.errors import InputError

_PATIENCE = 30.0  # s; a large case takes a while to read


def add_pages(app: FastAPI, workspace: Workspace) -> None:
    @ui.page("/", response_timeout=_PATIENCE)
    def start() -> None:
        begin_page()
        start_page(workspace)

    @ui.page("/brief", response_timeout=_PATIENCE)
    def brief() -> None:
        begin_page()
        BriefPage(workspace)

    @ui.page("/case", response_timeout=_PATIENCE)
    def case(file: str = "") -> None:
        begin_page()
        try:
            opened = workspace.open(file)
        except InputError as error:
            with ui.element("main").classes("start"):
                ui.label("This case cannot be opened").classes("title")
                fault_list(error.faults)
                ui.link("Back to the start", "/")
        else:
            CasePage(workspace, opened)

    @app.get("/report/{key}")
    def report(key: str) -> Response:
        page = workspace.offered(key)
        return Response(
            page or "Run the study again.", 200 if page else 404, media_type="text/html"
        )
