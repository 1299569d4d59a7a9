"""Calibration from logs, with windows and constants, and fits that fail. The data are synthetic."""

from functools import cache

import numpy as np
import pytest

import flowsheet
from flowsheet.studies import calibrate
from properties.errors import InputError
from tests.cli.commands import ROOT, command, strict_json
from tests.studies.calibration_data import (
    CASES,
    CONTACT,
    DRYNESS,
    DUTY,
    HEADINGS,
    case,
    pilot_rows,
    write,
)
from tests.studies.test_logs import FILES, at, said
from units import dry_extrudate

POINTS = ((4.0, 140), (5.0, 150), (4.5, 135))
TAGS = ["FT [kg/h]", "TT [°C]", "DS [%]", "Q [W]"]
METERS = {
    "FT": {"address": "dryer.feed.flow", "uncertainty": "0.01 %"},
    "TT": {"address": "dryer.wall_temperature", "uncertainty": "0.001 K"},
    "DS": {"address": DRYNESS, "uncertainty": "1 point"},
    "Q": {"address": DUTY, "uncertainty": "30 W"},
}


@cache
def truth(flow, wall):
    changes = {"cake.flow": f"{flow} kg/h", "dryer.wall_temperature": f"{wall} °C"}
    result = case(**changes, **{CONTACT: "110 W/m2/K"}).solve()
    return np.array([flow, wall, 100 * result.si(DRYNESS), result.si(DUTY)])


