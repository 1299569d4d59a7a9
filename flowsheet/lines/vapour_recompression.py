"""A contact dryer that is heated by its own vapour."""

from flowsheet.case.brief import Brief
from flowsheet.lines.common import heat, parts
from flowsheet.lines.common.draft import Draft, Rule
from flowsheet.lines.common.line import Choices, Line
from flowsheet.lines.common.rules import celsius, percent_ds, rounded
from properties import dimensions as dim
from properties import sludge as laws
from properties import water as h2o
from properties.quantities import read
from units import Condenser, ContactDryer, HeatExchanger, HeatRecovery, VapourCompressor

_LARGEST = {"dryer.area": 400.0}  # by judgement: a large disc dryer
_NO_TOP_UP, _ELECTRIC = "none", "electric boiler"
_TRANSFER = Rule("130 W/m2/K", "as the paddle model gives", ("80 W/m2/K", "200 W/m2/K"))


class VapourRecompression(Line):
    """A compressor lifts a contact dryer's vapour until it condenses in the dryer's own wall.

    The dryer is a balance with an assumed rate. Starting it takes steam, which is not counted.
    """

    name, title = "vapour_recompression", "Contact dryer with vapour recompression"
    caution = (
        "No published sludge plant was found to check it against, and dust and fat in the vapour "
        "foul compressors. Ask a vendor for references."
    )

    def choices(self, brief: Brief) -> Choices:
        return {
            "top_up": [_NO_TOP_UP, _ELECTRIC, *[heat.BOILER] * bool(brief.fuel)],
            "lift": ["25 K", "35 K"],
        }

    def draw(self, draft: Draft, top_up: str, lift: str) -> None:
        brief, water = draft.brief, draft.water()
        wall = _wall(brief, lift)
        feed = "cake.out"
        if preheats := parts.can_preheat(brief):
            approach = Rule("65 K", "cake takes up heat badly, so it gets to about 60 °C")
            draft.add("preheater", HeatExchanger, "on the hot condensate", approach=approach)
            draft.connect("cake.out -> preheater.cold")
            feed = "preheater.cold_out"
        draft.add(
            "dryer",
            ContactDryer,
            outlet_dryness=percent_ds(brief.product_dryness, 10),
            wall_temperature=Rule(
                celsius(wall), f"{lift} above water's boiling point, and 10 K above the product's"
            ),
            heat_transfer_coefficient=_TRANSFER,
            heat_loss=parts.shell_loss(water, 1.5),
            shaft_power=parts.drive(draft.water(brief.dryness), 40.0),
        )
        parts.leak(draft, "leak", water, 0.01)
        pressure = rounded(h2o.saturation_pressure(wall + 8.0) / 1e5, "bar")
        draft.add(
            "compressor",
            VapourCompressor,
            outlet_pressure=Rule(pressure, "steam condenses 8 K above the wall"),
            drive_efficiency=Rule("95 %", "its motor and inverter", ("92 %", "97 %")),
        )
        remark = "the steam side of the dryer's wall; its vent purges the air"
        draft.add("jacket", Condenser, remark, outlet_temperature=celsius(wall + 2.0))
        draft.add("recovery", HeatRecovery, approach="2 K")
        draft.connect(f"{feed} -> dryer.feed", "leak.out -> dryer.gas")
        draft.connect("dryer.exhaust -> compressor.inlet", "compressor.out -> jacket.inlet")
        draft.connect("jacket.condensate -> compressor.water")
        draft.connect(*["compressor.unused_water -> preheater.hot"] * preheats)
        draft.connect("dryer.heat -> recovery.demand", "jacket.heat -> recovery.surplus")
        cooled = parts.cool_product(draft, "dryer.product")
        draft.make_trains(_LARGEST)
        if top_up == heat.BOILER:
            heat.supply(draft, top_up, {"recovery.top_up": wall})
        elif top_up == _ELECTRIC:
            heat.top_up_electrically(draft, "recovery.top_up")
        parts.reject(draft, "recovery.unused_heat", *cooled)


def _wall(brief: Brief, lift: str) -> float:
    """Dry sludge binds its water, and so boils hotter than water does."""
    activity = laws.water_activity(brief.sludge, 1.0 / brief.product_dryness - 1.0)
    water, product = (h2o.saturation_temperature(brief.pressure / a) for a in (1.0, activity))
    return float(
        round(max(water + read(lift, dim.TEMPERATURE_DIFFERENCE).value, product + 10.0)) + 0.15
    )
