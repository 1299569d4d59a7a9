"""A belt dryer in its closed loop of air."""

from flowsheet.case.brief import Brief
from flowsheet.lines.common import parts
from flowsheet.lines.common.draft import Draft, Rule
from flowsheet.lines.common.heat import hottest_from_waste
from flowsheet.lines.common.line import RuledOut
from flowsheet.lines.common.rules import (
    MARGIN,
    ambient_of,
    celsius,
    humidity,
    kg_per_hour,
    percent_ds,
    rounded,
)
from properties import dimensions as dim
from properties import sludge as laws
from properties import water as h2o
from properties.quantities import read
from units import BeltDryer, Fan, Heater, HeatExchanger, Mixer, Splitter

LARGEST = {"belt.area": 400.0}  # by judgement: two tiers of 4 m by 50 m
VELOCITIES = ("1 m/s", "1.4 m/s")
RECUPERATOR = "recuperator"
COLDEST_AIR, USUAL_AIR, HOTTEST_AIR = 313.15, 353.15, 368.15  # hotter air must be made inert
GLIDE = 5.0  # K; the coil warms the air by at least this
_USUAL_HUMIDITY, _MOST_HUMIDITY = 0.28, 0.55  # relative, of the air that meets the bed
_LEAST_CONDENSING = 6.0  # K below the dew point


def air_temperatures(brief: Brief) -> list[str]:
    """First those that the waste heat can give alone, or nearly."""
    found, waste = [], brief.waste_heat
    if waste and (hottest := hottest_from_waste(brief)) >= COLDEST_AIR:
        # At the second, all of the capacity can be used, down to the return temperature.
        steps = (hottest, waste.return_temperature - waste.approach + GLIDE, hottest - 10.0)
        found = [min(t, HOTTEST_AIR) for t in steps if COLDEST_AIR <= t <= hottest]
    found += [USUAL_AIR, HOTTEST_AIR] * bool(brief.fuel)
    return list(dict.fromkeys(map(celsius, found)))


def _dew_point(brief: Brief, air: float, coldest: float) -> float:
    """Humid air saves heat, but must stay well below the product's own water activity."""
    activity = laws.water_activity(brief.sludge, 1.0 / brief.product_dryness - 1.0)
    saturation = h2o.saturation_pressure(air)
    vapour = min(min(_USUAL_HUMIDITY, 0.55 * activity) * saturation, 0.2 * brief.pressure)
    vapour = max(vapour, h2o.saturation_pressure(coldest + _LEAST_CONDENSING))
    if (excess := vapour / saturation / min(_MOST_HUMIDITY, 0.8 * activity)) > 1.0:
        raise RuledOut(
            "heat_temperature",
            f"Air at {celsius(air)} stays too humid to dry to "
            f"{percent_ds(brief.product_dryness)}, as the site can cool it only to "
            f"{celsius(coldest)}.",
            100.0 * excess,  # any line that could be solved came nearer
        )
    return h2o.saturation_temperature(vapour)


def belt_loop(
    draft: Draft,
    cake: str,
    water: float,
    air: float,
    velocity: str,
    recovery: str,
    chilling: float = 15.0,
) -> list[str]:
    """It leaves `coil.heat` and `condenser.heat` open. Give the outlets of other surplus heat.

    `water` is the most that it evaporates. The air is chilled this far below its dew point.
    """
    brief = draft.brief
    coldest = ambient_of(brief).cooling_water + 6.0
    dew_point = _dew_point(brief, air, coldest)
    chilled = max(min(dew_point - chilling, 318.15), coldest)
    bleed = water / (humidity(dew_point, brief.pressure) - humidity(chilled, brief.pressure))
    area = 8e3 * water / (air - dew_point)  # a first guess
    circulation = max(read(velocity, dim.VELOCITY).value * area - bleed, 0.1 * bleed)

    draft.add(
        "belt",
        BeltDryer,
        area=rounded(area, "m2"),
        loading=Rule("60 kg/m2", "a bed of 10 cm"),
        belt_pressure_drop=Rule("200 Pa", "mesh, casing and ducts", ("100 Pa", "400 Pa")),
        heat_loss=parts.shell_loss(water, 1.5),
        drive_power=parts.drive(water, 8.0),
        layers=Rule(6, "a quick grid; the belt warns if it is too coarse"),
        steps=20,
    )
    draft.add("fan", Fan, "makes up what the loop loses", outlet_pressure="0 barg")
    draft.add(
        "bypass", Splitter, "its branch returns as it is", branch_flow=kg_per_hour(circulation)
    )
    draft.add("mix", Mixer)
    drop = Rule("150 Pa", "a finned coil", ("80 Pa", "250 Pa"))
    hottest = Rule(celsius(air), "the most that it gives")
    draft.add("coil", Heater, outlet_temperature=hottest, pressure_drop=drop)
    why = f"{chilling:g} K below the loop's dew point, if the site can"
    parts.condenser(draft, "condenser", chilled, why, pressure_drop="300 Pa")
    draft.add("bleed_fan", Fan, outlet_pressure="0 barg")

    def returned(dryness: float) -> str:
        load = draft.water(dryness) / draft.water()
        return kg_per_hour(load * bleed * (1.0 + humidity(chilled, brief.pressure)))

    flow = Rule(returned(brief.dryness), f"holds the dew point at about {celsius(dew_point)}")
    draft.add("purge", Splitter, "its rest goes to odour treatment", branch_flow=flow)
    draft.follow_cake("purge.branch_flow", returned)
    parts.leak(draft, "leak", water, 1.5)

    draft.connect(f"{cake} -> belt.feed", "leak.out -> mix.inlet", "mix.out -> coil.inlet")
    draft.connect("coil.out -> belt.gas", "belt.exhaust -> fan.inlet", "fan.out -> bypass.inlet")
    draft.connect("bypass.branch -> mix.inlet")
    wet, dried = "bypass.rest", "purge.branch"
    if recovery == RECUPERATOR:
        share = Rule("60 %", "a cross-flow plate exchanger", ("50 %", "70 %"))
        remark = "wet air warms the dried air"
        draft.add(
            RECUPERATOR, HeatExchanger, remark, effectiveness=share, hot_pressure_drop="300 Pa"
        )
        draft.connect(f"{wet} -> recuperator.hot", f"{dried} -> recuperator.cold")
        wet, dried = "recuperator.hot_out", "recuperator.cold_out"
    draft.connect(f"{wet} -> condenser.inlet", "condenser.vent -> bleed_fan.inlet")
    draft.connect("bleed_fan.out -> purge.inlet", f"{dried} -> mix.inlet")

    why = "Circulate as much air as passes the bed at this speed."
    draft.specify("belt.air_velocity", why, to=velocity, vary="bypass.branch_flow", if_unmet="warn")
    draft.specify(
        "belt.product.dryness",
        "Size the belt for the wettest cake. On any other, the air is turned cooler.",
        to=percent_ds(brief.product_dryness, 10),
        vary="belt.area",
        margin=MARGIN,
        trim="coil.outlet_temperature",
    )
    cool = Rule(celsius(coldest), "colder than it can leave the belt at any load")
    return parts.cool_product(draft, "belt.product", cool)
