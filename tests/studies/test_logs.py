"""Historians' files, windows, constants and circular checks. All data are synthetic."""

from datetime import date, datetime, timedelta
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import flowsheet
from flowsheet.studies import audit
from flowsheet.studies.common.logs.means import reduce_log
from flowsheet.studies.common.logs.readings import read_log
from flowsheet.studies.common.logs.window import read_window
from properties.errors import InputError
from properties.tables import read_table
from tests.cli.commands import command, strict_json
from tests.studies.test_audit_meters import rows

FILES = Path(__file__).parent / "logs"
FEED, FUEL = "cake.flow [kg/s]", "burner.fuel_flow [kg/s]"


@cache
def case(name="drum"):
    return flowsheet.load(FILES / f"{name}.toml")


def at(minutes):
    return datetime(2024, 3, 14) + timedelta(minutes=minutes)


def said(result, code):
    return " ".join(w.message for w in result.warnings if w.code == code)


@pytest.fixture
def reduce(tmp_path):
    def run(lines, mapping=None, start=None, end=None, constants=None):
        path = tmp_path / "log.csv"
        path.write_text("\n".join(",".join(map(str, line)) for line in lines), encoding="utf-8")
        window = read_window(start, end, None)
        run.log = read_log(read_table(path), mapping, case(), constants or {}, window)
        run.found = reduce_log(run.log, case())
        run.lost = {o.cause: o.seconds / 60 for o in run.found.omissions}
        return [mean.value for mean in run.found.means]

    return run


@pytest.mark.parametrize(
    ("name", "unread"),
    [
        ("remarks", "column 4"),
        ("day_column", "'Day'"),
        ("unit_twice", "'Fan'"),
        ("long", "Time_ms"),
    ],
)
def test_a_column_that_nothing_uses_is_named_and_refuses_nothing(name, unread):
    found = audit(case(), FILES / f"log_{name}.csv", FILES / "map.toml")
    assert rows(found.meters)["cake.flow"]["measured"] == pytest.approx(1860, rel=2e-3)
    assert found.period == "2024-03-05 08:00 to 2024-03-05 08:19"
    assert unread in str(found.warnings)
    assert ("kg/min" in said(found, "assumed_unit")) == (name == "long")


def test_a_reading_is_not_checked_by_what_was_solved_from_it():
    found = audit(case("circular"), FILES / "log_circular.csv", FILES / "map.toml")
    assert set(found.meters["status"]) == {"unchecked"}
    assert found.test.passed is None
    assert "'Feed'" in said(found, "circular_check")
    assert rows(found.imbalance)["energy"]["value"] is None
    feed = rows(found.meters)["cake.flow"]
    assert feed["reconciled_uncertainty"] == pytest.approx(feed["uncertainty"], rel=1e-4)
    # Where the case gives the air flow, it is evidence of its own.
    given = audit(case(), FILES / "log_circular.csv", FILES / "map.toml")
    assert rows(given.meters)["cake.flow"]["status"] == "agrees"


@pytest.mark.parametrize("flow", [800, 730])
def test_a_circular_check_adds_no_degree_of_freedom_to_a_real_one(flow):
    product = {"dryer.product.flow": f"{flow} ± 20 kg/h"}
    found = audit(
        case("circular"), FILES / "log_circular.csv", FILES / "map.toml", constants=product
    )
    assert (found.test.degrees_of_freedom, found.test.passed) == (1, True)


def test_tags_that_look_like_addresses_refuse_nothing(reduce):
    lines = [["time", FEED, "dryer.Alarm", "TT101.PV", "dryer.duty [kW]"]]
    lines += [[at(n), 1, "none set", "x", ""] for n in range(3)]
    assert reduce([*lines, ["", "", "checked", "", ""]]) == [1]
    assert reduce.log.unread == ["'dryer.Alarm'", "'TT101.PV'", "'dryer.duty'"]
    with pytest.raises(InputError, match=r"Did you mean 'cake\.dryness'"):
        reduce([["time", FEED, "cake.drynes [%]"], [at(0), 1, 20], [at(1), 1, 20]])


