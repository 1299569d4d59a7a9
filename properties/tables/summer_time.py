"""From times on a wall clock, which jumps twice a year, to standard time, which does not."""

import numpy as np

from properties.tables.zones import DAY, HOUR, Seconds, Zone, usual_zones

_FEW_GAPS = 3  # among more, a missing hour in spring may be one of them


def zone_of_offsets(standard: Seconds, lead: Seconds, offset: int) -> Zone:
    """The zone of rows that each name their offset."""
    if lead.any():
        for zone in usual_zones(Zone(offset)):
            if (zone.lead(standard) == lead).all():
                return zone
    return Zone(offset)


def zone_of_jumps(wall: Seconds, likely: Zone) -> Zone | None:
    """The zone whose summer time the rows show, by an hour that is skipped or comes twice."""
    ordered = np.sort(wall)
    gaps = int((np.diff(np.unique(wall // HOUR)) > 1).sum())

    def shown(zone: Zone) -> int:
        score = 0
        for at, before, after in zone.changes(wall):
            hour = at + min(before, after)
            earlier, within, later = np.diff(
                np.searchsorted(ordered, hour + HOUR * np.arange(-1, 3))
            )
            if after > before and earlier and later and not within:
                score += 2 if gaps <= _FEW_GAPS or zone.rules == likely.rules else 1
            elif after > before and within:
                score -= 1
            elif after < before and within > 1.5 * max(earlier, later) > 0:
                score += 3
        return score

    best = max(usual_zones(likely), key=shown)
    return best if shown(best) >= 2 else None


def ignores_changes(wall: Seconds, zone: Zone) -> bool:
    """Whether rows, at most 3 h apart, run on evenly where the zone's clocks change."""
    hours = np.unique(wall // HOUR)
    for at, before, after in zone.changes(wall):
        steps = np.diff(hours[abs(hours - (at + min(before, after)) // HOUR) <= 6])
        if len(steps) > 2 and steps.min() == steps.max() <= 3 and wall.min() < at < wall.max():
            return True
    return False


def to_standard(wall: Seconds, zone: Zone) -> Seconds:
    """The order of the rows tells the two passes through autumn's hour apart."""
    if np.sign(np.diff(wall)).sum() < 0:  # the newest row first
        return to_standard(wall[::-1], zone)[::-1]
    standard = zone.standard(wall)
    twice = np.flatnonzero(zone.lead(wall - HOUR) > zone.lead(wall))
    breaks = (np.diff(twice) > 1) | (abs(np.diff(wall[twice])) > HOUR)
    for run in np.split(twice, np.flatnonzero(breaks) + 1):
        if (back := np.diff(wall[run]) < 0).any():
            standard[run[back.argmax() + 1 :]] += HOUR
            continue
        for time in np.unique(wall[run]):
            same = run[wall[run] == time]
            standard[same[(len(same) + 1) // 2 :]] += HOUR
    return standard


def as_wall_clock(days: Seconds, elapsed: Seconds, step: int, likely: Zone) -> Seconds:
    """Periods numbered through a day of 23 or 25 hours, as the wall clock's time of their start."""
    wall = days + elapsed
    for zone in usual_zones(likely):
        odd = np.zeros(len(days), dtype=bool)
        for at, before, after in zone.changes(days):
            day = days == at // DAY * DAY
            if np.array_equal(np.unique(elapsed[day]), np.arange(0, DAY + before - after, step)):
                odd |= day
        if odd.any():
            midnight = days[odd] - zone.lead(days[odd] - DAY // 2)  # even where it is skipped
            standard = midnight + elapsed[odd]
            wall[odd] = standard + zone.lead(standard)
            break
    return wall
