"""The single extrudate against closed forms and an independent integration of its law."""

from math import exp, isnan, log, pi

import numpy as np
import pytest
from pytest import approx

from flowsheet import InputError
from properties import Gas, transport, water
from properties import sludge as laws
from units import BeltDryer, dry_extrudate
from units.framework.sections import default_sludge

PAPER = {
    "gas_temperature": "125 °C",
    "gas_velocity": "0.64 m/s",
    "humidity": "0.006 kg/kg",
    "water_content": "5.5 kg/kg",
}
AIR = Gas.air(398.15, 101_325.0, dry_flow=1.0, humidity=0.006)
FLOOR = laws.equilibrium_water_content(default_sludge(), AIR.relative_humidity)


def run(**changes):
    return dry_extrudate(**{**PAPER, **changes})


def minutes(curves, water_content):
    return curves.time_to(water_content=f"{water_content} kg/kg").to("min").magnitude


def test_it_follows_the_zones_law():
    from scipy.integrate import quad

    volume, area = pi / 4 * 0.012**2 * 0.015, pi * 0.012 * (0.006 + 0.015)
    solids = volume / (5.5 / 1000 + 1 / 1500)

    def seconds_per_unit(x):
        scale = ((1 / 1.5 + max(x, 0.4)) / (1 / 1.5 + 5.5)) ** (1 / 3)
        size = 6 * volume / area * scale
        reynolds = 0.64 * AIR.flow / AIR.volume_flow * size / transport.viscosity(398.15)
        h = (2 + 0.6 * reynolds**0.5 * 0.71 ** (1 / 3)) * transport.conductivity(398.15) / size
        outer = (h + 9) * area * scale**2 * (398.15 - AIR.wet_bulb)
        outer /= water.latent_heat(AIR.wet_bulb) * solids
        g = np.clip((2 - x) / 1.6, 0, 1)
        return 1 / ((1 - g) * outer + g * min(outer, 1.2e-3 * (min(x, 0.4) - FLOOR)))

    curves = run(temperature=f"{AIR.wet_bulb} K")
    for x in (4.0, 2.0, 1.0, 0.4, 0.1):
        expected = quad(seconds_per_unit, x, 5.5, points=[0.4, 2.0])[0] / 60
        assert minutes(curves, x) == approx(expected, rel=2e-3)


def test_about_an_hour_and_a_fifth_of_the_volume():
    curves = run()
    assert 50 < minutes(curves, 0.1) < 75
    assert curves.si("relative_volume")[-1] == approx((1 / 1.5 + 0.4) / (1 / 1.5 + 5.5))
    assert curves.si("relative_area") == approx(curves.si("relative_volume") ** (2 / 3))
    assert list(dict.fromkeys(curves["zone"])) == ["warming", "external", "mixed", "internal"]
    assert curves.cracking_time.to("min").magnitude == approx(minutes(curves, 2))
    assert curves["mass"][0].to("g").magnitude == approx(1.788, abs=1e-3)
    assert isnan(run(duration="5 min").cracking_time.magnitude)


@pytest.mark.parametrize("velocity", ["0.64 m/s", "1.03 m/s", "4 m/s"])
def test_velocity_has_no_effect_below_the_shrinkage_limit(velocity):
    curves = run(gas_velocity=velocity)
    expected = log((0.39 - FLOOR) / (0.05 - FLOOR)) / 1.2e-3 / 60
    assert minutes(curves, 0.05) - minutes(curves, 0.39) == approx(expected, rel=1e-4)


def test_the_drying_constant_follows_arrhenius():
    curves = run(gas_temperature="80 °C", humidity="0 kg/kg", duration="4 h")
    constant = 1.2e-3 * exp(25e3 / 8.314462618 * (1 / 398.15 - 1 / 353.15))
    assert minutes(curves, 0.1) - minutes(curves, 0.2) == approx(log(2) / constant / 60, rel=1e-3)


def test_it_takes_the_units_parameters_and_a_sludge():
    shared = {
        "piece_diameter": "8 mm",
        "piece_length": "30 mm",
        "cracking_water_content": "1.5 kg/kg",
        "shrinkage_limit": "0.5 kg/kg",
        "drying_constant": "2e-3 1/s",
        "activation_energy": "30 kJ/mol",
    }
    assert BeltDryer("belt", **shared).given() == shared
    curves = run(
        **shared, water_content=None, dryness="20 %DS", sludge={"solids_density": "2 t/m3"}
    )
    assert curves.si("relative_volume")[-1] == approx(1 / 4.5)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"gas_velocity": None}, "'gas_velocity' is missing"),
        ({"diameter": "8 mm"}, "piece_diameter"),
        ({"gas_temperature": "30 °C", "humidity": "0.1 kg/kg"}, "holds at most"),
        ({"gas_temperature": "2 °C", "humidity": "0 kg/kg"}, "freeze"),
        ({"shrinkage_limit": "3 kg/kg"}, "must be above"),
    ],
)
def test_bad_input(changes, words):
    with pytest.raises(InputError, match=words):
        run(**changes)
