"""Stating a specification, in Python and in a case file, and keeping it through every edit."""

import pytest

import flowsheet
from flowsheet import InputError
from flowsheet.case.writer import case_text
from flowsheet.model.description import pressure_and_hours
from units import AirFeed, SludgeFeed, Splitter

PLANT = """\
format = 1
connections = ["cake.out -> split.inlet"]

[units.cake]
type = "SludgeFeed"
flow = "2 t/h"
dryness = "22 %DS"

[units.split]
type = "Splitter"

[[specs]]
set = "split.branch.flow"
vary = "split.fraction"
"""
HEADING, FIRST = 12, 15  # the lines of [[specs]], and of the first key that a test adds
FULL = """\
at_least = '1 t/h'  # the contract
between = [ "0 %",
  0.9 ]
prefer = "Least"
if_unmet = "warn"
"""
ADDRESS = "split.branch.flow"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "case.toml"


@pytest.fixture
def opened(path):
    def load(keys=FULL):
        path.write_text(PLANT + keys, encoding="utf-8")
        return flowsheet.load(path)

    return load


@pytest.fixture
def saved(path):
    def save(plant):
        plant.save(path)
        return path.read_text(encoding="utf-8")

    return save


def bounds(plant):
    spec = plant.specifications[-1]
    return spec.bounds(plant.address(spec.vary).setting, *pressure_and_hours(plant.site))


def test_python_and_a_file_take_the_same_words(opened):
    plant = opened()
    (read,) = plant.specifications
    assert (read.relation, read.prefer, read.if_unmet) == ("at_least", "least", "warn")
    assert bounds(plant) == (0.0, 0.9)
    plant.unspecify(ADDRESS)
    plant.specify(
        ADDRESS, at_least="1 t/h", vary="split.fraction", between=["0 %", 0.9], if_unmet="warn"
    )
    assert plant.specifications == (read,)


@pytest.mark.parametrize(
    ("keys", "line", "code", "words"),
    [
        ("", HEADING, "missing_value", "at_least or at_most"),
        ('prefer = "most"', HEADING, "missing_value", "lacks 'to'"),
        ('to = "1 t/h"\nat_most = "2 t/h"', FIRST + 1, "conflict", "'to' and 'at_most'"),
        ('at_most = "2 t/h"\nat_least = "1 t/h"', FIRST + 1, "conflict", "use 'between'"),
        ('atleast = "1 t/h"', FIRST, "unknown_key", "Did you mean 'at_least'?"),
        ('minimum = "1 t/h"', FIRST, "unknown_key", "Choose from: at_least, at_most, to."),
        ('to = "1 t/h"\nbetwen = [0, 1]', FIRST + 1, "unknown_key", "Did you mean 'between'?"),
        ('to = "1 t/h"\nprefer = "mots"', FIRST + 1, "bad_value", "Did you mean 'most'?"),
        ('to = "1 t/h"\nif_unmet = true', FIRST + 1, "bad_value", "refuse, warn"),
        ('to = "1 t/h"\nbetween = "0-90 %"', FIRST + 1, "bad_range", '["LOW %", "HIGH %"]'),
        ('to = "1 t/h"\nbetween = []', FIRST + 1, "bad_range", "not two values"),
        ('to = "1 t/h"\nbetween = [0, 0.5, 1]', FIRST + 1, "bad_range", "not two values"),
        ('to = "1 t/h"\nbetween = ["90 %", "0 %"]', FIRST + 1, "bad_range", "the least first"),
        ('to = "1 t/h"\nbetween = ["70 %", 0.7]', FIRST + 1, "bad_range", "are equal"),
        ('to = "1 t/h"\nbetween = [0, "120 %"]', FIRST + 1, "bad_range", "at most 100"),
        ('to = "1 t/h"\nbetween = [0, "2 t/h"]', FIRST + 1, "bad_value", "split.fraction: between"),
        ('to = "1 t/h"\nbetween = [0, [1]]', FIRST + 1, "bad_value", "A list"),
        ('at_most = "8000 t/a"', FIRST, "bad_value", "operating_hours"),
    ],
)
def test_a_fault_is_told_once_with_its_line(opened, keys, line, code, words):
    with pytest.raises(InputError) as refusal:
        opened(keys)
    (fault,) = refusal.value.faults
    assert (fault.line, fault.code, fault.address) == (line, code, ADDRESS)
    assert words in fault


