"""`flowsheet audit`: measure a running plant from its log, and check its meters."""

from collections.abc import Iterator, Mapping
from math import isnan
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from flowsheet.cli.cases import CasePath, Changes, WeatherFile, open_case
from flowsheet.cli.plugins import Plugins
from flowsheet.cli.reports import Reports
from flowsheet.cli.study_options import (
    AsJson,
    DateOrder,
    Decimal,
    Outputs,
    Sheet,
    Units,
    Wanted,
    Words,
    option,
)
from flowsheet.cli.terminal import Heading
from flowsheet.report.text.columns import INDENT, grid, listing, paragraph
from flowsheet.report.text.details import table_lines
from flowsheet.table import System, Table
from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.quantities import format_value, from_display, to_display, unit_label

if TYPE_CHECKING:
    from flowsheet.studies import Audit


def audit(
    path: CasePath,
    log: Annotated[Path, typer.Argument(metavar="LOG", help="The logged data, in CSV or xlsx.")],
    mapping: Annotated[
        Path | None,
        option("--mapping", "FILE.toml", "Each column's address, unit and uncertainty."),
    ] = None,
    guarantees: Annotated[
        Words,
        option("--guarantee", "LIMIT", 'As in "plant.specific_heat<=850 kWh/t". Repeatable.'),
    ] = None,
    changes: Changes = None,
    wanted: Wanted = None,
    out: Annotated[Path | None, option("--out", "FILE.csv", "Write the table of meters.")] = None,
    reports: Reports = None,
    system: Units = "metric",
    as_json: AsJson = False,
    date_order: DateOrder = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
    weather: WeatherFile = None,
    plugins: Plugins = None,
) -> None:
    """Measure a running plant from its log, and check its meters."""
    from flowsheet import studies

    case = open_case(path, changes, plugins, weather)
    inputs = (*case.inputs, log, *filter(None, [mapping]))
    outputs = Outputs(inputs, {"meters": out}, system, as_json, reports)
    result = studies.audit(
        case.plant,
        log,
        mapping,
        guarantees=guarantees or (),
        get=wanted or (),
        date_order=date_order,
        decimal=decimal,
        sheet=sheet,
    )
    outputs.deliver(result, _summary, case.warnings, "Every ± is at 95 % confidence.")


def _rows(table: Table, result: "Audit", system: System) -> Iterator[dict[str, str]]:
    """Each cell as text, in the units asked for."""
    for cells in table.rows():
        row = dict(zip(table, cells, strict=True))
        kind = result._dimensions[cells[0]]
        texts = {name: _cell(name, cell, kind, system) for name, cell in row.items()}
        yield texts | {"unit": unit_label(kind, system)}


def _cell(name: str, cell: Any, kind: Dimension, system: System) -> str:
    from flowsheet.studies.auditing.result import SPREADS

    if cell is None or isinstance(cell, str):
        return cell or ""
    if name == "share":
        return f"{round(cell, 1) + 0.0:+.1f} %"
    value = to_display(from_display(cell, kind), kind, system)
    if name in SPREADS:
        value -= to_display(from_display(0.0, kind), kind, system)
    return format_value(round(value, 6), dim.NUMBER, digits=2 if name in SPREADS else 4)


def _spread(row: Mapping[str, str], value: str = "value", spread: str = "uncertainty") -> str:
    return f"{row[value]} ± {row[spread]}" if row[value] else "unknown"


def _amount(row: Mapping[str, str]) -> str:
    return f"{_spread(row)} {row['unit'] * bool(row['value'])}".strip()


def _summary(result: "Audit", system: System) -> Iterator[str]:
    def rows(table: Table) -> list[dict[str, str]]:
        return list(_rows(table, result, system))

    yield from map(Heading, paragraph(result.plant.name))
    hours = f", {result.hours_used:,.1f} of {result.hours_logged:,.1f} h used"
    yield from paragraph(f"Log: {result.period}{'' if isnan(result.hours_used) else hours}")
    yield from ("", Heading("Measured, with no reading adjusted (specific: for a tonne of water)"))
    yield from listing([(r["figure"], _amount(r), r["basis"]) for r in rows(result.measured)])
    yield from ("", Heading("Raw imbalance, in less out"))
    yield from listing(
        [(r["balance"], _amount(r), r["share"], r["basis"]) for r in rows(result.imbalance)]
    )

    yield from ("", Heading("Reconciled"))
    test = result.test
    verdict = "No meter can be checked."
    if test.chance is not None:
        verdict = (
            f"Global test {'passed' if test.passed else 'failed'}: chi-square "
            f"{test.chi_square:.3g} on {test.degrees_of_freedom} degree(s) of freedom, chance "
            f"{test.chance:.2g}. Suspect: {'; '.join(map(' or '.join, result.suspects)) or 'none'}."
        )
    yield from paragraph(verdict, INDENT)
    meters, reconciled = rows(result.meters), ("reconciled", "reconciled_uncertainty")
    lines = [["column", "status", "unit", "measured", "reconciled", "detectable"]]
    for r in meters:
        numbers = [_spread(r, "measured"), _spread(r, *reconciled), r["detectable"]]
        lines.append([r["column"], r["status"], r["unit"], *numbers])
    yield from grid(lines, 3)

    yield from ("", Heading("Against the model"))
    for label, names in (("Set from the log", result.conditions), ("As designed", result.held)):
        yield from paragraph(f"{label}: {', '.join(names) or 'nothing'}.", INDENT)
    lines = [["address", "unit", "reconciled", "model", "difference"]]
    for r in rows(result.figures) + meters:
        name = r.get("figure") or r["address"]
        if name not in result.conditions:
            lines.append([name, r["unit"], _spread(r, *reconciled), r["model"], r["difference"]])
    yield from grid(lines, 2)

    if judged := rows(result.guarantees):
        yield from ("", Heading("Guarantees"))
        yield from listing(
            [(r["guarantee"], f"{r['verdict']}: {_amount(r)} ({r['basis']})") for r in judged]
        )
    yield from ("", Heading("Assumed from the case, where nothing is metered"))
    yield from listing([(r["assumption"], _amount(r)) for r in rows(result.assumed)])
    if result.left_out["cause"]:
        yield from ("", Heading("Left out"), *table_lines(result.left_out.columns, system))


COMMAND = audit
