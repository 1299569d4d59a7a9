"""Dates that do not change at midnight: a gas day from 06:00, or 24:00 shown as 00:00."""

import numpy as np

from properties.tables.stamps import Stamps
from properties.tables.zones import DAY, HOUR


def on_calendar_days(
    starts: Stamps, ends: Stamps | None, notes: list[str]
) -> tuple[Stamps, Stamps | None]:
    """Redate the rows in which the clock has run through midnight and the date has not."""
    steps = np.diff(starts.days + starts.clocks)
    order = -1 if np.sign(steps).sum() < 0 else 1
    days, clocks = starts.days[::order], starts.clocks[::order]
    step = float(np.median(abs(steps[steps != 0]))) if steps.any() else DAY
    same_date = np.diff(days) == 0
    if step > 3 * HOUR or not (same_date & (np.diff(clocks) + DAY <= 1.5 * step)).any():
        return starts, ends
    begins = int(clocks[0] if same_date.all() else clocks[1:][~same_date].min())
    early = starts.clocks < begins
    shift = DAY * (early.astype("int64") - (begins > DAY // 2))
    if (np.diff((starts.days + starts.clocks + shift)[::order]) < -HOUR).any():
        return starts, ends  # several series, one below the other
    if ends is None and begins == step and not starts.clocks[early].any():
        return starts._replace(clocks=starts.clocks + shift, from_one=True), None
    side, day = ("before", "previous") if begins > DAY // 2 else ("after", "next")
    notes.append(
        f"Its dates change at {begins // HOUR:02}:{begins % HOUR // 60:02}, so the rows {side} "
        f"midnight were put on the {day} day."
    )
    moved = None if ends is None else ends._replace(days=ends.days + shift)
    return starts._replace(days=starts.days + shift), moved
