import pickle
import re

import pytest
from pytest import approx

from flowsheet import BalanceError, ConvergenceError, InfeasibleError, InputError, SolveError
from tests.plants import cake, case, codes, wired
from tests.solver.loops import loop, remover
from units import ComponentSplitter, Dewatering


def refusal(plant, kind=ConvergenceError, **options):
    with pytest.raises(kind) as caught:
        plant.solve(**options)
    return caught.value


def specified(*specs, plant=None):
    plant = plant or loop()
    for address, target, vary in specs:
        plant.specify(address, target, vary=vary)
    return plant


@pytest.mark.parametrize("method", ["auto", "broyden", "newton"])
@pytest.mark.parametrize(
    ("removed", "words"), [((0.3, 0.0), "solids: 550 kg/h"), ((0.0, 0.3), "water: 1950 kg/h")]
)
def test_no_way_out(removed, words, method):
    error = refusal(loop(1.0, remover(*removed)), method=method)
    assert f"mix, remover, split has no way out for {words} enters" in str(error)


@pytest.mark.parametrize("dryness", [1e-5, 1e-9, 1e-12])
def test_a_trace_with_no_way_out_is_not_lost_in_the_tolerance(dryness):
    assert "no way out for solids" in str(refusal(loop(1.0, dryness=dryness)))


def test_no_way_out_is_not_blamed_on_a_specification():
    plant = specified(("mix.out.dryness", "60 %DS", "remover.water_fraction"), plant=loop(1.0))
    assert "no way out for solids" in str(refusal(plant))


def test_a_variable_downstream_of_its_target():
    error = refusal(specified(("cake.out.flow", "1 t/h", "split.fraction")), InputError)
    assert "'split.fraction' cannot move 'cake.out.flow'" in str(error)


@pytest.mark.parametrize("target", ["400 kg/h", "550 kg/h"])
def test_a_variable_with_no_effect_is_refused_even_if_the_target_is_met(target):
    error = refusal(specified(("split.rest.solids_flow", target, "split.fraction")))
    assert "cannot move 'split.rest.solids_flow': it stays at 550 kg/h" in str(error)


@pytest.mark.parametrize(
    ("address", "vary"),
    [("mix.out.dryness", "remover.water_fraction"), ("mix.out.moisture", "split.fraction")],
)
def test_a_target_or_a_variable_is_used_once(address, vary):
    plant = specified(("mix.out.dryness", "30 %DS", "split.fraction"))
    with pytest.raises(InputError, match="Too many specifications"):
        plant.specify(address, 0.4, vary=vary)


@pytest.mark.parametrize(("moisture", "words"), [(0.5, "follows from"), (0.4, "contradict")])
def test_specifications_that_repeat_or_contradict_each_other(moisture, words):
    plant = specified(
        ("split.rest.dryness", 0.5, "split.fraction"),
        ("split.rest.moisture", moisture, "remover.water_fraction"),
    )
    message = str(refusal(plant))
    assert "too many specifications" in message.lower()
    assert words in message


def test_a_target_out_of_reach_gives_the_nearest_value_and_the_bound():
    error = refusal(specified(("split.rest.dryness", "10 %DS", "remover.water_fraction")))
    assert "cannot reach 10 %DS; the nearest is 22 %DS" in str(error)
    assert "'remover.water_fraction' at its lower limit of 0 %" in str(error)


def test_a_mix_cannot_be_drier_than_the_product():
    error = refusal(case("paddle_line", mixer__out__dryness="95 %DS"))
    assert "'mixer.out.dryness' cannot reach 95 %DS" in str(error)
    assert re.search("'split.fraction' at .*its upper limit of 100 %", str(error))
    (mix,) = map(float, re.findall(r"the nearest is (\S+) %DS", str(error)))
    assert 89.5 < mix <= 90
    assert error.last_state.si("dryer.product.dryness") == pytest.approx(0.9)


def test_a_target_met_only_by_breaking_physics_names_the_unit():
    plant = wired([cake(), Dewatering("press")], "cake.out -> press.inlet")
    plant.set("press.cake_dryness", "15 %DS")
    plant.specify("press.cake.solids_flow", "275 kg/h", vary="press.solids_capture")
    assert "press: its cake at 15 %DS would be wetter" in str(refusal(plant, InfeasibleError))


@pytest.mark.parametrize("specs", [(), (("mix.out.dryness", "30 %DS", "split.fraction"),)])
@pytest.mark.parametrize("factor", [0.5, 1 - 1e-6, 3.0])
def test_a_unit_that_breaks_a_balance_is_named(factor, specs):
    class Leaky(ComponentSplitter):
        def run(self, state):
            outlets = super().run(state)
            return {**outlets, "rest": outlets["rest"] * factor}

    plant = loop(0.5, Leaky("remover", solids_fraction=0, water_fraction=0.3))
    error = refusal(specified(*specs, plant=plant), BalanceError)
    assert str(error).startswith("remover (Leaky): its mass balance does not close")


def test_a_recycle_beyond_the_arithmetic_is_refused():
    assert "recycle" in str(refusal(loop(1 - 1e-12), SolveError))


def test_a_failure_carries_its_history_and_a_marked_last_state_through_a_pickle():
    plant = loop(0.9)
    plant.set("solver.max_passes", 5)
    original = refusal(plant, method="direct")
    error = pickle.loads(pickle.dumps(original))
    assert type(error) is ConvergenceError
    assert "has not settled in 5 passes" in str(error)
    assert error.history == original.history
    assert len(error.history) == 5 and error.history[0] > error.history[-1] > 1e-3
    state = error.last_state
    assert not state.converged and not state.to_dict()["converged"]
    assert "NOT CONVERGED" in repr(state)
    assert codes(state) == [("solver", "unconverged")]
    assert state["mix.out.solids_flow"].m_as("kg/h") == approx(5500 * (1 - 0.9**5))


def test_an_input_error_pickles():
    error = refusal(loop(None), InputError)
    assert pickle.loads(pickle.dumps(error)).faults == error.faults
