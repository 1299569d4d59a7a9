"""The page of one case."""

from collections.abc import Callable

from nicegui import ui

from flowsheet.editor.open_case import OpenCase
from flowsheet.editor.pages import results
from flowsheet.editor.pages.canvas import Canvas, palette
from flowsheet.editor.pages.common import (
    box,
    button,
    call_script,
    download,
    download_menu,
    icon_button,
    listen,
    refusals_shown,
    units_switch,
)
from flowsheet.editor.pages.dialogs import ask
from flowsheet.editor.pages.inspector import Inspector
from flowsheet.editor.pages.saving import FileNotice, save, save_as
from flowsheet.editor.pages.studies import BANDS, STUDIES, StudyTab
from flowsheet.editor.pages.view import View
from flowsheet.editor.workspace import Workspace, page_for
from flowsheet.table import System

_STAGES = {
    "solving": "Solving…",
    "solved": "Balanced",
    "unfinished": "Unfinished",
    "failed": "No solution",
}
_ONLY_IF_SOLVED = (".xlsx", ".csv", ".json")
_KEYS = {
    "/": "search the units; Enter adds the first, or puts it on the selected stream",
    "Tab, Enter": "go through the units and streams, and select one",
    "E": "go to the selected one's form, where Connections links its ports",
    "Delete": "remove the selected unit or link",
    "Esc": "back to the diagram, and to the plant's own form",
    "Arrows, +, −, 0": "pan, zoom and fit",
    "Ctrl-Z, Ctrl-Y, Ctrl-S": "undo, redo and save",
}


class CasePage:
    def __init__(self, workspace: Workspace, case: OpenCase) -> None:
        update_soon = listen(case.listeners, self.update)
        self.view = view = View(workspace, case, update_soon, workspace.system)
        self._name = ""
        with box("editor"):
            self._header()
            self._notice = FileNotice(view)
            with box("middle"):
                self._palette = palette()
                with box("centre", "main"):
                    self._centre()
                    self._strip = results.Strip(view)
                self._inspector = Inspector(view)
        ui.on("save", lambda: save(view))
        self.update()

    def _header(self) -> None:
        view = self.view
        with box("bar", "header"):
            icon_button("home", "Start page", lambda: ui.navigate.to("/"))
            self._title = ui.label().classes("file")
            self._stage = ui.label().classes("stage").props("role=status")
            box("grows")
            self._undo = icon_button("undo", "Undo", lambda: self._do(view.case.undo))
            self._redo = icon_button("redo", "Redo", lambda: self._do(view.case.redo))
            button("Save", lambda: save(view)).props("icon=save")
            button("Save as", lambda: save_as(view))
            self._forms = download_menu(self._download)
            units_switch(view.workspace, self._use)
            icon_button("help_outline", "Help", _help)

    def _centre(self) -> None:
        view = self.view
        self._tab = ui.tabs().props("dense no-caps align=left")
        with box("panel") as diagram:
            self._canvas = Canvas(view)
        self._panels = {"Diagram": diagram}
        makers: dict[str, Callable[[], results.ResultTab | StudyTab]] = {
            "Streams": lambda: results.ResultTab(view, results.streams),
            "Profiles": lambda: results.ResultTab(view, results.profiles),
            "Energy": lambda: results.ResultTab(view, results.energy),
            "Error bands": lambda: StudyTab(view, BANDS),
            "Studies": lambda: StudyTab(view, STUDIES),
        }
        self._tabs: dict[str, results.ResultTab | StudyTab] = {}
        for name, make in makers.items():
            with box("panel scrolls") as self._panels[name]:
                self._tabs[name] = make()
        with self._tab:
            for name in self._panels:
                ui.tab(name)
        self._tab.value = "Diagram"
        self._tab.on_value_change(self.update)

    @staticmethod
    def _do(action: Callable[[], None]) -> None:
        with refusals_shown():
            action()

    def _use(self, system: System) -> None:
        self.view.system = system
        self.update()

    def _download(self, form: str) -> None:
        view = self.view
        download(view.result or view.plant, view.case.path.stem, form, view.system)

    def update(self) -> None:
        view, case, outcome = self.view, self.view.case, self.view.case.live.outcome
        view.forget_what_is_gone()
        self._canvas.update()
        self._stage.text = outcome.doing * (outcome.stage == "solving") or _STAGES[outcome.stage]
        self._stage.classes(replace=f"stage {outcome.stage}")
        self._title.text = case.name + " (unsaved)" * (not case.is_saved)
        if case.name != self._name:
            self._name = case.name
            ui.page_title(case.name)
            call_script("history.replaceState", None, "", page_for(case))
        self._undo.set_enabled(case.can_undo)
        self._redo.set_enabled(case.can_redo)
        for form in _ONLY_IF_SOLVED:
            self._forms[form].set_enabled(outcome.result is not None)
        shown = str(self._tab.value)
        for name, panel in self._panels.items():
            panel.set_visibility(name == shown)
        tab = self._tabs.get(shown)
        self._palette.set_visibility(tab is None)
        # A report needs all the room there is.
        self._strip.element.set_visibility(not isinstance(tab, StudyTab) or bool(outcome.faults))
        for part in filter(None, (self._strip, tab, self._inspector, self._notice)):
            part.update()


def _help() -> None:
    def build() -> type[object]:
        ui.label(
            "Point at a unit, and drag one of its outlets onto an inlet that lights up. Drag a "
            "unit from the left onto a stream to put it there. Drag the sheet to pan, and turn the "
            "wheel to zoom."
        )
        with box("keys"):
            for keys, does in _KEYS.items():
                ui.label(keys).classes("n")
                ui.label(does)
        return object

    ask("How to draw", build, "Close")
