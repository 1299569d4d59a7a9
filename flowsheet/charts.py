"""Charts as plain data. A study declares them, and `flowsheet.plots` draws them.

A `Plot` is one pair of axes with its marks. Its numbers are in the units that its labels name.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from flowsheet.table import System, Table
from flowsheet.typography import heading, unit_in_print
from properties.dimensions import Dimension
from properties.errors import InputError, suggest
from properties.quantities import to_display, unit_label

Numbers: TypeAlias = NDArray[np.float64]

# Okabe and Ito's colours. Lines also differ in their dashes, for print in grey.
BLUE, RED, GREEN = "#0072b2", "#d55e00", "#009e73"
AMBER, PINK, SKY = "#e69f00", "#cc79a7", "#56b4e9"
INK, GREY, FAINT = "#222222", "#767676", "#e4e4e4"
COLOURS = (BLUE, RED, GREEN, PINK, AMBER, SKY, INK)
MARKERS = "os^Dv"
_DASHES = ("-", "--", "-.", ":")
_MOST_COLUMNS = 4


class Look(NamedTuple):
    """How a line and its points are drawn.

    Attributes:
        colour: Of the line, and of the points' edges.
        dashes: "-", "--", "-." or ":", or "" for no line.
        width: Of the line, in points.
        marker: One of matplotlib's markers, or "" for none.
        size: Of the markers, in points.
        fill: The colour inside the markers, if it differs, or "none".
    """

    colour: str = BLUE
    dashes: str = "-"
    width: float = 1.6
    marker: str = ""
    size: float = 6.0
    fill: str | None = None


def series(number: int, marker: str = "", size: float = 6.0) -> Look:
    """The look of one of several lines."""
    return Look(COLOURS[number % len(COLOURS)], _DASHES[number % len(_DASHES)], 1.6, marker, size)


def dots(colour: str, marker: str = "o", size: float = 6.0, fill: str | None = None) -> Look:
    """The look of points that no line joins."""
    return Look(colour, "", marker=marker, size=size, fill=fill)


class Curve(NamedTuple):
    """Points, or a line through them.

    Attributes:
        x: The points' x values.
        y: Their y values. The line breaks at NaN.
        name: Its entry in the legend, or "" for none.
        look: Its colour, dashes and markers.
    """

    x: Any
    y: Any
    name: str = ""
    look: Look = Look()


class Rule(NamedTuple):
    """An upright line across the plot.

    Attributes:
        x: Where it stands.
        name: Its entry in the legend, or "" for none.
        look: Its colour and dashes.
    """

    x: float
    name: str = ""
    look: Look = Look(GREY, width=0.7)


class Shade(NamedTuple):
    """A shaded area.

    Attributes:
        x: A curve's x values, or the two ends of an upright strip.
        y: The curve's y values, under which it is shaded; None for a strip.
        name: Its entry in the legend, or "" for none.
    """

    x: Any
    y: Any
    name: str


class Bars(NamedTuple):
    """Level bars in a plot that has `rows`, and upright ones in any other.

    Attributes:
        places: The middle of each bar: its row, or its x value.
        lengths: The length of each.
        name: Its entry in the legend, or "" for none.
        colour: One for all, or one for each.
        thickness: As a share of one row; one for all, or one for each.
        base: Where they start, if not at zero.
        errors: Half the length of each bar's whisker.
        hatched: Whether they are hatched and not filled.
    """

    places: Any
    lengths: Any
    name: str = ""
    colour: str | Sequence[str] = BLUE
    thickness: Any = 0.62
    base: float | None = None
    errors: Any = None
    hatched: bool = False


class Histogram(NamedTuple):
    """Bars that touch.

    Attributes:
        heights: The height of each bin.
        edges: The bins' edges, one more than the heights.
        name: Its entry in the legend, or "" for none.
    """

    heights: Numbers
    edges: Numbers
    name: str


class ColourMap(NamedTuple):
    """Values over two axes: contours if the points form a grid, and else coloured dots.

    Attributes:
        x: The points' x values.
        y: Their y values.
        values: What the colour shows.
        label: The label of the colour bar.
    """

    x: Numbers
    y: Numbers
    values: Numbers
    label: str


class Note(NamedTuple):
    """Text to the right of a point.

    Attributes:
        x: The point's x value.
        y: Its y value, or its row.
        text: What to write.
        colour: Of the text.
    """

    x: float
    y: float
    text: str
    colour: str = INK


class Failures(NamedTuple):
    """A cross at each point that has no solution.

    Attributes:
        x: The points' x values.
        y: Their y values. With None, the crosses stand on the x axis.
    """

    x: Any
    y: Any = None


Mark = Curve | Rule | Shade | Bars | Histogram | ColourMap | Note | Failures


class Plot(NamedTuple):
    """One pair of axes. Each mark that has a name is entered in the legend.

    Attributes:
        title: Shown above it, except in a report, which shows the chart's title.
        marks: What is drawn, in order.
        x_label: With the unit, as `plotted` gives it.
        y_label: Likewise.
        rows: Names that take the place of the y axis, at 0, 1, 2, ... from the top down.
        ticks: Names along the x axis, at 0, 1, 2, ... An empty name has no tick.
        x_limits: The ends of the x axis. By default, they fit the marks.
        y_limits: Likewise for the y axis.
        grid: Which axes have grid lines: "x", "y" or "both". With `rows`, only x has.
        legend_title: Shown above the legend.
    """

    title: str
    marks: Sequence[Mark]
    x_label: str
    y_label: str = ""
    rows: Sequence[str] = ()
    ticks: Sequence[str] = ()
    x_limits: tuple[float, float] | None = None
    y_limits: tuple[float, float] | None = None
    grid: str = "both"
    legend_title: str = ""


class Chart(NamedTuple):
    """Plots for a report, one above another on the same x axis.

    Attributes:
        title: Its heading, as plain text.
        caption: How to read it, as plain text.
        panels: Each is a `Plot`, or a function that draws when given `ax` and `system`.
        height: In inches. By default, it follows from the number of rows or panels.
    """

    title: str
    caption: str
    panels: Sequence[Plot | Callable[..., object]]
    height: float | None = None


def bar_plot(
    title: str, names: Sequence[str], values: Numbers, label: str, errors: Sequence[str] = ()
) -> Plot:
    """A plot with a level bar for each name, and its number beside it.

    Args:
        title: The plot's title.
        names: One for each bar, from the top down.
        values: The length of each bar, or NaN.
        label: The label of the x axis.
        errors: Why each row failed, or "". A row with NaN is marked "no solution" if it has an
            error, and else "undefined".
    """
    colours = [GREEN if value < 0 else BLUE for value in values]
    marks: list[Mark] = [Bars(range(len(names)), values, colour=colours), Rule(0.0)]
    for row, value in enumerate(values.tolist()):
        if np.isfinite(value):
            marks.append(Note(max(value, 0.0), row, number(value)))
        else:
            marks.append(
                Note(0, row, "no solution" if errors and errors[row] else "undefined", RED)
            )
    known = [0.0, *values[np.isfinite(values)]]
    span = max(known) - min(known) or 1.0
    limits = min(known) - 0.03 * span * (min(known) < 0), max(known) + 0.14 * span
    return Plot(title, marks, label, rows=names, x_limits=limits)


def height_for(rows: int) -> float:
    """The height in inches of a chart with so many level bars."""
    return 1.0 + 0.26 * max(rows, 2)


def plotted(table: Table, name: str, system: System, title: str = "") -> tuple[Numbers, str]:
    """A column's numbers as they are plotted, and the label of their axis.

    Args:
        table: The table.
        name: The column's name.
        system: The units: "metric" or "us".
        title: The label without its unit. By default, it is made from the name.
    """
    dimension, values = table.columns[chosen("column", name, table.numeric)]
    return shown(values, dimension, system), with_unit(title or heading(name), dimension, system)


def shown(values: Any, dimension: Dimension | None, system: System) -> Numbers:
    numbers = np.asarray(values, dtype=float)
    return to_display(numbers, dimension, system) if dimension else numbers


def with_unit(name: str, dimension: Dimension | None, system: System) -> str:
    return f"{name} [{unit_in_print(unit_label(dimension, system)) or '–'}]" if dimension else name


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def varies(values: Any) -> bool:
    """Whether the values differ by more than the solver's noise."""
    known = np.asarray(values, dtype=float)
    known = known[np.isfinite(known)]
    return bool(known.size and np.ptp(known) > 1e-7 * np.abs(known).max())


def worth_plotting(table: Table, names: Iterable[str]) -> list[str]:
    """The first few of these columns that hold anything but zeros."""
    present = (name for name in names if name in table.columns)
    return [n for n in present if np.nan_to_num(table.columns[n].values).any()][:_MOST_COLUMNS]


def chosen(what: str, name: str | None, known: Iterable[str]) -> str:
    """The name that was asked for, or else the first that is known."""
    names = list(known)
    if name is None and names:
        return names[0]
    if name is None:
        raise InputError(f"There is no {what} to plot.", fix="Ask the study for one with get=.")
    if name not in names:
        raise InputError(f"There is no {what} '{name}' to plot.", fix=suggest(str(name), names))
    return name
