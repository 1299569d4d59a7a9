"""Schedules as typed and as saved, and the command. All weather here is synthetic."""

import csv
import io
import sys
from datetime import datetime

import numpy as np
import pint
import pytest
from pytest import approx

from flowsheet import InputError
from flowsheet.studies import write_csv, year
from flowsheet.table import Table
from properties import dimensions as dim
from tests.cli.commands import command, strict_json
from tests.studies.years import column, in_weather, line, synthetic_weather, temperature, warning
from units import Series

HOURS = range(72)  # Monday 30 January to Wednesday 1 February
BY_MONTH = [1] * 48 + [2] * 24
DAYS = [2 if 6 <= hour % 24 < 22 else 1 for hour in HOURS]
FROM_TUESDAY_NOON = [1] * 36 + [2] * 36


@pytest.fixture
def plant(tmp_path):
    return in_weather(line(), tmp_path)


def saved(tmp_path, text):
    (tmp_path / "plan.csv").write_text(text, encoding="utf-8")
    return tmp_path / "plan.csv"


@pytest.mark.parametrize(
    ("schedule", "flows"),
    [
        ("2 t/h", [2] * 72),
        ("Nov-Jan: 1 t/h; else: 2 t/h", BY_MONTH),
        ({"january": "24 t/d", "Feb to Dec": "2000 kg/h"}, BY_MONTH),
        ([f"{month} t/h" for month in range(1, 13)], BY_MONTH),
        ("22:00-06:00: 1,0 t/h; 6-22: 2 t/h", DAYS),
        ([f"{flow} t/h" for flow in DAYS[:24]], DAYS),
        (pint.Quantity(np.array(DAYS), "t/h"), DAYS),
        ([f"{1 + (hour >= 36)} t/h" for hour in range(168)], FROM_TUESDAY_NOON),
        ("Tue 12-24: 2 t/h; Wed-Sun: 2 t/h; weekdays: 1 t/h", FROM_TUESDAY_NOON),
        ("2023-01-01: 1 t/h; 2023-01-31 12:00: 2 t/h", FROM_TUESDAY_NOON),
        ({datetime(2019, 1, 1): "1 t/h", datetime(2019, 1, 31, 12): "2 t/h"}, FROM_TUESDAY_NOON),
    ],
)
def test_typed_schedules(plant, schedule, flows):
    assert column(year(plant, schedules={"cake.flow": schedule}).hourly, "feed", "t/h") == approx(
        flows
    )


@pytest.mark.parametrize(
    ("text", "flows"),
    [
        ("month,cake.flow [t/h]\n1,1\n2,2", BY_MONTH),
        ("Plan 2023\n\nMonat;CAKE.FLOW;remark\n;t/h;\nJanuar;1,0;a\nFebruar;2,0;b", BY_MONTH),
        ("hour,cake.flow\n06-22,2 t/h\n22-06,24 t/d", DAYS),
        ("hour,cake.flow [t/h]\n" + "".join(f"{h + 1},{DAYS[h]}\n" for h in range(24)), DAYS),
        ("time,cake.flow [t/h]\n" + "".join(f"{h:02}:00,{DAYS[h]}\n" for h in range(24)), DAYS),
        ("weekday,hour,cake.flow [t/h]\n1,0-24,1\nTue,0-12,1\nelse,0-24,2", FROM_TUESDAY_NOON),
        ("time;cake.flow [t/h]\n31.01.2023 12:00;2\n01.01.2023 00:00;1", FROM_TUESDAY_NOON),
        ("date,time,cake.flow [t/h]\n2023-01-30,00:00,1\n2023-01-31,12:00,2", FROM_TUESDAY_NOON),
        ("time,cake.flow [t/h]\n2023-01-30 00:00,1\n2023-01-30 01:15,2", [1, 1.75] + [2] * 70),
        ("month,operating\nJan,on\nFeb,off", [1] * 48 + [0] * 24),
        ("hour,dryer.operating\n6-22,1\n22-6,0", [flow - 1 for flow in DAYS]),
    ],
)
def test_saved_schedules(plant, tmp_path, text, flows):
    assert column(year(plant, tables=saved(tmp_path, text)).hourly, "feed", "t/h") == approx(flows)


def test_a_log_that_ends_early_says_how_many_hours_were_filled(plant, tmp_path):
    rows = "".join(f"2023-01-30 {hour:02}:00,2\n" for hour in range(24))
    result = year(plant, tables=saved(tmp_path, f"time,cake.flow [t/h]\n{rows}"))
    assert (
        "no row for 48 hours, the first at 2023-01-31 00:00" in warning(result, "schedule").message
    )


def test_an_input_follows_the_weather_within_limits(plant):
    result = year(plant, schedules={"cake.temperature": "weather.temperature, at least 4 °C"})
    expected = [max(temperature(hour), 4) for hour in HOURS]
    assert column(result.hourly, "cake.temperature", "degC") == approx(expected)


