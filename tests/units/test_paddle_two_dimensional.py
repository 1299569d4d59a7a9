"""The two-dimensional paddle model in a plant: its findings, options, profiles and warnings."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import trapezoid

from flowsheet.model.addresses import AddressError
from properties.errors import SolveError
from tests.plants import air, cake, case, codes
from tests.units.test_paddle import columns, dryness, latent_heat
from tests.units.test_paddle import line as any_line
from tests.validation import check_liu


def line(*streams, **parameters):
    return any_line(*streams, model="two_dimensional", **parameters)


def test_the_trends_and_capacity_of_the_paper():
    rows = {row.what: row for row in check_liu.comparisons()}
    wanted = ("Feed", "Wall", "Speed, low", "Density", "Capacity", "Mixing")
    required = [row for what, row in rows.items() if what.startswith(wanted)]
    assert len(required) == 6
    assert [row for row in required if not row.agrees] == []


@pytest.mark.parametrize("point", check_liu.TABLE_1.values())
def test_the_operating_points_of_the_paper_close_and_dry_all_along(point):
    result = check_liu.laboratory(*point)
    water = check_liu.column(result, "water_content")
    assert all(later <= earlier + 1e-12 for earlier, later in pairwise(water))
    assert water[-1] < 0.5 * water[0]
    assert max(result.closure["plant"]) < 1e-8


def test_specifications_size_it_inside_a_back_mixing_recycle():
    result = case("paddle_line", dryer__model="two_dimensional").solve()
    assert dryness(result) == approx(0.9)
    assert result.si("mixer.out.dryness") == approx(0.6)
    assert result.si("plant.energy_error") < 1e-8
    assert result.si("plant.mass_error") < 1e-8


@pytest.mark.parametrize("mixing", [True, False])
def test_the_length_profile_adds_up_to_the_results(mixing):
    result = line(shaft_power="30 kW", mixing=mixing)
    along = columns(result)
    for column, total in (("drying_rate", "dryer.evaporation"), ("heat_flux", "dryer.duty")):
        assert 100 * trapezoid(along[column], along["position"]) == approx(result.si(total))
    assert along["dryness"][[0, -1]] == approx([0.22, dryness(result)])
    assert along["temperature"][[0, -1]] == approx([288.15, result.si("dryer.product.temperature")])
    assert result.si("dryer.power") == approx(30e3)


def test_the_field_is_a_full_grid_that_is_hot_and_dry_on_the_wall():
    result = line(mixing=False)
    field = columns(result, "field")
    assert list(field) == ["position", "depth", "temperature", "moisture"]
    position, depth, temperature, moisture = (v.reshape(51, 24) for v in field.values())
    assert (position == position[:, :1]).all()
    assert (depth == depth[0]).all()
    assert 0 < depth.min() < 2e-4 < 0.04 < depth.max() < 0.05
    assert (np.diff(temperature[1:]) < 1e-6).all()
    assert moisture[-1, 0] < 0.01
    assert moisture[-1, -1] == approx(0.78, abs=1e-3)
    assert ("dryer", "unmixed") in codes(result)
    assert result.si("dryer.evaporation") < 0.5 * line().si("dryer.evaporation")
    with pytest.raises(AddressError, match="no profile"):
        result.profile("dryer", "start_up")


def test_holdup_and_fill_describe_the_same_bed():
    result = line()
    volumes = np.interp(columns(result)["water_content"], [0, 1.5, 4], [10 / 7, 13 / 6, 14 / 3])
    assert result.si("dryer.holdup") == approx(trapezoid(4500 / volumes, dx=0.02), rel=5e-3)
    assert dryness(line(holdup="600 kg")) < dryness(line(holdup="900 kg")) < dryness(result)
    assert ("dryer", "overfull") in codes(line(holdup="1500 kg"))


def test_heat_loss_and_leak_air_cost_heat_and_no_dryness():
    plain = line()
    leak = air(dry_flow="0.02 kg/s", humidity="0 g/kg", temperature="15 °C")
    for result, extra in ((line(heat_loss="40 kW"), 40e3), (line(gas=leak), 0.02 * 1008 * 85)):
        assert dryness(result) == approx(dryness(plain))
        assert result.si("dryer.duty") - plain.si("dryer.duty") == approx(extra, rel=5e-3)


def test_vacuum_dries_with_a_wall_below_100_degrees():
    result = line(steam_pressure=None, wall_temperature="90 °C", pressure="0.1 bara")
    assert result["dryer.product.temperature"].m_as("degC") == approx(45.8, abs=1)
    assert dryness(result) > 0.3
    assert ("dryer", "vacuum") in codes(result)


def test_shaft_power_boils_water():
    feed = {"dryness": "0.1 %DS", "temperature": "99.97 °C"}
    plain = line(cake(**feed), area="40 m2")
    driven = line(cake(**feed), area="40 m2", shaft_power="20 kW")
    gained = driven.si("dryer.evaporation") - plain.si("dryer.evaporation")
    assert gained == approx(20e3 / latent_heat(101_325), rel=0.03)


def test_sticky_factors_act_in_the_sticky_range_only():
    factors = {"sticky_contact_factor": 0.5, "sticky_power_factor": 3, "shaft_power": "10 kW"}
    pasty = line(area="40 m2", **factors)
    assert dryness(pasty) == approx(dryness(line(area="40 m2", shaft_power="10 kW")))
    feed = {"dryness": "46 %DS", "temperature": "95 °C"}
    sticky = line(cake(**feed), area="20 m2", **factors)
    halved = line(cake(**feed), area="20 m2", contact_coefficient="150 W/m2/K", shaft_power="30 kW")
    assert sticky.si("dryer.sticky_share") == approx(1)
    assert sticky.si("dryer.power") == approx(30e3)
    assert dryness(sticky) == approx(dryness(halved))


def test_an_oversized_dryer_says_so():
    result = line(cake(flow="1 kg/h"), area="300 m2")
    assert result["dryer.product.temperature"].m_as("degC") == approx(158.83, abs=0.1)
    assert ("dryer", "oversized") in codes(result)


def test_what_the_chosen_model_cannot_honour_gives_a_warning():
    unused = ("dryer", "unused_parameter")
    assert unused not in codes(line()) + codes(any_line())
    assert unused in codes(line(recirculation=3))
    assert unused in codes(any_line(mixing=False))
    other_bed = {"sludge__bed_conductivity": "0.3 W/m/K", "dryer__model": "two_dimensional"}
    pilot = case("pilot_paddle", **other_bed, dryer__cells=None, dryer__recirculation=None)
    assert unused in codes(pilot.solve())
    assert ("dryer", "coarse_grid") in codes(line(layers=8))


def test_only_the_chosen_model_lists_its_assumptions():
    layered, markov = ({given.address for given in r.inputs()} for r in (line(), any_line()))
    assert markov - layered == {"dryer.cells", "dryer.recirculation"}
    assert "dryer.thermal_diffusivity" in layered - markov


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"steam_pressure": "0.9 bara"}, "not above the boiling point"),
        ({"holdup": "50 t"}, "fits nowhere"),
        ({"shaft_power": "3 MW"}, "drive"),
    ],
)
def test_refusals_name_the_cause(parameters, cause):
    with pytest.raises(SolveError, match=cause):
        line(**parameters)
