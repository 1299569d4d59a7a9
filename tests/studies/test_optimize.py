"""The optimiser, on problems whose answers are known."""

from math import sqrt

import numpy as np
import pytest

import flowsheet
from flowsheet import Flowsheet, InfeasibleError, InputError
from flowsheet.studies import optimize, trade_off
from properties import dimensions as dim
from tests.cli.commands import ROOT, command, strict_json
from units import Output, Parameter, Unit

CASE = ROOT / "examples" / "contact_backmix.toml"
BOX = {"p.x": (-2, 2), "p.y": (-2, 2)}


def problem(f, g=lambda x, y: 0.0):
    class _KnownProblem(Unit):
        x = Parameter(dim.NUMBER, "First input", default=0)
        y = Parameter(dim.NUMBER, "Second input", default=0)
        first = Output(dim.NUMBER, "f")
        second = Output(dim.NUMBER, "g")

        def run(self, state):
            return {"first": f(state.x, state.y), "second": g(state.x, state.y)}

    plant = Flowsheet()
    plant.add(_KnownProblem("p"))
    return plant


def at(optimum):
    return optimum.result.si("p.x"), optimum.result.si("p.y")


def codes(result):
    return {warning.code for warning in result.warnings}


def bowl(x, y):
    return (x - 1) ** 2 + (y - 0.5) ** 2


def test_rosenbrocks_valley():
    plant = problem(lambda x, y: 100 * (y - x * x) ** 2 + (1 - x) ** 2)
    best = optimize(plant, minimize="p.first", vary=BOX)
    assert at(best) == pytest.approx((1, 1), abs=0.01)
    assert (best.converged, best.active) == (True, ())


@pytest.mark.parametrize("scale", [1e-9, 1.0, 1e9])
@pytest.mark.parametrize("relation", ["<=", "="])
def test_a_plane_over_a_disc_at_any_scale(scale, relation):
    plant = problem(lambda x, y: scale * (x + 2 * y), lambda x, y: (x * x + y * y) / scale)
    limit = f"p.second {relation} {1 / scale:e}"
    best = optimize(plant, maximize="p.first", vary=BOX, subject_to=[limit, "p.x >= -1"])
    assert at(best) == pytest.approx((1 / sqrt(5), 2 / sqrt(5)), abs=1e-4)
    assert best.converged
    assert [text.split()[0] for text in best.active] == ["p.second"]


def test_an_active_bound_and_an_input_with_no_effect():
    best = optimize(problem(lambda x, y: (x - 3) ** 2), minimize="p.first", vary=BOX)
    assert at(best)[0] == 2
    assert "p.x <= 2" in best.active
    assert [w.message.split()[0] for w in best.warnings if w.code == "no_effect"] == ["'p.y'"]


def test_the_deeper_of_two_wells_is_found_and_the_other_is_told_of():
    plant = problem(lambda x, y: (x * x - 1) ** 2 + 0.3 * x)
    plant.set("p.x", 1)
    best = optimize(plant, minimize="p.first", vary={"p.x": "-2..2"})
    assert at(best)[0] == pytest.approx(min(np.roots([4, 0, -4, 0.3])), abs=1e-4)
    assert "several_optima" in codes(best)


def failing_beyond(edge):
    def f(x, y):
        if x > edge:
            raise InfeasibleError("x is too large.")
        return bowl(x, y)

    return problem(f)


def test_failed_points_are_gone_round_and_counted():
    best = optimize(failing_beyond(1.1), minimize="p.first", vary=BOX)
    assert at(best) == pytest.approx((1, 0.5), abs=1e-4)
    assert best.converged
    assert "failed_points" in codes(best)


def test_an_optimum_against_failing_points_is_not_called_converged():
    best = optimize(failing_beyond(0.3), minimize="p.first", vary=BOX, starts=1)
    assert at(best) == pytest.approx((0.3, 0.5), abs=0.02)
    assert not best.converged
    assert "not_converged" in codes(best)


def test_a_constraint_that_jumps_still_leads_to_its_edge():
    plant = problem(lambda x, y: -x - y, lambda x, y: float(x > 0.7))
    best = optimize(plant, minimize="p.first", vary=BOX, subject_to="p.second <= 0.5", starts=1)
    assert at(best) == pytest.approx((0.7, 2), abs=0.01)


