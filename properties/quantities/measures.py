"""The size and dimension of a unit, from pint. Only the program's own unit names come here."""

import math
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from properties.dimensions import Dimension
from properties.quantities.spelling import Factor

if TYPE_CHECKING:
    import pint

    Quantity: TypeAlias = pint.Quantity[Any]
else:
    Quantity = Any

# A registry loads, and fills its caches, without any lock of its own.
PINT_LOCK = threading.RLock()

Roots = frozenset[tuple[str, Fraction]]


class Measure(NamedTuple):
    """x of a unit is (x + shift) * size of pint's root units. The radian counts as one of them."""

    size: Fraction
    roots: Roots
    shift: float = 0.0


class Scale(NamedTuple):
    """x of a unit is (x + shift) * times / over in SI. Dividing last keeps 12/60 at 0.2."""

    times: float
    over: float
    shift: float = 0.0

    @classmethod
    def of(cls, ratio: Fraction, shift: float = 0.0) -> "Scale":
        if max(ratio.numerator, ratio.denominator) < 2**32:
            return cls(float(ratio.numerator), float(ratio.denominator), shift)
        return cls(float(ratio), 1.0, shift)


def make_quantity(magnitude: Any, pint_unit: str) -> Quantity:
    """A quantity of the application's registry, so that it mixes with the user's own."""
    with PINT_LOCK:
        import pint

        registry = pint.get_application_registry()  # type: ignore[no-untyped-call]
        quantity: Quantity = registry.Quantity(magnitude, pint_unit)
        return quantity


@lru_cache(maxsize=1024)
def measure(pint_unit: str) -> Measure:
    """The measure of a unit from the vocabulary or from a `Dimension`."""
    return measure_in(make_quantity, pint_unit)


def measure_in(make: Callable[[int, str], Quantity], pint_unit: str) -> Measure:
    """The measure of a unit in the registry whose quantities `make` builds."""
    with PINT_LOCK:
        zero = make(0, pint_unit)
        size, roots = (make(1, pint_unit) - zero).to_root_units().to_tuple()
        origin = zero.to_root_units().magnitude
    return Measure(
        _exact(float(size)),
        frozenset((name, exact_power(power)) for name, power in roots if name != "count"),
        float(_exact(float(origin) / float(size))),
    )


def exact_power(power: float) -> Fraction:
    return Fraction(float(power)).limit_denominator(10_000)


def _exact(size: float) -> Fraction:
    """The defined value behind pint's rounding errors: 0.3048 for 0.30479999999999996."""
    for tidy in (Fraction(f"{size:.12g}"), Fraction(size).limit_denominator(1000)):
        if math.isclose(tidy, size, rel_tol=1e-15):
            return tidy
    return Fraction(size)


def product(parts: Iterable[tuple[Measure, Fraction]]) -> Measure:
    """The measure of units raised to powers and multiplied. A °C in a product is a step."""
    size = Fraction(1)
    roots: defaultdict[str, Fraction] = defaultdict(Fraction)
    for part, power in parts:
        size *= Fraction(part.size**power)
        for name, root_power in part.roots:
            roots[name] += root_power * power
    return Measure(size, frozenset(root for root in roots.items() if root[1]))


def measure_factors(factors: Iterable[Factor]) -> Measure:
    parts = []
    for word, power in factors:
        size, roots, _ = measure(word.name)
        parts.append((Measure(size * _exact(word.times), roots), power))
    return product(parts)


def as_field_sees(unit: Measure, dimension: Dimension) -> Measure:
    """The unit as a field reads it: in a speed, 1/min and Hz count revolutions and not radians."""
    if dimension.reads == "speed" and "radian" not in dict(unit.roots):
        return product([(unit, Fraction(1)), (measure("turn"), Fraction(1))])
    return unit


def si_measure(dimension: Dimension) -> Measure:
    return as_field_sees(measure(dimension.si), dimension)


@lru_cache(maxsize=1024)
def declared_scale(pint_unit: str, dimension: Dimension) -> Scale:
    """The scale of one of the units that a dimension declares."""
    unit, si = as_field_sees(measure(pint_unit), dimension), si_measure(dimension)
    if {r for r in unit.roots ^ si.roots if r[0] != "radian"}:
        raise ValueError(f"In {dimension}, {pint_unit!r} cannot be converted to the SI unit.")
    return Scale.of(unit.size / si.size, 0.0 if dimension.reads == "difference" else unit.shift)