def test_all_faults_come_in_one_message(reduce):
    lines = [["time", FEED, "cake.dryness [kg]", "T"], [at(0), "x", 20, 5], ["soon", 1, 20, 5]]
    lines += [[at(n), 1, 20, 5] for n in range(2, 5)]
    with pytest.raises(InputError) as caught:
        reduce(
            lines,
            {"columns": {"T": "cake.temprature", "Steam": "dryer.duty"}},
            None,
            None,
            {"cake.temperature": "9 °C"},
        )
    words = ("temprature", "no such column", "with its uncertainty", "'soon'", "'x'", "'kg'")
    assert [word in fault for word, fault in zip(words, caught.value.faults, strict=True)] == [
        True
    ] * 6


@pytest.mark.parametrize("twice", [(1, 5), (5, 1)])
def test_two_values_for_one_time_are_both_left_out(reduce, twice):
    lines = [["time", FEED], *([at(n), 1] for n in (0, 1, 3, 4)), *([at(2), v] for v in twice)]
    assert reduce(lines) == [1]
    assert reduce.lost["two values for one time"] == 2
    assert "rows 6 and 7" in said(reduce.found, "conflicting_readings")


def test_rows_of_one_time_complete_each_other(reduce):
    lines = [["time", FEED, FUEL], [at(0), 1, 2], [at(1), 1, ""], [at(1), "", 4], [at(2), 1, 2]]
    assert reduce(lines) == [1, 3]


