"""Reading, editing and checking a plant. An edited plant equals one that was built that way."""

import pickle

import pytest
from pytest import approx

from flowsheet import Flowsheet, InputError
from tests.plants import air, cake, case, example, wired
from units import ContactDryer, Cooler, Fan, Heater, Mixer, Splitter


def said(plant):
    """All that the user has said."""
    return (
        [repr(owner) for owner in (*plant.units.values(), *plant.sections.values())],
        [f"{source} -> {target}" for source, target in plant.connections.items()],
        [(spec.address, spec.to, spec.vary) for spec in plant.specifications],
        {str(end): dict(guess) for end, guess in plant.tears.items()},
        {name: dict(changes) for name, changes in plant.scenarios.items()},
    )


@pytest.fixture
def line():
    """A back-mixed line in which a tear, a scenario and the products all name `split`."""
    plant = case("contact_backmix")
    plant.tear("split.branch", flow="2 t/h", dryness="90 %DS")
    plant.set("plant.products", "split.rest")
    changes = {"cake.flow": "3 t/h", "mixer.out.dryness": "72 %DS", "split.fraction": "80 %"}
    plant.add_scenario("peak", {**changes, "plant.products": "split.rest"})
    return plant


def found(plant):
    return [(fault.code, fault.address) for fault in plant.check()]


def test_a_plant_can_be_rebuilt_from_what_it_tells(line):
    twin = Flowsheet(line.name)
    twin.add(*(type(unit)(name, **unit.given()) for name, unit in line.units.items()))
    for name, section in line.sections.items():
        twin.sections[name].set(**section.given())
    for source, target in line.connections.items():
        twin.connect(source, target)
    for spec in line.specifications:
        twin.specify(spec.address, spec.to, vary=spec.vary)
    for outlet, guess in line.tears.items():
        twin.tear(outlet, **guess)
    for name, changes in line.scenarios.items():
        twin.add_scenario(name, changes)
    assert said(twin) == said(line)
    assert twin.solve().to_dict() == line.solve().to_dict()


def test_a_result_keeps_the_plant_as_it_was_solved(line):
    before, result = said(line), line.solve()
    line.rename("dryer", "other")
    line.remove("cooler")
    assert said(result.plant) == before
    assert not hasattr(result.plant, "remove")
    result.plant.units["cake"].set(flow="9 t/h")
    assert result["cake.flow"].m_as("kg/h") == approx(2500)


def test_renaming_changes_names_and_no_number(line):
    before = line.solve().to_dict()["values"]
    line.rename("split", "divider")
    line.rename("mixer", "kneader")
    assert "split" not in str(said(line)).replace("Splitter", "")
    assert line.check() == []

    def moved(address):
        return address.replace("split.", "divider.").replace("mixer.", "kneader.")

    assert line.solve().to_dict()["values"] == {moved(a): v for a, v in before.items()}
    assert line.in_scenario("peak").solve().si("kneader.out.dryness") == approx(0.72)


def test_renaming_leaves_alone_a_name_that_only_starts_alike():
    plant = wired(
        [cake("a"), cake("ab"), Mixer("mix")], "a.out -> mix.inlet", "ab.out -> mix.inlet"
    )
    plant.add_scenario("s", {"a.flow": "1 t/h", "ab.flow": "2 t/h"})
    plant.rename("a", "b")
    assert plant.scenarios["s"] == {"b.flow": "1 t/h", "ab.flow": "2 t/h"}


def test_an_edit_reaches_no_copy_and_no_plant_that_shares_a_unit(line):
    line.solve()  # so that the copy shares an order of calculation
    twin, other = line.copy(), wired([line.units["cake"]])
    before, duty = said(twin), twin.solve().si("dryer.duty")
    line.rename("cake", "feed")
    line.remove("cooler")
    line.connect("split.branch", "mixer.dry")
    assert line.solve().si("dryer.duty") < duty  # a hot recycle
    assert (said(twin), twin.solve().si("dryer.duty")) == (before, duty)
    assert other.units["cake"].name == "cake"


def test_removing_takes_all_that_names_the_unit_and_check_tells_what_is_open(line):
    line.remove("split")
    assert not line.tears and not line.specifications
    assert line.scenarios["peak"] == {"cake.flow": "3 t/h", "plant.products": "split.rest"}
    assert found(line) == [("open_inlet", "cooler.inlet"), ("unknown_port", "plant.products")]


def test_a_recycle_taken_out_leaves_the_closed_form(line):
    for name in ("mixer", "split", "cooler"):
        line.remove(name)
    line.connect("cake.out", "dryer.feed")
    line.set("plant.products", None)
    assert line.solve()["plant.evaporation"].m_as("kg/h") == approx(2500 * (1 - 0.22 / 0.9))


def test_a_disconnected_junction_may_carry_another_kind():
    plant = wired([cake(), air(), Splitter("split", fraction="25 %")], "cake.out -> split.inlet")
    with pytest.raises(InputError, match="same kind"):
        plant.connect("air.out", "split.inlet")
    plant.disconnect("cake.out", "split.inlet")
    plant.connect("air.out", "split.inlet")
    assert plant.solve().si("split.branch.dry_flow") == approx(0.25)


def test_a_tear_goes_with_its_link_or_alone(line):
    twin = line.copy()
    line.disconnect("split.branch", "cooler.inlet")
    twin.untear("cooler.inlet")
    assert not line.tears and not twin.tears
    assert len(twin.connections) == len(line.connections) + 1


def test_a_sized_plant_can_be_rated(line):
    fraction = line.solve()["split.fraction"]
    line.unspecify("mixer.out.dryness")
    assert found(line) == [("missing_value", "split.fraction")]
    assert "mixer.out.dryness" not in line.scenarios["peak"]
    line.set("split.fraction", fraction)
    assert line.solve().si("mixer.out.dryness") == approx(0.60)


