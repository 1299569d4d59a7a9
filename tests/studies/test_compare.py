"""Scenarios in a case, and comparing them or whole cases."""

import pickle
from math import isnan

import pytest

import flowsheet
from flowsheet import InputError
from flowsheet.studies import compare
from tests.cli.commands import ROOT, command, strict_json

EXAMPLE = ROOT / "examples" / "back_mixing.toml"
RATED = """format = 1
connections = ["cake.out -> dryer.feed"]
[units.cake]
type = "SludgeFeed"
flow = "1000 kg/h"
dryness = "20 %DS"
[units.dryer]
type = "ContactDryer"
evaporation_rate = "15 kg/m2/h"
[[specs]]
set = "dryer.product.dryness"
to = "80 %DS"
vary = "dryer.area"
"""


@pytest.fixture
def case(tmp_path):
    def write(more="", name="case.toml", text=RATED):
        (tmp_path / name).write_text(text + more, encoding="utf-8")
        return tmp_path / name

    return write


def column(table, name, unit):
    return list(table[name].m_as(unit))


def codes(result):
    return [warning.code for warning in result.warnings]


def test_an_address_may_be_quoted_or_not_and_is_saved_as_typed(case, tmp_path):
    text = '[scenarios."Spitze ü"]\ncake.flow = "3 t/h"\n"dryer.product.dryness" = "85 %"\n'
    plant = flowsheet.load(case(text + "[scenarios.same]\n"))
    typed = {"Spitze ü": {"cake.flow": "3 t/h", "dryer.product.dryness": "85 %"}, "same": {}}
    assert plant.scenarios == typed
    plant.save(tmp_path / "a.toml")
    again = flowsheet.load(tmp_path / "a.toml")
    again.save(tmp_path / "b.toml")
    assert again.scenarios == typed == pickle.loads(pickle.dumps(plant)).scenarios
    assert (tmp_path / "a.toml").read_bytes() == (tmp_path / "b.toml").read_bytes()
    assert plant.solve().si("cake.flow") == pytest.approx(1000 / 3600)
    assert plant.in_scenario("Spitze ü").solve().si("dryer.product.dryness") == pytest.approx(0.85)


def test_a_scenarios_file_is_found_from_its_case(case, tmp_path):
    plant = flowsheet.load(case('[scenarios.cold]\nweather.file = "cold.epw"\n'))
    assert plant.scenarios["cold"]["weather.file"] == str(tmp_path / "cold.epw")
    (tmp_path / "sub").mkdir()
    plant.save(tmp_path / "sub" / "a.toml")
    assert '"../cold.epw"' in (tmp_path / "sub" / "a.toml").read_text(encoding="utf-8")


def test_a_scenario_from_python_takes_quantities_and_leaves_copies_alone(case, tmp_path):
    plant = flowsheet.load(case())
    twin = plant.copy()
    plant.add_scenario("peak", {"cake.flow": 2 * plant.get("cake.flow")})
    plant.save(tmp_path / "a.toml")
    peak = flowsheet.load(tmp_path / "a.toml").in_scenario("peak")
    assert peak.get("cake.flow").m_as("kg/h") == pytest.approx(2000)
    assert not twin.scenarios


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ('[scenarios.a]\ncake.flw = "1 t/h"', 15, "Did you mean 'cake.flow'"),
        ('[scenarios.a]\n\n"cake.flow" = "1 m"', 16, "scenarios.a: cake.flow"),
        ('[scenarios.a]\ncake.flow = "1 t/h"\n"cake.flow" = "2 t/h"', 16, "set twice"),
        ('[scenarios.a]\ncake.flow = "1 t/h"\ncake.solids_flow = "2 t/h"', 16, "would replace"),
        ('[scenarios.a]\ndryer.duty = "1 kW"', 15, "is a result"),
        ('[scenarios]\n"cake.flow" = "1 t/h"', 15, "in no scenario"),
        ('[scenarios]\ncake.flow = "1 t/h"', 15, "'cake' is a unit"),
        ('[[scenarios]]\nname = "a"', 14, "needs a name"),
        ('[scenario.a]\ncake.flow = "1 t/h"', 14, "Did you mean 'scenarios'"),
    ],
)
def test_a_fault_in_a_scenario_is_reported_once_with_its_line(case, text, line, words):
    with pytest.raises(InputError) as refusal:
        flowsheet.load(case(text))
    (fault,) = refusal.value.faults
    assert f"line {line}:" in fault
    assert words in fault


