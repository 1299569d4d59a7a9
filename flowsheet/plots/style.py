"""One look for all plots, set on each Axes and never in matplotlib's global settings."""

from collections.abc import Iterable, Sequence
from textwrap import fill
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from flowsheet.result import Result
from flowsheet.table import System, Table
from flowsheet.typography import unit_in_print
from properties.dimensions import Dimension
from properties.errors import InputError, suggest
from properties.quantities import to_display, unit_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Numbers: TypeAlias = NDArray[np.float64]
OptionalAxes: TypeAlias = "Axes | None"

# Okabe and Ito's colours. Lines also differ in their dashes, for print in grey.
BLUE, RED, GREEN = "#0072b2", "#d55e00", "#009e73"
AMBER, PINK, SKY = "#e69f00", "#cc79a7", "#56b4e9"
INK, GREY, FAINT = "#222222", "#767676", "#e4e4e4"
_COLOURS = (BLUE, RED, GREEN, PINK, AMBER, SKY, INK)
_DASHES = ("-", "--", "-.", ":")
MARKERS = "os^Dv"
TEXT, SMALL = 9.0, 8.0  # points
_LETTER = 0.62 * SMALL / 72  # inches, on the wide side


def axes(ax: OptionalAxes, title: str, grid: Any = "both") -> "Axes":
    """The caller's Axes or a new one, in our style."""
    from matplotlib.axes import Axes
    from matplotlib.ticker import ScalarFormatter

    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=(7.0, 4.2), layout="constrained")[1]
    elif not isinstance(ax, Axes):
        raise InputError(f"ax: give one matplotlib Axes, not a {type(ax).__name__}.")
    for side, spine in ax.spines.items():
        spine.set(visible=side in ("left", "bottom"), color=GREY, linewidth=0.7)
    ax.tick_params(labelsize=SMALL, color=GREY, labelcolor=INK, length=3, width=0.7)
    if grid:
        ax.grid(True, axis=grid, color=FAINT, linewidth=0.6)
    ax.set_axisbelow(True)
    sides: dict[Any, Any] = {"x": ax.xaxis, "y": ax.yaxis}
    for name, axis in sides.items():
        if isinstance(formatter := axis.get_major_formatter(), ScalarFormatter):
            formatter.set_useOffset(False)
            formatter.set_powerlimits((-4, 7))
            axis.get_offset_text().set_fontsize(SMALL)
            ax.locator_params(name, nbins=6)
    # A fixed `y` spares matplotlib from measuring every label to place the title.
    ax.set_title(title, loc="left", y=1.0, fontsize=TEXT + 1, color=INK, parse_math=False)
    return ax


def stroke(number: int) -> dict[str, Any]:
    colour, dashes = _COLOURS[number % len(_COLOURS)], _DASHES[number % len(_DASHES)]
    return {"color": colour, "linestyle": dashes, "linewidth": 1.6}


def words(name: str) -> str:
    """One of our own column names, for people. An address stays as it is typed."""
    return name if "." in name else name.replace("_", " ").capitalize()


def with_unit(name: str, dimension: Dimension | None, system: System) -> str:
    return f"{name} [{unit_in_print(unit_label(dimension, system)) or '–'}]" if dimension else name


def label(ax: "Axes", x: str | None = None, y: str | None = None) -> None:
    style: dict[str, Any] = {"fontsize": TEXT, "color": INK, "parse_math": False}
    if x is not None:
        ax.set_xlabel(x, **style)
    if y is not None:
        ax.set_ylabel(y if len(y) <= 32 else "\n[".join(y.rsplit(" [", 1)), **style)


def shown(values: Any, dimension: Dimension | None, system: System) -> Numbers:
    numbers = np.asarray(values, dtype=float)
    return to_display(numbers, dimension, system) if dimension else numbers


def column(table: Table, name: str, system: System, title: str = "") -> tuple[Numbers, str]:
    """Its numbers as they are plotted, and their axis label."""
    dimension, values = table.columns[chosen("column", name, numeric(table))]
    return shown(values, dimension, system), with_unit(title or words(name), dimension, system)


def numeric(table: Table) -> list[str]:
    return [name for name, series in table.columns.items() if series.dimension]


def varies(values: Any) -> bool:
    """By more than the solver's noise."""
    known = np.asarray(values, dtype=float)
    known = known[np.isfinite(known)]
    return bool(known.size and np.ptp(known) > 1e-7 * np.abs(known).max())


def chosen(what: str, name: str | None, known: Iterable[str]) -> str:
    """The name that was asked for, or else the first."""
    names = list(known)
    if name is None and names:
        return names[0]
    if name is None:
        raise InputError(f"There is no {what} to plot.")
    if name not in names:
        raise InputError(f"There is no {what} '{name}' to plot.", fix=suggest(str(name), names))
    return name


def is_a(subject: object, kind: str) -> bool:
    """By name, so that plotting a result does not import every study."""
    return any(each.__name__ == kind for each in type(subject).__mro__)


def require(subject: object, system: System, *kinds: str) -> None:
    if system not in ("metric", "us"):
        raise InputError(f"system: {system!r} is unknown.", fix="Choose 'metric' or 'us'.")
    if not any(is_a(subject, kind) for kind in kinds):
        wanted = " or ".join(kinds)
        hint = " Solve it first: plant.solve()." if hasattr(subject, "solve") else ""
        given = type(subject).__name__
        raise InputError(f"This plot is drawn from: {wanted}. It was given: {given}.{hint}")


