"""Where a table names its time zone, and what that name means at the site."""

import re

from properties.tables.summer_time import ignores_changes
from properties.tables.table import DataTable, titles_of
from properties.tables.time_columns import ZONE_COLUMN, TimeColumns
from properties.tables.zones import HOUR, Seconds, Zone, read_zone, zone_in, zone_named

_STANDARD_TIME = re.compile(
    r"(?<![a-z])(lst|cst)(?![a-z])|standard.?time|(normal|winter)zeit", re.IGNORECASE
)
_SUMMER_TIME = re.compile(r"(?<![A-Z])([CEW]EST|MESZ|BST|(A[CE]|NZ|[ECMP])DT)(?![A-Z])", re.I)
_ZONE_IN_WORDS = re.compile(
    r"\b(?:(?:time|zeit).?(?:zone|reference|basis)s?\b|(?:times?|(?:time)?stamps?|dates?|hours?|"
    r"(?:uhr)?zeit(?:en|angaben|stempel)?)(?: are| is| sind)?(?: given| shown)?(?: in\b|:))"
    r"(?P<zone>[^,;]*)",
    re.IGNORECASE,
)
_IN_BRACKETS = re.compile(r"[(\[](?:UTC|GMT)[^()\[\]a-z]*[)\]]|(?<=\bare )\w+ \w+ Time\b")
_A_TIME = re.compile(r"(?<![+\-\d])\d\d?:\d\d|\d[-./]\d\d?[-./]\d")
_MARKET_LETTERS = re.compile(r"\b([CEW])ET\b(?! ?[+/-])")
_WINDOWS_NAME = re.compile(r"\(UTC([+-]\d\d:\d\d)?\) [A-Z][a-z]|(Europe|Romance) Standard Time")
_AMERICAN = re.compile(
    r"\b(?P<region>eastern|central|mountain|pacific)(?: (?P<kind>standard|daylight|prevailing))? "
    r"time|(?<![a-z])(?P<letter>[ecmp])pt(?![a-z])|(?<![a-z])(?P<cst>cst)(?![a-z])",
    re.IGNORECASE,
)
_AMERICAN_ZONES = {"e": "EST/EDT", "c": "CST/CDT", "m": "MST/MDT", "p": "PST/PDT"}


def zone_column(table: DataTable) -> list[str]:
    places = (n for n, name in enumerate(table.columns) if ZONE_COLUMN.fullmatch(name.lower()))
    return next(([*map(str, table.cells(place))] for place in places), [])


def naming_text(
    table: DataTable, columns: TimeColumns, first: str, typed: str, site: Zone, search: bool
) -> str:
    """What the user typed; or else a whole column, a heading, the first time's cell, or a title."""
    if _named(typed, site):
        return typed
    if not search:
        return ""
    names = set(zone_column(table))
    texts = [f"{table.headings[place]} {table.unit(place)}" for place in columns.places]
    for text in (*(names if len(names) == 1 else ()), *texts, "CST" * first.endswith("CST")):
        if _named(text, site):
            return text
    if re.search("lo[ck]al", " ".join(texts), re.IGNORECASE):
        return ""
    for title in titles_of(table)[:100]:
        # "Export time: 08:00 UTC" says nothing of the rows.
        if found := _ZONE_IN_WORDS.search(title[:300]):
            said, context = found["zone"], found["zone"]
        elif found := _IN_BRACKETS.search(title[:300]):
            said, context = found[0], title[:300]
        if found and _named(said, site) and not _A_TIME.search(context):
            table.notes.append(f"Its times were read as its title says: '{found[0].strip()}'.")
            return said
    return ""


def _named(text: str, site: Zone) -> Zone | None:
    if zone := zone_named(text) or zone_in(text):
        return zone
    # Elsewhere these names mean other zones, such as Australia's east or China.
    if (site.offset or 0) < 0 and (found := _AMERICAN.search(text)):
        zone = read_zone(_AMERICAN_ZONES[(found["region"] or found["letter"] or "c")[0].lower()])
        kind = "standard" if found["cst"] else (found["kind"] or "").lower()
        if kind in ("standard", "daylight"):
            return Zone((zone.offset or 0) + HOUR * (kind == "daylight"))
        return zone
    return Zone(site.offset) if _STANDARD_TIME.search(text) else None


def meant_zone(said: str, wall: Seconds, site: Zone, market: bool, notes: list[str]) -> Zone:
    """Markets write CET all year and mean the wall clock. Weather services mean what they write."""
    zone = _named(said, site) or Zone()
    if not site.rules or zone.rules:
        return zone
    if zone.offset == site.offset and _WINDOWS_NAME.search(said):
        return Zone()  # a computer's setting, which follows summer time
    if not (letters := _MARKET_LETTERS.search(said)):
        return zone
    clock = site if zone.offset == site.offset else read_zone(f"{letters[0]}/{letters[1]}EST")
    if ignores_changes(wall, clock):
        return zone
    if clock.lead(wall).all():
        read, other = ("on the wall clock", zone) if market else ("on it", clock.rules)
        notes.append(
            f"It names the zone's winter time, and its summer days were read {read}. If that is "
            f"wrong, put ({other}) after the heading of its times."
        )
    return clock if market else zone


def with_jumps(shown: Zone, said: str, site: Zone) -> Zone | None:
    """The zone of rows that jump, whose heading often names the clock on the day of the export."""
    if shown.offset is None or shown.rules is None:
        return shown
    winter = read_zone(shown.rules).offset
    if shown.offset == 0:  # the British say GMT of their wall clock, but nobody says UTC of one
        return shown if winter == 0 and re.search(r"GMT|WET", said) else None
    # Europe's clocks change at one instant, so the hour of the jump tells the zone.
    is_known = shown.rules == site.rules or shown.rules.startswith("Europe/")
    ahead = is_known and winter == shown.offset - HOUR and re.search(r"[+\-−–] ?\d", said)
    if ahead or _SUMMER_TIME.search(said) or "daylight" in said.lower():
        return shown._replace(offset=shown.offset - HOUR)
    return shown
