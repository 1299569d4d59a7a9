"""Other services' layouts, stand-in columns and the site's clock. What is written is synthetic."""

from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from properties.errors import InputError
from properties.weather import example_weather, read_weather
from properties.weather.sun import above_the_air
from tests.weather.loggers import HEAD, logged, said, summary

CLEAN = (72, 3.55, 14.4)


def test_knmi(read):
    head = (
        "# T = temperature (in 0.1 degrees)\n# STN,YYYYMMDD,  HH,  DD,  FH,  T,  Q,  RH,  P,  U\n#"
    )
    rows = [
        [260, f"202405{13 + n // 24}", n % 24 + 1, 20, 30, n, r[3] * 0.36, -1, 10130, 50]
        for n, r in enumerate(logged())
    ]
    weather = read(rows, head)
    assert summary(weather) == CLEAN and (weather.relative_humidity == 0.5).all()
    assert (weather.mean_pressure, weather.wind_speed[0]) == approx((101_300, 3))
    assert str(weather.local_time[0]) == "2024-05-13T02:00:00"  # hour 1 starts at 00:00 UTC


def test_sam(read):
    head = (
        "Source,Latitude,Longitude,Time Zone,Elevation\nmade up,50,6,1,200\n"
        "year,month,day,hour,tdry,rh,gh,pres,wspd,twet"
    )
    weather = read(
        [[2024, 5, 13 + n // 24, n % 24, *r[1:], 9] for n, r in enumerate(logged())], head
    )
    assert summary(weather) == CLEAN and weather.mean_pressure == 99_900
    assert weather.zone.offset == 3600 and said(weather, "Not read: 'twet'")


@pytest.mark.parametrize(
    ("head", "row", "stamp_ends"),
    [
        (
            "STATIONS_ID;MESS_DATUM;TT_TU;RF_TU;FG_LBERG;P;P0;F;eor",
            "433;{t:%Y%m%d%H};15;70;{joules};1013;990;3;eor",
            True,
        ),
        (
            "year,month,day,hour,temp,temp_source,rhum,prcp,wspd,pres,GHI [W/m2]",
            "{t:%Y,%m,%d,%H},15,metar,70,0,10.8,1013,{sun}",
            False,
        ),
        (
            "valid_time,t2m,d2m,ssrd,sp,Wind [m/s]",
            "{t:%F %T},288.15,282.73,{joules}e4,99000,3",
            True,
        ),
        (
            "Slope: 0 deg.\ntime,P,Gb(i),Gd(i),Gr(i),H_sun,T2m,WS10m,RH",
            "{t:%Y%m%d:%H}10,990,{sun},0,0,20,15,3,70",
            False,
        ),
    ],
    ids=["DWD", "Meteostat", "ERA5", "PVGIS"],
)
def test_a_service_that_states_no_units_and_keeps_utc(read, head, row, stamp_ends):
    times = [datetime(2023, 6, 13) + timedelta(hours=n) for n in range(48)]
    suns = [500 * (8 <= t.hour - stamp_ends < 16) for t in times]
    rows = [[row.format(t=t, sun=s, joules=s * 0.36)] for t, s in zip(times, suns, strict=True)]
    weather = read(rows, head, time_zone="Europe/Berlin")
    assert summary(weather) == (48, 15, 8) and weather.wind_speed == approx(3)
    assert weather.relative_humidity == approx(0.7, abs=0.002)
    assert str(weather.local_time[weather.irradiance > 0][0]) == "2023-06-13T10:00:00"
    assert weather.pressure_assumed or weather.mean_pressure == 99_000


@pytest.mark.parametrize(
    ("head", "message"),
    [
        ("Slope: 35 deg.\ntime,T2m,RH,G(i),H_sun", "no column looks like the irradiance"),
        ("Zeit,T [°C],RF [%],Direktstrahlung [W/m2],Diffusstrahlung [W/m2]", "face the sun"),
    ],
)
def test_sunshine_on_another_plane_is_not_taken_as_horizontal(read, head, message):
    with pytest.raises(InputError, match=message):
        read([[*row[:4], 10] for row in logged()], head)


@pytest.mark.parametrize("unit", ["0.1 °C", "1/10 °C", "tenths of degC"])
def test_a_scaled_unit(read, unit):
    rows = [[row[0], n, *row[2:]] for n, row in enumerate(logged())]
    assert summary(read(rows, HEAD.replace("°C", unit))) == CLEAN


@pytest.mark.parametrize(
    ("heading", "options", "at_ten_metres"),
    [
        ("Avg Wind Speed @ 2m [m/s]", {}, 3 / 0.748),  # FAO-56, table 2.9
        ("Wind [m/s]", {"wind_height": 2.0}, 3 / 0.748),
        ("Wind speed 33 ft [m/s]", {}, 3),
    ],
)
def test_wind_is_brought_to_ten_metres(read, heading, options, at_ten_metres):
    rows = logged()
    rows[1][5] = -0.04
    weather = read(rows, HEAD.replace("Wind [m/s]", heading), **options)
    assert weather.wind_speed[:2] == approx([at_ten_metres, 0], rel=1e-3)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(("P [kW]", 12), ("Wind", "NW"), ("Sun [h]", 1), ("RH [mm]", 0), ("Day", "trial")),
        *(("Month", 5), ("Dew point [°C]", "wet"), ("Wind gust [m/s]", 99), ("Stop", 0)),
        *(
            ("Sea level pressure [hPa]", 1030),
            ("Vap Pres (kPa)", 1.2),
            ("Druck [bar]", 6),
            ("SP", 12),
        ),
    ],
)
def test_a_column_that_nothing_uses_is_only_named(read, heading, cell):
    weather = read([[cell, *row] for row in logged()], f"{heading},{HEAD}")
    assert summary(weather) == CLEAN and said(weather, f"Not read: '{heading}'.")


