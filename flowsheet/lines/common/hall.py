"""A solar hall, and the search for its floor.

A hall's product jumps where its bed stops filling up, so a specification on it is slow. The floor
is therefore found here to a few percent, as halls are built, and typed into the case.
"""

from math import sqrt
from typing import Any

from flowsheet.case.brief import Brief
from flowsheet.lines.common.cases import cases_of, value_in
from flowsheet.lines.common.draft import Draft, Rule
from flowsheet.lines.common.line import Line, RuledOut
from flowsheet.lines.common.rules import ALL_YEAR, area_text, percent_ds, rounded
from flowsheet.plant import Plant
from flowsheet.result import Result
from properties import dimensions as dim
from properties.errors import InfeasibleError
from properties.quantities import to_text
from properties.weather.hours import Weather
from units import SolarHall

_YIELD = 0.95 / 3.6e6  # kg of water for each J of sunshine, for first estimates only
_LEAST_YIELD = 100.0  # kg/m² a year; no hall is built for less
_MARGIN, _CLOSE = 1.1, 1.03
_SHORT = 1e-3  # in dryness, as the hall's own warning has it
_DRIEST_CONTINUOUS = 0.85  # beyond this the model of a continuous bed asks for far too much floor
_UNDERSIZED = 0.85


def weather_of(brief: Brief) -> Weather:
    weather = brief.weather
    if weather is None or not weather.whole_years:
        raise RuledOut("weather", "It needs whole years of the site's weather, under [weather].")
    return weather


def yearly_yield(brief: Brief) -> float:
    """A first estimate of what the sun evaporates, in kg/m² a year."""
    weather = weather_of(brief)
    return max(_YIELD * weather.irradiation / weather.whole_years, _LEAST_YIELD)


def _is_dry_enough(brief: Brief, worst_month: float) -> bool:
    return worst_month >= brief.product_dryness - _SHORT


class Hall(Line):
    """The base of the halls that dry all the way."""

    runs_all_year = True
    caution = "A hall does not disinfect its product, and its exhaust air is not treated here."

    def add_hall(self, draft: Draft, from_heat: float = 0.0, **parameters: Any) -> None:
        """`from_heat` is the share of the water that the floor's heat may evaporate."""
        brief, target = draft.brief, percent_ds(draft.brief.product_dryness, 10)
        water = draft.water() * ALL_YEAR
        guess = water * max(1.0 - 0.7 * from_heat, 0.25) / yearly_yield(brief)
        batches = {"operation": Rule("batch", "a batch has no wet end, and so gets drier")}
        ways: list[dict[str, Any]] = [{}]
        if brief.product_dryness > _DRIEST_CONTINUOUS:
            ways.insert(0, {**batches, "batches": 12})
        for way in ways:
            words = {"target_dryness": target, **way, **parameters}
            if area := _least_floor(draft, words, guess, water / _LEAST_YIELD):
                why = "dries the wettest cake in every month, with 10 % to spare"
                draft.add("hall", SolarHall, area=Rule(rounded(_MARGIN * area, "m2"), why), **words)
                draft.connect("cake.out -> hall.feed")
                return
        raise RuledOut(
            "climate",
            f"In this climate it does not reach {target} in every month, even on "
            f"{area_text(water / _LEAST_YIELD)}.",
        )

    def review(self, brief: Brief, result: Result) -> None:
        for state in cases_of(result).values():
            worst = value_in(state, "hall.worst_month_dryness")
            if not _is_dry_enough(brief, worst):
                reason = f"The product of its worst month is only {percent_ds(worst)}."
                raise RuledOut("climate", reason)
        floor = result.si("plant.footprint")
        if floor > brief.land and any(each.code == "pessimistic" for each in result.warnings):
            raise RuledOut(
                "land",
                f"It needs about {area_text(floor)}, and the site has {area_text(brief.land)}. "
                f"Above {percent_ds(_DRIEST_CONTINUOUS)} the model asks for too much floor, so "
                "try a wetter product or ask a vendor.",
                floor / brief.land,
            )

    def resize_in_bands(self, plant: Plant, result: Result) -> None:
        """A hall that is somewhat too small is always full, so its floor follows smoothly."""
        cake, product = result.si("cake.dryness"), result.si("hall.target_dryness")
        dryness = 1.0 / (1.0 / cake - _UNDERSIZED * (1.0 / cake - 1.0 / product))
        plant.set("hall.area", rounded(0.6 * result.si("hall.area"), "m2"))
        plant.specify("hall.mean_dryness", to_text(dryness, dim.DRYNESS), vary="hall.area")


def _least_floor(draft: Draft, words: dict[str, Any], guess: float, most: float) -> float | None:
    brief = draft.brief
    alone = Draft(brief, "Hall", all_year=True)
    alone.add("hall", SolarHall, area="1 m2", **words)
    alone.connect("cake.out -> hall.feed")
    plant = alone.plant()
    plant.site.set(size_for=None)
    plant.set("cake.dryness", percent_ds(brief.wettest, 10))

    def is_enough(area: float) -> bool:
        plant.set("hall.area", rounded(area, "m2", 6))
        try:
            return _is_dry_enough(brief, plant.solve().si("hall.worst_month_dryness"))
        except InfeasibleError:  # no year repeats just where the bed stops filling up
            return False

    low = high = min(guess, most)
    if is_enough(high):
        while is_enough(low := low / 1.5):
            high = low
            if low < 1e-3 * guess:
                return high
    else:
        while not is_enough(high := min(1.5 * high, most)):
            low = high
            if high >= most:
                return None
    while high > _CLOSE * low:
        middle = sqrt(low * high)
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high
