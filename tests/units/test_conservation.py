"""The one conservation test that every unit passes. A new unit adds a file of operating ranges."""

import runpy
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import units
from properties import Biogas, Gas, Heat, InfeasibleError, Sludge, Water
from properties.reactions import Reaction
from properties.streams.components import total_components
from properties.traces import BUILT_IN, Trace
from tests.plants import case
from tests.units.element_count import elements_entering, elements_of
from units import State, Unit
from units.framework.sections import SiteSettings, default_sludge
from units.framework.trace_parameters import TraceParameter, give_parameters
from units.framework.trace_routes import DESTROYED, Passages, routes_of

MATERIAL, SITE = default_sludge(), SiteSettings("plant").site()

RANGES = {}
for path in sorted((Path(__file__).parent / "operating_ranges").glob("*.py")):
    for name, ways in runpy.run_path(str(path))["RANGES"].items():
        RANGES.setdefault(name, []).extend(ways)

EXPORTED = [getattr(units, name) for name in units.__all__]
UNIT_TYPES = [t for t in EXPORTED if isinstance(t, type) and issubclass(t, Unit) and t is not Unit]

USUAL = {
    Sludge: {"flow": (1e-3, 5), "dryness": (0, 1), "temperature": (275, 370), "held": (0, 5e4)},
    Gas: {
        "flow": (1e-3, 30),
        "vapour": (0, 1),
        "temperature": (250, 700),
        "pressure": (9e4, 1.1e5),
    },
    Water: {"flow": (1e-3, 30), "temperature": (275, 500), "pressure": (1e4, 2e6)},
    Heat: {"flow": (-2e6, 2e6), "temperature": (290, 430)},
    Biogas: {"flow": (1e-4, 0.5), "methane": (0.15, 1)},
}


@cache
def between(low, high):
    return st.integers(0, 1000).map(lambda step: low + (high - low) * step / 1000)


def draw_stream(draw, kind, ranges, empty):
    value = {key: draw(between(*span)) for key, span in {**USUAL[kind], **ranges}.items()}
    flow, temperature = 0.0 if empty else value["flow"], value.get("temperature")
    if kind is Biogas:
        return Biogas(methane=value["methane"], co2=1 - value["methane"]) * flow
    if kind is Sludge:
        solids = flow * value["dryness"]
        return Sludge.at(
            temperature,
            organic=0.6 * solids,
            mineral=0.4 * solids,
            water=flow - solids,
            material=MATERIAL,
            unreleased_heat=value["held"] * solids * (1 - value["dryness"]),
        )
    if kind is Gas:
        dry = flow * (1 - value["vapour"])
        masses = {"n2": 0.75 * dry, "o2": 0.2 * dry, "co2": 0.05 * dry, "water": flow - dry}
        return Gas.at(temperature, value["pressure"], **masses)
    if kind is Water:
        return Water.at(temperature, value["pressure"], flow=flow)
    return Heat.surplus(flow, temperature, temperature + 10)


def draw_state(draw, unit_type, way):
    parameters = {
        key: f"{draw(between(*given[:2])):.9f} {given[2]}" if isinstance(given, tuple) else given
        for key, given in way.items()
        if key not in unit_type.inlets and key != "state"
    }
    unit = unit_type("unit", **parameters)
    ports = {**unit.inlets, **unit.outlets}
    several = {port.group: port.kinds for port in ports.values() if len(port.kinds) > 1}
    kinds = {group: draw(st.sampled_from(choice)) for group, choice in several.items()}
    values = unit.in_si(SITE.pressure, None)
    values.update(site=SITE, sludge=MATERIAL, connected=frozenset(ports))
    values.update(kind=kinds.get(""), kinds=kinds)
    values.update({"weather": None, "hour": None, "opening_stock": None, **way.get("state", {})})
    inlets = []
    for name, inlet in unit.inlets.items():
        streams = [
            draw_stream(
                draw,
                kinds[inlet.group] if len(inlet.kinds) > 1 else inlet.kinds[0],
                way.get(name, {}),
                empty=draw(st.integers(0, 5)) == 0,
            )
            for _ in range(draw(st.integers(1, 4)) if inlet.many else 1)
        ]
        values[name] = tuple(streams) if inlet.many else streams[0]
        inlets += streams
    return unit, values, inlets


def totals(streams):
    return total_components(streams).by_name()


TRACES = (*BUILT_IN.values(), Trace("dust", "solids"))


def check_traces(unit, values, share):
    """One kg/s at each inlet that flows must leave by outlets that flow, unless it reacts."""
    give_parameters(unit, TRACES)
    settings = unit.settings.items()
    values = values | {k: share for k, s in settings if isinstance(s, TraceParameter)}
    passages = Passages(unit, values)
    flowing = {port for port, stream in passages.outlets.items() if stream.flow > 0}
    for trace in TRACES:
        shares, made = routes_of(trace, passages, State(values))
        reacts = (unit.traits.burns and trace.burns) or (
            unit.traits.digests and trace.name == "cod"
        )
        for inlet, stream in passages.inlets.items():
            ways = flowing | {DESTROYED} if reacts or not stream.flow > 0 else flowing
            assert min(shares[inlet].values()) >= 0
            assert abs(sum(shares[inlet].get(way, 0) for way in ways) - 1) < 1e-10
        assert made.keys() <= flowing
        assert not made or not unit.inlets or trace.name in unit.traits.makes


