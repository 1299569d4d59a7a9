import pytest
from pytest import approx

import flowsheet
from flowsheet import BalanceError, InputError
from properties import Sludge, Water, dimensions
from tests.plants import cake, codes, wired
from units import Inlet, Mixer, Outlet, Output, Parameter, Splitter, Unit, Valid


class Press(Unit):
    """Written as a newcomer would: it divides by zero on an empty stream."""

    inlet = Inlet(Sludge)
    out = Outlet(Sludge)
    filtrate = Outlet(Water)
    share = Parameter(
        dimensions.FRACTION,
        "Share of the water pressed out",
        at_least=0,
        at_most=1,
        valid=Valid(0.0, 0.5, "the maker's trials"),
    )
    reduction = Output(dimensions.NUMBER, "Mass in over mass out")

    def run(self, state):
        feed = state.inlet
        filtrate = Water.at(feed.temperature, 1e5, flow=state.share * feed.water)
        out = feed._replace(
            water=feed.water - filtrate.flow,
            enthalpy_flow=feed.enthalpy_flow - filtrate.enthalpy_flow,
        )
        return {"out": out, "filtrate": filtrate, "reduction": feed.flow / out.flow}


def loop(press):
    return wired(
        [cake(), Mixer("mix"), press, Splitter("split", fraction=0.5)],
        "cake.out -> mix.inlet",
        "mix.out -> press.inlet",
        "press.out -> split.inlet",
        "split.branch -> mix.inlet",
    )


def test_it_works_in_recycles_specifications_ranges_and_case_files(tmp_path):
    plant = loop(Press("press"))
    plant.specify("split.rest.flow", "1000 kg/h", vary="press.share")
    plant.tear("mix.out")
    plant.save(tmp_path / "own.toml")
    result = flowsheet.load(tmp_path / "own.toml").solve()
    # 450 kg/h of water leaves with the product and as much again is recycled.
    assert result.si("press.share") == approx(1 - 900 / (1950 + 450))
    assert result.si("press.reduction") == approx(3500 / 2000)
    assert ("press", "out_of_range") in codes(result)


@pytest.mark.parametrize(
    ("fault", "error", "message"),
    [
        (lambda o: {**o, "out": o["out"] * 0.5}, BalanceError, "press .*mass balance"),
        (lambda o: {**o, "out": o["out"] * 3.0}, BalanceError, "press .*mass balance"),
        (lambda o: {**o, "power": 1.0}, BalanceError, "press .*energy balance"),
        (lambda o: {**o, "filtrate": o["out"]}, InputError, "a water stream as 'filtrate'"),
        (lambda o: {**o, "reducton": 1.0}, InputError, "Did you mean 'reduction'"),
        (lambda o: None, InputError, "must return a dict"),
    ],
)
def test_a_faulty_unit_is_named(fault, error, message):
    class FaultyPress(Press):
        def run(self, state):
            return fault(super().run(state))

    with pytest.raises(error, match=message):
        loop(FaultyPress("press", share=0.3)).solve()


def test_a_declaration_cannot_take_a_name_that_the_framework_uses():
    with pytest.raises(TypeError, match="'site'"):

        class Clash(Unit):
            site = Inlet(Sludge)
