import sys

import pytest

import flowsheet.cli
import units
from properties.errors import InputError
from tests.cli.commands import ROOT, command

TYPES = [
    kind
    for kind in map(vars(units).get, units.__all__)
    if isinstance(kind, type) and issubclass(kind, units.Unit) and kind.run is not units.Unit.run
]


def test_example_lists_and_writes_each_example(tmp_path):
    listed, folder = command("example").out, tmp_path / "new folder"
    for source in (ROOT / "examples").glob("*.toml"):
        assert source.stem in listed
        assert command("example", source.stem, folder).status == 0
        assert (folder / source.name).read_bytes() == source.read_bytes()
    assert (folder / "pilot_paddle_synthetic.csv").is_file()


def test_example_keeps_a_file_that_was_edited(tmp_path):
    path = tmp_path / "air_loop.toml"
    assert [command("example", "air_loop", tmp_path).status for _ in range(2)] == [0, 0]
    path.write_text("mine")
    assert command("example", "air_loop", tmp_path).status == 2
    assert path.read_text() == "mine"


@pytest.mark.parametrize("kind", TYPES, ids=lambda kind: kind.__name__)
def test_describe_shows_all_that_a_type_declares(kind):
    assert kind.__name__ in command("describe").out
    starts = {
        line.split()[0] for line in command("describe", kind.__name__).out.split("\n") if line
    }
    assert starts >= {*kind.inlets, *kind.outlets, *kind.settings, *kind.outputs}


def test_describe_shows_a_section():
    assert "operating_hours" in command("describe", "[plant]").out


def test_private_base_classes_are_not_offered(tmp_path):
    private = units.Heater.__base__.__name__
    assert private.startswith("_")
    assert private not in command("describe").out
    (tmp_path / "a.toml").write_text(f'format = 1\nunits.a.type = "{private}"')
    with pytest.raises(InputError, match="there is no type"):
        flowsheet.load(tmp_path / "a.toml")


@pytest.mark.parametrize(
    ("arguments", "meant"),
    [(["describe", "PadleDryer"], "PaddleDryer"), (["example", "padle_line"], "paddle_line")],
)
def test_a_misspelt_name_gets_the_nearest(arguments, meant):
    status, _, err = command(*arguments)
    assert status == 2
    assert f"Did you mean '{meant}'?" in err


def test_a_new_command_is_one_new_file(tmp_path, monkeypatch):
    (tmp_path / "greet.py").write_text(
        "from flowsheet.cli import terminal\n"
        "def greet(name: str):\n"
        "    terminal.show([f'Hello {name}'])\n"
        "COMMAND = greet\n"
    )
    monkeypatch.setattr(flowsheet.cli, "__path__", [*flowsheet.cli.__path__, str(tmp_path)])
    try:
        assert command("greet", "plant") == (0, "Hello plant\n", "")
    finally:
        sys.modules.pop("flowsheet.cli.greet", None)
