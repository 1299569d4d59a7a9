"""Editing, solving and saving as the editor does, without a browser."""

import shutil
import time

import pytest

import flowsheet
from flowsheet import InputError
from flowsheet.diagram.sheet import compose
from flowsheet.diagram.steady import SteadySheet, filled
from flowsheet.editor import edits
from flowsheet.editor.folder import LARGEST_UPLOAD, WEATHER
from flowsheet.editor.jobs import Call, Job
from flowsheet.editor.workspace import Workspace
from tests.cli.commands import ROOT, command
from tests.samples import full_only
from tests.studies.years import synthetic_weather
from units import Heater

NAME = "contact_backmix.toml"


def example(name):
    return flowsheet.load(ROOT / "examples" / f"{name}.toml")


def until(condition):
    end = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < end, "It never came about."
        time.sleep(0.005)


def settled(case):
    until(lambda: case.live.outcome.stage != "solving")
    return case.live.outcome


def feed(flow):
    return lambda plant: plant.set("cake.flow", flow)


@pytest.fixture
def start(tmp_path):
    """Starts an editor on a folder with one case."""
    (folder := tmp_path / "works").mkdir()
    shutil.copy(ROOT / "examples" / NAME, folder)
    started = []
    yield lambda: started.append(Workspace(folder)) or started[-1]
    for each in started:
        each.close()


def test_each_edit_is_solved_and_old_numbers_are_never_current(start):
    case = start().open(NAME)
    before = settled(case).result.si("plant.evaporation")
    case.edit(feed("5 t/h"))
    outcome = case.live.outcome
    assert outcome.result is None or outcome.result.si("cake.flow") == pytest.approx(5 / 3.6)
    assert settled(case).result.si("plant.evaporation") == pytest.approx(2 * before)
    case.edit(lambda plant: plant.set("condenser.outlet_temperature", "200 °C"))
    outcome = settled(case)
    assert (outcome.stage, outcome.result, outcome.faults[0].address) == (
        "failed",
        None,
        "condenser",
    )
    case.edit(lambda plant: plant.remove("cooler"))
    assert (settled(case).stage, settled(case).faults[0].address) == ("unfinished", "mixer.dry")
    assert settled(case).frame is not None


def test_weather_that_changes_on_disk_is_solved_again(start):
    case = start().open(NAME)
    path = synthetic_weather(case.folder.root, 48)
    case.edit(lambda plant: plant.set("weather.file", path))
    case.save()
    assert settled(case).result.si("weather.hours") == 48
    synthetic_weather(case.folder.root, 72).replace(path)
    case.follow_its_files()
    assert (settled(case).result.si("weather.hours"), case.is_saved) == (72, True)


def test_a_newer_edit_cancels_the_older_solve(start):
    entered = []

    class Slow(Heater):
        def run(self, state):
            entered.append(True)
            until(lambda: len(entered) > 1)
            return super().run(state)

    case = start().open(NAME)
    case.edit(lambda plant: plant.replace("cooler", Slow("cooler", duty="1 kW")))
    until(lambda: entered)
    case.undo()
    assert settled(case).stage == "solved"
    entered.append(True)


def test_typing_in_one_field_is_one_step_back(start):
    case = start().open(NAME)
    for flow in ("3 t/h", "3.5 t/h"):
        case.edit(feed(flow), "cake.flow")
    with pytest.raises(InputError):
        case.edit(lambda plant: (plant.remove("fan"), plant.set("cake.flow", "3 m")))
    assert "fan" in case.plant.units
    case.undo()
    assert (case.is_saved, case.can_undo) == (True, False)
    case.redo()
    assert case.plant.units["cake"].given()["flow"] == "3.5 t/h"


def test_saving_changes_one_line_and_leaves_nothing_behind(start):
    case = start().open(NAME)
    before = case.path.read_text(encoding="utf-8").splitlines()
    case.edit(feed("3 t/h"))
    case.keep()
    case.save()
    after = case.path.read_text(encoding="utf-8").splitlines()
    (changed,) = [new for old, new in zip(before, after, strict=True) if old != new]
    assert changed.startswith('flow = "3 t/h"')
    assert [file.name for file in case.path.parent.iterdir()] == [NAME]


