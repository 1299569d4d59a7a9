"""A few cases side by side: a comparison, back-mixing, and the points of a trade-off."""

from typing import TYPE_CHECKING

import numpy as np

from flowsheet.plots import style
from flowsheet.plots.style import OptionalAxes
from flowsheet.table import System, Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from flowsheet.studies import BackMixing, Comparison, TradeOff

_CLEARS = {"no": " (sticky)", "no margin": " (no margin)"}


def _side_by_side(
    table: Table, names: list[str], column: str, title: str, ax: OptionalAxes, system: System
) -> "Axes":
    values, text = style.column(table, column, system)
    ax = style.axes(ax, title, grid="x")
    style.bars(ax, names, values, ["no solution" if e else "undefined" for e in table["error"]])
    style.label(ax, text)
    return ax


def comparison(
    study: "Comparison",
    column: str = "plant.heat",
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> "Axes":
    """A column of `study.table`, with a bar for each case."""
    style.require(study, system, "Comparison")
    return _side_by_side(study.table, list(study.table["case"]), column, "Cases", ax, system)


def schemes(
    study: "BackMixing", column: str = "heat", *, ax: OptionalAxes = None, system: System = "metric"
) -> "Axes":
    """A column of `study.schemes`. A scheme that does not clear the sticky range says so."""
    style.require(study, system, "BackMixing")
    rows = zip(study.schemes["scheme"], study.schemes["clears"], strict=True)
    names = [name.replace("_", " ") + _CLEARS.get(clears, "") for name, clears in rows]
    return _side_by_side(study.schemes, names, column, "Back-mixing schemes", ax, system)


def recycle_map(
    study: "BackMixing",
    column: str = "recycle_ratio",
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> "Axes":
    """The least recycle, or another column of `study.recycle_map`, over the cake's dryness."""
    style.require(study, system, "BackMixing")
    table, ratio = study.recycle_map, column == "recycle_ratio"
    x, x_text = style.column(table, "cake_dryness", system)
    y, y_text = style.column(table, column, system, "Recycle over cake, by mass" if ratio else "")
    order = np.argsort(x)
    ax = style.axes(ax, "Back-mixing map")
    line = ax.plot(x[order], y[order], marker="o", markersize=4, **style.stroke(0))
    style.named("at the least recycle", line)
    if column in ("recycle_ratio", "recycle_flow") and np.isfinite(y).any():
        ax.fill_between(x[order], y[order], color=style.AMBER, alpha=0.2, linewidth=0)
        style.named("too little recycle", ax.fill([], [], color=style.AMBER, alpha=0.2, lw=0))
        ax.set_ylim(0.0, 1.1 * np.nanmax(y) or 1.0)
    own = float(style.shown(*study.terms["cake_dryness"], system))
    style.named("this cake", ax.axvline(own, **style.stroke(1)))
    style.mark_failures(ax, x[np.array(table["error"]) != ""])
    style.label(ax, x_text, y_text)
    style.legend(ax)
    return ax


def trade_off(study: "TradeOff", *, ax: OptionalAxes = None, system: System = "metric") -> "Axes":
    """The first objective over the second. Points at which the search did not settle are open."""
    style.require(study, system, "TradeOff")
    (y, y_text), (x, x_text) = (style.column(study.table, n, system) for n in study.objectives)
    status = np.array(study.table["status"])
    ax = style.axes(ax, "Trade-off")
    feasible = status != "infeasible"
    ax.plot(x[feasible], y[feasible], **style.stroke(0))
    for name, marker, edge, face in (
        ("converged", "o", style.BLUE, style.BLUE),
        ("not converged", "o", style.RED, "white"),
        ("infeasible", "x", style.RED, style.RED),
    ):
        if (which := status == name).any():
            style.named(name, ax.plot(x[which], y[which], marker, color=edge, mfc=face, ms=5))
    style.label(ax, x_text, y_text)
    if set(status) != {"converged"}:
        style.legend(ax)
    return ax
