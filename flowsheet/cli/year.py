"""`flowsheet year`: step a case through its weather and print the totals."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from flowsheet.cli import terminal
from flowsheet.cli.cases import CasePath, Changes, WeatherFile, open_case, split_assignment
from flowsheet.cli.columns import INDENT, listing, paragraph
from flowsheet.cli.details import table_lines
from flowsheet.cli.plugins import Plugins
from flowsheet.cli.terminal import Heading
from flowsheet.core.table import System
from flowsheet.output import check_destination
from properties.errors import InputError, SolveError
from properties.quantities import format_value
from units.base import Series

if TYPE_CHECKING:
    from flowsheet.studies import Year

Words = list[str] | None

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


def _option(flag: str, metavar: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=meaning)


def year(
    path: CasePath,
    weather: WeatherFile = None,
    changes: Changes = None,
    schedules: Annotated[
        Words,
        _option(
            "--schedule",
            "ADDRESS=RULES",
            'Let an input or target change, as in "cake.dryness=Nov-Mar: 20 %; else: 24 %" or '
            '"air.temperature=weather.temperature". Repeatable.',
        ),
    ] = None,
    tables: Annotated[
        list[Path] | None, _option("--table", "FILE", "Schedules in CSV or xlsx. Repeatable.")
    ] = None,
    operating: Annotated[
        Words,
        _option(
            "--operating",
            "[UNIT=]WHEN",
            'When the plant runs, as in "Mon-Fri 06-22", or the line of one unit. Repeatable.',
        ),
    ] = None,
    design: Annotated[
        Words, _option("--design", "ADDRESS=VALUE", "A change for sizing only. Repeatable.")
    ] = None,
    hold: Annotated[
        Words, _option("--hold", "ADDRESS", "Fix this at its design value too. Repeatable.")
    ] = None,
    release: Annotated[
        Words, _option("--release", "ADDRESS", "Let this size vary by the hour. Repeatable.")
    ] = None,
    wanted: Annotated[
        Words, _option("--get", "ADDRESS", "Add this to the tables. Repeatable.")
    ] = None,
    out: Annotated[Path | None, _option("--out", "FILE.csv", "Write the hourly table.")] = None,
    out_monthly: Annotated[
        Path | None, _option("--out-monthly", "FILE.csv", "Write the monthly table.")
    ] = None,
    system: Annotated[System, typer.Option("--units", help="The units to print in.")] = "metric",
    as_json: Annotated[
        bool, typer.Option("--json", help="Print all tables and warnings as one JSON object.")
    ] = False,
    date_order: Annotated[
        str | None, _option("--date-order", "dmy|mdy|ymd", "How to read 03/04/24 in a --table.")
    ] = None,
    decimal: Annotated[
        str | None, _option("--decimal", "point|comma", "The decimal mark in a --table.")
    ] = None,
    sheet: Annotated[str | None, _option("--sheet", "NAME", "The sheet of a --table.")] = None,
    plugins: Plugins = None,
) -> None:
    """Step a case through its weather, hour by hour."""
    from flowsheet import studies
    from flowsheet.studies.results import StudyWarning

    if as_json and system != "metric":
        raise InputError("--json is in metric units. Leave out --units us.")
    case = open_case(path, changes, plugins, weather)
    inputs = (*case.inputs, *(tables or ()))
    _check_outputs([file for file in (out, out_monthly) if file], inputs)
    lines = [text.rpartition("=") for text in operating or ()]
    result = studies.year(
        case.plant,
        schedules=_by_address("--schedule", schedules),
        operating=_once("--operating", [(n.strip() or "plant", when) for n, _, when in lines]),
        tables=tables or (),
        get=wanted or (),
        design=_by_address("--design", design),
        hold=hold or (),
        release=release or (),
        date_order=date_order,
        decimal=decimal,
        sheet=sheet,
    )
    if result.failed_hours == result.hours:
        raise SolveError(result.warnings[0].message)
    result = replace(
        result, warnings=(*result.warnings, *(StudyWarning(*w) for w in case.warnings))
    )
    for table, file in ((result.hourly, out), (result.monthly, out_monthly)):
        if file:
            studies.write_csv(table, file, system=system, inputs=inputs)
    if as_json:
        terminal.show([json.dumps(result.to_dict(), allow_nan=False)])
    else:
        terminal.show(list(_summary(result, system)))


def _check_outputs(files: Sequence[Path], inputs: Sequence[Path]) -> None:
    for file in files:
        check_destination(file, inputs)
        if file.suffix.lower() != ".csv":
            raise InputError(f"{file}: the table is written as CSV. End its name in .csv.")
    if len({file.resolve() for file in files}) < len(files):
        raise InputError("--out and --out-monthly name the same file. Give each its own.")


def _by_address(flag: str, texts: Words) -> dict[str, str]:
    try:
        pairs = [split_assignment(text) for text in texts or ()]
    except InputError as error:
        raise error.at(flag) from None
    return _once(flag, pairs)


def _once(flag: str, pairs: Sequence[tuple[str, str]]) -> dict[str, str]:
    found: dict[str, str] = {}
    for name, value in pairs:
        if name in found:
            raise InputError(f"{flag}: '{name}' is given twice. Join rules with ';', or keep one.")
        found[name] = value
    return found


def _summary(result: "Year", system: System) -> Iterator[str]:
    yield from map(Heading, paragraph(result.plant.name))
    yield from paragraph(f"Weather: {result.weather}, {result['period']}")
    if result.held:
        yield from ("", Heading("Held as designed"))
        sizes = {name: result.design._description.address(name).dimension for name in result.held}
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

    yield from ("", Heading("Warnings") if result.warnings else "No warnings.")
    for warning in result.warnings:
        hours = f" ({warning.solves:,} h)" if warning.solves else ""
        yield from paragraph(f"{warning}{hours}", INDENT, 2 * INDENT)
    yield ""
    yield from paragraph(
        f"Change of stock included, water closes to {result.closure.water:.0e} and energy to "
        f"{result.closure.energy:.0e} of what flows."
    )


COMMAND = year
