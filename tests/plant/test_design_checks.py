"""Each design check warns where it should, and is quiet where the state is normal."""

import pytest

import flowsheet
from flowsheet.analysis.review import _is_ordinary
from properties import Gas
from tests.cli.commands import ROOT
from tests.plant.test_energy import dryer_line
from units import AirFeed, Condenser, ConvectiveDryer, Cooler, Fan, Heater, Silo, SludgeFeed
from units.framework.common_parameters import COLDEST_GAS, HOTTEST_GAS


def codes(plant):
    return [(warning.unit, warning.code) for warning in plant.solve().warnings]


def test_oxygen_in_a_hot_loop_with_dry_dust():
    plant = flowsheet.load(ROOT / "tests/cases/air_loop.toml")
    assert codes(plant) == []
    plant.set("heater.outlet_temperature", "130 °C")
    assert codes(plant) == [("dryer", "oxygen")]
    for key, value in {"oxygen_limit": 0.21, "dust_dryness": 0.95, "inert_above": "140 C"}.items():
        relaxed = plant.copy()
        relaxed.checks.set(**{key: value})
        assert codes(relaxed) == []


def test_hot_product_to_storage():
    plant = dryer_line()
    assert codes(plant) == []
    plant.checks.product_is_stored = True
    assert codes(plant) == [("dryer", "hot_storage")]
    plant.connect("dryer.product", Cooler("cooler", outlet_temperature="50 °C").inlet)
    plant.connect("cooler.out", Silo("silo", capacity="50 t").inlet)
    assert codes(plant) == []
    plant.checks.set(storage_temperature="40 °C", product_is_stored=False)
    assert codes(plant) == [("silo", "hot_storage")]


def damp_exhaust(follower):
    plant = flowsheet.Flowsheet()
    dryer = ConvectiveDryer("dryer", outlet_dryness="30 %DS", outlet_temperature="30 °C")
    cake = SludgeFeed("cake", flow="1 kg/s", dryness="20 %DS", temperature="30 °C")
    air = AirFeed("air", dry_flow="17 kg/s", humidity="10 g/kg")
    heater = Heater("heater", outlet_temperature="80 °C")
    plant.connect(cake.out, dryer.feed)
    plant.connect(air.out, heater.inlet)
    plant.connect(heater.out, dryer.gas)
    plant.connect(dryer.exhaust, follower.inlet)
    return plant


def test_dusty_gas_near_its_dew_point():
    plant = damp_exhaust(Fan("fan", pressure_rise="100 Pa"))
    result = plant.solve()
    margin = result.si("dryer.exhaust.temperature") - result.si("dryer.exhaust.dew_point")
    assert codes(plant) == [("dryer", "duct_dew_point")]
    plant.checks.dew_point_margin = f"{0.9 * margin:.4f} K"
    assert codes(plant) == []


def test_steam_and_gas_around_a_condenser_are_normal():
    condensed = damp_exhaust(
        Condenser("condenser", outlet_temperature="25 °C", cooling_water_rise="2 K")
    )
    condensed.connect("condenser.vent", Fan("fan", pressure_rise="100 Pa").inlet)
    steam = dryer_line()
    steam.connect("dryer.exhaust", Fan("fan", pressure_rise="100 Pa").inlet)
    assert codes(condensed) == codes(steam) == []


@pytest.mark.parametrize("pressure", [1001.0, 1e5, 24.9e5])
@pytest.mark.parametrize("water", [0.0, 1e-3, 0.008, 0.1, 100.0])
def test_no_gas_beyond_the_model_passes_as_ordinary(pressure, water):
    for dry in ("n2", "o2", "co2"):
        cold, mild, hot = (
            Gas.at(t, pressure, water=water, **{dry: 1.0})
            for t in (COLDEST_GAS, 275.0, HOTTEST_GAS)
        )
        assert [_is_ordinary(gas) for gas in (cold, hot)] == [False, False]
        assert _is_ordinary(mild) or pressure < 2e3
