"""Small parts of several lines. Each that takes sludge is given an outlet, and returns the next."""

from typing import Any

from flowsheet.case.brief import Brief
from flowsheet.lines.common.draft import Draft, Rule
from flowsheet.lines.common.line import RuledOut
from flowsheet.lines.common.rules import (
    TONNE_AN_HOUR,
    ambient_of,
    celsius,
    kg_per_hour,
    kilowatts,
    percent_ds,
)
from units import (
    AirFeed,
    BackMixer,
    Condenser,
    Cooler,
    Fan,
    Heater,
    HeatRecovery,
    HeatRejection,
    Splitter,
)

NONE, HOT_RECYCLE, COOLED_RECYCLE = "none", "hot recycle", "cooled recycle"
PREHEATING = "cake preheated by the vapour"
_SHELL_LOSS = 20e3  # W at 1 t/h of water, which is 3 % of the duty
_PAST_STICKY, _LEAST_STEP = 0.03, 0.07  # in dryness: to the mix, and from there to the product
_PREHEATED = 333.15
_DUSTY = 0.80


def estimate(value: float, text: Any, why: str, low: float = 0.5, high: float = 2.0) -> Rule:
    """A value that may be off by these factors. `text` writes an SI value."""
    return Rule(text(value), why, (text(low * value), text(high * value)))


def shell_loss(water: float, factor: float = 1.0) -> Rule:
    """Of a dryer that evaporates so many kg/s. A belt's casing is larger than a trough."""
    loss = factor * _SHELL_LOSS * (water / TONNE_AN_HOUR) ** (2.0 / 3.0)
    why = f"{kilowatts(factor * _SHELL_LOSS)} at 1 t/h of water, to the power 2/3"
    return estimate(loss, kilowatts, why)


def drive(water: float, kwh_per_tonne: float) -> Rule:
    why = f"{kwh_per_tonne:g} kWh for each tonne of water"
    return estimate(3600.0 * kwh_per_tonne * water, kilowatts, why, 0.6, 1.5)


def leak(draft: Draft, name: str, water: float, share: float) -> None:
    flow = estimate(share * water, kg_per_hour, f"{100 * share:g} % of the water that evaporates")
    draft.add(name, AirFeed, "air that leaks in through the seals", dry_flow=flow)


def condenser(draft: Draft, name: str, outlet: float, why: str, **more: Any) -> None:
    cooling = ambient_of(draft.brief).cooling_water
    draft.add(
        name,
        Condenser,
        outlet_temperature=Rule(celsius(outlet), why),
        cooling_water_temperature=Rule(celsius(cooling), "4 K above the wet bulb, or 10 °C"),
        cooling_water_rise="5 K",
        **more,
    )


def vent_temperature(brief: Brief) -> float:
    return max(313.15, ambient_of(brief).cooling_water + 10.0)


def vapour_train(draft: Draft, exhaust: str, prefix: str = "") -> str:
    """Condense a contact dryer's vapour, and give the outlet of that heat."""
    name, fan = f"{prefix}condenser", f"{prefix}fan"
    condenser(draft, name, vent_temperature(draft.brief), "cool enough for a biofilter")
    draft.add(fan, Fan, "to odour treatment", pressure_rise="3000 Pa")
    draft.connect(f"{exhaust} -> {name}.inlet", f"{name}.vent -> {fan}.inlet")
    return f"{name}.heat"


def can_preheat(brief: Brief) -> bool:
    return brief.cake_temperature < _PREHEATED - 10.0


def preheat(draft: Draft, cake: str, surplus: str) -> tuple[str, str]:
    """Give the outlets of the warm cake, and of the heat that is left."""
    warm = Rule(celsius(_PREHEATED), "cake takes up heat badly, so no more is asked")
    draft.add("preheater", Heater, outlet_temperature=warm)
    draft.add("recovery", HeatRecovery)
    draft.connect(f"{cake} -> preheater.inlet", "preheater.heat -> recovery.demand")
    draft.connect(f"{surplus} -> recovery.surplus")
    return "preheater.out", "recovery.unused_heat"


def mix_dryness(brief: Brief) -> float:
    """That of a mix which is safely past the sticky range."""
    mix = brief.sludge.sticky_to + _PAST_STICKY
    if brief.product_dryness < mix + _LEAST_STEP or brief.driest >= mix:
        raise RuledOut(
            "product",
            f"It must be fed granules of {percent_ds(mix)}, past the sticky range. Back-mixing "
            f"gives those only from a wetter cake and a product of {percent_ds(mix + _LEAST_STEP)} "
            "or more.",
        )
    return mix


def back_mix(draft: Draft, cake: str, product: str, scheme: str, power: Rule) -> tuple[str, str]:
    """Give the outlets of the mix and of the product that is not returned."""
    mix = percent_ds(mix_dryness(draft.brief))
    draft.add("mixer", BackMixer, "kneads dried product into the cake", specific_power=power)
    draft.add("split", Splitter, "its branch goes back to the mixer")
    draft.connect(f"{cake} -> mixer.wet", f"{product} -> split.inlet")
    if scheme == COOLED_RECYCLE:
        cool = celsius(vent_temperature(draft.brief))
        draft.add("recycle_cooler", Cooler, outlet_temperature=cool)
        draft.connect("split.branch -> recycle_cooler.inlet", "recycle_cooler.out -> mixer.dry")
    else:
        draft.connect("split.branch -> mixer.dry")
    why = "Return enough product to enter the dryer 3 points past the sticky range."
    draft.specify("mixer.out.dryness", why, to=mix, vary="split.fraction")
    return "mixer.out", "split.rest"


def cool_product(draft: Draft, product: str, outlet: Rule | None = None) -> list[str]:
    """Hot, dry product heats itself in a store. Give the outlet of its heat, if it is cooled."""
    if draft.brief.product_dryness < _DUSTY:
        return []
    cool = outlet or Rule(celsius(vent_temperature(draft.brief)), "safe to store")
    draft.add("cooler", Cooler, outlet_temperature=cool)
    draft.connect(f"{product} -> cooler.inlet")
    return ["cooler.heat"]


def reject(draft: Draft, *surpluses: str) -> None:
    share = Rule("1.5 %", "the fans and pumps of a wet tower", ("0.8 %", "3 %"))
    draft.add("tower", HeatRejection, cooling="wet", approach="4 K", power_share=share)
    draft.connect(*(f"{surplus} -> tower.surplus" for surplus in surpluses))