def test_every_unit_has_operating_ranges():
    assert sorted(RANGES) == sorted(unit_type.__name__ for unit_type in UNIT_TYPES)


@pytest.mark.parametrize(
    ("unit_type", "way"),
    [
        pytest.param(unit_type, way, id=f"{unit_type.__name__}-{number}")
        for unit_type in UNIT_TYPES
        for number, way in enumerate(RANGES.get(unit_type.__name__, ()))
    ],
)
def test_mass_and_energy_are_conserved(unit_type, way):
    ran = []

    @given(st.data())
    def check(data):
        unit, values, inlets = draw_state(data.draw, unit_type, way)
        before = dict(values)
        try:
            outcome = unit.run(State(values))
        except InfeasibleError:  # any other exception is a defect, and fails the test
            ran.append(False)
            return
        ran.append(True)
        outlets = [outcome[name] for name in unit.outlets]
        again = unit.run(State(values))
        assert values == before
        assert [again[name] for name in unit.outlets] == outlets
        drawn = outcome.get("drawn", ())
        # Only a reaction changes one component into another. Any other unit passes each on.
        reacts = any(isinstance(each, Reaction) for each in drawn)
        assert reacts == (unit.traits.burns or unit.traits.digests)
        inlets += drawn
        if values["opening_stock"] is not None:
            inlets += [held * (1 / 3600) for held in values["opening_stock"].contents]
            outlets += [held * (1 / 3600) for held in outcome["closing_stock"].contents]
        check_traces(unit, {**values, **outcome}, (None, 0.0, 0.3, 1.0)[len(ran) % 4])
        mass = sum(totals(inlets + outlets).values())
        assert all(min(stream.components) >= -1e-12 * mass for stream in outlets)
        if inlets:
            final = {**values, **outcome}
            power, loss = final.get("power") or 0.0, final.get("heat_loss") or 0.0
            entering = [stream.enthalpy_flow for stream in inlets] + [power]
            leaving = [stream.enthalpy_flow for stream in outlets] + [loss]
            energy = sum(map(abs, entering + leaving)) + 1e4 * mass
            assert totals(outlets) == approx(totals(inlets), rel=0, abs=1e-10 * mass)
            kept = approx(elements_entering(inlets), rel=0, abs=1e-10 * mass)
            assert elements_of(outlets) == kept
            assert sum(leaving) == approx(sum(entering), rel=0, abs=1e-10 * energy)

    check()
    assert sum(ran) > 0.5 * len(ran), "most draws were refused, so little was checked"


def test_a_unit_that_loses_a_trace_fails_that_test():
    class Leaking(units.Mixer):
        def route_traces(self, state, trace):
            trace.destroy("inlet", 1e-8)

    water = Water.at(300.0, 1e5, flow=1.0)
    check_traces(units.Mixer("mix"), {"inlet": (water,), "out": water}, None)
    with pytest.raises(AssertionError):
        check_traces(Leaking("mix"), {"inlet": (water,), "out": water}, None)


@pytest.mark.parametrize("name", ["contact_backmix", "air_loop"])
@pytest.mark.parametrize("flow", ["2 t/h", "0 t/h"])
def test_each_trace_is_conserved_in_a_plant_with_recycles(name, flow):
    plant = case(name, cake__flow=flow, cake__ammonium="900 mg/L", cake__cod="3 g/L")
    plant.add_trace("dust", carried_by="solids")
    plant.set("cake.dust", "100 %")
    plant.set("dryer.dust_release", "2 %")
    result = plant.solve()
    for trace in plant.traces:

        def load(unit, ports, trace=trace):
            ports = [p for p in ports if plant.kinds(f"{unit.name}.{p}")[0] is not Heat]
            return sum(result.si(f"{unit.name}.{port}.{trace}_flow") for port in ports)

        for unit in filter(lambda unit: unit.inlets, plant.units.values()):
            assert load(unit, unit.outlets) == approx(load(unit, unit.inlets), rel=1e-8, abs=0)
        ways = ("return", "in_product", "in_off_gas")
        leaving = sum(result.si(f"plant.{trace}_{way}") for way in ways)
        assert leaving == approx(result.si(f"cake.out.{trace}_flow"), rel=1e-8, abs=0)
        assert (leaving > 0) == (flow != "0 t/h")


@pytest.mark.parametrize(
    ("flaw", "raised"),
    [
        (lambda gas: gas * (1.0 / 0.0), ZeroDivisionError),
        (lambda gas: gas * float("much"), ValueError),
        (lambda gas: gas._replace(n2=gas.n2 + gas.co2, co2=0.0), AssertionError),
    ],
)
def test_a_flawed_unit_fails_that_test(flaw, raised, no_shrinking):
    class Flawed(units.Mixer):
        def run(self, state):
            out = super().run(state)["out"]
            return {"out": flaw(out) if state.kind is Gas else out}

    with pytest.raises(raised):
        test_mass_and_energy_are_conserved(Flawed, {})
