"""The answer of an audit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import isfinite, nan
from typing import Any, NamedTuple

from flowsheet.studies.common.study import KeyFigure, Study, frozen_table, value_json
from flowsheet.table import System, Table
from properties import dimensions as dim
from properties.dimensions import Dimension
from properties.quantities import from_display, to_display, unit_label
from units.framework.unit import Series

SPREADS = ("uncertainty", "reconciled_uncertainty", "detectable", "difference")


class GlobalTest(NamedTuple):
    """Of all readings together. `chance` is that of so poor a fit if every meter is sound."""

    chi_square: float
    degrees_of_freedom: int
    chance: float | None
    passed: bool | None  # None if no meter can be checked


@dataclass(frozen=True, eq=False, repr=False)
class Audit(Study):
    """What a plant's meters say. Every uncertainty is at 95 %.

    Rows differ in kind, so a table holds plain numbers in the metric unit of its column `unit`.
    """

    study = "audit"
    main_table = "meters"

    period: str
    hours_logged: float  # NaN for a log of one row
    hours_used: float
    measured: Table  # from readings that were not adjusted
    imbalance: Table
    test: GlobalTest
    suspects: tuple[tuple[str, ...], ...]  # in each group, any one could be the wrong one
    meters: Table
    figures: Table  # reconciled, beside the model
    guarantees: Table
    assumed: Table
    left_out: Table
    conditions: tuple[str, ...]  # the inputs of the model that were set from the log
    held: tuple[str, ...]  # the sizes that it kept as designed
    _dimensions: Mapping[str, Dimension]  # by the first cell of a row

    @property
    def tables(self) -> dict[str, Table]:
        names = ("measured", "imbalance", "meters", "figures", "guarantees", "assumed", "left_out")
        return {name: getattr(self, name) for name in names}

    @property
    def key_figures(self) -> dict[str, KeyFigure]:
        rows = zip(self.measured["figure"], self.measured.columns["value"].values, strict=True)
        kinds = self._dimensions
        return {n: KeyFigure(from_display(float(v), kinds[n]), kinds[n]) for n, v in rows}

    def _tables_in(self, system: System) -> dict[str, Table]:
        return {name: _converted(t, self._dimensions, system) for name, t in self.tables.items()}

    def _details(self, system: System) -> dict[str, Any]:
        hours = {"hours_logged": self.hours_logged, "hours_used": self.hours_used}
        return {
            "period": self.period,
            **{name: value if isfinite(value) else None for name, value in hours.items()},
            "key_figures": {name: value_json(*f, system) for name, f in self.key_figures.items()},
            "test": self.test._asdict(),
            "suspects": [list(group) for group in self.suspects],
            "conditions": list(self.conditions),
            "held": list(self.held),
        }


def _converted(table: Table, dimensions: Mapping[str, Dimension], system: System) -> Table:
    """A table that `mixed_table` made, in other units."""
    if system == "metric" or "unit" not in table.columns:
        return table
    kinds = [dimensions[name] for name in next(iter(table.columns.values())).values]

    def shown(value: float, kind: Dimension, spread: bool) -> float:
        zero = to_display(from_display(0.0, kind), kind, system) if spread else 0.0
        return to_display(from_display(float(value), kind), kind, system) - zero

    columns = dict(table.columns, unit=Series(None, [unit_label(kind, system) for kind in kinds]))
    for name, (dimension, values) in table.columns.items():
        if dimension == dim.NUMBER:
            pairs = zip(values, kinds, strict=True)
            columns[name] = Series(dimension, [shown(*pair, name in SPREADS) for pair in pairs])
    return frozen_table(columns)


def mixed_table(
    words: Sequence[str],
    numbers: Sequence[str],
    rows: Sequence[Mapping[str, Any]],
    dimensions: Mapping[str, Dimension],
) -> Table:
    """From rows in SI. A number that a row lacks is NaN; `share` is a fraction in every row."""
    kinds = [dimensions[row[words[0]]] for row in rows]

    def shown(row: Mapping[str, Any], name: str, kind: Dimension) -> float:
        value = float(row.get(name, nan))
        if not isfinite(value) or name == "share":
            return value if isfinite(value) else nan
        return to_display(value, kind) - (to_display(0.0, kind) if name in SPREADS else 0.0)

    columns = {name: Series(None, [row.get(name, "") for row in rows]) for name in words}
    columns["unit"] = Series(None, [unit_label(kind) for kind in kinds])
    for name in numbers:
        values = [shown(row, name, kind) for row, kind in zip(rows, kinds, strict=True)]
        columns[name] = Series(dim.FRACTION if name == "share" else dim.NUMBER, values)
    return frozen_table(columns)
