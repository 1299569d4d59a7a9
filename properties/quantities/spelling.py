"""Takes a typed unit apart into known words and their powers. Pint never sees the text."""

import re
from collections import deque
from difflib import get_close_matches
from fractions import Fraction
from typing import Literal, NamedTuple

from properties.errors import InputError, QuantityError
from properties.quantities.vocabulary import (
    AMBIGUOUS,
    QUALIFIERS,
    RUN_TOGETHER,
    SHORTHAND,
    WORDS,
    WORDS_IN_ANY_CASE,
    Qualifier,
    Word,
)

Datum = Literal["gauge", "absolute"]


class UnsupportedUnitError(InputError):
    """A unit that is not read in general, though a dimension may declare it as its own."""


class Factor(NamedTuple):
    word: Word
    power: Fraction


class Spelling(NamedTuple):
    """A unit as typed. In kg water/kg DS, `of` holds "water" and `per` holds "dry"."""

    factors: tuple[Factor, ...]
    of: frozenset[Qualifier] = frozenset()
    per: frozenset[Qualifier] = frozenset()
    datum: Datum | None = None

    def power_of(self, kind: str) -> Fraction:
        return sum((power for word, power in self.factors if word.kind == kind), Fraction())

    def has(self, kind: str) -> bool:
        return any(word.kind == kind for word, _ in self.factors)


_CHARACTERS = str.maketrans(
    dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻₂", "0123456789-2", strict=True))
    | dict.fromkeys("·⋅∙•×", "*")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("∕⁄", "/")
    | {"℃": "°C", "℉": "°F", "\u212a": "K", "\u03bc": "µ", "％": "%", "[": "(", "]": ")"}
)
_START, _END = r"(?<![^\W\d])", r"(?![^\W\d])"
_CUBIC_METRE = r"m(?:\^|\*\*)?3"
_DEGREE = r"(?:°|deg(?:rees?)?\.?|grad)[ _]?"
_BY_MASS, _BY_VOLUME = r"(?:wt|weight|mass|gew|ma|w/w)\.?", r"(?:vol|v/v)\.?"

# Spellings with gaps, dots or digits become single words. The order matters.
_PHRASES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"_?H2O", " water "),
        (rf"{_START}(mm|cm|m|in|ft)(?:ch|ches)?\.? *(?:water|w\.?[cgs]\.?){_END}", r"\1WC"),
        (rf"{_START}(mm|in)\.? Hg{_END}", r"\1Hg"),
        (rf"(?:delta_|Δ){_DEGREE}([CF])(?:elsius|ahrenheit)?{_END}", r" delta_deg\1"),
        (rf"(?<!delta_){_DEGREE}([CFKR])(?:elsius|ahrenheit|elvin|ankine)?{_END}", r" deg\1"),
        (rf"{_START}N{_CUBIC_METRE}", " normal_cubic_metre "),
        (rf"{_START}{_CUBIC_METRE}[ _]?(?:n|\(n\)|i\. ?N\.?){_END}", " normal_cubic_metre "),
        (rf"^{_CUBIC_METRE}(/[a-z]+) \(?i\. ?N\.?\)?$", r"normal_cubic_metre\1"),
        (rf"{_START}[AB]{_CUBIC_METRE}", "m3"),
        (rf"{_START}(short|long|metric)[ -]ton(?:ne)?s?{_END}", r"\1_ton"),
        (rf"{_START}US[ -]tons?{_END}", "short_ton"),
        (rf"{_START}(dry|wet) (basis|matter){_END}", r"\1_\2"),
        (rf"{_START}([dw])\.b\.?", r"\1b"),
        (rf"{_START}r\. ?([hf])\.?", r"r\1"),
        (rf"^{_BY_MASS}[ -]?%|% ?\(?{_BY_MASS}\)?{_END}", "% by_mass "),
        (rf"^{_BY_VOLUME}[ -]?%|% ?\(?{_BY_VOLUME}\)?{_END}", "% by_volume "),
        (rf"{_START}(?:sq\.?|square) ([a-z]+)", r"\g<1>2"),
        (rf"{_START}(?:cu\.?|cubic) ([a-z]+)", r"\g<1>3"),
        (r"^per cent", "%"),
        (rf"{_START}(?:per|pro){_END}", "/"),
        (r" p\.a\.$", "/a"),
    )
]
_STANDARD_CUBIC_METRE = re.compile(rf"{_START}S{_CUBIC_METRE}", re.IGNORECASE)
_DATUM = re.compile(
    r"(.+?)[ _,-]*(\()?(?:(g|gauge|ü|ue|e)|a|abs|absolute?)\.?(?(2)\))", re.IGNORECASE
)
_TOKEN = re.compile(
    r"""(?P<word>[^\W\d]+|[%‰°])
      | (?P<power>(?<=[^ (/*.-])(?:-[1-9]|[2-9])(?![0-9]|\.[0-9])
          | \ ?(?:\^|\*\*)\ ?(?:-?[0-9](?:\.[0-9]{1,4})?(?![0-9])|\(-?[0-9]\)))
      | (?P<one>(?<![^ (])1(?=\ ?/))
      | (?P<mark>[/()])
      | (?P<gap>[ *]|[.-](?![0-9]))""",
    re.VERBOSE,
)
_WRITTEN_AS = {"percent": "%", "degC": "°C", "degF": "°F", "delta_degC": "°C", "degree": "°"}
_WRITTEN_AS |= {"delta_degF": "°F", "inch_H2O": "inWC", "revolution": "rev", "radian": "rad"}