def test_unsaved_edits_survive_a_restart_and_a_change_on_disk_is_noticed(start):
    first = start()
    first.open(NAME).edit(feed("3 t/h"))
    first.new(flowsheet.Flowsheet(), "plant").edit(lambda plant: edits.add(plant, "Fan", "fan"))
    first.close()
    (path := first.folder.root / NAME).write_bytes(theirs := path.read_bytes() + b"# theirs\n")
    second = start()
    assert [path.name for path in second.with_unsaved_edits()] == [NAME, "plant.toml"]
    assert list(second.open("plant.toml").plant.units) == ["fan"]
    case = second.open(NAME)
    assert case.plant.units["cake"].given()["flow"] == "3 t/h"
    with pytest.raises(InputError, match="changed on disk"):
        case.save()
    assert path.read_bytes() == theirs
    case.reload()
    assert (case.is_saved, case.has_changed_on_disk) == (True, False)
    case.undo()
    assert case.plant.units["cake"].given()["flow"] == "3 t/h"


def test_two_editors_cannot_overwrite_each_other(start):
    one, other = start().open(NAME), start().open(NAME)
    one.edit(feed("3 t/h"))
    with pytest.raises(InputError, match="Another editor"):
        other.edit(feed("4 t/h"))
    one.save()
    other.edit(feed("4 t/h"))
    with pytest.raises(InputError, match="changed on disk"):
        other.save()


def test_save_as_replaces_no_file_unasked(start):
    workspace = start()
    case = workspace.new(example("air_loop"), "contact_backmix")
    assert case.name == "contact_backmix_2.toml"
    with pytest.raises(InputError, match="exists"):
        workspace.save_as(case, "contact_backmix")
    workspace.save_as(case, NAME, overwrite=True)
    assert flowsheet.load(workspace.folder.root / NAME).name == case.plant.name


def test_nothing_outside_the_folder_is_read_or_written(start, tmp_path):
    workspace = start()
    root, case = workspace.folder.root, workspace.open(NAME)
    outside = shutil.copy(root / NAME, tmp_path / "outside.toml")
    (root / "link.toml").symlink_to(outside)
    (root / "up").symlink_to(tmp_path)
    text = (root / NAME).read_text(encoding="utf-8")
    (root / "a.toml").write_text(f'{text}\n[weather]\nfile = "../w.csv"\n', encoding="utf-8")
    scenario = '[scenarios.x]\n"weather.file" = "up/w.csv"'
    (root / "b.toml").write_text(f"{text}\n{scenario}\n", encoding="utf-8")
    attempts = [
        *(lambda n=n: workspace.page_of(n) for n in ("../outside.toml", outside, "link.toml")),
        *(lambda n=n: workspace.open(n) for n in ("up/outside.toml", "a.toml", "b.toml")),
        *(lambda n=n: workspace.save_as(case, n) for n in ("../new", "up/new", "link")),
        lambda: case.edit(lambda plant: plant.set("weather.file", tmp_path / "w.csv")),
    ]
    for attempt in attempts:
        with pytest.raises(InputError) as refusal:
            attempt()
        assert refusal.value.has("outside_folder")
    assert [path.name for path in workspace.saved_files()] == ["a.toml", "b.toml", NAME]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["outside.toml", "works"]


def test_the_command_refuses_a_case_outside_its_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = command("edit", ROOT / "examples" / NAME, "--no-browser")
    assert (outcome.status, "outside the folder" in outcome.err) == (2, True)


def test_an_upload_is_limited_and_replaces_nothing(start):
    folder = start().folder
    assert folder.take("../../site.csv", b"1", WEATHER) == folder.root / "site.csv"
    assert folder.take("C:\\x\\site.csv", b"2", WEATHER) == folder.root / "site_2.csv"
    for name, data in (("units.py", b""), ("large.csv", bytes(LARGEST_UPLOAD + 1))):
        with pytest.raises(InputError):
            folder.take(name, data, WEATHER)


