"""Faults and warnings are data, and every failure has a reason."""

import json
import pickle

import pytest

import flowsheet
from flowsheet import Fault, InfeasibleError, InputError, SolveError
from tests.cli.commands import command
from tests.plants import CASES, cake, case, codes, wired
from units import ContactDryer, Cooler, Notice

BACKMIX = CASES / "contact_backmix.toml"


def failure(plant):
    with pytest.raises(SolveError) as caught:
        plant.solve()
    return caught.value


def test_a_fault_is_a_string_with_its_parts():
    with pytest.raises(InputError) as caught:
        cake(flwo="2 t/h", dryness="120 %DS")
    out_of_range, unknown = caught.value.faults
    assert unknown == "cake.flwo: SludgeFeed has no such parameter. Did you mean 'flow'?"
    assert (unknown.code, unknown.address) == ("unknown_key", "cake.flwo")
    assert unknown.fix == "Did you mean 'flow'?"
    assert (out_of_range.code, out_of_range.address) == ("out_of_range", "cake.dryness")
    assert "\n".join(caught.value.faults) == str(caught.value)
    assert caught.value.reason == "input"


def test_an_error_keeps_its_data_in_another_process():
    error = failure(case("contact_backmix", mixer__out__dryness="95 %DS"))
    twin = pickle.loads(pickle.dumps(error))
    assert (type(twin), str(twin), twin.to_dict()) == (type(error), str(error), error.to_dict())
    fault = Fault("no.", "Mend it.", "conflict", "a.b", "a.toml", 3)
    assert pickle.loads(pickle.dumps(fault)) == fault == "a.toml, line 3: no. Mend it."


@pytest.mark.parametrize(
    ("change", "status", "reason", "code", "address"),
    [
        ("cake.flwo=2 t/h", 2, "input", "unknown_address", "cake.flwo"),
        ("cake.flow=2 m", 2, "input", "bad_value", "cake.flow"),
        ("dryer.duty=2 kW", 2, "input", "not_settable", "dryer.duty"),
        ("cooler.outlet_temperature=120 °C", 3, "impossible", "impossible_state", "cooler"),
        ("mixer.out.dryness=95 %DS", 3, "unreachable", "target_out_of_reach", "mixer.out.dryness"),
        ("solver.max_passes=2", 3, "not_converged", "too_many_passes", None),
    ],
)
def test_a_failed_command_gives_its_reason_as_json(change, status, reason, code, address):
    plain = command("run", BACKMIX, "--set", change)
    outcome = command("run", BACKMIX, "--set", change, "--json")
    assert (outcome.status, outcome.err) == (status, plain.err) and plain.out == ""
    document = json.loads(outcome.out)
    (fault,) = document["error"]["faults"]
    assert (document["format"], document["error"]["reason"]) == (1, reason)
    assert (fault["code"], fault["address"]) == (code, address)
    assert fault["fix"] and fault["message"].endswith(fault["fix"])
    assert fault["message"] in outcome.err


def test_a_wrong_flag_is_a_fault_too():
    outcome = command("run", BACKMIX, "--json", "--streems")
    (fault,) = json.loads(outcome.out)["error"]["faults"]
    assert (outcome.status, fault["code"]) == (2, "bad_usage") and "--streems" in fault["message"]


