from math import isnan

import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from properties import Gas, dry_gas, water

ATM = 101325.0


def air(celsius, humidity, pressure=ATM):
    return Gas.air(celsius + 273.15, pressure, dry_flow=1.0, humidity=humidity)


@pytest.mark.parametrize(
    ("celsius", "humidity", "kilopascal", "wet_bulb", "dew_point"),
    [
        (125, 0.006, 101.325, 37.68, 6.44),
        (150, 0.1, 101.325, 59.17, 52.49),
        (250, 0.5, 101.325, 81.98, 78.66),
        (120, 5, 101.325, 96.75, 96.68),
        (60, 1, 10, 36.83, 36.64),
        (-10, 0.001, 101.325, -11.23, -15.22),
    ],
)
def test_humid_air_table_from_coolprop(celsius, humidity, kilopascal, wet_bulb, dew_point):
    gas = air(celsius, humidity, kilopascal * 1e3)
    assert gas.wet_bulb - 273.15 == approx(wet_bulb, abs=0.15)
    assert gas.dew_point - 273.15 == approx(dew_point, abs=0.15)


@pytest.mark.parametrize("temperature", [233.15, 350.0, 773.15, 1000.0, 1473.15])
@pytest.mark.parametrize(
    ("fluid", "masses"),
    [
        ("Air", (dry_gas.AIR_NITROGEN, dry_gas.AIR_OXYGEN, dry_gas.AIR_CARBON_DIOXIDE)),
        ("Oxygen", (0, 1, 0)),
        ("CO2", (0, 0, 1)),
    ],
)
def test_dry_gas_enthalpy_matches_coolprop(fluid, masses, temperature):
    hot, cold = (PropsSI("H", "T", t, "P", 100.0, fluid) for t in (temperature, 273.15))
    assert dry_gas.enthalpy(*masses, temperature) == approx(hot - cold, rel=1.5e-3)


@pytest.mark.parametrize(("celsius", "humidity"), [(20, 0.01), (85, 0.034), (200, 0.5)])
def test_enthalpy_and_volume_match_coolprop(celsius, humidity):
    state = ("T", celsius + 273.15, "P", ATM, "W", humidity)
    gas = air(celsius, humidity)
    assert gas.enthalpy_flow == approx(HAPropsSI("H", *state), rel=2e-3)
    assert gas.volume_flow == approx(HAPropsSI("V", *state), rel=2e-3)
    assert gas.relative_humidity == approx(HAPropsSI("R", *state), rel=1e-2)


@settings(max_examples=400)
@given(
    temperature=st.floats(233.15, 1473.15) | st.floats(233.15, 400.0),
    pressure=st.floats(2e3, 25e5),
    dry=st.just(0.0) | st.floats(1e-9, 10.0),
    moisture=st.just(0.0) | st.floats(1e-9, 10.0),
)
def test_temperature_comes_back_from_enthalpy(temperature, pressure, dry, moisture):
    gas = Gas.at(temperature, pressure, n2=0.7 * dry, o2=0.2 * dry, co2=0.1 * dry, water=moisture)
    if not gas.flow:
        assert isnan(gas.temperature)
        return
    assert gas.temperature == approx(temperature, abs=1e-6)
    assert gas.vapour_pressure <= water.saturation_pressure(temperature) * (1 + 1e-6)
    assert gas.wet_bulb <= temperature + 1e-6


def test_two_unsaturated_streams_make_fog():
    cold, warm = air(2, 0.004), air(60, 0.14)
    mixed = cold + warm
    assert cold.mist_flow == warm.mist_flow == 0
    assert mixed.mist_flow > 0.005
    saturated = HAPropsSI("W", "T", mixed.temperature, "P", ATM, "R", 1.0)
    assert mixed.humidity == approx(saturated, rel=1e-2)


def test_freezing_mist_holds_the_temperature_until_it_is_frost():
    fog, frost = air(0.011, 0.05), air(0.009, 0.05)
    assert fog.enthalpy_flow - frost.enthalpy_flow == approx(fog.mist_flow * 333.4e3, rel=1e-3)
    half = fog.with_enthalpy(0.5 * (fog.enthalpy_flow + frost.enthalpy_flow))
    assert half.temperature == approx(273.16)


def test_pure_steam_condenses_at_its_boiling_point():
    wet = Gas(0, 0, 0, 1.0, PropsSI("H", "P", ATM, "Q", 0.4, "Water"), ATM)
    assert wet.temperature == wet.wet_bulb == wet.dew_point == approx(373.124, abs=1e-3)
    assert wet.vapour_flow == approx(0.4, rel=1e-3)
    assert isnan(wet.humidity)


def test_bone_dry_air_has_no_dew_point():
    assert isnan(air(50, 0).dew_point)
    assert air(50, 0).wet_bulb == approx(HAPropsSI("B", "T", 323.15, "P", ATM, "W", 0), abs=0.1)
    assert air(50, 0).oxygen == approx(0.20946)
