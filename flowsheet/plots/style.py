"""One look for all plots, set on each Axes and never in matplotlib's global settings."""

from collections.abc import Iterable, Sequence
from textwrap import fill
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from flowsheet.charts import AMBER, FAINT, GREY, INK, RED, Look, Numbers, series
from flowsheet.plant import Plant
from flowsheet.result import Result
from flowsheet.table import System, checked_system
from properties.errors import InputError

if TYPE_CHECKING:
    import matplotlib.axes
    from matplotlib.figure import Figure

# Named as text, so that matplotlib loads only when something is drawn.
Axes: TypeAlias = "matplotlib.axes.Axes"
OptionalAxes: TypeAlias = "matplotlib.axes.Axes | None"

TEXT, SMALL = 9.0, 8.0  # points
_LETTER = 0.62 * SMALL / 72  # inches, on the wide side


def axes(ax: OptionalAxes, title: str, grid: Any = "both") -> Axes:
    """The caller's Axes or a new one, in our style."""
    import matplotlib.axes
    from matplotlib.ticker import ScalarFormatter

    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=(7.0, 4.2), layout="constrained")[1]
    elif not isinstance(ax, matplotlib.axes.Axes):
        raise InputError(f"ax: this is a {type(ax).__name__}.", fix="Give one matplotlib Axes.")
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


def keywords(look: Look) -> dict[str, Any]:
    names = ("color", "linestyle", "linewidth", "marker", "markersize", "markerfacecolor")
    return dict(zip(names, look, strict=True))


def stroke(number: int) -> dict[str, Any]:
    return keywords(series(number))


def label(ax: Axes, x: str | None = None, y: str | None = None) -> None:
    style: dict[str, Any] = {"fontsize": TEXT, "color": INK, "parse_math": False}
    if x is not None:
        ax.set_xlabel(x, **style)
    if y is not None:
        ax.set_ylabel(y if len(y) <= 32 else "\n[".join(y.rsplit(" [", 1)), **style)


def require(subject: object, system: System, *others: type) -> None:
    """Refuse an unknown system, and a subject that is neither a `Result` nor of another kind."""
    checked_system(system)
    if not isinstance(subject, (Result, *others)):
        raise InputError(
            f"This plot is drawn from a Result, and was given a {type(subject).__name__}.",
            fix="Solve it first: plant.solve()." if isinstance(subject, Plant) else "Give one.",
        )


def titled(title: str, result: Result) -> str:
    return title if result.converged else f"{title} (NOT CONVERGED)"


def sticky_band(ax: Axes, low: float, high: float, upright: bool = False) -> Any:
    span = ax.axvspan if upright else ax.axhspan
    return span(low, high, color=AMBER, alpha=0.2, linewidth=0, zorder=0)


def legend(ax: Axes, title: str = "") -> None:
    """Put the legend beside the plot. Unlike matplotlib's, it keeps names that start with `_`."""
    drawn: list[Any] = [*ax.lines, *ax.patches, *ax.containers]
    named = [each for each in drawn if hasattr(each, "legend_name")]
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
        text.set(text=fill(each.legend_name, 26), parse_math=False, color=INK)


def named(name: str, drawn: Any) -> None:
    """Enter what was just drawn in the legend, if it has a name."""
    artist = drawn[0] if isinstance(drawn, list) else drawn
    if name:
        artist.set_label(name)
        artist.legend_name = name  # `label` alone would enter the Mollier chart's every line


def note(ax: Axes, text: str, at: Any, offset: tuple[float, float], **style: Any) -> None:
    style = {"fontsize": SMALL, "color": INK, "va": "center", "parse_math": False, **style}
    ax.annotate(text, at, offset, textcoords="offset points", **style)


def rows(ax: Axes, names: Sequence[str]) -> None:
    """One row for each name, from the top down."""
    ax.set_yticks(range(len(names)), [fill(name, 36) for name in names], parse_math=False)
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.tick_params(axis="y", length=0)


def mark_failures(ax: Axes, x: Numbers, y: Numbers | None = None) -> None:
    """Draw a cross at each failed point, on the x axis if there is no `y`."""
    if len(x):
        place: dict[str, Any] = {"transform": ax.get_xaxis_transform()} if y is None else {}
        heights = np.zeros(len(x)) if y is None else y
        crosses = ax.plot(x, heights, "x", color=RED, mew=1.5, clip_on=False, zorder=5, **place)
        named("no solution", crosses)


def colour_bar(ax: Axes, filled: Any, text: str) -> None:
    assert ax.figure is not None
    bar = ax.figure.colorbar(filled, cax=ax.inset_axes((1.03, 0.0, 0.03, 1.0)))
    if bar.solids is not None:
        bar.solids.set_rasterized(False)
    bar.ax.tick_params(labelsize=SMALL, color=GREY, labelcolor=INK)
    bar.ax.spines[:].set_visible(False)
    label(bar.ax, y=text)


def set_margins(figure: "Figure", panels: Sequence[Axes]) -> None:
    """Estimate margins from the labels' lengths. A layout engine would draw everything twice."""
    from matplotlib.ticker import FixedLocator
    from matplotlib.transforms import blended_transform_factory as blend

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
        ax.yaxis.set_label_coords(0.36 / width, 0.5, blend(figure.transFigure, ax.transAxes))
        ax.xaxis.set_label_coords(0.5, 0.24 / height, blend(ax.transAxes, figure.transFigure))
    left, right = min(left / width, 0.42), min(right / width, 0.33)
    figure.subplots_adjust(left, 0.52 / height, 1.0 - right, 1.0 - 0.2 / height, hspace=0.14)
