"""Lines that are not the examples: heat is counted once, or the result says that it is not."""

import numpy as np
from pytest import approx

import flowsheet
from tests.cli.commands import ROOT
from tests.plant.test_energy import lines
from tests.plants import codes, wired
from tests.studies.years import column, in_weather
from units import (
    AirFeed,
    Boiler,
    ContactDryer,
    Cooler,
    Heater,
    HeatExchanger,
    HeatPump,
    HeatRecovery,
    HeatSource,
    SludgeFeed,
    SteamFeed,
    WaterFeed,
)


def cake(name="cake"):
    return SludgeFeed(name, flow="1 t/h", dryness="25 %DS")


def dryer(name="dryer"):
    return ContactDryer(name, outlet_dryness="80 %DS", wall_temperature="150 °C")


def test_heat_that_enters_through_a_feed_is_not_left_out_quietly():
    def warnings(utility):
        parts = [cake(), utility, HeatExchanger("x", ua="0.5 kW/K"), dryer()]
        links = ("cake.out -> x.cold", "hot.out -> x.hot", "x.cold_out -> dryer.feed")
        return [w for w in wired(parts, *links).solve().warnings if w.code == "uncounted_heat"]

    [steam] = warnings(SteamFeed("hot", flow="0.1 kg/s"))
    assert steam.unit == "hot" and "261.3 kW" in steam.message  # 2675.5 less 63.0 kJ/kg
    assert warnings(AirFeed("hot", dry_flow="1 kg/s", temperature="110 °C"))
    assert warnings(WaterFeed("hot", flow="1 kg/s", temperature="90 °C"))
    assert not warnings(WaterFeed("hot", flow="10 kg/s", temperature="30 °C"))
    assert not warnings(AirFeed("hot", dry_flow="10 kg/h", temperature="110 °C"))


def test_a_vent_that_is_burnt_in_the_boiler_stays_exhaust():
    def solved(*more):
        boiler = Boiler("boiler", steam_pressure="8 bar", flue_temperature="200 °C")
        parts = [cake(), AirFeed("air", dry_flow="100 kg/h"), dryer(), boiler]
        links = ("cake.out -> dryer.feed", "air.out -> dryer.gas", "dryer.heat -> boiler.demand")
        return wired(parts, *links, *more).solve()

    vented, burnt = lines(solved()), lines(solved("dryer.exhaust -> boiler.air"))
    assert 0 < burnt["exhaust"] == approx(vented["exhaust"])
    # The boiler takes 687.5 kg/h of vapour from about 100 to 200 °C, at 2 kJ/kg/K.
    assert burnt["flue loss"] - vented["flue loss"] == approx(0.191 * 2e5, rel=0.15)


def test_a_year_counts_the_heat_of_one_line_while_another_stands_still(tmp_path):
    parts = [
        *(cake(), dryer(), cake("more"), dryer("second")),
        Cooler("cooler", outlet_temperature="40 °C"),
        Heater("preheater", outlet_temperature="60 °C"),
        HeatRecovery("recovery"),
        HeatSource("engine", supply_temperature="180 °C", capacity="200 kW"),
        Boiler("boiler", steam_pressure="8 bar"),
    ]
    plant = wired(
        parts,
        *("cake.out -> preheater.inlet", "preheater.out -> dryer.feed"),
        *("dryer.product -> cooler.inlet", "more.out -> second.feed"),
        *("cooler.heat -> recovery.surplus", "preheater.heat -> recovery.demand"),
        *("dryer.heat -> engine.demand", "engine.top_up -> boiler.demand"),
    )
    design = plant.solve().si
    asked = ["boiler.fuel_flow", "plant.recovered_heat"]
    hourly = flowsheet.studies.year(
        in_weather(plant, tmp_path, 24), operating={"dryer": "00-12"}, get=asked
    ).hourly
    for name, unit, standing in (
        ("plant.heat", "W", design("second.duty")),
        ("plant.recovered_heat", "W", 0.0),
    ):
        assert column(hourly, name, unit) == approx(np.repeat([design(name), standing], 12))
    fuel = column(hourly, "boiler.fuel_flow", "kg/s")
    assert fuel[:12].all() and list(fuel[12:]) == [0.0] * 12


def test_a_heat_pump_names_the_evaporating_temperature_that_starves_it():
    parts = [
        WaterFeed("source", flow="10 kg/s", temperature="30 °C"),
        WaterFeed("sink", flow="1 kg/s", temperature="40 °C"),
        Cooler("cooler", outlet_temperature="10 °C"),
        Heater("heater", outlet_temperature="70 °C"),
        HeatPump("pump", carnot_fraction=0.5, evaporating_temperature="24 °C"),
    ]
    result = wired(
        parts,
        *("source.out -> cooler.inlet", "sink.out -> heater.inlet"),
        *("cooler.heat -> pump.surplus", "heater.heat -> pump.demand"),
    ).solve()
    assert result.si("pump.recovered_heat") == approx(10 * 4180 * 1, rel=2e-3)
    assert "evaporating temperature of 24 °C leaves" in result.warnings[0].message


def test_the_direct_fired_drum_can_be_sized_as_its_page_says(tmp_path):
    text = (ROOT / "examples/direct_fired_drum.toml").read_text(encoding="utf-8")
    for old, new in {
        '"ConvectiveDryer"': '"DrumDryer"',
        'outlet_dryness = "92 %DS"': 'diameter = "10 ft"',
        'outlet_temperature = "180 °F"': 'speed = "8 rpm"',
        '"200 °F"': '"230 °F"',
    }.items():
        text = text.replace(old, new)
    (tmp_path / "drum.toml").write_text(text, encoding="utf-8")
    plant = flowsheet.load(tmp_path / "drum.toml", partial=True)
    plant.specify("dryer.product.dryness", "92 %DS", vary="dryer.length")
    result = plant.solve()
    assert codes(result) == [("dryer", "unheated_wall")]
    assert result["dryer.length"].m_as("ft") == approx(52, abs=1)
    assert result.si("solver.passes") < 1000
