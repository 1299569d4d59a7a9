"""Plant figures, the breakdown and composite curves, against hand calculations on CoolProp."""

from math import exp, isnan

import pytest
from CoolProp.CoolProp import PropsSI

import flowsheet
from flowsheet import Flowsheet, InputError
from flowsheet.analysis import breakdown
from properties import dimensions as dim
from properties.streams import Heat, Sludge
from tests.cli.commands import ROOT, command
from units import (
    Boiler,
    ContactDryer,
    Cooler,
    Dewatering,
    HeatSource,
    Inlet,
    Outlet,
    Parameter,
    SludgeFeed,
    Splitter,
    SteamFeed,
    Unit,
)

WATER = 1.0 - 0.2 / 0.9  # kg/s evaporated from 1 kg/s at 20 %DS


def saturated(celsius, quality):
    return PropsSI("H", "T", celsius + 273.15, "Q", quality, "Water")


def dryer_line(server=None, **parameters):
    cake = SludgeFeed("cake", flow="1 kg/s", dryness="20 %DS", temperature="15 °C")
    given = {"outlet_dryness": "90 %DS", "wall_temperature": "150 °C", "shaft_power": "50 kW"}
    dryer = ContactDryer("dryer", heat_loss="30 kW", **given | parameters)
    plant = Flowsheet()
    plant.connect(cake.out, dryer.feed)
    if server:
        plant.connect(dryer.heat, server.demand)
    return plant


def lines(result):
    table = result.energy_breakdown()
    found = dict(zip(table["item"], table["heat"].m_as("W"), strict=True))
    assert sum(found.values()) == pytest.approx(result.si("plant.energy_input"), rel=1e-9)
    return found


def test_each_line_of_a_contact_dryer_by_hand():
    found = lines(dryer_line(outlet_temperature="100 °C", exhaust_temperature="100 °C").solve())
    solids = 0.2 * (1040 * 85 + 1.36 * (100**2 - 15**2))
    moisture = (0.8 - WATER) * (saturated(100, 0) - saturated(15, 0))
    expected = dict.fromkeys(found, 0.0) | {
        "evaporation": WATER * (saturated(15, 1) - saturated(15, 0)),
        "sensible heat": solids + moisture,
        "binding": 0.2 * 5186.72e3 * 0.14315 * (exp(-1 / 9 / 0.14315) - exp(-4 / 0.14315)),
        "exhaust": WATER * (saturated(100, 1) - saturated(15, 1)),
        "shell loss": 30e3,
    }
    assert found == pytest.approx(expected, rel=1e-3, abs=1e-6)


def test_no_line_is_a_remainder():
    state = dryer_line().solve().state
    values = state.records["dryer"].values
    values["exhaust"] = values["exhaust"].with_enthalpy(values["exhaust"].enthalpy_flow + 1e3)
    gap = sum(breakdown.energy_uses(state).values()) - breakdown.energy_input(state)
    assert gap == pytest.approx(1e3)


def test_a_boiler_turns_bought_heat_into_fuel_and_counts_it_once():
    bought = dryer_line().solve()
    fired = dryer_line(Boiler("boiler", steam_pressure="6 bar", efficiency="90 %")).solve()
    heat, fuel = bought.si("plant.heat"), fired.si("plant.fuel_lhv")
    assert fired.si("plant.heat") == pytest.approx(heat)
    assert (fired.si("plant.bought_heat"), bought.si("plant.fuel_lhv")) == (0, 0)
    assert fuel == pytest.approx(fired.si("boiler.output") / 0.9)
    assert fired.si("plant.fuel_hhv") / fuel == pytest.approx(1.108, abs=0.003)
    assert fired.si("plant.specific_fuel_lhv") == pytest.approx(fuel / WATER)
    assert fired.si("plant.fuel_lhv_per_dry_solids") == pytest.approx(fuel / 0.2)
    assert fired.si("plant.primary_energy") == pytest.approx(1.1 * fuel + 1.9 * 50e3)
    assert bought.si("plant.primary_energy") == pytest.approx(1.2 * heat + 1.9 * 50e3)
    found = lines(fired)
    assert found["flue loss"] + found["shell loss"] - 30e3 == pytest.approx(fuel - heat)
    assert found["exhaust"] == pytest.approx(lines(bought)["exhaust"])


def test_waste_heat_and_its_top_up_make_up_the_heat():
    result = dryer_line(HeatSource("chp", supply_temperature="200 °C", capacity="500 kW")).solve()
    assert result.si("plant.waste_heat") == pytest.approx(500e3)
    assert result.si("plant.heat") == pytest.approx(result.si("dryer.duty"))
    assert result.si("plant.bought_heat") == pytest.approx(result.si("dryer.duty") - 500e3)
    assert lines(result)["recovered heat"] == 0


def test_cooling_is_put_down_to_the_recycle_only_inside_it():
    plant = flowsheet.load(ROOT / "tests/cases/contact_backmix.toml")
    plant.connect("split.rest", Cooler("last", outlet_temperature="30 °C").inlet)
    result = plant.solve()
    assert lines(result)["recycle cooling"] == pytest.approx(result.si("cooler.duty"))
    assert lines(result)["product cooling"] == pytest.approx(result.si("last.duty"))


def test_a_feed_of_steam_is_energy_put_in():
    plant = Flowsheet()
    steam = SteamFeed("steam", flow="1 kg/s", pressure="101418 Pa")
    plant.connect(steam.out, Cooler("cooler", outlet_temperature="50 °C").inlet)
    assert lines(plant.solve())["exhaust"] == pytest.approx(
        saturated(100, 1) - saturated(15, 0), rel=1e-4
    )


