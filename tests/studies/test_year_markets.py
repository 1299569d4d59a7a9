"""Tables as markets write them. The values are synthetic, and zoneinfo gives the right hours."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from openpyxl import Workbook

from flowsheet import InputError
from properties.weather import read_weather
from tests.studies.test_year_clock import FLOW, HOUR, flows, save
from tests.weather.loggers import HEAD

__all__ = ["save"]
BERLIN, LONDON, CHICAGO = "Europe/Berlin", "Europe/London", "America/Chicago"


def three_days(site, day):
    first = datetime.fromisoformat(day).replace(tzinfo=ZoneInfo(site))
    count = round((first + timedelta(3)).timestamp() - first.timestamp()) // 3600
    return [(first.astimezone(UTC) + n * HOUR).astimezone(first.tzinfo) for n in range(count)]


def weather_at(save, site, hours, heading="time", write="{:%F %R}".format):
    rows = [[write(hour), 9, 50, 0, 999, 3] for hour in hours]
    return read_weather(save(heading + HEAD[HEAD.index(",") :], rows, "w.csv"), time_zone=site)


def on(zone, form="%F %R"):
    return lambda t: f"{t.astimezone(ZoneInfo(zone)):{form}}"


def hour_of_day(t):
    return round(t.timestamp() - t.replace(hour=0, fold=0).timestamp()) // 3600 + 1


@pytest.mark.parametrize(
    ("site", "day", "head", "write"),
    [
        (BERLIN, "2024-10-26", "time (CEST)", on(BERLIN)),
        (BERLIN, "2024-03-30", "Zeit (MESZ)", on(BERLIN)),
        (BERLIN, "2024-10-26", "time (GMT+02:00)", on(BERLIN)),
        (BERLIN, "2024-10-26", "time (UTC+2)", on("Europe/Helsinki")),
        (BERLIN, "2024-07-01", "time (CEST)", on(BERLIN)),
        (LONDON, "2024-10-26", "time (BST)", on(LONDON)),
        (LONDON, "2024-03-30", "time (GMT)", on(LONDON)),
        (LONDON, "2024-07-01", "time (GMT)", on("UTC")),
        (LONDON, "2024-10-26", "time (CET)", on(BERLIN)),
        (LONDON, "2024-07-01", "time (CET)", on(BERLIN)),
        (CHICAGO, "2024-03-09", "time (CDT)", on(CHICAGO)),
        (CHICAGO, "2024-07-01", "time (CST)", on("Etc/GMT+6")),
        (CHICAGO, "2024-07-01", "time", on("Etc/GMT+6", "%F %R CST")),
        (CHICAGO, "2024-07-01", "time (US/Eastern)", on("America/New_York")),
        (CHICAGO, "2024-07-01", "time (Pacific Time)", on("America/Los_Angeles")),
        (CHICAGO, "2024-07-01", "time_ppt", on("America/Los_Angeles")),
        (CHICAGO, "2024-07-01", "time (Eastern Standard Time)", on("Etc/GMT+5")),
        ("Australia/Sydney", "2024-01-10", "time (Eastern Standard Time)", on("Etc/GMT-10")),
        ("Australia/Adelaide", "2024-01-10", "time (ACST)", on("Australia/Darwin")),
        ("Australia/Adelaide", "2024-04-06", "time", "{:%F %R %Z}".format),
        ("Asia/Kolkata", "2024-02-28", "time", "{:%F %R %Z}".format),
        ("America/Santiago", "2024-09-07", "date,period", lambda t: f"{t:%F},{hour_of_day(t)}"),
    ],
)
def test_a_zones_name_means_what_its_writer_meant(save, site, day, head, write):
    hours = three_days(site, day)
    table = save(f"{head},{FLOW}", [[write(t), n] for n, t in enumerate(hours)])
    assert flows(weather_at(save, site, hours), table)[0].tolist() == list(range(len(hours)))


@pytest.mark.parametrize(
    ("day", "heading", "clock"),
    [
        ("2024-07-01", "time (CET)", "Etc/GMT-1"),
        ("2024-10-26", "time (CET)", BERLIN),
        ("2024-10-26", "time (CEST)", BERLIN),
    ],
)
def test_weather_in_cet_is_on_standard_time_unless_it_jumps(save, day, heading, clock):
    hours = three_days(BERLIN, day)
    weather = weather_at(save, BERLIN, hours, heading, on(clock))
    assert weather.local_time.tolist() == [t.replace(tzinfo=None) for t in hours]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    "write",
    [
        lambda t: f"{t:%F},{t + HOUR:%R}",
        lambda t: f"{t:%F},{t + HOUR:%I %p}",
        lambda t: f"{t - 6 * HOUR:%F},{t:%R}",
        lambda t: f"{t - 6 * HOUR:%F},{t.hour + 1}",
        lambda t: f"{t - 6 * HOUR:%F},{t:%R} - {t + HOUR:%R}",
        lambda t: f"{t + HOUR:%F},{t:%R}",
    ],
)
def test_dates_that_do_not_change_at_midnight(save, write, order):
    hours = three_days(BERLIN, "2023-12-30")
    table = save(f"date,time,{FLOW}", [[write(t), n] for n, t in enumerate(hours)][::order])
    assert flows(weather_at(save, BERLIN, hours), table)[0].tolist() == list(range(72))


def test_two_series_of_one_day_are_not_taken_for_two_days(save):
    hours = three_days(BERLIN, "2024-07-01")
    rows = [[f"{t:%F,%R}", n] for n, t in enumerate(hours[6:24] + hours[:24])]
    with pytest.raises(InputError, match="with another value"):
        flows(weather_at(save, BERLIN, hours[:24]), save(f"date,time,{FLOW}", rows))


@pytest.mark.parametrize("day", ["2024-03-30", "2024-02-28", "2024-10-26"])
@pytest.mark.parametrize(
    ("names", "name"),
    [
        (range(1, 26), hour_of_day),
        ([f"H{n:02}" for n in range(1, 26)], lambda t: f"H{hour_of_day(t):02}"),
        (
            ["1", "2", "3A", "3B", *map(str, range(4, 25))],
            lambda t: f"3{'AB'[t.fold]}" if t.hour == 2 else str(t.hour + 1),
        ),
    ],
)
def test_a_column_for_each_hour(save, tmp_path, day, names, name):
    hours, days = three_days(BERLIN, day), {}
    for n, t in enumerate(hours):
        days.setdefault(t.date(), {})[name(t)] = n
    rows = [["Date", *names, "Mean"]]
    rows += [[date, *(own.get(each, "") for each in names), 7] for date, own in days.items()]
    book = Workbook()
    for row in ([FLOW], *rows):
        book.active.append(row)
    book.save(tmp_path / "plan.xlsx")
    indented = save(FLOW, [["", *row] for row in rows], "indented.csv")
    for table in (save(FLOW, rows), indented, tmp_path / "plan.xlsx"):
        values, _, notes = flows(weather_at(save, BERLIN, hours), table)
        assert values.tolist() == list(range(len(hours))) and "'Mean'" in notes


def test_weekdays_with_a_column_for_each_hour(save):
    weather = weather_at(save, BERLIN, three_days(BERLIN, "2024-07-05"))  # from a Friday
    rows = [["weekday", *(f"{n:02}:00-{n + 1:02}:00" for n in range(24))]]
    rows += [["Mon-Fri", *range(24)], ["Sat-Sun", *range(24, 48)]]
    assert flows(weather, save(FLOW, rows))[0].tolist() == [*range(48), *range(24, 48)]
    with pytest.raises(InputError, match=r"row 2 has a column for each hour.*row above"):
        flows(weather, save("Prices", rows))
