"""What a solver needs of the dryers: coarse grids, first sizes, and smooth, bounded calls."""

import pytest
from pytest import approx

from properties import Gas
from tests.units.solar_halls import MATERIAL, SITE, cake
from units import BeltDryer, DrumDryer, PaddleDryer, State

FEED = cake(20_000, 0.25)
NO_GAS = Gas(0.0, 0.0, 0.0, 0.0, 0.0, SITE.pressure)
DRUM = {"diameter": "2 m", "length": "8 m", "speed": "12 rpm"}
PADDLE = {"area": "60 m2", "steam_pressure": "6 bar", "speed": "12 rpm"}


def air(flow, kelvin):
    return Gas.at(kelvin, SITE.pressure, n2=0.76 * flow, o2=0.23 * flow, co2=0.0, water=0.01 * flow)


def inputs(unit, gas, feed=FEED):
    values = unit.in_si(SITE.pressure, None)
    return {**values, "site": SITE, "sludge": MATERIAL, "feed": feed, "gas": gas}


@pytest.mark.parametrize(
    ("unit", "gas"),
    [
        (BeltDryer("belt", area="60 m2"), air(30.0, 400.0)),
        (DrumDryer("drum", direction="counter_current", **DRUM), air(4.0, 600.0)),
        (PaddleDryer("paddle", model="two_dimensional", **PADDLE), NO_GAS),
    ],
    ids=["belt", "drum", "paddle"],
)
def test_a_coarse_grid_is_near_the_full_one_and_never_finer(unit, gas):
    values = inputs(unit, gas)
    coarse = unit.coarse_settings(State(values))
    assert coarse and all(coarse[key] < values[key] for key in coarse)
    full, rough = (unit.run(State(v))["evaporation"] for v in (values, {**values, **coarse}))
    assert rough == approx(full, rel=0.02)
    assert not unit.coarse_settings(State({**values, **coarse}))


def test_the_paddles_of_the_markov_model_are_no_grid():
    unit = PaddleDryer("paddle", **PADDLE)
    assert not unit.coarse_settings(State(inputs(unit, NO_GAS)))