@pytest.mark.parametrize(
    ("head", "sun"),
    [
        ('"Temp, °C (S/N: 1)","RH, % (S/N: 1)","Solar Radiation, W/m² (S/N: 2)"', 1),
        ("Temp - °C,Hum - %,Solar Rad - W/m^2", 1),
        ("Air Temperature in degrees C,RH in %,SW_IN [W m-2]", 1),
        ("Température (°C),Humidité (%),Rayonnement global (W/m²)", 1),
        ("Temperatura (ºC),Humedad relativa (%),Radiación global (W/m2)", 1),
        ("Air Temp (C),Rel Hum (%),Sol Rad (Ly/day)", 86_400 / 41_868),
    ],
)
def test_other_loggers_headings(read, head, sun):
    assert summary(read([[*r[:3], r[3] * sun] for r in logged()], f"Time,{head}")) == CLEAN


def test_a_pressure_under_an_unusual_heading(read):
    rows = [[*row[:4], 85_000, 3] for row in logged()]
    weather = read(rows, HEAD.replace("Pressure [hPa]", "AtmPressure [Pa]"))
    assert weather.pressure == approx(85_000) and said(weather, "read as the pressure")


@pytest.mark.parametrize("by_tag", [False, True])
def test_a_historians_long_form(read, by_tag):
    head = "Tag,Time,Value,Unit,Quality"
    tags = [("TT 9", "°C"), ("RH", "%"), ("Solar radiation", "Wh/m2"), ("FT 1", "t/h")]
    rows = [
        [tag, row[0], value, unit, "Good"]
        for row in logged()
        for (tag, unit), value in zip(tags, row[1:], strict=False)
    ]
    rows[40][2::2] = 55, "Bad"
    rows = sorted(rows) if by_tag else rows
    weather = read(rows, head, temperature_column="TT 9")
    assert summary(weather) == CLEAN and said(weather, "not read: 'FT 1'")
    with pytest.raises(InputError, match="but other values"):
        read([*rows, ["RH", "2024-05-13 05:00", 70, "%", "Good"]], head, temperature_column="TT 9")
    late = [[r[0], r[1].replace(":00", ":30") if "Solar" in r[0] else r[1], *r[2:]] for r in rows]
    with pytest.raises(InputError, match="at different times"):
        read(late, head, temperature_column="TT 9")


