"""A study as it runs, and then its report."""

from collections.abc import Callable
from typing import Any

from nicegui import ui

from flowsheet.editor.jobs import Job
from flowsheet.editor.pages.common import (
    box,
    button,
    download,
    download_menu,
    fault_list,
    later,
    named,
    report_of,
)
from flowsheet.editor.workspace import Workspace
from flowsheet.table import System

_OPENS_AT = {"bands": "#summary", "sweep": "#plots"}


class JobPanel:
    def __init__(
        self, workspace: Workspace, above_report: Callable[[Any], None] | None = None
    ) -> None:
        self._workspace, self._above = workspace, above_report
        self._shown: tuple[Any, ...] = ()
        with box("job"):
            self._outdated = ui.label().classes("warning").props("role=status")
            self._body = box("job")

    def update(self, job: Job | None, stem: str, system: System, outdated: str = "") -> None:
        """`outdated` says that the job was started on other inputs."""
        self._outdated.text = outdated if job and job.stage != "stopped" else ""
        self._body.classes(**{"add" if self._outdated.text else "remove": "outdated"})
        if (shown := (job, job and job.stage, system)) != self._shown:
            self._shown = shown
            with self._body.clear():
                if job:
                    self._build(job, stem, system)
        if job and job.stage == "running" and job.counted:
            what, done, total = job.counted
            self._count.text = f"{what}: {done:,} of {total:,}"
            self._bar.props(remove="indeterminate").set_value(done / max(total, 1))

    def _build(self, job: Job, stem: str, system: System) -> None:
        if job.stage == "running":
            with box("running"):
                self._count = ui.label("Working…").props("role=status")
                self._bar = ui.linear_progress(show_value=False, size="8px").props("indeterminate")
                button("Stop", job.stop)
        elif job.stage == "stopped":
            ui.label("It was stopped.").classes("hint")
        elif (study := job.study) is None:
            fault_list(job.faults, system)
        else:
            fault_list(study.failure.faults if study.failure else (), system)
            if self._above:
                self._above(study)
            if study.failure and not study.shows_failures:
                return
            with box("buttons left"):
                download_menu(
                    lambda form: download(study, f"{stem}_{job.call.study}", form, system)
                )
            waiting, shown = ui.label("Writing the report…").classes("hint"), self._shown

            def show(page: bytes) -> None:
                if self._shown is shown:
                    waiting.delete()
                    with self._body:
                        frame = named(box("report", "iframe"), "Report")
                    source = self._workspace.offer(page) + _OPENS_AT.get(job.call.study, "")
                    frame.props.update(src=source, sandbox="allow-scripts allow-downloads")

            later(lambda: report_of(study, ".html", system), show)
