import networkx as nx
import pint
import pytest
from pytest import approx

from flowsheet import Flowsheet, InputError
from tests.plants import air, cake, case, wired
from units import BackMixer, ContactDryer, Fan, Heater, Mixer, SludgeFeed, Splitter


def test_gas_into_a_sludge_port_names_both_ends_and_changes_nothing():
    plant = Flowsheet()
    with pytest.raises(InputError, match=r"air\.out carries gas, but mixer\.wet takes sludge"):
        plant.connect(air().out, BackMixer("mixer").wet)
    assert not plant.units


def test_a_kind_travels_through_units_that_take_any():
    units = [air(), Splitter("split"), Heater("heater"), Mixer("mix"), BackMixer("back"), cake()]
    plant = wired(units, "heater.out -> mix.inlet", "split.rest -> heater.inlet")
    plant.connect("air.out", "split.inlet")
    for source, target in (("mix.out", "back.dry"), ("cake.out", "mix.inlet")):
        with pytest.raises(InputError, match=f"{source} carries .* but {target} takes"):
            plant.connect(source, target)


@pytest.mark.parametrize(
    ("source", "target", "message"),
    [
        ("cake.out", "mixer.dry", r"cake\.out to mixer\.dry: .*already feeds mixer\.wet"),
        ("other.out", "mixer.wet", r"other\.out to mixer\.wet: .*already fed by cake\.out"),
        ("mixer.dry", "other.out", "is an inlet"),
        ("other.out", "mixer.out", "is an outlet"),
        ("other.out", "mixer.dyr", "Did you mean 'dry'"),
        ("othr.out", "mixer.dry", "Did you mean 'other'"),
        ("other", "mixer.dry", "Write it as unit.port"),
    ],
)
def test_a_bad_link_is_refused_at_once(source, target, message):
    plant = wired([cake(), cake("other"), BackMixer("mixer")], "cake.out -> mixer.wet")
    with pytest.raises(InputError, match=message):
        plant.connect(source, target)


def test_open_inlets_and_missing_parameters_come_together():
    plant = wired([cake(), BackMixer("mixer"), SludgeFeed("idle")], "cake.out -> mixer.wet")
    with pytest.raises(InputError) as refusal:
        plant.solve()
    open_inlet, flow, dryness = refusal.value.faults
    assert "mixer.dry" in open_inlet and "idle.out" in open_inlet
    assert "'flow' or 'solids_flow'" in flow and "'dryness' or 'moisture'" in dryness


@pytest.mark.parametrize("name", ["", "a.b", "a->b", " a", "plant", "a\nb", 3])
def test_names_that_an_address_could_not_hold(name):
    with pytest.raises(InputError, match="name"):
        Mixer(name)


def test_two_units_cannot_share_a_name():
    with pytest.raises(InputError, match="Two different units are called 'x'"):
        Flowsheet().connect(cake("x").out, Mixer("x").inlet)


def test_parameters_are_checked_when_set_and_a_refusal_loses_nothing():
    fan = Fan("fan", pressure_rise="30 mbar")
    for key, value, message in [
        ("pressure_rise", "3 kg", r"fan\.pressure_rise"),
        ("efficiency", "120 %", "at most 100 %"),
        ("eficiency", "60 %", "Did you mean 'efficiency'"),
        ("power", "3 kW", "is a result"),
    ]:
        with pytest.raises(InputError, match=message):
            setattr(fan, key, value)
    assert (fan.pressure_rise, fan.efficiency) == ("30 mbar", "70 %")


def test_alternatives_clash_when_given_together_and_replace_each_other_later():
    with pytest.raises(InputError, match="not both"):
        cake(moisture="80 %")
    feed = cake()
    feed.moisture = "80 %"
    assert feed.dryness is None
    assert wired([feed]).solve().si("cake.out.dryness") == approx(0.2)


def test_a_quantity_of_the_users_own_registry():
    flow = pint.UnitRegistry().Quantity(3600, "lb/h")
    assert wired([cake(flow=flow)]).solve().si("cake.out.flow") == approx(0.45359237)


def test_the_graph_is_networkx_with_one_edge_for_each_link():
    plant = case("contact_backmix")
    assert plant.graph.number_of_edges() == 8
    assert isinstance(plant.graph.nodes["dryer"]["unit"], ContactDryer)
    (recycle,) = nx.simple_cycles(plant.graph)
    assert set(recycle) == {"mixer", "dryer", "split", "cooler"}


def test_set_reaches_parameters_sections_and_targets():
    plant = case("contact_backmix", mixer__out__dryness="70 %DS", plant__altitude="1 km")
    assert plant.get("mixer.out.dryness").m_as("percent") == approx(70)
    assert plant.get("plant.pressure").m_as("Pa") == approx(89875, abs=2)
    assert plant.get("split.fraction") is None
    with pytest.raises(InputError, match=r"Did you mean 'cake\.flow'"):
        plant.set("cake.out.flow", "1 t/h")


@pytest.mark.parametrize(
    ("address", "vary", "message"),
    [
        ("mixer.out.dryness", "cake.dryness", "Too many specifications"),
        ("dryer.duty", "split.fraction", "Too many specifications"),
        ("dryer.duty", "dryer.evaporation", "cannot be varied"),
        ("dryer.duty", "sludge.binding_energy", "cannot be varied"),
        ("sludge.bed_density", "cake.flow", "Set it directly"),
        ("dryer.product.drynes", "cake.flow", r"Did you mean 'dryer\.product\.dryness'"),
        ("dryer.exhaust.dryness", "cake.flow", "has nothing of that name"),
    ],
)
def test_a_bad_specification_is_refused_at_once(address, vary, message):
    with pytest.raises(InputError, match=message):
        case("contact_backmix").specify(address, "1 %", vary=vary)


def test_a_copy_shares_nothing():
    plant = case("contact_backmix")
    twin = plant.copy("twin")
    twin.set("cake.flow", "5 t/h")
    twin.set("sludge.binding_energy", "0 J/kg")
    assert plant.solve()["dryer.duty"].m_as("kW") == approx(1527.8, abs=0.1)
    assert twin.solve()["dryer.duty"].m_as("kW") == approx(2 * 1475.6, rel=2e-3)
