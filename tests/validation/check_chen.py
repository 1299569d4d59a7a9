"""Paddle dryer, Markov model: Chen et al. (2016)

*Drying Technology* 34, 1979-1990. The rows use `tests/cases/pilot_paddle.toml`: 4 kg/h of cake, a
wall at 160 °C and 42 rpm, unless a row says otherwise. The paper gives the area, the cells and the
paddles' diameter; the volume, the holdup and the bed's properties are assumed. The industrial range
is quoted second-hand, from taylorfrancis.com/chapters/edit/10.1201/9781482273489-20.
"""

from itertools import pairwise

import numpy as np

import flowsheet
from tests.plants import case
from tests.validation.check_liu import INDUSTRIAL, column
from tests.validation.page import Comparison


def pilot(**changes):
    return case("pilot_paddle", **changes).solve()


def _trend(what, theirs, address, settings, matters):
    """An effect matters if each step is over 5 points of dryness, and is small if all are under."""
    dryness = [100 * pilot(**{address: each}).si("dryer.product.dryness") for each in settings]
    steps = [second - first for first, second in pairwise(dryness)]
    agrees = min(steps) > 5 if matters else max(map(abs, steps)) < 5
    ours = ", ".join(f"{each:.1f}" for each in dryness) + " %DS"
    return Comparison(f"{what}: {', '.join(settings)}", theirs, ours, "prediction", agrees)


def _rate_at(result, water_content=2.0):
    """In kg/m²/h of heated area."""
    water, rate = (column(result, name)[::-1] for name in ("water_content", "drying_rate"))
    return 3600 * np.interp(water_content, water, rate)


def _rates():
    low, high = _rate_at(pilot(cake__flow="2 kg/h")), _rate_at(pilot())
    yield Comparison(
        "Drying rate at a water content of 2, at 2 and 4 kg/h",
        "the same",
        f"{low:.2f}, {high:.2f} kg/m²/h",
        "prediction",
        bool(abs(low / high - 1) < 0.03),
    )
    rates = [_rate_at(pilot(dryer__wall_temperature=f"{t} °C")) for t in (140, 160, 180)]
    yield Comparison(
        "The same with the wall at 140, 160, 180 °C",
        "rises",
        ", ".join(f"{rate:.2f}" for rate in rates) + " kg/m²/h",
        "prediction",
        bool(rates[0] < rates[1] < rates[2]),
    )
    small, large = (_rate_at(pilot(dryer__holdup=f"{kg} kg")) / kg for kg in (2, 3))
    yield Comparison(
        "The same for each m² in contact, at a holdup of 2 and 3 kg",
        "does not depend on slope",
        f"differs by {100 * abs(small / large - 1):.1f} %",
        "prediction",
        bool(abs(small / large - 1) < 0.03),
    )
    result = pilot(cake__flow="2 kg/h", sludge__sticky_range="chen")
    moisture, rate, phase = (column(result, name) for name in ("moisture", "drying_rate", "phase"))
    pasty, sticky, granular = (
        36 * np.polyfit(moisture[phase == name], rate[phase == name], 1)[0]
        for name in ("pasty", "sticky", "granular")
    )
    yield Comparison(
        "Fall of the rate at 2 kg/h, over 83-60, 60-16 and 16-0 % water",
        "fast, slow, fast",
        f"{pasty:.3f}, {sticky:.3f}, {granular:.3f} kg/m²/h a point",
        "prediction",
        bool(0 < sticky < min(pasty, granular)),
    )


def _industrial_range():
    lines = {
        "`examples/industrial_paddle.toml`": (flowsheet.load(INDUSTRIAL), "markov"),
        "`examples/paddle_line.toml`, back-mixed": (
            flowsheet.load(INDUSTRIAL.with_name("paddle_line.toml")),
            "dryer",
        ),
    }
    for name, (plant, dryer) in lines.items():
        rate = 3600 * plant.solve().si(f"{dryer}.evaporation_rate")
        yield Comparison(
            f"Steam-heated agitated dryers: {name}",
            "10-20 kg/m²/h",
            f"{rate:.1f} kg/m²/h",
            "calibration",
            10 <= rate <= 20,
        )


def comparisons():
    yield _trend("Feed", "drier", "cake__flow", ("4 kg/h", "2 kg/h"), True)
    yield _trend("Wall", "drier", "dryer__wall_temperature", ("140 °C", "160 °C", "180 °C"), True)
    yield _trend("Speed", "no clear difference", "dryer__speed", ("28 rpm", "42 rpm"), False)
    holdups = ("2 kg", "2.5 kg", "3 kg")
    yield _trend("Holdup, which a lower slope raises", "drier", "dryer__holdup", holdups, True)
    yield _trend("Recirculation", "small influence", "dryer__recirculation", ("2", "5"), False)
    yield from _rates()
    critical = pilot()["dryer.critical_speed"].m_as("rpm")
    yield Comparison(
        "Critical speed", "20 rpm", f"{critical:.1f} rpm", "calibration", abs(critical - 20) < 1
    )
    yield from _industrial_range()
    for what, theirs, ours in (
        ("Measured moisture along the dryer", "only plotted", ""),
        ("Holdup at slopes of 1, 3 and 5°", "measured, but not given", "an input"),
        ("Sweep steam at 140 and 160 °C", "almost the same", "no effect, by assumption"),
        ("Holdup at high feed", "higher near the inlet", "even, by assumption"),
        ("Outlet at slopes of 1 and 5°", "wetted again by condensate", "not modelled"),
    ):
        yield Comparison(what, theirs, ours, "out of reach", None)
