"""Entropy and exergy of streams, against CoolProp, closed forms and Szargut's table."""

from math import log

import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI
from pytest import approx
from scipy.integrate import quad

from properties import Gas, Heat, Sludge, Water, dry_gas, fuels, water
from properties import sludge as laws
from properties.entropy import DeadState, entropy_flow, exergy_flow, substances
from properties.entropy.flows import chemical_exergy
from properties.streams.gas_stream import humidity_at
from units.framework.sections import default_sludge

ATM, R, MATERIAL = 101325.0, 8.314462618, default_sludge()
DEAD = DeadState(288.15, ATM, 0.6, MATERIAL)
SZARGUT = DeadState(298.15, ATM, 0.7, MATERIAL)


def sludge(temperature, water_content, material=MATERIAL):
    return Sludge.at(temperature, organic=0.6, mineral=0.4, water=water_content, material=material)


def ambient_air(dead):
    vapour = dead.relative_humidity * water.saturation_pressure(dead.temperature)
    humidity = humidity_at(vapour, dead.pressure, dry_gas.AIR_MOLAR_MASS)
    return Gas.air(dead.temperature, dead.pressure, dry_flow=1.0, humidity=humidity)


@pytest.mark.parametrize("pressure", [2e3, ATM, 6e5, 40e5])
def test_water_and_steam_agree_with_coolprop(pressure):
    for temperature in (280.0, 350.0, 450.0, 600.0, 1000.0):
        ours = entropy_flow(Water.at(temperature, pressure, flow=1.0))
        assert ours == approx(PropsSI("S", "T", temperature, "P", pressure, "Water"), abs=1.0)
    for quality in (0.0, 0.4, 1.0):
        ours = entropy_flow(Water.saturated(pressure, flow=1.0, vapour_fraction=quality))
        assert ours == approx(PropsSI("S", "Q", quality, "P", pressure, "Water"), abs=1.0)


@pytest.mark.parametrize(("name", "fluid"), [("o2", "Oxygen"), ("co2", "CO2"), ("air", "Air")])
@pytest.mark.parametrize("temperature", [240.0, 500.0, 1400.0])
def test_dry_gases_agree_with_coolprop(name, fluid, temperature):
    def ours(t, p):
        air = Gas.air(t, p, dry_flow=1.0, humidity=0.0)
        return entropy_flow(air if name == "air" else Gas.at(t, p, **{name: 1.0}))

    theirs = PropsSI("S", "T", temperature, "P", 1e3, fluid)
    theirs -= PropsSI("S", "T", 300.0, "P", 2e3, fluid)
    assert ours(temperature, 1e3) - ours(300.0, 2e3) == approx(theirs, rel=1e-3, abs=0.3)


@pytest.mark.parametrize(("temperature", "humidity"), [(320, 0.03), (360, 0.3), (450, 1.0)])
def test_humid_air_agrees_with_coolprop(temperature, humidity):
    ours = entropy_flow(Gas.air(temperature, ATM, dry_flow=1.0, humidity=humidity))
    ours -= entropy_flow(Gas.air(273.15, ATM, dry_flow=1.0, humidity=0.0))
    assert ours == approx(HAPropsSI("S", "T", temperature, "P", ATM, "W", humidity), rel=1e-3)


@pytest.mark.parametrize(
    ("stream", "start", "end"),
    [
        (Gas.air(300.0, ATM, dry_flow=1.0, humidity=0.3), 240.0, 1200.0),  # frost, mist, vapour
        (Gas.air(300.0, 3e5, dry_flow=0.05, humidity=20.0), 280.0, 450.0),
        (Gas.at(400.0, ATM, water=1.0), 300.0, 450.0),
        (Water.at(300.0, 6e5, flow=1.0), 265.0, 600.0),
        (sludge(300.0, 3.0), 265.0, 420.0),
        (sludge(300.0, 0.05), 265.0, 600.0),
    ],
)
def test_entropy_is_the_integral_of_heat_over_temperature(stream, start, end):
    cold, hot = stream.with_temperature(start), stream.with_temperature(end)
    step = (hot.enthalpy_flow - cold.enthalpy_flow) / 1500
    heats = [cold.enthalpy_flow + (n + 0.5) * step for n in range(1500)]
    integral = sum(step / stream.with_enthalpy(heat).temperature for heat in heats)
    assert entropy_flow(hot) - entropy_flow(cold) == approx(integral, rel=5e-5)


