"""From a file to rows of cells, whatever its encoding, separator or program."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date, time, timedelta
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NamedTuple

from properties.decoding import plain_text
from properties.errors import InputError, TableError, suggest
from properties.tables.cells import Cell, Percent, Uncalculated, is_value
from properties.tables.faults import placed

LARGEST_MB = 200
MOST_ROWS = 2_000_000
MOST_COLUMNS = 2_000
_SAMPLE = 200  # lines that the separator is judged by
_SPACES = " "


class Row(NamedTuple):
    """Its cells end with the last that is filled. `number` is the file's own, from 1."""

    number: int
    cells: list[Cell]


class Grid(NamedTuple):
    rows: list[Row]  # but for the empty ones
    separator: str = ""  # none in a workbook
    widths: Mapping[int, int] = {}  # of each row that ends in empty cells, with them


def read_grid(path: Path, sheet: str | None = None) -> Grid:
    data = _read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise TableError("this is an old or locked Excel file.", fix="Save it as xlsx or CSV.")
    if sheet is not None:
        raise TableError("this is not a workbook, so it has no sheets.", fix="Leave out 'sheet'.")
    text = plain_text(data).rstrip("\x1a\0")
    if "\0" in text or text.startswith(("{", "<?xml", "<!DOCTYPE", "<html", "%PDF")):
        raise TableError("this is not a table.", fix="Save or export it as CSV or xlsx.")
    if text.count("\n") > MOST_ROWS:
        raise _too_long()
    lines = io.StringIO(text).readlines()
    if lines and lines[0].strip('"\n').lower()[:-1] == "sep=":  # Excel's hint
        separator, lines[0] = lines[0].strip('"\n')[-1], "\n"
    else:
        separator = _separator([line for line in lines[: 5 * _SAMPLE] if line.strip()][:_SAMPLE])
    return _kept(_split(lines, separator, strict=True), separator)


def _too_long() -> InputError:
    return TableError(f"a table holds at most {MOST_ROWS:,} rows.", fix="Average it or divide it.")


def _unclosed(row: int) -> InputError:
    cause = f"row {row}: a quotation mark opens a cell and none closes it."
    return placed(TableError(cause, fix="Remove it."), line=row)


