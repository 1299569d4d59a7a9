"""`flowsheet year`: step a case through its weather and print the totals."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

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
    by_address,
    once,
    option,
)
from flowsheet.cli.terminal import Heading
from flowsheet.report.text.columns import listing, paragraph
from flowsheet.report.text.details import table_lines
from flowsheet.table import System
from properties.errors import SolveError
from properties.quantities import format_value
from units.framework.unit import Series

if TYPE_CHECKING:
    from flowsheet.studies import Year

_JOIN = "Join rules with ';', or keep one."

_BY_MONTH = {
    "hours": "hours",
    "failed_hours": "failed",
    "feed": "feed",
    "product": "product",
    "product_dryness": "dryness",
    "plant.evaporation": "evaporation",
    "plant.heat": "heat",
    "plant.electricity": "electricity",
}
_MOST_MONTHS = 24


def year(
    path: CasePath,
    weather: WeatherFile = None,
    changes: Changes = None,
    schedules: Annotated[
        Words,
        option(
            "--schedule",
            "ADDRESS=RULES",
            'Let an input or target change, as in "cake.dryness=Nov-Mar: 20 %; else: 24 %" or '
            '"air.temperature=weather.temperature". Repeatable.',
        ),
    ] = None,
    tables: Annotated[
        list[Path] | None, option("--table", "FILE", "Schedules in CSV or xlsx. Repeatable.")
    ] = None,
    operating: Annotated[
        Words,
        option(
            "--operating",
            "[UNIT=]WHEN",
            'When the plant runs, as in "Mon-Fri 06-22", or the line of one unit. Repeatable.',
        ),
    ] = None,
    design: Annotated[
        Words, option("--design", "ADDRESS=VALUE", "A change for sizing only. Repeatable.")
    ] = None,
    hold: Annotated[
        Words, option("--hold", "ADDRESS", "Fix this at its design value too. Repeatable.")
    ] = None,
    release: Annotated[
        Words, option("--release", "ADDRESS", "Let this size vary by the hour. Repeatable.")
    ] = None,
    wanted: Wanted = None,
    out: Annotated[Path | None, option("--out", "FILE.csv", "Write the hourly table.")] = None,
    out_monthly: Annotated[
        Path | None, option("--out-monthly", "FILE.csv", "Write the monthly table.")
    ] = None,
    reports: Reports = None,
    system: Units = "metric",
    as_json: AsJson = False,
    date_order: DateOrder = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
    plugins: Plugins = None,
) -> None:
    """Step a case through its weather, hour by hour."""
    from flowsheet import studies

    case = open_case(path, changes, plugins, weather)
    inputs = (*case.inputs, *(tables or ()))
    outputs = Outputs(inputs, {"hourly": out, "monthly": out_monthly}, system, as_json, reports)
    lines = [text.rpartition("=") for text in operating or ()]
    result = studies.year(
        case.plant,
        schedules=by_address("--schedule", schedules, _JOIN),
        operating=once(
            "--operating", [(n.strip() or "plant", when) for n, _, when in lines], _JOIN
        ),
        tables=tables or (),
        get=wanted or (),
        design=by_address("--design", design),
        hold=hold or (),
        release=release or (),
        date_order=date_order,
        decimal=decimal,
        sheet=sheet,
    )
    if result.failed_hours == result.hours:
        raise SolveError(result.warnings[0].message)
    closing = (
        f"Change of stock included, water closes to {result.closure.water:.0e} and energy to "
        f"{result.closure.energy:.0e} of what flows."
    )
    outputs.deliver(result, _summary, case.warnings, closing)


def _summary(result: "Year", system: System) -> Iterator[str]:
    yield from map(Heading, paragraph(result.plant.name))
    yield from paragraph(f"Weather: {result.weather}, {result['period']}")
    if result.held:
        yield from ("", Heading("Held as designed"))
        sizes = {name: result.design.plant.address(name).dimension for name in result.held}
        yield from listing(
            [(n, format_value(result.design.si(n), d, system)) for n, d in sizes.items() if d]
        )

    span = {0: "a part year, not scaled", 1: "one year"}.get(result.whole_years)
    yield ""
    yield Heading(
        f"Totals of {result.hours:,} h ({span or f'{result.whole_years} years together'}), "
        f"{result.failed_hours:,} failed{' and left out' if result.failed_hours else ''}"
    )
    yield from listing(
        [
            (name, format_value(values[0], dimension, system))
            for name, (dimension, values) in result.totals.columns.items()
            if dimension and name not in ("hours", "failed_hours")
        ]
    )

    by_month = len(result.monthly["period"]) <= _MOST_MONTHS
    table = result.monthly if by_month else result.annual
    marked = zip(table["period"], table["coverage"], strict=True)
    columns = {"period": Series(None, [p + " (part)" * (c == "part") for p, c in marked])}
    columns |= {short: table.columns[name] for name, short in _BY_MONTH.items()}
    yield from ("", Heading("By month" if by_month else "By year"), *table_lines(columns, system))


COMMAND = year
