"""Paddle dryer, two-dimensional model: Liu et al. (2023)

*Energies* 16, 3645. Its text gives neither the size of the laboratory dryer, nor the feed's
moisture, nor the model's coefficients. The laboratory rows therefore use our defaults in Chen's
pilot (1 m², 88 W/m²/K), filled to 0.9. We read the paper's flows as dry solids at a water content
of 4.5, which makes them round flows of cake: 0.727 kg/h is 4 kg/h. X is the water content at 40 %
of the length. The industrial rows are `examples/industrial_paddle.toml`, whose 70 m² are assumed.
"""

from itertools import pairwise
from pathlib import Path

import numpy as np

import flowsheet
from tests.plants import cake, case, wired
from tests.validation.page import Comparison
from units import PaddleDryer

INDUSTRIAL = Path(__file__).parents[2] / "examples" / "industrial_paddle.toml"
# Case: kg/h, °C, rpm.
TABLE_1 = {
    1: (0.727, 160, 19),
    3: (1.018, 160, 19),
    5: (1.492, 160, 19),
    7: (1.492, 160, 28),
    11: (1.492, 140, 19),
    12: (1.492, 180, 19),
}


def laboratory(solids=0.727, wall=160, speed=19, **changes):
    return case(
        "pilot_paddle",
        cake__flow=f"{5.5 * solids} kg/h",
        cake__moisture=f"{450 / 5.5} %",
        cake__temperature="20 °C",
        dryer__model="two_dimensional",
        dryer__fill=0.9,
        dryer__wall_temperature=f"{wall} °C",
        dryer__speed=f"{speed} rpm",
        **changes,
    ).solve()


def column(result, name, profile="length", unit="dryer"):
    return np.asarray(result.profile(unit, profile).columns[name].values)


def _water(**conditions):
    result = laboratory(**conditions)
    return np.interp(0.4, column(result, "position"), column(result, "water_content"))


def _falls(values):
    return all(first > second for first, second in pairwise(values))


def _trend(what, theirs, values, agrees):
    ours = "X = " + ", ".join(f"{value:.3f}" for value in values)
    return Comparison(what, theirs, ours, "prediction", bool(agrees))


def _trends():
    x = [_water(solids=flow) for flow in (0.727, 1.212, 1.818)]
    yield _trend("Feed of 0.727, 1.212, 1.818 kg/h", "wetter", x, _falls(x[::-1]))
    x = [_water(wall=wall) for wall in (140, 160, 180)]
    yield _trend("Wall at 140, 160, 180 °C", "drier", x, _falls(x))
    x = [_water(speed=speed) for speed in (10, 19, 28)]
    slight = _falls(x) and x[0] - x[2] < 0.05 * (4.5 - x[0])
    theirs = "slightly drier (read as under 5 % more evaporated)"
    yield _trend("Speed, low feed: 10, 19, 28 rpm", theirs, x, slight)
    x = [_water(solids=1.818, speed=speed) for speed in (10, 19, 28)]
    theirs = "drier, then barely changed (read as under half the gain)"
    yield _trend("Speed, high feed: 10, 19, 28 rpm", theirs, x, 0 < x[1] - x[2] < (x[0] - x[1]) / 2)
    x = [
        _water(sludge__solids_density=f"{rho} kg/m3", sludge__bed_density=f"{rho * 7 / 15} kg/m3")
        for rho in (400, 820, 2000)
    ]
    theirs = "drier, but not by much (read as under 20 % more evaporated)"
    slight = _falls(x) and x[0] - x[2] < 0.2 * (4.5 - x[0])
    yield _trend("Density of the solids: 400, 820, 2000 kg/m³", theirs, x, slight)


def _operating_points():
    for number, (solids, wall, speed) in TABLE_1.items():
        result = laboratory(solids, wall, speed)
        x = column(result, "water_content")
        yield Comparison(
            f"Table 1, case {number}: {solids} kg/h, {wall} °C, {speed} rpm",
            "only plotted",
            f"X falls from {x[0]:.2f} to {x[-1]:.2f}",
            "out of reach",
            None,
        )


def _spread(result, unit="dryer"):
    """Of the moisture over the depth at mid-length, in points, leaving out the first 2 mm."""
    position, depth, moisture = (
        column(result, name, "field", unit) for name in ("position", "depth", "moisture")
    )
    return 100 * np.ptp(moisture[(position == 0.5) & (depth > 2e-3)])


def _industrial():
    plant = flowsheet.load(INDUSTRIAL)
    result = plant.solve()
    markov, layered = (result[f"cake_{name}.flow"].m_as("kg/h") for name in ("markov", "layered"))
    yield Comparison(
        "Capacity of the industrial dryer, 80 to 32.5 % water",
        "not given; our two models should be within 15 %",
        f"{layered:,.0f} kg/h, against {markov:,.0f} by the Markov model",
        "prediction",
        abs(layered / markov - 1) < 0.15,
    )
    lost = 1 - result.si("layered.product.flow") / result.si("cake_layered.flow")
    yield Comparison(
        "Its loss of weight",
        "about 70 %",
        f"{100 * lost:.1f} %",
        "verification",
        0.68 < lost < 0.72,
    )
    rate = 3600 * column(result, "drying_rate", unit="layered")
    yield Comparison(
        "Its drying rate at the inlet, at its highest and at the outlet",
        "slow, then high, then much lower (read as under 70 %)",
        f"{rate[0]:.1f}, {rate.max():.1f}, {rate[-1]:.1f} kg/m²/h",
        "prediction",
        bool(max(rate[0], rate[-1]) < 0.7 * rate.max()),
    )
    phase = column(result, "phase", unit="layered")[rate.argmax()]
    yield Comparison("Phase of its highest rate", "sticky", phase, "prediction", phase == "sticky")
    mixed, unmixed = _spread(result, "layered"), _spread(_unmixed(layered))
    yield Comparison(
        "Mixing: spread of moisture at mid-length, beyond 2 mm from the wall",
        "almost uniform with mixing, and not without (Figures 2 and 12)",
        f"{mixed:.1f} points, against {unmixed:.0f} unmixed",
        "prediction",
        bool(mixed < 1 and unmixed > 10),
    )


def _unmixed(flow):
    given = flowsheet.load(INDUSTRIAL).units["layered"].given()
    feed = cake(flow=f"{flow} kg/h", dryness="20 %DS", temperature="20 °C")
    dryer = PaddleDryer("dryer", **given, mixing=False)
    return wired([feed, dryer], "cake.out -> dryer.feed").solve()


def comparisons():
    yield from _trends()
    yield from _operating_points()
    yield from _industrial()
    yield Comparison(
        "A crust on too hot a wall", "cuts the heat transfer", "not modelled", "out of reach", None
    )
