"""The panel on the right: the unit or stream that is selected, or else the plant as a whole."""

from math import isnan
from typing import Any

from nicegui import ui

from flowsheet.catalogue import type_summaries
from flowsheet.editor import edits
from flowsheet.editor.pages import plant_forms
from flowsheet.editor.pages.canvas import delete, tell_of_lost_specifications
from flowsheet.editor.pages.common import box, button, icon_button, named
from flowsheet.editor.pages.dialogs import ask
from flowsheet.editor.pages.fields import Field, chooser, entry, folded, parameter_form
from flowsheet.editor.pages.view import Selection, View
from flowsheet.lists import joined
from flowsheet.model.equipment import QUOTE, Terms, equipment_of
from flowsheet.plant import Plant
from flowsheet.typography import printed
from properties.errors import InputError
from properties.quantities import in_units
from units.framework.parameter_set import summary_of
from units.framework.ports import kind_names


class Inspector:
    def __init__(self, view: View) -> None:
        self.view, self.fields = view, list[Field]()
        self._built: object = None
        self._reported: tuple[object, ...] = ()
        self._opened = {"Specifications"}  # the plant's folds, which stay open when it is rebuilt
        self._being_linked = ""  # its Connections stay open when its last inlet is fed
        self._panel = named(box("inspector", "aside"), "Inspector").props("tabindex=-1")
        self._notices = self._values = self._panel

    def update(self) -> None:
        """It is built anew only if it must be, so that the field being typed in keeps its focus."""
        view, outcome = self.view, self.view.case.live.outcome
        if (shape := (view.selection, view.system, _shape(view.plant))) != self._built:
            self._built, self._reported = shape, ()
            self.fields.clear()
            with self._panel.clear():
                self._build()
        for field in self.fields:
            field.sync(outcome.faults, view.system, self._found(field.address))
        if view.selection:
            self._values.classes(**{"add" if outcome.stage == "solving" else "remove": "stale"})
            if outcome.stage != "solving" and (
                not self._reported or outcome is not self._reported[0]
            ):
                self._reported = (outcome,)
                self._report(view.selection)

    def _build(self) -> None:
        selected = self.view.selection
        if selected is None:
            plant_forms.plant_form(self.view, self.fields, self._opened)
            return
        with box("top"):
            icon_button("arrow_back", "Back to the plant", lambda: self.view.select(None))
            ui.label(selected.name).classes("heading")
        self._unit(selected.name) if selected.role == "unit" else self._stream(selected.name)

    def _unit(self, name: str) -> None:
        view, unit = self.view, self.view.plant.units[name]
        ui.label(f"{edits.in_words(type(unit).__name__)}. {summary_of(type(unit))}").classes("hint")
        with box("buttons left"):
            button("Rename", lambda: _rename(view, name))
            button("Replace", lambda: _replace(view, name))
            button("Delete", lambda: delete(view))
        self._notices = box("stack")
        parameter_form(view.form, name, self.fields, view.plant.varied(name))
        if unit.settings:
            button("Find a value to meet a target", lambda: plant_forms.specify(view, unit=name))
        is_open = name == self._being_linked or any(
            not (i.optional or view.plant.sources(f"{name}.{p}")) for p, i in unit.inlets.items()
        )
        self._being_linked = name * is_open
        self._fold("Connections", lambda: self._ports(name), is_open)
        if equipment_of(type(unit)):
            self._fold("Quote", lambda: self._quote(name))
        self._values = box("values")

    def _fold(self, title: str, build: Any, is_open: bool = False) -> None:
        plant_forms.remembered(folded(title, build, is_open or title in self._opened), self._opened)

    def _stream(self, outlet: str) -> None:
        name, _, port = outlet.partition(".")
        meaning = self.view.plant.units[name].outlets[port].meaning
        carried = kind_names(self.view.plant.kinds(outlet))
        ui.label(f"A stream of {carried}." + f" {meaning}." * bool(meaning)).classes("hint")
        self._outlet(outlet, "goes to")
        ui.label("To put a unit on it, choose one on the left, or drop one onto it.").classes(
            "hint"
        )
        self._notices, self._values = box("stack"), box("values")

    def _outlet(self, outlet: str, label: str) -> None:
        view = self.view
        self.fields.append(
            Field(
                label,
                lambda: edits.target_of(view.plant, outlet),
                lambda inlet: view.case.edit(lambda plant: edits.link(plant, outlet, inlet)),
                address=outlet,
                placeholder="leaves the plant",
                options=edits.inlets_for(view.plant, outlet),
            )
        )

    def _ports(self, name: str) -> None:
        view, plant = self.view, self.view.plant
        for port, declared in plant.units[name].inlets.items():
            inlet, fed = f"{name}.{port}", [str(end) for end in plant.sources(f"{name}.{port}")]
            for outlet in [*fed, *[None] * (declared.many or not fed)]:

                def write(new: str | None, old: str | None = outlet, inlet: str = inlet) -> None:
                    view.case.edit(lambda plant: edits.feed(plant, inlet, old, new))

                self.fields.append(
                    Field(
                        f"{port} comes from",
                        lambda outlet=outlet: outlet,  # type: ignore[misc]
                        write,
                        address=inlet,
                        placeholder="optional" if declared.optional or fed else "needed",
                        options=edits.outlets_for(plant, inlet),
                    )
                )
        for port in plant.units[name].outlets:
            self._outlet(f"{name}.{port}", f"{port} goes to")

    def _quote(self, name: str) -> None:
        view, keys = self.view, (*QUOTE, "installation_factor")
        given = view.plant.equipment.get(name, {})
        for key in (key for key in keys if key in given):
            ui.label(f"{key.replace('_', ' ')}: {given[key]}")

        def build() -> Any:
            typed = {
                k: entry(k.replace("_", " "), given.get(k), Terms.settings[k].meaning) for k in keys
            }
            typed[keys[0]].props("autofocus")
            return lambda: view.case.edit(
                lambda plant: plant.set_equipment(
                    name, **{key: edits.typed_value(each.value) for key, each in typed.items()}
                )
            )

        button(
            "Change the quote" if given else "Give a quote", lambda: ask(f"Quote for {name}", build)
        )

    def _found(self, address: str) -> str:
        view = self.view
        for spec in (
            spec for spec in view.plant.specifications if address in (spec.vary, spec.trim)
        ):
            role = "a first guess" if address == spec.vary else "its limit"
            found, dimension = "", view.plant.address(address).dimension
            if view.result and dimension:
                found = f": {printed(view.result.si(address), dimension, view.system)}"
            return f"Found to meet {spec.address}{found}. A value here is only {role}."
        return ""

    def _report(self, selected: Selection) -> None:
        view, outcome = self.view, self.view.case.live.outcome
        beside_a_field = {field.address for field in self.fields}
        with self._notices.clear():
            for fault in outcome.faults:
                is_its_own = (fault.address or "").partition(".")[0] == selected.name
                if is_its_own and fault.address not in beside_a_field:
                    ui.label(in_units(fault.message, view.system)).classes("fault")
            for warning in outcome.result.warnings if outcome.result else ():
                if warning.unit == selected.name:
                    ui.label(warning.in_units(view.system).message).classes("warning")
        name, _, port = selected.name.partition(".")
        with self._values.clear():
            for address in outcome.result.plant.addresses(name) if outcome.result else ():
                if (address.port or "") != port or address.setting or not address.dimension:
                    continue
                assert outcome.result
                if not isnan(value := outcome.result.si(address)) and (value or port):
                    ui.label(address.name.replace("_", " "))
                    ui.label(printed(value, address.dimension, view.system)).classes("n")


