"""Filling the gaps in one quantity's readings, and saying so."""

import numpy as np
from numpy.typing import NDArray

from properties.errors import TableError
from properties.tables import DataTable
from properties.tables.faults import error_at
from properties.tables.timeline import moment
from properties.tables.zones import DAY, HOUR, Seconds
from properties.weather.air import Values
from properties.weather.clock import Clock
from properties.weather.columns import OPTIONAL

LONGEST_GAP = 14 * DAY
MOST_FILLED = 0.25
_LONGEST_LINE = 6 * HOUR
_LONGEST_LINE_OF_SUN = 2 * HOUR  # a longer one would cut off the noon
_NEAR = 7 * DAY


def filled(table: DataTable, clock: Clock, quantity: str, values: Values, grid: Seconds) -> Values:
    """The readings at the grid's times."""
    starts, rows, step = clock.starts, clock.rows, clock.step
    known = np.flatnonzero(~np.isnan(values))
    if not len(known):
        raise TableError(
            f"{table.source}: the {quantity} has no values.", fix="Name another column."
        )
    times, values = starts[known], values[known]
    edges = np.concatenate(([starts[0] - step], times, [starts[-1] + step]))
    gaps = np.diff(edges) - step
    gaps[gaps < step / 2] = 0
    result: Values = np.interp(grid, times, values)
    if not gaps.any():
        return result
    worst, span = int(gaps.argmax()), starts[-1] - starts[0] + step
    # A short file may lose a few hours; rows that are merely sparser than the rest are no loss.
    lost = gaps[gaps >= HOUR].sum()
    if quantity not in OPTIONAL and (
        gaps[worst] > LONGEST_GAP or lost > max(MOST_FILLED * span, _LONGEST_LINE)
    ):
        raise error_at(
            table.place(rows[known[max(worst - 1, 0)]]),
            f"the {quantity} is missing for {gaps[worst] / HOUR:g} h from "
            f"{moment(edges[worst] + step)}, and for {gaps.sum() / HOUR:g} h in all. Gaps are "
            f"filled up to {LONGEST_GAP // DAY} days each and {MOST_FILLED * 100:g} % of the time.",
            fix="Fill them from a nearby station.",
        )
    longest_line = _LONGEST_LINE_OF_SUN if quantity == "irradiance" else _LONGEST_LINE
    long = (gaps[np.searchsorted(times, grid)] > longest_line) & ~np.isin(grid, times)
    how = "by interpolation"
    if long.any():
        _copy_usual_day(result, long, grid)
        how += f", or where longer than {longest_line // HOUR} h with the usual day around them"
    table.notes.append(
        f"{np.count_nonzero(gaps)} gap(s) in the {quantity}, {gaps.sum() / HOUR:.4g} h in all, "
        f"were filled {how}; the longest starts at {moment(edges[worst] + step)}."
    )
    return result


def _copy_usual_day(values: Values, long: NDArray[np.bool_], grid: Seconds) -> None:
    """Give each long gap the mean, at each time of day, of the week before and the week after."""
    missing, slots = np.flatnonzero(long), grid % DAY // 60
    for gap in np.split(missing, np.flatnonzero(np.diff(missing) > 1) + 1):
        near = np.arange(*np.searchsorted(grid, [grid[gap[0]] - _NEAR, grid[gap[-1]] + _NEAR + 1]))
        near = near[~long[near]]
        counts = np.bincount(slots[near], minlength=1440)[slots[gap]]
        sums = np.bincount(slots[near], values[near], minlength=1440)[slots[gap]]
        values[gap] = np.where(counts, sums / counts.clip(1), values[gap])
