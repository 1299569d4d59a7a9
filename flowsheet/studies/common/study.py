"""What the results of all studies share: a base, counted warnings, frozen tables, strict JSON."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import numpy as np

from flowsheet.charts import Chart, Plot
from flowsheet.lists import ClientList
from flowsheet.model.inputs import Input
from flowsheet.plant import Plant
from flowsheet.reportable import Reportable
from flowsheet.result import JSON_FORMAT, Result
from flowsheet.summary import Block, Overview, listed
from flowsheet.table import System, Table, checked_system, json_number, json_unit, value_json
from flowsheet.typography import heading
from properties.dimensions import Dimension
from properties.errors import FlowsheetError
from units.framework.notice import Notice
from units.framework.unit import Series


class KeyFigure(NamedTuple):
    """One number that a study leads with.

    Attributes:
        value: In SI.
        dimension: What it measures, which decides the units that it is shown in.
    """

    value: float
    dimension: Dimension


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Study(Reportable):
    """The result of a study. Each kind is a frozen dataclass that adds its own fields.

    The terminal, the reports and the plots know a study only through the members of this class.

    Attributes:
        study: The name of its command.
        kind: What a report calls it.
        solves_are: What a warning's `solves` counts, such as "points".
        main_table: The name of the table that a report in CSV holds.
        shows_failures: Whether its command prints its summary and writes its files even if nothing
            solved.
        finds_inputs: Whether `drawn` holds inputs that the study found.
        drawn_note: What a report says above the diagram and the inputs.
        plant: A copy of the plant, as it was given.
        warnings: Each kind of warning once, with the number of solves that gave it.
        inputs: The data files that were read.
        failure: The error of the first solve if nothing solved, and else None.
    """

    study: ClassVar[str]
    kind: ClassVar[str] = "Study"
    solves_are: ClassVar[str] = "points"
    main_table: ClassVar[str] = "table"
    shows_failures: ClassVar[bool] = True
    finds_inputs: ClassVar[bool] = False
    drawn_note: ClassVar[str] = ""

    plant: Plant
    warnings: tuple[Notice, ...]
    inputs: tuple[Path, ...] = ()
    failure: FlowsheetError | None = None

    def __post_init__(self) -> None:
        counted = tuple(warning._replace(solves=warning.solves) for warning in self.warnings)
        object.__setattr__(self, "warnings", counted)

    @property
    def tables(self) -> Mapping[str, Table]:
        """Every table by name, the shortest first. By default, each field that is a table."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, Table)}

    @property
    def key_figures(self) -> Mapping[str, KeyFigure]:
        """The few single numbers that a report leads with."""
        return {}

    @property
    def title(self) -> str:
        """The first line of its summary."""
        return self.plant.name

    def sentences(self, system: System) -> Iterable[str]:
        """What was done and found, in words. The terminal and every report lead with them.

        Args:
            system: The units: "metric" or "us".
        """
        return ()

    def summary(self, system: System) -> Iterable[Block]:
        """The blocks that the terminal shows. By default, the key figures and the first table.

        Args:
            system: The units: "metric" or "us".
        """
        first = [Block(heading(n), table) for n, table in self.printed_tables(system).items()][:1]
        return [Block("", listed(self.key_figures, system)), *first]

    def overview(self, system: System) -> Overview | None:
        """A short table that its reports lead with, if single numbers do not say enough.

        Args:
            system: The units: "metric" or "us".
        """
        return None

    @property
    def table_titles(self) -> Mapping[str, str]:
        """Headings for its tables in the HTML report, by name. An empty one leaves a table out."""
        return {}

    def lists(self, system: System) -> Iterable[ClientList]:
        """Tables as a client reads them. HTML and xlsx lead with each, in place of its table.

        Args:
            system: The units: "metric" or "us".
        """
        return ()

    def conclusion(self, system: System) -> Iterable[str]:
        """What it recommends. The terminal ends with this, and a report puts it after `sentences`.

        Args:
            system: The units: "metric" or "us".
        """
        return ()

    @property
    def footnote(self) -> str:
        """A last sentence on how far to trust the numbers."""
        return ""

    @property
    def plots(self) -> Mapping[str, Callable[..., Plot]]:
        """What `flowsheet.plots` can ask for. Each takes the system, and then any choices."""
        return {}

    def charts(self, system: System) -> Iterable[Chart | Result]:
        """The charts of its HTML report. A `Result` stands for the charts of that result.

        Args:
            system: The units: "metric" or "us".
        """
        return ()

    @property
    def extends(self) -> Result | None:
        """A solution whose own report gains this study's tables. It then has none of its own."""
        return None

    @property
    def drawn(self) -> Plant | Result:
        """The plant or solution whose diagram and inputs a report shows."""
        return self.plant

    @property
    def drawn_inputs(self) -> list[Input]:
        """The inputs of `drawn`. Those that the study found have the origin "solved"."""
        typed = {given.address: given.typed for given in self.plant.inputs()}
        return [
            given._replace(origin="solved", typed=typed.get(given.address))
            if self.finds_inputs and given.typed != typed.get(given.address)
            else given
            for given in self.drawn.inputs()
        ]

    @property
    def other_cases(self) -> Mapping[str, Result | None]:
        """The cases that a report embeds beside `plant`, with None for one with no solution."""
        return {}

    @property
    def diagrams(self) -> Mapping[str, Result]:
        """Solutions, by title, whose diagrams its reports show in place of that of `drawn`.

        The workbook then holds these and its charts as pictures.
        """
        return {}

    def source(self, folder: Path) -> tuple[str, str] | None:
        """What it was run on, if that is no case: the kind of file, and its text to embed.

        Args:
            folder: The folder from which the text's paths start.
        """
        return None

    @property
    def status(self) -> str:
        """Why its numbers are not an answer, if they are not. Every report shows this first."""
        return ""

    def to_dict(self, system: System = "metric") -> dict[str, Any]:
        """All tables and warnings, ready for strict JSON. An undefined value is None.

        Args:
            system: The units: "metric" or "us".
        """
        currency = self.plant.currency
        return {
            "format": JSON_FORMAT,
            "study": self.study,
            "name": self.plant.name,
            **({"currency": currency} if currency else {}),
            **self.details(checked_system(system)),
            "warnings": [warning.in_units(system)._asdict() for warning in self.warnings],
            **{name: table_json(table, system) for name, table in self.tables_in(system).items()},
        }

    def details(self, system: System) -> dict[str, Any]:
        """Its own keys of the JSON object. By default, the key figures.

        Args:
            system: The units: "metric" or "us".
        """
        return {
            "key_figures": {name: value_json(*f, system) for name, f in self.key_figures.items()}
        }

    @property
    def settings(self) -> dict[str, Any]:
        """What a report says beside the key figures and the tables: words and pure numbers."""
        elsewhere = ("key_figures", "totals", "values", *self.key_figures)
        return {n: value for n, value in self.details("metric").items() if n not in elsewhere}

    def tables_in(self, system: System) -> Mapping[str, Table]:
        """Every table by name. A study whose tables have a column `unit` converts them here.

        Args:
            system: The units: "metric" or "us".
        """
        return self.tables

    def printed_tables(self, system: System) -> Mapping[str, Table]:
        """As `tables_in`, for people. It differs only where a table has a column `unit`.

        Args:
            system: The units: "metric" or "us".
        """
        return self.tables_in(system)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self.plant.name!r}, {len(self.warnings)} warning(s)>"


