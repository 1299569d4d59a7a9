"""`[weather]` in a plant. The files and monthly means here are synthetic."""

import pickle
import subprocess
import sys

import pytest

import flowsheet
from tests.cli.commands import ROOT, command

CASE = ROOT / "examples" / "contact_backmix.toml"


def write(path, celsius, hectopascal=1000):
    rows = [f"2024-05-13 {hour}:00,{celsius},50,100,{hectopascal},2\n" for hour in range(24)]
    path.write_text("time,T [C],RH [%],GHI [W/m2],p [hPa],wind [m/s]\n" + "".join(rows))
    return path


def plant_with(**keys):
    plant = flowsheet.load(CASE)
    for key, value in keys.items():
        plant.set(f"weather.{key}", value)
    return plant


def codes(result):
    return [warning.code for warning in result.warnings if warning.unit == "weather"]


def test_a_file_is_read_once_and_a_result_outlives_it(tmp_path):
    path = write(tmp_path / "site.csv", 5)
    plant = plant_with(file=path)
    first = plant.solve()
    assert plant.copy().solve().state.weather is first.state.weather
    write(path, 15)
    assert plant.solve().si("weather.mean_temperature") == pytest.approx(288.15)
    path.unlink()
    first = pickle.loads(pickle.dumps(first))
    assert first.si("weather.mean_temperature") == pytest.approx(278.15)
    assert first["weather.irradiation"].m_as("kWh/m**2") == pytest.approx(2.4)
    with pytest.raises(flowsheet.InputError, match=r"weather: .*no such file"):
        pickle.loads(pickle.dumps(plant)).solve()


def test_a_station_at_another_height_warns(tmp_path):
    plant = plant_with(file=write(tmp_path / "site.csv", 5, 790))
    assert codes(plant.solve()) == ["weather_data", "weather_pressure"]
    plant.set("plant.altitude", "2100 m")
    assert codes(plant.solve()) == ["weather_data"]


def test_monthly_means_in_the_case():
    plant = plant_with(
        monthly_temperature="25,5 " * 12 + "°C",
        monthly_humidity="70, " * 12 + "%",
        monthly_irradiation="5 " * 12 + "kWh/m2/d",
        latitude=-5,
    )
    assert plant.solve()["weather.irradiation"].m_as("kWh/m**2") == pytest.approx(5 * 365)
    assert plant.solve().si("weather.mean_temperature") == pytest.approx(298.65)
    plant.set("weather.monthly_humidity", "70 71 %")
    with pytest.raises(flowsheet.InputError, match=r"monthly_humidity: .*not twelve"):
        plant.solve()


def test_wind_and_daily_range_are_assumptions_that_can_be_set(tmp_path):
    def assumed(result):
        return {i.address for i in result.inputs() if i.origin == "assumed" and "weather." in i[0]}

    plant = plant_with(
        monthly_temperature="20 " * 12 + "°C",
        monthly_humidity="70 " * 12 + "%",
        monthly_irradiation="5 " * 12 + "kWh/m2/d",
        latitude=0,
    )
    assert assumed(plant.solve()) == {"weather.daily_range", "weather.assumed_wind"}
    assert not assumed(plant_with().solve())
    plant.set("weather.daily_range", "14 K")
    plant.set("weather.assumed_wind", "18 km/h")
    weather = plant.solve().state.weather
    assert weather.temperature.max() - weather.temperature.min() == pytest.approx(14, rel=0.01)
    assert weather.wind_speed == pytest.approx(5.0)
    path = write(tmp_path / "site.csv", 5)
    calm = plant_with(file=path, wind_column="none", assumed_wind="1 m/s").solve()
    assert calm.state.weather.wind_speed == pytest.approx(1.0)
    with pytest.raises(flowsheet.InputError, match="'daily_range' has no use"):
        plant_with(file=path, daily_range="5 K").solve()


def test_a_key_without_effect_is_refused():
    with pytest.raises(flowsheet.InputError, match="'sheet' has no use"):
        plant_with(example="greensboro", sheet="Data").solve()


def test_the_flag_replaces_the_section(tmp_path):
    case = tmp_path / "case.toml"
    plant_with(file=tmp_path / "gone.xlsx", sheet="Data").save(case)
    path = write(tmp_path / "site.csv", 5)
    outcome = command("run", str(case), "--weather", str(path), "--get", "weather.hours")
    assert (outcome.status, outcome.out.strip()) == (0, "weather.hours = 24")


def test_a_plant_without_weather_imports_no_reader():
    code = (
        f"import sys, flowsheet; flowsheet.load({str(CASE)!r}).solve();"
        "print({'pandas', 'pvlib', 'openpyxl', 'properties.tables'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.strip() == "set()", done.stderr