def log_rows(noise=0.0):
    """Three hours at each point, read each minute, with a lag of 12 minutes and one stop."""
    random, now, rows = np.random.default_rng(0), 0.9 * truth(*POINTS[0]), []
    for minute in range(540):
        aim = truth(*POINTS[minute // 180])
        now = np.append(aim[:2], now[2:] + (aim - now)[2:] / 12)
        read = now * (1 + noise * random.normal(size=4) * [3, 0.3, 1, 3])
        rows.append([at(minute), *(read * (not 360 <= minute < 370))])
    return rows


@pytest.fixture
def fit(tmp_path):
    def run(rows, headings=("Time", *TAGS), meters=METERS, names=CONTACT, plant=None, **options):
        data = write(tmp_path / "data.csv", list(headings), rows)
        mapping = meters and {"columns": meters}
        return calibrate(plant or case(), data, names, mapping=mapping, folds=0, **options)

    return run


@pytest.mark.parametrize(("noise", "within"), [(0.0, 1e-3), (0.02, 0.01)])
def test_steady_periods_give_the_truth_though_the_plant_lags(fit, noise, within):
    result = fit(log_rows(noise))
    assert result.parameters[CONTACT].value == pytest.approx(110, rel=within)
    assert result.tables["periods"]["FT"].m == pytest.approx([4, 5, 4.5], rel=within + 0.005)
    assert result.set_by_data == ("cake.flow", "dryer.wall_temperature")
    lost = dict(zip(*(result.tables["left_out"][n] for n in ("cause", "time")), strict=True))
    used = result.tables["periods"]["time used"].m.sum()
    assert used + sum(time.m for time in lost.values()) == pytest.approx(539 / 60)
    assert 6 < used < 8
    assert lost["stop"].m == pytest.approx(11 / 60)


def test_a_window_and_the_long_form(fit):
    rows = [[tag, time, v] for time, *row in log_rows() for tag, v in zip(TAGS, row, strict=True)]
    result = fit(rows, ["Tag", "Time", "Value"], start="2024-03-14 03:00", end="2024-03-14 05:59")
    assert result.tables["periods"]["TT"].m == pytest.approx([150])
    assert result.parameters[CONTACT].value == pytest.approx(110, rel=1e-3)


def test_a_sample_measures_only_the_period_that_it_is_from(fit):
    rows = [[*row[:3], row[3] if n == 150 else None] for n, row in enumerate(log_rows())]
    meters = {tag: METERS[tag] for tag in ("FT", "TT", "DS")}
    result = fit(rows, ["Time", *TAGS[:3]], meters)
    assert (result.runs, result.parameters[CONTACT].value) == (1, pytest.approx(110, rel=1e-5))


def test_a_plant_that_never_settles_is_refused_and_trials_need_not(fit):
    rows = [[at(1440 * n), *truth(*point)] for n, point in enumerate(POINTS * 3)]
    with pytest.raises(InputError, match=r"never ran steadily.*'FT' moved"):
        fit(rows)
    for result in (fit(rows[:3], steady="none"), fit([row[1:] for row in rows[:3]], TAGS)):
        assert (result.runs, result.parameters[CONTACT].value) == (3, pytest.approx(110, rel=1e-5))


def test_more_periods_do_not_shrink_a_meters_own_error(fit):
    meters = {tag: METERS[tag] for tag in ("FT", "TT", "Q")}
    rows = [[*row[:4], row[4] + 200] for row in log_rows()]
    result = fit(
        rows, meters=meters, names="dryer.heat_loss", plant=case(**{CONTACT: "110 W/m2/K"})
    )
    value, low, high, *_ = result.parameters["dryer.heat_loss"]
    assert (value, value - low, high - value) == pytest.approx((200, 30, 30), rel=0.015)
    assert "'Q'" in said(result, "common_error")


def test_a_constant_widens_the_interval_as_a_fit_at_its_ends_does(fit):
    rows, middle = [row[:3] for row in pilot_rows()[:4]], 100 * case().solve().si("cake.dryness")
    result = fit(rows, HEADINGS[:3], None, constants={"cake.dryness": f"{middle} ± 0.2 %DS"})
    plants = (case(**{"cake.dryness": f"{middle + off} %DS"}) for off in (0.2, -0.2))
    ends = [fit(rows, HEADINGS[:3], None, plant=p).parameters[CONTACT].value for p in plants]
    value, low, high, *_ = result.parameters[CONTACT]
    assert value == pytest.approx(110, rel=1e-5)
    assert high - low == pytest.approx(abs(ends[1] - ends[0]), rel=0.03)
    assert "cake.dryness" in said(result, "common_error")


def test_a_feed_that_is_metered_by_volume_sets_the_feed(fit):
    per_kg = case().solve().si("cake.out.volume_flow") / case().solve().si("cake.flow")
    rows = [[flow * per_kg, *truth(flow, wall)[1:]] for flow, wall in POINTS]
    result = fit(rows, ["FT [m3/h]", *TAGS[1:]], METERS | {"FT": "cake.out.volume_flow"})
    assert result.parameters[CONTACT].value == pytest.approx(110, rel=1e-4)
    assert not result.calibrated.specifications


def test_a_table_of_runs_takes_a_window_and_other_columns(fit):
    rows = [[at(1440 * n), *row, "on", 3] for n, row in enumerate(pilot_rows())]
    rows[0][3] = "spilt"
    headings = ["Date", *HEADINGS, "dryer.Alarm", "TT101.PV"]
    result = fit(rows, headings, None, start="2024-03-15", end="2024-03-17")
    assert result.residuals["row"].m.tolist() == [3, 4, 5]
    assert [name in said(result, "table") for name in (*headings[-2:], "Date")] == [
        True,
        True,
        False,
    ]
    rows[1][1] = "lots"
    with pytest.raises(InputError) as caught:
        fit(rows, [*headings[:-1], "dryr.speed"], None)
    assert len(caught.value.faults) == 3


def test_a_fit_no_better_than_the_mean_says_so_first(tmp_path):
    arguments = "calibrate", CASES / "pilot_paddle.toml", FILES / "scatter.csv", "--fit", CONTACT
    outcome = command(*arguments, "--folds", "0", "--report", tmp_path / "fit.json")
    first = " ".join(outcome.out.splitlines()[1:4])
    assert first.startswith("The fit is no better than the mean")
    assert "by 9.7 %DS, where the data scatter by 1.7 %DS. The model does not describe" in first
    assert '"no_better_than_mean"' in (tmp_path / "fit.json").read_text(encoding="utf-8")


def test_only_a_fit_that_is_worse_than_the_mean_is_called_poor(fit):
    good = fit(pilot_rows(1)[:4], HEADINGS, None)
    assert (said(good, "no_better_than_mean"), good.status) == ("", "")
    repeats = fit([[4, 140, dryness] for dryness in (63, 64, 66)], HEADINGS[:3], None)
    assert ("fix a level" in repeats.warnings[0].message, repeats.status) == (True, "")
    backwards = fit([[4, 140, 63], [4.5, 140, 64], [5, 140, 66]], HEADINGS[:3], None)
    assert backwards.status.startswith("POOR FIT")


def test_a_drying_curve_at_a_relative_humidity():
    from CoolProp.HumidAirProp import HAPropsSI

    plant, name = flowsheet.load(ROOT / "examples" / "belt_line.toml"), "zone1.drying_constant"
    result = calibrate(plant, FILES / "curve_rh.csv", name)
    assert result.measurements["zone1.batch.water_content"].error < 0.2
    air = {"gas_temperature": "60 °C", "gas_velocity": "1 m/s", "dryness": "20 %", "steps": 100}
    humidity, dew = (HAPropsSI(key, "T", 333.15, "P", 101325, "R", 0.3) for key in "WD")
    expected = dry_extrudate(**air, humidity=f"{humidity} kg/kg").si("water_content")
    for given in ({"relative_humidity": "30 %"}, {"dew_point": f"{dew} K"}):
        assert dry_extrudate(**air, **given).si("water_content") == pytest.approx(expected, 0.01)
    with pytest.raises(InputError, match="relative_humidity: the vapour would stand"):
        dry_extrudate(**air | {"gas_temperature": "160 °C"}, relative_humidity="30 %")


def test_the_command_takes_the_mapping_of_the_audit(tmp_path):
    arguments = "calibrate", FILES / "drum.toml", FILES / "log_long.csv", "--fit", "air.dry_flow"
    arguments += "--mapping", FILES / "map.toml", "--constant", "cake.dryness=22.5 ± 2.5 %DS"
    found = strict_json(
        command(*arguments, "--steady", "5min", "--to", "2024-03-05 08:12", "--json")
    )
    assert found["set_by_data"] == ["cake.flow", "burner.outlet_temperature", "cake.dryness"]
    assert found["periods"]["run"]["values"] == ["2024-03-05 08:01 to 2024-03-05 08:11"]
    plant = flowsheet.load(FILES / "drum.toml")
    plant.set("air.dry_flow", f"{found['key_figures']['air.dry_flow']['value']} kg/h")
    plant.set("cake.flow", f"{found['periods']['Feed']['values'][0]} kg/h")
    plant.set("burner.outlet_temperature", f"{found['periods']['Temp_Inlet']['values'][0]} °C")
    plant.set("cake.dryness", "22.5 %DS")
    exhaust = plant.solve()["dryer.exhaust.temperature"].m
    assert exhaust == pytest.approx(found["periods"]["Temp_Exhaust"]["values"][0])
