import pytest

import flowsheet
from flowsheet.studies import sweep
from properties.errors import InputError
from tests.cli.commands import ROOT, command, strict_json

CASE = ROOT / "examples/paddle_line.toml"


@pytest.fixture(scope="module")
def line():
    return flowsheet.load(CASE)


def test_a_grid_matches_the_water_balance(line):
    vary = {"cake.flow": "2 t/h..3000 kg/h:3", "dryer.product.dryness": "85, 90 %"}
    result = sweep(line, vary, get="dryer.evaporation")
    points = [(flow, dry) for flow in (2000, 2500, 3000) for dry in (85, 90)]
    assert result["cake.flow"].m_as("kg/h") == pytest.approx([flow for flow, _ in points])
    expected = [flow * (1 - 22 / dry) for flow, dry in points]
    assert result["dryer.evaporation"].m_as("kg/h") == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("address", "typed", "expected"),
    [
        ("cake.dryness", "20 %DS..24 %DS:3", [20, 22, 24]),
        ("cake.dryness", "24 .. 20 % : 3", [24, 22, 20]),
        ("cake.dryness", "0.2..0.24:2", [20, 24]),
        ("cake.dryness", "0.2,0.24", [20, 24]),
        ("cake.dryness", "20,22,24 %", [20, 22, 24]),
        ("cake.dryness", "20,5; 22 %", [20.5, 22]),
        ("cake.dryness", ["20 %", 0.25], [20, 25]),
        ("cake.temperature", "50..68 °F:2", [10, 20]),
        ("dryer.steam_pressure", "4..5 barg:2", [5.01325, 6.01325]),
    ],
)
def test_ways_to_type_values(line, address, typed, expected):
    result = sweep(line, {address: typed})
    assert result[address].m == pytest.approx(expected)
    assert result.failed_points == 0


def test_words_and_gas_volumes_stay_as_typed(line):
    vary = {"solver.method": "auto, newton", "leak.dry_flow": "50..100 Nm3/h:2"}
    result = sweep(line, vary, get="leak.out.dry_flow")
    assert result["solver.method"] == ("auto", "auto", "newton", "newton")
    assert result["leak.dry_flow"][:2] == ("50 Nm3/h", "100 Nm3/h")
    assert result["leak.out.dry_flow"].m_as("kg/h")[1] == pytest.approx(129.2, rel=0.01)


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ("cake.flow=2..3 t/h", "number of points"),
        ("cake.flow=2..3 t/h:0", "no whole number"),
        ("cake.flow=2..3 t/h:1", "2 or more"),
        ("cake.flow=2..3:4", "has no unit"),
        ("cake.flow=2,5 t/h", "one number or several"),
        ("cake.dryness=20..120 %:4", "vary cake.dryness: '120 %' is out of range"),
        ("solver.max_passes=100..101:3", "whole number"),
        ("cake.flwo=1 t/h", "Did you mean 'cake.flow'"),
        ("dryer.area=100..200 m2:3", "first guess"),
        ("cake.flow=2..3 t/h:99999999999", "limit is 10,000,000"),
    ],
)
def test_bad_values_are_refused(vary, message):
    status, _, told = command("sweep", CASE, "--vary", vary)
    assert status == 2
    assert message in told


def test_too_large_a_grid_is_refused(line):
    with pytest.raises(InputError, match="16,000,000 points"):
        sweep(line, {"cake.flow": "2..3 t/h:4000", "cake.dryness": "20..25 %:4000"})


def test_a_table_of_points_gives_what_run_gives(tmp_path):
    points = tmp_path / "points.csv"
    points.write_text("Case;Cake.Flow [t/h];cake.dryness [%]\nlow;2,0;20\npeak;3,5;24,5\n")
    printed = strict_json(command("sweep", CASE, "--points", points, "--json"))
    changes = ("--set", "cake.flow=3.5 t/h", "--set", "cake.dryness=24.5 %")
    single = strict_json(command("run", CASE, *changes, "--json"))["values"]["dryer.area"]
    area = printed["table"]["dryer.area"]
    assert area["values"][1] == pytest.approx(single["value"], rel=1e-7)
    assert area["unit"] == single["unit"]
    assert "'Case' is no address" in printed["warnings"][0]["message"]
    assert "is an input" in command("sweep", CASE, "--points", points, "--out", points).err
    points.write_text("cake.flow [t/h],cake.dryness [%]\n2,20\n3,\n")
    assert "row 3, column 'cake.dryness [%]'" in command("sweep", CASE, "--points", points).err


def test_no_solution_anywhere_is_status_3_and_still_a_table(tmp_path):
    out = tmp_path / "out.csv"
    assert command("sweep", CASE, "--vary", "cake.dryness=80 %", "--out", out).status == 3
    assert "cannot reach" in out.read_text(encoding="utf-8")


def test_an_undefined_result_is_not_passed_over(line):
    result = sweep(line, {"cake.flow": "2 t/h"}, get="economics.annualised_cost")
    assert [(w.code, w.solves) for w in result.warnings] == [("undefined", 1)]
