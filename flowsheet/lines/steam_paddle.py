"""The steam-heated paddle dryer."""

from flowsheet.case.brief import Brief
from flowsheet.lines.common import heat, paddle, parts
from flowsheet.lines.common.draft import Draft, Rule
from flowsheet.lines.common.line import Choices, Line
from flowsheet.lines.common.parts import COOLED_RECYCLE, HOT_RECYCLE, NONE, PREHEATING
from flowsheet.lines.common.rules import kelvin

_MIXER = Rule("2 kWh/t", "a twin-shaft mixer", ("1 kWh/t", "4 kWh/t"))


class SteamPaddle(Line):
    """Steam heats the trough and the paddles. The vapour is condensed, so little gas is left."""

    name, title = "steam_paddle", "Steam paddle dryer"

    def choices(self, brief: Brief) -> Choices:
        return {
            "heat_supply": heat.sources(brief, paddle.COLDEST_WALL),
            "wall": paddle.wall_temperatures(brief),
            "back_mixing": [NONE, HOT_RECYCLE, COOLED_RECYCLE],
            "heat_recovery": [NONE, *[PREHEATING] * parts.can_preheat(brief)],
        }

    def draw(
        self, draft: Draft, heat_supply: str, wall: str, back_mixing: str, heat_recovery: str
    ) -> None:
        feed, product, surplus = "cake.out", "dryer.product", "condenser.heat"
        if heat_recovery == PREHEATING:
            feed, surplus = parts.preheat(draft, feed, surplus)
        if back_mixing != NONE:
            feed, product = parts.back_mix(draft, feed, product, back_mixing, _MIXER)
        paddle.paddle_dryer(draft, feed, draft.water(), kelvin(wall))
        cooled = parts.cool_product(draft, product)
        cooled += ["recycle_cooler.heat"] * (back_mixing == COOLED_RECYCLE)
        draft.make_trains(paddle.LARGEST)
        heat.supply(draft, heat_supply, {"dryer.heat": kelvin(wall)})
        parts.reject(draft, surplus, *cooled)
