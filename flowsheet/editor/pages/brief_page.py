"""A short form for a brief, and the ranked lines, each of which opens in the editor."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from nicegui import ui

from flowsheet.case.brief import RANGE
from flowsheet.case.brief_reader import load_brief
from flowsheet.editor.pages.common import (
    box,
    button,
    icon_button,
    listen,
    named,
    refusals_shown,
    units_switch,
)
from flowsheet.editor.pages.dialogs import ask
from flowsheet.editor.pages.fields import Field, Form, entry, field_for, folded
from flowsheet.editor.pages.job_panel import JobPanel
from flowsheet.editor.workspace import Workspace, page_for
from flowsheet.installed_examples import installed_examples
from flowsheet.output import write_whole
from flowsheet.table import System
from properties.errors import Fault, InputError
from properties.named_files import only_under
from units.framework.parameter_set import ParameterSet

if TYPE_CHECKING:
    from flowsheet.studies import Design, Option

_MONTHS = [f"weather.monthly_{key}" for key in ("temperature", "humidity", "irradiation")]
_PRICES = ("fuel_price_hhv", "electricity_price", "waste_heat_price", "disposal_price")
_MORE = ("cake_disposal_price", "electricity_emission_factor", "waste_heat_emission_factor")
_GROUPS = {
    "Site": ["site.land", "site.fuel", "plant.operating_hours"],
    "Waste heat": [
        f"waste_heat.{k}" for k in ("capacity", "supply_temperature", "return_temperature")
    ],
    "Weather, for solar halls": ["weather.file", "weather.example", *_MONTHS, "weather.latitude"],
    "Prices": [f"economics.{key}" for key in (*_PRICES, *_MORE, "interest", "life", "maintenance")],
}
_FIRST = {"cake.solids_flow": "dry solids", "cake.dryness": "cake's dryness"}
_AIMS = {"": "cost, if there are prices", "co2": "CO₂", "energy": "energy", "land": "land"}


def replace_brief(workspace: Workspace, replace: Callable[[], None]) -> None:
    """Ask first if typed values would go, as a brief has no undo."""

    def build() -> Callable[[], None]:
        ui.label("What you have typed into the brief is not saved, and is then lost.")
        return replace

    ask("Replace your brief?", build, "Replace") if workspace.is_brief_edited else replace()


class BriefPage:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self._fields = workspace, list[Field]()
        self._system, self._faults = workspace.system, list[Fault]()
        self._built: object = None
        aim = workspace.design and workspace.design.call.words["aim"]
        with box("editor"):
            with box("bar", "header"):
                icon_button("home", "Start page", lambda: ui.navigate.to("/"))
                ui.label("Choose a line for a cake").classes("file")
                box("grows")
                button("Fill in an example", lambda: replace_brief(workspace, self._example))
                button("Save the brief", self._save).props("icon=save")
                units_switch(workspace, self._use)
            with box("middle"):
                with box("brief", "aside"):
                    self._form = box("inspector")
                    with box("go"):
                        self._others = box("stack")
                        with box("top"):
                            self._aim = named(
                                ui.select(_AIMS, label="Rank by", value=aim or ""), "Rank by"
                            )
                            self._aim.props("dense outlined").classes("grows")
                            self._aim.on_value_change(self.update)
                            button("Design", self._design, main=True)
                with box("centre panel scrolls study", "main"):
                    self._waiting = ui.label(
                        "Give at least the cake and the product, and press Design. The lines "
                        "are then drawn, sized and ranked, in about a minute."
                    ).classes("hint")
                    self._panel = JobPanel(workspace, self._options)
        listen(workspace.listeners, self.update)
        self.update()

    def _owner(self, name: str) -> ParameterSet:
        return self.workspace.brief.copy().table(name)  # a copy, as asking may add the heading

    def _write(self, address: str, value: Any) -> None:
        with only_under(self.workspace.folder.root):
            self.workspace.brief.set(address, value)
        self.workspace.is_brief_edited = True
        self._faults = self._faults and self.workspace.brief.check()
        self.workspace.tell()

    def _build(self) -> None:
        form, brief = (
            Form(self._owner, self._write, self.workspace.folder, self._system),
            self.workspace.brief,
        )
        self._fields[:] = (field_for(form, address, label) for address, label in _FIRST.items())
        self._fields.append(
            Field(
                "its range",
                lambda: "; ".join(map(str, brief.dryness_range or ())) or None,
                lambda text: self._write(f"cake.{RANGE}", text and str(text).split(";")),
                address=f"cake.{RANGE}",
                hint="The wettest and the driest. The lines are sized for the wettest.",
                placeholder="such as 21 %DS; 27 %DS",
            )
        )
        self._fields.append(field_for(form, "product.dryness", "product's dryness"))
        # A brief from a file may hold more than this form asks for, and that must show too.
        asked = {*_FIRST, "product.dryness", *(a for group in _GROUPS.values() for a in group)}
        tables = (
            "cake",
            "waste_heat",
            *brief.given.sections,
            *(f"lines.{n}" for n in brief.capital),
        )
        others = [f"{name}.{key}" for name in tables for key in self._owner(name).given()]
        groups = _GROUPS | {"Further values": [each for each in others if each not in asked]}
        for title, addresses in groups.items():
            if addresses:
                add = partial(self._add, form, addresses, with_owner=title not in _GROUPS)
                folded(title, add).classes("section").on_value_change(self.update)

    def _add(self, form: Form, addresses: list[str], with_owner: bool) -> None:
        self._fields += (field_for(form, each, each * with_owner) for each in addresses)

    def update(self) -> None:
        workspace, job = self.workspace, self.workspace.design
        if (built := (workspace.brief, self._system)) != self._built:
            self._built, self._faults = built, []
            with self._form.clear():
                self._build()
        for field in self._fields:
            field.sync(self._faults, self._system)
        shown = {field.address for field in self._fields}
        with self._others.clear():
            for fault in (fault for fault in self._faults if fault.address not in shown):
                ui.label(fault.message).classes("fault")
        self._waiting.set_visibility(job is None)
        root = workspace.folder.root
        asked = workspace.brief.text(root), self._aim.value or None
        is_outdated = job and (job.call.subject.text(root), job.call.words["aim"]) != asked
        outdated = "The brief or the aim has changed since. These are not its lines: design again."
        self._panel.update(job, "brief", self._system, outdated * bool(is_outdated))

    def _use(self, system: System) -> None:
        self._system = system
        self.update()

    def _example(self) -> None:
        self.workspace.use_brief(load_brief(installed_examples()["brief"]))
        ui.notify("Every value is made up, also the weather and the prices that are folded away.")

    def _design(self) -> None:
        self._faults = self.workspace.brief.check()
        if not self._faults:
            self.workspace.start_design(self._aim.value or None)
        self.update()

    def _save(self) -> None:
        folder = self.workspace.folder

        def build() -> Callable[[], None]:
            name = entry("File name", folder.free_path("brief.toml").name).props("autofocus")

            def take() -> None:
                if (path := folder.case_path(name.value)).exists():
                    raise InputError(f"{path.name} exists.", fix="Choose another name.")
                write_whole(path, self.workspace.brief.text(path.parent))
                self.workspace.is_brief_edited = False

            return take

        ask("Save the brief as", build, "Save")

    def _options(self, found: "Design") -> None:
        with box("options"):
            ui.label("Open in the editor:")
            for rank, option in enumerate((each for each in found.options if each.works), 1):
                button(f"{rank}. {option.name}", partial(self._open, option)).props("outline")

    def _open(self, option: "Option") -> None:
        assert option.plant
        with refusals_shown():
            ui.navigate.to(page_for(self.workspace.new(option.plant.copy(), option.name)))
