import pytest
from pytest import approx

from tests.cli.commands import command, python, strict_json

PLUGIN = '''
from properties import Sludge, dimensions
from units import Inlet, Outlet, Parameter, Unit


class Sampler(Unit):
    """Takes a sample."""

    inlet = Inlet(Sludge)
    out = Outlet(Sludge)
    sample = Outlet(Sludge)
    share = Parameter(dimensions.FRACTION, "Share that is taken", at_least=0, at_most=1)

    def run(self, state):
        print("chatter")
        return {"out": state.inlet * (1 - state.share), "sample": state.inlet * state.share}
'''
CASE = """
format = 1
connections = ["cake.out -> tap.inlet"]
units.cake = {type = "SludgeFeed", flow = "2 t/h", dryness = "20 %DS"}
units.tap = {type = "Sampler"}
specs = [{set = "tap.sample.flow", to = "100 kg/h", vary = "tap.share"}]
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(PLUGIN)
    (tmp_path / "case.toml").write_text(CASE)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_it_runs_from_a_case_file_and_cannot_spoil_the_json():
    outcome = command("run", "case.toml", "--plugin", "mine.py", "--json")
    assert strict_json(outcome)["values"]["tap.share"]["value"] == approx(5)
    assert "chatter" in outcome.err


def test_it_is_described():
    assert "Takes a sample." in command("describe", "--plugin", "mine.py").out
    assert "Share that is taken" in command("describe", "Sampler", "--plugin", "mine.py").out


def test_it_is_unknown_unless_its_file_is_named(folder):
    status, _, err = python("-m", "flowsheet", "run", "case.toml", folder=folder)
    assert status == 2
    assert "no type 'Sampler'" in err
    assert "--plugin" in err
    assert "Traceback" not in err


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('print("chatter")', "chatter", "mine.py, line 15: NameError"),
        ("def run", "def run run", "not valid Python"),
        ("class Sampler", "class Splitter", "Rename your class"),
    ],
)
def test_a_fault_in_it_is_placed(folder, old, new, words):
    (folder / "mine.py").write_text(PLUGIN.replace(old, new))
    status, _, err = command("run", "case.toml", "--plugin", "mine.py")
    assert status == 2
    assert words in err
