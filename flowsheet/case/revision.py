"""Bringing a case file's text up to date with its plant, by as few changes as that takes."""

import tomllib
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from flowsheet.case.conventions import ARROW, anchored, case_data, flattened, relative, setting_at
from flowsheet.case.document import Document
from flowsheet.case.outline import Place
from flowsheet.case.toml_editor import TomlEditor
from flowsheet.model.description import RELATIONS, SECTIONS, SPECIFICATION_CHOICES
from flowsheet.model.view import PlantView
from properties.errors import InputError
from units.framework.declarations import AnySetting, FilePath, OneOf
from units.framework.parameter_set import ParameterSet

Table = Mapping[str, Any]


class _Entry(ParameterSet):
    """Of `[[specs]]` or `[[tears]]`: the keys that replace each other, and those with defaults."""

    alternatives = (OneOf(*RELATIONS),)
    prefer = SPECIFICATION_CHOICES["prefer"]
    if_unmet = SPECIFICATION_CHOICES["if_unmet"]


def revised(document: Document, plant: PlantView, folder: Path) -> str:
    """The document's text, changed to describe the plant as it is now.

    Args:
        document: The file that the plant was read from.
        plant: The plant, edited or not.
        folder: Where the text will be saved, from which paths start.
    """
    return _Revision(document, plant, folder).text()


