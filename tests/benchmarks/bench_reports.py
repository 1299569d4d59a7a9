"""Writing a report of a solved plant or year"""

import tempfile
from functools import partial
from pathlib import Path

import flowsheet
from flowsheet import studies
from tests.benchmarks.clock import ROOT, best_time

FORMS = ("html", "xlsx", "csv", "json", "svg", "png", "pdf")
HEADER = ("Processor time of a report", *FORMS)


def rows(options):
    def load(name):
        return flowsheet.load(ROOT / f"examples/{name}.toml")

    subjects = {name: load(name).solve() for name in ("paddle_line", "heat_pump_belt")}
    subjects["a year of solar_hall"] = studies.year(load("solar_hall"))
    with tempfile.TemporaryDirectory() as folder:
        for name, subject in subjects.items():
            reports = (partial(subject.report, Path(folder, f"report.{form}")) for form in FORMS)
            yield name, *(f"{best_time(report, seconds=0):.2f} s" for report in reports)
