"""The model and the balances against measurements."""

from typing import TYPE_CHECKING

import numpy as np

from flowsheet.plots import style
from flowsheet.plots.style import OptionalAxes
from flowsheet.table import System

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from flowsheet.studies import Audit, Calibration

_MOST_RUNS = 7


def fit(
    study: "Calibration",
    column: str | None = None,
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> "Axes":
    """Measured and fitted curves over position or time; for points, fitted over measured."""
    style.require(study, system, "Calibration")
    table, column = study.residuals, style.chosen("measurement", column, study.measurements)
    (measured, x_text), (fitted, y_text), (held_out, _) = (
        style.column(table, f"{word} {column}", system)
        for word in ("measured", "fitted", "cross_validated")
    )
    taken = np.isfinite(measured)
    lost = taken & np.isnan(fitted)
    curve = column.rpartition(".")[0] + "."
    along = [name for name in style.numeric(table) if name.startswith(curve)]
    runs = np.array(table["run"])
    names = list(dict.fromkeys(runs[taken].tolist()))
    ax = style.axes(ax, "Fit against data")
    if along and len(names) <= _MOST_RUNS and taken.sum() > len(names):
        x, text = style.column(table, along[0], system)
        for number, name in enumerate(names):
            rows = np.flatnonzero(taken & (runs == name))
            rows, look = rows[np.argsort(x[rows])], style.stroke(number)
            marker = style.MARKERS[number % len(style.MARKERS)]
            dots = ax.plot(x[rows], measured[rows], marker, color=look["color"], mfc="white", ms=4)
            style.named(name if len(names) > 1 else "measured", dots)
            ax.plot(x[rows], fitted[rows], color=look["color"], linewidth=1.6)
        style.named("fitted", ax.plot([], [], color=style.GREY if len(names) > 1 else style.BLUE))
        style.mark_failures(ax, x[lost], measured[lost])
        style.label(ax, text, x_text.removeprefix("measured "))
    else:
        style.named("fitted", ax.plot(measured[taken], fitted[taken], "o", color=style.BLUE, ms=4))
        if np.isfinite(held_out).any():
            rings = ax.plot(measured[taken], held_out[taken], "s", color=style.RED, mfc="none")
            style.named("cross-validated", rings)
        ends = [np.nanmin([measured, fitted]), np.nanmax([measured, fitted])]
        style.named("exact agreement", ax.plot(ends, ends, color=style.GREY, lw=0.8, zorder=1))
        style.mark_failures(ax, measured[lost])
        style.label(ax, x_text, y_text)
    style.legend(ax)
    return ax


def meters(study: "Audit", *, ax: OptionalAxes = None, system: System = "metric") -> "Axes":
    """How far each reading is from its reconciled value, in its own 95 % uncertainties."""
    style.require(study, system, "Audit")
    table = study.meters
    measured, reconciled, uncertainty = (
        style.column(table, name, system)[0] for name in ("measured", "reconciled", "uncertainty")
    )
    distance = (measured - reconciled) / np.where(uncertainty > 0.0, uncertainty, np.nan)
    status, places = np.array(table["status"]), np.arange(len(distance))
    ax = style.axes(ax, "Meters against the balances", grid="x")
    style.named("within uncertainty", ax.axvspan(-1, 1, color=style.GREEN, alpha=0.12, linewidth=0))
    ax.axvline(0.0, color=style.GREY, linewidth=0.7)
    looks = {"agrees": ("o", style.BLUE, style.BLUE), "suspect": ("D", style.RED, style.RED)}
    for name in dict.fromkeys(status.tolist()):
        (marker, edge, face), which = looks.get(name, ("o", style.GREY, "white")), status == name
        style.named(name, ax.plot(distance[which], places[which], marker, color=edge, mfc=face))
    for row in places[np.isnan(distance)].tolist():
        style.note(ax, f"{status[row]}, with no reconciled value", (0, row), (4, 0))
    reach = 1.15 * np.nanmax([1.5, *np.abs(distance)])
    ax.set_xlim(-reach, reach)
    style.rows(ax, table["address"])
    style.label(ax, "Reading less reconciled value [uncertainties]")
    style.legend(ax)
    return ax