def _read_bytes(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise TableError("this is a folder or a device.", fix="Name a file.")
        if path.stat().st_size > LARGEST_MB * 1_000_000:
            raise TableError(
                f"a table holds at most {LARGEST_MB} MB.", fix="Average it or divide it."
            )
        return path.read_bytes()
    except FileNotFoundError:
        close = get_close_matches(path.name, [p.name for p in path.parent.glob("*")], 1, 0.8)
        hint = f"Did you mean '{close[0]}'?" if close else "Check the name and the folder."
        raise TableError("there is no such file.", fix=hint) from None
    except OSError as error:
        raise TableError(f"it cannot be read ({error.strerror}).", fix="Check the name.") from None


def _split(lines: list[str], separator: str, strict: bool = False) -> Iterator[Row]:
    if separator in (_SPACES, ""):
        for number, line in enumerate(lines, 1):
            yield Row(number, [*line.split()] if separator else [line.strip().strip('"')])
        return
    reader, number = csv.reader(lines, delimiter=separator, skipinitialspace=True), 1
    try:
        for cells in reader:
            if strict and reader.line_num > number and "".join(lines[number:][:20]).count('"') < 1:
                raise _unclosed(number)
            yield Row(number, [cell.strip() for cell in cells])
            number = reader.line_num + 1
    except csv.Error:
        if strict:
            raise _unclosed(number) from None


def _separator(lines: list[str]) -> str:
    """The separator that splits most rows. The comma ranks low, since it also marks decimals."""
    scores = {}
    for separator in ("\t", ";", "|", ",", _SPACES):
        enough = all if separator == _SPACES else any
        rows = [cells for _, cells in _split(lines, separator) if len(cells) > 1]
        filled = [cells for cells in rows if enough(map(is_value, cells))]
        headed = any(not any(map(is_value, cells)) for cells in rows) or len(filled) == len(lines)
        wide = any(len(cells) > 2 for cells in filled)
        scores[separator] = len(filled) if headed or wide else 0
    best = max(scores.values())
    if best:
        return next(separator for separator, score in scores.items() if 2 * score >= best)
    return next((mark for mark in "\t;|," if lines and mark in lines[0]), "")


def _kept(rows: Iterable[Row], separator: str = "") -> Grid:
    kept, widths = [], {}
    for row in rows:
        cells = row.cells
        if separator and cells and cells[-1] == "":
            widths[row.number] = len(cells)
        while cells and cells[-1] == "":
            cells.pop()
        if len(cells) > MOST_COLUMNS:
            cause = f"row {row.number}: a table holds at most {MOST_COLUMNS:,} columns."
            raise placed(TableError(cause), line=row.number)
        if row.number > MOST_ROWS:
            raise _too_long()
        if cells:
            kept.append(row)
    return Grid(kept, separator, widths)


def _workbook(data: bytes, sheet: str | None) -> Grid:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > LARGEST_MB * 1_000_000:
                raise TableError(
                    f"a workbook holds at most {LARGEST_MB} MB unpacked.", fix="Divide it."
                )
            formulas = _mentions(archive, "worksheets/", rb"<(?:\w+:)?f[ >]")
            never_opened = _mentions(archive, "workbook.xml", rb'fullCalcOnLoad="(?:1|true)"')
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which are not read
            pages = _pages(data, results=True)
            written = _pages(data, results=False) if formulas else {}
            return _chosen_sheet(
                pages, sheet, lambda name: _sheet_rows(pages[name], written.get(name), never_opened)
            )
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        raise TableError(
            f"this is not a sound xlsx workbook ({type(error).__name__}).",
            fix="If it is a zip archive, unpack it; otherwise save it again as xlsx or CSV.",
        ) from None


def _mentions(archive: zipfile.ZipFile, part: str, pattern: bytes) -> bool:
    return any(re.search(pattern, archive.read(n)) for n in archive.namelist() if part in n)


def _pages(data: bytes, results: bool) -> dict[str, Any]:
    from openpyxl import load_workbook

    pages = load_workbook(io.BytesIO(data), read_only=True, data_only=results).worksheets
    for page in pages:
        page.reset_dimensions()  # some programs write them wrong, which would cut the table short
    return {page.title: page for page in pages}


def _chosen_sheet(
    pages: dict[str, Any], sheet: str | None, rows_of: Callable[[str], list[Row]]
) -> Grid:
    if sheet is not None:
        for title in pages:
            if title.strip().casefold() == sheet.strip().casefold():
                return Grid(rows_of(title))
        raise TableError(f"there is no sheet '{sheet}'.", fix=suggest(sheet, pages))
    shown = {name: rows_of(name) for name, p in pages.items() if p.sheet_state == "visible"}
    filled = {
        title: rows
        for title, rows in shown.items()
        if any(len(row.cells) > 1 and any(map(is_value, row.cells)) for row in rows[1:])
    } or {title: rows for title, rows in shown.items() if rows}
    if len(filled) > 1:
        raise TableError(
            f"several sheets hold data: {', '.join(filled)}.", fix="Name one with 'sheet'."
        )
    rows = next(iter(filled.values()), [])
    if rows and all(len(row.cells) == 1 and isinstance(row.cells[0], str) for row in rows):
        # A CSV file that was opened with the wrong separator and then saved.
        lines = [f"{row.cells[0]}\n" for row in rows]
        separator = _separator(lines[:_SAMPLE])
        parts = _split(lines, separator)
        return _kept((Row(rows[n - 1].number, cells) for n, cells in parts), separator)
    return Grid(rows)


def _sheet_rows(page: Any, written: Any, never_opened: bool) -> list[Row]:
    """`written` is the sheet with formulas in place of their results, if the book has any."""
    if written is None:
        return _kept(Row(n, [*map(_cell, row)]) for n, row in enumerate(page.iter_rows(), 1)).rows
    rows, formulas = [], dict[int, list[tuple[list[Cell], Uncalculated]]]()
    for number, (results, sources) in enumerate(zip(page.rows, written.rows, strict=True), 1):
        cells = [*map(_cell, results)]
        rows.append(Row(number, cells))
        for place, (result, source) in enumerate(zip(results, sources, strict=True)):
            if source.data_type == "f":
                formula = Uncalculated(getattr(source.value, "text", source.value))
                if result.value is None and result.data_type == "n":
                    cells[place] = formula
                elif never_opened:
                    formulas.setdefault(place, []).append((cells, formula))
    for place, found in formulas.items():
        # XlsxWriter saves 0 for each formula, and asks Excel to calculate on opening.
        if all(cells[place] in (0.0, "00:00:00") for cells, _ in found):
            for cells, formula in found:
                cells[place] = formula
    return _kept(rows).rows


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        shown = "".join(cell.number_format.split('"')[::2]).replace("\\%", "")
        return Percent(100.0 * value) if "%" in shown else float(value)
    return "" if value is None else str(value).strip()