def test_mixing_two_gases_gives_the_ideal_entropy_of_mixing():
    o2, co2 = Gas.at(350.0, ATM, o2=0.0319988), Gas.at(350.0, ATM, co2=3 * 0.0440095)
    gain = entropy_flow(o2 + co2) - entropy_flow(o2) - entropy_flow(co2)
    assert gain == approx(-R * (log(0.25) + 3 * log(0.75)), rel=1e-9)


def test_throttling_an_ideal_gas_and_steam():
    air = Gas.air(400.0, 3e5, dry_flow=1.0, humidity=0.0)
    gain = entropy_flow(air._replace(pressure=1e5)) - entropy_flow(air)
    assert gain == approx(287.05 * log(3.0), rel=1e-4)
    steam = Water.saturated(10e5, flow=1.0, vapour_fraction=1.0)
    enthalpy = PropsSI("H", "P", 10e5, "Q", 1, "Water")
    theirs = PropsSI("S", "H", enthalpy, "P", 1e5, "Water")
    theirs -= PropsSI("S", "P", 10e5, "Q", 1, "Water")
    gain = entropy_flow(steam._replace(pressure=1e5)) - entropy_flow(steam)
    assert gain == approx(theirs, rel=1e-3)


@pytest.mark.parametrize("water_content", [0.02, 0.1, 0.3, 3.0])
def test_the_free_energy_of_wetting_is_the_integral_of_the_isotherm(water_content):
    integral, _ = quad(
        lambda x: log(laws.water_activity(MATERIAL, x)), 0.0, min(water_content, 0.46)
    )
    expected = R / 0.018015268 * 298.15 * integral
    assert substances.wetting_free_energy(MATERIAL, water_content) == approx(expected, rel=1e-5)


@pytest.mark.parametrize("binding_energy", [MATERIAL.binding_energy, 0.0])
@pytest.mark.parametrize("humidity", [0.2, 0.6, 0.9])
def test_sludge_on_its_isotherm_has_no_exergy_at_25_celsius(humidity, binding_energy):
    material = MATERIAL._replace(binding_energy=binding_energy)
    dead = DeadState(298.15, ATM, humidity, material)
    at_rest = laws.equilibrium_water_content(material, humidity)
    assert exergy_flow(sludge(298.15, at_rest, material), dead) == approx(0.0, abs=0.1)
    for factor in (0.5, 1.5):
        assert exergy_flow(sludge(298.15, factor * at_rest, material), dead) > 100.0


def test_bound_water_parted_from_its_solids_mechanically_keeps_its_entropy():
    whole = sludge(330.0, 0.3)
    parts = whole.separated(0.9, 0.2)
    assert sum(map(entropy_flow, parts)) == approx(entropy_flow(whole), rel=1e-12)


@pytest.mark.parametrize("dead", [DEAD, DeadState(253.15, 8e4, 1.0, MATERIAL)])
def test_ambient_air_has_no_exergy_and_other_air_has_some(dead):
    air = ambient_air(dead)
    assert exergy_flow(air, dead) == approx(0.0, abs=1e-5)
    for other in (
        air.with_temperature(dead.temperature + 5.0),
        air.with_temperature(dead.temperature - 5.0),
        air.with_water(0.0, dead.temperature),
    ):
        assert exergy_flow(other, dead) > 10.0


def test_liquid_water_has_szarguts_chemical_exergy():
    assert exergy_flow(Water.at(298.15, ATM, flow=0.018015), SZARGUT) == approx(900.0, rel=0.02)


