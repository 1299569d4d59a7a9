import csv
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import flowsheet
from flowsheet.lines import Brief
from flowsheet.studies import design, sweep
from flowsheet.studies.common.addresses import set_value
from flowsheet.studies.common.runner import run
from flowsheet.studies.common.runner.chunks import Row
from flowsheet.studies.common.runner.evaluator import Evaluator
from flowsheet.studies.common.runner.journal import Journal, open_journal
from flowsheet.studies.common.runner.points import RunOptions
from flowsheet.studies.common.runner.run import run_points
from properties.errors import InputError
from tests.cli.commands import ROOT, command, strict_json
from tests.studies.years import synthetic_weather

GET = ["dryer.area", "split.fraction", "plant.heat"]
# The mixer cannot make 70 %DS from a cake of 80, and no cake has 150.
DRYNESS = [*np.linspace(0.16, 0.3, 17).tolist(), 0.8, 0.81, 0.2, 1.5, 0.25]
POINTS = [{"cake.dryness": dryness} for dryness in DRYNESS]

PLUGIN = """
import os, time
from pathlib import Path
from properties import Sludge, dimensions
from units import Inlet, Outlet, Output, Parameter, Unit

class SlowSquare(Unit):
    inlet = Inlet(Sludge)
    out = Outlet(Sludge)
    x = Parameter(dimensions.NUMBER, "Any number", default=0)
    y = Output(dimensions.NUMBER, "Its square")

    def run(self, state):
        with Path(__file__).with_name("solved.log").open("a") as log:
            log.write(f"{state.x}\\n")
        time.sleep(0.01)
        if state.x == -2:
            os._exit(1)
        return {"out": state.inlet, "y": state.x**2 if state.x != -1 else {}[0]}
"""
CASE = """
format = 1
connections = ["cake.out -> square.inlet"]
[units.cake]
type = "SludgeFeed"
flow = "1 t/h"
dryness = "20 %"
[units.square]
type = "SlowSquare"
"""


@pytest.fixture(scope="module")
def line():
    return flowsheet.load(ROOT / "examples/paddle_line.toml")


@pytest.fixture(scope="module")
def serial(line):
    return run_points(line, POINTS, GET, RunOptions(workers=1))


@pytest.fixture
def squares(tmp_path):
    (tmp_path / "square.py").write_text(PLUGIN)
    (tmp_path / "case.toml").write_text(CASE)
    plugin = ("--plugin", tmp_path / "square.py")
    return "sweep", tmp_path / "case.toml", *plugin, "--get", "square.y"


@contextmanager
def local_cluster(workers):
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as started:
        yield started


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(2) as started:
        yield started


def assert_same(points, expected):
    np.testing.assert_array_equal(points.values, expected.values)
    assert points[1:] == expected[1:]


def test_each_row_equals_a_single_solve(line, serial):
    assert [n for n, error in enumerate(serial.failures) if error] == [17, 18, 20]
    for dryness, values, error in zip(DRYNESS, serial.values, serial.failures, strict=True):
        if error:
            assert np.isnan(values).all()
            continue
        single = line.copy()
        single.set("cake.dryness", dryness)
        result = single.solve()
        assert values == pytest.approx([result.si(name) for name in GET], rel=1e-7)


@pytest.mark.parametrize(
    ("address", "values"),
    [
        ("cake.dryness", [f"{20 + n / 10:.1f} %" for n in range(12)]),
        ("cake.dryness", [0.60, 0.62, 0.64, 0.66, 0.68, 0.699]),  # the recycle nears zero
        ("mixer.out.dryness", [0.7, 0.76, 0.82, 0.88]),  # and here it soars
    ],
)
def test_extrapolated_starts_change_no_answer(line, address, values):
    evaluator = Evaluator(line, GET)
    for value in values:
        point, cold = evaluator({address: value}), Evaluator(line, GET)({address: value})
        assert point.values == pytest.approx(cold.values, rel=1e-7)
        assert [w.code for w in point.warnings] == [w.code for w in cold.warnings]


