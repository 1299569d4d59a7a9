import tomllib

import pytest
from jsonschema import Draft4Validator

from tests.cli.commands import ROOT, command, python, strict_json

FOLDERS = ("examples", "tests/case", "tests/cases", "tests/release/*/examples")
VALID = [path for folder in FOLDERS for path in sorted(ROOT.glob(f"{folder}/*.toml"))]
VALID += ROOT.glob("tests/release/*/inputs/saved.toml")


@pytest.fixture(scope="module")
def validator():
    schema = strict_json(command("schema"))
    Draft4Validator.check_schema(schema)
    return Draft4Validator(schema)


def test_every_valid_case_passes(validator):
    assert len(VALID) > 30
    for path in VALID:
        validator.validate(tomllib.loads(path.read_text("utf-8")))


@pytest.mark.parametrize(
    ("line", "valid"),
    [
        ("solver.method = ' Newton'", True),
        ("solver.method = 'newtons'", False),
        ("solvre.method = 'newton'", False),
        ("plant.altitde = '5 m'", False),
        ("units.a = {type = 'SludgeFeed', dryness = 0.2}", True),
        ("units.a = {type = 'SludgeFed'}", False),
        ("units.a = {flow = '1 t/h'}", False),
        ("units.a = {type = 'Splitter', dryness = 0.2}", False),
        ("units.a = {type = 'SludgeFeed', temperature = 15}", False),
        ("units.a = {type = 'SludgeFeed', dryness = 0.2, moisture = 0.8}", False),
        ("connections = ['a.out->b 2.inlet']", True),
        ("connections = ['a.out -> b']", False),
        ("specs = [{set = 'a.b', to = 1}]", False),
        ("specs = [{set = 'a.b', vary = 'a.c'}]", False),
        ("specs = [{set = 'a.b', to = 1, at_most = 1, vary = 'a.c'}]", False),
        ("specs = [{set = 'a.b', at_most = 1, vary = 'a.c', between = [0, '9 %']}]", True),
        ("specs = [{set = 'a.b', at_most = 1, vary = 'a.c', between = [0]}]", False),
        ("specs = [{set = 'a.b', to = 1, vary = 'a.c', prefer = 'most', if_unmet = 'warn'}]", True),
        ("specs = [{set = 'a.b', to = 1, vary = 'a.c', prefer = 'max'}]", False),
        ("tears = [{stream = 'a.b', flwo = '1 t/h'}]", False),
        ("scenarios.peak.cake.flow = '3 t/h'", True),
    ],
)
def test_what_it_takes_and_rejects(validator, line, valid):
    assert validator.is_valid(tomllib.loads(f"format = 1\n{line}")) == valid


def test_a_plugins_parameter_comes_with_its_meaning_unit_and_default(tmp_path):
    (tmp_path / "own.py").write_text(
        "from properties import dimensions\n"
        "from units import Parameter, Unit\n"
        "class Chute(Unit):\n"
        "    drop = Parameter(dimensions.LENGTH, 'Height of fall', default='2 m', above=0.0)\n"
        "    def run(self, state): return {}\n"
    )
    schema = strict_json(python("-m", "flowsheet", "schema", "--plugin", "own.py", folder=tmp_path))
    assert schema["definitions"]["Chute"]["properties"]["drop"] == {
        "description": "Height of fall. Usual unit: m. Allowed: above 0 m. Default: 2 m.",
        "type": ["string", "number"],
        "default": "2 m",
    }
