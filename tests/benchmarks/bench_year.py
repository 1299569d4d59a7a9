"""A year of paddle_line with hourly ambient air, on synthetic weather"""

import sys
import tempfile
from datetime import datetime
from pathlib import Path

from tests.benchmarks.clock import whole_process
from tests.studies.years import synthetic_weather

HEADER = ("What", "Time", "Peak memory")

SCRIPT = """
import sys, flowsheet
plant = flowsheet.load("examples/paddle_line.toml")
plant.units["leak"].set(temperature=None, relative_humidity=None)
plant.set("weather.file", sys.argv[1])
assert flowsheet.studies.year(plant).failed_hours == 0
"""


def rows(options):
    first = None
    with tempfile.TemporaryDirectory() as folder:
        for what, hours in (("one year", 8760), ("ten years", 87_648)):
            weather = synthetic_weather(Path(folder), hours, datetime(2013, 1, 1))
            seconds, megabytes, _ = whole_process(sys.executable, "-c", SCRIPT, str(weather))
            first = first or seconds
            yield what, f"{seconds:.0f} s ({seconds / first:.1f} times one)", f"{megabytes:.0f} MB"
