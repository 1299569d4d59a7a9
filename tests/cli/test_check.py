import json

import pytest

import flowsheet
from tests.cli.commands import command, strict_json
from tests.plants import CASES

TEXT = (CASES / "contact_backmix.toml").read_text(encoding="utf-8")
UPSTREAM = '[[specs]]\nset = "leak.out.temperature"\nto = "9 °C"\nvary = "fan.efficiency"\n'


@pytest.fixture
def case(tmp_path):
    def write(text):
        (tmp_path / "a.toml").write_text(text, encoding="utf-8")
        return tmp_path / "a.toml"

    return write


def faults(path, *options):
    """Each as its code, its address and the text of its line."""
    status, out, err = command("check", path, "--json", *options)
    error, lines = json.loads(out)["error"], path.read_text("utf-8").split("\n")
    assert (status, error["reason"]) == (2, "input")
    assert all(f["file"] == str(path) and f["message"] in err for f in error["faults"])
    return [(f["code"], f["address"], f["line"] and lines[f["line"] - 1]) for f in error["faults"]]


def test_a_sound_case_passes_without_being_solved(case):
    path = case(TEXT)
    out_of_reach = ("--set", "mixer.out.dryness=99 %DS")
    assert command("check", path, *out_of_reach) == (0, f"{path}: no faults found.\n", "")
    assert strict_json(command("check", path, "--json"))["format"] == 1


def test_it_finds_what_loading_lets_pass(case):
    path = case(TEXT + UPSTREAM + '[weather]\nfile = "none.csv"\n')
    assert len(flowsheet.load(path).check()) == 2
    order, weather = faults(path)
    assert order == ("bad_specification", "leak.out.temperature", 'vary = "fan.efficiency"')
    assert weather[1:] == ("weather", 'file = "none.csv"')


def test_a_refused_link_does_not_upset_the_order_of_calculation(case):
    spec = '[[specs]]\nset = "fan.power"\nto = "1 kW"\nvary = "leak.dry_flow"\n'
    path = case(TEXT.replace("dryer.gas", "dryer.gaz") + spec)
    assert [code for code, *_ in faults(path)] == ["unknown_port"]


def test_set_can_fill_a_gap(case):
    path = case(TEXT.replace('dryness = "22 %DS"', ""))
    assert faults(path) == [("missing_value", "cake.dryness", "[units.cake]")]
    assert command("check", path, "--set", "cake.dryness=20 %DS").status == 0


def test_a_fault_of_the_command_line_has_no_line(case):
    path = case(TEXT + '[weather]\nfile = "other.csv"\n')
    assert faults(path, "--weather", "none.csv")[0][1:] == ("weather", None)
    assert faults(path, "--set", "plant.products=a")[0] == ("unknown_port", "plant.products", None)


def test_a_scenario_that_set_spoils_is_named_with_its_line(case):
    line = 'economics.capital = "1 USD"'
    path = case(f"{TEXT}[scenarios.a]\n[scenarios.b]\n{line}\n")
    ((_, address, at),) = faults(path, "--set", "economics.heat_price=1 EUR/kWh")
    assert (address, at) == ("economics.capital", line)
