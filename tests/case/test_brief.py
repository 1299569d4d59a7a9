"""Reading a brief, and refusing one as a case file is refused."""

import json

import pytest

from flowsheet import InputError
from flowsheet.lines import Brief, load_brief
from tests.cli.commands import ROOT, command

EXAMPLE = ROOT / "examples" / "briefs" / "brief.toml"
LEAST = {"cake": {"flow": "2 t/h", "moisture": "75 %"}, "product": {"dryness": "90 %DS"}}


def edited(tmp_path, *changes):
    text = EXAMPLE.read_text(encoding="utf-8")
    for old, new in changes:
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    (path := tmp_path / "brief.toml").write_text(text, encoding="utf-8")
    return path


def test_the_example_is_read_in_si():
    brief = load_brief(EXAMPLE)
    assert brief.solids_flow == pytest.approx(2100e3 / (7500 * 3600))
    assert (brief.wettest, brief.dryness, brief.driest) == pytest.approx((0.22, 0.25, 0.28))
    assert brief.waste_heat == pytest.approx((361.15, 341.15, 450e3, 5.0))
    assert (brief.land, brief.fuel, brief.weather.hours) == (6000, "natural_gas", 8760)


def test_a_cake_and_a_product_are_enough():
    brief = Brief(**LEAST)
    assert brief.check() == []
    assert brief.solids_flow == pytest.approx(500 / 3600)
    assert (brief.wettest, brief.land, brief.waste_heat) == (0.25, float("inf"), None)


@pytest.mark.parametrize(
    ("old", "new", "code", "address", "words"),
    [
        ("solids_flow =", "solid_flow =", "unknown_key", "cake.solid_flow", "'solids_flow'"),
        ("dryness_range", "dryness_rnage", "unknown_key", "cake.dryness_rnage", "'dryness_range'"),
        ('["22 %DS", "28 %DS"]', '"22 %DS"', "bad_range", "cake.dryness_range", "two values"),
        ('"22 %DS", "28', '"26 %DS", "28', "bad_range", "cake.dryness_range", "25 %DS"),
        ('"22 %DS", "28 %DS"', '"28 %DS", "22 %DS"', "bad_range", "cake.dryness_range", "least"),
        ('"85 %DS"', '"27 %DS"', "conflict", "product.dryness", "nothing to dry"),
        ('"85 %DS"', '"100 %DS"', "out_of_range", "product.dryness", "below 100"),
        ('"2100 tDS/a"', '"0 tDS/a"', "bad_value", "cake.solids_flow", "no cake"),
        ('"6000 m2"', '"6000 m"', "bad_value", "site.land", "area"),
        ('"natural_gas"', '"natural gaz"', "bad_value", "site.fuel", "natural_gas"),
        ('"68 °C"', '"98 °C"', "conflict", "waste_heat.return_temperature", "above the supply"),
        ("[product]\n", "[prodcut]\n", "unknown_key", "prodcut", "'product'"),
        ('"0.22 EUR/kWh"', '"0.22 EUR/kg"', "bad_value", "economics.electricity_price", "price"),
        ('organic_share = "58 %"', "organic_share = 58 %", "syntax", None, "quotes"),
        ('operating_hours = "7500 h"', 'size_for = "worst"', "conflict", "plant.size_for", "line"),
    ],
)
def test_a_fault_is_reported_once_at_its_line(tmp_path, old, new, code, address, words):
    path = edited(tmp_path, (old, new))
    with pytest.raises(InputError) as refusal:
        load_brief(path)
    (fault,) = refusal.value.faults
    assert (fault.code, fault.file) == (code, str(path))
    assert address in (None, fault.address)
    assert new.strip() in path.read_text(encoding="utf-8").splitlines()[fault.line - 1]
    assert words in fault.message


def test_all_faults_are_listed_together_as_json(tmp_path):
    path = edited(
        tmp_path,
        ('land = "6000', 'lnad = "6000'),
        ('supply_temperature = "88 °C"\n', ""),
        ('dryness = "85 %DS"\n', ""),
        ('# [lines.belt]\n# capital = "3.5 MEUR"', '[lines.belt]\ncapital = "much"'),
    )
    outcome = command("design", path, "--json")
    faults = json.loads(outcome.out)["error"]["faults"]
    assert outcome.status == 2
    assert [fault["address"] for fault in faults] == [
        "product.dryness",
        "site.lnad",
        "waste_heat.supply_temperature",
        "lines.belt.capital",
    ]


def test_a_brief_and_a_case_are_told_apart():
    assert "flowsheet design" in command("run", EXAMPLE).err
    assert "flowsheet run" in command("design", ROOT / "examples" / "air_loop.toml").err
    assert command("check", EXAMPLE).status == 0
    refused = command("check", EXAMPLE, "--set", "cake.dryness=30 %DS")
    assert (refused.status, "dryness_range" in refused.err) == (2, True)


def test_its_text_reads_back_as_the_same_brief(tmp_path):
    brief = load_brief(EXAMPLE)
    brief.set("lines.belt.capital", "3 MEUR")
    brief.set("cake.dryness_range", '["20 %DS", "26 %DS"]')
    brief.given.set_spread("economics.disposal_price", ["50 EUR/t", "90 EUR/t"])
    brief.given.set_equipment("Fan", price="20 kEUR")
    (path := tmp_path / "again.toml").write_text(text := brief.text(tmp_path), encoding="utf-8")
    again = load_brief(path)
    assert again.text(tmp_path) == text
    assert (again.wettest, again.capital["belt"].value) == (0.20, 3e6)
    assert again.given.spreads == brief.given.spreads


def test_a_refused_change_leaves_the_brief_as_it_was():
    brief = Brief(**LEAST)
    for address in ("waste_heat.capacity", "lines.belt.capital", "cake.flow", "nowhere.land"):
        with pytest.raises(InputError):
            brief.set(address, "3 parsec")
    assert brief.check() == []


@pytest.mark.parametrize(
    ("address", "ends", "words"),
    [
        ("cake.solids_flow", ["1 t/h", "2 t/h"], "same amount"),
        ("cake.moisture", ["70 %", "80 %"], "cake.dryness"),
        ("plant.operating_hours", ["7000 h", "8000 h"], "hold it fixed"),
        ("economics.interest", ["2 %", "8 %"], "hold it fixed"),
        ("economics.fuel_price_lhv", ["40 EUR/MWh", "80 EUR/MWh"], "no value"),
        ("economics.fuel_price_hhv", ["60 EUR/MWh", "80 EUR/MWh"], "outside its spread"),
    ],
)
def test_a_spread_that_the_bands_cannot_follow_is_refused(address, ends, words):
    spreads = {address: ends, "cake.dryness": ["22 %DS", "28 %DS"]}
    brief = Brief(**LEAST, economics={"fuel_price_hhv": "55 EUR/MWh"}, spreads=spreads)
    (fault,) = brief.check()
    assert (fault.address, words in fault.message) == (f"spreads.{address}", True)


def test_money_is_in_one_currency():
    brief = load_brief(EXAMPLE)
    brief.set("lines.belt.capital", "3 MUSD")
    assert [(f.code, f.address) for f in brief.check()] == [("conflict", "lines.belt.capital")]


def test_the_example_is_written_out_with_its_next_step(tmp_path):
    assert "flowsheet design" in command("example", "brief", tmp_path).out
    assert (tmp_path / "brief.toml").read_bytes() == EXAMPLE.read_bytes()