@pytest.mark.parametrize("name", ["dryer", "vendor"])
def test_a_replaced_dryer_keeps_links_and_specifications(name):
    plant = example("paddle_line")
    links = len(plant.connections)
    new = ContactDryer(name, steam_pressure="6 bara", evaporation_rate="12 kg/m2/h")
    plant.replace("dryer", new)
    assert plant.units[name] is new and len(plant.connections) == links
    assert plant.solve().si(f"{name}.area") == approx(2500 * (1 - 0.22 / 0.9) / 12)


REFUSED = [
    (lambda p: p.remove("dryr"), "unknown_unit", "'dryer'"),
    (lambda p: p.remove(p.units["dryer"]), "unknown_unit", "no unit"),
    (lambda p: p.rename("dryer", "cake"), "bad_name", "Two different"),
    (lambda p: p.rename("dryer", "a.b"), "bad_name", "cannot name"),
    (lambda p: p.rename("dryer", "plant"), "bad_name", "section"),
    (lambda p: p.disconnect("cake.out", "dryer.feed"), "bad_link", "feeds mixer.wet"),
    (lambda p: p.disconnect("mixer.wet", "cake.out"), "bad_link", "connected outlet"),
    (lambda p: p.disconnect("cake.ot", "mixer.wet"), "unknown_port", "'out'"),
    (lambda p: p.unspecify("split.fraction"), "bad_specification", "'mixer.out.dryness'"),
    (lambda p: p.unspecify("mixer.out.drynes"), "bad_specification", "'mixer.out.dryness'"),
    (lambda p: p.untear("cake.out"), "bad_tear", "not torn"),
    (lambda p: p.remove_scenario("peek"), "bad_argument", "'peak'"),
    (lambda p: p.replace("cooler", "Heater"), "bad_name", "Give a unit"),
    (lambda p: p.replace("cooler", Cooler("dryer")), "bad_name", "Give a unit"),
    (lambda p: p.replace("cooler", Fan("cooler")), "bad_link", "same kind"),
    (lambda p: p.replace("split", Heater("split")), "unknown_port", "no port 'branch'"),
    (lambda p: p.replace("cake", Mixer("cake")), "unknown_address", "scenarios.peak"),
]


@pytest.mark.parametrize(("edit", "code", "words"), REFUSED)
def test_a_refused_edit_says_why_and_changes_nothing(line, edit, code, words):
    before = said(line)
    with pytest.raises(InputError, match=words) as refusal:
        edit(line)
    assert refusal.value.has(code)
    assert said(line) == before and line.check() == []


def test_a_replacement_must_have_what_a_specification_varies():
    plant = wired([cake(), Heater("heat")], "cake.out -> heat.inlet")
    plant.specify("heat.out.temperature", "50 °C", vary="heat.duty")
    plant.replace("heat", Cooler("heat"))
    with pytest.raises(InputError, match="the specification of 'heat"):
        plant.replace("heat", Mixer("heat"))


def test_check_finds_what_only_the_whole_plant_shows(line, tmp_path):
    assert found(Flowsheet()) == [("no_units", None)]
    line.tear("cake.out")
    line.set("weather.file", tmp_path / "absent.csv")
    assert line.check(quick=True) == []
    assert found(line) == [("bad_table", "weather"), ("bad_tear", "cake.out")]
    line.set("cake.flow", "20000 t/a")
    assert ("bad_value", "cake.flow") in found(line)  # it needs the operating hours


def test_an_edited_plant_survives_a_pickle(line):
    line.rename("dryer", "other")
    assert said(pickle.loads(pickle.dumps(line))) == said(line)


def test_a_link_may_not_take_the_meaning_from_a_target():
    plant = wired([air(), cake(), Heater("heat")])
    plant.specify("heat.out.relative_humidity", "10 %", vary="heat.duty")
    before = said(plant)
    with pytest.raises(InputError, match=r"the specification of 'heat\.out"):
        plant.connect("cake.out", "heat.inlet")
    assert said(plant) == before
    plant.connect("air.out", "heat.inlet")
    assert plant.solve().si("heat.out.relative_humidity") == approx(0.1)


def test_a_first_guess_goes_when_its_loop_carries_another_kind():
    plant = wired(
        [air(), cake(), Mixer("mix"), Splitter("split", fraction="50 %")],
        *("air.out -> mix.inlet", "mix.out -> split.inlet", "split.branch -> mix.inlet"),
    )
    plant.tear("split.branch", dry_flow="1 kg/s")
    plant.disconnect("air.out", "mix.inlet")
    plant.connect("cake.out", "mix.inlet")
    assert plant.tears == {("split", "branch"): {}}
    assert plant.solve()["split.branch.flow"].m_as("kg/h") == approx(2500)


@pytest.mark.parametrize(
    ("name", "address", "value"),
    [
        ("solar_hall", "weather.example", None),
        ("solar_hall", "hall.min_depth", "2 m"),
        ("paddle_line", "dryer.slope", "2 deg"),
        ("paddle_line", "cooler.pressure_drop", "1 kPa"),
        ("contact_backmix", "dryer.area", "100 m2"),
        ("drum_line", "dryer.min_reynolds", 1e7),
        ("direct_fired_drum", "burner.methane_share", "60 %"),
    ],
)
def test_check_finds_the_parameters_that_a_solve_would_refuse_together(name, address, value):
    plant = example(name)
    assert plant.check() == []
    plant.set(address, value)
    with pytest.raises(InputError) as refusal:
        plant.solve()
    assert plant.check() == list(refusal.value.faults)
