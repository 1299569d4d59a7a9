"""`time_limit`, `cancel` and `progress`, also while a unit's call does not return."""

import io
import json
from threading import Event

import pytest

from flowsheet import InputError, SolveError
from flowsheet.solver import status_line
from flowsheet.solver.effort import Progress
from tests.cli.commands import command
from tests.plants import CASES, case
from tests.solver.responses import responding
from units import ContactDryer


@pytest.fixture
def stuck():
    """A function that returns only once the test is over."""
    release = Event()
    yield lambda *_: release.wait(60) and 0.0
    release.set()


def stopped(plant, **options):
    with pytest.raises(SolveError) as caught:
        plant.solve(**options)
    assert not caught.value.last_state.converged
    return caught.value


def test_a_time_limit_ends_a_unit_that_does_not_return(stuck):
    plant = responding(stuck, to=1)
    plant.set("solver.time_limit", "0.05 s")
    error = stopped(plant)
    assert error.reason == error.faults[0].code == "out_of_time"
    assert "solver.time_limit, 0.05 s" in str(error)


def test_progress_is_told_and_can_cancel_during_a_unit_that_does_not_return(stuck):
    cancel, reports = Event(), []

    def progress(report):
        reports.append(report)
        if "unit" in report.doing:
            cancel.set()

    assert stopped(responding(stuck, to=1), cancel=cancel, progress=progress).reason == "cancelled"
    assert reports[0].seconds == 0 < reports[-1].seconds


def test_a_watched_solve_gives_the_same_result_and_the_same_refusal():
    plant = case("contact_backmix")
    assert plant.solve(cancel=Event()).to_dict() == plant.solve().to_dict()
    plant.set("mixer.out.dryness", "95 %DS")
    assert str(stopped(plant, progress=print)) == str(stopped(plant))


@pytest.mark.parametrize("options", [{"cancel": True}, {"progress": True}])
def test_a_flag_is_no_event_and_no_function(options):
    with pytest.raises(InputError, match="Pass"):
        case("contact_backmix").solve(**options)


def test_a_command_that_runs_out_of_time(monkeypatch, stuck):
    monkeypatch.setattr(ContactDryer, "run", stuck)
    limit = "solver.time_limit=0.05 s"
    outcome = command("run", CASES / "contact_backmix.toml", "--set", limit, "--json")
    assert (outcome.status, json.loads(outcome.out)["error"]["reason"]) == (3, "out_of_time")


def test_a_terminal_shows_what_is_tried_after_two_seconds_and_wipes_it(monkeypatch):
    terminal = io.StringIO()
    monkeypatch.setattr("sys.stderr", terminal)
    with status_line.status_line() as progress:
        assert progress is None
    terminal.isatty = lambda: True
    with status_line.status_line() as progress:
        progress(Progress(1.9, 10, "Searching"))
        assert not terminal.getvalue()
        progress(Progress(2.1, 1200, "Searching"))
    line = "Searching (1,200 passes, 2 s)"
    assert terminal.getvalue() == f"\r\r{line}\r{' ' * len(line)}\r"
