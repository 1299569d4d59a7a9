"""A report as a workbook. Numbers are numbers, at full precision, and text is never a formula."""

import io
import re
from collections.abc import Sequence
from datetime import datetime
from math import floor, isfinite, log10
from numbers import Real
from statistics import median
from typing import Any

from xlsxwriter import Workbook

from flowsheet.report.book import FONT, HEADER, LINE, LONGEST_NAME, Book, lines_of, side
from flowsheet.report.content import Content
from flowsheet.report.list_sheets import list_sheet, widths_of, write_list
from flowsheet.table import Table
from flowsheet.typography import heading
from properties.errors import InputError

_MOST_ROWS, _MOST_COLUMNS = 1_048_000, 16_384  # Excel's limits
_NARROWEST, _WIDEST, _WIDEST_HEADER = 9, 48, 16  # in characters
_DIGITS = 4
_SUMMARY_WIDTHS = (15,) * 5  # the least that its table takes
_TIMES = ("time", "period")  # in any other column, "2024-03" may be a name

_TITLES = {"units": "Units of the model, with its feeds and junctions"}
_OF_ONE_TRAIN = ("streams", "units", "balances", "data_sheets")
_CODE = {"font_name": "Consolas", "font_size": 8}


def workbook(content: Content) -> bytes:
    file = io.BytesIO()
    book = _Book(Workbook(file, {"in_memory": True, "default_format_properties": FONT}), content)
    book.summary()
    for name in _sheet_order(content):
        if (shown := content.lists.get(name)) and shown.rows:
            list_sheet(book, shown)
        elif not shown and content.tables[name].row_count:
            book.table_sheet(name)
    if content.diagrams:
        from flowsheet.report.picture_sheets import picture_sheets

        picture_sheets(book)
    for (unit, name), table in content.profiles.items():
        page = book.sheet(f"{unit[: max(12, LONGEST_NAME - 1 - len(name))]} {name}")
        book.table(page, table)
    book.case()
    book.book.close()
    return file.getvalue()


def _sheet_order(content: Content) -> list[str]:
    """A list with no table follows the inputs, so that the first sheets keep their places."""
    names = list(content.tables)
    after = names.index("settings") if content.diagrams else names.index("inputs") + 1
    names[after:after] = [name for name in content.lists if name not in names]
    return [name for name in names if name != "summary"]


def number_format(size: float, whole: bool = False) -> str:
    """The Excel format that shows four digits of a number of this size."""
    if size and not 1e-4 <= size < 1e12:
        return "0.000E+00"
    decimals = 0 if whole or not size else max(0, _DIGITS - 1 - floor(log10(size)))
    return "#,##0" + ("." + "0" * decimals if decimals else "")


def _as_date(text: str) -> datetime | None:
    """Of an hour or a month, as the studies write them. Excel's calendar starts in 1900."""
    if not re.fullmatch(r"(19(?!00)|2\d)\d\d-\d\d(-\d\d \d\d:\d\d)?", text):
        return None
    try:
        return datetime.fromisoformat(text if len(text) > 7 else f"{text}-01")
    except ValueError:
        return None


