import pytest
from CoolProp.CoolProp import HAProps_Aux, PropsSI
from pytest import approx

from properties import InfeasibleError, Water, water


@pytest.mark.parametrize(
    ("temperature", "pressure", "enthalpy"),
    [(300, 3e6, 115.331273e3), (500, 3e6, 975.542239e3), (700, 3500, 3335.68375e3)],
)
def test_if97_verification_tables_5_and_15(temperature, pressure, enthalpy):
    assert water.enthalpy(temperature, pressure) == approx(enthalpy, rel=1e-8)


@pytest.mark.parametrize("pressure", [1e3, 1e4, 101325, 6e5, 25e5])
def test_saturation_matches_coolprop(pressure):
    boiling = water.saturation_temperature(pressure)
    liquid, steam = (PropsSI("H", "P", pressure, "Q", q, "Water") for q in (0, 1))
    assert boiling == approx(PropsSI("T", "P", pressure, "Q", 0, "Water"), abs=0.02)
    assert water.latent_heat(boiling) == approx(steam - liquid, rel=2e-4)
    assert water.saturation_pressure(boiling) == approx(pressure, rel=1e-12)


@pytest.mark.parametrize("pressure", [40e5, 60e5, 100e5])
def test_boiler_steam_matches_coolprop(pressure):
    boiling = water.saturation_temperature(pressure)
    liquid, steam = (PropsSI("H", "P", pressure, "Q", q, "Water") for q in (0, 1))
    assert boiling == approx(PropsSI("T", "P", pressure, "Q", 0, "Water"), abs=0.02)
    assert water.latent_heat(boiling) == approx(steam - liquid, rel=5e-4)
    superheated = PropsSI("H", "P", pressure, "T", 723.15, "Water")
    assert water.enthalpy(723.15, pressure) == approx(superheated, rel=5e-4)


def test_sublimation_pressure_of_the_iapws_release():
    assert water.saturation_pressure(230.0) == approx(8.94735, rel=1e-6)
    assert water.saturation_temperature(8.94735) == approx(230.0, abs=1e-4)


@pytest.mark.parametrize("temperature", [233.15, 253.15, 273.0])
def test_ice_enthalpy_matches_coolprop(temperature):
    reference, _ = HAProps_Aux("h_Ice", temperature, 101325, 0.0)
    assert water.ice_enthalpy(temperature) == approx(reference, rel=5e-4)


@pytest.mark.parametrize("temperature", [275.0, 330.0, 372.0, 374.0, 600.0, 1200.0])
def test_a_water_stream_gives_back_its_temperature(temperature):
    assert Water.at(temperature, 101325, flow=2.0).temperature == approx(temperature, abs=1e-9)


def test_wet_steam_stands_at_the_boiling_point():
    steam = Water.saturated(6e5, flow=1.0, vapour_fraction=0.3)
    assert steam.enthalpy_flow == approx(PropsSI("H", "P", 6e5, "Q", 0.3, "Water"), rel=2e-4)
    assert steam.vapour_fraction == approx(0.3)
    assert steam.temperature == approx(431.98, abs=0.01)


def test_the_librarys_error_codes_never_pass_for_values():
    with pytest.raises(InfeasibleError, match="IAPWS-IF97"):
        water.saturation_temperature(300e5)
    with pytest.raises(InfeasibleError, match="IAPWS-IF97"):
        water.vapour_enthalpy(3000.0, 1e5)
