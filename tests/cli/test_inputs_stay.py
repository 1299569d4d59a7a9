"""No output replaces a file that the run or its case names. The weather is synthetic."""

import shutil
from pathlib import Path

import pytest

import flowsheet
from properties.errors import InputError
from tests.cli.commands import ROOT, command
from tests.studies.years import synthetic_weather

VARY = ("--vary", "cake.flow=1, 2 t/h")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("other.csv", "kept.csv"):
        shutil.copy(synthetic_weather(tmp_path), name)
    case = (ROOT / "tests/cases/contact_backmix.toml").read_text(encoding="utf-8")
    for name, more in {
        "plain": "",
        "named": '[weather]\nfile = "kept.csv"',
        "scenario": '[scenarios.wet]\n"weather.file" = "kept.csv"',
    }.items():
        Path(f"{name}.toml").write_text(f"{case}\n{more}", encoding="utf-8")
    Path("points.csv").write_text("weather.file;cake.flow [t/h]\nother.csv;1\nkept.csv;2\n")
    Path("link.csv").symlink_to("kept.csv")
    before = Path("kept.csv").read_bytes()
    yield
    assert Path("kept.csv").read_bytes() == before


@pytest.mark.parametrize("output", ["kept.csv", "link.csv"])
@pytest.mark.parametrize(
    "arguments",
    [
        ("run", "named.toml", "--set", "weather.file=other.csv", "--report"),
        ("run", "named.toml", "--set", "weather.example=greensboro", "--report"),
        ("run", "named.toml", "--weather", "other.csv", "--report"),
        ("run", "scenario.toml", "--report"),
        ("sweep", "plain.toml", "--points", "points.csv", "--out"),
        ("sweep", "plain.toml", "--points", "points.csv", "--report"),
        ("sweep", "plain.toml", "--vary", "weather.file=other.csv, kept.csv", "--out"),
        ("sweep", "named.toml", "--weather", "other.csv", *VARY, "--out"),
        ("year", "named.toml", "--weather", "other.csv", "--out-monthly"),
        (
            "year",
            "plain.toml",
            "--weather",
            "other.csv",
            "--design",
            "weather.file=kept.csv",
            "--out",
        ),
        ("compare", "plain.toml", "named.toml", "--weather", "other.csv", "--out"),
    ],
    ids=" ".join,
)
def test_a_named_file_is_refused_before_any_solve(arguments, output, monkeypatch):
    monkeypatch.delattr("flowsheet.plant.Plant.solve_under")
    status, _, told = command(*arguments, output)
    assert status == 2
    assert f"{output}: this file is an input" in told


def test_the_next_command_may_replace_what_it_does_not_name():
    assert command("run", "plain.toml", "--weather", "other.csv").status == 0
    assert command("run", "plain.toml", "--report", "other.csv").status == 0


def test_python_keeps_a_file_that_the_case_names_and_the_plant_has_dropped():
    plant = flowsheet.load("named.toml")
    plant.set("weather.file", "other.csv")
    for write in (plant.save, plant.solve().report):
        with pytest.raises(InputError, match="is an input"):
            write("kept.csv")
