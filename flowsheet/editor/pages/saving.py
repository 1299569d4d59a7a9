"""Saving a case, and the notice that says when its file and its edits have parted."""

from collections.abc import Callable

from nicegui import ui

from flowsheet.editor.pages.common import box, button, refusals_shown
from flowsheet.editor.pages.dialogs import ask
from flowsheet.editor.pages.fields import entry
from flowsheet.editor.pages.view import View
from properties.errors import InputError

_LOOK_EVERY = 1.5  # s


def save(view: View) -> None:
    if view.case.is_new:
        save_as(view)
        return
    with refusals_shown():
        try:
            view.case.save()
        except InputError as error:
            if not error.has("changed_on_disk"):
                raise
            _ask_to_overwrite(str(error), lambda: view.case.save(overwrite=True))


def save_as(view: View) -> None:
    def build() -> Callable[[], None]:
        name = entry("File name", view.case.name).props("autofocus")
        ui.label("It is saved under the folder that the editor was started in.").classes("hint")

        def take() -> None:
            typed = name.value
            try:
                view.workspace.save_as(view.case, typed)
            except InputError as error:
                if not error.has("changed_on_disk"):
                    raise
                _ask_to_overwrite(
                    str(error), lambda: view.workspace.save_as(view.case, typed, overwrite=True)
                )

        return take

    ask("Save the case as", build, "Save")


def _ask_to_overwrite(why: str, overwrite: Callable[[], None]) -> None:
    def build() -> Callable[[], None]:
        ui.label(f"{why} If you overwrite it, what it now holds is lost.")
        return overwrite

    ask("Overwrite the file?", build, "Overwrite")


class FileNotice:
    def __init__(self, view: View) -> None:
        self.view = view
        with box("banner").props("role=status") as self._banner:
            self._text = ui.label().classes("grows")
            self._reload = button("Load the file", self._reloaded)
            button("Save under another name", lambda: save_as(view))
        ui.timer(_LOOK_EVERY, self.update)

    def _reloaded(self) -> None:
        with refusals_shown():
            self.view.case.reload()

    def update(self) -> None:
        case = self.view.case
        case.follow_its_files()
        text = "Your unsaved edits from last time are back." * case.is_recovered
        if case.has_changed_on_disk:
            text = f"{case.name} has {'changed' if case.path.exists() else 'been removed'} on disk."
        self._text.text = case.trouble or text
        self._reload.set_visibility(case.path.exists())
        self._banner.set_visibility(bool(self._text.text))
