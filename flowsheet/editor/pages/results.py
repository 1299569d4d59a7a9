"""The live results: the strip under the diagram, and the tabs of streams, profiles and energy."""

from collections.abc import Callable, Iterable
from html import escape

from nicegui import ui

from flowsheet.charts import Chart
from flowsheet.editor.pages.common import box, later, named, table_html
from flowsheet.editor.pages.view import Selection, View
from flowsheet.key_figures import key_figures, sized
from flowsheet.result import Result
from flowsheet.table import System
from flowsheet.typography import in_print
from properties.quantities import in_units

NO_RESULT = {
    "solving": "Solving…",
    "unfinished": "There are no results until the plant is finished.",
    "failed": "There are no results, as the plant has no solution.",
}
_HEADINGS = {"unfinished": "It still needs", "failed": "No solution"}
_MOST_LISTED = 30


class _Following:
    """Shows something of each outcome. During a solve, the old one is struck through."""

    def __init__(self, view: View, element: ui.element) -> None:
        self.view, self.element = view, element
        self._shown: tuple[object, System] | None = None

    def update(self) -> None:
        outcome, system = self.view.case.live.outcome, self.view.system
        is_new = not self._shown or outcome is not self._shown[0] or system != self._shown[1]
        if outcome.stage == "solving":
            self.element.classes("stale")
        elif is_new:
            self._shown = outcome, system
            self.show()

    def show(self) -> None:
        raise NotImplementedError


class Strip(_Following):
    def __init__(self, view: View) -> None:
        super().__init__(view, named(box("strip", "section"), "Results"))

    def show(self) -> None:
        outcome, system = self.view.case.live.outcome, self.view.system
        with self.element.classes(remove="stale").clear():
            if (result := outcome.result) is None:
                with box("notices"):
                    ui.label(_HEADINGS[outcome.stage]).classes("heading")
                    for fault in outcome.faults[:_MOST_LISTED]:
                        self._notice("fault", fault.address or "", in_units(fault.message, system))
                return
            with box("figures"):
                for figure in (*key_figures(result, system), *sized(result, system)):
                    ui.label(figure.label)
                    ui.label(in_print(figure.text)).classes("n")
                    ui.label(in_print(figure.remark)).classes("remark")
            with box("notices"):
                count = len(result.warnings)
                ui.label(f"{count or 'No'} warning{'s' * (count != 1)}").classes("heading")
                for warning in result.warnings[:_MOST_LISTED]:
                    self._notice("warning", warning.unit, str(warning.in_units(system)))

    def _notice(self, kind: str, address: str, text: str) -> None:
        name = address.partition(".")[0]
        selection = Selection("unit", name) if name in self.view.plant.units else None
        with box(kind, "button").on("click", lambda: self.view.select(selection)):
            ui.label(text)


class ResultTab(_Following):
    """Its content is made in a thread, and only while it is looked at."""

    def __init__(self, view: View, make: Callable[[Result, System], str]) -> None:
        # What `make` gives is our own markup, with every name escaped.
        self.html, self._make = ui.html("", sanitize=False).classes("page"), make
        super().__init__(view, self.html)

    def show(self) -> None:
        outcome, system, shown = self.view.case.live.outcome, self.view.system, self._shown

        def put(content: str) -> None:
            if self._shown is shown and self.view.case.live.outcome is outcome:
                self.html.classes(remove="stale").set_content(content)

        if (result := outcome.result) is None:
            put(f"<p>{NO_RESULT[outcome.stage]}</p>")
        else:
            self.html.classes("stale").set_content(self.html.content or "<p>Drawing…</p>")
            later(lambda: self._make(result, system), put)


def streams(result: Result, system: System) -> str:
    note = "<p>A unit in a train shows the streams of one train.</p>" * bool(result.plant.trains)
    return table_html(result.stream_table(), system) + note


def _figure(title: str, caption: str, svg: str) -> str:
    return f"<figure><h3>{escape(title)}</h3><p>{escape(caption)}</p>{svg}</figure>"


def _charts(charts: Iterable[Chart], system: System) -> str:
    from flowsheet.plots.page import chart_svg

    return "".join(_figure(c.title, c.caption, chart_svg(c, system)) for c in charts)


def profiles(result: Result, system: System) -> str:
    from flowsheet.plots.of_result import dryer_charts

    return _charts(dryer_charts(result), system) or "<p>No unit of this plant has a profile.</p>"


def energy(result: Result, system: System) -> str:
    from flowsheet.plots.of_result import energy_charts
    from flowsheet.report.sankey.drawing import sankey_svg
    from flowsheet.report.sankey.flows import sankeys_of

    sankeys = (
        _figure(s.title, s.caption, sankey_svg(s, system)) for s in sankeys_of(result, system)
    )
    table = table_html(result.energy_breakdown(), system)
    return "".join((_charts(energy_charts(result), system), table, *sankeys))
