"""The belt dryer whose heat pump both dries and warms its air."""

from flowsheet.case.brief import Brief
from flowsheet.lines.common import belt, heat, parts
from flowsheet.lines.common.draft import Draft, Rule
from flowsheet.lines.common.line import Choices, Line
from flowsheet.lines.common.rules import kelvin
from units import HeatPump

_ALONE, _BEHIND = "heat pump", "waste heat and heat pump"
_TOPPED_UP = "heat pump and electric boiler"  # where a small dryer loses more than is lifted
_AIR = ("75 °C", "60 °C")


class HeatPumpBelt(Line):
    """A heat pump condenses the water from a belt's air, and warms the air with that heat."""

    name, title = "heat_pump_belt", "Belt dryer with a heat pump"
    caution = "This is as good as vendors claim. One plant was measured at twice the electricity."

    def choices(self, brief: Brief) -> Choices:
        waste = brief.waste_heat
        # With enough waste heat, the heat pump would stand idle beside a plain belt dryer.
        helps = waste and waste.capacity < 0.6 * heat.heat_estimate(brief)
        helps = helps and heat.hottest_from_waste(brief) >= min(map(kelvin, _AIR))
        return {
            "heat_supply": [_ALONE, *[_BEHIND] * bool(helps), _TOPPED_UP],
            "air": _AIR,
            "heat_recovery": [belt.RECUPERATOR, parts.NONE],
            "air_speed": belt.VELOCITIES,
        }

    def draw(
        self, draft: Draft, heat_supply: str, air: str, heat_recovery: str, air_speed: str
    ) -> None:
        cooled = belt.belt_loop(
            draft, "cake.out", draft.water(), kelvin(air), air_speed, heat_recovery, 10.0
        )
        share = Rule("45 %", "one stage, with its motor and its pumps", ("35 %", "55 %"))
        draft.add("heat_pump", HeatPump, carnot_fraction=share)
        draft.make_trains(belt.LARGEST)
        demand = "coil.heat"
        if heat_supply == _BEHIND:
            if kelvin(air) > heat.hottest_from_waste(draft.brief) + belt.GLIDE:
                raise heat.too_cold(draft.brief, kelvin(air))
            demand = heat.add_waste_heat(draft, demand)
        draft.connect(f"{demand} -> heat_pump.demand", "condenser.heat -> heat_pump.surplus")
        if heat_supply == _TOPPED_UP:
            heat.top_up_electrically(draft, "heat_pump.top_up")
        parts.reject(draft, "heat_pump.unused_heat", *cooled)
