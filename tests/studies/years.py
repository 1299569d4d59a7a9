"""Synthetic weather, and small plants whose years have closed forms."""

from datetime import datetime, timedelta
from math import cos, pi

import numpy as np

import flowsheet
from units import ContactDryer, Silo, SludgeFeed

MONDAY = datetime(2023, 1, 30)  # so that the third day is in February


def temperature(hour):
    return round(5.0 - 8.0 * cos(2 * pi * (hour + 0.5) / 24), 3)


def synthetic_weather(folder, hours=72, start=MONDAY):
    lines = ["time,temperature [°C],relative humidity [%],irradiance [W/m2]"]
    for hour in range(hours):
        sun = max(0.0, -300.0 * cos(2 * pi * (hour + 0.5) / 24))
        time = start + timedelta(hours=hour)
        lines.append(f"{time:%Y-%m-%d %H:%M},{temperature(hour)},{50 + hour % 24},{sun:.1f}")
    path = folder / f"synthetic_{hours}.csv"
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def in_weather(plant, folder, hours=72, start=MONDAY):
    plant.set("weather.file", synthetic_weather(folder, hours, start))
    return plant


def line(**silo):
    """1 t/h of cake at 25 %DS dried to 80 %DS, which evaporates 0.6875 t/h."""
    plant = flowsheet.Flowsheet("Line")
    source = SludgeFeed("cake", flow="1 t/h", dryness="25 %DS").out
    dryer = ContactDryer("dryer", outlet_dryness="80 %DS", shaft_power="20 kW", heat_loss="30 kW")
    if silo:
        store = Silo("silo", **silo)
        plant.connect(source, store.inlet)
        source = store.out
    plant.connect(source, dryer.feed)
    return plant


def column(table, name, unit):
    return np.asarray(table[name].m_as(unit))


def warning(result, code):
    [found] = [w for w in result.warnings if w.code == code]
    return found


def codes(result):
    return {w.code for w in result.warnings} - {"weather_data"}
