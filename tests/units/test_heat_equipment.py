"""The exchanger, scrubber, compressor and pump, and the examples that lift their own heat."""

from math import exp
from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI
from pytest import approx

import flowsheet
from flowsheet.studies import year
from flowsheet.studies.common.rating import rate
from properties import InfeasibleError
from properties.errors import InputError
from properties.refrigerants import cycle
from tests.plants import cake, codes, wired
from tests.studies.years import column, in_weather
from units import (
    AirFeed,
    Fan,
    HeatExchanger,
    Pump,
    Scrubber,
    SteamFeed,
    VapourCompressor,
    WaterFeed,
)

ATM = 101_325.0


def water(name, flow, celsius, **more):
    return WaterFeed(name, flow=f"{flow} kg/s", temperature=f"{celsius} °C", **more)


def air(name, flow, celsius, humidity=0):
    return AirFeed(
        name, dry_flow=f"{flow} kg/s", temperature=f"{celsius} °C", humidity=f"{humidity} kg/kg"
    )


def exchanger(hot, cold, **parameters):
    links = (f"{hot.name}.out -> x.hot", f"{cold.name}.out -> x.cold")
    return wired([hot, cold, HeatExchanger("x", **parameters)], *links)


@pytest.mark.parametrize("arrangement", ["counter_current", "co_current"])
@pytest.mark.parametrize("air_flow", [1.0, 4.0, 12.0])
@pytest.mark.parametrize("ntu", [0.2, 1.0, 5.0, 200.0])
def test_effectiveness_follows_the_closed_forms(arrangement, air_flow, ntu):
    of_air = air_flow * PropsSI("Cp0mass", "T", 310.0, "P", ATM, "Air")
    least, most = sorted((of_air, PropsSI("C", "T", 310.0, "P", ATM, "Water")))
    ratio, decay = least / most, exp(-ntu * (1 - least / most))
    expected = (1 - decay) / (1 - ratio * decay)
    if arrangement == "co_current":
        expected = (1 - exp(-ntu * (1 + ratio))) / (1 + ratio)
    plant = exchanger(
        water("a", 1, 42), air("b", air_flow, 32), ua=f"{ntu * least} W/K", arrangement=arrangement
    )
    si = plant.solve().si
    assert si("x.duty") == approx(expected * least * 10, rel=5e-4)
    assert si("x.effectiveness") == approx(expected, rel=5e-4)


def test_condensing_steam_follows_the_closed_form():
    steam = SteamFeed("a", flow="1 kg/s", pressure="1 atm")
    si = exchanger(steam, air("b", 2, 20), ua="3 kW/K").solve().si
    capacity = 2 * PropsSI("Cp0mass", "T", 330.0, "P", ATM, "Air")
    warmed = (si("x.cold_out.temperature") - 293.15) / (373.124 - 293.15)
    assert warmed == approx(1 - exp(-3000 / capacity), rel=5e-4)


def test_a_condensing_gas_pinches_at_its_dew_point():
    result = exchanger(air("a", 1, 150, 0.2), water("b", 1.5, 20), approach="5 K").solve()
    si = result.si
    dew_point = si("a.out.dew_point")
    assert si("x.hot_out.temperature") > 293.15 + 10 and si("x.cold_out.temperature") < 400
    superheat = np.subtract(
        *(HAPropsSI("H", "T", t, "P", ATM, "W", 0.2) for t in (423.15, dew_point))
    )
    assert si("x.duty") == approx(superheat + 1.5 * 4181 * (dew_point - 5 - 293.15), rel=2e-3)
    assert si("x.condensate.flow") > 0.05 and si("x.hot_out.mist_flow") < 1e-12

    def gas_enthalpy(t):
        vapour = 0.2 if t > dew_point else min(0.2, HAPropsSI("W", "T", t, "P", ATM, "R", 1.0))
        return HAPropsSI("H", "T", t, "P", ATM, "W", vapour) + (0.2 - vapour) * 4185 * (t - 273.16)

    hot = np.linspace(si("x.hot_out.temperature"), 423.15, 400)
    heat = np.array([gas_enthalpy(t) for t in hot]) - gas_enthalpy(hot[0])
    resistance = 1 / (hot - 293.15 - heat / (1.5 * 4181))
    ua = (np.diff(heat) * (resistance[1:] + resistance[:-1]) / 2).sum()
    assert si("x.ua") == approx(ua, rel=0.02)


