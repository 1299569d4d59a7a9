"""A dialog that is taken as a whole, and stays open with its fault if it is refused."""

from collections.abc import Callable

from nicegui import ui

from flowsheet.editor.pages.common import box, button
from properties.errors import FlowsheetError


def ask(title: str, build: Callable[[], Callable[[], object]], verb: str = "OK") -> None:
    """`build` makes the inputs, and gives what is done with them."""
    with ui.context.client.content:
        dialog = ui.dialog().props("transition-duration=0")
    with dialog, ui.card().classes("dialog"):
        ui.label(title).classes("heading")
        with box("stack").on("keydown.enter", lambda: taken(), js_handler=_IN_A_PLAIN_INPUT):
            action = build()
        fault = ui.label().classes("fault").props("role=alert")
        with box("buttons"):
            if verb != "Close":
                button("Cancel", dialog.close)
            button(verb, lambda: taken(), main=True)

    def taken() -> None:
        try:
            action()
        except FlowsheetError as error:
            fault.text = " ".join(each.message for each in error.faults)
        else:
            dialog.close()

    dialog.on("hide", dialog.delete)
    dialog.open()


# In a list, Enter picks an option.
_IN_A_PLAIN_INPUT = "(event) => event.target.closest('.q-input') && emit()"
