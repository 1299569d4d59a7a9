"""The diagram, the palette, and what pointing and dragging do to the plant."""

from collections.abc import Iterable
from typing import Any

from nicegui import events, ui

from flowsheet.catalogue import type_summaries
from flowsheet.diagram.steady import filled
from flowsheet.diagram.svg import as_svg
from flowsheet.editor import edits
from flowsheet.editor.pages.common import box, call_script, icon_button, named, refusals_shown
from flowsheet.editor.pages.view import Selection, View
from flowsheet.plant import Plant

_EMPTY = "Click a unit on the left to add it. Start with a sludge feed."
_LINKING = "To link two units, point at the first, and drag one of its outlets onto the second."


def palette() -> ui.element:
    """The script filters it and drags from it, so that no key waits for the server."""
    with named(box("palette", "nav"), "Units to add") as whole:
        search = named(ui.element("input"), "Search units").classes("search")
        search.props('type=search placeholder="Search units ( / )"')
        with box("types"):
            summaries = type_summaries()
            for name in sorted(summaries, key=edits.starts_a_line, reverse=True):  # as _EMPTY says
                with box("type", "button") as made:
                    ui.label(edits.in_words(name))
                made.props.update({"data-type": name, "title": summaries[name]})
    return whole


class Canvas:
    def __init__(self, view: View) -> None:
        self.view, self._drawn = view, tuple[Any, ...]()
        self._marks: dict[str, Any] = {}
        with box("canvas"):
            named(box("sheet").props("tabindex=0 role=group"), "Diagram")
            self._note = ui.label().classes("empty")
            self._tip = ui.label().classes("hint tip")
            with box("zoom"):
                for icon, label, by in (("add", "Zoom in", 1.25), ("remove", "Zoom out", 0.8)):
                    icon_button(icon, label, lambda _, by=by: call_script("sheet.zoom", by))
                icon_button("fit_screen", "Fit the diagram", lambda: call_script("sheet.fit"))
        ui.on("sheet", self._gesture)

    def update(self) -> None:
        view, outcome = self.view, self.view.case.live.outcome
        drawn = (outcome.frame, outcome.result, view.system)
        # While a solve runs on the same layout, the old values only fade.
        is_same_frame = self._drawn and outcome.frame is self._drawn[0]
        waits = outcome.stage == "solving" and (outcome.frame is None or is_same_frame)
        is_new = not self._drawn or any(a is not b for a, b in zip(drawn, self._drawn, strict=True))
        if is_new and not waits:
            frame, self._drawn = outcome.frame, drawn
            has_units = frame is not None and outcome.plant.units
            svg = as_svg(filled(frame, outcome.result, view.system)) if frame and has_units else ""
            call_script("sheet.show", svg, _free_outlets(outcome.plant))
            self._marks = {}
        self._note.text = outcome.not_drawn or _EMPTY * (not view.plant.units)
        self._tip.text = _LINKING * any(fault.code == "open_inlet" for fault in outcome.faults)
        warnings = outcome.result.warnings if outcome.result else ()
        marks = {
            "selected": view.selection,
            "stale": outcome.stage == "solving",
            "faults": _by_unit((f.address or "", f.message) for f in outcome.faults),
            "warnings": _by_unit((w.unit, w.in_units(view.system).message) for w in warnings),
        }
        if marks != self._marks:
            self._marks = marks
            call_script("sheet.mark", marks)

    def _gesture(self, event: events.GenericEventArguments) -> None:
        view, (verb, *words) = self.view, map(str, event.args)
        with refusals_shown():
            match verb, words:
                case "select", ["unit" | "stream" as role, name]:
                    view.select(Selection(role, name))
                case "select", []:
                    view.select(None)
                case "drag", [outlet] if outlet.partition(".")[0] in view.plant.units:
                    call_script("sheet.light", outlet, edits.inlets_for(view.plant, outlet))
                case "connect", [outlet, inlet]:
                    view.attempt(lambda plant: edits.link(plant, outlet, inlet))
                case "add", [kind, outlet]:
                    self._add(kind, outlet)
                case "delete", []:
                    delete(view)
                case "typed", []:
                    view.case.end_typing()
                case "undo", []:
                    view.case.undo()
                case "redo", []:
                    view.case.redo()

    def _add(self, kind: str, outlet: str) -> None:
        name = edits.free_name(self.view.plant, kind)

        def change(plant: Plant) -> None:
            edits.insert(plant, kind, name, outlet) if outlet else edits.add(plant, kind, name)

        self.view.attempt(change, Selection("unit", name))


def delete(view: View) -> None:
    if (selected := view.selection) is None:
        return
    if selected.role == "stream":
        view.attempt(lambda plant: edits.link(plant, selected.name, None))
        return
    before = view.plant
    view.attempt(lambda plant: plant.remove(selected.name))
    tell_of_lost_specifications(view, before)


def tell_of_lost_specifications(view: View, before: Plant) -> None:
    if lost := len(before.specifications) - len(view.plant.specifications):
        ui.notify(f"{lost} specification{'s' * (lost > 1)} went with it. Undo brings all back.")


def _free_outlets(plant: Plant) -> list[str]:
    used = set(map(str, plant.connections))
    every = (f"{name}.{port}" for name, unit in plant.units.items() for port in unit.outlets)
    return [outlet for outlet in every if outlet not in used]


def _by_unit(messages: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    found: dict[str, list[str]] = {}
    for address, message in messages:
        found.setdefault(address.partition(".")[0], []).append(message)
    return [(name, "\n".join(texts)) for name, texts in found.items()]