def test_an_interrupted_command_is_cancelled(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(ContactDryer, "run", interrupt)
    outcome = command("run", BACKMIX, "--json")
    assert (outcome.status, json.loads(outcome.out)["error"]["reason"]) == (130, "cancelled")


def break_dryer(monkeypatch, when):
    sound = ContactDryer.run

    def run(unit, state):
        if when(state):
            float("oops")
        return sound(unit, state)

    monkeypatch.setattr(ContactDryer, "run", run)


def test_a_bug_in_a_built_in_unit_is_not_an_impossible_state(monkeypatch):
    break_dryer(monkeypatch, lambda state: True)
    error = failure(case("contact_backmix"))
    assert not isinstance(error, InfeasibleError) and error.reason == "not_converged"
    assert [(fault.code, fault.address) for fault in error.faults] == [("unit_defect", "dryer")]
    assert "ValueError" in str(error) and "test_faults.py, line" in str(error)
    assert isinstance(error.__cause__, ValueError)


def test_a_bug_that_hides_the_solution_is_not_a_target_out_of_reach(monkeypatch):
    break_dryer(monkeypatch, lambda state: state.feed.dryness > 0.5)
    error = failure(case("contact_backmix"))
    assert (error.reason, error.faults[0].code) == ("not_converged", "unit_defect")


def test_a_bug_that_the_solver_gets_past_is_a_warning(monkeypatch):
    duty, calls = case("contact_backmix").solve().si("dryer.duty"), iter(range(10**6))
    break_dryer(monkeypatch, lambda state: next(calls) == 8)
    result = case("contact_backmix").solve()
    assert ("dryer", "unit_defect") in codes(result)
    assert result.si("dryer.duty") == pytest.approx(duty)


@pytest.mark.parametrize(
    ("slip", "code"), [(ZeroDivisionError, "impossible_state"), (ValueError, "unit_defect")]
)
def test_a_users_unit_still_gives_an_infeasible_error(slip, code):
    class Slipping(Cooler):
        def run(self, state):
            raise slip("oops")

    error = failure(wired([cake(), Slipping("own", duty="1 kW")], "cake.out -> own.inlet"))
    assert isinstance(error, InfeasibleError) and error.has(code)


def test_a_warning_unpacks_as_it_does_at_each_stage():
    plant = case("contact_backmix", mixer__out__dryness="60 %DS")
    swept = flowsheet.studies.sweep(plant, {"cake.flow": "2, 3 t/h"}, workers=1)
    own, solved, counted = Notice("code", "words"), plant.solve().warnings[0], swept.warnings[0]
    assert own == ("code", "words")
    assert solved == ("mixer", "sticky", solved.message)
    assert counted == ("mixer", "sticky", counted.message, 2)
    for warning in (own, solved, counted):
        assert type(warning) is Notice and Notice._make(warning)._asdict() == warning._asdict()
        assert pickle.loads(pickle.dumps(warning))._asdict() == warning._asdict()


def test_a_bug_that_a_users_subclass_inherits_is_ours(monkeypatch):
    monkeypatch.setattr(Cooler, "run", lambda unit, state: 1 / 0)
    own = type("OwnCooler", (Cooler,), {})("own", duty="1 kW")
    assert failure(wired([cake(), own], "cake.out -> own.inlet")).has("unit_defect")


def test_a_users_own_error_class_is_still_a_refusal():
    class TooWet(InfeasibleError):
        def __init__(self, dryness):
            self.dryness = dryness

        def __str__(self):
            return f"too wet at {self.dryness}"

    class Choosy(Cooler):
        def run(self, state):
            raise TooWet(0.22)

    error = failure(wired([cake(), Choosy("own", duty="1 kW")], "cake.out -> own.inlet"))
    assert (str(error), error.reason) == ("own: too wet at 0.22", "impossible")
    assert InfeasibleError("a", 3).args == ("a", 3)


def test_a_subclass_with_a_check_of_its_own_still_sweeps():
    class Own(flowsheet.Flowsheet):
        def check(self):
            return True

    plant = Own()
    plant.connect(cake().out, Cooler("cool", duty="1 kW").inlet)
    assert flowsheet.studies.sweep(plant, {"cake.flow": "1, 2 t/h"}, workers=1).failed_points == 0


def test_run_places_a_fault_where_check_does(tmp_path):
    path = tmp_path / "torn.toml"
    path.write_text(BACKMIX.read_text("utf-8") + '[[tears]]\nstream = "cake.out"\n', "utf-8")
    checked, run = (command(name, path, "--json") for name in ("check", "run"))
    assert checked == run and json.loads(run.out)["error"]["faults"][0]["line"] > 1
