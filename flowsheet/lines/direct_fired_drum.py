"""The direct-fired rotary drum."""

from flowsheet.case.brief import Brief
from flowsheet.lines.common import parts
from flowsheet.lines.common.draft import Draft, Rule
from flowsheet.lines.common.line import Choices, Line, RuledOut
from flowsheet.lines.common.parts import COOLED_RECYCLE, HOT_RECYCLE, NONE, PREHEATING
from flowsheet.lines.common.rules import TONNE_AN_HOUR, kelvin, kg_per_hour, percent_ds
from units import Burner, ConvectiveDryer, Fan, Mixer, Splitter

_LARGEST = {"dryer.evaporation": 11.0 * TONNE_AN_HOUR}  # as each of Singapore's five lines
_DRIVES = Rule("4 kWh/t", "with the drum's drive, screen and crusher", ("2 kWh/t", "7 kWh/t"))
_EXHAUST = "95 °C"


class DirectFiredDrum(Line):
    """Hot flue gas carries back-mixed granules through a drum, and mostly returns to the burner.

    The drum is a balance with an assumed rate.
    """

    name, title = "direct_fired_drum", "Direct-fired drum"

    def choices(self, brief: Brief) -> Choices:
        if not brief.fuel:
            raise RuledOut("fuel", "It is fired, and the site has no fuel.")
        parts.mix_dryness(brief)
        return {
            "gas": ["450 °C", "350 °C"],
            "back_mixing": [HOT_RECYCLE, COOLED_RECYCLE],
            "heat_recovery": [NONE, *[PREHEATING] * parts.can_preheat(brief)],
        }

    def draw(self, draft: Draft, gas: str, back_mixing: str, heat_recovery: str) -> None:
        feed, surplus, water = "cake.out", "condenser.heat", draft.water()
        if heat_recovery == PREHEATING:
            feed, surplus = parts.preheat(draft, feed, surplus)
        feed, product = parts.back_mix(draft, feed, "dryer.product", back_mixing, _DRIVES)
        draft.add(
            "dryer",
            ConvectiveDryer,
            outlet_dryness=percent_ds(draft.brief.product_dryness, 10),
            outlet_temperature="82 °C",
            evaporation_rate=Rule("60 kg/m3/h", "by judgement", ("30 kg/m3/h", "100 kg/m3/h")),
            heat_loss=parts.shell_loss(water, 2.0),
            pressure_drop=Rule("3000 Pa", "drum, cyclones and ducts", ("2000 Pa", "5000 Pa")),
        )
        parts.leak(draft, "leak", water, 0.1)
        draft.add("duct", Mixer)
        draft.add("burner", Burner, fuel=draft.brief.fuel, outlet_temperature=gas)
        outlet = parts.vent_temperature(draft.brief) + 10.0
        parts.condenser(
            draft, "condenser", outlet, "most vapour condenses", pressure_drop="1500 Pa"
        )
        draft.add("fan", Fan, outlet_pressure="0 barg")
        guess = kg_per_hour(2000.0 * water / (kelvin(gas) - kelvin(_EXHAUST)))
        draft.add("purge", Splitter, "its rest goes to odour treatment", branch_flow=guess)
        draft.connect(f"{feed} -> dryer.feed", "leak.out -> duct.inlet", "duct.out -> burner.inlet")
        draft.connect("burner.out -> dryer.gas", "dryer.exhaust -> condenser.inlet")
        draft.connect("condenser.vent -> fan.inlet", "fan.out -> purge.inlet")
        draft.connect("purge.branch -> duct.inlet")
        why = "Return enough gas to carry the heat."
        draft.specify("dryer.exhaust.temperature", why, to=_EXHAUST, vary="purge.branch_flow")
        cooled = parts.cool_product(draft, product)
        cooled += ["recycle_cooler.heat"] * (back_mixing == COOLED_RECYCLE)
        draft.make_trains(_LARGEST)
        parts.reject(draft, surplus, *cooled)
