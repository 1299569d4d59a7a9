"""Columns of numbers with their units."""

from collections.abc import Iterator, Mapping
from math import isnan
from typing import Any, Literal

from properties.dimensions import Dimension
from properties.errors import InputError, suggest
from properties.quantities import to_display, to_quantity, unit_label
from units.base import Series

System = Literal["metric", "us"]


def checked_system(system: System) -> System:
    if system not in ("metric", "us"):
        raise InputError(f"system: {system!r:.60} is not a system of units. Give 'metric' or 'us'.")
    return system


def header(name: str, dimension: Dimension | None, system: System = "metric") -> str:
    label = unit_label(dimension, system) if dimension else ""
    return f"{name} [{label}]" if label else name


class Table(Mapping[str, Any]):
    """Maps a column's name to a pint quantity array, or to a tuple of words."""

    def __init__(self, columns: Mapping[str, Series]) -> None:
        self.columns = dict(columns)

    def __getitem__(self, name: str) -> Any:
        import numpy as np

        if name not in self.columns:
            raise KeyError(f"There is no column '{name}'. {suggest(name, self.columns)}")
        dimension, values = self.columns[name]
        if dimension is None:
            return tuple(values)
        return to_quantity(np.asarray(values, dtype=float), dimension)

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __len__(self) -> int:
        return len(self.columns)

    def headers(self, system: System = "metric") -> list[str]:
        """Each as `name [unit]`."""
        return [header(name, series.dimension, system) for name, series in self.columns.items()]

    def rows(self, system: System = "metric") -> list[tuple[Any, ...]]:
        """Plain numbers in the headers' units, with None where a value is undefined."""
        shown = [
            values
            if dimension is None
            else [None if isnan(v) else to_display(float(v), dimension, system) for v in values]
            for dimension, values in self.columns.values()
        ]
        return list(zip(*shown, strict=True))

    def __str__(self) -> str:
        lines = [self.headers(), *([_cell(value) for value in row] for row in self.rows())]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        return "\n".join("  ".join(map(str.rjust, line, widths)) for line in lines)

    def __repr__(self) -> str:
        return f"<Table of {', '.join(self.headers())}>"


def _cell(value: Any) -> str:
    if value is None:
        return ""
    return f"{round(value, 10) + 0.0:.6g}" if isinstance(value, float) else str(value)
