"""Building a plant from a case file. A case file is data: nothing that it names is imported."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, TypeVar

from flowsheet.case.completeness import check_complete
from flowsheet.case.conventions import FORMAT, anchored
from flowsheet.case.document import Document, DocumentedPlant
from flowsheet.case.faults import FileFaults, StopReading
from flowsheet.case.links import Links
from flowsheet.case.outline import Place
from flowsheet.case.syntax import parse
from flowsheet.case.text import read_bytes
from flowsheet.model.description import SECTIONS
from flowsheet.model.own_traces import TraceSettings
from flowsheet.model.trains import Train
from flowsheet.model.wiring import MOST_UNITS
from flowsheet.plant import Plant
from properties.decoding import plain_text
from properties.errors import InputError, nearest, suggest
from units.framework.parameter_set import ParameterSet
from units.framework.unit import Unit, unit_types

AnyPlant = TypeVar("AnyPlant", bound=DocumentedPlant)
Types = Mapping[str, type[Unit]]

# A price fixes the currency, and may be set after a scenario that it contradicts. Only with the
# sections last can such a plant be rebuilt.
_STRUCTURE = ("format", "name", "traces", "units", "connections", "trains")
_UNFINISHED_ORDER = (*_STRUCTURE, "specs", "scenarios")


def read_case(
    path: Path,
    kind: type[AnyPlant],
    amend: Callable[[AnyPlant], None] | None = None,
    checks: Literal["none", "quick", "all"] = "quick",
) -> AnyPlant:
    """The plant, or an `InputError` with all of the file's faults.

    Args:
        path: The case file.
        kind: The class of the plant to make.
        amend: Changes the plant before it is checked for gaps, so it may fill them.
        checks: How much of `plant.check` it must pass. With "none", it may be unfinished.
    """
    data = read_bytes(path)
    if checks == "none":
        return read_unfinished(data, path, kind)
    plant, faults = kind(path.stem), FileFaults(path)
    with suppress(StopReading):
        Reader(plant, faults, unit_types()).read(data)
        if amend and not faults:
            before = _typed(plant, faults)
            amend(plant)
            for place, _ in _typed(plant, faults) ^ before:
                faults.amended[place] = "the command line" if place[0] == "weather" else "--set"
        check_complete(plant, faults, quick=checks == "quick")
    if faults:
        raise faults.error()
    return plant


def is_brief(document: Mapping[str, Any]) -> bool:
    """Whether a TOML file's data are those of a brief, which has no equipment."""
    cake = document.get("cake")
    is_unit = isinstance(cake, dict) and "type" in cake
    return not is_unit and "units" not in document and bool({"cake", "product"} & document.keys())


def read_text_as_case(text: str, name: str, kind: type[AnyPlant]) -> AnyPlant:
    """The plant of a case file that is not on disk. Its paths must be absolute."""
    plant, faults = kind(name), FileFaults(Path(f"{name}.toml"))
    with suppress(StopReading):
        Reader(plant, faults, unit_types()).read(text.encode(errors="replace"))
        check_complete(plant, faults, quick=True)
    if faults:
        raise faults.error()
    plant.document = plant.document and replace(plant.document, is_drafted=True)
    return plant


def read_unfinished(data: bytes, path: Path, kind: type[AnyPlant]) -> AnyPlant:
    """The plant, finished or not, of these bytes as if they were the file at `path`."""
    return _unfinished(data, path, lambda: kind(path.stem), unit_types())


def read_back(data: bytes, path: Path, title: str, types: Types) -> DocumentedPlant:
    """The plant, finished or not, that a file would hold.

    Args:
        data: The file's bytes.
        path: Where it would be saved.
        title: The plant's name if the file gives none.
        types: The unit types by name.
    """
    return _unfinished(data, path, lambda: DocumentedPlant(title), types)


def _unfinished(data: bytes, path: Path, new: Callable[[], AnyPlant], types: Types) -> AnyPlant:
    tried = []
    for order in ((), _UNFINISHED_ORDER):
        plant, faults = new(), FileFaults(path)
        with suppress(StopReading):
            Reader(plant, faults, types).read(data, order)
        if not faults:
            return plant
        tried.append(faults)
    raise min(tried, key=len).error()


def _typed(plant: Plant, faults: FileFaults) -> set[tuple[Place, Any]]:
    """Each value that the plant has, with its place in the file."""
    tables: dict[Place, dict[str, Any]] = {
        **{("units", name): unit.given() for name, unit in plant.units.items()},
        **{(name,): plant.sections[name].given() for name in SECTIONS},
        **{("trains", name): train.given() for name, train in plant.trains.items()},
        **{faults.specifications[s.address]: {s.relation: s.to} for s in plant.specifications},
    }
    return {((*at, key), value) for at, table in tables.items() for key, value in table.items()}