def test_all_faults_of_a_specification_are_told_together(opened):
    with pytest.raises(InputError) as refusal:
        opened('at_most = "1 m"\nbetween = [1, 0]\nprefer = "max"\n')
    assert [fault.line for fault in refusal.value.faults] == [HEADING, FIRST + 1, FIRST + 2]


def test_python_needs_a_target(opened):
    plant = opened()
    with pytest.raises(InputError, match="Give one of 'to', 'at_least' and 'at_most'"):
        plant.specify("split.rest.flow", vary="cake.flow")
    assert len(plant.specifications) == 1


def test_a_range_follows_the_site(opened, path):
    plant = opened()
    plant.specify("split.rest.flow", "1 t/h", vary="cake.flow", between=("1 t/h", "36 kt/a"))
    plant.save(path)
    with pytest.raises(InputError, match="operating_hours") as refusal:
        flowsheet.load(path)
    assert path.read_text().splitlines()[refusal.value.faults[0].line - 1].startswith("between")
    plant.set("plant.operating_hours", "5000 h")
    assert bounds(plant) == pytest.approx((1 / 3.6, 2.0))
    plant.unspecify("split.rest.flow")
    plant.specify("split.rest.flow", "1 t/h", vary="cake.flow", between=("8 t/h", "36 kt/a"))
    assert [fault.code for fault in plant.check()] == ["bad_range"]


def test_gauge_pressures_and_gas_volumes(opened):
    plant = opened()
    plant.add(AirFeed("air"))
    plant.set("plant.pressure", "0.9 bar")
    words = {"address": "air.out.volume_flow", "at_most": "900 m3/h"}
    plant.specify(**words, vary="air.pressure", between=("0 barg", "1.2 bara"))
    assert bounds(plant) == pytest.approx((0.9e5, 1.2e5))
    plant.unspecify(words["address"])
    with pytest.raises(InputError, match="as a mass flow"):
        plant.specify(**words, vary="air.dry_flow", between=("0 kg/h", "900 Nm3/h"))
    plant.specify(**words, vary="air.dry_flow")
    assert bounds(plant) == AirFeed.dry_flow.bounds


def test_saving_changes_only_what_was_edited(opened, saved):
    plant = opened()
    assert saved(plant) == PLANT + FULL
    plant.set(ADDRESS, "1.5 t/h")
    assert saved(plant) == PLANT + FULL.replace("1 t/h", "1.5 t/h")


def test_a_specification_that_is_stated_anew_keeps_its_lines(opened, saved):
    plant = opened()
    plant.unspecify(ADDRESS)
    plant.specify(ADDRESS, at_most="1 t/h", vary="split.fraction", between=(0.1, "80 %"))
    assert saved(plant) == PLANT + (
        "at_most = '1 t/h'  # the contract\n"
        'between = [0.1, "80 %"]\nprefer = "Least"\nif_unmet = "refuse"\n'
    )


def test_defaults_are_not_written(opened, saved, tmp_path):
    plant = opened('to = "1 t/h"\n')
    plant.specify(
        "split.rest.flow", at_most="2 t/h", vary="cake.flow", between=(0, "5 t/h"), prefer="most"
    )
    new = (
        '\n[[specs]]\nset = "split.rest.flow"\nat_most = "2 t/h"\nvary = "cake.flow"\n'
        'between = [0, "5 t/h"]\nprefer = "most"\n'
    )
    assert saved(plant) == f'{PLANT}to = "1 t/h"\n{new}'
    assert case_text(plant, tmp_path).endswith(f'to = "1 t/h"\nvary = "split.fraction"\n{new}')


def test_edits_and_scenarios_keep_all_its_words(opened, saved):
    plant = opened()
    stated = plant.specifications[0].stated
    plant.add_scenario("peak", {ADDRESS: "1.2 t/h"})
    assert plant.in_scenario("peak").specifications[0].stated == stated | {"at_least": "1.2 t/h"}
    plant.replace("split", Splitter("split"))
    plant.rename("split", "flap")
    assert plant.specifications[0].stated == stated | {"vary": "flap.fraction"}
    assert FULL in saved(plant)


def test_a_replacement_must_allow_the_range(opened):
    plant = opened()
    plant.add(AirFeed("air"))
    plant.specify(
        "air.out.temperature", "20 °C", vary="air.temperature", between=("5 °C", "400 °C")
    )
    with pytest.raises(InputError, match="outside the parameter's own range"):
        plant.replace("air", SludgeFeed("air"))
