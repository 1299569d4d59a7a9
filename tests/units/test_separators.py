"""Hand balances on 2500 kg/h of feed."""

import pytest
from pytest import approx

from flowsheet import InfeasibleError
from tests.plants import cake, codes, wired
from units import ComponentSplitter, Dewatering, Mixer, Screen


def through(unit, dryness="22 %DS"):
    return wired([cake(dryness=dryness), unit], f"cake.out -> {unit.name}.inlet").solve()


def flows(result, port):
    """Solids and water, in kg/h."""
    return [3600 * result.si(f"{port}.{name}") for name in ("solids_flow", "water_flow")]


def test_a_component_splitter_divides_at_the_inlet_temperature():
    result = through(ComponentSplitter("s", solids_fraction=0.1, water_fraction=0.4))
    assert flows(result, "s.branch") == approx([55, 780])
    assert flows(result, "s.rest") == approx([495, 1170])
    for port in ("branch", "rest"):
        assert result.si(f"s.{port}.temperature") == approx(288.15, abs=1e-4)


def test_taking_bound_water_without_heat_gives_a_warning():
    result = through(ComponentSplitter("s", solids_fraction=0, water_fraction=0.99))
    assert ("s", "bound_water") in codes(result)


def test_a_screen_keeps_the_dryness_and_its_crusher_warms_the_oversize():
    screen = Screen("s", fines_fraction=0.3, oversize_fraction=0.1)
    screen.set(crusher_specific_power="4 kWh/t")
    result = through(screen, "90 %DS")
    assert flows(result, "s.product") == approx([1350, 150])
    assert flows(result, "s.fines") == approx([675, 75])
    assert flows(result, "s.oversize") == approx([225, 25])
    assert result.si("s.power") == approx(1000)
    cold = result.si("s.fines.enthalpy_flow") / 3
    assert result.si("s.oversize.enthalpy_flow") - cold == approx(1000)
    assert not codes(result)


def test_a_screen_warns_of_paste_and_refuses_shares_above_the_whole():
    assert ("s", "not_granular") in codes(through(Screen("s", fines_fraction=0.3)))
    with pytest.raises(InfeasibleError, match="s: fines and oversize add up to 120 %"):
        through(Screen("s", fines_fraction=0.7, oversize_fraction=0.5), "90 %DS")


def test_dewatering_meets_its_dryness_capture_and_power():
    press = Dewatering("d", cake_dryness="25 %DS", solids_capture=0.9, specific_power="50 kWh/t")
    result = through(press, "4 %DS")
    assert flows(result, "d.cake") == approx([90, 270])
    assert flows(result, "d.centrate") == approx([10, 2130])
    assert result.si("d.power") == approx(5000)
    # 5 kW into 2400 kg/h of water at 4.19 kJ/kg/K and 100 kg/h of solids at about 1.3.
    for port in ("cake", "centrate"):
        assert result.si(f"d.{port}.temperature") - 288.15 == approx(1.767, abs=0.01)


def test_dewatering_refuses_a_cake_wetter_than_its_feed():
    with pytest.raises(InfeasibleError, match="wetter than its feed at 22 %DS"):
        through(Dewatering("d", cake_dryness="20 %DS"))


def test_solids_returned_from_the_centrate_all_end_in_the_cake():
    settler = ComponentSplitter("settler", solids_fraction=1, water_fraction=0.1)
    result = wired(
        [cake(dryness="4 %DS"), Mixer("mix"), Dewatering("d", cake_dryness="25 %DS"), settler],
        "cake.out -> mix.inlet",
        "mix.out -> d.inlet",
        "d.centrate -> settler.inlet",
        "settler.branch -> mix.inlet",
    ).solve()
    assert flows(result, "d.cake") == approx([100, 300])
    assert flows(result, "settler.rest") == approx([0, 2100])
    assert result.si("d.power") == approx(40 * 100 / 0.95)
