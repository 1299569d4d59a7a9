"""What the results of all studies share: counted warnings, frozen tables, and strict JSON."""

from collections.abc import Iterable, Mapping
from math import isfinite
from typing import Any, NamedTuple

import numpy as np

from flowsheet.core.review import PlantWarning
from flowsheet.core.table import Table
from properties.dimensions import Dimension
from properties.quantities import to_display
from units.base import Series


class StudyWarning(NamedTuple):
    """`solves` counts the hours or points that gave it; 0 if it is about the study as a whole."""

    unit: str
    code: str
    message: str
    solves: int = 0

    def __str__(self) -> str:
        return f"{self.unit}: {self.message} [{self.code}]"


class Tally:
    """Counts the solves that give each unit's each code, and keeps only the first message."""

    def __init__(self) -> None:
        self._seen: dict[tuple[str, str], StudyWarning] = {}

    def add(self, warnings: Iterable[PlantWarning], place: str) -> list[str]:
        """Count one solve's warnings, and give them in short for its row."""
        messages: dict[tuple[str, str], list[str]] = {}
        for unit, code, message in warnings:
            messages.setdefault((unit, code), []).append(message)
        for key, texts in messages.items():
            seen = self._seen.get(key) or StudyWarning(*key, f"first {place}: {' '.join(texts)}")
            self._seen[key] = seen._replace(solves=seen.solves + 1)
        return [f"{unit}.{code}" for unit, code in messages]

    def warnings(self) -> list[StudyWarning]:
        return list(self._seen.values())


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


def _number(value: float, dimension: Dimension) -> float | None:
    return to_display(float(value), dimension) if isfinite(value) else None


def value_json(value: float, dimension: Dimension) -> dict[str, Any]:
    return {"value": _number(value, dimension), "unit": dimension.metric or "dimensionless"}


def table_json(table: Table) -> dict[str, Any]:
    """Column by column. A column of words has no unit."""
    return {
        name: {"unit": None, "values": list(values)}
        if dimension is None
        else {
            "unit": dimension.metric or "dimensionless",
            "values": [_number(value, dimension) for value in values],
        }
        for name, (dimension, values) in table.columns.items()
    }
