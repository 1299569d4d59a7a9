"""Limits on real units: from any start, several at once, and where they stop a line."""

import pytest
from pytest import approx

from flowsheet import SolveError
from flowsheet.studies import backmix
from tests.plants import cake, case, codes, wired
from units import ContactDryer

HEAT = {"at_least": "0 kW", "vary": "share.fraction", "prefer": "most"}


def line(*specs, **changes):
    plant = case("solving/shared_cake", **changes)
    for address, words in specs:
        plant.specify(address, **words)
    return plant


@pytest.mark.parametrize("share", ["45 %", "72 %", "95 %"])
def test_the_least_is_the_least_from_any_start(share):
    words = {"at_least": "93.06 %", "vary": "share.fraction", "between": ["10 %", "100 %"]}
    start = line(share__fraction=share).solve()
    assert line(("dryer.product.dryness", words)).solve(start=start).si("share.fraction") == 0.1


def test_a_limit_that_is_kept_in_two_ranges_gives_the_preferred_one():
    words = {"at_most": "25 %", "vary": "split.fraction", "between": ["0 %", "95 %"]}
    start = line(("dryer.sticky_share", words), cake__dryness="26 %DS").solve()
    assert start.si("split.fraction") > 0.5
    assert line(("dryer.sticky_share", words)).solve(start=start).si("split.fraction") == 0


def test_a_dryer_that_the_blend_does_not_need_stands_still():
    blend = "blend.out.dryness", {"at_least": "20 %DS", "vary": "share.fraction"}
    size = "dryer.product.dryness", {"at_least": "90 %DS", "vary": "dryer.area"}
    result = line(blend, size).solve()
    assert result.si("share.fraction") == 0 and codes(result) == [("plant", "stands_still")]
    # By the lever rule, for a blend of 35 %DS from cake of 21 and product of 90.
    result = line((blend[0], blend[1] | {"at_least": "35 %DS"}), size).solve()
    assert result.si("share.fraction") == approx((1 / 21 - 1 / 35) / (1 / 21 - 1 / 90))


def test_a_running_unit_keeps_its_target_beside_a_standing_one():
    words = {"to": "35 %DS", "vary": "dryer.area"}
    with pytest.raises(SolveError, match=r"is 21 %DS and misses .* no sludge reaches dryer"):
        line(("blend.out.dryness", words), share__fraction=0).solve()
    result = line(("blend.out.dryness", words | {"if_unmet": "warn"}), share__fraction=0).solve()
    assert ("blend", "missed_target") in codes(result)


def test_a_target_is_not_shed_by_stopping_its_own_unit():
    with pytest.raises(SolveError, match="cannot reach 5 kW"):
        line(("dryer.duty", {"to": "5 kW", "vary": "share.fraction"})).solve()


@pytest.mark.parametrize("is_warm", [False, True])
def test_two_controls_run_out_one_after_the_other(is_warm):
    plant = case("solving/belt_two_controls", src__capacity="2000 kW")
    start = plant.solve() if is_warm else None
    plant.set("src.capacity", "100 kW")
    result = plant.solve(start=start)
    assert result.si("coil.duty") == approx(100e3) and not result.warnings
    assert result["coil.outlet_temperature"].m_as("degC") == approx(50)
    plant.set("src.capacity", "5 kW")
    result = plant.solve(start=start)
    assert result.si("share.fraction") == result.si("plant.heat") == 0


def test_a_stopped_line_takes_no_heat_from_the_others():
    plant = case("solving/two_trains")
    plant.unspecify("src.spare_capacity")
    plant.specify("src.spare_capacity", **HEAT | {"vary": "share2.fraction"}, between=(0.1, 1))
    result = plant.solve()
    assert result.si("share.fraction") == 0 and result.si("dryer.duty") == approx(300e3)


def test_the_nearest_value_is_that_of_the_stopped_line():
    plant = case("solving/heat_limited", chp__capacity="200 kW")
    plant.set("chp.spare_capacity", "0.5 kW")
    with pytest.raises(SolveError) as caught:
        plant.solve()
    short = caught.value.last_state["digester.duty"].m_as("kW") - 200
    assert f"the nearest is {-short:.4g} kW" in str(caught.value)


def test_targets_that_fix_only_a_ratio_give_no_arbitrary_size():
    plant = wired(
        [
            cake(),
            ContactDryer(
                "dryer",
                wall_temperature="160 °C",
                area="60 m2",
                heat_transfer_coefficient="120 W/m2/K",
            ),
        ],
        "cake.out -> dryer.feed",
    )
    rated = plant.solve()
    plant.specify("dryer.product.dryness", rated["dryer.product.dryness"], vary="dryer.area")
    plant.specify("plant.specific_heat", rated["plant.specific_heat"], vary="cake.flow")
    with pytest.raises(SolveError, match="Too many specifications"):
        plant.solve()


def test_every_scheme_of_back_mixing_gets_the_same_cake():
    size = "dryer.product.dryness", {"to": "90 %DS", "vary": "dryer.area"}
    study = backmix(line(("source.spare_capacity", HEAT), size), cake_dryness=["21 %"])
    flows = [plant.solve().si("share.branch.flow") for plant in study.plants.values()]
    assert flows == approx([flows[0]] * len(flows))
    assert "held" in [warning.code for warning in study.warnings]