@pytest.mark.parametrize("arrangement", ["counter_current", "co_current"])
def test_the_three_ways_to_size_it_agree(arrangement):
    def solved(**size):
        return exchanger(air("a", 1, 95, 0.5), cake(), arrangement=arrangement, **size).solve().si

    first = solved(approach="12 K")
    assert solved(ua=f"{first('x.ua')} W/K")("x.duty") == approx(first("x.duty"), rel=1e-9)
    again = solved(effectiveness=f"{100 * first('x.effectiveness')} %")
    assert again("x.approach") == approx(12, abs=0.02)


def test_rating_holds_the_ua():
    plant = exchanger(water("a", 1, 90), air("b", 2, 20))
    plant.specify("x.cold_out.temperature", "70 °C", vary="x.ua")
    assert rate(plant).held == ("x.ua",)
    assert rate(exchanger(water("a", 1, 90), air("b", 2, 20), approach="9 K")).floating == ("x.ua",)


def test_each_side_keeps_its_own_kind():
    plant = exchanger(water("a", 1, 90), air("b", 2, 20), ua="1 kW/K")
    with pytest.raises(InputError, match="carries water"):
        plant.connect("x.hot_out", Fan("wrong", pressure_rise="1 kPa").inlet)
    plant.connect("x.cold_out", Fan("fan", pressure_rise="1 kPa").inlet)
    assert plant.solve().si("fan.out.dry_flow") == approx(2)


@pytest.mark.parametrize(
    ("hot", "parameters", "message"),
    [
        (10, {"ua": "1 kW/K"}, "10 °C .* 20 °C. Swap"),
        (24, {"approach": "5 K"}, "24 °C .* 20 °C. Lower 'approach'"),
        (80, {"effectiveness": "60 %", "arrangement": "co_current"}, "'effectiveness' to 50"),
    ],
)
def test_an_exchanger_refuses(hot, parameters, message):
    with pytest.raises(InfeasibleError, match=message):
        exchanger(water("a", 1, hot), water("b", 1, 20), **parameters).solve()


def test_frost_is_reported():
    assert ("x", "frost") in codes(
        exchanger(air("a", 1, 30, 0.01), air("b", 9, -20), ua="9 kW/K").solve()
    )


def scrubbed(spray, **parameters):
    units = [air("a", 1, 95, 0.5), spray, Scrubber("x", **parameters)]
    return wired(units, "a.out -> x.gas", "b.out -> x.water").solve()


@pytest.mark.parametrize("parameters", [{}, {"outlet_temperature": "25 °C"}])
def test_a_scrubber_balances_on_coolprop(parameters):
    si = scrubbed(water("b", 10, 15), **parameters).si
    vent, effluent = si("x.vent.temperature"), si("x.effluent.temperature")
    assert vent == approx(298.15 if parameters else effluent, abs=0.03)
    humidity = HAPropsSI("W", "T", vent, "P", ATM, "R", 1.0)
    assert si("x.condensate_flow") == approx(0.5 - humidity, rel=2e-3)
    given = HAPropsSI("H", "T", 368.15, "P", ATM, "W", 0.5)
    given -= HAPropsSI("H", "T", vent, "P", ATM, "W", humidity)
    gained = (10.5 - humidity) * PropsSI("H", "T", effluent, "P", ATM, "Water")
    assert gained - 10 * PropsSI("H", "T", 288.15, "P", ATM, "Water") == approx(given, rel=2e-3)


def test_a_scrubber_needs_enough_cold_water():
    with pytest.raises(InfeasibleError, match="too little"):
        scrubbed(water("b", 3, 15), outlet_temperature="25 °C")
    with pytest.raises(InfeasibleError, match="must lie between"):
        scrubbed(water("b", 30, 30), outlet_temperature="25 °C")
    assert codes(scrubbed(water("b", 0.001, 15))) == [("x", "no_effluent")]


def compressed(gas, spray=None, **parameters):
    units = [gas, VapourCompressor("x", outlet_pressure="3 bar", **parameters)]
    links = ["a.out -> x.inlet", *(["b.out -> x.water"] if spray else [])]
    return wired([*units, spray] if spray else units, *links).solve()


STEAM = {"flow": "1 kg/s", "pressure": "1 bar"}