def test_bone_dry_surroundings_leave_exergy_finite():
    liquid = Water.at(288.15, ATM, flow=1.0)
    expected = 461.5 * 288.15 * log(100.0)
    assert exergy_flow(liquid, DEAD._replace(relative_humidity=0.0)) == approx(expected, rel=2e-3)


def test_heat_has_its_carnot_share():
    assert exergy_flow(Heat.surplus(1e3, 400.0, 400.0), DEAD) == approx(1e3 * (1 - 288.15 / 400))
    gliding = 1e3 * (1 - 288.15 * log(400 / 300) / 100)
    assert exergy_flow(Heat.surplus(1e3, 400.0, 300.0), DEAD) == approx(gliding)
    assert exergy_flow(Heat.demand(1e3, 300.0, 400.0), DEAD) == approx(-gliding)


def test_heat_from_condensing_steam_has_the_exergy_that_the_steam_loses():
    steam, condensate = Water.at(520.0, 6e5, flow=1.0), Water.at(330.0, 6e5, flow=1.0)
    states = [(PropsSI("H", "T", t, "P", 6e5, "Water"), t) for t in (520.0, 330.0)]
    hot, cold = (h - 288.15 * PropsSI("S", "T", t, "P", 6e5, "Water") for h, t in states)
    assert exergy_flow(Heat.released(steam, condensate), DEAD) == approx(hot - cold, rel=5e-4)


def test_empty_streams_carry_nothing():
    empties = (ambient_air(DEAD), sludge(300.0, 1.0), Water.at(300.0, ATM, flow=1.0))
    assert [exergy_flow(stream * 0.0, DEAD) for stream in empties] == [0.0, 0.0, 0.0]


@pytest.mark.parametrize(
    ("molecule", "molar_mass", "szargut"),
    [("METHANE", 16.043, 831.2), ("ETHANE", 30.070, 1495.0), ("PROPANE", 44.097, 2152.8)],
)
def test_alkanes_have_szarguts_chemical_exergy(molecule, molar_mass, szargut):
    fuel = fuels.gas_mixture("alkane", {getattr(fuels, molecule): 1.0}, 1.0)
    burning = fuels.Combustion(fuel, molar_mass * 1e-3)
    assert exergy_flow(burning, SZARGUT) == approx(szargut * 1e3, rel=1.5e-3)


def test_methane_burns_with_the_entropy_that_absolute_entropies_give():
    """CH₄ + 2 O₂ → CO₂ + 2 H₂O (l), from the NIST WebBook's entropies in J/mol/K."""
    burning = fuels.Combustion(fuels.biogas(1.0), 0.016043)
    _, _, formed, _, o2, co2 = burning.components
    products = entropy_flow(Water.at(298.15, ATM, flow=formed))
    products += entropy_flow(Gas.at(298.15, ATM, co2=co2))
    gain = products - entropy_flow(Gas.at(298.15, ATM, o2=-o2)) - entropy_flow(burning)
    assert gain == approx(213.79 + 2 * 69.95 - 186.25 - 2 * 205.15, abs=2.5)


def test_biogas_is_its_methane_and_carbon_dioxide_less_their_mixing():
    per_mole = 0.6 * 831.2e3 + 0.4 * 19.5e3 + R * 298.15 * (0.6 * log(0.6) + 0.4 * log(0.4))
    molar_mass = 0.6 * 0.016043 + 0.4 * 0.04401
    assert chemical_exergy(fuels.biogas(0.6)) == approx(per_mole / molar_mass, rel=1e-3)


def test_oil_and_sludge_lie_near_their_higher_heating_values():
    for fuel, ratio in ((fuels.FUEL_OIL, 1.0), (fuels.organic_matter(MATERIAL), 1.04)):
        assert chemical_exergy(fuel) / fuel.higher_heating_value == approx(ratio, abs=0.01)