def titled(title: str, result: Result) -> str:
    return title if result.converged else f"{title} (NOT CONVERGED)"


def sticky_band(ax: "Axes", low: float, high: float, upright: bool = False) -> Any:
    span = ax.axvspan if upright else ax.axhspan
    return span(low, high, color=AMBER, alpha=0.2, linewidth=0, zorder=0)


def legend(ax: "Axes", title: str = "") -> None:
    """Beside the plot, where it hides nothing. Names that start with `_` are kept."""
    drawn: list[Any] = [*ax.lines, *ax.patches, *ax.containers]
    named = [each for each in drawn if hasattr(each, "_legend_name")]
    if not named:
        return
    box = ax.legend(
        named,
        ["-"] * len(named),
        loc="upper left",
        bbox_to_anchor=(1.01, 1.0),
        borderaxespad=0.0,
        frameon=False,
        fontsize=SMALL,
        title=title or None,
        title_fontsize=SMALL,
        alignment="left",
    )
    box.get_title().set_parse_math(False)
    for text, each in zip(box.get_texts(), named, strict=True):
        text.set(text=fill(each._legend_name, 26), parse_math=False, color=INK)


def named(name: str, drawn: Any) -> None:
    """Enter what was just drawn in the legend."""
    artist = drawn[0] if isinstance(drawn, list) else drawn
    artist.set_label(name)
    artist._legend_name = name


def note(ax: "Axes", text: str, at: Any, offset: tuple[float, float], **style: Any) -> None:
    style = {"fontsize": SMALL, "color": INK, "va": "center", "parse_math": False, **style}
    ax.annotate(text, at, offset, textcoords="offset points", **style)


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def rows(ax: "Axes", names: Sequence[str]) -> None:
    """One row for each name, from the top down."""
    ax.set_yticks(range(len(names)), [fill(name, 36) for name in names], parse_math=False)
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.tick_params(axis="y", length=0)


def bars(ax: "Axes", names: Sequence[str], values: Numbers, missing: Sequence[str] = ()) -> None:
    """Each with its number. `missing` says for each row why it may have none."""
    colours = [GREEN if value < 0 else BLUE for value in values]
    ax.barh(range(len(names)), values, height=0.62, color=colours)
    for row, value in enumerate(values.tolist()):
        if np.isfinite(value):
            note(ax, number(value), (max(value, 0.0), row), (4, 0))
        else:
            note(ax, missing[row] if missing else "undefined", (0, row), (4, 0), color=RED)
    ax.axvline(0.0, color=GREY, linewidth=0.7)
    rows(ax, names)
    known = [0.0, *values[np.isfinite(values)]]
    span = max(known) - min(known) or 1.0
    ax.set_xlim(min(known) - 0.03 * span * (min(known) < 0), max(known) + 0.14 * span)


def mark_failures(ax: "Axes", x: Numbers, y: Numbers | None = None) -> None:
    """On the x axis, if they have no other place."""
    if len(x):
        place: dict[str, Any] = {"transform": ax.get_xaxis_transform()} if y is None else {}
        heights = np.zeros(len(x)) if y is None else y
        crosses = ax.plot(x, heights, "x", color=RED, mew=1.5, clip_on=False, zorder=5, **place)
        named("no solution", crosses)


def colour_bar(ax: "Axes", filled: Any, text: str) -> None:
    assert ax.figure is not None
    bar = ax.figure.colorbar(filled, cax=ax.inset_axes((1.03, 0.0, 0.03, 1.0)))
    if bar.solids is not None:
        bar.solids.set_rasterized(False)
    bar.ax.tick_params(labelsize=SMALL, color=GREY, labelcolor=INK)
    bar.ax.spines[:].set_visible(False)
    label(bar.ax, y=text)


def set_margins(figure: "Figure", panels: Sequence["Axes"]) -> None:
    """From the lengths of the texts. A layout engine would draw everything twice."""
    from matplotlib.ticker import FixedLocator

    def widest(texts: Iterable[Any]) -> float:
        lines = (line for text in texts for line in text.get_text().split("\n"))
        return _LETTER * max(map(len, lines), default=0)

    width, height = figure.get_size_inches()
    left, right = 1.0, 0.25
    for ax in panels:
        if isinstance(ax.yaxis.get_major_locator(), FixedLocator):
            left = max(left, 0.2 + widest(ax.get_yticklabels()))
        if ax.child_axes:
            right = max(right, 1.2)
        elif box := ax.get_legend():
            right = max(right, 0.55 + widest(box.get_texts()), 0.2 + widest([box.get_title()]))
        # Placed by hand, for matplotlib would measure every tick's label.
        ax.yaxis.set_label_coords(0.36 / width, 0.5, _blend(figure.transFigure, ax.transAxes))
        ax.xaxis.set_label_coords(0.5, 0.24 / height, _blend(ax.transAxes, figure.transFigure))
    left, right = min(left / width, 0.42), min(right / width, 0.33)
    figure.subplots_adjust(left, 0.52 / height, 1.0 - right, 1.0 - 0.2 / height, hspace=0.14)


def _blend(x: Any, y: Any) -> Any:
    from matplotlib.transforms import blended_transform_factory

    return blended_transform_factory(x, y)