class Duty(Unit):
    """A user's unit: a stream with a constant heat capacity flow, carried by some sludge."""

    inlet = Inlet(Sludge)
    out = Outlet(Sludge)
    heat = Outlet(Heat)
    start = Parameter(dim.TEMPERATURE, "Supply")
    end = Parameter(dim.TEMPERATURE, "Target")
    rate = Parameter(dim.NUMBER, "kW/K")

    def run(self, state):
        given_off = 1e3 * state.rate * (state.start - state.end)
        return {
            "out": state.inlet.with_enthalpy(state.inlet.enthalpy_flow - given_off),
            "heat": Heat.surplus(given_off, state.start, state.end),
        }


def four_streams():
    plant, last = (
        Flowsheet(),
        SludgeFeed("cake", flow="50 kg/s", dryness=0.2, temperature="20 C").out,
    )
    for n, (a, b, rate) in enumerate([(20, 135, 2), (170, 60, 3), (80, 140, 4), (150, 30, 1.5)]):
        unit = Duty(f"stream{n}", start=f"{a} °C", end=f"{b} °C", rate=rate)
        plant.connect(last, unit.inlet)
        last = unit.out
    return plant


def test_the_four_stream_pinch_problem():
    # By hand, the intervals from 165 °C down leave +60, +2.5, -82.5, +75 and -15 kW.
    result = four_streams().solve()
    curves = result.composite_curves("10 K")
    assert [x.m for x in curves[2:]] == pytest.approx([450, 20, 60, 90])
    assert curves.hot["temperature"].m == pytest.approx([30, 60, 150, 170])
    assert curves.hot["duty"].m == pytest.approx([0, 45, 450, 510])
    assert curves.cold["duty"].m == pytest.approx([60, 180, 510, 530])
    assert result.recoverable_heat("90 °C").m == pytest.approx(3 * 80 + 1.5 * 60)
    assert lines(result)["product cooling"] == pytest.approx(510e3)
    assert isnan(result.composite_curves("0 K").pinch.m)  # a threshold problem
    with pytest.raises(InputError, match=r"approach: .* negative"):
        result.composite_curves("-5 K")


def test_a_duty_that_is_passed_on_is_in_the_curves_once():
    result = dryer_line(HeatSource("chp", supply_temperature="200 °C", capacity="500 kW")).solve()
    assert result.composite_curves().cold["duty"][-1].m_as("W") == pytest.approx(
        result.si("dryer.duty")
    )


def test_a_centrate_is_no_product_unless_it_is_named():
    plant, press = Flowsheet(), Dewatering("press", cake_dryness="25 %DS", solids_capture="95 %")
    plant.connect(
        SludgeFeed("thin", flow="10 kg/s", dryness=0.03, temperature="15 C").out, press.inlet
    )
    assert plant.solve().si("plant.product_flow") == pytest.approx(0.3 * 0.95 / 0.25)
    plant.site.products = "press.cake, press.centrate"
    assert plant.solve().si("plant.product_flow") == pytest.approx(10)
    plant.site.products = "press.cak"
    with pytest.raises(InputError, match=r"plant.products: .* 'press.cake'"):
        plant.solve()


def test_the_products_heating_value_from_chens_table():
    result = dryer_line().solve()
    assert result.si("plant.product_higher_heating_value") == pytest.approx(0.9 * 16316.01e3)
    lower = 0.9 * 15179.98e3 - 0.1 * (saturated(25, 1) - saturated(25, 0))
    assert result.si("plant.product_lower_heating_value") == pytest.approx(lower, rel=1e-5)


def test_sludge_at_its_autothermal_dryness_just_needs_no_fuel():
    from units import Incinerator

    dryness = dryer_line().solve().si("plant.autothermal_dryness")
    fuels = []
    for fed in (dryness - 1e-4, dryness + 1e-4):
        plant, cake = (
            Flowsheet(),
            SludgeFeed("cake", flow="1 kg/s", dryness=fed, temperature="15 C"),
        )
        plant.connect(cake.out, Incinerator("furnace").feed)
        result = plant.solve()
        fuels.append(result.si("plant.fuel_lhv"))
        assert lines(result)["flue loss"] > 0
    assert fuels[0] > 0 == fuels[1]


def test_class_a_needs_dryness_and_heat_for_all_of_the_product():
    assert dryer_line().solve().si("plant.class_a") == 1
    assert dryer_line(outlet_dryness="89 %DS").solve().si("plant.class_a") == 0
    assert dryer_line(pressure="0.2 bar").solve().si("plant.class_a") == 0

    from units import Mixer

    plant, split, mix = Flowsheet(), Splitter("split", fraction="1 %"), Mixer("mix")
    dryer = ContactDryer("dryer", outlet_dryness="98 %DS")
    plant.connect(
        SludgeFeed("cake", flow="1 kg/s", dryness=0.2, temperature="15 C").out, split.inlet
    )
    plant.connect(split.rest, dryer.feed)
    plant.connect(dryer.product, mix.inlet)
    plant.connect(split.branch, mix.inlet)
    bypassed = plant.solve()
    assert bypassed.si("plant.product_dryness") > 0.9
    assert bypassed.si("plant.class_a") == 0


@pytest.mark.parametrize("system", ["metric", "us"])
def test_run_energy_prints_its_tables(system):
    case = ROOT / "tests/cases/contact_backmix.toml"
    status, out, _ = command("run", case, "--energy", "--units", system)
    assert status == 0
    for words in ("bought heat", "recycle cooling", "Heat given off", "Exergy"):
        assert words in out
    assert "flue loss" not in out
