"""What the cells that say when hold: a date, a time of day, a zone, or an interval of them."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from properties.tables.dates import day_starts, is_date
from properties.tables.faults import TableFaults, and_others, error_at
from properties.tables.zones import DAY, HOUR, OFFSET, Seconds, offset_in

TYPICAL_YEAR = 2001  # for dates without one; any year without a leap day would do
_SPREADSHEET_EPOCH = -25_569  # days
_TIME = (
    r"(\d{1,2})(?:[:h.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?)?"
    rf" ?(?:([ap])\.?m\.?|uhr|h)? ?({OFFSET})(?:\[[\w/]+\])?"
)
_CLOCK = re.compile(_TIME, re.IGNORECASE)
_DATE = r"(?:[^\W\d]+\.?,? )?\d{1,4}[-./] ?\d{1,2}[-./] ?\d{1,4}\.?"
_DATE_FIRST = re.compile(rf"({_DATE})(?:[ T_,@:-]+(.*))?")
_DATE_LAST = re.compile(rf"(\d\d?:\d\d.*?),? ({_DATE})")
_CLOCK_LAST = re.compile(rf"(.*?)(?:^|[ T_,@-]+)((?=\d\d?(?::\d| ?[ap]\.?m)){_TIME})", re.I)
_PACKED = re.compile(
    r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[T:_ ]?(\d\d):?(\d\d)?:?(\d\d)?(Z|[+-]\d{4})?)?"
)
# The letters tell apart the two hours of one name in autumn, as in 3A and 3B.
_NUMBERED = re.compile(r"(?:(?:he?|hour|stunde) ?)?(\d{1,4}(?:[.,]\d+)?) ?[abx*]?", re.IGNORECASE)
_LETTERED = re.compile(r"(?<=^\d)[AB](?=:)|(?<=^\d\d)[AB](?=:)")
_PACKED_UTC = re.compile(r"^(\d\d)(?=\d\d ?(?:UTC|GMT|Z)$)")
_APART = re.compile(r"\s+(?:-|to|bis)\s+|\s*[–—]\s*|(?<=[\dZ])/(?=\d{4}-)")
_EDGE = r"\d\d?(?:[:.h]\d\d){0,2}(?: ?(?:[ap]\.?m\.?|uhr|h))?"
_TIGHT = re.compile(rf"((?:.*[ T])?{_EDGE}) ?-({_EDGE}|{_DATE}.*)", re.IGNORECASE)
_HALF_DAY = re.compile(r"(\d\d?)(?::\d\d){0,2} ?([ap])\.?m\.?", re.IGNORECASE)
_NO_YEAR = re.compile(r"(\d\d?([./])\d\d?)\.? +(\d\d?:\d\d.*)")
_YEAR_LAST = re.compile(r"([^\W\d]{3} [^\W\d]{3} +\d\d?) (\d\d:\d\d.*) (\d{4})")
_SHARED_LETTERS = re.compile(r"(?<![A-Z])[CI]ST")

Placer = Callable[[int], str]


class Stamps(NamedTuple):
    """As written, in seconds since 1970."""

    days: Seconds
    clocks: Seconds
    offsets: NDArray[np.float64]  # east of UTC; NaN in all rows or in none
    from_one: bool  # the times run to 24:00 and none is 00:00, so each ends its step
    timed: bool  # as against bare dates
    order: str | None
    has_year: bool

    def on_earliest_zone(self) -> Seconds:
        lead = np.nan_to_num(self.offsets - self.offsets.min(initial=np.inf)).astype("int64")
        times: Seconds = self.days + self.clocks - lead
        return times


@lru_cache(maxsize=1024)
def take_apart(text: str) -> tuple[str, str]:
    """The date and the time of day, each empty if it is not there."""
    if len(text) > 80:
        return text, ""
    text = text.removeprefix("DT#")  # as a PLC writes it
    if found := _NO_YEAR.fullmatch(text):
        return f"{found[1]}{found[2]}{TYPICAL_YEAR}", found[3]
    if found := _DATE_FIRST.fullmatch(text):
        return found[1], found[2] or ""
    if found := re.fullmatch(r"\d{5}(?:[.,](\d+))?", text):  # a spreadsheet's day number
        grain = 1 if len(found[1] or "") > 5 else 60
        days = float(text.replace(",", ".")) + _SPREADSHEET_EPOCH
        day, clock = str(np.datetime64(round(days * DAY / grain) * grain, "s")).split("T")
        return day, clock if found[1] else ""
    if found := re.fullmatch(r"(1[0-8]\d{8})(?:(?:\d{3}){1,3}|\.\d+)?|(\d{9})", text):  # Unix time
        day, clock = str(np.datetime64(int(found[1] or found[2]), "s")).split("T")
        return day, clock + "Z"
    if found := _PACKED.fullmatch(text):
        clock = ":".join(part or "00" for part in found.groups()[3:6]) + (found[7] or "")
        return "-".join(found.groups()[:3]), clock if found[4] else ""
    if found := _YEAR_LAST.fullmatch(text):
        return f"{found[1]} {found[3]}", found[2]
    if found := _DATE_LAST.fullmatch(text):
        return found[2], found[1]
    found = _CLOCK_LAST.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


def split_intervals(texts: Sequence[str]) -> tuple[Sequence[str], list[str] | None]:
    """The starts of a column's cells, and their ends if it holds intervals."""
    sample = [*texts[:50], *texts[:: max(1, len(texts) // 50)]]
    for split in (_split_apart, _split_tight):
        found = [pair for text in sample if (pair := split(text))]
        if 2 * len(found) > len(sample) and not (split is _split_tight and _are_zones(found)):
            pairs = [split(text) or (text, "") for text in texts]
            return [_with_half_day(*pair) for pair in pairs], [end for _, end in pairs]
    return texts, None


def _split_apart(text: str) -> tuple[str, str] | None:
    parts = _APART.split(text) if len(text) < 160 else []
    if len(parts) != 2 or (
        is_date(parts[0]) and not take_apart(parts[0])[1] and is_clock(parts[1])
    ):
        return None  # a dash may also stand between a date and its time
    return parts[0], parts[1]


def _split_tight(text: str) -> tuple[str, str] | None:
    found = _TIGHT.fullmatch(text) if len(text) < 160 else None
    return (found[1], found[2]) if found and not is_date(text) else None


def _with_half_day(start: str, end: str) -> str:
    """The start of `1-2 PM` is in the afternoon, and that of `11-12 PM` is not."""
    last = _HALF_DAY.fullmatch(end)
    first = last and re.search(r"(?:^| )(\d\d?)(?::\d\d){0,2}$", start)
    if not (first and last):
        return start
    afternoon = (last[2].lower() == "p") != (int(first[1]) % 12 > int(last[1]) % 12)
    return f"{start} {'pm' if afternoon else 'am'}"


def _are_zones(pairs: list[tuple[str, str]]) -> bool:
    """Whether 06:00-07:00 is a time with its zone. An interval's end moves with its start."""
    starts, ends = {take_apart(start)[1] for start, _ in pairs}, {end for _, end in pairs}
    offsets = [offset for end in ends if (offset := offset_in(f"-{end}")) is not None]
    if "" in starts or len(offsets) < len(ends) or max(offsets) - min(offsets) > HOUR:
        return False
    if not any(take_apart(start)[0] for start, _ in pairs):
        return len(starts) > len(ends)
    return len(ends) == 1 or len(starts) != len(ends)


def is_clock(text: str) -> bool:
    return bool(_NUMBERED.fullmatch(text)) or _clock(text) is not None


@lru_cache(maxsize=4096)
def _clock(text: str) -> tuple[int, int | None] | None:
    """Seconds into the day, and the zone's offset."""
    if text == "1900-01-01T00:00:00":  # how a workbook holds 24:00
        return DAY, None
    text = _PACKED_UTC.sub(r"\1:", _LETTERED.sub("", text))
    day, rest = take_apart(text)
    found = _CLOCK.fullmatch(text) or (_CLOCK.fullmatch(rest) if is_date(day) else None)
    if found is None:
        return None
    hour, minute = int(found[1]), int(found[2] or 0)
    second = round(float((found[3] or "0").replace(",", ".")))
    if found[4]:
        hour = hour % 12 + 12 * (found[4].lower() == "p") if hour <= 12 else 99
    clock, offset = hour * HOUR + minute * 60 + second, offset_in(found[5])
    if minute >= 60 or second > 60 or clock > DAY or (offset is None and found[5].strip()):
        return None
    return clock, offset


def _numbered(numbers: dict[str, float]) -> dict[str, float]:
    """The seconds that a column's bare numbers stand for. Only all of them together tell."""
    values = set(numbers.values())
    low, high, whole = min(values), max(values), all(value % 1 == 0 for value in values)
    hundredths = {round(value % 1 * 100, 6) for value in values}
    if high <= 1 and not whole:  # a spreadsheet's part of a day
        return {text: round(value * 1440) * 60 for text, value in numbers.items()}
    if whole and low == 1 and len(values) == high and (46 <= high <= 50 or 92 <= high <= 100):
        size = 1800 if high <= 50 else 900  # a market's periods
        return {text: value * size for text, value in numbers.items()}
    packed = whole and 2 * sum(value >= 100 for value in values) >= len(values)
    if packed or (hundredths - {0, 25, 50} and hundredths <= set(range(60))):  # 1430, or 14.30
        parts = {text: divmod(round(v if packed else 100 * v), 100) for text, v in numbers.items()}
        return {text: h * HOUR + m * 60 for text, (h, m) in parts.items() if m < 60}
    return {text: round(value * 60) * 60 for text, value in numbers.items()}


def _clocks(texts: Sequence[str]) -> dict[str, tuple[int, int | None] | None]:
    matches = {text: _NUMBERED.fullmatch(text) for text in dict.fromkeys(texts)}
    numbers = {text: float(found[1].replace(",", ".")) for text, found in matches.items() if found}
    known = {text: None if text in numbers else _clock(text) for text in matches}
    if numbers:  # the day on which summer time ends has 25 hours
        known |= {t: (int(s), None) for t, s in _numbered(numbers).items() if s <= DAY + HOUR}
    return known


def _without_shared_letters(texts: Sequence[str]) -> Sequence[str]:
    """CST and IST each name several zones. Only CDT in other rows tells; else the site must."""
    if not any("ST" in text for text in texts):
        return texts
    offset = "UTC-6" if any("CDT" in text for text in texts) else ""
    return [_SHARED_LETTERS.sub(offset, text).strip() for text in texts]


def read_stamps(
    dates: Sequence[str], clocks: Sequence[str] | None, order: str | None, place: Placer
) -> Stamps:
    """Read dates, with the time of day in them or in `clocks`. An interval gives its start."""
    dates, clocks = _without_shared_letters(dates), clocks and _without_shared_letters(clocks)
    parts = [take_apart(text) for text in split_intervals(dates)[0]]
    starts, order = day_starts([day for day, _ in parts], order, place)
    texts = [clock for _, clock in parts] if clocks is None else split_intervals(clocks)[0]
    known = _clocks(texts)
    timed = any(known.values())
    if clocks is None:
        known[""] = (0, None)
    times = [known[text] for text in texts]
    lost = [n for n, start in enumerate(starts) if start is None or not (clocks or times[n])]
    faults = TableFaults()
    for wrong, cells, what, example in (
        (lost, dates, f"a date{f' in the order {order}' * bool(order)}", "2024-03-31 14:00"),
        (
            [n for n, time in enumerate(times) if clocks and not time],
            clocks,
            "a time of day",
            "14:00",
        ),
    ):
        if wrong and cells:
            others = and_others([getattr(place(n), "line", n + 1) for n in wrong[:10]], len(wrong))
            cause = f"{cells[wrong[0]]!r} is not {what}.{others}"
            faults += error_at(place(wrong[0]), cause, fix=f"Write one such as {example}.").faults
    faults.raise_any()
    seconds = np.array([time[0] for time in times if time], dtype="int64")
    offsets = np.array([time[1] for time in times if time], dtype=float)
    if 0 < np.isnan(offsets).sum() < len(offsets):
        # Some exports name the zone only where the clocks change, which the rows' order tells too.
        if 2 * np.isnan(offsets).sum() > len(offsets):
            offsets[:] = np.nan
        elif np.nanmin(offsets) == np.nanmax(offsets):
            offsets[:] = np.nanmin(offsets)
        else:
            first = int(np.isnan(offsets).argmax())
            raise error_at(place(first), "it lacks the time zone of the other rows.", fix="Add it.")
    late = any(time and time[0] == DAY and not t.startswith("23") for t, time in known.items())
    from_one = late and bool(seconds.all())
    days, has_year = np.array(starts, dtype="int64"), not any(map(_NO_YEAR.match, dates[:1]))
    return Stamps(days, seconds, offsets, from_one, timed, order, has_year)


def times_of_day(texts: Sequence[str]) -> list[int | None]:
    """Seconds into the day, or None for what is no time of day."""
    known = _clocks(texts)
    return [time[0] if (time := known[text]) and time[1] is None else None for text in texts]


def split_interval(text: str) -> tuple[str, str]:
    """The start and the end of one cell. The end is empty if it holds no interval."""
    start, end = _split_apart(text) or _split_tight(text) or (text, "")
    return _with_half_day(start, end), end
