"""Where a line's heat comes from: the site's waste heat, a boiler, or one behind the other."""

from collections.abc import Mapping

from flowsheet.case.brief import Brief
from flowsheet.lines.common.draft import Draft, Rule
from flowsheet.lines.common.line import RuledOut
from flowsheet.lines.common.rules import DRYING_HEAT, celsius
from units import Boiler, ElectricBoiler, HeatSource

WASTE, TOPPED_UP, BOILER = "waste heat", "waste heat and boiler", "boiler"
NO_HEAT = "It needs heat, and the site has neither fuel nor waste heat."
_HOTTEST_WATER = 383.15
_MAY_DO_ALONE = 0.6  # of the heat that is estimated


def heat_estimate(brief: Brief) -> float:
    """For the wettest cake, in W."""
    return DRYING_HEAT * brief.solids_flow * (1.0 / brief.wettest - 1.0 / brief.product_dryness)


def hottest_from_waste(brief: Brief) -> float:
    """What the waste heat can bring a user to, with 5 K to spare; 0 if there is none."""
    waste = brief.waste_heat
    return waste.supply_temperature - waste.approach - 5.0 if waste else 0.0


def sources(brief: Brief, coldest: float, share: float = 1.0) -> list[str]:
    """The supplies worth trying for a user that needs `coldest`, and this share of the heat."""
    waste, found = brief.waste_heat, []
    if waste and hottest_from_waste(brief) >= coldest:
        alone = waste.capacity >= _MAY_DO_ALONE * share * heat_estimate(brief)
        found = [WASTE] * (alone or not brief.fuel) + [TOPPED_UP] * bool(brief.fuel)
    if brief.fuel:
        return [*found, BOILER]
    if not found:
        raise too_cold(brief, coldest) if waste else RuledOut("fuel", NO_HEAT)
    return found


def too_cold(brief: Brief, needed: float) -> RuledOut:
    assert brief.waste_heat
    supply = brief.waste_heat.supply_temperature
    hot_enough = needed + supply - hottest_from_waste(brief)
    return RuledOut(
        "heat_temperature",
        f"It needs heat at {celsius(hot_enough)}, but the waste heat is at {celsius(supply)}"
        + ", and the site has no fuel" * (not brief.fuel)
        + ".",
    )


def add_waste_heat(draft: Draft, *demands: str) -> str:
    """Give the outlet of the demand that is left."""
    draft.add("waste_heat", HeatSource, **draft.brief.table("waste_heat").given())
    draft.connect(*(f"{demand} -> waste_heat.demand" for demand in demands))
    return "waste_heat.top_up"


def top_up_electrically(draft: Draft, demand: str) -> None:
    draft.add("boiler", ElectricBoiler, "makes up the losses")
    draft.connect(f"{demand} -> boiler.demand")


def supply(draft: Draft, source: str, demands: Mapping[str, float], glide: float = 0.0) -> None:
    """Serve each demand, given with its temperature. One that glides starts that much colder."""
    left, hottest = list(demands), max(demands.values())
    if source != BOILER:
        reach = hottest_from_waste(draft.brief) + (glide if source == TOPPED_UP else 0.0)
        served = [name for name in left if demands[name] <= reach + 0.05]
        if not served or (source == WASTE and served != left):
            raise too_cold(draft.brief, hottest)
        left = [add_waste_heat(draft, *served), *(name for name in left if name not in served)]
    if source == WASTE:
        return
    if hottest + 12.0 <= _HOTTEST_WATER:
        hot = Rule(celsius(hottest + 12.0), "12 K above its hottest user")
        medium = {"medium": "hot_water", "supply_temperature": hot, "temperature_drop": "10 K"}
    else:
        hot = Rule(celsius(hottest + 5.0), "saturated steam, 5 K above its hottest user")
        medium = {"supply_temperature": hot}
    draft.add("boiler", Boiler, fuel=draft.brief.fuel, **medium)
    draft.connect(*(f"{demand} -> boiler.demand" for demand in left))
