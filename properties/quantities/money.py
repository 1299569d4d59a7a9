"""Currencies. Pint has none, so money is a pure number and its currency travels beside it."""

import re
from typing import NamedTuple

from properties.errors import QuantityError

ANY_CURRENCY = "currency"  # stands for whichever the plant uses

_CODES = (
    "AED ARS AUD BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HUF IDR ILS INR ISK JPY KRW "
    "MAD MXN MYR NOK NZD PEN PHP PLN QAR RON RSD RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR"
)
_NAMES = {code.lower(): code for code in _CODES.split()}
_NAMES |= {"€": "EUR", "euro": "EUR", "euros": "EUR", "$": "USD", "us$": "USD", "£": "GBP"}
_NAMES[ANY_CURRENCY] = ""
_CENTS = ("ct", "cent", "cents", "¢")
_MULTIPLES = {"": 1.0, "k": 1e3, "K": 1e3, "M": 1e6, "million": 1e6, "Mio": 1e6, "Mio.": 1e6}

_NAME = "(?i:" + "|".join(map(re.escape, sorted(_NAMES, key=len, reverse=True))) + ")"
_IN_FRONT = re.compile(rf"\s*([+-]?)({_NAME})\s*([+-]?[\d.](?:[\d.,' ]*\d)?(?:[eE][+-]?\d+)?)(.*)")
_BELOW = re.compile(r"/|\b(?:per|pro)\b|(?=\bp\.a\.)")
_ABOVE = re.compile(rf"(.*?) ?({_NAME})")
_YEAR = re.compile(r"a|y|yr|year|annum|jahr|p\.a\.", re.IGNORECASE)


class Money(NamedTuple):
    """`times` units of a currency for each `per`. Either text may be empty."""

    currency: str
    times: float
    per: str


def number_first(text: str) -> str:
    """'$4.50/MMBtu' as '4.50 $/MMBtu', and '€1.2M' as '1.2 M €'."""
    match = _IN_FRONT.fullmatch(text)
    if match is None:
        return text
    sign, currency, digits, rest = match.groups()
    multiple, *per = _BELOW.split(rest, maxsplit=1)
    return "/".join([f"{sign}{digits} {multiple.strip()} {currency}", *per])


def split_money(unit_text: str) -> Money:
    above, *below = (part.strip() for part in _BELOW.split(unit_text, maxsplit=1))
    per = "".join(below)
    if above == "1" and per:  # as JSON writes it
        return Money("", 1.0, per)
    if above.lower() in _CENTS:
        return Money("", 0.01, per)
    match = _ABOVE.fullmatch(above)
    if match is None or match[1] not in _MULTIPLES:
        raise QuantityError(
            f"{above!r} is not a currency.",
            fix="Write a code such as EUR, USD or CHF, or one of € $ £, with k or M before it for "
            "thousands or millions.",
        )
    return Money(_NAMES[match[2].lower()], _MULTIPLES[match[1]], per)


def is_year(text: str) -> bool:
    return _YEAR.fullmatch(text) is not None
