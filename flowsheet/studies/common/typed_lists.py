"""Several values in one text, as in `18, 20, 22 %DS`."""

import re
from contextlib import suppress

from properties.errors import InputError
from properties.quantities.numbers import split_number

_SURE_COMMA = re.compile(r"(?<!\d),|,(?!\d)")
_COULD_BE_ONE_NUMBER = re.compile(r"[+-]?(\d+,\d+|\d{1,3}(,\d{3})+(\.\d+)?)(?![\d.,])")


def split_list(text: str) -> list[str]:
    """At semicolons, or else at those commas that cannot be part of a number."""
    if ";" in text:
        items = text.split(";")
    else:
        items = []
        for part in _SURE_COMMA.split(text):
            if _COULD_BE_ONE_NUMBER.match(part.strip()):
                raise InputError(
                    f"{part.strip()!r} could be one number or several.",
                    fix="Put ';' between values.",
                )
            items += part.split(",")
    return [item.strip() for item in items if item.strip()]


def unit_of(text: str) -> str | None:
    """What follows the number; None if the text does not start with one."""
    with suppress(InputError):
        return split_number(text).rest
    return None


def share_unit(items: list[str]) -> list[str]:
    """Where only one unit is named, it is that of the bare numbers too."""
    named = set(filter(None, map(unit_of, items)))
    if len(named) != 1:
        return items
    (unit,) = named
    return [f"{item} {unit}" if unit_of(item) == "" else item for item in items]
