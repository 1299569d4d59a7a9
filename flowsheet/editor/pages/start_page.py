"""The first page: a brief, an empty sheet, a saved case, or an example."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from nicegui import ui

from flowsheet.case.brief_reader import holds_a_brief
from flowsheet.editor.folder import CASES
from flowsheet.editor.pages.brief_page import replace_brief
from flowsheet.editor.pages.common import box, icon_button, refusals_shown, upload_button
from flowsheet.editor.pages.dialogs import ask
from flowsheet.editor.workspace import Workspace, page_for
from flowsheet.installed_examples import first_comment, installed_examples, is_brief
from flowsheet.public import Flowsheet, load

_MOST_LISTED = 200


def _choice(title: str, remark: str, action: Callable[[], None], classes: str = "") -> None:
    def go() -> None:
        with refusals_shown():
            action()

    with box(f"choice {classes}", "button").on("click", go):
        ui.label(title).classes("name")
        ui.label(remark).classes("hint")


def start_page(workspace: Workspace) -> None:
    def new(plant: Flowsheet, stem: str) -> None:
        ui.navigate.to(page_for(workspace.new(plant, stem)))

    def example(path: Path) -> None:
        new(load(path), path.stem)

    with box("start", "main"):
        ui.label("sludge-flowsheet").classes("title")
        with box("columns"):
            remark = "Give your cake and your site, and get whole drying lines, sized and ranked."
            _choice("Choose a line for a cake", remark, lambda: ui.navigate.to("/brief"), "large")
            _choice(
                "Draw a plant",
                "Start from an empty sheet, and see it balance as you type.",
                lambda: new(Flowsheet("New plant"), "plant"),
                "large",
            )
        with box("columns"):
            with box("stack"):
                _saved(workspace)
            with box("stack"):
                ui.label("Examples").classes("heading")
                for name, path in installed_examples().items():
                    if not is_brief(path):
                        _choice(name, first_comment(path), partial(example, path))


def _saved(workspace: Workspace) -> None:
    folder, edited = workspace.folder, workspace.with_unsaved_edits()

    def uploaded(name: str, data: bytes) -> None:
        _open(workspace, folder.take(name, data, CASES))

    ui.label(f"In the folder {folder.root.name}").classes("heading")
    files = list(dict.fromkeys([*edited, *workspace.saved_files()]))
    for path in files[:_MOST_LISTED]:
        with box("top"):
            name, remark = folder.name_of(path), "has unsaved edits" * (path in edited)
            _choice(name, remark, partial(_open, workspace, path), "grows")
            if remark:
                icon_button("delete", f"Drop the edits of {name}", partial(_drop, workspace, path))
    if not files:
        ui.label("It holds no case yet.").classes("hint")
    with box("buttons left"):
        upload_button("Upload a case", CASES, uploaded)


def _open(workspace: Workspace, path: Path) -> None:
    def go() -> None:
        ui.navigate.to(workspace.page_of(path))

    replace_brief(workspace, go) if holds_a_brief(workspace.folder.inside(path)) else go()


def _drop(workspace: Workspace, path: Path) -> None:
    def build() -> Callable[[], None]:
        ui.label(f"The unsaved edits of {path.name} are then lost.")

        def drop() -> None:
            workspace.drop_edits(path)
            ui.navigate.reload()

        return drop

    ask("Drop these edits?", build, "Drop")
