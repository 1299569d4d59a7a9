"""Putting rows in order and counting their warnings, in whatever order they come."""

from collections.abc import Iterable, Sequence
from sys import intern

import numpy as np

from flowsheet.model.addresses import Address
from flowsheet.studies.common.failures import Failure
from flowsheet.studies.common.runner.chunks import Row
from flowsheet.studies.common.runner.points import NOT_REACHED, Points
from flowsheet.studies.common.study import WarningCount
from units.framework.notice import Notice


class Collector:
    def __init__(self, count: int, outputs: Sequence[Address]) -> None:
        self.done = np.zeros(count, dtype=bool)
        self.notes = list[Notice]()
        self._outputs, self._counter = outputs, WarningCount()
        self._values = np.full((count, len(outputs)), np.nan)
        self._failures: list[Failure | None] = [NOT_REACHED] * count
        self._codes = [""] * count
        self._known: dict[Failure | None, Failure | None] = {}  # rows that fail alike share one

    def add(self, rows: Iterable[Row]) -> None:
        for number, values, failure, warnings in rows:
            if self.done[number]:
                continue
            codes = self._counter.add(warnings, f"at point {number + 1}", number)
            self._values[number] = values
            self._failures[number] = self._known.setdefault(failure, failure)
            self._codes[number] = intern(codes)
            self.done[number] = True

    def points(self) -> Points:
        warnings = (*self._gaps(), *self._counter.warnings(), *self.notes)
        return Points(self._values, tuple(self._failures), tuple(self._codes), warnings)

    def _gaps(self) -> Iterable[Notice]:
        solved = np.array([failure is None for failure in self._failures], dtype=bool)
        failed = self.done & ~solved
        if failed.any():
            first, count = int(failed.argmax()), int(failed.sum())
            message = (
                f"{count:,} of {len(failed):,} points have no solution. The first is point "
                f"{first + 1}: {self._failures[first]}"
            )
            yield Notice("failed_points", message, "study", count)
        for address, column in zip(self._outputs, self._values.T, strict=True):
            if undefined := int((solved & ~np.isfinite(column)).sum()):
                message = (
                    f"'{address}' is undefined where the plant did solve, as a cost is without "
                    "its price, or an empty stream's temperature."
                )
                yield Notice("undefined", message, "study", undefined)
