"""How uncertain a result is, and which inputs make it so."""

from typing import TYPE_CHECKING

import numpy as np

from flowsheet.plots import style
from flowsheet.plots.style import OptionalAxes
from flowsheet.table import System
from flowsheet.typography import in_words
from properties.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from flowsheet.studies import Uncertainty


def results_of(study: "Uncertainty") -> list[str]:
    return style.numeric(study.statistics)


def distribution(
    study: "Uncertainty",
    column: str | None = None,
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> "Axes":
    """A histogram of a result or an input. A result has its percentiles marked."""
    style.require(study, system, "Uncertainty")
    column = style.chosen("column", column, [*results_of(study), *study.distributions["input"]])
    values, text = style.column(study.table, column, system)
    values = values[: study.samples][np.isfinite(values[: study.samples])]
    if not len(values):
        raise InputError(f"'{column}' has a value in no sample, so there is nothing to plot.")
    bins = int(np.clip(np.sqrt(len(values)) + 2, 5, 40))
    middle, half = values[0], 0.05 * abs(values[0]) or 1.0
    span = None if style.varies(values) else (middle - half, middle + 1.1 * half)
    counts, edges = np.histogram(values, bins, span)
    ax = style.axes(ax, "Distribution", grid="y")
    shares = ax.stairs(100.0 * counts / study.samples, edges, fill=True, color=style.SKY)
    style.named(f"{len(values):,} of {study.samples:,} samples", shares)
    if column in study.statistics.columns:
        levels = style.column(study.statistics, column, system)[0]
        for name, level in zip(study.statistics["statistic"], levels.tolist(), strict=True):
            if name.startswith("P"):
                dashes = "-" if name == "P50" else "--"
                line = ax.axvline(level, color=style.INK, linewidth=1.0, linestyle=dashes)
                style.named(f"{name}: {style.number(level)}", line)
    style.label(ax, text, "Share of samples [%]")
    style.legend(ax)
    return ax


def tornado(
    study: "Uncertainty",
    column: str | None = None,
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> "Axes":
    """A result as each input alone goes to its P5 and its P95, with the rest at their medians."""
    style.require(study, system, "Uncertainty")
    column = style.chosen("result", column, results_of(study))
    values, text = style.column(study.swings, column, system)
    base, ends = float(values[0]), values[1:].reshape(-1, 2)
    if not np.isfinite(base):
        reason = study.swings["error"][0] or "it is undefined."
        raise InputError(f"'{column}' has no value with all inputs at their medians: {reason}")
    reach = np.ptp(np.column_stack([ends, np.full(len(ends), base)]), axis=1)
    order = np.argsort(-np.nan_to_num(reach, nan=np.inf), kind="stable")
    ends, places = ends[order], np.arange(len(order))
    ax = style.axes(ax, "Tornado", grid="x")
    # Two bars on the same side would hide each other.
    same_side = np.prod(ends - base, axis=1) > 0
    for side, (name, colour) in enumerate(
        (("input at P5", style.BLUE), ("input at P95", style.AMBER))
    ):
        y, height = places + same_side * 0.3 * (side - 0.5), np.where(same_side, 0.3, 0.6)
        style.named(name, ax.barh(y, ends[:, side] - base, height, base, color=colour))
    style.named(f"medians: {style.number(base)}", ax.axvline(base, color=style.INK, linewidth=1.0))
    lost = places[np.isnan(ends).any(axis=1)].astype(float)
    style.mark_failures(ax, np.full(len(lost), base), lost)
    ax.use_sticky_edges = False
    style.rows(ax, [study.distributions["input"][row] for row in order])
    style.label(ax, text)
    style.legend(ax)
    return ax


def sobol_indices(
    study: "Uncertainty",
    column: str | None = None,
    *,
    ax: OptionalAxes = None,
    system: System = "metric",
) -> "Axes":
    """Each input's share of a result's variance, with its 95 % interval."""
    style.require(study, system, "Uncertainty")
    table = study.indices
    if not table["result"]:
        raise InputError("This study has no Sobol indices.", fix="Run it with indices=True.")
    column = style.chosen("result", column, dict.fromkeys(table["result"]))
    rows = np.flatnonzero(np.array(table["result"]) == column)
    total = style.column(table, "total", system)[0]
    if np.isnan(total[rows]).all():
        raise InputError(f"'{column}' has no Sobol indices: it does not vary, or too few solved.")
    rows = rows[np.argsort(-total[rows], kind="stable")]
    ax = style.axes(ax, f"Sobol indices of {in_words(column)}", grid="x")
    for name, key, shift, colour in (
        ("alone", "first_order", -0.18, style.SKY),
        ("with interactions", "total", 0.18, style.BLUE),
    ):
        index, error = (style.column(table, n, system)[0][rows] for n in (key, f"{key}_error"))
        y, whiskers = np.arange(len(rows)) + shift, {"elinewidth": 0.9, "ecolor": style.INK}
        style.named(name, ax.barh(y, index, 0.34, xerr=error, color=colour, error_kw=whiskers))
    ax.axvline(0.0, color=style.GREY, linewidth=0.7)
    style.rows(ax, [table["input"][row] for row in rows])
    style.label(ax, f"Share of the variance of {column} [–]")
    style.legend(ax)
    return ax
