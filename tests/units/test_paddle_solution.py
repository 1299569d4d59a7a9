"""The direct solution: against time marching, and over the whole range of operation."""

from math import ceil
from random import Random

import pytest
from pytest import approx

from properties import Gas, InfeasibleError, Sludge
from units import PaddleDryer, State
from units.dryers.paddle import marching, steady
from units.framework.sections import SiteSettings, default_sludge

MATERIAL, SITE = default_sludge(), SiteSettings("plant").site()
DRYER = PaddleDryer("dryer", area="100 m2", wall_temperature="160 °C", speed="12 rpm")
USUAL = DRYER.in_si(SITE.pressure, None)


def sludge(flow=0.7, dryness=0.22, temperature=288.15):
    solids = flow * dryness
    parts = {"organic": 0.7 * solids, "mineral": 0.3 * solids, "water": flow - solids}
    return Sludge.at(temperature, material=MATERIAL, **parts)


def run(feed, **in_si):
    no_gas = Gas(0.0, 0.0, 0.0, 0.0, 0.0, SITE.pressure)
    values = {**USUAL, **in_si, "site": SITE, "sludge": MATERIAL, "feed": feed, "gas": no_gas}
    return State({**values, **DRYER.run(State(values))})


def wall_heat(state):
    """Summed over the cells. The duty comes from the outlets, so it closes whatever they do."""
    return state._bed.along(steady.WALL).sum() * state.feed.solids_flow


def pressed(water_share):
    return sludge(1.5, 0.22).separated(1.0, water_share)[0]


@pytest.mark.parametrize(
    ("feed", "parameters"),
    [
        (sludge(), {}),
        (sludge(temperature=373.0), {"holdup": 1200.0, "area": 130.0}),
        (sludge() + sludge(0.9, 0.9, 313.0), {"area": 170.0, "shaft_power": 5e4}),
        (sludge(), {"pressure": 2e4, "area": 70.0, "sticky_contact_factor": 0.5}),
        (pressed(0.12), {"area": 30.0, "recirculation": 0.0}),
    ],
    ids=["weir", "holdup", "back-mixed", "vacuum", "pressed"],
)
def test_converged_marching_agrees(feed, parameters):
    state = run(feed, cells=10, **parameters)
    chain = state._bed.chain
    step = marching.transition_time(chain) / 16  # its error is first order in the step
    steps = ceil(state.holdup / feed.solids_flow / step)
    record, marched = marching.march(chain, step, steps, 14)
    outlet = record[:, marching.OUTLET_WATER_CONTENT]
    assert outlet[-1] == approx(outlet[-2], rel=1e-4), "the marching has not converged"
    direct = state._bed.along(steady.WATER)
    assert 1 / (1 + marched) == approx(1 / (1 + direct), abs=5e-4)
    assert record[-1, marching.WALL_HEAT] * feed.solids_flow == approx(state.duty, rel=1e-3)


def random_point(random):
    between = random.uniform
    feed = sludge(10 ** between(-2, 0.7), between(0.12, 0.5), between(275, 372))
    history = random.choice(["cake", "mixed", "pressed"])
    if history == "mixed":
        feed += sludge(feed.flow * between(0, 3), between(0.8, 1), between(290, 370))
    elif history == "pressed":
        feed = feed.separated(1.0, between(0.3, 1))[0]
    area = 300 ** between(0, 1)
    return feed, {
        "area": area,
        "cells": random.randint(1, 60),
        "recirculation": between(0, 10),
        "wall_temperature": between(380, 500),
        "speed": between(3, 60) / 60,
        "contact_coefficient": between(50, 600),
        "pressure": random.choice([None, between(1e4, 1e5)]),
        "holdup": random.choice([None, area * between(2, 20)]),
        "shaft_power": random.choice([0.0, area * between(0, 400)]),
        "sticky_contact_factor": random.choice([1.0, between(0.3, 1)]),
        "sticky_power_factor": random.choice([1.0, between(1, 4)]),
    }


def test_2000_random_points_solve_and_close():
    random = Random(2016)
    bone_dry = cold = 0
    for _ in range(2000):
        feed, parameters = random_point(random)
        state = run(feed, **parameters)
        product, exhaust = state.product, state.exhaust
        entering = feed.enthalpy_flow + wall_heat(state) + state.power
        leaving = product.enthalpy_flow + exhaust.enthalpy_flow
        throughput = abs(feed.enthalpy_flow) + abs(state.duty) + state.power
        assert abs(entering - leaving) < 1e-8 * throughput, (feed, parameters)
        assert product.flow + exhaust.flow == approx(feed.flow, rel=1e-12)
        assert 0 <= product.water <= feed.water * (1 + 1e-12)
        bone_dry += product.dryness > 0.999
        cold += product.temperature < state._trough.boiling_point - 1
    assert min(bone_dry, cold, 2000 - bone_dry - cold) > 100


@pytest.mark.parametrize("recirculation", [0.0, 3.0, 10.0])
@pytest.mark.parametrize("area", [30.0, 60.0, 120.0])
def test_a_cold_feed_takes_few_newton_steps(area, recirculation):
    chain = run(sludge(), area=area, recirculation=recirculation)._bed.chain
    assert 0 < steady.solve(chain)[1][0] <= 12


def test_heat_owed_for_pressed_out_water_comes_through_the_wall():
    feed = pressed(0.12)
    settled = feed.with_water(feed.water, feed.temperature)
    owing, plain = run(feed, area=30.0), run(settled, area=30.0)
    assert feed.unreleased_heat < -0.02 * owing.duty
    assert wall_heat(owing) == approx(owing.duty, rel=1e-9)
    assert owing.product.unreleased_heat == 0
    assert owing.evaporation < plain.evaporation


def test_more_owed_heat_than_the_bed_can_give_is_refused():
    with pytest.raises(InfeasibleError, match="lost bound water"):
        list(DRYER.review(run(pressed(0.03), area=5.0)))


@pytest.mark.parametrize("wetting", [-3e7, -2e6, 5e6])
def test_a_trial_feed_that_no_sludge_is_like_runs_in_few_steps_and_is_refused(wetting):
    mix = sludge(200.0, 0.7)
    change = wetting * mix.solids_flow - mix.wetting_heat
    feed = mix._replace(
        wetting_heat=mix.wetting_heat + change, enthalpy_flow=mix.enthalpy_flow + change
    )
    state = run(feed, area=1e4)
    assert 0 < steady.solve(state._bed.chain)[1][0] < 60
    with pytest.raises(InfeasibleError, match="no sludge of that flow"):
        list(DRYER.review(state))
