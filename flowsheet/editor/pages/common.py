"""Small parts of every page. Names and messages go into labels, which show them as text."""

import asyncio
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from nicegui import background_tasks, events, run, ui

from flowsheet.editor.folder import LARGEST_UPLOAD
from flowsheet.editor.workspace import Workspace
from flowsheet.table import System, Table
from flowsheet.version import program
from properties.errors import Fault, FlowsheetError
from properties.quantities import in_units

Element = TypeVar("Element", bound=ui.element)
FORMS = {
    ".html": "Report (HTML)",
    ".xlsx": "Workbook (xlsx)",
    ".csv": "Main table (CSV)",
    ".json": "All numbers (JSON)",
    ".svg": "Diagram (SVG)",
    ".png": "Diagram (PNG)",
    ".pdf": "Diagram (PDF)",
}
_MOST_ROWS = 400


def begin_page() -> None:
    version = program().rpartition(" ")[2]
    ui.colors(primary="#1f5c8b")
    ui.add_head_html(
        f'<link rel="stylesheet" href="/static/editor.css?{version}">'
        f'<script src="/static/sheet.js?{version}"></script>'
    )


def box(classes: str, tag: str = "div") -> ui.element:
    return ui.element(tag).classes(classes)


def named(element: Element, label: str) -> Element:
    """For screen readers, and for those who test."""
    element.props["aria-label"] = label
    return element


def button(text: str, action: Callable[..., Any] | None, main: bool = False) -> ui.button:
    look = "unelevated" if main else "flat"
    return ui.button(text, on_click=action).props(f"{look} dense no-caps")


def icon_button(icon: str, label: str, action: Callable[..., Any]) -> ui.button:
    made = named(ui.button(icon=icon, on_click=action).props("flat dense"), label)
    made.props["title"] = label
    return made


def call_script(function: str, *arguments: object) -> None:
    ui.run_javascript(f"{function}(...{json.dumps(arguments)})")


def warn(text: str) -> None:
    close = {"label": "Close", "color": "white"}
    ui.notify(text, type="negative", multi_line=True, timeout=9000, actions=[close])


@contextmanager
def refusals_shown() -> Iterator[None]:
    try:
        yield
    except FlowsheetError as error:
        warn(" ".join(error.faults))


def fault_list(faults: Iterable[Fault], system: System = "metric") -> None:
    for fault in faults:
        ui.label(in_units(str(fault), system)).classes("fault").props("role=alert")


def listen(listeners: list[Callable[[], None]], update: Callable[[], None]) -> Callable[[], None]:
    """Update this page, in its own thread, whenever any thread tells the listeners.

    What it gives tells only this page. The update waits for the running handler, as it may delete
    that handler's button.
    """
    client, loop, is_due = ui.context.client, asyncio.get_running_loop(), False

    def updated() -> None:
        nonlocal is_due
        is_due = False
        if not client.is_deleted:
            with client:
                update()

    def told() -> None:
        nonlocal is_due
        if not is_due and not loop.is_closed():
            is_due = True
            loop.call_soon_threadsafe(updated)

    listeners.append(told)
    client.on_delete(lambda: listeners.remove(told))
    return told


def later(work: Callable[[], Any], show: Callable[[Any], None]) -> None:
    """Do slow work in a thread, and then show what it gives on this page."""
    client = ui.context.client

    async def both() -> None:
        with client, refusals_shown():
            made = await run.io_bound(work)
            if not client.is_deleted and made is not None:
                show(made)

    background_tasks.create(both())


def report_of(subject: Any, form: str, system: System) -> bytes:
    from flowsheet.report.files import report_bytes

    return report_bytes(subject, form, system)


def download(subject: Any, stem: str, form: str, system: System) -> None:
    later(
        lambda: report_of(subject, form, system),
        lambda data: ui.download.content(data, stem + form),
    )


def units_switch(workspace: Workspace, use: Callable[[System], None]) -> None:
    """The choice holds for the pages that are opened after it, too."""

    def switched() -> None:
        workspace.system = "us" if switch.value else "metric"
        use(workspace.system)

    switch = ui.switch("US units", value=workspace.system == "us", on_change=switched).props(
        "dense"
    )


def download_menu(action: Callable[[str], None]) -> dict[str, ui.menu_item]:
    with button("Download", None).props("icon=download"), ui.menu():
        return {
            form: ui.menu_item(text, on_click=lambda _, form=form: action(form)).props("dense")
            for form, text in FORMS.items()
        }


def upload_button(text: str, endings: Sequence[str], take: Callable[[str, bytes], None]) -> None:
    async def arrived(event: events.UploadEventArguments) -> None:
        data = await event.file.read()
        upload.reset()
        with refusals_shown():
            take(event.file.name, data)

    def refused() -> None:
        warn(f"Choose a file of up to {LARGEST_UPLOAD // 10**6} MB: {', '.join(endings)}.")

    upload = ui.upload(
        on_upload=arrived, on_rejected=refused, max_file_size=LARGEST_UPLOAD, auto_upload=True
    )
    upload.props(f"accept={','.join(endings)}").classes("hidden")
    # A browser opens its file dialog only straight from a click.
    pick = f"() => getElement({upload.id}).$refs.qRef.pickFiles()"
    button(text, None).props("icon=upload").on("click", js_handler=pick)


def table_html(table: Table, system: System) -> str:
    """With each cell escaped."""
    from flowsheet.report.html.grids import number
    from flowsheet.table import html_text

    heads, rows = table.printed(system)
    sides = [' class="n"' * (series.dimension is not None) for series in table.columns.values()]

    def line(tag: str, cells: Iterable[str]) -> str:
        pairs = zip(sides, map(html_text, cells), strict=True)
        return f"<tr>{''.join(f'<{tag}{side}>{text}</{tag}>' for side, text in pairs)}</tr>"

    body = "".join(line("td", map(number, row)) for row in rows[:_MOST_ROWS])
    head = line("th", (each.replace("_", " ") for each in heads))
    cut = f"<p>The first {_MOST_ROWS} of {len(rows):,} rows.</p>" * (len(rows) > _MOST_ROWS)
    return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>{cut}"
