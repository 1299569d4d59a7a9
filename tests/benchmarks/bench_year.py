"""A year of paddle_line with hourly ambient air, in one process, on synthetic weather"""

import sys
import tempfile
from datetime import datetime, timedelta
from math import cos, pi
from pathlib import Path

from tests.benchmarks.clock import whole_process

HEADER = ("What", "Time", "Peak memory")

SCRIPT = """
import sys, flowsheet
plant = flowsheet.load("examples/paddle_line.toml")
plant.units["leak"].set(temperature=None, relative_humidity=None)
plant.set("weather.file", sys.argv[1])
assert flowsheet.studies.year(plant, workers=1).failed_hours == 0
"""


def _weather(folder, hours):
    """Hardly any two of its hours are alike, so each needs a solve."""
    lines = ["time,temperature [°C],relative humidity [%],irradiance [W/m2]"]
    for hour in range(hours):
        time, day = datetime(2013, 1, 1) + timedelta(hours=hour), cos(2 * pi * hour / 24)
        celsius = 10.0 - 9.0 * cos(2 * pi * hour / 8760) - 4.0 * day + 2.0 * cos(hour / 17)
        humidity, sun = 70.0 + 15.0 * day + 10.0 * cos(hour / 29), max(0.0, -300.0 * day)
        lines.append(f"{time:%Y-%m-%d %H:%M},{celsius:.3f},{humidity:.2f},{sun:.1f}")
    path = folder / f"synthetic_{hours}.csv"
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def rows(options):
    first = None
    with tempfile.TemporaryDirectory() as folder:
        for what, hours in (("one year", 8760), ("ten years", 87_648)):
            weather = _weather(Path(folder), hours)
            seconds, megabytes, _ = whole_process(sys.executable, "-c", SCRIPT, str(weather))
            first = first or seconds
            yield what, f"{seconds:.0f} s ({seconds / first:.1f} times one)", f"{megabytes:.0f} MB"
