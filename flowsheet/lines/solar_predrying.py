"""A solar hall ahead of a thermal dryer."""

from flowsheet.case.brief import Brief
from flowsheet.lines.common import belt, heat, paddle, parts
from flowsheet.lines.common.draft import Draft, Rule
from flowsheet.lines.common.hall import weather_of, yearly_yield
from flowsheet.lines.common.line import Choices, Line, RuledOut
from flowsheet.lines.common.rules import area_text, kelvin, percent, percent_ds, rounded, share_of
from units import Mixer, SolarHall, Splitter

_BELT, _PADDLE = "belt", "paddle"
_DRYER_HEAT = 3.0e6  # J for each kg of water
_OF_THE_LAND = 0.7  # the rest is for the hall's walls and for the dryer
_LEAST_SHARE = 0.05  # of the water; a smaller hall would only be a token


class SolarPredrying(Line):
    """A solar hall takes out some of the water, and a thermal dryer the rest.

    The dryer can take the wettest cake alone, as it must in a frost. Its figures are those of the
    year's mean feed.
    """

    name, title = "solar_predrying", "Solar hall ahead of a thermal dryer"

    def choices(self, brief: Brief) -> Choices:
        weather_of(brief)
        supplies = heat.sources(brief, belt.COLDEST_AIR)
        return {
            "heat_supply": supplies,
            "dryer": [f"{_BELT} at {air}" for air in belt.air_temperatures(brief)] + [_PADDLE],
            "hall_share": ["35 %", "20 %"],
        }

    def draw(self, draft: Draft, heat_supply: str, dryer: str, hall_share: str) -> None:
        feed, area = self._hall(draft, hall_share)
        shared = ("frost_bypass", "hall", "join")
        if dryer == _PADDLE:
            wall = kelvin(paddle.wall_temperatures(draft.brief)[0])
            paddle.paddle_dryer(draft, feed, draft.water(), wall)
            cooled = parts.cool_product(draft, "dryer.product")
            draft.make_trains(paddle.LARGEST, shared)
            heat.supply(draft, heat_supply, {"dryer.heat": wall})
        else:
            air = kelvin(dryer.partition(" at ")[2])
            cooled = belt.belt_loop(
                draft, feed, draft.water(), air, belt.VELOCITIES[0], belt.RECUPERATOR
            )
            draft.make_trains(belt.LARGEST, shared)
            heat.supply(draft, heat_supply, {"coil.heat": air}, belt.GLIDE)
        parts.reject(draft, "condenser.heat", *cooled)
        if heat_supply == heat.TOPPED_UP:
            _allow_for_winter(draft, area)

    @staticmethod
    def _hall(draft: Draft, share: str) -> tuple[str, float]:
        brief = draft.brief
        # Of the driest cake, since a summer's month evaporates over twice the mean.
        water = draft.trains * draft.water(brief.driest) * brief.operating_time
        whole = water / yearly_yield(brief)
        area, why = share_of(share) * whole, f"for about {share} of the driest cake's water"
        if area > _OF_THE_LAND * brief.land:
            area, why = _OF_THE_LAND * brief.land, "70 % of the land"
        if area < _LEAST_SHARE * whole:
            needed = _LEAST_SHARE * whole / _OF_THE_LAND
            reason = f"Even for 5 % of the water its hall needs {area_text(needed)}"
            reason += f", and the site has {area_text(brief.land)}."
            raise RuledOut("land", reason, needed / brief.land)
        draft.add("frost_bypass", Splitter, fraction="0 %")
        draft.add(
            "hall",
            SolarHall,
            area=Rule(rounded(area, "m2"), why),
            min_depth=Rule("0.15 m", "it keeps this depth, and so stores nothing"),
            target_dryness=Rule(percent_ds(brief.wettest, 10), "so that all may leave"),
        )
        draft.add("join", Mixer)
        draft.connect("cake.out -> frost_bypass.inlet", "frost_bypass.rest -> hall.feed")
        draft.connect("frost_bypass.branch -> join.inlet", "hall.product -> join.inlet")
        draft.add_scenario("frost", "the hall gives nothing", {"frost_bypass.fraction": "100 %"})
        return "join.out", area


def _allow_for_winter(draft: Draft, area: float) -> None:
    """Winter's cake needs more than the waste heat has, even if the year's mean does not."""
    brief, weather = draft.brief, weather_of(draft.brief)
    assert brief.waste_heat
    water = draft.trains * draft.water(brief.dryness)
    by_the_sun = area * yearly_yield(brief) / brief.operating_time
    sun = [weather.irradiance[weather.months == month].mean() for month in range(1, 13)]
    months = [max(water - by_the_sun * each * 12.0 / (sum(sun) or 1.0), 0.0) for each in sun]
    most = brief.waste_heat.capacity / _DRYER_HEAT
    covered = sum(min(month, most) for month in months) / sum(months)
    if covered < 0.99 * min(1.0, 12.0 * most / sum(months)):
        draft.specify(
            "waste_heat.coverage",
            "Winter's cake needs more than the waste heat has, so month by month it covers no more "
            "than this. Remove this for 'flowsheet year', which follows the seasons itself.",
            at_most=percent(covered),
            vary="waste_heat.capacity",
            between=("0 kW", brief.table("waste_heat").typed("capacity")),
            prefer="most",
        )
