"""The answer of a year."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from flowsheet.result import Result
from flowsheet.studies.common.study import KeyFigure, Study, value_json
from flowsheet.table import System, Table
from properties.errors import suggest


class YearClosure(NamedTuple):
    """Imbalances over all solved hours, change of stock included, relative to what flowed."""

    water: float
    mass: float
    energy: float


@dataclass(frozen=True, eq=False, repr=False)
class Year(Study):
    """A plant stepped through its weather. `year["plant.heat"]` is a total over all solved hours.

    `totals` has one row, `annual` one for each calendar year and `monthly` one for each month.
    """

    study = "year"
    main_table = "hourly"
    solves_are = "h"

    design: Result
    held: tuple[str, ...]  # parameters fixed at their values in `design`
    schedules: tuple[tuple[str, str], ...]  # each address, with what it followed
    weather: str
    whole_years: int  # 0 for a part year
    hourly: Table
    monthly: Table
    annual: Table
    totals: Table
    closure: YearClosure

    @property
    def hours(self) -> int:
        return int(self.totals.columns["hours"].values[0])

    @property
    def failed_hours(self) -> int:
        """Hours with no solution. They are in no total."""
        return int(self.totals.columns["failed_hours"].values[0])

    def __getitem__(self, name: str) -> Any:
        if name not in self.totals.columns:
            raise KeyError(f"There is no total '{name}'. {suggest(str(name), self.totals)}")
        return self.totals[name][0]

    @property
    def tables(self) -> dict[str, Table]:
        return {"annual": self.annual, "monthly": self.monthly, "hourly": self.hourly}

    @property
    def key_figures(self) -> dict[str, KeyFigure]:
        return {n: KeyFigure(values[0], d) for n, (d, values) in self.totals.columns.items() if d}

    def _details(self, system: System) -> dict[str, Any]:
        held = {name: self.design.plant.address(name).dimension for name in self.held}
        return {
            "weather": self.weather,
            "hours": self.hours,
            "failed_hours": self.failed_hours,
            "whole_years": self.whole_years,
            "held": {n: value_json(self.design.si(n), d, system) for n, d in held.items() if d},
            "schedules": dict(self.schedules),
            "totals": {
                name: value_json(*total, system) for name, total in self.key_figures.items()
            },
            "closure": self.closure._asdict(),
        }

    def _settings(self) -> dict[str, Any]:
        return {
            **super()._settings(),
            "held": self.held,
            "diagram and inputs": "at the design point",
        }

    def _shown(self) -> Result:
        return self.design

    def __repr__(self) -> str:
        part = "" if self.whole_years else ", a part year"
        return f"<Year of {self.plant.name!r}: {self.hours} h{part}, {self.failed_hours} failed>"
