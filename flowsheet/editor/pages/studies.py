"""Starting the studies of a case."""

from collections.abc import Callable
from typing import Any

from nicegui import ui

from flowsheet.editor.jobs import Call, Job
from flowsheet.editor.pages.common import box, button, named, refusals_shown
from flowsheet.editor.pages.fields import chooser, entry
from flowsheet.editor.pages.job_panel import JobPanel
from flowsheet.editor.pages.plant_forms import numbers, settable
from flowsheet.editor.pages.view import View
from properties.errors import InputError

# Each function of `flowsheet.studies`, with its title and what it answers.
STUDIES = {
    "backmix": ("Back-mixing", "Whether a recycle is needed or pays, and which scheme is best."),
    "compare": ("Scenarios", "The plant on its sizes, in each scenario of the plant's form."),
    "sweep": ("Sweep", "The plant over a range of one input."),
    "year": (
        "Year",
        "The plant in each hour of the weather in the plant's form, with totals by month.",
    ),
    "equipment": ("Equipment", "The lists of equipment, utilities and capital for a tender."),
}
BANDS = {"bands": ("Error bands", "How far each size and figure may be off, and why.")}


class StudyTab:
    def __init__(self, view: View, offered: dict[str, tuple[str, str]]) -> None:
        self.view, self._offered = view, offered
        self._words: Callable[[], dict[str, Any]] = dict
        with box("study"):
            titles = {name: title for name, (title, _) in offered.items()}
            self._which = named(ui.toggle(titles, value=next(iter(offered))), "Study")
            self._which.props("dense no-caps unelevated").on_value_change(self.update)
            self._which.set_visibility(len(offered) > 1)
            self._form = box("arguments")
            self._panel = JobPanel(view.workspace)
        self._built: object = None
        self._swept: dict[str, Any] = {"address": None, "values": None, "wanted": []}

    def update(self) -> None:
        view, name = self.view, self._which.value
        shape = name, name == "sweep" and settable(view.plant)
        if shape != self._built:
            self._built = shape
            with self._form.clear():
                ui.label(self._offered[name][1]).classes("grows" if name != "sweep" else "whole")
                self._words = self._sweep() if name == "sweep" else dict
                button("Run", self.run, main=True)
        if name in BANDS and name not in view.case.jobs and view.result:
            self.run()  # they take no arguments, so opening their tab is enough
        job = view.case.jobs.get(name)
        is_outdated = job and job.call.subject is not view.plant
        outdated = "The plant has been edited since. These are not its numbers: run it again."
        self._panel.update(job, view.case.path.stem, view.system, outdated * bool(is_outdated))

    def _sweep(self) -> Callable[[], dict[str, Any]]:
        """What was typed stays while another study is looked at, or the plant is edited."""
        was, inputs, outputs = self._swept, settable(self.view.plant), numbers(self.view.plant)
        address = chooser("Vary", inputs, was["address"] if was["address"] in inputs else None)
        values = entry("over", was["values"], "such as 18..28 %DS:11")
        wanted = chooser("and read", outputs, [each for each in was["wanted"] if each in outputs])
        for key, each in zip(was, (address, values, wanted), strict=True):
            each.on_value_change(lambda event, key=key: was.update({key: event.value}))
        wanted.props["placeholder"] = "sizes and energy"

        def words() -> dict[str, Any]:
            if not (address.value and values.value.strip()):
                raise InputError("Say what to vary, and over which values.")
            return {"vary": {address.value: values.value}, "get": wanted.value or ()}

        return words

    def run(self) -> None:
        case, name = self.view.case, self._which.value
        with refusals_shown():
            call = Call(name, case.plant, self._words())
            if running := case.jobs.get(name):
                running.stop()
            case.jobs[name] = Job(call, case.tell, self.view.workspace.plugins)
            case.tell()
