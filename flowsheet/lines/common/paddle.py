"""A paddle dryer with its vapour train."""

from flowsheet.case.brief import Brief
from flowsheet.lines.common import parts
from flowsheet.lines.common.draft import Draft, Rule
from flowsheet.lines.common.heat import hottest_from_waste
from flowsheet.lines.common.rules import MARGIN, celsius, percent_ds, rounded
from properties import water as h2o
from units import PaddleDryer

LARGEST = {"dryer.area": 280.0}  # Komline's range ends at about 279 m²
COLDEST_WALL, USUAL_WALL, HOTTEST_WALL = 413.15, 433.15, 453.15


def wall_temperatures(brief: Brief) -> list[str]:
    """Within the range of the model's source. The hottest leaves most room to turn down."""
    from_waste = [min(hottest_from_waste(brief), HOTTEST_WALL)]
    walls = [t for t in from_waste if t >= COLDEST_WALL]
    return list(dict.fromkeys(map(celsius, [*walls, HOTTEST_WALL, USUAL_WALL])))


def paddle_dryer(draft: Draft, feed: str, water: float, wall: float) -> None:
    """It leaves `dryer.product`, `dryer.heat` and `condenser.heat` open."""
    steam = rounded((h2o.saturation_pressure(wall) - draft.brief.pressure) / 1e5, "barg", 2)
    draft.add(
        "dryer",
        PaddleDryer,
        area=rounded(2e4 * water / (wall - 373.15), "m2"),
        wall_temperature=Rule(celsius(wall), f"the most that it gets: steam at {steam}"),
        speed="12 rpm",
        heat_loss=parts.shell_loss(water),
        shaft_power_per_area=Rule(
            "300 W/m2", "about 25 kWh for each tonne of water", ("180 W/m2", "500 W/m2")
        ),
        sticky_contact_factor=Rule(0.85, "sticky sludge clings to the wall", (0.7, 1.0)),
        sticky_power_factor=Rule(1.5, "the torque peaks in the sticky range", (1.0, 2.0)),
    )
    parts.leak(draft, "leak", water, 0.05)
    draft.connect(f"{feed} -> dryer.feed", "leak.out -> dryer.gas")
    parts.vapour_train(draft, "dryer.exhaust")
    draft.specify(
        "dryer.product.dryness",
        "Size the dryer for the wettest cake. On any other, its wall is turned cooler.",
        to=percent_ds(draft.brief.product_dryness, 10),
        vary="dryer.area",
        margin=MARGIN,
        trim="dryer.wall_temperature",
    )
