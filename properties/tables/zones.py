"""Time zones and summer time. Times are seconds since 1970 on a clock that is named in place."""

import re
from datetime import UTC, datetime
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
from numpy.typing import NDArray

from properties.errors import InputError, nearest

Seconds = NDArray[np.int64]
HOUR, DAY = 3600, 86_400
RULES_YEAR = 2029  # has today's rules, and the calendar of a typical year

# Hours east of UTC. CST, IST and AST each name several zones, so they are left out.
_LETTERS: dict[str, float] = dict.fromkeys(("z", "ut", "utc", "gmt", "wet"), 0)
_LETTERS |= dict.fromkeys(("cet", "mez", "bst", "west"), 1)
_LETTERS |= dict.fromkeys(("cest", "mesz", "eet"), 2) | {"eest": 3, "jst": 9}
_LETTERS |= {"aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13}
_LETTERS |= {"acst": 9.5, "acdt": 10.5, "awst": 8, "sast": 2, "kst": 9, "sgt": 8}
_LETTERS |= {"edt": -4, "est": -5, "cdt": -5, "mdt": -6, "mst": -7, "pdt": -7, "pst": -8}
_ALSO_WORDS = ("west", "wet", "est")
_PAIRS = {"cet/cest": "Europe/Berlin", "mez/mesz": "Europe/Berlin", "gmt/bst": "Europe/London"}
_PAIRS |= {"wet/west": "Europe/Lisbon", "eet/eest": "Europe/Helsinki"}
_PAIRS |= {"est/edt": "America/New_York", "cst/cdt": "America/Chicago"}
_PAIRS |= {"mst/mdt": "America/Denver", "pst/pdt": "America/Los_Angeles"}
OFFSET = rf"\(?(?:{'|'.join(_LETTERS)})?\)? ?(?:[+-]\d\d?(?::?\d\d)?)?\)?"
_OFFSET = re.compile(r"([a-z]*)(?:([+-])(\d\d?)(?:[:.,]?(\d\d|(?<=[.,])\d))?)?")
_PARTS_OF_HOUR = {"5": 30, "50": 30, "75": 45}  # after a decimal mark, as in UTC+5.5
_MINUS = str.maketrans("−–", "--")
# One zone for each usual way of changing the clocks.
_USUAL_RULES = (
    *("Europe/Berlin", "Europe/London", "Europe/Helsinki", "America/New_York"),
    *("Australia/Sydney", "Pacific/Auckland", "America/Santiago", "Asia/Jerusalem"),
)


class Zone(NamedTuple):
    """A clock. What a file does not tell is None."""

    offset: int | None = None  # of standard time, in seconds east of UTC
    rules: str | None = None  # a zone whose clocks change on the same days and at the same hours

    def __str__(self) -> str:
        if self.offset is None:
            return "local time"
        hours, minutes = divmod(abs(self.offset) // 60, 60)
        shift = f"{'-' if self.offset < 0 else '+'}{hours}" + f":{minutes:02}" * bool(minutes)
        return "UTC" + shift * bool(self.offset)

    def changes(self, times: Seconds) -> list[tuple[int, int, int]]:
        """In these times' years: the standard time of each, and the lead before and after it."""
        if self.rules is None:
            return []
        return [change for year in _years(times) for change in _year(self.rules, year)[1]]

    def lead(self, standard: Seconds) -> Seconds:
        """How far the wall clock is ahead of standard time."""
        if self.rules is None or not len(standard):
            return np.zeros_like(standard)
        steps = []
        for year in _years(standard):
            first, changes = _year(self.rules, year)
            steps += [first, *((at, after) for at, _, after in changes)]
        starts, leads = np.array(steps).T
        found: Seconds = leads[(np.searchsorted(starts, standard, side="right") - 1).clip(0)]
        return found

    def standard(self, wall: Seconds) -> Seconds:
        """Of the hour that comes twice, the first. The hour that is skipped is the one before."""
        return wall - np.maximum(self.lead(wall - HOUR), self.lead(wall))


def _years(times: Seconds) -> list[int]:
    years = np.unique(times.astype("datetime64[s]").astype("datetime64[Y]")).astype("int64")
    return sorted(set((years + 1970).clip(1971, 2999).tolist()))


def _utc_offset(rules: str, utc: int) -> int:
    offset = datetime.fromtimestamp(utc, ZoneInfo(rules)).utcoffset()
    return round(offset.total_seconds()) if offset else 0


def _new_year(year: int) -> int:
    return int(datetime(year, 1, 1, tzinfo=UTC).timestamp())


@lru_cache(maxsize=64)
def _standard_offset(rules: str) -> int:
    return min(_utc_offset(rules, _new_year(RULES_YEAR) + days * DAY) for days in (0, 182))


@lru_cache(maxsize=1024)
def _year(rules: str, year: int) -> tuple[tuple[int, int], list[tuple[int, int, int]]]:
    """The start of a year with its lead, and the year's changes."""
    offset, start, changes = _standard_offset(rules), _new_year(year), []

    def lead(standard: int) -> int:
        return _utc_offset(rules, standard - offset) - offset

    for day in range(start, _new_year(year + 1), DAY):
        if (before := lead(day)) != (after := lead(day + DAY)):
            at = next(at for at in range(day, day + DAY + 1, 900) if lead(at) != before)
            changes.append((at, before, after))
    return (start, lead(start)), changes


def offset_in(text: str) -> int | None:
    """Seconds east of UTC, of `+02:00`, `CEST` or `UTC-5`."""
    found = _OFFSET.fullmatch(re.sub(r"[ ()]", "", text.lower()).translate(_MINUS))
    if not found or (found[1] not in _LETTERS and (found[1] or not found[2])):
        return None
    if not found[2]:
        return round(_LETTERS[found[1]] * HOUR)
    minutes = _PARTS_OF_HOUR.get(found[4]) or int(found[4] or 0)
    seconds = int(found[3]) * HOUR + minutes * 60
    return int(found[2] + "1") * seconds if seconds <= 14 * HOUR else None


@lru_cache(maxsize=1)
def _places() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones() if "/" in name}


def zone_named(text: str) -> Zone | None:
    """Of `Europe/Berlin`, `CET/CEST` or an offset."""
    if (offset := offset_in(text)) is not None:
        return Zone(offset)
    key = "_".join(text.lower().split())
    rules = _PAIRS.get(key) or ("/" in key and _places().get(key))
    if not rules:
        return None
    return Zone(_standard_offset(rules), rules if _year(rules, RULES_YEAR)[1] else None)


def read_zone(text: str) -> Zone:
    """As `zone_named`, for what the user has typed."""
    if (zone := zone_named(text)) is not None:
        return zone
    cities = {name.rpartition("/")[2]: name for name in sorted(_places().values())}
    city = nearest(text.rpartition("/")[2], cities)
    raise InputError(
        f"{text!r} is not a time zone.",
        fix=(f"Did you mean '{cities[city]}'? " if city else "")
        + "Write one such as 'Europe/Berlin', or 'UTC+1' for a clock without summer time.",
    )


def zone_in(heading: str) -> Zone | None:
    """The zone that a heading names, as in `time (UTC)`, `HourUTC` or `MTU (CET/CEST)`."""
    heading = heading.translate(_MINUS)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z]{3})", " ", heading)
    words = re.findall(r"Etc/GMT[+-]\d+|[A-Za-z]+(?:/[A-Za-z_]+)+", heading)
    shift = r" ?[+-] ?\d\d?(?::?\d\d|[.,]\d\d?)?(?!\d|\.\d)"
    words += re.findall(rf"(?:[A-Za-z]{{3,}}|\bUT\b)(?:{shift})?", spaced)
    words += re.findall(r"[(\[](Z|[+-]\d\d:\d\d)[)\]]", heading)
    words = [word for word in words if word.isupper() or word.lower() not in _ALSO_WORDS]
    return next(filter(None, map(zone_named, words)), None)


def usual_zones(first: Zone) -> list[Zone]:
    """This zone with each rule for summer time that a file might follow, its own first."""
    rules = dict.fromkeys(filter(None, (first.rules, *_USUAL_RULES)))
    return [Zone(first.offset, each) for each in rules]
