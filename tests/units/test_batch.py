"""Every batch trial takes the same conditions and gives the same kind of curves."""

import numpy as np
import pytest
from pytest import approx

from properties import InfeasibleError
from properties.errors import InputError
from units import BeltDryer, DrumDryer, DryingCurves, dry_drum_charge, dry_extrudate

AIR = {"gas_temperature": "110 °C", "humidity": "9 g/kg"}
DRUM = {"diameter": "250 mm", "length": "765 mm", "speed": "38 rpm", "wall_temperature": "80 °C"}


def charge(**given):
    return dry_drum_charge(**{**AIR, **DRUM, "mass": "2 kg", "gas_flow": "170 kg/h", **given})


def piece(**given):
    return dry_extrudate(**{**AIR, "gas_velocity": "1 m/s", **given})


each_trial = pytest.mark.parametrize("trial", [charge, piece])
SAME = ({"dryness": "20 %DS"}, {"moisture": "80 %"}, {"water_content": "4 kg/kg"})


@each_trial
def test_the_three_measures_of_water_agree(trial):
    runs = [trial(**start) for start in SAME]
    for curves in runs:
        assert isinstance(curves, DryingCurves)
        assert curves.si("water_content") == approx(runs[0].si("water_content"), rel=1e-6)
    wetter = trial(dryness="15 %DS")
    times = [wetter.time_to(**target).to("s").magnitude for target in SAME]
    assert times == approx([times[0]] * 3)
    assert np.interp(times[0], wetter.si("time"), wetter.si("moisture")) == approx(0.8, abs=1e-5)


@each_trial
def test_the_common_columns_fit_together(trial):
    curves = trial(dryness="20 %DS", temperature="68 °F", duration="30 min")
    mass, time = curves.si("mass"), curves.si("time")
    assert curves["temperature"][0].to("degC").magnitude == approx(20)
    assert mass * curves.si("dryness") == approx(0.2 * mass[0])
    assert np.trapezoid(curves.si("evaporation"), time) == approx(mass[0] - mass[-1])
    assert time[-1] == 1800


@each_trial
def test_a_target_must_be_single_and_reached(trial):
    curves = trial(dryness="20 %DS", duration="5 min")
    assert curves.time_to(dryness="20 %DS").magnitude == 0
    with pytest.raises(InfeasibleError, match="Raise 'duration'"):
        curves.time_to(dryness="90 %DS")
    for bad in ({}, {**SAME[0], **SAME[1]}):
        with pytest.raises(InputError, match="dryness"):
            curves.time_to(**bad)


@each_trial
def test_long_steps_and_hot_sludge_are_warned_of(trial):
    def codes(**given):
        return set(dict(trial(dryness="20 %DS", **given).warnings))

    assert not codes() & {"coarse_grid", "hot_product"}
    assert "coarse_grid" in codes(duration="200 h")
    hot = {"wall_temperature": "175 °C"} if trial is charge else {}
    assert "hot_product" in codes(gas_temperature="175 °C", **hot)


@each_trial
def test_bone_dry_sludge_takes_up_water(trial):
    curves = trial(dryness="100 %DS")
    assert 0 < curves.si("water_content")[-1] < 0.05


@pytest.mark.parametrize("given", [{"gas_temperature": "200 °C"}, {"gas_velocity": "8 m/s"}])
def test_a_piece_outside_the_papers_apparatus_is_warned_of(given):
    assert piece(dryness="20 %DS").warnings == ()
    assert next(iter(given)) in dict(piece(dryness="20 %DS", **given).warnings)["out_of_range"]


@pytest.mark.parametrize(("unit_type", "trial"), [(DrumDryer, charge), (BeltDryer, piece)])
def test_a_dryer_offers_its_trial(unit_type, trial):
    offered, curves = unit_type.batch_trial, trial(dryness="30 %DS")
    assert offered.columns.keys() <= curves.keys()
    carried = set(offered.carried_over(()))
    assert carried and carried <= offered.settings.keys() & unit_type.settings.keys()
    with pytest.raises(InputError) as refused:
        offered.dry()
    assert {fault.address.partition(".")[0] for fault in refused.value.faults} == {offered.name}
