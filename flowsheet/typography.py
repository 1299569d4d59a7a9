"""Numbers, units and addresses for a printed page. The terminal spells them as they are typed."""

import re

from flowsheet.table import System
from properties.dimensions import Dimension
from properties.quantities import format_value

# Only where a value stands: digits further on may belong to a name.
_WHOLE_DIGITS = re.compile(r"(?:^-?|(?<== )-?)[1-9]\d{3,}(?=[. ]|$)")
_ADDRESS = re.compile(r"([^()]+)\.([a-z][a-z0-9_]*)")
_STATISTIC = re.compile(r"(mean|min|max|sum)\((.+)\)")
_STATISTICS = {"mean": "mean", "min": "lowest", "max": "highest", "sum": "total"}
# To an engineer, "specific heat" is a heat capacity.
_PHRASES = {
    f"plant.specific_{name}": f"{name} per water evaporated" for name in ("heat", "electricity")
}
_WHOLE_PLANT = ("plant", "economics")


def printable(words: str) -> str:
    """Blank out characters that XML forbids, or that break a line or reverse its direction."""
    return "".join(c if c.isprintable() else " " for c in words)


def unit_in_print(label: str) -> str:
    return label.replace("short_ton", "short ton")


def in_print(text: str) -> str:
    """Put commas in the thousands of a value that begins the text or follows `= `."""
    return unit_in_print(_WHOLE_DIGITS.sub(lambda digits: f"{int(digits[0]):,}", text))


def printed(value: float, dimension: Dimension, system: System = "metric", digits: int = 4) -> str:
    return in_print(format_value(value, dimension, system, digits))


def heading(name: str) -> str:
    """The name of a table or a column, for people. An address stays as it is typed."""
    return name if "." in name else name.replace("_", " ").capitalize()


def in_words(name: str, *, capital: bool = False) -> str:
    """`dryer.steam_flow` is "steam flow of dryer". What the user named stays as it was typed."""
    if name in _PHRASES:
        words = _PHRASES[name]
    elif statistic := _STATISTIC.fullmatch(name):
        words = f"{_STATISTICS[statistic[1]]} {in_words(statistic[2])}"
    elif address := _ADDRESS.fullmatch(name):
        owner, quantity = address.groups()
        words = quantity.replace("_", " ") + ("" if owner in _WHOLE_PLANT else f" of {owner}")
    elif name.isidentifier() and name.islower():
        words = name.replace("_", " ")
    else:
        return name
    return words[0].upper() + words[1:] if capital else words