def test_even_steps_take_fewer_passes_than_uneven_ones(line):
    def passes(steps):
        evaluator = Evaluator(line, GET)
        points = [evaluator({"cake.dryness": 0.2 + step / 250}) for step in steps]
        return sum(len(point.result.history) for point in points[6:])

    assert passes(range(12)) < 0.9 * passes([n + n % 2 / 10 for n in range(12)])


def test_failures_give_their_reasons(serial):
    first, second, refused = (serial.failures[n] for n in (17, 18, 20))
    assert "'mixer.out.dryness' cannot reach 70 %DS" in str(first)
    assert (first.reason, second.reason, refused.reason) == ("unreachable", "unreachable", "input")
    assert [(f.code, f.address) for f in refused.faults] == [("out_of_range", "cake.dryness")]
    assert {warning.code: warning.solves for warning in serial.warnings}["failed_points"] == 3


def test_a_pool_that_takes_over_midway_gives_the_same_bits(line, serial, monkeypatch):
    monkeypatch.setattr(run, "_TRIAL_SECONDS", 0)
    monkeypatch.setattr(run, "_WORTH_A_POOL", 0)
    monkeypatch.setattr(run.pools, "cores", lambda: 2)
    monkeypatch.setattr("flowsheet.studies.common.runner.chunks._SECONDS_BETWEEN_REPORTS", -1)
    assert_same(run_points(line, POINTS, GET), serial)


def test_a_small_job_stays_in_this_process(line, monkeypatch):
    monkeypatch.delattr(run.pools, "local_pool")
    monkeypatch.setattr(run, "_WORTH_A_POOL", 600)
    assert not any(run_points(line, POINTS[:8], GET).failures)


