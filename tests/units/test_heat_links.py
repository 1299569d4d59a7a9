"""The curves of heat links, and the units that serve demands from them."""

import networkx as nx
import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from properties import Gas, Heat, InfeasibleError, Water
from properties.errors import FlowsheetError
from tests.plants import codes, wired
from units import Cooler, Heater, HeatPump, HeatRecovery, HeatSource, WaterFeed
from units.heat.matching import refuse_too_cold, serve

ATM = 101_325.0


def cooled(stream, temperature):
    return Heat.released(stream, stream.with_temperature(temperature))


def test_humid_air_follows_coolprop_through_its_dew_point():
    gas = Gas.air(363.15, ATM, dry_flow=1.0, humidity=0.1)
    link = cooled(gas, 298.15)

    def enthalpy(t):
        vapour = min(0.1, HAPropsSI("W", "T", t, "P", ATM, "R", 1.0))
        liquid = (0.1 - vapour) * PropsSI("H", "T", t, "Q", 0, "Water")
        return HAPropsSI("H", "T", t, "P", ATM, "W", vapour) + liquid

    for t in (300.0, 310.0, 320.0, 325.0, 330.0, 350.0):
        assert link.duty_above(t) == approx(enthalpy(363.15) - enthalpy(t), abs=0.007 * link.duty)
    assert min(abs(t - gas.dew_point) for t, _ in link.points()) < 1e-9


@pytest.mark.parametrize("steam", [Water.at(420.0, ATM, flow=2.0), Gas.at(420.0, ATM, water=2.0)])
def test_steam_gives_its_latent_heat_at_the_boiling_point(steam):
    link = cooled(steam, 330.0)
    latent = PropsSI("H", "P", ATM, "Q", 1, "Water") - PropsSI("H", "P", ATM, "Q", 0, "Water")
    assert link.duty_above(373.12) - link.duty_above(373.13) == approx(2 * latent, rel=1e-4)


@pytest.mark.parametrize("humidity", [0.02, 0.3, 5.0, 200.0])
def test_a_condensing_curve_never_offers_more_than_the_gas_has(humidity):
    gas = Gas.air(390.0, ATM, dry_flow=1.0, humidity=humidity)
    link = cooled(gas, 285.0)
    for step in range(1, 420):
        t = 285.0 + step / 4
        true = gas.enthalpy_flow - gas.with_temperature(t).enthalpy_flow
        assert -0.01 < (link.duty_above(t) - true) / link.duty < 1e-4


def test_links_add_up_and_split_with_their_curves():
    both = Heat.demand(100.0, 300.0, 340.0) + Heat.demand(50.0, 320.0, 320.0)
    assert both.enthalpy_flow == -150.0
    assert [x for p in both.points() for x in p] == approx([300, 0, 320, 50, 320, 100, 340, 150])
    cold, hot = both.split(70.0)
    assert (cold.enthalpy_flow, cold.hottest, hot.coldest) == (-70.0, 320.0, 320.0)
    assert (hot * 2).duty_above(330.0) == approx(50.0)


LEVELS = st.lists(st.tuples(st.integers(1, 50), st.integers(300, 312)), min_size=1, max_size=5)


@given(LEVELS, LEVELS, st.integers(0, 4))
def test_what_is_served_is_the_maximum_flow(supplies, demands, approach):
    graph = nx.DiGraph()
    for n, (offered, hot) in enumerate(supplies):
        graph.add_edge("in", n, capacity=offered)
        for m, (needed, cold) in enumerate(demands):
            graph.add_edge(~m, "out", capacity=needed)
            if hot - approach >= cold:
                graph.add_edge(n, ~m)
    supply = Heat.combined(Heat.surplus(q, t, t) for q, t in supplies)
    match = serve(supply, [Heat.demand(q, t, t) for q, t in demands], approach)
    assert match.served == approx(nx.maximum_flow_value(graph, "in", "out"), abs=1e-9)
    assert match.unused.duty == approx(supply.duty - match.served, abs=1e-9)


def test_a_medium_is_checked_along_its_whole_curve():
    wall = [Heat.demand(1e5, 353.15, 353.15)]
    refuse_too_cold(Heat.surplus(1.0, 373.15, 358.15), wall, 5.0, "", whole=True)
    with pytest.raises(InfeasibleError, match=r"at 70 °C .* at 80 °C"):
        refuse_too_cold(Heat.surplus(1.0, 373.15, 343.15), wall, 5.0, "", whole=True)


def serving(server, need=(20, 80), spare=None, swap=False):
    """1 kg/s of water is heated over `need`, and `spare` cools another flow."""
    units = [
        WaterFeed("cold", flow="1 kg/s", temperature=f"{need[0]} °C", pressure="20 bar"),
        Heater("user", outlet_temperature=f"{need[1]} °C"),
        server,
    ]
    ports = ("surplus", "demand") if swap else ("demand", "surplus")
    links = ["cold.out -> user.inlet", f"user.heat -> x.{ports[0]}"]
    if spare:
        units += [
            WaterFeed("warm", flow=f"{spare[2]} kg/s", temperature=f"{spare[0]} °C"),
            Cooler("giver", outlet_temperature=f"{spare[1]} °C"),
        ]
        links += ["warm.out -> giver.inlet", f"giver.heat -> x.{ports[1]}"]
    return wired(units, *links).solve()