class _Revision:
    def __init__(self, document: Document, plant: PlantView, folder: Path) -> None:
        self.document, self.plant, self.folder = document, plant, folder
        self.old, self.new = tomllib.loads(document.text), case_data(plant, folder)
        self.editor = TomlEditor(document.text)

    def text(self) -> str:
        if self.new["name"] != self.old.get("name", self.document.title):
            if "name" in self.old:
                self.editor.change(("name",), self.new["name"])
            else:
                self.editor.add(("name",), self.new["name"], [("format",)])
        self._connections()
        for name in SECTIONS:
            if name in self.old:
                self._table((name,), self.old[name], self.new[name], self.plant.sections[name])
            elif self.new[name]:
                self.editor.add((name,), self.new[name], self._before(name))
        self._traces()
        self._named("units", self._followed, self.plant.units.__getitem__)
        self._named("trains", str, self.plant.trains.__getitem__)
        self._entries("specs", "set", self._address)
        self._tears()
        self._named("equipment", self._followed, ParameterSet)
        self._spreads()
        self._scenarios()
        return self.editor.text()

    def _before(self, part: str) -> list[Place]:
        """The parts that a part should follow, the nearest first."""
        parts = list(self.new)
        return [(earlier,) for earlier in reversed(parts[: parts.index(part)])]

    def _followed(self, address: str) -> str:
        """An address or a port with its unit's present name, and spaced as it was written."""
        name = address.partition(".")[0].strip()
        return address.replace(name, self.document.renamed.get(name, name) or "", 1)

    def _address(self, written: str) -> str:
        """What a written address or port is called in the plant now."""
        return ".".join(part.strip() for part in self._followed(written).split("."))

    def _match(self, part: str, old: Mapping[Any, Any], new: Iterable[str]) -> dict[str, Any]:
        """Remove the entries that have gone or moved, and give the key of each that stays.

        `old` holds what each entry is called now, by its key or index in the file. Order counts,
        and an edit only ever adds at the end, so all that follows a new entry is new too.
        """
        found = {now: (position, key) for position, (key, now) in enumerate(old.items())}
        kept, last = {}, -1
        for now in new:
            if now not in found or found[now][0] < last:
                break
            last, kept[now] = found[now]
        for key in old.keys() - kept.values():
            self.editor.remove((part, key), with_comments=part != "connections")
        return kept

    def _add(self, part: str, key: str | int, value: Any) -> None:
        self.editor.add((part, key), value, () if part in self.old else self._before(part))

    def _connections(self) -> None:
        new = self.new["connections"]
        if "connections" not in self.old:
            if new:
                self.editor.add(("connections",), new)
            return
        old = [link.split(ARROW) for link in self.old["connections"]]
        now = [f" {ARROW} ".join(map(self._address, ends)) for ends in old]
        kept = self._match("connections", dict(enumerate(now)), new)
        for link in new:
            if link not in kept:
                self._add("connections", -1, link)
            elif (ends := list(map(self._followed, old[kept[link]]))) != old[kept[link]]:
                self.editor.change(("connections", kept[link]), ARROW.join(ends))

    def _traces(self) -> None:
        """A plant's traces can only be added to."""
        for name, table in self.new["traces"].items():
            if name not in self.old.get("traces", {}):
                self._add("traces", name, table)

    def _named(
        self, part: str, now_called: Callable[[str], str], owner: Callable[[str], ParameterSet]
    ) -> None:
        """Of the tables that each stand under a name, such as `[units.dryer]`."""
        old = self.old.get(part, {})
        kept = self._match(part, {name: now_called(name) for name in old}, self.new[part])
        for name, table in self.new[part].items():
            if name not in kept:
                self._add(part, name, table)
                continue
            place = (part, kept[name])
            if kept[name] != name:
                self.editor.rename(place, name)
            self._table(place, old[kept[name]], table, owner(name))

    def _tears(self) -> None:
        links = (link.split(ARROW) for link in self.old.get("connections", ()))
        outlets = {self._address(inlet): self._address(outlet) for outlet, inlet in links}
        self._entries("tears", "stream", lambda end: outlets.get(now := self._address(end), now))

    def _entries(self, part: str, key: str, identify: Callable[[str], str]) -> None:
        """Of `[[specs]]` or `[[tears]]`, which the address under `key` tells apart."""
        old, new = self.old.get(part, []), {table[key]: table for table in self.new[part]}
        kept = self._match(part, {n: identify(table[key]) for n, table in enumerate(old)}, new)
        for address, table in new.items():
            if address not in kept:
                self._add(part, -1, table)
                continue
            written = old[kept[address]]
            spelt = {
                name: self._followed(written[name])
                for name in (key, "vary", "trim")
                if name in written.keys() & table.keys()
                and self._means(self._address(written[name]), table[name])
            }
            # A default that the user wrote out stays.
            defaults = {k: s.default for k, s in _Entry.settings.items() if k in written}
            self._table((part, kept[address]), written, defaults | table | spelt, _Entry(part))

    def _means(self, written: str, address: str) -> bool:
        """A tear may also be named by the inlet, if only that link feeds it."""
        torn = (end for end in self.plant.tears if str(self.plant.connections[end]) == written)
        return written == address or any(
            list(map(str, self.plant.sources(written))) == [address] for _ in torn
        )

    def _table(self, place: Place, old: Table, new: Table, owner: ParameterSet) -> None:
        gone = old.keys() - new.keys()
        for key, value in new.items():
            if key in old:
                if not self._same(owner.settings.get(key), old[key], value):
                    self.editor.change((*place, key), value)
            elif replaced := next((k for k in owner.alternatives_to(key) if k in gone), None):
                gone.remove(replaced)
                self.editor.rename((*place, replaced), key)
                self.editor.change((*place, replaced), value)
            else:
                self.editor.add((*place, key), value)
        for key in gone:
            self.editor.remove((*place, key))

    def _same(self, setting: AnySetting | None, written: Any, value: Any) -> bool:
        """Whether a value in the file, however it is spelt, is the one that the plant has."""
        if setting is None or (isinstance(setting, FilePath) and self.document.is_drafted):
            return bool(written == (list(value) if isinstance(value, tuple) else value))
        try:
            understood = setting.understand(anchored(setting, written, self.folder))
        except InputError:  # it was written for a unit of another type
            return False
        return bool(
            value == relative(setting, getattr(understood, "typed", understood), self.folder)
        )

    def _spreads(self) -> None:
        if "spreads" in self.old:
            self._by_address(("spreads",), self.old["spreads"], self.new["spreads"])
        elif self.new["spreads"]:
            self.editor.add(("spreads",), self.new["spreads"], self._before("spreads"))

    def _scenarios(self) -> None:
        old = self.old.get("scenarios", {})
        kept = self._match("scenarios", {name: name for name in old}, self.new["scenarios"])
        for name, changes in self.new["scenarios"].items():
            if name in kept:
                self._by_address(("scenarios", name), old[name], changes)
            else:
                self._add("scenarios", name, changes)

    def _by_address(self, place: Place, old: Table, new: Table) -> None:
        rest, staying, going = dict(new), set[Place](), []
        for keys, written in flattened(old):
            address = self._address(".".join(keys))
            if address not in rest:
                going.append(keys)
                continue
            if (first := self._followed(keys[0])) != keys[0] and keys[:1] not in staying:
                self.editor.rename((*place, keys[0]), first)
            staying.update(keys[: n + 1] for n in range(len(keys)))
            value = rest.pop(address)
            setting = None if isinstance(value, list) else setting_at(self.plant, address)
            if not self._same(setting, written, value):
                self.editor.change((*place, *keys), value)
        for keys in going:  # with each table that it leaves empty
            depth = next(n for n in range(1, len(keys) + 1) if keys[:n] not in staying)
            self.editor.remove((*place, *keys[:depth]))
        if (rest and self.editor.takes_keys(place)) or self.editor.has_own_line(place):
            for address, value in rest.items():
                self.editor.add((*place, address), value)
        elif rest or not staying:
            self.editor.add(place, rest, [place])
