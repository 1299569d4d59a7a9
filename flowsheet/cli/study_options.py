"""The options that the studies share, and the one way in which their results are put out."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from flowsheet.cli import terminal
from flowsheet.cli.cases import split_assignment
from flowsheet.cli.reports import command_line
from flowsheet.cli.terminal import Heading
from flowsheet.output import check_destinations
from flowsheet.report.forms import check_reports
from flowsheet.report.text.columns import INDENT, paragraph
from flowsheet.table import System
from properties.errors import InputError, faults_at
from units.framework.notice import Notice

if TYPE_CHECKING:
    from flowsheet.studies.common.study import Study

AnyStudy = TypeVar("AnyStudy", bound="Study")
Words = list[str] | None

_INTERRUPTED = 130  # the shell's status for Ctrl-C


def option(flag: str, metavar: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=meaning)


Wanted = Annotated[Words, option("--get", "ADDRESS", "Add this to the tables. Repeatable.")]
Out = Annotated[Path | None, option("--out", "FILE.csv", "Write the table.")]
Units = Annotated[System, typer.Option("--units", help="The units to print and write in.")]
AsJson = Annotated[
    bool, typer.Option("--json", help="Print all tables and warnings as one JSON object.")
]
Workers = Annotated[
    int | None, option("--workers", "N", "Processes to solve in. Default: one for each core.")
]
Scheduler = Annotated[
    str | None, option("--scheduler", "ADDRESS", "Solve on this dask.distributed cluster.")
]
DateOrder = Annotated[
    str | None, option("--date-order", "dmy|mdy|ymd", "How to read 03/04/24 in a table.")
]
Decimal = Annotated[str | None, option("--decimal", "point|comma", "The decimal mark in a table.")]
Sheet = Annotated[str | None, option("--sheet", "NAME", "The sheet of a workbook.")]


@dataclass(frozen=True)
class Outputs:
    """Where a result goes. Make it before the study runs: it refuses what could not be written."""

    inputs: Sequence[Path]  # the files that no output may replace
    files: Mapping[str, Path | None] = field(default_factory=dict)  # by the name of their table
    system: System = "metric"
    as_json: bool = False
    reports: Sequence[Path] | None = None

    def __post_init__(self) -> None:
        tables = list(filter(None, self.files.values()))
        check_destinations([*tables, *(self.reports or ())], self.inputs)
        for file in tables:
            if file.suffix.lower() != ".csv":
                raise InputError(
                    f"{file}: the table is written as CSV.", fix="End its name in .csv."
                )
        check_reports(self.reports or (), self.inputs)

    @contextmanager
    def resumable(self, table: str) -> Iterator[Path | None]:
        """Gives the runner's journal, which lies beside this table's file until that is written."""
        from flowsheet.studies.common.csv_file import write_csv
        from flowsheet.studies.common.runner.points import Interrupted

        file = self.files.get(table)
        journal = file and file.with_name(f"{file.name}.partial")
        try:
            yield journal
        except Interrupted as stop:
            terminal.tell(str(stop))
            if file is None:
                terminal.tell("With --out, a study keeps its finished points and can resume.")
            elif stop.table is not None:
                write_csv(stop.table, file, system=self.system, inputs=self.inputs)
            raise typer.Exit(_INTERRUPTED) from None
        if journal:
            journal.unlink(missing_ok=True)

    def deliver(
        self,
        result: AnyStudy,
        summary: Callable[[AnyStudy, System], Iterable[str]],
        warnings: Iterable[Notice] = (),
        closing: str = "",
    ) -> None:
        """Write the tables and reports, then print JSON, or the summary and all warnings.

        `warnings` are those about the command line. `closing` is a last paragraph.
        """
        from flowsheet.studies.common.csv_file import write_csv

        result = replace(result, warnings=(*result.warnings, *warnings))
        for name, file in self.files.items():
            if file:
                table = result._tables_in(self.system)[name]
                write_csv(table, file, system=self.system, inputs=self.inputs)
        if self.reports:
            from flowsheet.report.files import write_reports

            command = command_line.get()
            write_reports(result, self.reports, self.system, inputs=self.inputs, command=command)
        if self.as_json:
            terminal.show([json.dumps(result.to_dict(self.system), allow_nan=False)])
        else:
            last = ["", *paragraph(closing)] if closing else []
            terminal.show([*summary(result, self.system), *_warning_lines(result), *last])


def _warning_lines(result: "Study") -> Iterator[str]:
    yield from ("", Heading("Warnings") if result.warnings else "No warnings.")
    for warning in result.warnings:
        yield from paragraph(warning.counted(result.solves_are), INDENT, 2 * INDENT)


def by_address(flag: str, texts: Words, fix: str = "Keep one.") -> dict[str, str]:
    """The ADDRESS=VALUE texts of a repeatable option."""
    with faults_at(flag):
        pairs = [split_assignment(text) for text in texts or ()]
    return once(flag, pairs, fix)


def varied(texts: Words, changes: Words) -> dict[str, str]:
    """What --vary gives, which must not undo a --set."""
    found = by_address("--vary", texts)
    for name in by_address("--set", changes):
        if name in found:
            raise InputError(f"--set and --vary both give '{name}'.", fix="Remove one of the two.")
    return found


def once(flag: str, pairs: Iterable[tuple[str, str]], fix: str = "Keep one.") -> dict[str, str]:
    found: dict[str, str] = {}
    for name, value in pairs:
        if name in found:
            raise InputError(f"{flag}: '{name}' is given twice.", fix=fix)
        found[name] = value
    return found