def test_compression_follows_coolprop():
    def work(fluid, *inlet):
        enthalpy, entropy = (PropsSI(key, *inlet, fluid) for key in "HS")
        return (PropsSI("H", "P", 3e5, "S", entropy, fluid) - enthalpy) / 0.75

    steam = compressed(SteamFeed("a", **STEAM)).si("x.power")
    assert steam == approx(work("Water", "P", 1e5, "Q", 1), rel=2e-4)
    dry = compressed(air("a", 1, 20)).si("x.power")
    assert dry == approx(work("Air", "P", ATM, "T", 293.15), rel=1e-3)
    humid = compressed(air("a", 1, 95, 0.5), isentropic_efficiency="100 %").si
    entropy = HAPropsSI("S", "T", 368.15, "P", ATM, "W", 0.5)
    ideal = HAPropsSI("T", "S", entropy, "P", 3e5, "W", 0.5)
    assert humid("x.out.temperature") == approx(ideal, abs=0.5)


def test_desuperheating_takes_the_water_that_it_needs():
    si = compressed(SteamFeed("a", **STEAM), water("b", 1, 60, pressure="4 bar")).si
    target = PropsSI("T", "P", 3e5, "Q", 1, "Water") + 5
    out = PropsSI("H", "P", 3e5, "T", target, "Water")
    spare = PropsSI("H", "P", 1e5, "Q", 1, "Water") + si("x.power") - out
    needed = spare / (out - PropsSI("H", "P", 4e5, "T", 333.15, "Water"))
    assert si("x.water_flow") == approx(needed, rel=1e-3)
    assert si("x.out.temperature") == approx(target, abs=0.01)
    short = compressed(SteamFeed("a", **STEAM), water("b", 0.01, 60, pressure="4 bar"))
    assert ("x", "superheated") in codes(short)
    with pytest.raises(InfeasibleError, match="with a Pump"):
        compressed(SteamFeed("a", **STEAM), water("b", 1, 60))


def pump(feed, **parameters):
    return wired([feed, Pump("x", **parameters)], f"{feed.name}.out -> x.inlet").solve().si


def test_a_pump_does_the_isentropic_work():
    enthalpy, entropy = (PropsSI(key, "P", ATM, "T", 353.15, "Water") for key in "HS")
    work = PropsSI("H", "P", 10e5, "S", entropy, "Water") - enthalpy
    assert pump(water("a", 2, 80), outlet_pressure="10 bar")("x.power") == approx(
        2 * work / 0.7, rel=5e-4
    )
    si = pump(cake(), pressure_rise="30 bar", efficiency="50 %")
    assert si("x.power") == approx(60e5 * si("cake.out.volume_flow"))
    with pytest.raises(InfeasibleError, match="as steam"):
        pump(SteamFeed("a", **STEAM), pressure_rise="1 bar")
    with pytest.raises(InputError, match="sludge has no pressure"):
        pump(cake(), outlet_pressure="3 bar")


@pytest.mark.parametrize("factor", [0.5, 1.0, 1.5])
@pytest.mark.parametrize(
    ("name", "feed"), [("heat_pump_belt", 350), ("vapour_recompression", 2500)]
)
def test_the_examples_solve_from_no_guesses(name, feed, factor):
    plant = flowsheet.load(Path(__file__).parents[2] / "examples" / f"{name}.toml")
    plant.set("cake.flow", f"{feed * factor} kg/h")
    result = plant.solve()
    assert max(result.si("plant.mass_error"), result.si("plant.energy_error")) < 1e-8
    assert result.si("plant.heat") < 0.06 * 2.3e6 * result.si("plant.evaporation")
    assert factor != 1.0 or not result.warnings


def test_a_recompression_line_stands_still_at_night(tmp_path):
    plant = flowsheet.load(Path(__file__).parents[2] / "examples/vapour_recompression.toml")
    hourly = year(in_weather(plant, tmp_path, 24), operating="06:00-22:00").hourly
    power = column(hourly, "plant.electricity", "kW")
    assert power[:6] == approx(0) and power[6:22] == approx(200.9, rel=1e-3)


@pytest.mark.parametrize(
    "states", [("Ammonia", 200.0, 350.0, 0.1, 0.0, 0.0), ("R134a", 190.0, 200.0, 0.7, 0.0, 60.0)]
)
def test_a_cycle_beyond_the_equation_of_state_is_refused_in_words(states):
    with pytest.raises(InfeasibleError, match="leaves the range of its equation of state"):
        cycle(*states)
