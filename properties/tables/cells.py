"""What one cell holds: a gap, a number in either decimal convention, or something else."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from properties.errors import InputError
from properties.quantities.spelling import parse_unit

Cell = str | float


class Percent(float):
    """A workbook's number that is shown in per cent: 22.0 for a stored 0.22."""


class Uncalculated(str):
    """A workbook's formula for which no program has saved a result."""


class Digits(NamedTuple):
    """A number under each decimal mark, None where that mark cannot be meant, and its unit."""

    point: float | None
    comma: float | None
    unit: str


_GAPS = {"", "-", "--", "---", "----", "–", "—", "?", ".", "na", "n/a", "n.a.", "nan", "null"}
_GAPS |= {"none", "missing", "k.a.", "n/e", "#n/a", "#nv", "#div/0!", "#value!", "#wert!", "#num!"}
# What historians write in place of a reading.
_GAPS |= {"bad", "bad input", "bad value", "no data", "i/o timeout", "comm fail", "calc failed"}
_GAPS |= {"shutdown", "intf shut", "scan off", "pt created", "not connect"}
_GAPS |= {"configure", "over range", "under range", "undefined", "unavailable", "unknown"}
_HISTORIANS_ERROR = "[-1"  # as in "[-11059] No Good Data For Calculation"
_PLAIN = str.maketrans(dict.fromkeys("\u00a0\u2009\u202f", " ") | {"\u2212": "-", "’": "'"})
_NUMBER = re.compile(
    r"'?([+-]?)([.,]?\d+(?:[.,']\d+| \d{3}(?!\d))*\.?)([eE][+-]?\d{1,2})? *([^\d\s:/.,+-].{0,30})?",
    re.ASCII,
)
_MONEY_FIRST = re.compile(r"^(-?)([€$£]) ?([-\d.,]+)$")
_BY_MARK = {
    mark: re.compile(rf"(?:\d*|[1-9]\d{{0,2}}([ '{other}])\d{{3}}(?:\1\d{{3}})*)(?:[{mark}]\d*)?")
    for mark, other in (".,", ",.")
}
_MOMENT = re.compile(
    r"(?:[^\W\d]{2,10}\.?,? |DT#)?(?:\d{1,4}[-./]\d{1,2}[-./]\d|\d{1,8}:\d\d|\d{4}-\d\d$|\d{8}T\d"
    r"|\d{1,2}\.?[- /]?[^\W\d]{3,9}\.?[- /,]*\d\d|[^\W\d]{3,9}\.? \d{1,2},? \d{4})"
)


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def whole_text(text: str) -> str:
    """Without the `.0` that programs put after a whole number, such as a year."""
    return text[:-2] if text.endswith((".0", ",0")) and text[:-2].isdecimal() else text


def is_gap(cell: Cell) -> bool:
    return isinstance(cell, str) and (
        cell.lower() in _GAPS or (cell.startswith(_HISTORIANS_ERROR) and cell[7:9] == "] ")
    )


@lru_cache(maxsize=65536)
def digits(text: str) -> Digits | None:
    plain = _MONEY_FIRST.sub(r"\1\3 \2", text.translate(_PLAIN)) if len(text) < 80 else ""
    found = _NUMBER.fullmatch(plain)
    if found is None:
        return None
    sign, body, exponent, unit = found.groups("")
    point, comma = (
        float(sign + re.sub(rf"[^\d{mark}]", "", body).replace(",", ".") + exponent)
        if pattern.fullmatch(body)
        else None
        for mark, pattern in _BY_MARK.items()
    )
    return None if point is None and comma is None else Digits(point, comma, unit)


def is_value(cell: Cell) -> bool:
    """A number, date or time, as against a heading or a word."""
    if not isinstance(cell, str) or isinstance(cell, Uncalculated):
        return True
    found = digits(cell)
    if found is not None and (not found.unit or is_unit(found.unit)):
        return True
    return len(cell) < 45 and _MOMENT.match(cell) is not None


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    try:
        return len(text) < 40 and bool(parse_unit(text).factors)
    except InputError:
        return False


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The marks that some cell can only be read with."""
    marks = set()
    for cell in set(cells):
        found = digits(cell) if isinstance(cell, str) else None
        if found is None or (found.unit and not is_unit(found.unit)):
            continue
        if found.point is None or found.comma is None:
            marks.add("," if found.point is None else ".")
    return marks
