"""The manual's own dryer works in every study, with no edit elsewhere."""

import pytest
from pytest import approx

from flowsheet import InputError, studies
from flowsheet.diagram import diagram_svg
from properties import dimensions
from tests.plants import air, cake, codes, example, wired
from tests.test_docs import ROOT, blocks, run_python
from units import Mixer, Parameter, Silo, Splitter, State, Unit

WATER = 2500 * (1 - 0.22 / 0.9)  # kg/h, from the example's cake to its product


@pytest.fixture(scope="module")
def manual():
    """The names that the page's classes define."""
    namespace = {}
    for *_, code in blocks(ROOT / "docs" / "writing-a-unit.md"):
        if "\nclass " in code:
            assert len(code.splitlines()) <= 30
            run_python(code, namespace)
    return namespace


@pytest.fixture
def tray_dryer(manual):
    return manual["TrayDryer"]


@pytest.fixture
def day(tmp_path):
    rows = [f"2024-01-01 {hour:02}:00,10,70,0" for hour in range(24)]
    head = "time,temperature [°C],relative humidity [%],irradiance [W/m2]"
    (tmp_path / "day.csv").write_text("\n".join([head, *rows]), encoding="utf-8")
    return tmp_path / "day.csv"


@pytest.fixture
def plant(tray_dryer):
    plant = example("paddle_line")
    plant.replace("dryer", tray_dryer("dryer"))
    return plant


def test_backmix_sizes_it_for_every_scheme(plant):
    schemes = studies.backmix(plant, cake_dryness="22 %DS").schemes
    assert not any(schemes["error"]) and len(schemes["scheme"]) == 6
    assert schemes["area"].m_as("m**2") == approx(WATER / 12)


def test_compare_holds_its_size_and_shows_it(plant):
    plant.add_scenario("wet", {"cake.dryness": "21.5 %DS"})
    comparison = studies.compare(plant)
    assert comparison.held == ("dryer.area",)
    assert comparison.table["dryer.product.dryness"].m_as("")[1] == approx(537.5 / (2500 - WATER))
    assert "dryer.duty" in comparison.table


def test_a_year_stops_it_and_totals_it(plant, day):
    plant.set("weather.file", day)
    year = studies.year(plant, operating="06-14")
    assert year.failed_hours == 0 and year.hourly["status"].count("running") == 8
    assert year.hourly["plant.evaporation"].m_as("kg/h").sum() == approx(8 * WATER)


def test_the_design_checks_see_its_loop_and_its_product(tray_dryer):
    plant = wired(
        [
            cake(),
            air(dry_flow="2 kg/s"),
            Mixer("join"),
            tray_dryer("dryer", area=f"{WATER / 12} m2"),
            Splitter("vent", fraction="50 %"),
            Silo("silo", capacity="10 t"),
        ],
        "cake.out -> dryer.feed",
        "air.out -> join.inlet",
        "join.out -> dryer.gas",
        "dryer.exhaust -> vent.inlet",
        "vent.branch -> join.inlet",
        "dryer.product -> silo.inlet",
    )
    assert {("dryer", "oxygen"), ("silo", "hot_storage")} <= set(codes(plant.solve()))


def test_the_diagram_draws_the_symbol_that_it_declares(plant, tray_dryer):
    def drawn(**traits):
        plant.replace("dryer", type("TrayDryer", (tray_dryer,), {}, **traits)("dryer"))
        return diagram_svg(plant)

    assert "tray dryer" in drawn()
    assert len({drawn(), drawn(dries=False), drawn(symbol="belt_dryer")}) == 3
    with pytest.raises(InputError, match=r"no symbol 'belt'.*belt_dryer"):
        drawn(symbol="belt")


@pytest.mark.parametrize(
    ("traits", "words"),
    [
        ({"drys": True}, "'dries'"),
        ({"dries": True}, "'feed'"),
        ({"size": "area"}, "'area'"),
        ({"sets_dryness": "final"}, "parameter, outlet"),
        ({"stores": True}, "first_stock"),
    ],
)
def test_a_wrong_trait_is_refused_with_the_class(traits, words):
    with pytest.raises(TypeError, match=words):
        type("Wrong", (Unit,), {}, **traits)


def test_a_parameter_may_have_the_name_of_a_trait(tray_dryer):
    size = Parameter(tray_dryer.area.dimension, "Of one tray", default="2 m2")
    kind = type("TrayDryer", (tray_dryer,), {"size": size})
    assert (kind("dryer").size, kind.traits.size) == ("2 m2", ("area",))


@pytest.mark.parametrize("flow", [0.5, 1.0, 20.0])
def test_it_is_sized_at_any_load(plant, flow):
    plant.set("cake.flow", f"{flow} t/h")
    assert plant.solve().si("dryer.area") == approx(WATER / 12 * flow / 2.5)


def test_a_parameter_that_is_only_called_outlet_dryness_does_not_replace_the_size(
    plant, tray_dryer
):
    ceiling = Parameter(dimensions.DRYNESS, "Not reached", default="98 %DS")
    plant.replace("dryer", type("TrayDryer", (tray_dryer,), {"outlet_dryness": ceiling})("dryer"))
    row = studies.backmix(plant, cake_dryness="18 %DS").recycle_map
    assert row["area"].m_as("m**2") == approx(2500 * (1 - 0.18 / 0.9) / 12)


def test_backmix_shows_a_size_of_any_name_and_never_guesses_one(tray_dryer):
    def run(self, state):
        return tray_dryer.run(self, State({**vars(state), "area": state.trays}))

    def line(**traits):
        members = {
            "area": None,
            "run": run,
            "wall": Parameter(dimensions.LENGTH, "", default="1 m"),
        }
        members["trays"] = Parameter(dimensions.AREA, "Their area", above=0)
        dryer = type("Trays", (tray_dryer,), members, **traits)("dryer", trays=f"{WATER / 12} m2")
        return wired([cake(), dryer], "cake.out -> dryer.feed")

    row = studies.backmix(line(size="trays"), cake_dryness="18 %DS").recycle_map
    assert row["dryer.trays"].m_as("m**2") == approx(2500 * (1 - 0.18 / 0.9) / 12)
    with pytest.raises(InputError, match="declares no size"):
        studies.backmix(line())


def test_a_dryer_that_hides_its_evaporation_is_refused(plant, tray_dryer):
    def run(self, state):
        return {k: v for k, v in tray_dryer.run(self, state).items() if k != "evaporation"}

    plant.replace("dryer", type("TrayDryer", (tray_dryer,), {"run": run})("dryer"))
    with pytest.raises(InputError, match="Return 'evaporation'"):
        plant.solve()


def test_the_manuals_bunker_keeps_the_cake_while_its_dryer_stands(manual, tray_dryer, day):
    plant = wired(
        [cake(), manual["Bunker"]("bunker", draw="2.5 t/h"), tray_dryer("dryer", area="100 m2")],
        *("cake.out -> bunker.inlet", "bunker.out -> dryer.feed"),
    )
    plant.set("weather.file", day)
    year = studies.year(plant, operating={"dryer": "06-14"})
    assert year.hourly["bunker.stock"].m_as("t")[-1] == approx(16 * 2.5)