def for_people(pint_unit: str) -> str:
    """A unit of pint's syntax as it is printed: W/m**2/K becomes W/m²/K."""
    text = re.sub(r"\w+", lambda word: _WRITTEN_AS.get(word[0], word[0]), pint_unit)
    text = re.sub(r"\*\*([23])(?![\d.])", lambda power: "²" if power[1] == "2" else "³", text)
    return text.replace("**", "^").replace("*", "·")


def parse_unit(typed: str) -> Spelling:
    """The words of a unit. All that follows a slash is below the line, as in W/m²K."""
    text = " ".join(typed.translate(_CHARACTERS).split())
    if _STANDARD_CUBIC_METRE.search(text):
        raise _ambiguous("Sm3")
    for pattern, replacement in _PHRASES:
        text = pattern.sub(replacement, text)
    text = text.strip()
    if marked := _DATUM.fullmatch(text):
        word = _look_up(marked[1])
        if word and word.kind in ("pressure", "water_column"):
            datum: Datum = "gauge" if marked[3] else "absolute"
            return Spelling((Factor(word, Fraction(1)),), datum=datum)
    terms = _product(deque(_tokens(text)), closed_by=None)
    factors = tuple(Factor(what, power) for what, power in terms if isinstance(what, Word))
    sides = [(what, _side(terms, i)) for i, (what, _) in enumerate(terms) if isinstance(what, str)]
    if not factors:
        raise QuantityError("there is no unit in what follows the number.", fix="Add one.")
    return Spelling(
        factors,
        of=frozenset(what for what, side in sides if side > 0),
        per=frozenset(what for what, side in sides if side < 0),
    )


_Token = Word | Fraction | str  # a unit, a power, or a qualifier or one of / ( )
_Term = tuple[Word | Qualifier, Fraction]


def _tokens(text: str) -> list[_Token]:
    tokens: list[_Token] = []
    position = 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if match is None:
            raise UnsupportedUnitError(
                f"{text[position:]!r} cannot be part of a unit.",
                fix="Write one number and one unit, with no arithmetic.",
            )
        if match["word"]:
            tokens += _expand(match["word"])
        elif match["power"]:
            tokens.append(Fraction(match["power"].strip(" ^*()")))
        elif match["mark"]:
            tokens.append(match["mark"])
        position = match.end()
    return tokens


def _ambiguous(spelling: str) -> QuantityError:
    doubt, fix = AMBIGUOUS[spelling.lower()]
    return QuantityError(f"{spelling!r} {doubt}", fix=fix)


def _look_up(spelling: str) -> Word | None:
    return WORDS.get(spelling) or WORDS_IN_ANY_CASE.get(spelling.lower())


def _expand(spelling: str) -> list[_Token]:
    lower = spelling.lower()
    if lower in AMBIGUOUS:
        raise _ambiguous(spelling)
    if spelling in RUN_TOGETHER:
        return [WORDS[part] for part in RUN_TOGETHER[spelling]]
    if word := _look_up(spelling):
        return [word]
    if lower in SHORTHAND:
        return ["(", *_tokens(SHORTHAND[lower]), ")"]
    if lower in QUALIFIERS:
        return [lower]
    for cut in range(1, len(spelling)):  # tDS, kg_water
        word, tail = _look_up(spelling[:cut]), lower[cut:].lstrip("_")
        if word and word.kind == "mass" and tail in QUALIFIERS:
            return [word, tail]
    known = [*WORDS, *SHORTHAND]
    close = [other for other in known if other.lower() == lower]
    close = close or get_close_matches(spelling, known, n=1, cutoff=0.75)
    hint = f"Did you mean {' or '.join(map(repr, close))}?" if close else ""
    raise UnsupportedUnitError(f"{spelling!r} is not a known unit.", fix=hint)


def _product(tokens: deque[_Token], closed_by: str | None) -> list[_Term]:
    terms: list[_Term] = []
    side = 1
    while tokens:
        token = tokens.popleft()
        group: list[_Term]
        if token == closed_by:
            return terms
        if token == "/" and tokens and tokens[0] not in ("/", ")"):
            side = -1
            continue
        if token == "(":
            group = _product(tokens, closed_by=")")
        elif isinstance(token, Word):
            group = [(token, Fraction(1))]
        elif isinstance(token, str) and token in QUALIFIERS:
            group = [(QUALIFIERS[token], Fraction(1))]
        else:
            raise QuantityError(
                "a slash, bracket or power is out of place.", fix="Write it as in W/(m2 K)."
            )
        outer = Fraction(side)
        if tokens and isinstance(raised_to := tokens[0], Fraction):
            outer *= raised_to
            tokens.popleft()
        terms += [(what, power * outer) for what, power in group]
        if any(not 0 < abs(power) < 10 for _, power in terms):
            raise QuantityError("a power is out of range.", fix="Use powers from 1 to 9.")
    if closed_by:
        raise QuantityError("a bracket is left open.", fix="Close it.")
    return terms


def _side(terms: list[_Term], index: int) -> Fraction:
    """The power of the mass that a qualifier describes: the tonnes in t/d DS, say."""
    nearest_first = [*reversed(terms[:index]), *terms[index + 1 :]]
    powers = [p for what, p in nearest_first if isinstance(what, Word) and what.kind == "mass"]
    own = terms[index][1]
    if own < 0 and any(power < 0 for power in powers):
        return own
    return powers[0] if powers else own
