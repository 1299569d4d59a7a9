"""Saving changes only what was edited."""

import codecs
import pickle
import random
from contextlib import suppress
from pathlib import Path

import pytest

import flowsheet
from flowsheet import InputError
from flowsheet.case.writer import case_text
from units import AirFeed, Cooler, Heater, Mixer, SludgeFeed, Splitter

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.toml"))
USUAL = """\
#:schema ./case.schema.json
format = 1
connections = [
  "cake.out->cool.inlet",  # by screw
  'cool.out -> split.inlet',
]

[solver]
method = "Newton"

# From the centrifuge.
[units.cake]  # on site
type = "SludgeFeed"
dryness = '22 %DS'   # lab, in °C
flow    = "2 t/h"
# flow = "3 t/h"

# Offer 12.
[units.cool]
type = "Cooler"
outlet_temperature = "10 °C"
[[specs]]  # the contract
set = "split.branch.flow"
to = "1 t/h"
vary = "split.fraction"

# A flap.
[units.split]
type = "Splitter"

[scenarios.peak]
cake.flow = "3 t/h"  # in spring
"cool.outlet_temperature" = "12 °C"
"""
INLINE = """\
format = 1  # first
name = '''Odd'''
connections = ["cake . out->cool.inlet", "cool.out -> split.inlet"]
plant.altitude = "5 m"
specs = [{set = "split.branch.flow", to = "1 t/h", vary = "split.fraction"}]
tears = [
  {stream = "split.inlet"}
]
scenarios = {peak = {cake = {flow = "3 t/h"}, "cool.outlet_temperature" = "12 °C"}}
[units]
# lead
cake = {type = "SludgeFeed", flow = "2 t/h", dryness = 0.220}
cool.type = "Cooler"
'cool'.outlet_temperature = "10 °C"
split = { type = "Splitter" }"""
DOTTED = """\
format = 1
connections = [ "cake.out -> cool.inlet" # one
              , "cool.out -> split.inlet" ]
units.cake.type = "SludgeFeed"
units.cake.flow = "2 t/h"
units.cool = {type = "Cooler"}
sludge = {}
  [units.split]
  type = "Splitter"
[[tears]]
stream = "cake.out"
[scenarios]
low.cake.flow = "1 t/h"
[[specs]]
set = "split.branch.flow"
to = "1 t/h"
vary = "split.fraction"
[[tears]]
stream = "cool.out"
[scenarios.peak.cake]
flow = "3 t/h"
# the end
"""


@pytest.fixture
def opened(tmp_path):
    def load(text):
        (tmp_path / "a.toml").write_bytes(text.encode() if isinstance(text, str) else text)
        return flowsheet.load(tmp_path / "a.toml", partial=True)

    return load


@pytest.fixture
def saved(tmp_path):
    def save(plant):
        plant.save(tmp_path / "b.toml")
        return (tmp_path / "b.toml").read_bytes()

    return save


@pytest.mark.parametrize("text", [USUAL, INLINE, DOTTED, *EXAMPLES], ids=lambda t: str(t)[-20:])
def test_an_unchanged_plant_gives_the_same_bytes(opened, saved, text):
    data = text.read_bytes() if isinstance(text, Path) else text.encode()
    assert saved(opened(data)) == data


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: codecs.BOM_UTF8 + text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r\n", 3).encode("cp1252"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r").encode("utf-16-be"),
    ],
)
def test_the_encoding_and_the_line_ends_stay(opened, saved, encode):
    plant = opened(encode(USUAL))
    assert saved(plant) == encode(USUAL)
    plant.set("cool.outlet_temperature", "9 °C")
    assert saved(plant) == encode(USUAL.replace("10 °C", "9 °C"))


def test_a_name_that_the_encoding_lacks_makes_it_utf_8(opened, saved):
    plant = opened(USUAL.encode("cp1252"))
    plant.name = "Łódź"
    assert saved(plant).decode() == USUAL.replace("= 1\n", '= 1\nname = "Łódź"\n')


