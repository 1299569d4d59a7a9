"""A study in which nothing solves exits with 3, and under --json prints one object."""

import json
from pathlib import Path

import pytest

from tests.cli.commands import ROOT, command
from tests.report.test_study_reports import WEATHER

CASE = ROOT / "examples/contact_backmix.toml"
TOO_WARM = "--set=cooler.outlet_temperature=130 °C"
FLAGS = {
    "sweep": ["--vary=cooler.outlet_temperature=120..130 °C:2", "--workers=1"],
    "uncertainty": [
        "--vary=cooler.outlet_temperature=uniform(120, 130 °C)",
        "--samples=8",
        "--workers=1",
    ],
    "year": [
        "--weather=weather.csv",
        "--schedule=cooler.outlet_temperature=Jan: 130 °C; else: 40 °C",
    ],
    "compare": [ROOT / "examples/paddle_line.toml", TOO_WARM],
}


@pytest.mark.parametrize("name", FLAGS)
def test_the_document_holds_the_error(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("weather.csv").write_text(WEATHER, encoding="utf-8")
    status, out, err = command(name, CASE, *FLAGS[name], "--out=out.csv", "--json")
    document = json.loads(out)
    assert (status, document["study"]) == (3, name)
    assert document["error"]["reason"] == "impossible"
    assert "cooler" in document["error"]["faults"][0]["message"]
    assert err.startswith("No solution.")
    assert Path("out.csv").exists() == (name in ("sweep", "uncertainty"))
    assert not Path("out.csv.partial").exists()
