"""Reading a brief from its file, with the faults of a case file."""

from collections.abc import Callable
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any

from flowsheet.case.brief import RANGE, TABLES, Brief
from flowsheet.case.faults import FileFaults, StopReading
from flowsheet.case.outline import Place
from flowsheet.case.reader import Reader, is_brief
from flowsheet.case.syntax import parse
from flowsheet.case.text import read_bytes, read_text
from flowsheet.output import as_path
from properties.errors import Fault, InputError, nearest, suggest


def load_brief(path: str | PathLike[str]) -> Brief:
    """Read a brief.

    Args:
        path: Its TOML file.

    Raises:
        InputError: It holds all of the file's faults.
    """
    return read_brief(path)


def read_brief(path: str | PathLike[str], amend: Callable[[Brief], None] | None = None) -> Brief:
    """`amend` changes the brief before it is checked for gaps, so it may fill them."""
    file = as_path(path)
    data, brief, faults = read_bytes(file), Brief(file.stem), FileFaults(file)
    brief.path = file
    with suppress(StopReading):
        _BriefReader(brief, faults).read(data)
        found = before = brief.check()
        if amend and not faults:
            amend(brief)
            found = brief.check()
        for fault in found:
            if not _follows(fault, brief, faults):
                faults.put(_place(fault) if fault in before else 0, fault)
    if faults:
        raise faults.error()
    return brief


def holds_a_brief(path: Path) -> bool:
    """Whether a file is meant as a brief, as far as it can be read."""
    with suppress(InputError, StopReading):
        return path.is_file() and is_brief(parse(read_text(path), FileFaults(path)))
    return False


def _place(fault: Fault) -> Place:
    part, _, rest = (fault.address or "cake").partition(".")
    return (part, rest) if part == "spreads" else (part, *filter(None, rest.split(".")))


def _follows(fault: Fault, brief: Brief, faults: FileFaults) -> bool:
    """Whether a value is missing, or at odds with another, only because one was refused."""
    name, _, key = (fault.address or "").rpartition(".")
    refused = faults.follow_on.of(name or key)
    if fault.code != "missing_value" or not refused:
        return bool(refused or (faults and faults.follow_on.of("plant")))
    return not refused.isdisjoint({key, *brief.table(name).alternatives_to(key)})


class _BriefReader(Reader):
    example = "'flowsheet example brief'"

    def __init__(self, brief: Brief, faults: FileFaults) -> None:
        super().__init__(brief.given, faults, {})
        self.brief = brief
        own = dict.fromkeys(("cake", "product", "site", "waste_heat"), self._table)
        every = {**self.parts, **own, "lines": self._lines}
        self.parts = {part: every[part] for part in ("format", "name", *TABLES)}
        self.found = {part: [] for part in (*self.parts, "connections")}

    def _refuse_other_kind(self, document: dict[str, Any]) -> None:
        if "units" in document and "cake" not in document:
            fix = "Solve it with 'flowsheet run', or start from 'flowsheet example brief'."
            raise self.faults.only(0, "bad_file", "this is a case file, and no brief.", fix)

    def _unknown_part(self, key: str, value: Any) -> str | None:
        tables = [n for n in TABLES[:-3] if n != "waste_heat" or n in self.plant.units]
        homes = [name for name in tables if key in self.brief.table(name).settings]
        if homes or key == RANGE:
            home = (*homes, "cake")[0]
            cause = f"'{key}' belongs under the heading [{home}]."
            self.faults.add((key,), "bad_layout", cause, "Move it there.", f"{home}.{key}")
            self.follow_on.add(home, key)
            return None
        fix = suggest(key, self.parts)
        self.faults.add((key,), "unknown_key", f"a brief has no '{key}'.", fix, key)
        if (meant := nearest(key, self.parts)) in tables:
            self.follow_on.add(str(meant), *self.brief.table(str(meant)).settings)
        return None

    def _table(self, place: Place, table: Any) -> None:
        owner = self.brief.table(".".join(map(str, place)))
        if not isinstance(table, dict):
            cause, fix = f"'{owner.name}' is a table.", f"Write [{owner.name}] once."
            self.faults.add(place, "bad_layout", cause, fix, owner.name)
            self.follow_on.add(owner.name, *owner.settings)
            return
        known = [*owner.settings, RANGE] if owner.name == "cake" else []
        for key in [key for key in table if nearest(key, known) == RANGE or key == RANGE]:
            if key == RANGE and known:
                with self.faults.at((*place, key)):
                    self.brief.set(f"cake.{RANGE}", table.pop(key))
            elif key not in owner.settings and known:
                address, fix = f"cake.{key}", f"Did you mean '{RANGE}'?"
                cause = f"{address}: unknown key."
                self.faults.add((*place, key), "unknown_key", cause, fix, address)
                del table[key]
        self._set(owner, place, table)

    def _lines(self, place: Place, tables: Any) -> None:
        if not isinstance(tables, dict) or not all(isinstance(t, dict) for t in tables.values()):
            fix = "Give each line a heading with its name: [lines.NAME]."
            self.faults.add(place, "bad_layout", "lines: a line has no name.", fix)
            return
        for name, table in tables.items():
            self._table((*place, name), table)
