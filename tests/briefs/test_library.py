"""The whole library on whole briefs. It takes minutes, so `.ci/run` runs it apart."""

import re

import pytest

from flowsheet.lines import load_brief
from flowsheet.studies import design
from tests.briefs.seeded import tried, weather
from tests.cli.commands import ROOT
from tests.samples import full_only
from tests.test_docs import run_console

pytestmark = [full_only, pytest.mark.usefixtures("one_core")]

EXAMPLE = ROOT / "examples" / "briefs" / "brief.toml"


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 9, 10])
def test_a_line_solves_or_is_ruled_out_by_the_brief(seed):
    _, found, untrue = tried(seed)
    assert untrue == []
    assert [w.message for w in found.warnings if w.code == "failed_choices"] == []


def order(changes):
    brief = load_brief(EXAMPLE)
    for address, value in changes.items():
        brief.set(address, value)
    return [option.name for option in design(brief, bands=False).options if option.works]


def test_free_waste_heat_favours_the_belt():
    free = {"waste_heat.capacity": "1500 kW", "economics.waste_heat_price": "0 EUR/MWh"}
    assert order({**free, "site.land": "800 m2"})[0] == "belt"


def test_cheap_clean_power_favours_the_heat_pumps():
    cheap = {"economics.electricity_price": "0.04 EUR/kWh", "waste_heat.capacity": "0 kW"}
    assert order({**cheap, "site.land": "800 m2"})[:2] == ["vapour_recompression", "heat_pump_belt"]


def test_sun_and_land_favour_the_hall():
    sunny = {f"weather.{key}": value for key, value in weather("mediterranean").items()}
    assert order({**sunny, "site.land": "20000 m2"})[0] == "solar_hall"


def test_the_readme_shows_what_the_example_gives(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    (shown,) = re.findall(r"(?s)```text\n(\$ flowsheet example brief.*?)```", readme)
    assert run_console(shown, {}) == [0, 0]
