import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI
from pytest import approx

from flowsheet import InfeasibleError, InputError
from tests.plants import air, cake, case, codes, wired
from units import (
    AirFeed,
    BackMixer,
    Condenser,
    ContactDryer,
    Cooler,
    Fan,
    Heater,
    Mixer,
    SludgeFeed,
    Splitter,
    SteamFeed,
    WaterFeed,
)


def through(feed, unit, inlet="inlet"):
    return wired([feed, unit], f"{feed.name}.out -> {unit.name}.{inlet}").solve()


def contact(**parameters):
    return through(cake(), ContactDryer("dryer", **parameters), "feed")


def test_a_feed_by_solids_and_moisture():
    result = wired([SludgeFeed("cake", solids_flow="12 tDS/d", moisture="80 %")]).solve()
    assert result["cake.out.flow"].m_as("kg/h") == approx(2500)
    assert result["cake.flow"] == result["cake.out.flow"]


def test_a_yearly_flow_needs_and_uses_the_operating_hours():
    plant = wired([cake(flow="8000 t/a")])
    with pytest.raises(InputError, match=r"cake\.flow.*plant\.operating_hours"):
        plant.solve()
    plant.site.operating_hours = "4000 h"
    assert plant.solve()["cake.out.flow"].m_as("t/h") == approx(2)


def test_gauge_pressure_stands_on_the_sites_pressure():
    plant = wired([SteamFeed("steam", flow="1 t/h", pressure="5 barg")])
    plant.site.pressure = "0.8 bar"
    assert plant.solve()["steam.out.pressure"].m_as("bar") == approx(5.8)


def test_air_by_normal_and_by_actual_volume():
    normal = wired([AirFeed("air", dry_flow="5000 Nm3/h", temperature="80 °C")]).solve()
    assert normal["air.out.dry_flow"].m_as("kg/h") == approx(5000 * 1.2923, rel=2e-4)
    actual = wired([AirFeed("air", flow="1 m3/s", temperature="80 °C", humidity="50 g/kg")]).solve()
    volume = HAPropsSI("V", "T", 353.15, "P", 101325, "W", 0.05)
    assert actual.si("air.out.dry_flow") == approx(1 / volume, rel=1e-3)


def test_hot_air_holds_the_ambient_airs_water_unless_told_otherwise():
    result = wired([AirFeed("air", dry_flow="1 kg/s", temperature="150 °C")]).solve()
    ambient = HAPropsSI("W", "T", 288.15, "P", 101325, "R", 0.6)
    assert result.si("air.out.humidity") == approx(ambient, rel=6e-3)


def test_steam_is_a_gas_where_it_is_wired_as_one():
    steam = SteamFeed("steam", flow="1 kg/h", temperature="160 °C")
    assert wired([steam]).solve().si("steam.out.vapour_fraction") == 1
    result = through(steam, Fan("fan", pressure_rise="0 Pa"))
    assert result["fan.out.temperature"].m_as("degC") == approx(160)
    assert result.si("fan.out.dry_flow") == 0


def test_a_mixer_takes_many_and_leaves_at_the_lowest_pressure_that_flows():
    feeds = [
        WaterFeed("a", flow="1 kg/s", temperature="20 °C", pressure="5 bar"),
        WaterFeed("b", flow="3 kg/s", temperature="60 °C", pressure="3 bar"),
        WaterFeed("c", flow="0 kg/s", pressure="1 bar"),
    ]
    result = wired([*feeds, Mixer("mix")], *(f"{f.name}.out -> mix.inlet" for f in feeds)).solve()
    assert result["mix.out.temperature"].m_as("degC") == approx(50, abs=0.03)
    assert (result.si("mix.out.pressure"), result.si("mix.inlet.flow")) == approx((3e5, 4))


def test_released_heat_of_wetting_boils_the_mix_and_says_so():
    granules = cake("granules", flow="8 t/h", dryness="96 %DS", temperature="95 °C")
    plant = wired(
        [cake(), granules, BackMixer("mixer")], "cake.out -> mixer.wet", "granules.out -> mixer.dry"
    )
    assert plant.solve().si("mixer.vapour.flow") == 0
    plant.set("mixer.released_share", "100 %")
    result = plant.solve()
    assert result["mixer.out.temperature"].m_as("degC") == approx(99.974, abs=1e-3)
    assert result.si("plant.evaporation") == result.si("mixer.vapour.flow") > 0
    assert ("mixer", "boiling") in codes(result)


def test_a_heater_raises_steam_with_coolprops_enthalpy():
    feed = WaterFeed("water", flow="1 kg/s", pressure="6 bar")
    result = through(feed, Heater("heater", outlet_temperature="200 °C"))
    hot, cold = (PropsSI("H", "T", t, "P", 6e5, "Water") for t in (473.15, 288.15))
    assert result.si("plant.heat") == result.si("heater.duty") == approx(hot - cold, rel=2e-4)


def test_a_cooler_by_duty_is_not_bought_heat():
    result = through(air(temperature="80 °C", humidity=0), Cooler("cooler", duty="20.14 kW"))
    assert result["cooler.outlet_temperature"].m_as("degC") == approx(60, abs=0.05)
    assert result.si("plant.heat") == 0


