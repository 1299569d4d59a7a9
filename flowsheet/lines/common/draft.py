"""A line's case file as it is drawn, with the reason for each value beside it."""

import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from flowsheet.case.brief import USUAL_HOURS, Brief
from flowsheet.case.conventions import FORMAT
from flowsheet.case.reader import read_text_as_case
from flowsheet.case.toml_editor import key_lines
from flowsheet.lines.common.rules import ALL_YEAR, ambient_of, celsius, percent, percent_ds
from flowsheet.model.equipment import CONVEYOR
from flowsheet.public import Flowsheet
from units import Unit

WET, DRY = "wet", "dry"  # the scenarios at the ends of the cake's range
_WIDTH, _REMARKS_AT = 100, 34


class Rule(NamedTuple):
    """A value that follows from a design rule. Give it to `Draft.add` in place of a plain value.

    Attributes:
        value: As a case file has it, such as "12 kW".
        why: The rule, in a few words. It stands beside the value, and in the report.
        spread: Its P10 and P90 for the error band, if it is an estimate and not a choice.
    """

    value: Any
    why: str
    spread: tuple[Any, Any] | None = None


class _Table(NamedTuple):
    heading: str
    values: dict[str, Any]
    remark: str = ""


class Draft:
    """The case of one line. It starts with the brief's sections, its cake and its scenarios.

    Args:
        brief: What the client has and wants.
        title: The plant's name.
        trains: How many trains run, if the line calls `make_trains`.
        all_year: Whether the plant runs for 8,760 h, on the same tonnage.

    Attributes:
        brief: What the client has and wants.
        trains: How many trains run.
        solids_flow: The dry solids of all trains together, in kg/s.
        largest: The most that one train may have, in SI, by the address of each size.
    """

    def __init__(self, brief: Brief, title: str, trains: int = 1, all_year: bool = False) -> None:
        self.brief, self.trains, self._title = brief, trains, title
        self._hours = ALL_YEAR if all_year else brief.operating_time
        self.solids_flow = brief.solids_flow * brief.operating_time / self._hours
        self.largest: dict[str, float] = {}
        self._units: dict[str, _Table] = {}
        self._links: list[str] = []
        self._specs: list[_Table] = []
        self._in_train: list[str] = []
        self._types: dict[str, type[Unit]] = {}
        ends = {WET: brief.wettest, DRY: brief.driest}
        self._drynesses = {n: d for n, d in ends.items() if abs(d - brief.dryness) > 1e-9}
        self._scenarios = {
            name: _Table(f"[scenarios.{name}]", {"cake.dryness": percent_ds(dryness, 10)})
            for name, dryness in self._drynesses.items()
        }
        self.add("cake", type(brief.given.units["cake"]), "", **self._cake())

    def _cake(self) -> dict[str, Any]:
        """By its solids, so that a wetter cake is the same sludge with more water."""
        cake, brief = self.brief.table("cake"), self.brief
        flow = cake.typed("solids_flow")
        if flow is None or (
            self._hours != brief.operating_time and cake.basis("solids_flow") != "yearly"
        ):
            why = f"the brief's {cake.typed('flow') or flow}"
            flow = Rule(brief.yearly_solids, why)
        dryness = cake.typed("dryness") or percent_ds(brief.dryness, 10)
        replaced = ("flow", "solids_flow", "dryness", "moisture")
        others = {key: value for key, value in cake.given().items() if key not in replaced}
        return {"solids_flow": flow, "dryness": dryness, **others}

    def water(self, cake: float | None = None, product: float | None = None) -> float:
        """What one train evaporates between two drynesses, in kg/s.

        Args:
            cake: As a fraction. By default, that of the wettest cake.
            product: By default, the brief's.
        """
        wet, dry = cake or self.brief.wettest, product or self.brief.product_dryness
        return self.solids_flow * (1.0 / wet - 1.0 / dry) / self.trains

    def add(self, name: str, kind: type[Unit], remark: str = "", /, **parameters: Any) -> None:
        """Add a unit.

        Args:
            name: Its name.
            kind: Its class, such as `PaddleDryer`.
            remark: A comment for its heading.
            **parameters: Each a value as a case file has it, or a `Rule`. None is left out.
        """
        if name in self._units:
            raise ValueError(f"The line has a unit '{name}' already.")
        values = {key: value for key, value in parameters.items() if value is not None}
        self._units[name] = _Table(f"[units.{name}]", {"type": kind.__name__, **values}, remark)
        self._types[name] = kind

    def connect(self, *links: str) -> None:
        """Link outlets to inlets.

        Args:
            *links: Each such as "cake.out -> dryer.feed".
        """
        self._links += links

    def specify(self, address: str, why: str, /, **words: Any) -> None:
        """Add a specification. Give a size a `trim`, or it overdries all but the wettest cake.

        Args:
            address: The value that it sets.
            why: A comment to stand above it.
            **words: Those of `Flowsheet.specify`, such as `to`, `vary`, `margin` and `trim`.
        """
        self._specs.append(_Table("[[specs]]", {"set": address, **words}, why))

    def follow_cake(self, address: str, value: Callable[[float], Any]) -> None:
        """Give a parameter another value for the wettest and for the driest cake.

        Args:
            address: The parameter.
            value: Gives it, as a case file has it, from the cake's dryness as a fraction.
        """
        for name, dryness in self._drynesses.items():
            self._scenarios[name].values[address] = value(dryness)

    def add_scenario(self, name: str, why: str, changes: Mapping[str, Any]) -> None:
        """Add a further case that the line is sized for.

        Args:
            name: Such as "winter".
            why: A comment for its heading.
            changes: Values by address. The cake is the wettest, unless they say otherwise.
        """
        wettest = self._scenarios[WET].values if WET in self._scenarios else {}
        self._scenarios[name] = _Table(f"[scenarios.{name}]", {**wettest, **changes}, why)

    def make_trains(self, largest: Mapping[str, float], shared: Sequence[str] = ()) -> None:
        """Build the units so far as often as it takes to keep each size within its limit.

        Args:
            largest: The most that one train may have, in SI, by address, such as "dryer.area".
            shared: The units so far that serve all trains. The cake always does.
        """
        self.largest |= largest
        self._in_train = [name for name in self._units if name not in ("cake", *shared)]

    @property
    def rules(self) -> dict[str, Rule]:
        """Each value that follows from a rule, by its address."""
        tables = {"plant": self._site(), **{n: t.values for n, t in self._units.items()}}
        return {
            f"{name}.{key}": value
            for name, values in tables.items()
            for key, value in values.items()
            if isinstance(value, Rule)
        }

    def plant(self, preface: Sequence[str] = (), capital: str | None = None) -> Flowsheet:
        """The plant, read from its case file. It keeps the comments when it is saved.

        Args:
            preface: Paragraphs for the head of the file.
            capital: In place of the brief's `economics.capital`.
        """
        head = [line for paragraph in preface for line in (*_comment(paragraph), "#")][:-1]
        head.append(key_lines({"format": FORMAT, "name": self._title}))
        links = "".join(f'  "{link}",\n' for link in self._links)
        parts = ["\n".join(head), f"connections = [\n{links}]\n"]
        parts += (_text(table) for table in self._tables(capital) if table.values)
        return read_text_as_case("\n".join(parts), self._title, Flowsheet)

    def _site(self) -> dict[str, Any]:
        brief, site = self.brief, self.brief.given.site.given()
        if self._hours != brief.operating_time:
            site["operating_hours"] = Rule("8760 h", "it runs all year, on the same tonnage")
        site.setdefault("operating_hours", Rule(USUAL_HOURS, "assumed, as the brief gives none"))
        if brief.weather is not None:
            air, why = ambient_of(brief), "the mean of the weather"
            site.setdefault("ambient_temperature", Rule(celsius(air.temperature), why))
            site.setdefault("ambient_relative_humidity", Rule(percent(air.relative_humidity), why))
        return {**site, "size_for": "worst"} if self._scenarios else site

    def _tables(self, capital: str | None) -> Iterator[_Table]:
        given = self.brief.given
        yield _Table("[plant]", self._site())
        for name, section in given.sections.items():
            own = {"capital": capital} if capital and name == "economics" else {}
            if name != "plant":
                yield _Table(f"[{name}]", section.given() | own)
        varied = {spec.values.get("vary") for spec in self._specs}
        for name, unit in self._units.items():
            guesses = {
                key: Rule(value, "only a first guess: a specification finds it")
                for key, value in unit.values.items()
                if f"{name}.{key}" in varied and not isinstance(value, Rule)
            }
            yield unit._replace(values=unit.values | guesses)
        if self._in_train and self.trains > 1:
            values = {"units": tuple(self._in_train), "running": self.trains}
            yield _Table(
                "[trains.line]", values, "the values of these units are those of one train"
            )
        yield from self._specs
        quoted = {CONVEYOR, *self._units, *(kind.__name__ for kind in self._types.values())}
        for name, terms in given.equipment.items():
            if name in quoted:
                yield _Table(f"[equipment.{name}]", dict(terms))
        spreads = {address: rule.spread for address, rule in self.rules.items() if rule.spread}
        owners = {*self._units, *given.sections}
        spreads |= {a: ends for a, ends in given.spreads.items() if a.partition(".")[0] in owners}
        yield _Table("[spreads]", spreads, "P10 and P90 of what is estimated, for --bands")
        yield from self._scenarios.values()


def _comment(text: str) -> list[str]:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.wrap(printable, _WIDTH, initial_indent="# ", subsequent_indent="# ")


def _with_remark(line: str, remark: str) -> list[str]:
    """Beside the line if it fits there, and else above it."""
    lines = _comment(remark)
    beside = f"{line:<{_REMARKS_AT - 1}} {lines[0]}" if len(lines) == 1 else ""
    return [beside] if beside and len(beside) <= _WIDTH else [*lines, line]


def _text(table: _Table) -> str:
    is_spec = table.heading == "[[specs]]"
    lines = [*_comment(table.remark), table.heading] if is_spec else []
    lines = lines or _with_remark(table.heading, table.remark)
    for key, value in table.values.items():
        rule = value if isinstance(value, Rule) else Rule(value, "")
        lines += _with_remark(key_lines({key: rule.value}).rstrip("\n"), rule.why)
    return "\n".join([*lines, ""])
