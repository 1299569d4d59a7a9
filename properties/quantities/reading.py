"""Reads what a user gave for a field."""

import math
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, TypeAlias

from properties.dimensions import PRICE_PER_WET_MASS, Dimension
from properties.errors import InputError, QuantityError
from properties.quantities.conversion import Basis, conversion, needs_no_unit, unit_label
from properties.quantities.foreign import as_text, finite, is_quantity
from properties.quantities.measures import declared_scale
from properties.quantities.money import ANY_CURRENCY, is_year, number_first, split_money
from properties.quantities.numbers import split_number, thousands_note, write_number
from properties.quantities.qualifiers import SHARES
from properties.quantities.spelling import parse_unit

if TYPE_CHECKING:
    from pint.facets.plain import PlainQuantity

    Typed: TypeAlias = str | float | int | PlainQuantity[Any]
else:
    Typed = str | float | int | Any


@dataclass(frozen=True)
class Reading:
    """A quantity as it was understood. `typed` is what a saved case file writes.

    `value` is SI, on this `basis`:

    - plain: the dimension's own SI unit
    - gauge: Pa above the site's pressure
    - yearly: kg or m³ a year
    - normal_volume: mol/s
    - actual_volume: m³/s
    """

    value: float
    basis: Basis
    typed: str | float
    notes: tuple[str, ...] = ()
    currency: str = ""  # of money, if it names one

    def in_si(self, site_pressure: float, operating_time: float | None) -> float:
        """The value at a site. `operating_time` is in seconds a year.

        Gas volumes come back unchanged, because their mass depends on the gas.
        """
        if self.basis == "gauge":
            return self.value + site_pressure
        if self.basis != "yearly":
            return self.value
        if operating_time is None or not operating_time > 0:
            raise QuantityError(
                f"{self.typed!r} is an amount per year, which is spread over the operating hours.",
                fix="Set `plant.operating_hours`, for example to '8000 h', or give the flow per "
                "hour.",
            )
        return self.value / operating_time


def read(typed: Typed, dimension: Dimension) -> Reading:
    """Understand a text, number or pint quantity, or raise InputError with the cause and fix."""
    given: object = typed
    if isinstance(given, str):
        return (_read_money if dimension.is_money else _read_text)(given, dimension)
    if isinstance(given, Real) and not isinstance(given, bool):
        number = finite(given)
        _check_bare(number, dimension)
        return Reading(number, "plain", int(given) if isinstance(given, Integral) else number)
    if is_quantity(given) and dimension.is_money:  # as a result gives it, with no currency
        digits, _, unit = as_text(given, dimension).partition(" ")
        return _read_money(f"{digits} {ANY_CURRENCY}{unit.removeprefix('1')}", dimension)
    if is_quantity(given):
        return _read_text(as_text(given, dimension), dimension)
    what = repr(given) if given is None or isinstance(given, bool) else f"A {type(given).__name__}"
    example = f"1.5 {unit_label(dimension)}".strip()
    raise QuantityError(
        f"{what} is not a value of {dimension.name}.", fix=f"Write one such as {example!r}."
    )


def _read_text(text: str, dimension: Dimension) -> Reading:
    number, unit_text, doubtful = split_number(text)
    if not unit_text or (unit_text == "-" and not dimension.si):  # table headers write [-]
        _check_bare(number, dimension)
        warn = doubtful.endswith("0") and dimension.reads not in SHARES
        return Reading(number, "plain", text, (thousands_note(text, doubtful),) if warn else ())
    try:
        (times, over, shift), basis, notes, often_thousands = conversion(unit_text, dimension)
    except InputError as error:
        raise error.led_by(f"In {text!r},") from None
    value = (number + shift) * times / over
    if not math.isfinite(value):
        raise QuantityError(f"{text!r} is too large to compute with.", fix="Check the exponent.")
    if value < 0 and dimension.reads == "temperature":
        raise QuantityError(f"{text!r} is below absolute zero.", fix="Check the sign and the unit.")
    if notes:
        notes = tuple(f"In {text!r}, {note}" for note in notes)
    # A final 0 is rare in a decimal, and usual where the point groups thousands.
    if doubtful and (often_thousands or doubtful.endswith("0")) and dimension.reads not in SHARES:
        notes += (thousands_note(text, doubtful),)
    return Reading(value, basis, text, notes)


def _money_label(dimension: Dimension) -> str:
    return unit_label(replace(dimension, currency=dimension.currency or "EUR"))


def _read_money(text: str, dimension: Dimension) -> Reading:
    number, unit_text, doubtful = split_number(number_first(text))
    if not unit_text:
        _check_bare(number, dimension)
        return Reading(number, "plain", text)
    notes: tuple[str, ...] = ()
    try:
        currency, multiple, per = split_money(unit_text)
        value = number * multiple
        if currency and dimension.currency not in ("", currency):
            raise QuantityError(
                f"{currency} is not this plant's currency, {dimension.currency}.",
                fix="Convert it: no exchange rate is built in.",
            )
        if per and dimension.si:
            (times, over, _), _, notes, _ = conversion(f"1/{per}", dimension)
            value = value * times / over
        elif dimension.si or (per and not (dimension.reads == "yearly_money" and is_year(per))):
            raise QuantityError(
                f"this is not a unit of {dimension.name}.",
                fix=f"Use one such as {_money_label(dimension)!r}.",
            )
        if notes and dimension.name == PRICE_PER_WET_MASS.name:
            named = parse_unit(f"1/{per}").per
            if named - {"wet"}:
                raise QuantityError(
                    "the price must be for a tonne as it is, water included.",
                    fix="Multiply a price for dry solids by the dryness.",
                )
            notes = () if named else notes
    except InputError as error:
        raise error.led_by(f"In {text!r},") from None
    if not math.isfinite(value):
        raise QuantityError(f"{text!r} is too large to compute with.", fix="Check the exponent.")
    notes = tuple(f"In {text!r}, {note}" for note in notes)
    if doubtful and (doubtful.endswith("0") or (not dimension.si and multiple < 1e6)):
        notes += (thousands_note(text, doubtful),)
    return Reading(value, "plain", text, notes, currency)


def _check_bare(number: float, dimension: Dimension) -> None:
    if dimension.is_money:
        if number:
            digits = write_number(number)
            example = f"{digits} {_money_label(dimension)}"
            raise QuantityError(f"{digits} has no currency.", fix=f"Write it as in {example!r}.")
    elif dimension.reads in SHARES:
        if number > 1:
            raise _bare_share(number, dimension)
    elif not needs_no_unit(dimension) and not (number == 0 and _has_one_zero(dimension)):
        digits = write_number(number)
        labels = [unit_label(dimension), unit_label(dimension, "us")]
        if dimension.reads == "pressure":
            labels = ["bara", "barg"]
        likely = " or ".join(repr(f"{digits} {label}") for label in dict.fromkeys(labels))
        raise QuantityError(
            f"{digits} has no unit, and {dimension.name} needs one.", fix=f"Write {likely}."
        )


def _has_one_zero(dimension: Dimension) -> bool:
    return dimension.reads not in ("temperature", "pressure") and not any(
        declared_scale(unit, dimension).shift for unit in (dimension.metric, dimension.us)
    )


def _bare_share(number: float, dimension: Dimension) -> InputError:
    digits, label = write_number(number), "%DS" if dimension.reads == "dryness" else "%"
    return QuantityError(
        f"{digits} without a unit would be {number * 100:.10g} %.",
        fix=f"If you mean per cent, write '{digits} {label}' or {number / 100:.10g}.",
    )
