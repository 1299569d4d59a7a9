"""A table with a column for each hour of the day, read as one with a row for each."""

from collections.abc import Callable
from itertools import chain, groupby, repeat
from pathlib import Path

from properties.errors import TableError, faults_at
from properties.tables.cells import is_gap, is_value, text_of
from properties.tables.faults import in_table, placed
from properties.tables.files import Grid, Row, read_grid
from properties.tables.layout import find_layout, split_heading
from properties.tables.stamps import is_clock, split_interval, times_of_day
from properties.tables.table import DataTable
from properties.tables.zones import DAY, HOUR


def read_by_hour(
    path: Path,
    is_wanted: Callable[[str], bool],
    *,
    date_order: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> DataTable:
    """As `read_table`. A wanted name above a row of hours says what their columns hold."""
    with in_table(path), faults_at(path):
        grid, notes = read_grid(path, sheet), list[str]()
        for index, row in enumerate(grid.rows[:50]):
            if hours := _hour_places(row):
                grid = _in_rows(grid, index, hours, is_wanted, notes)
                break
        table = DataTable(str(path), grid, find_layout(grid), date_order, decimal)
    table.notes += notes
    return table


def _hour_places(row: Row) -> list[int]:
    """The cells after the row's first, if they are names for all the parts of a day."""
    if len(row.cells) < 25 or is_value(row.cells[0]):
        return []
    starts = [split_interval(text_of(cell))[0] for cell in row.cells]
    runs = groupby(range(1, len(starts)), lambda place: is_clock(starts[place]))
    places = max(([*run] for are_times, run in runs if are_times), key=len, default=[])
    times = {time % DAY for time in times_of_day([starts[n] for n in places]) if time is not None}
    whole = any(times == set(range(0, DAY, HOUR // parts)) for parts in (1, 2, 4))
    return places if whole else []


def _in_rows(
    grid: Grid, index: int, hours: list[int], is_wanted: Callable[[str], bool], notes: list[str]
) -> Grid:
    above, header = grid.rows[:index], grid.rows[index]
    titles = (text_of(cell) for row in above for cell in row.cells)
    names = {title for title in titles if is_wanted(split_heading(title)[0])}
    if len(names) != 1:
        error = TableError(
            f"row {header.number} has a column for each hour, but no single address above it says "
            "what they hold.",
            fix="Put one in a row above it, such as 'economics.electricity_price [EUR/MWh]'.",
        )
        raise placed(error, line=header.number)
    first = next(iter(grid.rows[index + 1 :]), header).cells
    lead = [  # the dates often have no heading, and neither has an empty column
        name or "date" * (below != "")
        for name, below in zip(header.cells[: hours[0]], chain(first, repeat("")), strict=False)
    ]
    rows = [*above, Row(header.number, [*lead, "hour", *names])]
    for number, cells in grid.rows[index + 1 :]:
        if len(cells) > len(header.cells) and grid.separator == ",":
            error = TableError(
                f"row {number} has more cells than row {header.number} has headings.",
                fix="Name every column; with decimal commas, separate the cells by semicolons.",
            )
            raise placed(error, line=number)
        if cells != header.cells:
            filled = (n for n in hours if n < len(cells) and not is_gap(cells[n]))
            rows += [Row(number, [*cells[: hours[0]], header.cells[n], cells[n]]) for n in filled]
    if unread := [f"'{cell}'" for cell in header.cells[hours[-1] + 1 :]]:
        notes.append(f"Not read: {', '.join(unread)}.")
    return grid._replace(rows=rows)