COOL = '\n# Offer 12.\n[units.cool]\ntype = "Cooler"\noutlet_temperature = "10 °C"\n'
SPEC = USUAL[USUAL.index("[[specs]]") : USUAL.index("\n# A flap")]
LINKS = '  "cake.out->cool.inlet",  # by screw\n', "  'cool.out -> split.inlet',\n"
EDITS = {  # each with what it replaces in the text
    "value": (lambda p: p.set("cake.dryness", "25 %DS"), {"22 %DS": "25 %DS"}),
    "target": (lambda p: p.set("split.branch.flow", "9 kg/h"), {"1 t/h": "9 kg/h"}),
    "new key": (
        lambda p: p.set("split.fraction", 0.5),
        {'"Splitter"\n': '"Splitter"\nfraction = 0.5\n'},
    ),
    "alternative": (
        lambda p: p.set("cake.moisture", "70 %"),
        {"dryness = '22 %DS'": "moisture = '70 %'"},
    ),
    "new section": (
        lambda p: p.set("plant.altitude", "5 m"),
        {"[solver]": '[plant]\naltitude = "5 m"\n\n[solver]'},
    ),
    "new unit": (
        lambda p: p.connect("split.rest", Cooler("b 2").inlet),
        {
            '"Splitter"\n': '"Splitter"\n\n[units."b 2"]\ntype = "Cooler"\n',
            LINKS[1]: LINKS[1] + "  'split.rest -> b 2.inlet',\n",
        },
    ),
    "rename": (
        lambda p: (p.rename("cake", "x"), p.rename("cool", "cake"), p.rename("x", "cool")),
        {"cake": "\0", "cool": "cake", "\0": "cool"},
    ),
    "replace": (
        lambda p: p.replace("cool", Heater("warm", outlet_temperature="10 °C")),
        {"cool": "warm", "Cooler": "Heater"},
    ),
    "remove": (
        lambda p: p.remove("cool"),
        dict.fromkeys([COOL, *LINKS, '"cool.outlet_temperature" = "12 °C"\n'], ""),
    ),
    "disconnect": (lambda p: p.disconnect("cake.out", "cool.inlet"), {LINKS[0]: ""}),
    "unspecify": (lambda p: p.unspecify("split.branch.flow"), {SPEC: ""}),
    "tear": (
        lambda p: p.tear("cake.out"),
        {"# A flap": '[[tears]]\nstream = "cake.out"\n\n# A flap'},
    ),
    "scenario": (
        lambda p: p.add_scenario("peak", {"cake.flow": "4 t/h"}),
        {'"3 t/h"  #': '"4 t/h"  #', '"cool.outlet_temperature" = "12 °C"\n': ""},
    ),
}


@pytest.mark.parametrize("name", EDITS)
def test_an_edit_changes_only_its_lines(opened, saved, name):
    (edit, replaced), plant, expected = EDITS[name], opened(USUAL), USUAL
    edit(plant)
    for old, new in replaced.items():
        assert old in expected
        expected = expected.replace(old, new)
    assert saved(pickle.loads(pickle.dumps(plant.copy()))).decode() == expected


def test_an_empty_sheet_is_filled_in_the_usual_order(opened, saved):
    plant = opened("# Mine.\nformat = 1\n# The site.\n[plant]\n")
    assert [fault.code for fault in plant.check()] == ["no_units"]
    plant.connect(SludgeFeed("a").out, Cooler("b").inlet)
    assert saved(plant).decode() == (
        '# Mine.\nformat = 1\n\nconnections = [\n  "a.out -> b.inlet",\n]\n# The site.\n[plant]\n'
        '\n[units.a]\ntype = "SludgeFeed"\n\n[units.b]\ntype = "Cooler"\n'
    )


def test_paths_stay_right_in_another_folder(opened, saved, tmp_path):
    text = USUAL + f"weather.file = '{tmp_path / 'wet.csv'}'\n[weather]\nfile = './a.csv' # ours\n"
    plant = opened(text)
    assert saved(plant).decode() == text
    (tmp_path / "sub").mkdir()
    plant.save(tmp_path / "sub" / "c.toml")
    assert (tmp_path / "sub" / "c.toml").read_text("utf-8") == text.replace("./a.c", "../a.c")


def test_a_report_gets_no_comments(opened, tmp_path):
    assert "#" not in case_text(opened(USUAL), tmp_path)


def test_a_studys_best_plant_keeps_the_comments(opened, saved):
    plant = opened(USUAL)
    best = flowsheet.studies.optimize(
        plant, minimize="split.rest.flow", vary={"cake.flow": ("1.5 t/h", "3 t/h")}, progress=False
    ).best
    assert b"# Offer 12." in saved(best)


def test_a_layout_that_cannot_hold_the_order_is_given_up_aloud(opened, saved, caplog):
    text = "format = 1 # mine\n[units]\na.fraction = 0.5\nb.type = 'Mixer'\na.type = 'Splitter'\n"
    plant = opened(text)
    plant.set("a.fraction", None)
    data = saved(plant)
    assert list(opened(data).units) == ["a", "b"]
    assert data.endswith(b"# mine\n")
    assert "could not be kept" in caplog.text