class WarningCount:
    """Counts the solves that give each unit's each code, and keeps only the first message."""

    def __init__(self) -> None:
        self._seen: dict[tuple[str, str], Notice] = {}
        self._ranks: dict[tuple[str, str], tuple[int, int]] = {}
        self._solves = 0

    def add(
        self, warnings: Iterable[Notice], place: str, number: int | None = None, times: int = 1
    ) -> str:
        """Count one solve's warnings, and give them in short for its row.

        Solves that do not come in order give their `number`. One may count several `times`.
        """
        number = self._solves if number is None else number
        self._solves += 1
        messages: dict[tuple[str, str], list[str]] = {}
        for unit, code, message in warnings:
            messages.setdefault((unit, code), []).append(message)
        for position, (key, texts) in enumerate(messages.items()):
            seen = self._seen.get(key) or Notice(key[1], "", key[0])
            if key not in self._ranks or number < self._ranks[key][0]:
                self._ranks[key] = number, position
                seen = seen._replace(message=f"first {place}: {' '.join(texts)}")
            self._seen[key] = Notice(seen.code, seen.message, seen.unit, seen.solves + times)
        return " ".join(f"{unit}.{code}" for unit, code in messages)

    def warnings(self) -> list[Notice]:
        return [self._seen[key] for key in sorted(self._seen, key=self._ranks.__getitem__)]


def frozen_table(columns: Mapping[str, Series]) -> Table:
    frozen = {}
    for name, (dimension, values) in columns.items():
        if dimension is None:
            frozen[name] = Series(None, tuple(values))
        else:
            numbers = np.array(values, dtype=float)
            numbers.flags.writeable = False
            frozen[name] = Series(dimension, numbers)
    return Table(frozen)


def table_json(table: Table, system: System = "metric") -> dict[str, Any]:
    """Column by column. A column of words has no unit."""
    return {
        name: {"unit": None, "values": list(values)}
        if dimension is None
        else {
            "unit": json_unit(dimension, system),
            "values": [json_number(value, dimension, system) for value in values],
        }
        for name, (dimension, values) in table.columns.items()
    }
