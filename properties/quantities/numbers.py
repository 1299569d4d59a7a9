"""Numbers as they are typed on both sides of the Atlantic."""

import math
import re
from typing import NamedTuple

from properties.errors import QuantityError

LONGEST_TEXT = 200

# Not Unicode normalisation, which would turn 10² into 102.
_PLAIN = str.maketrans(
    dict.fromkeys("\t\u00a0\u2002\u2003\u2007\u2008\u2009\u200a\u202f", " ")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2212", "-")
    | {"’": "'"}
)
_NUMBER = re.compile(
    r"([+-]?)((?:\d+|(?=\.\d))(?:[.,']\d+| \d{3}(?!\d))*(?:\.(?![.\d]))?)([eE][+-]?\d+)?", re.ASCII
)
_SIMPLE = re.compile(r"\d*\.?\d*")
_ONE_GROUP = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL_COMMA = re.compile(r"\d+,\d+")
_GROUPED = re.compile(r"([1-9]\d{0,2}([ '.,])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_RANGE = re.compile(r"(?:-|\.\.+|…|~|to|bis|±|\+/?-) *[+-]?\.?\d")


class Number(NamedTuple):
    """A number, and what was typed after it."""

    value: float
    rest: str
    doubtful: str  # the digits, if their point could also be a German thousands mark


def read_number(text: str) -> tuple[float, tuple[str, ...]]:
    """The value of a number without a unit, and any warnings about how it was understood."""
    value, rest, doubtful = split_number(text)
    if rest:
        raise QuantityError(f"{text!r} is not a plain number.", fix=f"Leave out {rest!r}.")
    return value, (thousands_note(text, doubtful),) if doubtful.endswith("0") else ()


def split_number(text: str) -> Number:
    """Take the number off the front of a text."""
    if len(text) > LONGEST_TEXT:
        raise QuantityError(
            f"A text of {len(text)} characters is too long for a quantity; the limit is "
            f"{LONGEST_TEXT}.",
            fix="Write one number and its unit.",
        )
    plain = (text if text.isascii() and "\t" not in text else text.translate(_PLAIN)).strip()
    match = _NUMBER.match(plain)
    if match is None:
        raise QuantityError(
            f"{text!r} does not start with a number.", fix="Write the number first, then any unit."
        )
    sign, digits, exponent = match.groups("")
    rest = plain[match.end() :].lstrip()
    if _RANGE.match(rest):
        raise QuantityError(f"{text!r} is a range.", fix="Write one value.")
    value = float(sign + _without_grouping(digits, text) + exponent)
    if not math.isfinite(value):
        raise QuantityError(f"{text!r} is too large to compute with.", fix="Check the exponent.")
    doubtful = digits if not exponent and _ONE_GROUP.fullmatch(digits) else ""
    return Number(value, rest, doubtful)


def _without_grouping(digits: str, text: str) -> str:
    if _SIMPLE.fullmatch(digits):
        return digits
    if _ONE_GROUP.fullmatch(digits):
        decimal = write_number(float(digits.replace(",", ".")))
        raise QuantityError(
            f"In {text!r}, {digits} could mean {digits.replace(',', '')} or {decimal}.",
            fix="Write the one that you mean.",
        )
    if _DECIMAL_COMMA.fullmatch(digits):
        return digits.replace(",", ".")
    if grouped := _GROUPED.fullmatch(digits):
        whole, mark, decimals = grouped.groups("")
        return f"{whole.replace(mark, '')}.{decimals}"
    raise QuantityError(
        f"The digits of {text!r} are not grouped in thousands.",
        fix="Write them without grouping, as in 12500.5.",
    )


def thousands_note(text: str, digits: str) -> str:
    """The warning for a point that may have been meant as a thousands mark."""
    decimal, grouped = f"{float(digits):g}", digits.replace(".", "")
    return (
        f"In {text!r}, {digits} was read as {decimal}, not as {grouped}. If the point marks "
        f"thousands, write {grouped}; if not, {write_number(float(digits))} avoids this warning."
    )


def write_number(value: float) -> str:
    """The shortest digits that read back as this value, and without a warning."""
    digits = repr(float(value)).removesuffix(".0")
    return digits + "0" if _ONE_GROUP.fullmatch(digits.lstrip("-")) else digits