def test_what_would_not_open_the_same_is_not_written(opened, saved, tmp_path):
    plant = opened(USUAL)
    plant.name = "half a character \ud800"
    with pytest.raises(InputError, match="not saved"):
        saved(plant)
    assert not (tmp_path / "b.toml").exists()


@pytest.mark.parametrize("slip", ["flwo = 1", "[[[", "'x.flow' = 1", "[solvre]"])
def test_a_partial_load_drops_nothing(opened, slip):
    with pytest.raises(InputError):
        opened(USUAL + slip)


def test_an_unfinished_plant_opens_only_as_partial(opened, saved, tmp_path):
    plant = flowsheet.Flowsheet()
    plant.add(Mixer("mix"), Cooler("open"))
    plant.specify("mix.out.dryness", "30 %DS", vary="open.outlet_temperature")
    plant.add_scenario("dry", {"mix.out.dryness": "40 %DS", "economics.capital": "1 USD"})
    plant.set("plant.products", "gone.out")
    plant.set("economics.heat_price", "1 EUR/kWh")
    assert opened(saved(plant)).check() == plant.check() != []
    with pytest.raises(InputError):
        flowsheet.load(tmp_path / "b.toml")


NAMES = ["cake", "cool", "split", "a", "ü 1", "it's #1", "type"]
VALUES = {
    "flow": "4 t/h",
    "solids_flow": "900 t/a",
    "moisture": 0.7,
    "dryness": "30 %DS",
    "fraction": 0.25,
    "outlet_temperature": "50 °C",
    "out.flow": "1 t/h",
}
OF_SECTIONS = [
    ("plant.altitude", "9 m"),
    ("plant.pressure", "0 barg"),
    ("plant.products", "a.out"),
    ("sludge.sticky_from", "90 %DS"),
    ("solver.method", "direct"),
    ("weather.file", "w.csv"),
    ("economics.capital", "5 EUR"),
    ("economics.heat_price", "5 USD/MWh"),
]


def edit_at_random(plant, pick):
    def some(things):
        return pick(list(things) or ["none"])

    def change():
        key = some(VALUES)
        return pick([(f"{some(plant.units)}.{key}", VALUES[key])] * 3 + [pick(OF_SECTIONS)])

    def port(side):
        return some(f"{n}.{p}" for n, unit in plant.units.items() for p in getattr(unit, side))

    unit = pick([SludgeFeed, AirFeed, Cooler, Heater, Mixer, Splitter])(pick(NAMES))
    name, link = some(plant.units), some(plant.connections)
    edits = [
        *[lambda: plant.add(unit), lambda: plant.set(*change())] * 3,
        *[lambda: plant.connect(port("outlets"), port("inlets"))] * 4,
        *[lambda: plant.specify(*change(), vary=change()[0])] * 4,
        lambda: plant.remove(name),
        lambda: plant.rename(name, unit.name),
        lambda: plant.replace(name, unit),
        lambda: plant.disconnect(link, plant.connections.get(link)),
        lambda: plant.set(change()[0], None),
        lambda: plant.unspecify(some(spec.address for spec in plant.specifications)),
        lambda: plant.tear(link),
        lambda: plant.untear(some(plant.tears)),
        lambda: plant.add_scenario(pick(["peak", "low", "a b"]), dict([change(), change()])),
        lambda: plant.add_scenario(some(plant.scenarios), {}),
        lambda: plant.remove_scenario(some(plant.scenarios)),
    ]
    with suppress(InputError):
        pick(edits)()


def content(plant, folder):
    return (
        [list(part) for part in (plant.units, plant.connections, plant.tears, plant.scenarios)],
        [spec.address for spec in plant.specifications],
        [sorted(part.split("\n")) for part in case_text(plant, folder).split("\n\n")[1:]],
    )


@pytest.mark.parametrize("seed", range(12))
def test_any_sequence_of_edits_saves_and_opens_again(opened, saved, tmp_path, caplog, seed):
    pick = random.Random(seed).choice
    text = [USUAL, INLINE, DOTTED, None][seed % 4]
    plant = opened(text) if text else flowsheet.Flowsheet()
    for _ in range(20):
        for _ in range(pick([1, 3, 12])):
            edit_at_random(plant, pick)
        again = opened(data := saved(plant))
        assert content(again, tmp_path) == content(plant, tmp_path)
        assert saved(again) == data
        assert not caplog.text  # the layout was kept
        plant = pick([plant, plant, again])
