"""Cases whose values were worked out outside this program.

The balances are closed forms on CoolProp. The paddle figures come from an independent
implementation of the same equations, so they verify the code and do not validate the model.
"""

import pytest
from pytest import approx

from tests.plants import case, codes

CONTACT = {
    "split.branch.flow": ("kg/h", 3166.67, 3166.67, 3166.67),
    "split.rest.flow": ("kg/h", 611.11, 611.11, 611.11),
    "dryer.evaporation": ("kg/h", 1888.89, 1888.89, 1888.89),
    "mixer.out.temperature": ("degC", 23.53, 23.53, 45.29),
    "dryer.duty": ("kW", 1527.8, 1475.6, 1447.2),
    "cooler.duty": ("kW", 80.58, 80.58, 0),
    "condenser.duty": ("kW", 1315.1, 1315.1, 1315.1),
    "condenser.condensate.flow": ("kg/h", 1884.6, 1884.6, 1884.6),
    "fan.power": ("kW", 0.1214, 0.1214, 0.1214),
    "plant.specific_heat": ("kWh/t", 808.8, 781.2, 766.2),
}
AIR_LOOP = {
    "heater.duty": ("kW", 1756.1, 1756.1),
    "fan.power": ("kW", 109.1, 109.1),
    "dryer.exhaust.temperature": ("degC", 46.28, 47.70),
    "dryer.exhaust.humidity": ("g/kg", 49.30, 49.30),
    "condenser.duty": ("kW", 1438.1, 1490.3),
    "condenser.condensate.flow": ("kg/h", 1526.0, 1526.0),
}
UNBOUND = {"sludge__binding_energy": "0 kJ/kg"}
HOT_RECYCLE = {"cooler__outlet_temperature": "100 °C"}


@pytest.mark.parametrize(
    ("name", "table", "column", "changes"),
    [
        ("contact_backmix", CONTACT, 0, {}),
        ("contact_backmix", CONTACT, 1, UNBOUND),
        ("contact_backmix", CONTACT, 2, HOT_RECYCLE),
        ("air_loop", AIR_LOOP, 0, {}),
        ("air_loop", AIR_LOOP, 1, UNBOUND),
    ],
)
def test_balances(name, table, column, changes):
    result = case(name, **changes).solve()
    for address, (unit, *expected) in table.items():
        within = {"abs": 0.05} if unit == "degC" else {"rel": 1.5e-3, "abs": 1e-6}
        assert result[address].m_as(unit) == approx(expected[column], **within), address


@pytest.mark.parametrize("name", ["contact_backmix", "air_loop", "pilot_paddle", "paddle_line"])
def test_every_unit_and_the_plant_close(name):
    plant = case(name)
    closure = plant.solve().closure
    assert set(closure) == {*plant.units, "plant"}
    assert max(max(errors) for errors in closure.values()) < 1e-9


def test_with_a_hot_recycle_the_duty_does_not_depend_on_its_size():
    duties = [
        case("contact_backmix", mixer__out__dryness=mix, **HOT_RECYCLE).solve().si("dryer.duty")
        for mix in ("30 %DS", "85 %DS")
    ]
    assert duties[0] == approx(duties[1], rel=1e-9)


@pytest.mark.parametrize(
    ("changes", "dryness", "duty"),
    [
        ({}, 79.8, 1937),
        ({"dryer__speed": "28 rpm"}, 79.1, 1930),
        ({"dryer__wall_temperature": "140 °C"}, 49.8, 1551),
        ({"dryer__wall_temperature": "180 °C"}, 98.8, 2176),
        ({"cake__temperature": "20 °C"}, 70.4, 2161),
    ],
)
def test_pilot_paddle(changes, dryness, duty):
    result = case("pilot_paddle", **changes).solve()
    assert result["dryer.product.dryness"].m_as("percent") == approx(dryness, abs=1)
    assert result["dryer.duty"].m_as("W") == approx(duty, rel=0.02)


def test_paddle_line():
    result = case("paddle_line").solve()
    assert result["dryer.area"].m_as("m**2") == approx(175, rel=0.03)
    assert result["dryer.product.temperature"].m_as("degC") == approx(110, abs=2)
    assert result["dryer.duty"].m_as("kW") == approx(1550, rel=0.02)
    assert result["split.branch.flow"].m_as("kg/h") == approx(3166.67, abs=0.01)
    assert ("mixer", "sticky") in codes(result)


@pytest.mark.parametrize(("mix", "area"), [(40, 147), (70, 191), (80, 223)])
def test_paddle_line_area_against_the_mix(mix, area):
    result = case("paddle_line", mixer__out__dryness=f"{mix} %DS").solve()
    assert result["dryer.area"].m_as("m**2") == approx(area, rel=0.03)
    assert ("mixer", "sticky") not in codes(result)
