"""A historian's long form: a row for each reading, with its tag, its time and its value."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping

from properties.errors import InputError, TableError
from properties.tables.cells import is_value
from properties.tables.faults import placed
from properties.tables.layout import split_heading
from properties.tables.table import DataTable, column_key

# Headings without their spaces and signs, the likeliest first.
_HEADINGS = {
    "tag": "tag tagname varname variable variablename signal pointname point datapoint messstelle "
    "datenpunkt sensor channel parameter item name tagid",
    "value": "value varvalue tagvalue val reading wert messwert istwert average avg mean",
    "unit": "unit units uom engunits engineeringunits einheit",
    "quality": "quality opcquality validity valid status statuscode qualität qualitaet",
}
_GOOD = re.compile(r"good.*|gut|ok|true|valid|gültig|normal", re.IGNORECASE)
_BAD = re.compile(r"(bad|uncertain|questionable).*|schlecht|false|invalid|ungültig", re.IGNORECASE)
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

    def are_good(self, rows: list[int], good: str | None = None) -> list[bool]:
        """What the column of quality says of these rows. `good` is its mark for a good reading."""
        if "quality" not in self.headings:
            return [True] * len(rows)
        heading = self.headings["quality"]
        every = self.table.part(rows).words(heading)
        marks = set(every) - {""}
        if good is not None:
            sound = {mark for mark in marks if mark.casefold() == good.casefold()}
        elif all(_GOOD.fullmatch(mark) or _BAD.fullmatch(mark) for mark in marks):
            sound = set(filter(_GOOD.fullmatch, marks))
        elif column_key(heading).startswith("valid") and all(map(str.isdecimal, marks)):
            sound = {"1"}
        elif len(marks) == 1:
            sound = marks
        elif all(map(str.isdecimal, marks)) and _OPC_GOOD <= max(map(int, marks)) < 256:
            sound = {mark for mark in marks if int(mark) >= _OPC_GOOD}
        else:
            listed = ", ".join(map(repr, sorted(marks)[:6]))
            cause = f"'{heading}' holds {listed}, and does not say which marks a good reading."
            raise self._error(cause, 'Name it in the mapping, as in good = "0".')
        return [mark in sound or not mark for mark in every]

    def _error(self, cause: str, fix: str) -> InputError:
        return placed(TableError(cause, fix=fix).at(self.source), self.source)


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
