"""Recycle plants with closed forms, described so that either simulator can build them.

A cell is one mixer for each recycle, a water remover, and one splitter for each recycle. The first
splitter returns to the last mixer, so the recycles nest. A plant is a row of equal cells.
"""

from math import prod, sqrt
from typing import NamedTuple

SOLIDS, WATER = 550.0, 1950.0  # kg/h


class Case(NamedTuple):
    name: str
    recycles: tuple[float, ...]
    removal: float  # share of the water; if `nonlinear`, times the wet-basis moisture
    nonlinear: bool = False
    cells: int = 1

    def product_water(self):
        leaving = prod(1 - fraction for fraction in self.recycles)
        solids, water = SOLIDS / leaving, WATER
        for _ in range(self.cells):
            if self.nonlinear:  # mixed = water + (1 - leaving) * kept, a quadratic in `mixed`
                a = leaving + (1 - leaving) * self.removal
                b = leaving * solids - water
                mixed = (sqrt(b * b + 4 * a * water * solids) - b) / (2 * a)
                kept = mixed * (1 - self.removal * mixed / (solids + mixed))
            else:
                kept = water * (1 - self.removal) / (1 - (1 - leaving) * (1 - self.removal))
            water = leaving * kept
        return water

    def error_of(self, solids, water):
        return max(abs(solids / SOLIDS - 1), abs(water / self.product_water() - 1))


def chain(cells):
    return Case(f"chain of {cells:,} loops", (0.5,), 0.5 / cells, cells=cells)


CASES = (
    *(Case(f"linear, {f} recycle", (f,), 0.3) for f in (0.5, 0.9, 0.99)),
    *(Case(f"nonlinear, {f} recycle", (f,), 0.3, nonlinear=True) for f in (0.5, 0.9, 0.99)),
    Case("three nested loops", (0.5, 0.6, 0.7), 0.1),
    *(chain(cells) for cells in (10, 100, 300)),
)