def test_a_campbell_loggers_stamp_ends_its_step(read):
    head = "TOA5,Site,CR1000\nTIMESTAMP,AirTC_Avg,RH,SlrW_Avg\nTS,Deg C,%,W/m^2\n,Avg,Smp,Avg"
    weather = read([row[:4] for row in logged(start=datetime(2024, 5, 13, 9))], head)
    assert weather.time[0] == np.datetime64("2024-05-13T08")


def test_all_faults_come_in_one_message(read):
    rows = logged()
    rows[1][0], rows[2][1], rows[3][1], rows[4][2] = "noon", "warm", 300, 500
    with pytest.raises(InputError) as refused:
        read(rows, HEAD.replace("GHI", "X"))
    assert [fault.line for fault in refused.value.faults] == [3, 4, 5, 6, None]


def test_five_dark_days_take_the_usual_day(read):
    rows = logged(720)
    for row in rows[250:370]:
        row[3] = -999
    weather = read(rows)
    assert (weather.irradiance == read(logged(720)).irradiance).all() and said(weather, "120 h")


def test_direct_diffuse_and_dew_point_stand_in_for_what_a_real_year_has_lost(tmp_path):
    import pvlib

    lines = (Path(pvlib.__file__).parent / "data" / "723170TYA.CSV").read_text().splitlines()
    rows = [line.split(",") for line in lines[2:]]
    for number, row in enumerate(rows):
        row[4], row[37] = "-9900", "-9900" if number % 2 else row[37]
    (tmp_path / "tmy3.csv").write_text("\n".join([*lines[:2], *map(",".join, rows)]))
    weather, whole = read_weather(tmp_path / "tmy3.csv"), example_weather("greensboro")
    assert weather.irradiation == approx(whole.irradiation, rel=0.01)
    assert abs(weather.irradiance - whole.irradiance).mean() < 3
    assert abs(weather.relative_humidity - whole.relative_humidity).mean() < 0.01
    assert said(weather, "from the direct and diffuse") and said(weather, "In 4,380 row(s)")


def test_direct_sunshine_needs_the_place(read):
    head = HEAD.replace("GHI", "DNI") + ",DHI [W/m2]"
    with pytest.raises(InputError, match="Set latitude, longitude and time_zone"):
        read([[*row, 0] for row in logged()], head)


def test_fao_56_example_8():
    third_of_september = 24 * 245 + (np.arange(240) + 0.5) / 10
    megajoules = above_the_air(third_of_september, -20.0).mean() * 0.0864
    assert megajoules == approx(32.2, rel=0.01)


def test_unix_times_take_the_zone_of_their_header(read):
    head = (
        "latitude,longitude,utc_offset_seconds,timezone\n34.1,-118.2,-25200,America/Los_Angeles\n\n"
        "time,temperature_2m (°C),relative_humidity_2m (%),shortwave_radiation (W/m²)"
    )
    weather = read([[1715583600 + 3600 * n, *r[1:4]] for n, r in enumerate(logged())], head)
    assert (weather.time == read(logged()).time).all() and not weather.clock_doubt


@pytest.mark.parametrize(("zone", "dawn"), [("Europe/Berlin", (9, 10)), ("UTC-5", (3, 3))])
def test_a_year_in_utc_stays_a_calendar_year_on_the_sites_clock(read, zone, dawn):
    rows, head = logged(8760, datetime(2023, 1, 1)), HEAD.replace("Time", "Time (UTC)")
    weather = read(rows, head, time_zone=zone)
    assert [str(weather.local_time[n])[:13] for n in (0, -1)] == ["2023-01-01T00", "2023-12-31T23"]
    dawns = weather.local_time[np.diff(weather.irradiance, prepend=0) > 0]
    assert (dawns[10].item().hour, dawns[180].item().hour) == dawn
    assert summary(weather)[::2] == (8760, 4.8 * 365)


def test_a_clock_that_may_not_be_the_sites(read):
    assert not read(logged()).clock_doubt
    assert "in UTC" in read(logged(), time_column="Time [UTC]").clock_doubt
    late = [[row[0], *other[1:]] for row, other in zip(logged(), logged(88)[16:], strict=True)]
    assert "centres on 20:00" in read(late).clock_doubt