def test_the_ports_that_fit_are_free_and_of_the_streams_kind():
    plant = example("paddle_line")
    for kind in ("Boiler", "HeatRecovery", "Silo", "Mixer"):
        edits.add(plant, kind, edits.free_name(plant, kind))
    assert edits.inlets_for(plant, "dryer.heat") == ["boiler.demand", "heat_recovery.demand"]
    assert edits.inlets_for(plant, "condenser.heat") == ["heat_recovery.surplus"]
    assert edits.inlets_for(plant, "split.rest") == ["silo.inlet", "mixer_2.inlet"]
    assert "split.rest" in edits.outlets_for(plant, "silo.inlet")


def test_a_unit_goes_onto_a_stream_by_the_ports_that_fit_and_joins_its_train():
    plant = example("tender")
    edits.insert(plant, "Scrubber", "wash", "dryer.exhaust")
    assert edits.target_of(plant, "dryer.exhaust") == "wash.gas"
    assert edits.target_of(plant, "wash.vent") == "condenser.inlet"
    assert "wash" in plant.trains["line"].units
    with pytest.raises(InputError, match="no ports for this stream of sludge"):
        edits.insert(plant, "Fan", "blower", "cake.out")


def test_a_unit_that_is_replaced_keeps_what_the_new_type_takes():
    plant = example("paddle_line")
    assert edits.replace(plant, "dryer", "ContactDryer") == ["speed"]
    assert plant.units["dryer"].given()["steam_pressure"] == "5 barg"
    with pytest.raises(InputError, match="no unit"):
        edits.replace(plant, "deleted_in_another_tab", "Fan")


def test_a_specification_goes_if_the_new_type_lacks_what_it_varies():
    plant = example("paddle_line")
    assert "area" in edits.replace(plant, "dryer", "DrumDryer")
    assert [spec.vary for spec in plant.specifications] == ["split.fraction"]


def test_a_changed_specification_keeps_its_place_its_scenarios_and_its_spread():
    plant = example("paddle_line")
    plant.add_scenario("drier", {"dryer.product.dryness": "92 %DS", "mixer.out.dryness": "72 %DS"})
    plant.set_spread("dryer.product.dryness", ["88 %DS", "92 %DS"])
    scenarios, spreads = dict(plant.scenarios), dict(plant.spreads)
    words = {"at_least": "66 %DS", "vary": "split.fraction"}
    edits.respecify(plant, "mixer.out.dryness", "mixer.out.dryness", words)
    assert [spec.relation for spec in plant.specifications] == ["at_least", "to"]
    assert (plant.scenarios, plant.spreads) == (scenarios, spreads)
    edits.respecify(plant, "mixer.out.dryness", "dryer.feed.dryness", words)
    assert list(plant.scenarios["drier"]) == ["dryer.product.dryness"]


@pytest.mark.parametrize("name", ["paddle_line", "direct_fired_drum", "vapour_recompression"])
def test_the_picture_stays_and_shows_the_reports_values(name):
    def values(drawing):
        texts = (text.words for g in drawing.groups if g.role != "legend" for text in g.texts)
        return sorted(
            part for words in texts for part in words.split(", ") if part[0] in "+0123456789"
        )

    plant, sheet = example(name), SteadySheet()
    frame = sheet.frame(plant, plant.solve())
    plant.set("cake.flow", 2.5 * plant.get("cake.flow"))
    if "burner" in plant.units:
        plant.set("burner.capacity", None)
    assert sheet.frame(plant) is sheet.frame(plant, result := plant.solve()) is frame
    assert values(filled(frame, result, "us")) == values(compose(result, "us"))
    assert values(filled(frame, None, "us")) == []


@full_only
def test_a_study_tells_its_progress_and_can_be_stopped():
    plant = example("contact_backmix")
    done = Job(Call("sweep", plant, {"vary": {"cake.flow": "2..3 t/h:3"}}), lambda: None)
    long = Job(Call("sweep", plant, {"vary": {"cake.flow": "2..3 t/h:900000"}}), lambda: None)
    until(lambda: long.counted and long.counted[1] > 0)
    long.stop()
    until(lambda: long._process.poll() is not None and done.stage != "running")
    assert (long.stage, done.counted, done.study.table.row_count) == (
        "stopped",
        ("Points", 3, 3),
        3,
    )