def test_scenarios_are_rated_on_the_area_of_the_design(case):
    text = '[scenarios.peak]\ncake.flow = "1200 kg/h"\n[scenarios.low]\ncake.flow = "960 kg/h"\n'
    result = compare(flowsheet.load(case(text)), get="dryer.product.temperature")
    # 750 kg/h of water at 15 kg/m²/h takes 50 m², which then evaporates the same at any load.
    assert result.table["case"] == ("design", "peak", "low")
    assert column(result.table, "dryer.area", "m**2") == pytest.approx([50] * 3)
    dryness = [0.8, 240 / 450, 192 / 210]
    assert column(result.table, "dryer.product.dryness", "") == pytest.approx(dryness)
    assert column(result.differences, "cake.out.flow", "kg/h") == pytest.approx([0, 200, -40])
    assert column(result.differences, "dryer.product.temperature", "K")[0] == 0
    targets = [(w.code, w.message.split(":")[0]) for w in result.warnings if "target" in w.code]
    assert targets == [("missed_target", "in peak"), ("beyond_target", "in low")]


def test_another_scenario_may_size_the_plant_or_each_its_own(case):
    plant = flowsheet.load(case('[scenarios.peak]\ncake.flow = "1040 kg/h"\n'))
    at_peak = compare(plant, size_in="peak").table
    assert at_peak["case"] == ("peak", "base")
    assert column(at_peak, "dryer.area", "m**2") == pytest.approx([52, 52])
    resized = compare(plant, resize=True).table
    assert column(resized, "dryer.area", "m**2") == pytest.approx([50, 52])


def test_a_scenario_is_judged_by_its_own_target(case):
    text = '[scenarios.peak]\ncake.flow = "1250 kg/h"\ndryer.product.dryness = "50 %"\n'
    assert not [code for code in codes(compare(flowsheet.load(case(text)))) if "target" in code]


def test_a_size_that_is_not_held_is_warned_of(case):
    text = RATED.partition("[[specs]]")[0] + 'outlet_dryness = "80 %"\n'
    plant = flowsheet.load(case('[scenarios.peak]\ncake.flow = "1200 kg/h"\n', text=text))
    assert any("each scenario sizes it anew" in w.message for w in compare(plant).warnings)
    held = compare(plant, hold="dryer.area").table
    assert column(held, "dryer.area", "m**2") == pytest.approx([50, 50])


def test_a_column_equals_a_run_on_the_held_area():
    plant = flowsheet.load(EXAMPLE)
    result = compare(plant)
    alone = plant.in_scenario("peak")
    alone.unspecify(alone.specifications[1].address)
    alone.set("dryer.area", result.results["design"]["dryer.area"])
    heat = dict(zip(result.table["case"], column(result.table, "plant.heat", "W"), strict=True))
    assert heat["peak"] == pytest.approx(alone.solve().si("plant.heat"), rel=1e-7)


def test_a_failing_column_keeps_its_reason(case):
    result = compare(flowsheet.load(case('[scenarios.cold]\ndryer.wall_temperature = "30 °C"\n')))
    assert isnan(column(result.table, "plant.heat", "W")[1])
    assert result.table["error"][0] == ""
    assert result.table["error"][1].startswith("dryer")
    assert codes(result).count("failed_case") == 1


def test_the_command_compares_files_with_different_units(case, tmp_path):
    files = [case(), ROOT / "examples" / "contact_backmix.toml"]
    out = tmp_path / "t.csv"
    answer = strict_json(command("compare", *files, "--get", "cooler.duty", "--json", "--out", out))
    assert answer["table"]["case"]["values"] == ["case", "contact_backmix"]
    assert answer["table"]["cooler.duty"]["values"][0] is None
    evaporated = 2500 * (1 - 22 / 90) - 750
    assert answer["differences"]["plant.evaporation"]["values"] == pytest.approx([0, evaporated])
    assert "plant.heat [kW]" in out.read_text(encoding="utf-8-sig")


def test_money_in_two_currencies_is_not_subtracted(case):
    prices = '[economics]\nheat_price = "0.05 {}/kWh"\n'
    plants = {c: flowsheet.load(case(prices.format(c), f"{c}.toml")) for c in ("EUR", "USD")}
    with pytest.raises(InputError, match="currency"):
        compare(plants, get="economics.heat_cost")


@pytest.mark.parametrize(
    ("more", "flags", "words"),
    [
        ("", [], "no scenarios"),
        ("[scenarios.peak]", ["--size-in", "peek"], "Did you mean 'peak'"),
        ("[scenarios.peak]", ["--get", "dryer.aria"], "dryer.area"),
        ('[scenarios.peak]\ndryer.area = "9 m2"', ["--resize"], "first guess"),
        ("", [EXAMPLE, "--resize"], "scenarios of one case"),
    ],
)
def test_the_command_refuses(case, more, flags, words):
    outcome = command("compare", case(more), *flags)
    assert outcome.status == 2
    assert words in outcome.err