def test_times_without_their_seconds_are_averaged_only_if_asked(reduce):
    lines = [["time", FEED], *([at(n // 2), 1 + n % 2] for n in range(8))]
    with pytest.raises(InputError, match="different values for one time in rows 2 and 3"):
        reduce(lines)
    assert reduce(lines, {"same_time": "average"}) == [1.5]


def test_the_hour_that_comes_twice_is_used_twice(reduce):
    hours = [(0, 1), (1, 1), (2, 2), (2, 4), (3, 1), (4, 1)]
    lines = [["time", FEED], *([f"2024-10-27 0{hour}:00", flow] for hour, flow in hours)]
    assert reduce(lines) == [9 / 5]
    assert reduce(lines, end="2024-10-27 03:00") == [8 / 4]
    assert reduce.found.period == "2024-10-27 00:00 to 2024-10-27 03:00"


@pytest.mark.parametrize("by_tag", [False, True])
def test_the_long_form_gives_what_the_wide_one_gives(reduce, by_tag):
    random = np.random.default_rng(1)
    columns = {FEED: random.uniform(1, 2, 30), "cake.dryness [%]": random.uniform(20, 24, 30)}
    columns[FEED][10:13] = 0
    wide = [["time", *columns], *([at(n), *(v[n] for v in columns.values())] for n in range(30))]
    long = [[at(n), tag, values[n]] for n in range(30) for tag, values in columns.items()]
    long += [[at(3), "Pump", "RUNNING"]]
    expected, lost = reduce(wide), reduce.lost
    long = sorted(long, key=lambda line: line[1], reverse=True) if by_tag else long
    assert reduce([["Timestamp", "Signal", "Value"], *long]) == pytest.approx(expected)
    assert (reduce.lost, reduce.log.unread) == (lost, ["the tag 'Pump'"])


def test_tags_are_read_at_their_own_times(reduce):
    """The fuel is counted once in 10 minutes, so the count that holds the stop is not used."""
    lines = [["Tag", "Time", "Value", "Unit"]]
    lines += [["FT", at(n), 0 if 23 <= n <= 26 else 3.6, "t/h"] for n in range(61)]
    lines += [["TT", at(n + 0.5), 60, "°F"] for n in range(-1, 61)]
    lines += [["FQ", at(n), 60 * (n - 4 * (n > 25)), "kg"] for n in range(0, 61, 10)]
    columns = {"FT": "cake.flow", "TT": "cake.temperature"}
    columns["FQ"] = {"address": "burner.fuel_flow", "totaliser": True}
    assert reduce(lines, {"columns": columns}) == pytest.approx([1, 288.70556, 1])
    assert reduce.lost["stop"] == 10


def test_a_set_point_holds_until_it_changes(reduce):
    lines = [["Tag", "Time", "Value"], *([FEED, at(n), 1] for n in range(41))]
    lines += [["SP [K]", at(-500), 300], ["SP [K]", at(30), 340]]
    mapping = {"columns": {"SP": {"address": "cake.temperature", "on_change": True}}}
    assert reduce(lines, mapping, start="2024-03-14 00:10") == pytest.approx([940 / 3, 1])
    assert not reduce.lost


@pytest.mark.parametrize(
    ("heading", "good", "bad", "mapping"),
    [
        ("Quality", "Good", "Bad", {}),
        ("Quality", 192, 24, {}),
        ("Validity", 1, 0, {}),
        ("DataQuality", "Good", "Bad", {}),
        ("Good", True, False, {}),
        ("Confidence", 100, -1, {}),
        ("Status", 0, 1, {"good": 0}),
    ],
)
def test_a_reading_of_bad_quality_is_missing(reduce, heading, good, bad, mapping):
    lines = [[FEED, at(n), *((7, bad) if n == 2 else (1, good))] for n in range(9)]
    lines[6][2] = "I/O Timeout"
    lines = [["Tag", "Time", "Value", heading], *lines]
    assert (reduce(lines, mapping), reduce.lost) == ([1], {"missing": 4})
    if mapping:
        with pytest.raises(InputError, match="which marks a good reading"):
            reduce(lines)


def test_a_tag_that_is_bad_throughout_is_not_used(reduce):
    lines = [[tag, at(n), 1, mark] for n in range(9) for tag, mark in ((FEED, 192), (FUEL, 0))]
    with pytest.raises(InputError, match="fuel_flow' holds no reading"):
        reduce([["Tag", "Time", "Value", "Quality"], *lines])


@pytest.mark.parametrize("bad", [(7, "Bad"), ("[-11059] No Good Data", "Good"), ("undefined", "")])
def test_a_wide_table_with_descriptions_and_a_column_of_quality(reduce, bad):
    lines = [["Time", "cake.flow", "cake.flow Quality"], ["Description", "Wet cake", "Its state"]]
    lines += [
        ["Units", "kg/s", "-"],
        *([at(n), *(bad if n == 2 else (1, "Good"))] for n in range(9)),
    ]
    assert (reduce(lines), reduce.lost, reduce.log.unread) == ([1], {"missing": 2}, [])


@pytest.mark.parametrize("heading", ["Time", ""])
def test_columns_side_by_side_keep_their_own_times(reduce, heading):
    """The fuel is logged every other minute, and doubles after 20."""
    lines = [[at(n), 1, *([at(2 * n), 1 + (n > 10)] if n <= 20 else [])] for n in range(41)]
    lines = [[heading, FEED, heading, FUEL], *lines]
    assert reduce(lines, end="2024-03-14 00:20") == pytest.approx([1, 1])
    assert reduce(lines, start="2024-03-14 00:22") == pytest.approx([1, 2])


@pytest.mark.parametrize(
    "other", [lambda n: at(-900 - n // 5), lambda n: at(n + 0.5) if n in (2, 5) else ""]
)
def test_another_date_between_the_columns_dates_none_of_them(reduce, other):
    lines = [[at(n), 1, other(n), 2] for n in range(9)]
    assert reduce([["Time", FEED, "Service date", FUEL], *lines]) == [1, 2]
    assert reduce.log.unread == ["'Service date'"]


def test_the_unit_of_the_case_is_not_taken_for_another_number(reduce):
    lines = [["Tag", "Time", "Value"], *(["FT", at(n), 1.7] for n in range(3))]
    with pytest.raises(InputError, match=r"'FT'.* has no unit"):
        reduce(lines, {"columns": {"FT": "cake.flow"}})


def test_a_window(reduce):
    lines = [["time", FEED], *([at(60 * n), 1 + n // 24] for n in range(72))]
    lines[3][1] = "broken"
    assert reduce(lines, start="15.03.2024", end=date(2024, 3, 15)) == [2]
    assert reduce.found.period == "2024-03-15 00:00 to 2024-03-15 23:00"
    assert reduce(lines, start=at(60 * 47), end="2024-03-16 00:00") == [2.5]
    for start, end, message in (
        ("2025-01-01", None, "no row lies in the window.* 2024-03-14 00:00 to 2024-03-16 23:00"),
        ("2024-03-16", "2024-03-15", "before its start"),
        ("03/04/2024", None, "date_order"),
        ("Monday", None, "start: 'Monday' is not a date"),
        ("2024-03-15 00:00Z", None, "names a time zone"),
    ):
        with pytest.raises(InputError, match=message):
            reduce(lines, start=start, end=end)


def test_a_window_is_on_the_clock_of_the_log_unless_it_names_a_zone(reduce):
    lines = [["time", FEED], *([f"2024-07-01T0{n}:00+02:00", 1 + n] for n in range(7))]
    assert reduce(lines, start="2024-07-01 02:00") == [5]
    assert reduce(lines, start="2024-07-01 02:00Z") == [6]


@pytest.mark.parametrize(
    ("address", "typed", "value", "uncertainty"),
    [
        ("cake.dryness", "22.5 ± 2.5 %DS", 0.225, 0.025),
        ("cake.dryness", "(22,5 +/- 2,5) %", 0.225, 0.025),
        ("cake.dryness", "22.5 %DS +- 2.5 points", 0.225, 0.025),
        ("cake.dryness", "20 %DS ± 5 % of reading", 0.2, 0.01),
        ("cake.temperature", "50 ± 9 °F", 283.15, 5),
        ("cake.temperature", "10 °C ± 3 K", 283.15, 3),
        ("air.dry_flow", "3.6 t/h ± 10 %", 1, 0.1),
        ("air.pressure", "0.1 ± 0.02 barg", 111325, 2000),
    ],
)
def test_a_constant(reduce, address, typed, value, uncertainty):
    reduce([[FEED], [1]], constants={address: typed})
    assert reduce.found.means[1][1:] == pytest.approx((value, uncertainty / 1.96))


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("22 %DS", "with its uncertainty"),
        ("22 ± 0 %DS", "above 0"),
        ("22 ± 2", "22"),
        ("22 %DS ± 2 %", "not clear"),
        ("22 %DS ± 2", "no unit"),
        ("122 ± 2 %DS", "impossible"),
    ],
)
def test_a_doubtful_constant_is_refused(reduce, typed, message):
    with pytest.raises(InputError, match=f"constant 'cake.dryness'.*{message}"):
        reduce([[FEED], [1]], constants={"cake.dryness": typed})


def test_constants_carry_their_uncertainty_into_the_figures(tmp_path):
    mapping = tmp_path / "map.toml"
    constants = '[constants]\ncake.dryness = "30 ± 1 %DS"\n"dryer.product.dryness" = "90 ± 2 %DS"\n'
    mapping.write_text((FILES / "map.toml").read_text("utf-8") + constants, encoding="utf-8")
    flags = "--from", "2024-03-05 08:03", "--to", "2024-03-05 08:15", "--json"
    flags += "--mapping", mapping, "--constant", "cake.dryness=22.5 +- 2.5 %DS"
    found = strict_json(command("audit", FILES / "drum.toml", FILES / "log_remarks.csv", *flags))
    row = found["measured"]["figure"]["values"].index("plant.evaporation")
    spread = 1860 * np.linalg.norm([0.1 * 0.75, 2.5 / 90, 22.5 * 2 / 90**2])
    assert found["hours_used"] == pytest.approx(0.2)
    assert found["measured"]["value"]["values"][row] == pytest.approx(1860 * 0.75)
    assert found["measured"]["uncertainty"]["values"][row] == pytest.approx(spread, rel=1e-4)