class Reader:
    """Reads each part of a file into a plant, and notes the faults."""

    example = "'flowsheet example'"

    def __init__(self, plant: Plant, faults: FileFaults, types: Types) -> None:
        self.plant, self.faults, self.follow_on = plant, faults, faults.follow_on
        self.folder = faults.path.absolute().parent
        self.types = types
        links = Links(plant, faults)
        # In the order of reading, whatever their order in the file.
        self.parts: dict[str, Callable[[Place, Any], None]] = {
            "format": self._format,
            "name": self._name,
            **dict.fromkeys(SECTIONS, self._section),
            "traces": self._traces,
            "units": self._units,
            "connections": links.connections,
            "trains": self._trains,
            "specs": links.specifications,
            "tears": links.tears,
            "equipment": links.equipment,
            "spreads": links.spreads,
            "scenarios": links.scenarios,
        }
        self.found: dict[str, list[tuple[Place, Any]]] = {part: [] for part in self.parts}

    def read(self, data: bytes, order: Sequence[str] = ()) -> None:
        document = parse(plain_text(data), self.faults)
        title = self.plant.name
        if not document:
            fix = f"{self.example} offers a start."
            raise self.faults.only(0, "bad_file", "the file is empty.", fix)
        self._refuse_other_kind(document)
        for key, value in document.items():
            part = key if key in self.parts else self._unknown_part(key, value)
            if part:
                self.found[part].append(((key,), value))
                self._lift_strays((key,), value)
        if not self.found["format"]:
            fix = f"Start the file with: format = {FORMAT}"
            self.faults.add(0, "bad_format", "'format' is missing.", fix, "format")
        for part in dict.fromkeys([*order, *self.parts]):
            for place, value in self.found[part]:
                self.parts[part](place, value)
        if isinstance(self.plant, DocumentedPlant):
            self.plant.document = Document(data, title, files=self.plant.files)

    def _refuse_other_kind(self, document: dict[str, Any]) -> None:
        if is_brief(document):
            fix = "Give it to 'flowsheet design', which writes a case file for each line."
            raise self.faults.only(0, "bad_file", "this is a brief, and no case file.", fix)

    def _unknown_part(self, key: str, value: Any) -> str | None:
        """Refuse an unknown key. Give the part that it was meant to be, to find its faults too."""
        if isinstance(value, dict) and isinstance(value.get("type"), str):
            fix = f"For a unit, write [units.{key}]."
            self.faults.add((key,), "bad_layout", f"[{key}] is not a section.", fix, key)
            self.follow_on.units.add(key)
            return None
        homes = [name for name, section in SECTIONS.items() if key in section.settings]
        if homes:
            cause = f"'{key}' belongs under the heading [{homes[0]}]."
            self.faults.add((key,), "bad_layout", cause, "Move it there.", f"{homes[0]}.{key}")
            self.follow_on.add(homes[0], key)
            return None
        fix = suggest(key, self.parts)
        self.faults.add((key,), "unknown_key", f"a case file has no '{key}'.", fix, key)
        meant = nearest(key, self.parts) or ""
        if meant in SECTIONS:
            self.follow_on.add(meant, *SECTIONS[meant].settings)
            return None
        shapes = {"format": int, "units": dict, "connections": list, "specs": list}
        shapes |= {"scenarios": dict, "spreads": dict, "traces": dict}
        shapes |= {"trains": dict, "equipment": dict}
        return meant if isinstance(value, shapes.get(meant, ())) else None

    def _lift_strays(self, place: Place, value: Any) -> None:
        """Refuse a `connections` below a heading, which TOML puts in that table, but read it."""
        if len(place) > 2 or not isinstance(value, dict | list):
            return
        if isinstance(value, dict) and isinstance(value.get("connections"), list):
            stray = (*place, "connections")
            cause = "'connections' must stand above the first [heading]."
            self.faults.add(stray, "bad_layout", cause, "Move it there.")
            self.found["connections"].append((stray, value.pop("connections")))
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            self._lift_strays((*place, key), inner)

    def _format(self, place: Place, number: Any) -> None:
        if type(number) in (int, float) and number > FORMAT:
            raise self.faults.only(
                place,
                "bad_format",
                f"this file has format {number}, which is newer than the format {FORMAT} that "
                "this version reads.",
                "Upgrade sludge-flowsheet.",
            )
        if type(number) is not int or number != FORMAT:
            self.faults.add(
                place, "bad_format", f"{number!r} is not a format.", f"Write: format = {FORMAT}"
            )

    def _name(self, place: Place, name: Any) -> None:
        if isinstance(name, str):
            self.plant.name = name
        else:
            self.faults.add(place, "bad_name", f"name: {name} is not text.", "Write it in quotes.")

    def _section(self, place: Place, table: Any) -> None:
        section = self.plant.sections[str(place[0])]
        if isinstance(table, dict):
            self._set(section, place, table)
        else:
            cause, fix = f"'{section.name}' is a table.", f"Write [{section.name}] once."
            self.faults.add(place, "bad_layout", cause, fix, section.name)
            self.follow_on.add(section.name, *section.settings)

    def _traces(self, place: Place, tables: Any) -> None:
        if not isinstance(tables, dict) or not all(isinstance(t, dict) for t in tables.values()):
            fix = "Give each trace a heading with its name: [traces.NAME]."
            raise self.faults.only(place, "bad_layout", "a trace has no name.", fix)
        for name, table in tables.items():
            settings = TraceSettings(f"traces.{name}")
            self._set(settings, (*place, name), table)
            with self.faults.at((*place, name), address=settings.name):
                self.plant.add_trace(name, **settings.given())
        # Without its trace, each value of one would be refused as well.
        if any(
            self.follow_on.of(f"traces.{name}") or name not in self.plant.traces for name in tables
        ):
            raise StopReading

    def _trains(self, place: Place, tables: Any) -> None:
        if not isinstance(tables, dict) or not all(isinstance(t, dict) for t in tables.values()):
            fix = "Give each set of trains a heading with its name: [trains.NAME]."
            raise self.faults.only(place, "bad_layout", "a train has no name.", fix)
        for name, table in tables.items():
            here, key = (*place, name), nearest("units", table) or "units"
            units = table.pop(key, None)
            if key != "units" or units is None:
                cause = f"trains.{name}: 'units' is missing."
                fix = 'Name those of one train: units = ["mixer", "dryer"].'
                self.faults.add((*here, key), "missing_value", cause, fix, f"{name}.units")
            elif not (
                isinstance(units, list) and any(self.follow_on.covers(str(u)) for u in units)
            ):
                with self.faults.at((*here, key), "trains", name):
                    self.plant.add_train(name, units)
            self._set(self.plant.trains.get(name) or Train(name), here, table)
            if name not in self.plant.trains:
                self.follow_on.units.add(name)

    def _units(self, place: Place, tables: Any) -> None:
        if not isinstance(tables, dict) or isinstance(tables.get("type"), str):
            fix = "Give each unit a heading with its name: [units.NAME]."
            raise self.faults.only(place, "bad_layout", "a unit has no name.", fix)
        if len(tables) > MOST_UNITS:
            cause = f"a plant holds at most {MOST_UNITS:,} units."
            raise self.faults.only(place, "too_large", cause, "Divide it.")
        for name, table in tables.items():
            with self.faults.at((*place, name), address=name):
                self._unit((*place, name), name, table)
            if name not in self.plant.units:
                self.follow_on.units.update((name.strip(), name.partition(".")[0]))

    def _unit(self, place: Place, name: str, table: Any) -> None:
        if not isinstance(table, dict):
            raise InputError(
                f"{name}: a unit is a table.",
                fix=f"Write [units.{name}] above its keys.",
                code="bad_layout",
            )
        key = "type" if "type" in table else nearest("type", table)
        if key is None or not isinstance(table[key], str):
            raise InputError(
                f"{name}: its type is missing.",
                fix="Add a line such as type = \"SludgeFeed\"; 'flowsheet describe' lists the "
                "types.",
                code="missing_value",
                address=f"{name}.type",
            )
        if key != "type":
            address, fix = f"{name}.{key}", "Did you mean 'type'?"
            self.faults.add((*place, key), "unknown_key", f"{address}: unknown key.", fix, address)
        kind = self._type((*place, key), name, table.pop(key))
        if kind is not None:
            unit = kind(name)
            self.plant.add(unit)
            self._set(unit, place, table)

    def _type(self, place: Place, name: str, word: str) -> type[Unit] | None:
        if word not in self.types:
            self.faults.add(
                place,
                "unknown_type",
                f"{name}: there is no type '{word}'.",
                f"{suggest(word, self.types)} A type of your own must be imported first, or named "
                "with --plugin.",
                f"{name}.type",
            )
        return self.types.get(word)

    def _set(self, owner: ParameterSet, place: Place, table: dict[str, Any]) -> None:
        table = {k: anchored(owner.settings.get(k), v, self.folder) for k, v in table.items()}
        with suppress(InputError):
            owner.set(**table)
            return
        # One key at a time, to find each fault's line.
        accepted: dict[str, Any] = {}
        for key, value in table.items():
            with self.faults.at((*place, key), address=f"{owner.name}.{key}", code="conflict"):
                owner.set(**accepted, **{key: value})
                accepted[key] = value
            if key not in accepted:
                self.follow_on.add(owner.name, nearest(key, owner.settings) or key)
