"""A contact dryer and a belt in two stages."""

from flowsheet.case.brief import Brief
from flowsheet.lines.common import belt, heat, parts
from flowsheet.lines.common.draft import Draft, Rule
from flowsheet.lines.common.line import Choices, Line, RuledOut
from flowsheet.lines.common.rules import celsius, percent_ds, share_of
from units import ContactDryer, HeatRecovery

_WALL, _AIR = 443.15, 353.15
_LARGEST = {"film.area": 100.0, **belt.LARGEST}  # by judgement
_RATE = Rule("40 kg/m2/h", "a thin film; Yangzhou's gives about 56", ("25 kg/m2/h", "56 kg/m2/h"))


class TwoStage(Line):
    """A thin-film dryer takes out the first water, and its vapour heats a belt for the rest.

    The thin-film dryer is a balance with an assumed rate.
    """

    name, title = "two_stage", "Thin-film dryer and belt"
    caution = "Vendors of such lines claim up to a third more heat than this balance gives."

    def choices(self, brief: Brief) -> Choices:
        supplies = heat.sources(brief, _WALL)
        # Waste heat that is too cold for the wall can still take some of the belt's load.
        if brief.fuel and heat.hottest_from_waste(brief) >= _AIR - belt.GLIDE:
            supplies = list(dict.fromkeys([*supplies, heat.TOPPED_UP]))
        return {
            "heat_supply": supplies,
            # A small first stage leaves the belt something to take from the waste heat.
            "first_stage": [*["40 %"] * (heat.TOPPED_UP in supplies), "60 %", "70 %"],
            "belt_recovery": [parts.NONE, belt.RECUPERATOR],
            "air_speed": belt.VELOCITIES,
        }

    def draw(
        self, draft: Draft, heat_supply: str, first_stage: str, belt_recovery: str, air_speed: str
    ) -> None:
        brief, share = draft.brief, share_of(first_stage)

        def between(cake: float) -> float:
            return 1.0 / ((1.0 - share) / cake + share / brief.product_dryness)

        if between(brief.driest) > brief.sludge.sticky_to:
            reason = "Its first stage would leave the cake too dry to extrude onto the belt."
            raise RuledOut("product", reason)
        water = share * draft.water()
        draft.add(
            "film",
            ContactDryer,
            outlet_dryness=Rule(percent_ds(between(brief.dryness)), f"{first_stage} of the water"),
            wall_temperature=celsius(_WALL),
            evaporation_rate=_RATE,
            heat_loss=parts.shell_loss(water),
            shaft_power=parts.drive(share * draft.water(brief.dryness), 35.0),
        )
        draft.follow_cake("film.outlet_dryness", lambda cake: percent_ds(between(cake)))
        parts.leak(draft, "film_leak", water, 0.05)
        draft.connect("cake.out -> film.feed", "film_leak.out -> film.gas")
        vapour = parts.vapour_train(draft, "film.exhaust", "film_")
        rest = draft.water() - water
        cooled = belt.belt_loop(draft, "film.product", rest, _AIR, air_speed, belt_recovery)
        draft.add("recovery", HeatRecovery, "the vapour heats the belt's air")
        draft.connect(f"{vapour} -> recovery.surplus", "coil.heat -> recovery.demand")
        draft.make_trains(_LARGEST)
        heat.supply(draft, heat_supply, {"film.heat": _WALL, "recovery.top_up": _AIR}, belt.GLIDE)
        parts.reject(draft, "recovery.unused_heat", "condenser.heat", *cooled)
