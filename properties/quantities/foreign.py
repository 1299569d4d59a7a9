"""A pint quantity becomes text, so that one set of rules reads both and a case file can hold it."""

import math
import sys
from contextlib import suppress
from fractions import Fraction
from numbers import Real
from typing import TypeGuard

from properties.dimensions import Dimension
from properties.errors import InputError, QuantityError
from properties.quantities.measures import (
    PINT_LOCK,
    Measure,
    Quantity,
    exact_power,
    measure,
    measure_factors,
    measure_in,
)
from properties.quantities.numbers import write_number
from properties.quantities.qualifiers import is_mass_ratio
from properties.quantities.spelling import for_people, parse_unit
from properties.quantities.vocabulary import SYMBOL_OF_PINT_NAME


def is_quantity(thing: object) -> TypeGuard[Quantity]:
    # If pint has not been imported, nothing can be a quantity.
    facets = sys.modules.get("pint.facets.plain")
    return facets is not None and isinstance(thing, facets.PlainQuantity)


def as_text(quantity: Quantity, dimension: Dimension) -> str:
    """The quantity as text that `read` accepts, with the meaning that its registry gives it."""
    magnitude, units = quantity.to_tuple()
    number = _one_number(magnitude)
    words: list[tuple[str, Fraction]] = []
    for name, raw_power in units:
        power = exact_power(float(raw_power))
        theirs = _measure(quantity, name)
        if symbol := _symbol(name, theirs):
            words.append((symbol, power))
            continue
        if len(units) == 1 and dimension.reads != "difference":
            number += theirs.shift
        number *= float(theirs.size) ** float(power)
        words += [(SYMBOL_OF_PINT_NAME.get(r, r), p * power) for r, p in sorted(theirs.roots)]
    if not words and is_mass_ratio(dimension):  # pint cancels kg/kg
        return f"{write_number(number)} {dimension.si}"
    return f"{write_number(number)} {_join(words)}".strip()


def _one_number(magnitude: object) -> float:
    if getattr(magnitude, "shape", None) == () and hasattr(magnitude, "item"):
        magnitude = magnitude.item()
    is_decimal = hasattr(magnitude, "is_finite")
    if isinstance(magnitude, bool) or not (isinstance(magnitude, Real) or is_decimal):
        raise QuantityError(
            "The quantity does not hold one real number.", fix="Give a single value."
        )
    return finite(magnitude)  # type: ignore[arg-type]


def finite(number: Real | float) -> float:
    """The number as a float, unless it is NaN, infinite or too large to be one."""
    try:
        value = float(number)
    except OverflowError:
        value = math.inf
    if not math.isfinite(value):
        raise QuantityError(f"{value} is not a finite number.", fix="Give a definite value.")
    return value


def _measure(quantity: Quantity, name: str) -> Measure:
    import pint

    with suppress(pint.PintError):
        theirs = measure_in(type(quantity), name)
        with PINT_LOCK:
            two = type(quantity)(2, name).to_root_units().magnitude
        if math.isclose(two, (2 + theirs.shift) * theirs.size):  # not so for decibels
            return theirs
    raise QuantityError(f"The unit {name!r} has no fixed size.", fix="Use an SI unit.")


def _symbol(name: str, theirs: Measure) -> str | None:
    """Our word for one of pint's units, if we have one that means the same."""
    symbol = SYMBOL_OF_PINT_NAME.get(name, name)
    try:
        spelling = parse_unit(symbol)
    except InputError:
        return None
    if spelling.datum or spelling.of or spelling.has("normal_volume"):
        return symbol  # a user's own barg, tDS or Nm3 says more than its definition can
    ours = measure_factors(spelling.factors)
    same = (
        ours.roots == theirs.roots
        and math.isclose(ours.size, theirs.size, rel_tol=1e-12)
        and math.isclose(measure(spelling.factors[0].word.name).shift, theirs.shift)
    )
    # Whatever length a registry gives its year, t/year is spread over the operating hours.
    return symbol if same or spelling.has("year") else None


def _join(words: list[tuple[str, Fraction]]) -> str:
    def raised(symbol: str, power: Fraction) -> str:
        return symbol if power == 1 else f"{symbol}**{float(power):g}"

    above = "*".join(raised(symbol, power) for symbol, power in words if power > 0)
    below = "".join(f"/{raised(symbol, -power)}" for symbol, power in words if power < 0)
    text = (above or ("1" if below else "")) + below
    return text if "delta_" in text else for_people(text)  # a step must not turn into a °C