def _shape(plant: Plant) -> object:
    """All that decides which fields there are."""
    return (
        [(name, type(unit)) for name, unit in plant.units.items()],
        dict(plant.connections),
        [(spec.address, {**spec.stated, spec.relation: None}) for spec in plant.specifications],
        [(name, train.units) for name, train in plant.trains.items()],
        [(name, list(changes)) for name, changes in plant.scenarios.items()],
        {name: dict(terms) for name, terms in plant.equipment.items()},
    )


def _rename(view: View, old: str) -> None:
    def build() -> Any:
        typed = entry("New name", old).props("autofocus")

        def rename() -> None:
            view.case.edit(lambda plant: plant.rename(old, typed.value.strip()))
            view.select(Selection("unit", typed.value.strip()))

        return rename

    ask(f"Rename {old}", build, "Rename")


def _replace(view: View, name: str) -> None:
    def build() -> Any:
        kind = chooser("New type", {each: edits.in_words(each) for each in type_summaries()})
        kind.props("autofocus")
        ui.label("It keeps the links, and the values that the new type has too.").classes("hint")

        def replace() -> None:
            if not kind.value:
                raise InputError("Choose a type.")
            before, dropped = view.plant, list[str]()
            view.case.edit(lambda plant: dropped.extend(edits.replace(plant, name, kind.value)))
            if dropped:
                ui.notify(f"The new type has no {joined(dropped)}.")
            tell_of_lost_specifications(view, before)

        return replace

    ask(f"Replace {name}", build, "Replace")