def test_recovery_preheats_and_leaves_the_hot_end_to_be_bought():
    si = serving(HeatRecovery("x"), spare=(55, 30, 3)).si
    assert si("x.recovered_heat") == approx(30 * 4175, rel=1e-3)
    assert si("x.top_up.lowest_temperature") == approx(323.15, abs=1e-6)
    assert si("plant.heat") == approx(si("user.duty") - si("x.recovered_heat"))


def test_a_source_is_limited_by_temperature_and_by_capacity():
    warm = serving(HeatSource("x", supply_temperature="65 °C"))
    assert warm.si("x.supplied_heat") == approx(40 * 4176, rel=1e-3)
    small = serving(
        HeatSource("x", supply_temperature="90 °C", return_temperature="70 °C", capacity="100 kW")
    )
    assert small.si("x.supplied_heat") == approx(1e5)
    assert codes(warm) == codes(small) == [("x", "top_up")]
    assert "capacity of 100 kW" in small.warnings[0].message


def test_a_source_that_is_too_cold_is_refused_with_both_temperatures():
    with pytest.raises(InfeasibleError, match=r"x: .* 62 °C .* 60 °C"):
        serving(HeatSource("x", supply_temperature="62 °C"), need=(60, 80))
    with pytest.raises(InfeasibleError, match=r"x: .* 55 °C .* 60 °C"):
        serving(HeatRecovery("x"), need=(60, 80), spare=(55, 30, 1))


def test_a_link_of_the_wrong_sign_is_refused():
    with pytest.raises(InfeasibleError, match=r"a surplus of .* reaches 'demand'"):
        serving(HeatRecovery("x"), spare=(55, 30, 1), swap=True)


def pumped(need=(60, 75), spare=(35, 25, 10), **parameters):
    return serving(HeatPump("x", **parameters), need, spare)


@pytest.mark.parametrize(("refrigerant", "cop"), [("R134a", 2.9828), ("R1234ze(E)", 2.9933)])
def test_the_cop_is_that_of_tespy(refrigerant, cop):
    si = pumped(refrigerant=refrigerant).si
    assert (si("x.evaporating_temperature"), si("x.condensing_temperature")) == approx(
        (293.15, 353.15)
    )
    assert si("x.cop") == approx(cop, rel=1e-4)
    assert si("user.duty") / si("plant.electricity") == approx(cop, rel=1e-4)
    assert si("plant.heat") == 0.0


def test_a_blend_serves_the_demand_and_tells_its_glide():
    si = pumped(need=(30, 35), refrigerant="R454C").si
    dew = PropsSI("T", "P", si("x.condensing_pressure"), "Q", 1, "R454C.mix")
    assert si("x.glide") == approx(dew - si("x.condensing_temperature"), abs=1e-3)
    assert si("x.duty") == approx(si("user.duty"))


def test_superheat_subcooling_and_drive_follow_the_textbook_cycle():
    low, high = (PropsSI("P", "T", t, "Q", 0, "Ammonia") for t in (293.15, 353.15))
    suction, entropy = (PropsSI(k, "P", low, "T", 298.15, "Ammonia") for k in "HS")
    work = (PropsSI("H", "P", high, "S", entropy, "Ammonia") - suction) / 0.7
    heat = suction + work - PropsSI("H", "P", high, "T", 345.15, "Ammonia")
    si = pumped(
        refrigerant="Ammonia", superheat="5 K", subcooling="8 K", drive_efficiency="90 %"
    ).si
    assert si("x.cop") == approx(0.9 * heat / work, rel=1e-6)
    assert si("x.refrigerant_flow") == approx(si("user.duty") / heat, rel=1e-6)


def test_a_heat_pump_that_is_short_of_surplus_passes_the_rest_on():
    result = pumped(carnot_fraction="50 %", spare=(35, 25, 0.5))
    cop = 0.5 * 353.15 / 60
    assert result.si("x.duty") == approx(result.si("giver.duty") * cop / (cop - 1))
    assert result.si("plant.heat") == approx(result.si("user.duty") - result.si("x.duty"))
    assert "lack of surplus" in result.warnings[0].message


def test_a_heat_pump_keeps_a_least_lift():
    result = pumped(carnot_fraction="50 %", need=(10, 15), spare=(60, 50, 1))
    assert result.si("x.cop") == approx(0.5 * 293.15 / 10)
    assert codes(result) == [("x", "low_lift")]


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"refrigerant": "R134"}, "Did you mean 'R134a'"),
        ({"refrigerant": "R32&R125"}, "one fluid"),
        ({"refrigerant": "CO2"}, "critical point"),
        ({"refrigerant": "R134a", "evaporating_temperature": "33 °C"}, "35 °C .* 33 °C"),
        ({"refrigerant": "R134a", "condensing_temperature": "62 °C"}, "62 °C .* 60 °C"),
        (
            {"refrigerant": "R134a", "subcooling": "18 K", "condensing_temperature": "80 °C"},
            "Lower 'subcooling'",
        ),
        (
            {"refrigerant": "R134a", "superheat": "15 K", "evaporating_temperature": "20 °C"},
            "Lower 'superheat'",
        ),
        ({"carnot_fraction": "10 %"}, "no heat"),
        ({"carnot_fraction": "50 %", "superheat": "5 K"}, "covers every loss"),
    ],
)
def test_a_heat_pump_refuses(parameters, message):
    with pytest.raises(FlowsheetError, match=message):
        pumped(**parameters)
