"""Money and CO₂ against hand calculations. The prices are made up."""

from math import isnan

import pint
import pytest

import flowsheet
from flowsheet import InputError
from properties import dimensions as dim
from properties.quantities import read
from tests.cli.commands import command, strict_json
from tests.plant.test_energy import WATER, dryer_line
from tests.studies.years import in_weather
from units import Boiler, HeatSource

PRICES = {
    "heat_price": "50 EUR/MWh",
    "electricity_price": "0.25 €/kWh",
    "disposal_price": "85 €/t",
    "heat_emission_factor": "250 g/kWh",
    "electricity_emission_factor": "0.4 kg CO2/kWh",
    "capital": "1.2 MEUR",
    "interest": "5 %",
    "life": "20 a",
    "maintenance": "3 %",
    "cake_disposal_price": "100 EUR/t",
}


def priced(server=None, **changes):
    plant = dryer_line(server)
    plant.site.operating_hours = "8000 h"
    plant.economics.set(**PRICES | changes)
    return plant


@pytest.mark.parametrize(
    ("text", "dimension", "value", "currency"),
    [
        ("0.25 EUR/kWh", dim.HEAT_PRICE, 0.25 / 3.6e6, "EUR"),
        ("$4.50/MMBtu", dim.HEAT_PRICE, 4.5 / 1.055056e9, "USD"),
        ("25 ct/kWh", dim.HEAT_PRICE, 0.25 / 3.6e6, ""),
        ("85 €/t", dim.PRICE_PER_WET_MASS, 0.085, "EUR"),
        ("-£20 per t wet", dim.PRICE_PER_WET_MASS, -0.02, "GBP"),
        ("1.2 MEUR", dim.MONEY, 1.2e6, "EUR"),
        ("1,2 Mio. €", dim.MONEY, 1.2e6, "EUR"),
        ("$1.2M", dim.MONEY, 1.2e6, "USD"),
        ("$1,200,000", dim.MONEY, 1.2e6, "USD"),
        ("5 MYR", dim.MONEY, 5, "MYR"),
        ("CHF 300k/a", dim.YEARLY_MONEY, 3e5, "CHF"),
    ],
)
def test_money_is_read(text, dimension, value, currency):
    reading = read(text, dimension)
    assert reading.value == pytest.approx(value, rel=1e-6, abs=0)
    assert (reading.currency, reading.notes) == (currency, ())


@pytest.mark.parametrize(
    ("key", "typed", "message"),
    [
        ("capital", 5e6, "no currency"),
        ("capital", "5 EUR/a", "not a unit of money"),
        ("capital", "5 mEUR", "not a currency"),
        ("heat_price", "5 EUR", "EUR/kWh"),
        ("heat_price", "5 EUR/t", "not a unit of price of heat"),
        ("disposal_price", "300 EUR/tDS", "water included"),
        ("disposal_price", "$60/ton", "short_ton"),
        ("capital", "$5M", "one currency"),
    ],
)
def test_bad_money_is_refused(key, typed, message):
    with pytest.raises(InputError, match=message):
        priced().economics.set(**{key: typed})


def test_a_year_of_costs_by_hand():
    result = priced().solve()
    heat = result["dryer.duty"].m_as("kW")
    energy, disposal = 8000 * (0.05 * heat + 0.25 * 50), 8000 * 0.8 * 85
    outlay = energy + disposal + 36_000
    annuity = 1.2e6 * 0.05 * 1.05**20 / (1.05**20 - 1)
    cake = 8000 * 3.6
    expected = {
        "annual_energy_cost": energy,
        "annual_disposal_cost": disposal,
        "cost_per_cake": (energy + disposal) / cake,
        "cost_per_dry_solids": (energy + disposal) / (0.2 * cake),
        "cost_per_water": (energy + disposal) / (WATER * cake),
        "annualised_cost": outlay + annuity,
        "annualised_cost_per_cake": (outlay + annuity) / cake,
        "payback": 1.2e6 / (100 * cake - outlay),
        "annual_carbon_dioxide": 8 * (0.25 * heat + 0.4 * 50),
    }
    assert {key: result[f"economics.{key}"].m for key in expected} == pytest.approx(expected)
    assert priced(interest="0 %").solve().si("economics.annual_capital_cost") == pytest.approx(6e4)
    assert isnan(priced(cake_disposal_price="1 €/t").solve().si("economics.payback"))