def test_nothing_feasible_names_the_nearest_point():
    with pytest.raises(InfeasibleError, match=r"nearest has p.x = 2, p.y = 2, where p.second is 4"):
        optimize(
            problem(bowl, lambda x, y: x + y), minimize="p.first", vary=BOX, subject_to="p.second>5"
        )
    with pytest.raises(InfeasibleError, match="x is too large"):
        optimize(failing_beyond(-3), minimize="p.first", vary=BOX)


def test_schaffers_trade_off():
    plant = problem(lambda x, y: x * x, lambda x, y: (x - 2) ** 2)
    curve = trade_off(plant, minimize=["p.first", "p.second"], vary={"p.x": (-5, 5)}, points=5)
    second = np.array([4, 3, 2, 1, 0])
    assert curve.table["p.second"].m == pytest.approx(second, abs=1e-3)
    assert curve.table["p.first"].m == pytest.approx((2 - np.sqrt(second)) ** 2, abs=2e-3)
    assert set(curve.table["status"]) == {"converged"}


def test_a_trade_off_that_bends_inwards_and_has_a_tie_at_its_end():
    plant = problem(lambda x, y: x, lambda x, y: x * x - (y - 0.4) ** 2)
    box = {"p.x": (0, 1), "p.y": (0, 1)}
    table = trade_off(plant, minimize="p.first", maximize="p.second", vary=box, points=5).table
    assert table["p.first"].m == pytest.approx(np.sqrt(np.linspace(0, 1, 5)), abs=2e-3)
    assert table["p.y"].m == pytest.approx([0.4] * 5, abs=2e-3)


def test_objectives_that_agree_give_one_point():
    plant = problem(lambda x, y: x, lambda x, y: 2 * x)
    curve = trade_off(plant, minimize=["p.first", "p.second"], vary={"p.x": (0, 1)})
    assert list(curve.table["p.x"].m) == [0]
    assert "no_trade_off" in codes(curve)


def test_the_driest_mix_for_a_given_conveyor_matches_the_mixing_balance(tmp_path):
    saved = tmp_path / "best.toml"
    answer = strict_json(
        command(
            *("optimize", CASE, "--maximize", "mixer.out.dryness", "--json", "--save", saved),
            *("--vary", "mixer.out.dryness=40..80 %", "--vary", "dryer.outlet_dryness=85..92 %"),
            *("--subject-to", "mixer.dry.flow <= 5 t/h"),
        )
    )
    mix = (2500 * 22 + 5000 * 92) / 7500
    assert answer["key_figures"]["mixer.out.dryness"]["value"] == pytest.approx(mix, rel=1e-6)
    assert answer["active"] == ["dryer.outlet_dryness <= 92 %DS", "mixer.dry.flow <= 5000 kg/h"]
    assert flowsheet.load(saved).solve()["mixer.dry.flow"].m == pytest.approx(5000, rel=1e-5)


def test_an_unpriced_objective_names_the_price():
    with pytest.raises(InputError, match="heat_price"):
        optimize(
            flowsheet.load(CASE), minimize="economics.heat_cost", vary={"cake.flow": "1..2 t/h"}
        )


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ([], 2, "name an input"),
        (["--vary", "split.fraction=10..90 %"], 2, "first guess"),
        (["--vary", "cake.flow=2..1 t/h"], 2, "not below"),
        (["--vary", "cake.dryness=20..120 %"], 2, "cake.dryness"),
        (["--vary", "cake.flow=2 t/h"], 2, "two bounds"),
        (["--vary", "solver.max_passes=5..9"], 2, "Sweep it"),
        (["--vary", "cake.flow=1..2 t/h", "--subject-to", "dryer.duty"], 2, "not a limit"),
        (["--vary", "cake.flow=1..2 t/h", "--subject-to", "dryer.duty<1 kW"], 3, "No point"),
    ],
)
def test_the_command_refuses(flags, status, words):
    outcome = command("optimize", CASE, "--minimize", "plant.heat", *flags)
    assert outcome.status == status
    assert words in outcome.err
