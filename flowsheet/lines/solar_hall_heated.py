"""The solar hall with a heated floor."""

from flowsheet.case.brief import Brief
from flowsheet.lines.common import heat
from flowsheet.lines.common.draft import Draft, Rule
from flowsheet.lines.common.hall import Hall, weather_of
from flowsheet.lines.common.line import Choices
from flowsheet.lines.common.rules import DRYING_HEAT, celsius, kilowatts, share_of

_COLDEST_FLOOR, _HOTTEST_FLOOR, _FLOOR_APPROACH = 303.15, 333.15, 5.0


class HeatedHall(Hall):
    """A solar hall whose floor is heated all year, so that it needs less land."""

    name, title = "solar_hall_heated", "Solar hall with a heated floor"

    def choices(self, brief: Brief) -> Choices:
        weather_of(brief)
        # The floor can do with as much as there is, so waste heat needs no top-up.
        supplies = heat.sources(brief, _COLDEST_FLOOR, share=0.0)
        return {
            "heat_supply": [each for each in supplies if each != heat.TOPPED_UP],
            "floor_heat": ["50 %", "100 %", "150 %"],
        }

    def draw(self, draft: Draft, heat_supply: str, floor_heat: str) -> None:
        need, floor = DRYING_HEAT * draft.water(), _HOTTEST_FLOOR
        duty, why = share_of(floor_heat) * need, f"{floor_heat} of the heat that the water takes"
        if heat_supply == heat.WASTE and (waste := draft.brief.waste_heat):
            # Below its return temperature, only a part of the capacity is hot enough.
            supply, back = (t - waste.approach - _FLOOR_APPROACH for t in waste[:2])
            floor = min(max(back, _COLDEST_FLOOR), floor) - 0.1
            usable = waste.capacity * (1.0 if back >= floor else (supply - floor) / (supply - back))
            if duty > 0.99 * usable:
                duty, why = 0.99 * usable, "all that the waste heat can give"
        self.add_hall(
            draft,
            duty / need,
            floor_duty=Rule(kilowatts(duty), why),
            max_floor_temperature=celsius(floor),
            control=Rule("sludge_temperature", "the fans run while the warm bed gives off water"),
        )
        if heat_supply == heat.WASTE:
            heat.add_waste_heat(draft, "hall.heat")
        else:
            heat.supply(draft, heat_supply, {"hall.heat": floor + _FLOOR_APPROACH})
