import re
import sys

import pytest

import flowsheet
from flowsheet import InputError
from tests.plants import CASES

TEXT = (CASES / "contact_backmix.toml").read_text(encoding="utf-8")
DOTTED = ".".join("a" * 30_000)
HUGE_TARGET = 'set = "mixer.out.flow"\nto = "1e300 kg/h"\nvary'


@pytest.fixture
def faults(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def of(text):
        (tmp_path / "a.toml").write_text(text, encoding="utf-8")
        with pytest.raises(InputError) as refusal:
            flowsheet.load("a.toml")
        return refusal.value.faults

    return of


def place(text, words):
    line = text[: text.index(words)].count("\n") + 1
    return f"a.toml, line {line}: "


SLIPS = [  # what stood, what was typed, what the message says
    ("mixer.wet", "mixer.wett", "Did you mean 'wet'?"),
    ("cooler.out", "coler.out", "Did you mean 'cooler'?"),
    ('flow = "2500', 'flwo = "2500', "Did you mean 'flow'?"),
    ('"22 %DS"', "22", "22 %"),
    ('"100 kg/h"', '"1,500 kg/h"', "1500"),
    ('"0 kW"', "0 kW", 'Write: heat_loss = "0 kW"'),
    ('"Condenser"', '"Condensor"', "Did you mean 'Condenser'?"),
    ('"3000 Pa"', "“3000 Pa”", "quotes must be straight"),
    ("mixer.out.dryness", "mixer.out.drynes", "Did you mean 'mixer.out.dryness'?"),
]
OTHER_SLIPS = [
    ("split.fraction", "split.fration", "Did you mean 'split.fraction'?"),
    ("format = 1", "```toml\nformat = 1", "Markdown"),
    ("vary =", "varry =", "Did you mean 'vary'?"),
    ("[[specs]]", "[[spec]]", "Did you mean 'specs'?"),
    ("[[specs]]", "[specs]", "double brackets"),
    ("[units.fan]", "[fan]", "write [units.fan]"),
    ('type = "Fan"', 'typ = "Fan"', "Did you mean 'type'?"),
    ("[units.cake]", "[sluge]\ngab_c = 9\n[units.cake]", "Did you mean 'sludge'?"),
    ("format = 1", 'altitude = "5 m"\nformat = 1', "under the heading [plant]"),
    ("format = 1", 'format = "1"', "format = 1"),
    ("leak.out -> dryer.gas", "leak.out -> dryer", "not a link"),
    ('"2500 kg/h"', '"8000 t/a"', "operating_hours"),
    ('"65 %"', "[65]", "fan.efficiency"),
    ('"65 %"', "nan", "fan.efficiency"),
    ('"65 %"', "true", "fan.efficiency"),
]


@pytest.mark.parametrize(("old", "new", "words"), SLIPS + OTHER_SLIPS)
def test_one_slip_is_one_fault_with_its_file_line_and_fix(faults, old, new, words):
    (fault,) = faults(TEXT.replace(old, new, 1))
    assert fault.startswith(place(TEXT, old))
    assert words in fault


@pytest.mark.parametrize(
    ("old", "new", "code", "address"),
    [
        ('flow = "2500', 'flwo = "2500', "unknown_key", "cake.flwo"),
        ('type = "Fan"', 'typ = "Fan"', "unknown_key", "fan.typ"),
        ("vary =", "varry =", "unknown_key", "mixer.out.dryness"),
        ('"Condenser"', '"Condensor"', "unknown_type", "condenser.type"),
        ("mixer.wet", "mixer.wett", "unknown_port", "mixer.wett"),
        ("leak.out -> dryer.gas", "leak.out -> dryer", "bad_link", "connections"),
        ('"0 kW"', "0 kW", "syntax", None),
        ("format = 1", "format = 2", "bad_format", "format"),
        ("format = 1", 'altitude = "5 m"\nformat = 1', "bad_layout", "plant.altitude"),
        ("[[specs]]", "[specs]", "bad_layout", "specs"),
        (
            "[units.cake]",
            'plant.products = "fan.out"\n[units.cake]',
            "unknown_port",
            "plant.products",
        ),
    ],
)
def test_a_fault_is_data(faults, old, new, code, address):
    (fault,) = faults(TEXT.replace(old, new, 1))
    assert (fault.code, fault.address) == (code, address)
    assert f"{fault.file}, line {fault.line}: " == place(TEXT, old)
    assert fault.fix and fault.endswith(fault.fix)


def test_a_target_that_needs_the_site_is_placed_at_its_own_line(faults):
    text = TEXT + '[[specs]]\nset = "split.rest.flow"\nto = "90 t/a"\nvary = "cake.flow"\n'
    (fault,) = faults(text)
    assert fault.startswith(place(text, '"90 t/a"'))


def test_all_faults_come_together_in_the_order_of_the_file(faults):
    text = TEXT
    for old, new, _ in SLIPS:
        text = text.replace(old, new, 1)
    for fault, (old, _, words) in zip(faults(text), SLIPS, strict=True):
        assert fault.startswith(place(TEXT, old))
        assert words in fault


def test_gaps_are_named(faults):
    text = TEXT.replace('"cake.out -> mixer.wet",', "").replace('dryness = "22 %DS"', "")
    missing, unconnected = faults(text)
    assert "cake: 'dryness' or 'moisture' is missing" in missing
    assert "mixer.wet" in unconnected


def test_alternatives_cannot_both_be_given(faults):
    (fault,) = faults(TEXT.replace('"22 %DS"', '"22 %DS"\nmoisture = "70 %"'))
    assert "not both" in fault


def test_a_newer_format_is_the_only_fault_named(faults):
    (fault,) = faults("novelty = 3\n" + TEXT.replace("format = 1", "format = 2"))
    assert "format 2, which is newer" in fault


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("PK\x03\x04\0\0", "not plain text"),
        (TEXT.replace("format = 1", ""), "'format' is missing"),
        ("format = 1\n[[[", "not valid TOML"),
    ],
    ids=["empty", "binary", "no format", "no TOML"],
)
def test_what_is_no_case_file(faults, text, words):
    (fault,) = faults(text)
    assert words in fault


