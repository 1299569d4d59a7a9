"""What the parts of a case's page share: the case, and this tab's own choices."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from flowsheet.editor.open_case import OpenCase
from flowsheet.editor.pages.common import refusals_shown
from flowsheet.editor.pages.fields import Form
from flowsheet.editor.workspace import Workspace
from flowsheet.public import Flowsheet
from flowsheet.result import Result
from flowsheet.table import System


class Selection(NamedTuple):
    role: Literal["unit", "stream"]
    name: str  # of the unit, or of the stream's outlet


@dataclass
class View:
    workspace: Workspace
    case: OpenCase
    update: Callable[[], None]
    system: System = "metric"
    selection: Selection | None = None

    @property
    def plant(self) -> Flowsheet:
        return self.case.plant

    @property
    def result(self) -> Result | None:
        """Only ever that of the plant as it now stands."""
        return self.case.live.outcome.result

    @property
    def form(self) -> Form:
        return Form(lambda name: self.plant.owner(name), self.set, self.case.folder, self.system)

    def set(self, address: str, value: Any) -> None:
        """A parameter, even if a specification has its address for a target."""
        name, _, key = address.rpartition(".")
        self.case.edit(lambda plant: plant.owner(name).set(**{key: value}), address)

    def attempt(self, change: Callable[[Flowsheet], object], then: Selection | None = None) -> None:
        """An edit that has no field to show its fault in."""
        with refusals_shown():
            self.case.edit(change)
            self.select(then or self.selection)

    def select(self, selection: Selection | None) -> None:
        self.selection = selection
        self.update()

    def forget_what_is_gone(self) -> None:
        if self.selection:
            name, _, port = self.selection.name.partition(".")
            unit = self.plant.units.get(name)
            if unit is None or (port and port not in unit.outlets):
                self.selection = None
