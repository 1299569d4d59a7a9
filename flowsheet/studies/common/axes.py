"""The values that one input takes, checked against the plant before any point is solved."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from math import prod
from typing import Any, NamedTuple

import numpy as np

from flowsheet.model.addresses import Address
from flowsheet.model.description import pressure_and_hours
from flowsheet.plant import Plant
from flowsheet.studies.common.addresses import Changes, set_value
from flowsheet.studies.common.limits import split_range
from flowsheet.studies.common.runner.points import check_count
from flowsheet.studies.common.typed_lists import share_unit, split_list, unit_of
from properties.errors import InputError
from properties.quantities import read
from properties.quantities.numbers import split_number, write_number
from units.framework.unit import Series

_SITE = {"gauge": "plant.pressure", "yearly": "plant.operating_hours"}


class Axis(NamedTuple):
    address: str
    value: Callable[[int], Any]  # as the runner takes it
    shown: Series  # for the table

    @property
    def size(self) -> int:
        return len(self.shown.values)


@dataclass
class LazyPoints(Sequence[Changes]):
    """Makes each point when it is asked for."""

    size: int
    point: Callable[[int], Changes]

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: Any) -> Any:
        return self.point(range(self.size)[index])


def grid(groups: Sequence[Sequence[Axis]]) -> tuple[LazyPoints, dict[str, Series]]:
    """Every combination, and its columns. A group's axes move together, and the last fastest."""
    sizes = [group[0].size for group in groups]
    count = prod(sizes)
    check_count(count)
    steps = [(axis, prod(sizes[n + 1 :])) for n, group in enumerate(groups) for axis in group]
    columns = {}
    for axis, stride in steps:
        dimension, values = axis.shown
        each = np.array(values, dtype=float if dimension else object)
        column: Any = each[np.arange(count) // stride % axis.size]
        columns[axis.address] = Series(dimension, column)

    def point(number: int) -> Changes:
        return {axis.address: axis.value(number // stride % axis.size) for axis, stride in steps}

    return LazyPoints(count, point), columns


class AxisReader:
    """Reads the values of swept inputs, and tries each on a copy of the plant."""

    def __init__(self, plant: Plant, swept: Iterable[Address]) -> None:
        self._trial, self._site = plant.copy(), pressure_and_hours(plant.site)
        self._swept = set(map(str, swept))
        self.notes: dict[str, str] = {}  # the first doubt about each address's values

    def read(self, address: Address, given: Any) -> Axis:
        """An axis from `FROM..TO:COUNT`, a list in a text, or a sequence."""
        if not isinstance(given, str):
            try:
                items = list(given)
            except TypeError:
                items = [given]
            return self.listed(address, items)
        if address.dimension is None:
            return self.listed(address, split_list(given))
        span, _, counted = given.partition(":")
        if (ends := split_range(span)) and all(ends):
            return self._range(address, *ends, counted.strip())
        return self.listed(address, share_unit(split_list(given)))

    def listed(
        self,
        address: Address,
        items: Sequence[Any],
        place: Callable[[int], AbstractContextManager[None]] = lambda _: nullcontext(),
    ) -> Axis:
        """From single values. `place` says where an item stands, for its faults."""
        if not items:
            raise InputError("there is no value.", fix="Write FROM..TO:COUNT, or a list.")
        known: dict[str, tuple[Any, float | None]] = {}
        entries = []
        for row, item in enumerate(items):
            key = item if isinstance(item, str) else f"{row}#"
            if key not in known:
                with place(row):
                    known[key] = self._entry(address, item)
            entries.append(known[key])
        values, numbers = [value for value, _ in entries], [number for _, number in entries]
        shown = Series(address.dimension, numbers)
        if None in numbers:
            shown = Series(None, list(map(str, values)))
        return Axis(str(address), values.__getitem__, shown)

    def _entry(self, address: Address, item: Any) -> tuple[Any, float | None]:
        """The value to set, and its number in SI unless only a solve can tell that."""
        if item is None:
            raise InputError("the value is missing.", fix="Fill it in, or remove the point.")
        reading = read(item, address.dimension) if address.dimension else None
        value = reading.typed if reading else item
        try:
            set_value(self._trial, str(address), value)
        except InputError as error:
            raise InputError(*(fault.changed(lead="") for fault in error.faults)) from None
        if reading is None:
            return value, None
        for note in reading.notes:
            self.notes.setdefault(str(address), f"{address}: {note}")
        if reading.basis.endswith("volume") or _SITE.get(reading.basis) in self._swept:
            return value, None
        return value, reading.in_si(*self._site)

    def _range(self, address: Address, start: str, stop: str, counted: str) -> Axis:
        if not re.fullmatch(r"\d{1,18}", counted, re.ASCII) or int(counted) < 1:
            raise InputError(
                f"a range ends in its number of points, as in '{start}..{stop}:11'."
                + (f" {counted!r} is no whole number from 1 up." if counted else "")
            )
        count = int(counted)
        check_count(count)
        ends, unit = self.listed(address, [start, stop]), unit_of(start)
        if count == 1 and len(set(ends.shown.values)) > 1:
            raise InputError(
                f"one point cannot reach from {start} to {stop}.", fix="Take 2 or more."
            )
        one_unit = unit is not None and unit == unit_of(stop)
        if one_unit:
            numbers = np.linspace(split_number(start).value, split_number(stop).value, count)
        elif ends.shown.dimension:
            numbers = np.linspace(ends.shown.values[0], ends.shown.values[1], count)
        else:
            raise InputError(f"write {start!r} and {stop!r} in the same unit.")

        def value(index: int) -> Any:
            number = float(numbers[index])
            # As a user would type it: 0.3, not 0.30000000000000004.
            return f"{write_number(float(f'{number:.14g}'))} {unit}".strip() if one_unit else number

        if ends.shown.dimension is None or getattr(address.setting, "whole", False):
            return self.listed(address, list(map(value, range(count))))
        in_si: Any = np.linspace(ends.shown.values[0], ends.shown.values[1], count)
        return Axis(str(address), value, Series(address.dimension, in_si))
