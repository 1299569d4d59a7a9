"""The user's own table of holdup against slope. Slope acts on drying through holdup alone."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import inf
from typing import Any

from properties import dimensions as dim
from properties.errors import InputError
from properties.quantities import read
from units.framework.declarations import Text

EXAMPLE = "1 deg: 3 kg; 3 deg: 2.5 kg; 5 deg: 2 kg"

Rows = tuple[tuple[float, float], ...]


@dataclass(eq=False)
class HoldupTable(Text):
    """Text that is refused at once unless it reads as a table."""

    def understand(self, typed: Any) -> str:
        text = super().understand(typed)
        read_table(text)
        return text


@lru_cache(maxsize=64)
def read_table(text: str) -> Rows:
    """Pairs of slope and holdup, in SI and by rising slope."""
    pairs = [row.split(":") for row in text.split(";") if row.strip()]
    if len(pairs) < 2 or any(len(pair) != 2 for pair in pairs):
        raise InputError(
            f"{text!r} is not two or more slopes with holdups.", fix=f"Write '{EXAMPLE}'."
        )
    rows = sorted(
        (read(slope.strip(), dim.ANGLE).value, read(holdup.strip(), dim.MASS).value)
        for slope, holdup in pairs
    )
    if any(not 0.0 < holdup < inf for _, holdup in rows):
        raise InputError(f"{text!r} has a holdup that is not above zero.")
    if any(lower[0] == upper[0] for lower, upper in pairwise(rows)):
        raise InputError(f"{text!r} gives one slope twice.", fix="Keep one holdup for each.")
    return tuple(rows)


def holdup_at_slope(rows: Rows, slope: float) -> float:
    """Linear between the rows, and held at the end values beyond them."""
    for (start, first), (end, last) in pairwise(rows):
        if slope <= end:
            return first + (last - first) * max(slope - start, 0.0) / (end - start)
    return rows[-1][1]