def test_a_missing_file_is_matched_only_to_a_similar_name(tmp_path):
    (tmp_path / "air_loop.toml.txt").touch()
    with pytest.raises(InputError, match=r"Did you mean 'air_loop\.toml\.txt'"):
        flowsheet.load(tmp_path / "air_loop.toml")
    with pytest.raises(InputError, match="Check the name") as refusal:
        flowsheet.load(tmp_path / "nope.toml")
    (fault,) = refusal.value.faults
    assert (fault.code, fault.file) == ("bad_file", str(tmp_path / "nope.toml"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"Fan"', '"bystander"'),
        ('"Fan"', '"bystander.Fan"'),
        ('"Fan"', '"bystander:Fan"'),
        ("format = 1", 'format = 1\nplugins = ["bystander.py"]'),
        ('"3000 Pa"', "\"__import__('bystander') Pa\""),
    ],
)
def test_loading_runs_no_code(faults, tmp_path, monkeypatch, old, new):
    (tmp_path / "bystander.py").write_text("open('ran', 'w').close()")
    monkeypatch.syspath_prepend(tmp_path)
    assert faults(TEXT.replace(old, new))
    assert "bystander" not in sys.modules
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (lambda: TEXT + "#" * 10_000_000, "at most 10 MB"),
        (lambda: "[units]\n" + "".join(f"u{n} = {{}}\n" for n in range(10_001)), "10,000 units"),
        (lambda: TEXT + "".join(f"key{n} = 1\n" for n in range(99)), "stopped after 50 faults"),
        (lambda: "a = " + "[" * 5000 + "]" * 5000, "nested too deeply"),
        (lambda: f"{DOTTED} = 1\n{TEXT}", "line 1: a key has at most 16 parts"),
        (lambda: f"{TEXT}[{DOTTED}]", "16 parts"),
        (lambda: f"a = {{ {DOTTED.replace('a', chr(34) * 2)} = 1 }}", "16 parts"),
        (lambda: TEXT.replace("format = 1", "format = 0x" + "f" * 5000), "at most 200 digits"),
        (lambda: TEXT.replace("format = 1", "format = " + "9" * 5000), "at most 200 digits"),
        (lambda: TEXT + '[economics]\nheat_price = "1e308 EUR/MWh"', "compute with. Check"),
        (lambda: TEXT + '[units.air]\ntype = "AirFeed"\nhumidity = "1e300 kg/kg"', "too large to"),
        (lambda: re.sub(r"(?s)set = .*?vary", HUGE_TARGET, TEXT), "too large to compute"),
        (lambda: TEXT + "[sludge]\ngab_c = 1e200", "too large to"),
    ],
    ids=[
        *("size", "units", "faults", "depth", "key", "heading", "inline key", "hexadecimal"),
        *("decimal", "price", "humidity", "target", "isotherm"),
    ],
)
def test_a_limit_is_named(faults, text, words):
    assert words in faults(text())[-1]


def test_dots_and_digits_in_texts_and_comments_have_no_limit(tmp_path):
    name = "a." * 20 + "1" * 300
    text = re.sub(r"(?m)^name = .*", f"name = '{name}'  # {name}", TEXT)
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    assert flowsheet.load(tmp_path / "a.toml").name == name
