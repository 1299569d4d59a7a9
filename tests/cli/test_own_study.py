"""A study that is defined here alone is shown in every form."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import pytest
from pytest import approx

import flowsheet
import flowsheet.cli
from flowsheet.charts import Chart, Curve, Plot, plotted
from flowsheet.cli.cases import CasePath
from flowsheet.cli.job import Job, study_command
from flowsheet.cli.options import Out, option
from flowsheet.studies import Study
from flowsheet.studies.common.study import KeyFigure, frozen_table
from flowsheet.table import Table
from properties import dimensions as dim
from tests.cli.commands import ROOT, command, strict_json
from tests.report.reading import Page, csv_records, records, workbook
from units.framework.unit import Series

CASE = ROOT / "examples/contact_backmix.toml"
POUND = 0.45359237  # kg
EVAPORATION = [flow * (1 - 22 / 90) for flow in (1250, 2500)]  # kg/h, from the water balance


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Turndown(Study):
    study = "turndown"
    kind = "Turndown study"

    table: Table

    @property
    def key_figures(self):
        return {"peak": KeyFigure(max(self.table.columns["water"].values), dim.MASS_FLOW)}

    def sentences(self, system):
        yield f"It ran at {self.table.row_count} loads <b>&"

    def charts(self, system):
        (x, x_label), (y, y_label) = (plotted(self.table, n, system) for n in ("load", "water"))
        yield Chart("Water by load", "A caption.", [Plot("", [Curve(x, y)], x_label, y_label)])


def turndown(
    job: Job,
    path: CasePath,
    least: Annotated[float, option("--least", "SHARE", "The least load.")] = 0.8,
    out: Out = None,
):
    """Solve at part load and at full load."""
    plant, loads, water, failure = job.open(path, table=out), (least, 1.0), [], None
    for load in loads:
        trial = plant.copy()
        trial.set("cake.flow", load * plant.get("cake.flow"))
        try:
            water.append(trial.solve().si("plant.evaporation"))
        except flowsheet.SolveError as error:
            water.append(float("nan"))
            failure = error
    columns = {"load": Series(dim.FRACTION, loads), "water": Series(dim.MASS_FLOW, water)}
    return Turndown(plant=plant, warnings=(), table=frozen_table(columns), failure=failure)


COMMAND = study_command(turndown)


@pytest.fixture(autouse=True)
def installed(tmp_path, monkeypatch):
    (tmp_path / "turndown.py").write_text(f"from {__name__} import COMMAND\n")
    monkeypatch.setattr(flowsheet.cli, "__path__", [*flowsheet.cli.__path__, str(tmp_path)])
    monkeypatch.chdir(tmp_path)
    yield
    sys.modules.pop("flowsheet.cli.turndown", None)


def test_the_terminal_shows_its_sentence_figures_and_table():
    status, out, _ = command("turndown", CASE, "--least", 0.5)
    assert status == 0
    assert " ".join(out.split()).endswith(
        "It ran at 2 loads <b>& peak 1889 kg/h Table load water % kg/h 50 944.4 100 1889 "
        "No warnings."
    )
    assert {"--least", "--set", "--report", "--json"} <= set(
        command("turndown", "--help").out.split()
    )


def test_every_report_holds_its_numbers():
    reports = [f"--report=r.{form}" for form in ("html", "xlsx", "csv")]
    flags = ("--least=0.5", "--units=us", "--out=out.csv", "--json", *reports)
    document, pounds = (
        strict_json(command("turndown", CASE, *flags)),
        approx([water / POUND for water in EVAPORATION]),
    )
    assert (document["study"], document["table"]["water"]["values"]) == ("turndown", pounds)
    assert [float(row["water [lb/h]"]) for row in csv_records(Path("r.csv"))] == pounds
    assert Path("out.csv").read_bytes() == Path("r.csv").read_bytes()

    book = workbook("r.xlsx")
    assert [row["water [lb/h]"] for row in records(book["Table"])] == pounds
    assert "It ran at 2 loads <b>&" in [cell.value for cell in book["Summary"]["A"]]

    html = Path("r.html").read_text(encoding="utf-8")
    page = Page(html)
    assert ["100", "4,164"] in page.rows
    assert all(text in page.text for text in ("Turndown study", "loads <b>&", "Water by load"))
    assert "Water [lb/h]</text>" in html


def test_its_failure_joins_its_document():
    status, out, err = command("turndown", CASE, "--set=cooler.outlet_temperature=130 °C", "--json")
    document = json.loads(out)
    assert (status, document["error"]["reason"]) == (3, "impossible")
    assert document["table"]["water"]["values"] == [None, None]
    assert err.startswith("No solution.") and "cooler" in err