def test_workers_read_our_files_and_not_those_at_their_paths(line, cluster, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # the workers stand elsewhere
    plant, points = line.copy(), [{}]
    plant.set("weather.file", synthetic_weather(Path(), 48))
    rows = synthetic_weather(Path(), 72).read_text(encoding="utf-8").splitlines()
    Path("gap.csv").write_text("\n".join(rows[:20] + rows[22:]), encoding="utf-8")
    Path("bad.csv").write_text("no weather")
    points += [{"weather.file": name} for name in ("gap.csv", "bad.csv", "README.md")]
    here = run_points(plant, points, GET, RunOptions(workers=1))
    assert [failure is None for failure in here.failures] == [True, True, False, False]
    assert "weather_data" in here.codes[1]
    there = run_points(plant, points, GET, RunOptions(scheduler=cluster.scheduler_address))
    assert_same(there, here)


def test_a_design_on_a_cluster_equals_that_here(cluster, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    brief = Brief(
        cake={"flow": "2 t/h", "dryness": "25 %DS"},
        product={"dryness": "90 %DS"},
        weather={"file": synthetic_weather(Path(), 48)},
    )
    words = {"lines": ["direct_fired_drum", "vapour_recompression"], "bands": False, "out": "o"}
    here = design(brief, workers=1, **words).to_dict()
    assert design(brief, scheduler=cluster.scheduler_address, **words).to_dict() == here
    assert flowsheet.load("o/direct_fired_drum.toml").solve().state.weather.hours == 48


@pytest.mark.parametrize(
    ("file", "edit", "message"),
    [
        ("properties/water.py", lambda text: text + b"# edited", "the code of sludge-flowsheet is"),
        ("flowsheet/studies/common/runner/pools.py", lambda _: b"import gone", "lacks a module"),
    ],
    ids=["other code", "other modules"],
)
def test_a_worker_of_another_version_is_refused(line, tmp_path, monkeypatch, file, edit, message):
    for package in ("flowsheet", "units", "properties"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("*.nb?"))
    (tmp_path / file).write_bytes(edit((tmp_path / file).read_bytes()))
    monkeypatch.syspath_prepend(tmp_path)  # a worker inherits it
    with local_cluster(1) as other, pytest.raises(InputError, match=message) as refusal:
        run_points(line, POINTS, GET, RunOptions(scheduler=other.scheduler_address))
    assert refusal.value.has("other_version")


def test_every_task_checks_its_worker_as_one_may_join_late(cluster, monkeypatch):
    with run.pools.cluster_pool(cluster.scheduler_address) as pool:
        assert pool.executor.submit(abs, -2).result() == 2
        monkeypatch.setattr(run.pools, "versions", lambda _: {"CoolProp": "1.0"})
        with pytest.raises(InputError, match=r"CoolProp is \S+ there and 1.0 here"):
            pool.executor.submit(abs, -2).result()


def test_a_cluster_that_loses_a_worker_gives_the_same_bits(
    line, serial, cluster, squares, monkeypatch
):
    add, stopped = run.Collector.add, []

    def stop_a_worker_once(collector, rows):
        add(collector, rows)
        if not stopped:
            stopped.append(collector.done.sum())
            os.kill(cluster.workers[0].pid, signal.SIGTERM)

    monkeypatch.setattr(run.Collector, "add", stop_a_worker_once)
    address = cluster.scheduler_address
    assert_same(run_points(line, POINTS, GET, RunOptions(scheduler=address)), serial)
    assert 0 < stopped[0] < len(POINTS)
    printed = command(*squares, "--vary", "square.x=1..3:3", "--scheduler", address, "--json")
    assert strict_json(printed)["table"]["square.y"]["values"] == [1, 4, 9]


@pytest.mark.skipif(os.name != "posix", reason="sends a signal to a process group")
@pytest.mark.parametrize("workers", [1, 2])
def test_a_second_run_is_refused_ctrl_c_loses_no_point_and_a_rerun_resumes(
    squares, tmp_path, workers
):
    out, journal, log = (tmp_path / n for n in ("y.csv", "y.csv.partial", "solved.log"))
    arguments = [*squares, "--vary", "square.x=1..160:160", "--out", out, "--workers"]
    with subprocess.Popen(
        [sys.executable, "-m", "flowsheet", *map(str, [*arguments, workers])],
        cwd=ROOT,
        stderr=subprocess.PIPE,
        text=True,
        env={**os.environ, "PATH": str(tmp_path)},  # with no pgrep, the workers must end too
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not (log.exists() and log.read_text().count("\n") > 15):
            time.sleep(0.01)
        process.send_signal(signal.SIGSTOP)
        second = command(*squares, "--vary", "square.x=500..600:160", "--out", out)
        process.send_signal(signal.SIGCONT)
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does, to the workers too
        told = process.communicate()[1]
    assert second.status == 2
    assert "y.csv: another run is writing this file" in second.err
    assert process.returncode == 130
    assert "resume" in told
    assert "Traceback" not in told

    def solved():
        return sorted(x for x in map(float, log.read_text().split()) if x)

    def written():
        rows = list(csv.reader(out.read_text(encoding="utf-8").splitlines()))[1:]
        return [(float(row[0]), float(row[1])) for row in rows]

    assert 15 <= len(solved()) < 160
    assert written() == [(x, x * x) for x in solved()]
    assert "[resumed]" in command(*arguments, 1).out
    assert solved() == list(range(1, 161))
    assert written() == [(x, x * x) for x in range(1, 161)]
    assert not journal.exists()
    assert not list(tmp_path.glob("*.lock"))


def test_a_slip_in_a_plugin_fails_one_row(squares):
    table = strict_json(command(*squares, "--vary", "square.x=-1; 3", "--json"))["table"]
    assert table["square.y"]["values"] == [None, 9]
    assert table["error"]["values"][0].startswith("square.py, line 19: KeyError")


def test_a_worker_that_dies_is_reported(squares):
    status, _, told = command(*squares, "--vary", "square.x=-2..5:8", "--workers", 2)
    assert status == 3
    assert "worker process ended" in told


def codes(result):
    return {warning.code: warning.solves for warning in result.warnings}


def test_a_journal_serves_only_the_same_study(line, tmp_path):
    journal = tmp_path / "points"

    def study(plant=line, values="20..24 %:3", get=GET):
        return sweep(plant, {"cake.dryness": values}, get=get, journal=journal)

    first = study()
    journal.write_bytes(journal.read_bytes()[:-9])  # as a crash leaves it
    again = study()
    assert codes(again) == {"resumed": 2}
    assert again["dryer.area"].m == pytest.approx(first["dryer.area"].m, rel=1e-7)
    assert codes(study()) == {"resumed": 3}
    other_target, other_flow = line.copy(), line.copy()
    other_target.set("dryer.product.dryness", "91 %")
    other_flow.set("cake.flow", "2 t/h")
    for change in [
        {"plant": other_target},
        {"plant": other_flow},
        {"values": "20..25 %:3"},
        {"get": GET[:1]},
    ]:
        study()
        assert "restarted" in codes(study(**change))
    journal.write_text("my notes")
    with pytest.raises(InputError, match="holds no points"):
        study()
    assert journal.read_text() == "my notes"


def test_an_open_journal_is_refused_and_the_lock_of_a_dead_run_is_not(line, tmp_path):
    options = RunOptions(journal=tmp_path / "points")
    with open_journal(options.journal, "another study"):
        before = options.journal.read_bytes()
        with pytest.raises(InputError, match="another run is writing"):
            run_points(line, POINTS[:1], GET, options)
        assert options.journal.read_bytes() == before
    (tmp_path / ".points.lock").touch()
    assert not any(run_points(line, POINTS[:1], GET, options).failures)


def test_where_locks_fail_the_rows_of_another_study_are_still_not_taken(tmp_path):
    first, second = (Journal(tmp_path / "points", study) for study in "ab")
    first.add([Row(0, (1.0,), None, ())])
    second.add([Row(1, (2.0,), None, ())])
    assert [row.number for row in second.earlier_rows()] == [1]


def test_a_changed_weather_file_starts_afresh(line, tmp_path):
    plant, options = line.copy(), RunOptions(journal=tmp_path / "points")
    weather = synthetic_weather(tmp_path, 48, datetime(2013, 1, 1))
    plant.set("weather.file", weather)
    run_points(plant, POINTS[:1], GET, options)
    assert "resumed" in codes(run_points(plant, POINTS[:1], GET, options))
    weather.write_bytes(weather.read_bytes() + b"\n")
    assert "restarted" in codes(run_points(plant, POINTS[:1], GET, options))


@given(st.floats(1e-3, 10), st.sampled_from(["cake.flow", "dryer.speed", "dryer.heat_loss"]))
def test_a_float_is_set_exactly(line, value, address):
    plant, (unit, name) = line.copy(), address.split(".")
    set_value(plant, address, value)
    assert plant.units[unit].in_si(1e5, None)[name] == value
    assert plant.units[unit].reading_notes() == []


def test_changes_do_not_stay(line):
    evaluator = Evaluator(line, ["cake.flow"])
    assert evaluator({"cake.flow": "3.6 t/h"}).values == (1.0,)
    assert evaluator({}).values == pytest.approx((2.5 / 3.6,))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"dryer.area": 100.0}, "only a first guess"),
        ({"dryer.duty": 1.0}, "is a result"),
        ({"cake.flow": 1.0, "cake.solids_flow": 0.2}, "would replace"),
    ],
)
def test_what_cannot_be_set_is_refused(line, changes, message):
    with pytest.raises(InputError, match=message):
        Evaluator(line, GET)(changes)
    with pytest.raises(InputError, match=message):
        run_points(line, [changes], GET)


@pytest.mark.parametrize("options", [{"workers": 0}, {"workers": 2, "scheduler": "any"}])
def test_bad_options_are_refused(options):
    with pytest.raises(InputError, match="workers"):
        RunOptions(**options)