def test_a_condenser_takes_all_of_pure_steam_and_sizes_its_cooling_water():
    result = through(SteamFeed("steam", flow="1 kg/s"), Condenser("c", outlet_temperature="60 °C"))
    duty = PropsSI("H", "P", 101325, "Q", 1, "Water") - PropsSI(
        "H", "P", 101325, "T", 333.15, "Water"
    )
    assert result.si("c.duty") == approx(duty, rel=1e-4)
    assert result.si("c.vent.flow") == 0
    assert result.si("c.cooling_water_flow") == approx(duty / 41.82e3, rel=1e-3)


def test_cooling_water_cannot_pass_the_dew_point_inside_a_condenser():
    hot = air(temperature="150 °C", humidity="50 g/kg")  # its dew point is 40 °C
    condenser = Condenser("c", outlet_temperature="25 °C", cooling_water_rise="70 K")
    with pytest.raises(InfeasibleError, match=r"c: cooling water at .* cannot cool gas at 40"):
        through(hot, condenser)
    assumed = through(hot, Condenser("c", outlet_temperature="10 °C"))
    assert codes(assumed) == [("c", "cooling_water")]
    assert assumed.to_dict()["values"]["c.cooling_water_flow"]["value"] is None


def test_a_fan_matches_coolprops_isentropic_compression():
    result = through(air(humidity=0), Fan("fan", pressure_rise="20 kPa", efficiency="50 %"))
    start, entropy = (PropsSI(key, "T", 288.15, "P", 101325, "Air") for key in "HS")
    work = (PropsSI("H", "S", entropy, "P", 121325, "Air") - start) / 0.5
    assert result.si("fan.power") == approx(work, rel=1e-3)
    assert result.si("fan.temperature_rise") == approx(work / 1005, rel=2e-3)


def test_a_contact_dryer_is_sized_from_u_and_rates_back():
    vendor = {"heat_transfer_coefficient": "150 W/m2/K", "wall_temperature": "160 °C"}
    sized = contact(outlet_dryness="90 %DS", **vendor)
    area = sized.si("dryer.duty") / (150 * (160 - 99.9743))
    assert sized.si("dryer.area") == approx(area, rel=1e-5)
    assert contact(area=sized["dryer.area"], **vendor).si("dryer.product.dryness") == approx(0.9)


def test_a_contact_dryer_is_sized_from_a_rate_and_warns_when_oversized():
    sized = contact(outlet_dryness="90 %DS", evaporation_rate="15 kg/m2/h", steam_pressure="6 bar")
    assert sized.si("dryer.area") == approx((2500 - 550 / 0.9) / 15)
    assert sized.si("dryer.steam_flow") == approx(sized.si("dryer.duty") / 2085.6e3, rel=1e-3)
    assert ("dryer", "oversized") in codes(contact(area="200 m2", evaporation_rate="15 kg/m2/h"))


def test_under_vacuum_the_product_boils_cooler_and_the_missing_pump_is_named():
    result = contact(outlet_dryness="90 %DS", pressure="200 mbar", wall_temperature="90 °C")
    assert result["dryer.product.temperature"].m_as("degC") == approx(60.06, abs=0.01)
    assert codes(result) == [("dryer", "below_ambient")]


def test_a_split_of_one_and_a_half_is_refused():
    with pytest.raises(InputError, match=r"split\.fraction.*150 %"):
        Splitter("split", fraction=1.5)


@pytest.mark.parametrize(
    ("solve", "cause"),
    [
        (lambda: contact(outlet_dryness="15 %DS"), "dryer: .* wetter than its feed"),
        (lambda: contact(outlet_dryness=0.9, wall_temperature="90 °C"), "dryer: its wall at 90"),
        (lambda: contact(outlet_dryness=0.9, exhaust_temperature="80 °C"), "too little gas"),
        (lambda: contact(outlet_dryness=0.9, shaft_power="5 MW"), "would have to cool"),
        (lambda: case("pilot_paddle", dryer__wall_temperature="90 °C").solve(), "dryer: .*boil"),
        (lambda: case("air_loop", fresh__dry_flow="3 t/h").solve(), "dryer: .* too little air"),
        (lambda: case("air_loop", dryer__outlet_dryness="99 %").solve(), "relative humidity dries"),
        (lambda: case("air_loop", dryer__outlet_temperature="95 °C").solve(), "nothing enters"),
        (lambda: through(cake(), Cooler("c", outlet_temperature="40 °C")), "c: .* asked to heat"),
        (lambda: through(cake(), Heater("h", outlet_temperature="5 °C")), "h: .* asked to cool"),
        (lambda: through(air(), Cooler("c", duty="5 MW")), "c: .* colder than"),
        (lambda: through(air(), Condenser("c", outlet_temperature="60 °C")), "asked to heat"),
        (lambda: through(air(), Fan("fan", outlet_pressure="0.9 bar")), "fan: its gas arrives"),
        (lambda: through(cake(), Splitter("s", branch_flow="3 t/h")), "only 2500 kg/h arrives"),
        (lambda: wired([WaterFeed("w", flow="1 t/h", temperature="130 °C")]).solve(), "w: .*boils"),
        (lambda: wired([SteamFeed("s", flow="1 t/h", temperature="90 °C")]).solve(), "condenses"),
        (
            lambda: wired(
                [AirFeed("a", flow="1 t/h", temperature="150 °C", relative_humidity="60 %")]
            ).solve(),
            "a: its vapour would stand",
        ),
    ],
)
def test_the_impossible_is_refused_with_its_cause(solve, cause):
    with pytest.raises(InfeasibleError, match=cause):
        solve()