def test_fuel_is_priced_on_the_heating_value_that_its_key_names():
    for basis in ("lhv", "hhv"):
        boiler = Boiler("boiler", steam_pressure="6 bar")
        result = priced(boiler, **{f"fuel_price_{basis}": "40 €/MWh"}).solve()
        fuel = result[f"plant.fuel_{basis}"].m_as("MW")
        assert result["economics.energy_cost"].m == pytest.approx(40 * fuel + 12.5)
    # Natural gas gives about 56 kg of CO₂ for each GJ of its lower heating value.
    own = result.si("economics.carbon_dioxide") - 0.4 * 50 / 3600
    assert own / result["plant.fuel_lhv"].m_as("GW") == pytest.approx(56, rel=0.02)


def test_a_figure_that_lacks_its_price_is_undefined_and_names_it():
    result = priced(HeatSource("chp", supply_temperature="200 °C", capacity="500 kW")).solve()
    assert isnan(result.si("economics.payback"))
    assert result.missing("economics.payback") == ("economics.waste_heat_price",)
    assert result.missing("economics.annual_disposal_cost") == ()
    bare = dryer_line().solve()
    assert isnan(bare.si("economics.annual_disposal_cost"))
    assert bare.missing("economics.annual_disposal_cost") == (
        "economics.disposal_price",
        "plant.operating_hours",
    )


def test_a_cost_can_be_specified():
    plant = priced()
    plant.specify("economics.annual_disposal_cost", "612 kEUR/a", vary="dryer.outlet_dryness")
    assert plant.solve().si("dryer.outlet_dryness") == pytest.approx(0.8)
    with pytest.raises(InputError, match="not this plant's currency"):
        plant.set("economics.annual_disposal_cost", "612 kUSD/a")
    plant.economics.disposal_price = None
    with pytest.raises(InputError, match=r"needs economics\.disposal_price"):
        plant.solve()


def test_a_price_that_is_read_back_can_be_set_again():
    plant = priced()
    for key in ("disposal_price", "capital"):
        doubled = 2 * plant.get(f"economics.{key}")
        plant.set(f"economics.{key}", doubled)
        assert plant.get(f"economics.{key}").m == pytest.approx(doubled.m)


def test_the_command_shows_money(tmp_path):
    case = tmp_path / "case.toml"
    priced(heat_price=None).save(case)
    assert "needs economics.heat_price" in command("run", case).out
    got = command("run", case, "--get", "economics.disposal_cost", "--get", "economics.payback")
    assert got.out.splitlines() == [
        "economics.disposal_cost = 68 EUR/h",
        "economics.payback = undefined (needs economics.heat_price)",
    ]
    document = strict_json(command("run", case, "--json"))
    assert document["currency"] == "EUR"
    assert document["values"]["economics.disposal_price"] == {"value": 85, "unit": "1/t"}
    for unit in {value["unit"] for value in document["values"].values()}:
        pint.get_application_registry().Unit(unit)


def test_a_year_totals_fuel_cost_and_carbon_dioxide(tmp_path):
    plant = priced(Boiler("boiler", steam_pressure="6 bar"), fuel_price_lhv="40 €/MWh")
    in_weather(plant, tmp_path, hours=24 * 15)
    year = flowsheet.studies.year(plant, operating="Mon 06-07", progress=False)
    hours = year.hours - year["standing_hours"].m
    assert hours == 3
    assert year["economics.disposal_cost"].m == pytest.approx(68 * hours)
    assert year["economics.energy_cost"].m == pytest.approx(
        40 * year["plant.fuel_lhv"].m_as("MWh") + 12.5 * hours
    )
    assert year["economics.carbon_dioxide"].m == pytest.approx(
        year["plant.fossil_carbon_dioxide"].m + 0.02 * hours
    )


def test_a_year_with_unpriced_hours_has_no_total(tmp_path):
    plant = priced(heat_price=None)
    in_weather(plant, tmp_path, hours=24 * 15)
    year = flowsheet.studies.year(plant, operating="Mon 06-07", progress=False)
    assert isnan(year["economics.energy_cost"].m)  # though it is 0 in the hours that it stands
    warning = next(warning for warning in year.warnings if warning.code == "missing_price")
    assert "economics.heat_price" in warning.message
