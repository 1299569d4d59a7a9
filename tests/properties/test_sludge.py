from math import exp, isnan

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

from flowsheet import InputError
from properties import Sludge
from properties import sludge as laws
from units.framework.sections import SiteSettings, default_sludge

MATERIAL = default_sludge()


def sludge(solids, water, temperature, material=MATERIAL):
    share = material.organic_share
    return Sludge.at(
        temperature,
        organic=solids * share,
        mineral=solids * (1 - share),
        water=water,
        material=material,
    )


@pytest.mark.parametrize("water_content", [0.0, 0.5, 4.0])
def test_heat_capacity_is_liu_equation_18(water_content):
    slope = laws.enthalpy(MATERIAL, water_content, 333.65)
    slope -= laws.enthalpy(MATERIAL, water_content, 332.65)
    assert slope == approx(1040 + 2.72 * 60 + 4187 * water_content, rel=1.5e-3)


def test_wetting_enthalpy_integrates_liu_equation_5():
    integral, _ = quad(lambda x: 5186.72e3 * exp(-x / 0.14315), 0, 0.3)
    assert laws.wetting_enthalpy(MATERIAL, 0.3) == approx(-integral)


def test_dilution_does_not_warm_and_back_mixing_holds_its_heat_back():
    assert (sludge(1, 4, 290) + sludge(0, 95, 290)).temperature == approx(290)
    mix = sludge(1, 3.5, 300) + sludge(5, 0.55, 300)
    assert mix.temperature == approx(300)
    assert mix._replace(wetting_heat=mix.wetting_heat - mix.unreleased_heat).temperature > 350


@given(st.floats(0, 10), st.floats(0, 10), st.floats(250, 620))
def test_temperature_comes_back_from_enthalpy(solids, water, temperature):
    solids, water = round(solids, 9), round(water, 9)
    found = sludge(solids, water, temperature).temperature
    assert found == approx(temperature, abs=1e-8) if solids + water else isnan(found)


def test_density_runs_from_liu_equation_17_to_the_dry_bed():
    assert sludge(1, 4, 290).density == approx(5 / (4 / 1000 + 1 / 1500))
    assert sludge(1, 0, 290).density == approx(700)
    assert sludge(1, 1.5 - 1e-9, 290).density == approx(sludge(1, 1.5, 290).density)


@pytest.mark.parametrize("activity", [0.01, 0.3, 0.99])
def test_gab_isotherm_and_its_inverse(activity):
    ka = 0.85 * activity
    expected = 0.07 * 10 * ka / ((1 - ka) * (1 - ka + 10 * ka))
    assert laws.equilibrium_water_content(MATERIAL, activity) == approx(expected)
    assert laws.water_activity(MATERIAL, expected) == approx(activity)
    steep = MATERIAL._replace(gab_c=1e100)
    held = laws.equilibrium_water_content(steep, activity)
    assert laws.water_activity(steep, held) == approx(activity)


def test_heating_values_are_chen_table_1_and_scale_with_the_organic_share():
    dry = sludge(1, 0, 298.15)
    assert (dry.higher_heating_value, dry.lower_heating_value) == approx((16316.01e3, 15179.98e3))
    digested = sludge(1, 1, 298.15, default_sludge(organic_share="50 %"))
    expected = 0.5 * 15179.98e3 * 50 / 69.09 - 0.5 * 2441.7e3
    assert digested.lower_heating_value == approx(expected, rel=1e-4)
    typed = default_sludge(organic_share="50 %", lower_heating_value="11 MJ/kg")
    assert sludge(1, 0, 298.15, typed).lower_heating_value == approx(11e6)


def test_sticky_presets_and_their_ends():
    assert [laws.phase(MATERIAL, d) for d in (0.4, 0.5, 0.65)] == ["pasty", "sticky", "granular"]
    assert laws.phase(default_sludge(sticky_range="chen"), 0.8) == "sticky"
    assert laws.phase(default_sludge(sticky_range="poos"), 0.47) == "granular"
    with pytest.raises(InputError, match="sticky_from and sticky_to"):
        default_sludge(sticky_from="70 %DS")


def test_a_constant_heat_capacity_replaces_the_law():
    material = default_sludge(solids_heat_capacity="1.5 kJ/kg/K")
    assert laws.solids_enthalpy(material, 373.15) == approx(150e3)


def test_altitude_gives_the_standard_atmosphere():
    assert SiteSettings("plant", altitude="2000 m").site().pressure == approx(79495, abs=2)
