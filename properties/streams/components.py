"""What streams are made of."""

from collections.abc import Iterable
from operator import add
from typing import Any, NamedTuple


class Components(NamedTuple):
    """Flows in kg/s. Read them by name: more may be added."""

    organic: float = 0.0
    mineral: float = 0.0
    water: float = 0.0
    n2: float = 0.0
    o2: float = 0.0
    co2: float = 0.0

    @property
    def solids(self) -> float:
        return self.organic + self.mineral

    @property
    def dry_gas(self) -> float:
        return self.n2 + self.o2 + self.co2

    def weighted(self, weights: "Components") -> float:
        """The sum of each flow times its weight."""
        return sum([flow * weight for flow, weight in zip(self, weights, strict=True)])


# Builds a stream from a tuple of all its fields, twice as fast as its constructor. A stream's
# methods end that tuple with the fields that they do not mention, so these pass on unchanged.
from_fields = tuple.__new__

NO_FLOWS = Components()

# The names of the components in messages, in the order of the fields.
COMPONENTS = ("organic solids", "mineral solids", "water", "nitrogen", "oxygen", "carbon dioxide")


def total_components(streams: Iterable[Any]) -> Components:
    total: tuple[float, ...] = NO_FLOWS
    for stream in streams:
        flows = stream.components
        if flows is not NO_FLOWS:
            total = flows if total is NO_FLOWS else tuple(map(add, total, flows))
    return from_fields(Components, total)
