"""Holding a solved plant against the brief's limits, in each case that it is sized for."""

from math import inf

from flowsheet.case.brief import Brief
from flowsheet.lines import RuledOut
from flowsheet.lines.common.cases import cases_of, most, value_in
from flowsheet.lines.common.rules import area_text, kilowatts, percent_ds
from flowsheet.result import Result
from properties.errors import FlowsheetError

NO_SOLUTION = "no_solution"
_SHORT = 1e-3  # in dryness
_NOTHING = 1e-6  # of the heat that the water takes


def check_limits(brief: Brief, result: Result, may_buy_heat: bool = False) -> None:
    """Raise `RuledOut` for the first limit that the plant breaks."""
    least = _NOTHING * 2.5e6 * result.si("plant.evaporation")
    drynesses = [value_in(state, "plant.product_dryness") for state in cases_of(result).values()]
    if not all(dryness >= brief.product_dryness - _SHORT for dryness in drynesses):
        reached = f"only {percent_ds(min(drynesses))}" if sum(drynesses) > 0.0 else "not dried"
        reason = f"Its product is {reached}, and {percent_ds(brief.product_dryness)} is wanted."
        raise RuledOut("product", reason)
    if not brief.fuel and most(result, "plant.fuel_lhv") > least:
        raise RuledOut("fuel", "It burns fuel, and the site has none.")
    _check_heat(brief, result, least, may_buy_heat)
    if (floor := result.si("plant.footprint")) > brief.land:
        reason = f"It needs about {area_text(floor)}, and the site has {area_text(brief.land)}."
        raise RuledOut("land", reason, floor / brief.land)


def _check_heat(brief: Brief, result: Result, least: float, may_buy_heat: bool) -> None:
    waste, used = brief.waste_heat, most(result, "plant.waste_heat")
    capacity = waste.capacity if waste else 0.0
    short = 0.0 if may_buy_heat and brief.fuel else most(result, "plant.bought_heat")
    if used > capacity + least:
        reason = (
            f"It takes {kilowatts(used)} of waste heat, and the site has {kilowatts(capacity)}."
        )
        raise RuledOut("heat_capacity", reason, used / capacity if capacity else inf)
    if short <= least:
        return
    if not used > 0.0:
        raise RuledOut("fuel", f"It lacks {kilowatts(short)} of heat that the site cannot give.")
    is_full = used > 0.999 * capacity
    raise RuledOut(
        "heat_capacity" if is_full or used + short > capacity else "heat_temperature",
        f"It needs {kilowatts(used + short)} of heat for the wettest cake, and the waste heat "
        f"gives {kilowatts(used)}{' at the temperature that it needs' * (not is_full)}."
        + " There is no fuel to top it up."
        * (not brief.fuel),
        (used + short) / used,
    )


def unsolved(error: FlowsheetError) -> RuledOut:
    """No verdict on the line, but only on our solve of it."""
    return RuledOut(
        NO_SOLUTION, "No solution was found. " + " ".join(f.message for f in error.faults)
    )
