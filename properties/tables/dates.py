"""Dates and clock times in their many spellings. 03/04 is never guessed."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import lru_cache

from properties.tables.cells import Cell
from properties.tables.faults import error_at

DATE_ORDERS = ("dmy", "mdy", "ymd")
DAY = 86_400
_EPOCH = date(1970, 1, 1).toordinal()
_SPREADSHEET_EPOCH = date(1899, 12, 30).toordinal() - _EPOCH
_MONTH_NAMES = (
    "january januar jänner|february februar|march märz maerz mrz|april|may mai|june juni|july juli|"
    "august|september|october oktober|november|december dezember"
)
_CLOCK = re.compile(
    r"(?:^|[ T_,@-]+)(\d{1,2})(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?= ?[ap]\.?m))"
    r" ?(?:([ap])\.?m\.?|uhr|h)? ?(z|utc|gmt|ce?s?t|mes?z)? ?(?:([+-])(\d\d?):?(\d\d)?)?$",
    re.IGNORECASE,
)
_PACKED = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[T:_ ]?(\d\d):?(\d\d)?(\d\d)?(Z)?)?")
_NUMERIC = re.compile(r"(?:[^\W\d]+\.?,? )?(\d{1,4})([-./ ]) ?(\d{1,2})\2 ?(\d{1,4})\.?")
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "cet": 3600, "mez": 3600, "cest": 7200, "mesz": 7200}


def month_number(word: str) -> int | None:
    """Of an English or German name, or its first three letters or more."""
    word = word.lower().rstrip(".")
    for number, names in enumerate(_MONTH_NAMES.split("|"), 1):
        if len(word) >= 3 and any(name.startswith(word) for name in names.split()):
            return number
    return None


def read_times(
    cells: Sequence[Cell],
    clocks: Sequence[Cell] | None,
    order: str | None,
    place: Callable[[int], str],
) -> tuple[list[int], bool]:
    """Seconds since 1970, and whether they name their zone; if so, on the earliest of them."""
    parts = [_take_apart(cell) for cell in cells]
    days = dict.fromkeys(day for day, _, _ in parts)
    order = order or _order(list(days), lambda day: place([p[0] for p in parts].index(day)))
    starts = {day: _day_start(day, order) for day in days}
    seconds, zones = [], []
    for index, (day, clock, zone) in enumerate(parts):
        start = starts[day]
        if start is None or clock is None:
            raise error_at(
                place(index),
                f"{cells[index]!r} is not a "
                f"date{f' in the order {order}' if _NUMERIC.fullmatch(day) and order else ''}.",
                fix="Write one such as 2024-03-31 14:00.",
            )
        if clocks is not None:
            clock, zone = _clock_alone(clocks[index])
            if clock is None:
                raise error_at(
                    place(index),
                    f"{clocks[index]!r} is not a time of day.",
                    fix="Write one such as 14:00.",
                )
        seconds.append(start + clock)
        zones.append(zone)
    named = [zone for zone in zones if zone is not None]
    if not named:
        return seconds, False
    if len(named) < len(zones) and len(set(named)) > 1:
        raise error_at(place(zones.index(None)), "it lacks the time zone of the other rows.")
    standard = min(named)
    return [
        moment - (standard if zone is None else zone) + standard
        for moment, zone in zip(seconds, zones, strict=True)
    ], True


def _take_apart(cell: Cell) -> tuple[str, int | None, int | None]:
    """The date's text, the seconds into that day, and the zone's offset."""
    text = cell if isinstance(cell, str) else repr(cell).removesuffix(".0")
    if len(text) > 60:
        return "", None, None
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?", text):  # a spreadsheet's day number
        moment = round((float(text.replace(",", ".")) + _SPREADSHEET_EPOCH) * 1440) * 60
    elif re.fullmatch(r"1[0-8]\d{8}(?:000)?|\d{9}", text):  # Unix time
        moment = int(text[:10])
    elif packed := _PACKED.fullmatch(text):
        clock, _ = _clock_alone(":".join(part or "00" for part in packed.groups()[3:6]))
        return "-".join(packed.groups()[:3]), clock, 0 if packed[7] else None
    elif found := _CLOCK.search(text):
        return text[: found.start()], *_clock_alone(text[found.start(1) :])
    else:
        return text, 0, None
    return date.fromordinal(moment // DAY + _EPOCH).isoformat(), moment % DAY, None


@lru_cache(maxsize=4096)
def _clock_alone(cell: Cell) -> tuple[int | None, int | None]:
    if not isinstance(cell, str) or re.fullmatch(r"0[.,]\d+|\d{1,2}", cell):
        number = float(str(cell).replace(",", "."))
        if 0 < number < 1:  # a spreadsheet's part of a day
            return round(number * 1440) * 60, None
        return (int(number) * 3600 if number in range(25) else None), None
    if cell == "1900-01-01T00:00:00":  # how a workbook holds 24:00
        return DAY, None
    found = _CLOCK.search(cell)
    if found is None:
        return None, None
    hour, minute = int(found[1]), int(found[2] or 0)
    second = round(float((found[3] or "0").replace(",", ".")))
    if found[4]:
        hour = hour % 12 + 12 * (found[4].lower() == "p") if hour <= 12 else 99
    clock = hour * 3600 + minute * 60 + second
    zone = _ZONES.get((found[5] or "").lower())
    if found[6]:
        zone = int(found[6] + "1") * (int(found[7]) * 3600 + int(found[8] or 0) * 60)
    return (clock if minute < 60 and second <= 60 and clock <= DAY else None), zone


def _order(days: list[str], place: Callable[[str], str]) -> str | None:
    matches = [found for day in days if (found := _NUMERIC.fullmatch(day)) and len(found[1]) < 4]
    if not matches:
        return None
    if all(found[2] == "." for found in matches) and all(int(f[3]) <= 12 for f in matches):
        return "dmy"
    short_year = any(found[2] == "-" and len(found[4]) < 4 for found in matches)
    possible = [
        order
        for order in DATE_ORDERS[: 2 + short_year]
        if all(_day_start(found[0], order) is not None for found in matches)
    ]
    if not possible:  # the first row that fails in the likelier order is reported
        return max(DATE_ORDERS[:2], key=lambda o: sum(bool(_day_start(d, o)) for d in days))
    for found in matches:
        if len({_day_start(found[0], order) for order in possible}) > 1:
            options = " or ".join(f'"{order}"' for order in possible)
            raise error_at(
                place(found[0]),
                f"in {found[0]!r} either the day or the month could come "
                "first, and no row settles it.",
                fix=f"Set date_order to {options}.",
                code="ambiguous_date",
            )
    return possible[0]


def _day_start(text: str, order: str | None) -> int | None:
    if found := _NUMERIC.fullmatch(text):
        order = "ymd" if len(found[1]) == 4 else order or "dmy"
        given = dict(zip(order, (found[1], found[3], found[4]), strict=True))
        year, month, day = given["y"], int(given["m"]), given["d"]
    elif found := re.fullmatch(r"(\d{4})-(\d\d)", text):
        year, month, day = found[1], int(found[2]), "1"
    else:
        months = [n for word in re.findall(r"[^\W\d]+", text) if (n := month_number(word))]
        numbers = re.findall(r"\d+", text)
        if len(months) != 1 or len(numbers) != 2:
            return None
        month, (day, year) = months[0], numbers[:: -1 if len(numbers[0]) == 4 else 1]
    if len(year) not in (2, 4):
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < 70 else 1900
    try:
        return (date(century + int(year), month, int(day)).toordinal() - _EPOCH) * DAY
    except (ValueError, OverflowError):
        return None
