"""A solve that fails keeps its reason and faults in every study, and a defect is always told."""

import json

import numpy as np
import pytest

import flowsheet
from flowsheet.studies import backmix, calibrate, compare, optimize, sweep, uncertainty, year
from flowsheet.studies.auditing.fitting import Fit, Observation
from flowsheet.studies.common.runner.points import RunOptions
from flowsheet.studies.common.runner.run import run_points
from properties import Sludge, dimensions
from properties.errors import InfeasibleError, InputError, SolveError
from tests.cli.commands import ROOT
from tests.studies.years import in_weather, line
from units import Inlet, Outlet, Output, Parameter, Unit


class Square(Unit):
    """It refuses an x below 0, and has a defect above 2."""

    inlet = Inlet(Sludge)
    out = Outlet(Sludge)
    x = Parameter(dimensions.NUMBER, "Any number", default=1)
    factor = Parameter(dimensions.NUMBER, "Of the square", default=1)
    y = Output(dimensions.NUMBER, "Its square")

    def run(self, state):
        if state.x < 0:
            raise InfeasibleError("x is negative.")
        if state.x > 2:
            raise (KeyError if state.x == 100 else ValueError)("a slip")
        return {"out": state.inlet, "y": state.factor * state.x**2}


@pytest.fixture
def plant():
    plant = line()
    plant.connect(plant.units["dryer"].product, Square("square").inlet)
    return plant


def defects(study):
    return [warning for warning in study.warnings if warning.code == "unit_defect"]


def fitted(plant, folder, *rows):
    path = folder / "data.csv"
    path.write_text("square.x,square.y\n" + "".join(f"{x},{2 * x * x}\n" for x in rows))
    return calibrate(plant, path, "square.factor", folds=0)


def compared(plant, x):
    plant.add_scenario("other", {"square.x": x})
    return compare(plant)


STUDIES = {
    "sweep": lambda plant, x, _: sweep(plant, {"square.x": [1, x]}),
    "uncertainty": lambda plant, x, _: uncertainty(
        plant, {"square.x": f"uniform({min(x, 1)}, {max(x, 1)})"}, samples=8
    ),
    "compare": lambda plant, x, _: compared(plant, x),
    "optimize": lambda plant, x, _: optimize(
        plant, minimize="square.y", vary={"square.x": sorted([1, x])}, starts=1
    ),
    "calibrate": lambda plant, x, folder: fitted(plant, folder, 0.5, 1, 1.5, x),
    "year": lambda plant, x, folder: year(
        in_weather(plant, folder, 24), schedules={"square.x": f"00-02: {x}; else: 1"}
    ),
}


@pytest.mark.parametrize("name", STUDIES)
def test_a_defect_warns_and_a_refused_state_does_not(name, plant, tmp_path):
    refused, broken = (STUDIES[name](plant.copy(), x, tmp_path) for x in (-1, 3))
    assert not defects(refused)
    [warning] = defects(broken)
    assert warning.unit == "square"
    assert "ValueError: a slip" in warning.message
    assert refused.failure is broken.failure is None


def test_any_exception_in_a_sweep_is_a_defect(plant):
    study = sweep(plant, {"square.x": [100, 1]})
    assert study.failed_points == 1
    assert "KeyError('a slip')" in defects(study)[0].message


@pytest.mark.parametrize(
    ("x", "reason", "code"),
    [(-1, "impossible", "impossible_state"), (3, "not_converged", "unit_defect")],
)
def test_a_study_in_which_nothing_solves_keeps_the_reason(plant, tmp_path, x, reason, code):
    low, high = x - 0.5, x + 0.5
    broken = plant.copy()
    broken.set("square.x", x)
    errors = [
        sweep(plant, {"square.x": [low, high]}).failure,
        uncertainty(plant, {"square.x": f"uniform({low}, {high})"}, samples=2).failure,
        compare({"one": broken, "two": broken}).failure,
        year(in_weather(plant.copy(), tmp_path, 24), schedules={"square.x": x}).failure,
    ]
    for study in (
        lambda: optimize(plant, minimize="square.y", vary={"square.x": (low, high)}),
        lambda: fitted(plant, tmp_path, low, high),
        lambda: backmix(broken),
    ):
        with pytest.raises(SolveError) as raised:
            study()
        errors.append(raised.value)
    for error in errors:
        assert error.reason == reason
        assert (code, "square") in [(fault.code, fault.address) for fault in error.faults]


def test_a_constraint_is_not_called_impossible_behind_a_defect(plant):
    with pytest.raises(InfeasibleError) as raised:
        optimize(plant, minimize="square.y", vary={"square.x": (1, 3)}, subject_to="square.y >= 6")
    assert raised.value.has("unit_defect")
    assert raised.value.reason == "not_converged"


@pytest.mark.parametrize(("kind", "told"), [(InfeasibleError, 0), (ValueError, 1)])
def test_a_reconciliation_tells_of_an_exception_that_stopped_it(kind, told):
    def term(x):
        if x[0] > 1.2:
            raise kind("too far")
        return x[0]

    fit = Fit(np.ones(2), [lambda x: x[0] - x[1]], [Observation("meter", term, 2.0, 0.1)])
    assert not fit.settled
    assert [warning.code for warning in fit.defects] == ["unit_defect"] * told


def test_a_journal_keeps_failures_whole_and_drops_rows_of_an_older_form(plant, tmp_path):
    options, points = RunOptions(journal=tmp_path / "points"), [{"square.x": x} for x in (-1, 3)]
    first, again = (run_points(plant, points, ["square.y"], options) for _ in range(2))
    assert again.warnings[-1].code == "resumed"
    assert [f.error().to_dict() for f in again.failures] == [
        f.error().to_dict() for f in first.failures
    ]
    assert again.warnings[:-1] == first.warnings

    old_row = json.dumps([0, [7.0], "", []])
    options.journal.write_text(f"sludge-flowsheet points {'0' * 64}\n{old_row}\n")
    anew = run_points(plant, points, ["square.y"], options)
    assert anew.warnings[-1].code == "restarted"
    assert anew.failures == first.failures


def test_a_torn_recycle_with_a_first_guess_can_stand_still(tmp_path):
    plant = in_weather(flowsheet.load(ROOT / "examples/contact_backmix.toml"), tmp_path)
    plant.tear("split.branch", flow="2 t/h", dryness="90 %DS")
    study = year(plant, operating="Mon-Fri 06-14")
    assert study.failed_hours == 0
    assert study.hourly["status"].count("standing") == 48


def test_refused_inputs_name_their_address(plant):
    with pytest.raises(InputError) as raised:
        sweep(plant, {"cake.flow": "1 t/h", "cake.solids_flow": "1 t/h"})
    assert [(f.code, f.address) for f in raised.value.faults] == [("conflict", "cake.solids_flow")]
