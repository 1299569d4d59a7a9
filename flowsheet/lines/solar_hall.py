"""The solar hall with no other heat."""

from flowsheet.case.brief import Brief
from flowsheet.lines.common.draft import Draft
from flowsheet.lines.common.hall import Hall, weather_of
from flowsheet.lines.common.line import Choices


class UnheatedHall(Hall):
    """Sun and outside air dry a turned bed under glass, which also stores the winter's cake."""

    name, title = "solar_hall", "Solar hall"

    def choices(self, brief: Brief) -> Choices:
        weather_of(brief)
        return {}

    def draw(self, draft: Draft) -> None:
        self.add_hall(draft)
