"""The flows balance at each node, agree with the result, and are drawn to scale and apart."""

import random
from functools import cache
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import flowsheet
from flowsheet.report.sankey.drawing import sankey_svg
from flowsheet.report.sankey.flows import Flow, sankeys_of
from flowsheet.report.sankey.layout import FONT_SIZE, THINNEST, extent, lay_out
from tests.cli.commands import ROOT
from units import ContactDryer, Heater, SludgeFeed

EXAMPLES = sorted(path.stem for path in (ROOT / "examples").glob("*.toml"))
BY_UNIT, WHOLE = "Energy, unit by unit", "Energy, whole plant"


@cache
def solved(name):
    return flowsheet.load(ROOT / f"examples/{name}.toml").solve()


def flows_of(result, title):
    [sankey] = [sankey for sankey in sankeys_of(result) if sankey.title == title]
    return sankey.flows


def named(flows, name):
    [flow] = [flow for flow in flows if flow.name == name]
    return flow


def assert_balanced(flows):
    largest = max(flow.value for flow in flows)
    assert min(flow.value for flow in flows) > 0
    for node in {end for flow in flows for end in flow[:2]}:  # None is the surroundings
        entering = sum(flow.value for flow in flows if flow.target == node)
        leaving = sum(flow.value for flow in flows if flow.source == node)
        assert entering == approx(leaving, abs=1e-6 * largest), node


def meet(a, b):
    return min(a[2], b[2]) - max(a[0], b[0]) > 0.01 and min(a[3], b[3]) - max(a[1], b[1]) > 0.01


def stretches(band):
    points, half = band.points(), band.width / 2
    for (x1, y1), (x2, y2) in pairwise(points):
        upright = x1 == approx(x2)
        assert upright or y1 == approx(y2)
        dx, dy = (half, 0) if upright else (0, half)
        yield upright, (min(x1, x2) - dx, min(y1, y2) - dy, max(x1, x2) + dx, max(y1, y2) + dy)


def assert_legible(flows):
    layout = lay_out(flows, "{:.4g}".format)
    labels = [
        (extent(t)[0], t.y - FONT_SIZE / 2, extent(t)[1], t.y + FONT_SIZE / 2)
        for t in layout.labels
    ]
    assert not any(meet(a, b) for a, b in combinations(labels, 2))
    for left, top, right, bottom in labels:
        assert layout.left <= left < right <= layout.right and 0 <= top < bottom <= layout.height
    lines = [list(stretches(band)) for band in layout.bands]
    assert not any(meet(area, box) for s in lines for _, area in s for box in layout.boxes)
    for one, other in combinations(lines, 2):  # bands may cross, but never run on each other
        assert not any(u == v and meet(a, b) for u, a in one for v, b in other)
    scale = max(band.width for band in layout.bands) / max(flow.value for flow in flows)
    for band in layout.bands:
        assert band.width == approx(max(band.flow.value * scale, THINNEST))


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_balances_at_each_node_and_is_legible(name):
    sankeys = sankeys_of(solved(name))
    assert {"Mass", BY_UNIT, WHOLE} <= {sankey.title for sankey in sankeys}
    for sankey in sankeys:
        assert_balanced(sankey.flows)
        assert_legible(sankey.flows)
        svg = ElementTree.fromstring(sankey_svg(sankey))
        assert len(svg.findall("*[@class='band']")) == len(sankey.flows)


@pytest.mark.parametrize("seed", range(20))
def test_any_network_is_legible(seed):
    draw = random.Random(seed)
    units = [f"unit{n}" + "x" * draw.randrange(40) for n in range(2 + seed)]
    pairs = [(draw.choice(units), draw.choice([*units, None])) for _ in range(2 * len(units))]
    pairs += [(None, unit) for unit in draw.sample(units, 2)]
    assert_legible([Flow(*pair, 10 ** draw.uniform(-2, 2), "gas", "a.b") for pair in pairs])


def test_a_recycle_is_drawn_as_a_return():
    flows = flows_of(solved("paddle_line"), "Mass")
    [back] = [band.flow for band in lay_out(flows, str).bands if band.route == "return"]
    assert back[:2] == ("cooler", "mixer")
    # 2.5 t/h at 22 %DS is brought to 70 %DS with granules at 90 %DS.
    assert back.value == approx(2500 / 3600 * (70 - 22) / (90 - 70), rel=1e-6)


def test_heat_runs_from_its_supplier_though_the_link_runs_from_its_user():
    result = solved("paddle_heat_recovery")
    flows = flows_of(result, BY_UNIT)
    assert named(flows, "dryer.heat")[:3] == ("boiler", "dryer", approx(result.si("dryer.duty")))
    assert named(flows, "condenser.heat")[:2] == ("condenser", "recovery")
    assert named(flows, "natural gas burnt (LHV)").value == approx(result.si("plant.fuel_lhv"))
    assert all(f.source != "mixer" or f.target == "dryer" for f in flows if f.kind == "sludge")


def test_energy_is_counted_from_liquid_water_at_the_ambient_temperature():
    result = solved("paddle_line")
    warm, ambient = (PropsSI("H", "T", t, "P", 101325, "Water") for t in (313.15, 288.15))
    expected = result.si("condenser.condensate.flow") * (warm - ambient)
    assert named(flows_of(result, BY_UNIT), "condenser.condensate").value == approx(expected, 2e-3)
    assert "ambient 59 °F" in sankeys_of(result, "us")[-1].caption


def test_a_stream_colder_than_the_reference_is_drawn_against_its_flow():
    plant = flowsheet.Flowsheet("Winter")
    cake = SludgeFeed("cake", flow="1 t/h", dryness="25 %DS", temperature="2 degC")
    heater = Heater("heater", outlet_temperature="8 degC")
    plant.connect(cake.out, heater.inlet)
    plant.connect(heater.out, ContactDryer("dryer", outlet_dryness="80 %DS").feed)
    flows = flows_of(plant.solve(), BY_UNIT)
    assert_balanced(flows)
    assert named(flows, "cake, cold")[:2] == ("heater", None)
    assert named(flows, "heater.out, cold")[:2] == ("dryer", "heater")


def test_sludge_stays_visible_beside_a_gas_loop():
    result = solved("air_loop")
    for title, least, most in (("Mass", 0.0, 0.03), ("Water and solids", 0.3, 1.0)):
        flows = flows_of(result, title)
        assert least < named(flows, "cake").value / max(flow.value for flow in flows) <= most
    assert "Water and solids" not in [sankey.title for sankey in sankeys_of(solved("paddle_line"))]