class _Book(Book):
    def table_sheet(self, name: str) -> None:
        """Only a tender has a note under a table, since programs read the others' sheets."""
        content, title = self.content, _TITLES.get(name, heading(name))
        note = content.train_note * (name in _OF_ONE_TRAIN)
        page = self.sheet(heading(name), title + "; in a train, of one" * bool(note))
        row = self.table(page, content.tables[name])
        if content.leads_with_lists:
            self.text(page, row + 1, 0, note)

    def table(self, page: Any, table: Table, top: int | None = None) -> int:
        """Write a table and return the next free row. With no `top`, it fills the sheet."""
        headers, rows = table.printed(self.content.system)
        if len(rows) > _MOST_ROWS or len(headers) > _MOST_COLUMNS:
            raise InputError(
                f"The table '{page.name}' is too large for a sheet.", fix="Write a .csv."
            )
        if top is None:
            top = self.top
            page.freeze_panes(top + 1, 1)
            page.repeat_rows(top)
        lines = 1
        if self.content.leads_with_lists:
            headers = [header[0].upper() + header[1:].replace("_", " ") for header in headers]
        for column, (header, series) in enumerate(
            zip(headers, table.columns.values(), strict=True)
        ):
            values = [row[column] for row in rows]
            if series.dimension is None:
                width = self._mixed(page, top + 1, column, values, header in _TIMES)
            else:
                width = self._numbers(page, top + 1, column, values)
            width = max(
                width, _NARROWEST, min(len(header), _WIDEST_HEADER), *map(len, header.split())
            )
            lines = max(lines, lines_of(header, width))
            page.set_column(column, column, min(width, _WIDEST) + 2)
            numeric = series.dimension is not None or header.lower() == "value"
            self.text(page, top, column, header, **HEADER, **side(numeric, column))
        page.set_row(top, LINE * lines + 3)
        words = [n for n, series in enumerate(table.columns.values()) if series.dimension is None]
        for at, row in enumerate(rows if words else (), top + 1):
            if (lines := max(lines_of(str(row[n]), _WIDEST) for n in words)) > 1:
                page.set_row(at, LINE * lines + 1)
        return top + 1 + len(rows)

    def _numbers(self, page: Any, top: int, column: int, values: Sequence[float | None]) -> int:
        """Write a column in one format, and return its width. Very small values get their own."""
        numbers = [(row, v) for row, v in enumerate(values, top) if v is not None and isfinite(v)]
        sizes = [abs(value) for _, value in numbers if value] or [0.0]
        # Rounding noise beside real values must not choose the format.
        least = 1e-9 * max(sizes)
        typical = median(size for size in sizes if size >= least)
        pattern = number_format(typical, all(size % 1 == 0 for size in sizes))
        look = self.style(num_format=pattern, valign="top")
        for row, value in numbers:
            small = least <= abs(value) < typical / 100  # the column's format could show it as 0
            own = (
                self.style(num_format=number_format(abs(value), value % 1 == 0), valign="top")
                if small
                else look
            )
            page.write_number(row, column, value + 0.0, own)
        return max(10, len(f"{-max(sizes):,.0f}") + len(pattern.partition(".")[2]) + 1)

    def _mixed(self, page: Any, top: int, column: int, values: Sequence[Any], times: bool) -> int:
        width = 0
        for row, value in enumerate(values, top):
            if isinstance(value, Real) and not isinstance(value, bool):
                number, width = float(value), max(width, 14)
                if isfinite(number):
                    pattern = number_format(abs(number), abs(number - round(number)) < 1e-9)
                    look = self.style(num_format=pattern, valign="top")
                    page.write_number(row, column, number + 0.0, look)
            elif times and isinstance(value, str) and (moment := _as_date(value)):
                width = max(width, len(value))
                look = self.style(num_format="yyyy-mm-dd hh:mm"[: len(value)], align="left")
                page.write_datetime(row, column, moment, look)
            elif value is not None:
                text = str(value)
                width = max(width, len(text))
                self.text(
                    page,
                    row,
                    column,
                    text,
                    valign="top",
                    text_wrap=len(text) > _WIDEST,
                    **side(False, column),
                )
        return width

    def summary(self) -> None:
        content, page, row = self.content, self.sheet("Summary"), self.top
        page.hide_gridlines(2)
        self.text(page, row, 0, content.title, bold=True, font_size=14)
        units = "US" if content.system == "us" else "metric"
        self.text(page, row + 1, 0, f"{content.version}, {content.kind}, {units} units")
        listed = content.overview.as_list() if content.overview else content.lists.get("summary")
        widths = widths_of(listed) if listed else _SUMMARY_WIDTHS
        row = self.prose(page, row + 2, content.sentences, widths) + 1
        if listed:
            row = self.prose(page, write_list(self, page, listed, row) + 1, listed.notes, widths)
            row += bool(listed.notes)
        elif content.figures:
            row = self.table(page, content.tables["summary"], row) + 1
            if addition := content.addition:
                row = self.table(page, content.tables[addition.main_table], row)
                row = self.prose(page, row, [addition.footnote], widths) + 1
        else:
            page.set_column(0, 4, 22)
        self.text(page, row, 0, "Warnings" if content.warnings else "No warnings.", bold=True)
        texts = [warning.counted(content.solves_are) for warning in content.warnings]
        self.prose(page, row + 1, texts, widths)

    def case(self) -> None:
        content, page = self.content, self.sheet("Case")
        page.set_column(0, 0, 90)
        page.set_default_row(10)
        if not content.other_cases:
            page.set_portrait()
        notes = [content.version, *filter(None, [content.command])]
        notes += [f"{file.name}: SHA-256 {file.sha256 or 'unknown'}" for file in content.files]
        lines = [f"# {' '.join(note.splitlines())}" for note in notes]
        for row, line in enumerate([*lines, *content.case_text.split("\n")], self.top):
            self.text(page, row, 0, line, **_CODE)
        for column, (name, text) in enumerate(content.other_cases, 1):
            page.set_column(column, column, 90)
            title = f"# {' '.join(name.splitlines())}{'' if text else ': no solution'}"
            for row, line in enumerate([title, *text.split("\n")], self.top):
                self.text(page, row, column, line, **_CODE)
