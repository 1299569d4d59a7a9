"""Writing a table as CSV."""

import csv
import io
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from flowsheet.output import write_whole
from flowsheet.table import System, Table

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


def write_csv(
    table: Table,
    path: str | PathLike[str],
    *,
    system: System = "metric",
    inputs: Iterable[Path] = (),
) -> None:
    """Write a table as CSV, under headings that read `name [unit]`.

    The file is written whole or not at all.

    Args:
        table: Any table of a result or a study.
        path: The file to write.
        system: The units to write in, "metric" or "us".
        inputs: Files that must not be overwritten, such as a study's `inputs`.

    Raises:
        InputError: The file is one of `inputs`, or cannot be written.
    """
    write_whole(Path(path), csv_text(table, system), inputs)


def csv_text(table: Table, system: System) -> str:
    text = io.StringIO()
    text.write("\ufeff")  # without this mark Excel garbles ° and umlauts
    writer = csv.writer(text)
    writer.writerow(map(_cell, table.headers(system)))
    writer.writerows(map(_cell, row) for row in table.rows(system))
    return text.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value + 0.0:.12g}"
    if isinstance(value, str) and value.startswith(_STARTS_A_FORMULA):
        return f"'{value}"  # a spreadsheet would run a unit's name such as =1+1
    return value
