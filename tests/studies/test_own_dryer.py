"""The manual's own dryer works in every study, with no edit elsewhere."""

import pytest
from pytest import approx

from flowsheet import InputError, studies
from flowsheet.diagram import diagram_svg
from tests.plants import air, cake, codes, example, wired
from tests.test_docs import ROOT, blocks, run_python
from units import Mixer, Parameter, Silo, Splitter, Unit

WATER = 2500 * (1 - 0.22 / 0.9)  # kg/h, from the example's cake to its product


@pytest.fixture(scope="module")
def tray_dryer():
    page = blocks(ROOT / "docs" / "writing-a-unit.md")
    code, namespace = next(code for *_, code in page if "class TrayDryer" in code), {}
    assert len(code.splitlines()) <= 30
    run_python(code, namespace)
    return namespace["TrayDryer"]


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


def test_a_year_stops_it_and_totals_it(plant, tmp_path):
    rows = [f"2024-01-01 {hour:02}:00,10,70,0" for hour in range(24)]
    head = "time,temperature [°C],relative humidity [%],irradiance [W/m2]"
    (tmp_path / "day.csv").write_text("\n".join([head, *rows]), encoding="utf-8")
    plant.set("weather.file", tmp_path / "day.csv")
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
    [({"drys": True}, "'dries'"), ({"dries": True}, "'feed'"), ({"size": "area"}, "'area'")],
)
def test_a_wrong_trait_is_refused_with_the_class(traits, words):
    with pytest.raises(TypeError, match=words):
        type("Wrong", (Unit,), {}, **traits)


def test_a_parameter_may_have_the_name_of_a_trait(tray_dryer):
    size = Parameter(tray_dryer.area.dimension, "Of one tray", default="2 m2")
    kind = type("TrayDryer", (tray_dryer,), {"size": size})
    assert (kind("dryer").size, kind.traits.size) == ("2 m2", ("area",))