def test_a_target_follows_a_schedule(plant):
    plant.specify("dryer.product.flow", "300 kg/h", vary="dryer.outlet_dryness")
    result = year(plant, schedules={"dryer.product.flow": "Jan: 312.5 kg/h; else: 0.28 t/h"})
    assert column(result.monthly, "product_dryness", "%") == approx([80, 25 / 0.28])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"schedules": {"cake.flow": "Jan: 1 t/h"}}, "no value for 24 hours, the first on Wed"),
        ({"schedules": {"cake.flow": "Jnuary: 1 t/h"}}, "'jnuary' in 'Jnuary' names no time"),
        ({"schedules": {"cake.flow": "else: 1 t/h; Jan: 2 t/h"}}, "put 'else' last"),
        ({"schedules": {"cake.flow": "Feb: 2; else: 1 t/h"}}, "at 2023-02-01 00:00.*has no unit"),
        ({"schedules": {"cake.flow": "2023-01-31: 1 t/h"}}, "begins at 2023-01-31"),
        ({"schedules": {"cake.flow": ["1 t/h"] * 5}}, "5 values fits nothing"),
        ({"schedules": {"cake.flw": "1 t/h"}}, "Did you mean 'cake.flow'"),
        ({"schedules": {"dryer.duty": "1 kW"}}, "is a result"),
        ({"schedules": {"cake.flow": "1 t/h", "cake.solids_flow": "1 t/h"}}, "already follows"),
        ({"schedules": {"cake.flow": "weather.rain"}}, "no column 'rain'"),
        ({"schedules": {"cake.temperature": "weather.temperature"}}, "out of range.*at least 5"),
        ({"operating": "06:30-22:00"}, "whole hours"),
        ({"operating": {"drier": "06-22"}}, "Did you mean 'dryer'"),
        ({"release": "dryer.area"}, "no specification varies"),
        ({"hold": "dryer.area"}, "no value at the design point"),
        ({"get": "dryer.dutty"}, "Did you mean 'dryer.duty'"),
    ],
)
def test_refusals(plant, arguments, message):
    with pytest.raises(InputError, match=message):
        year(plant, **arguments)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("month,cake.flow [t/h]\n1,1\n2,", "no value for 24 hours"),
        ("month,cake.flow [t/h]\n1,1\n13,2", "row 3, column 'month': 13 is not from 1 to 12"),
        ("month,cake.flow [t/h]\n1,1\n2,2\n1,3", "already stands in row 2"),
        ("month,cake.flow\n1,1\n2,2", "has no unit"),
        ("period,cake.flow [t/h]\n1,1\n2,2", "needs a column 'month'"),
        ("date,cake.flow [t/h]\n01/01/2023,1\n01/02/2023,2", "date_order"),
    ],
)
def test_refused_tables(plant, tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        year(plant, tables=saved(tmp_path, text))


@pytest.fixture
def case(tmp_path):
    line().save(tmp_path / "line.toml")
    return "year", tmp_path / "line.toml", "--weather", synthetic_weather(tmp_path)


def read_csv(path):
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"))))


def test_the_command_gives_the_same_numbers_as_json_and_as_csv(case, tmp_path):
    rules = ("--schedule", "cake.flow=Jan: 1 t/h; else: 2 t/h", "--operating", "dryer=06:00-22:00")
    files = ("--out", tmp_path / "hours.csv", "--out-monthly", tmp_path / "months.csv")
    document = strict_json(command(*case, *rules, *files, "--json"))
    assert document["totals"]["feed"] == {"value": approx(64), "unit": "t"}
    assert (document["hours"], document["failed_hours"], document["whole_years"]) == (72, 0, 0)
    assert document["hourly"]["product_dryness"]["values"][5:7] == [None, approx(80)]
    heat = [float(row["plant.heat [kW]"]) for row in read_csv(tmp_path / "hours.csv")]
    assert heat == approx(document["hourly"]["plant.heat"]["values"])
    months = [float(row["plant.heat [MWh]"]) for row in read_csv(tmp_path / "months.csv")]
    assert sum(months) == approx(sum(heat) / 1000) == document["totals"]["plant.heat"]["value"]


def test_the_summary_leads_its_totals_with_what_is_missing(case):
    status, out, err = command(*case, "--schedule", "cake.dryness=Tue 03-05: 85 %; else: 25 %")
    assert (status, err) == (0, "")
    assert "Totals of 72 h (a part year, not scaled), 2 failed and left out" in out
    assert "2023-02 (part)" in out
    status, out, err = command(*case, "--schedule", "cake.dryness=85 %")
    assert (status, out) == (3, "") and "wetter than its feed" in err


def test_no_input_is_written_over(case, tmp_path):
    table = saved(tmp_path, "month,cake.flow [t/h]\n1,1\n2,2")
    for file in (table, case[-1]):
        before = file.read_bytes()
        status, _, err = command(*case, "--table", table, "--out", file)
        assert status == 2 and "is an input" in err and file.read_bytes() == before


def test_names_stay_text_in_csv(tmp_path):
    names, numbers = Series(None, ["=1+1", "Süd, 2"]), Series(dim.POWER, [-1e3, float("nan")])
    write_csv(Table({"unit": names, "=1+1.power": numbers}), tmp_path / "names.csv")
    assert read_csv(tmp_path / "names.csv") == [
        {"unit": "'=1+1", "'=1+1.power [kW]": "-1"},
        {"unit": "Süd, 2", "'=1+1.power [kW]": ""},
    ]


def test_a_terminal_shows_progress(plant, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", Terminal())
    year(plant, progress=False)
    assert sys.stderr.getvalue() == ""
    year(plant)
    assert "72/72" in sys.stderr.getvalue()
