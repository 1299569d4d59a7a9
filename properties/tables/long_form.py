"""A historian's long form: a row for each reading, with its tag, its time and its value."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property

from properties.errors import InputError, TableError
from properties.tables.cells import Cell, is_gap, is_value, text_of
from properties.tables.faults import placed
from properties.tables.files import Row
from properties.tables.layout import split_heading
from properties.tables.table import DataTable, column_key, rearranged
from properties.tables.time_columns import ZONE_COLUMN, find_time_columns, stamp_columns

# Headings without their spaces and signs, the likeliest first.
_HEADINGS = {
    "tag": "tag tagname varname variable variablename signal pointname point datapoint messstelle "
    "datenpunkt sensor channel parameter item name tagid",
    "value": "value varvalue tagvalue val reading wert messwert istwert average avg mean "
    "floatvalue iptrendvalue state",
    "unit": "unit units uom engunits engineeringunits unitsabbreviation einheit",
    "quality": "opcquality quality dataquality validity valid good isgood dataintegrity "
    "iptrendqstatus confidence status statuscode qualität qualitaet",
}
_GOOD = re.compile(r"good.*|gut|ok|true|valid|gültig|normal", re.IGNORECASE)
_BAD = re.compile(r"(bad|uncertain|questionable).*|schlecht|false|invalid|ungültig", re.IGNORECASE)
_NAME_IT = 'Name it in the mapping, as in good = "0".'
_OPC_GOOD = 128  # OPC DA's good codes start at 192, and WinCC's at 128


class LongForm:
    """The tags of a table in the long form, which stand where a wide table has its columns."""

    def __init__(self, table: DataTable, headings: Mapping[str, str]) -> None:
        self.table, self.source, self.headings = table, table.source, headings
        self.rows: dict[str, list[int]] = {}  # counted from 0, by the tag as it is written
        for index, tag in enumerate(table.words(headings["tag"])):
            self.rows.setdefault(tag, []).append(index)
        self.rows.pop("", None)
        self._names = {tag: split_heading(tag)[0] for tag in self.rows}
        self.columns = tuple(dict.fromkeys(self._names.values()))

    def _matches(self, name: str) -> list[str]:
        for same in (str, column_key):
            if found := [t for t, n in self._names.items() if same(name) in (same(t), same(n))]:
                return found
        return []

    def __contains__(self, name: str) -> bool:
        return bool(self._matches(name))

    def tag(self, name: str) -> str:
        """The tag as it is written, with any unit."""
        first, *others = self._matches(name)
        if others:
            cause = f"'{name}' could be the tag '{first}' or '{others[0]}'."
            raise self._error(cause, "Rename one.")
        return first

    def find(self, name: str) -> str:
        return self._names[self.tag(name)]

    def are_good(self, rows: list[int], good: str | None = None, fix: str = _NAME_IT) -> list[bool]:
        """What the column of quality says of these rows. `good` is its mark for a good reading."""
        if "quality" not in self.headings:
            return [True] * len(rows)
        heading = self.headings["quality"]
        every = self.table.part(rows).words(heading)
        marks = set(every) - {""}
        sound: set[str] | None
        if good is not None:
            sound = {mark for mark in marks if mark.casefold() == good.casefold()}
        elif (sound := _good_marks(heading, marks | self._opc_marks)) is None:
            if len(marks) > 1:
                listed = ", ".join(map(repr, sorted(marks)[:6]))
                cause = f"'{heading}' holds {listed}, and does not say which marks a good reading."
                raise self._error(cause, fix)
            sound = marks
        return [mark in sound or not mark for mark in every]

    @cached_property
    def _opc_marks(self) -> set[str]:
        """Of all tags, which tell that a tag with only 0 is bad throughout."""
        marks = set(self.table.words(self.headings["quality"])) - {""}
        return marks if _good_marks("", marks) is not None else set()

    def widened(self, is_wanted: Callable[[str], bool]) -> DataTable:
        """A column for each wanted tag, and a row for each time, numbered as its first reading."""
        table = self.table
        tags = [tag for tag, name in self._names.items() if is_wanted(name) or is_wanted(tag)]
        found = find_time_columns(table.part(self.rows[tags[0]]))
        if found is None:
            raise self._error("no column looks like the date and time.", "Head it 'time'.")
        zone = [n for n, name in enumerate(table.columns) if ZONE_COLUMN.fullmatch(name.lower())]
        places = [*found.places, *zone]
        times = [*zip(*map(table.cells, places), strict=True)]
        headings = [f"{table.columns[n]} [{table.unit(n)}]".removesuffix(" []") for n in places]
        rows: dict[tuple[tuple[Cell, ...], int], Row] = {}
        for tag in tags:
            heading, cells = self._column(tag)
            seen = Counter[tuple[Cell, ...]]()  # a time that comes twice keeps both of its rows
            for index, cell in zip(self.rows[tag], cells, strict=True):
                time = times[index]
                seen[time] += 1
                row = rows.setdefault((time, seen[time]), Row(table.rows[index], [*time]))
                row.cells.extend([*[""] * (len(headings) - len(row.cells)), cell])
            headings.append(heading)
        if unread := [f"'{tag}'" for tag in self.rows if tag not in tags]:
            table.notes.append(f"Tags that were not read: {', '.join(unread[:30])}.")
        return rearranged(table, headings, sorted(rows.values()))

    def _column(self, tag: str) -> tuple[str, list[Cell]]:
        """Its heading with the unit, and its readings with gaps for the bad ones."""
        part, value = self.table.part(self.rows[tag]), self.headings["value"]
        good = self.are_good(self.rows[tag], fix="Remove the bad readings, and that column.")
        cells = [cell if ok else "" for cell, ok in zip(part.cells(value), good, strict=True)]
        beside = part.words(self.headings["unit"]) if "unit" in self.headings else []
        units = {unit for unit in beside if not is_gap(unit)}
        if len(units) > 1:
            raise self._error(f"'{tag}' is in {' and '.join(sorted(units))}.", "Use one unit.")
        unit = units.pop() if units else split_heading(tag)[1] or part.unit(value)
        return f"{self._names[tag]} [{unit}]".removesuffix(" []"), cells

    def _error(self, cause: str, fix: str) -> InputError:
        return placed(TableError(cause, fix=fix).at(self.source), self.source)


def _good_marks(heading: str, marks: set[str]) -> set[str] | None:
    """None if the marks do not tell."""
    if all(_GOOD.fullmatch(mark) or _BAD.fullmatch(mark) for mark in marks):
        return set(filter(_GOOD.fullmatch, marks))
    if not all(re.fullmatch(r"-?\d{1,9}", mark) for mark in marks):
        return None
    if column_key(heading).startswith("valid"):
        return {"1"}
    if column_key(heading) == "confidence" and "100" in marks:
        return {mark for mark in marks if int(mark) > 0}
    if _OPC_GOOD <= max(map(int, marks)) < 256:
        return {mark for mark in marks if int(mark) >= _OPC_GOOD}
    return None


def quality_beside(table: DataTable, place: int) -> tuple[int, list[bool]]:
    """The column that vouches for one of a wide table, or else itself; and which rows are good."""
    name = column_key(table.columns[place + 1]) if place + 1 < len(table.columns) else ""
    own = re.escape(column_key(table.columns[place]).removesuffix(" value"))
    if re.fullmatch(rf"({own}\W*)?(quality|qualität|validity)", name):
        every = [*map(text_of, table.cells(place + 1))]
        if (sound := _good_marks("", set(every) - {""})) is not None:
            return place + 1, [mark in sound or not mark for mark in every]
    return place, [True] * len(table)


def side_by_side(table: DataTable, is_wanted: Callable[[str], bool]) -> LongForm | None:
    """The long form of a table whose columns have their own times, each to its left."""
    names = enumerate(zip(table.columns, table.headings, strict=True))
    wanted = [place for place, both in names if any(map(is_wanted, both))]
    stamps = [n for n in stamp_columns(table) if n not in wanted] if len(wanted) > 1 else []
    if len(stamps) < 2 or min(wanted) < stamps[0]:
        return None

    def dates(stamp: int, place: int) -> bool:
        pairs = zip(table.cells(stamp), table.cells(place), strict=True)
        return stamp < place and not any(is_gap(time) and is_value(cell) for time, cell in pairs)

    dated = {n: next((s for s in stamps[::-1] if dates(s, n)), stamps[0]) for n in wanted}
    if len({tuple(table.cells(stamp)) for stamp in set(dated.values())}) < 2:
        return None
    rows, used = [], {*dated, *dated.values()}
    for place, stamp in dated.items():
        heading, unit = table.headings[place], table.unit(place)
        tag = f"{heading} [{unit}]" if unit and not split_heading(heading)[1] else heading
        beside, good = quality_beside(table, place)
        used.add(beside)
        cells = zip(table.rows, table.cells(stamp), table.cells(place), good, strict=True)
        rows += [
            Row(number, [tag, time, value if is_good else ""])
            for number, time, value, is_good in cells
            if not (is_gap(time) and is_gap(value))
        ]
    table.notes.append("Each column was dated by the nearest column of times to its left.")
    if unread := [f"'{h}'" for n, h in enumerate(table.headings) if h and n not in used]:
        table.notes.append(f"Not read: {', '.join(unread)}.")
    form = f"{table.columns[stamps[0]]} {table.unit(stamps[0])}".strip()  # a zone, or MM/DD/YYYY
    headings = ["tag", f"time [{form}]" if form else "time", "value"]
    return LongForm(rearranged(table, headings, rows), {"tag": "tag", "value": "value"})


def as_wide(table: DataTable, is_wanted: Callable[[str], bool]) -> DataTable:
    """The table itself, unless it is in the long form and has a tag that is wanted."""
    if not _headed(table.headings, _HEADINGS["value"].split()):
        return table
    long = long_form(table, is_wanted, {})
    return long.widened(is_wanted) if long and any(map(is_wanted, long.columns)) else table


def long_form(
    table: DataTable, is_wanted: Callable[[str], bool], named: Mapping[str, str]
) -> LongForm | None:
    """The table by its tags, if a column lists names that are wanted and no heading is one.

    `named` gives the heading of any of "tag", "value", "unit" and "quality".
    """
    if "tag" not in named and any(map(is_wanted, table.columns)):
        return None
    single = [h for h in table.headings if h and table.headings.count(h) == 1]
    found = {
        role: heading
        for role, words in _HEADINGS.items()
        for heading in _headed(single, words.split())[:1]
    }
    if "tag" not in named:
        for heading in single:
            if any(is_wanted(split_heading(tag)[0]) for tag in _names_in(table, heading)):
                found["tag"] = heading
                break
        else:
            if "value" not in found:
                return None
    found |= named
    if "tag" not in found:
        return None
    if "value" not in found:
        cause = f"'{found['tag']}' lists tags, but no column is headed 'value'."
        error = TableError(cause, fix="Rename it, or name it as 'value' in the mapping.")
        raise placed(error.at(table.source), table.source)
    return LongForm(table, found)


def _headed(headings: Collection[str], words: Iterable[str]) -> list[str]:
    plain = {re.sub(r"[\W_]", "", split_heading(h)[0].casefold()): h for h in headings}
    return [plain[word] for word in words if word in plain]


def _names_in(table: DataTable, heading: str) -> set[str]:
    cells = table.words(heading)
    return set() if sum(map(is_value, cells[:20])) > 10 else set(cells) - {""}
