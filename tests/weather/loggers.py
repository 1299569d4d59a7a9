"""A synthetic logger, and reading what it wrote."""

from datetime import datetime, timedelta

HEAD = "Time,Temperature [°C],RH [%],GHI [W/m2],Pressure [hPa],Wind [m/s]"


def summary(weather):
    celsius, sun = weather.mean_temperature - 273.15, weather.irradiation / 3.6e6
    return weather.hours, round(celsius, 2), round(sun, 1)


def logged(count=72, start=datetime(2024, 5, 13), minutes=60):
    """The temperature rises by 0.1 K an hour, and the sun shines from 8 to 16."""
    times = [start + timedelta(minutes=minutes * n) for n in range(count)]
    return [
        [
            f"{t:%Y-%m-%d %H:%M}",
            round(n * minutes / 600 % 50, 4),
            50,
            600 * (8 <= t.hour < 16),
            999,
            3,
        ]
        for n, t in enumerate(times)
    ]


def said(weather, words):
    return any(words in note for note in weather.notes)
