"""Blends against CoolProp's own searches and its separate equation for R407C; and their names."""

import numpy as np
import pytest
from CoolProp import CoolProp
from CoolProp.CoolProp import PropsSI
from pytest import approx

from properties.errors import InfeasibleError, InputError
from properties.refrigerants import cycle
from properties.refrigerants.blends import BLENDS, Blend

STATES = (283.15, 333.15, 0.7, 5.0, 5.0)


@pytest.mark.parametrize("name", sorted(BLENDS.keys() - {"R515B"}))
def test_a_blend_has_the_pressures_and_the_glide_of_coolprops_own_recipe(name):
    found, theirs = cycle(name, 273.65, 303.65, 0.7, 0.0, 0.0), f"{name}.mix"
    high = PropsSI("P", "T", 303.65, "Q", 0, theirs)
    assert found.condensing_pressure == approx(high, rel=1e-5)
    assert found.evaporating_pressure == approx(PropsSI("P", "T", 273.65, "Q", 1, theirs), rel=1e-5)
    assert found.glide == approx(PropsSI("T", "P", high, "Q", 1, theirs) - 303.65, abs=1e-3)
    taken = PropsSI("H", "T", 273.65, "Q", 1, theirs) - PropsSI("H", "T", 303.65, "Q", 0, theirs)
    assert found.heating - found.work == approx(taken, rel=1e-4)


def test_r407c_as_a_mixture_gives_the_cycle_of_its_own_equation(monkeypatch):
    monkeypatch.setitem(BLENDS, "mixed", {"R32": 23.0, "R125": 25.0, "R134a": 52.0})
    theirs = cycle("R407C", *STATES)
    monkeypatch.setattr("properties.refrigerants.fluid_named", Blend)
    assert cycle("mixed", *STATES) == approx(theirs, rel=0.01)


def test_r515b_is_nearly_its_main_part_even_in_wet_compression():
    """It is an azeotrope with 91.1 % of R1234ze(E)."""
    ours, theirs = (cycle(name, 263.15, 323.15, 1.0, 0.0, 0.0) for name in ("R515B", "R1234ze(E)"))
    assert ours.wet_discharge
    assert ours.heating / ours.work == approx(theirs.heating / theirs.work, rel=0.015)
    assert ours.condensing_pressure == approx(theirs.condensing_pressure, rel=0.01)
    assert ours.glide < 0.05

    state = CoolProp.AbstractState("HEOS", "R1234ze(E)&R227EA")
    state.set_mass_fractions([0.911, 0.089])
    state.update(CoolProp.PQ_INPUTS, 1e6, 0.9)
    assert Blend("R515B").enthalpy(1e6, state.smass()) == approx(state.hmass(), rel=1e-6)


@pytest.mark.parametrize("name", ["R454B", "R455A", "R513A"])
def test_the_cop_falls_steadily_up_to_the_limit_where_coolprops_searches_have_gaps(name):
    hottest = Blend(name).hottest
    cycles = [cycle(name, 283.15, t, 0.7, 5.0, 5.0) for t in hottest - np.arange(20)[::-1] - 0.01]
    assert (np.diff([found.heating / found.work for found in cycles]) < 0).all()
    with pytest.raises(InfeasibleError, match="below its critical point"):
        cycle(name, 283.15, hottest + 0.01, 0.7, 5.0, 5.0)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("R1234ze", "R1234ze(E)"),
        ("HFO-1234ze (Z)", "R1234ze(Z)"),
        ("R1233zd", "R1233zd(E)"),
        ("r-513a", "R513A"),
        ("R-600a", "IsoButane"),
        ("R 600", "n-Butane"),
        ("NH3", "Ammonia"),
    ],
)
def test_a_name_is_read_as_the_trade_writes_it(typed, meant):
    pressure = PropsSI("P", "T", STATES[0], "Q", 1, meant + ".mix" * (meant in BLENDS))
    assert cycle(typed, *STATES).evaporating_pressure == approx(pressure, rel=1e-5)


@pytest.mark.parametrize(
    ("typed", "fix"),
    [
        *((name, "Give 'carnot_fraction'") for name in ("R513B", "R515A", "R514A", "R407F", "R31")),
        ("R1336mzz", "Did you mean 'R1336mzz(E)' or 'R1336mzz(Z)'?"),
        ("Amonia", "Did you mean 'Ammonia'?"),
    ],
)
def test_what_is_not_covered_is_refused_and_no_other_number_is_offered(typed, fix):
    with pytest.raises(InputError, match=f"'{typed}' is not covered") as refusal:
        cycle(typed, *STATES)
    assert refusal.value.faults[0].fix.startswith(fix)
