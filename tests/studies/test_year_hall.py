"""What a year says about a solar hall."""

import pytest
from pytest import approx

import flowsheet
from tests.cli.commands import ROOT
from tests.studies.years import warning

MODES = ["hall.hours_off", "hall.hours_mixing", "hall.hours_exhaust"]


@pytest.fixture(scope="module")
def overloaded():
    """The hall is sized on its peak depth for 2,000 t a year, and then given 3,000."""
    plant = flowsheet.load(ROOT / "examples" / "solar_hall.toml")
    plant.set("cake.flow", "3000 t/a")
    wanted = [*MODES, "hall.mean_dryness"]
    return flowsheet.studies.year(plant, design={"cake.flow": "2000 t/a"}, get=wanted)


def test_what_describes_a_whole_year_is_dropped_or_explained(overloaded):
    assert not [name for name in (*overloaded.hourly, *overloaded.totals) if "peak_depth" in name]
    assert "mean_dryness" in warning(overloaded, "undefined").message


def test_the_hours_in_each_mode_add_up_to_the_year(overloaded):
    assert sum(overloaded[name].m_as("h") for name in MODES) == approx(8760)


def test_every_hour_of_wet_product_is_counted(overloaded):
    wet = (overloaded.hourly["product_dryness"].m_as("") < 0.699).sum()
    assert warning(overloaded, "below_target").solves == wet > 1000
