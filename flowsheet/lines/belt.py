"""The belt dryer on hot water."""

from flowsheet.case.brief import Brief
from flowsheet.lines.common import belt, heat, parts
from flowsheet.lines.common.draft import Draft
from flowsheet.lines.common.line import Choices, Line
from flowsheet.lines.common.rules import kelvin


class Belt(Line):
    """Warm air circulates through extruded cake on a belt. Waste heat or a boiler warms it."""

    name, title = "belt", "Belt dryer on hot water"

    def choices(self, brief: Brief) -> Choices:
        return {
            "heat_supply": heat.sources(brief, belt.COLDEST_AIR),
            "air": belt.air_temperatures(brief),
            "heat_recovery": [parts.NONE, belt.RECUPERATOR],
            "air_speed": belt.VELOCITIES,
        }

    def draw(
        self, draft: Draft, heat_supply: str, air: str, heat_recovery: str, air_speed: str
    ) -> None:
        cooled = belt.belt_loop(
            draft, "cake.out", draft.water(), kelvin(air), air_speed, heat_recovery
        )
        draft.make_trains(belt.LARGEST)
        heat.supply(draft, heat_supply, {"coil.heat": kelvin(air)}, belt.GLIDE)
        parts.reject(draft, "condenser.heat", *cooled)
