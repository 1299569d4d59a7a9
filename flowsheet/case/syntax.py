"""Parsing TOML, with plain words for the slips that people make in it.

A slip is always refused. It is mended here only so that the faults after it are found too.
"""

import re
import tomllib
from collections.abc import Callable
from typing import Any

from flowsheet.case.conventions import ARROW
from flowsheet.case.faults import FileFaults, StopReading

_POSITION = re.compile(r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", re.DOTALL)
_PAIR = re.compile(r"([\w-]+)\s*[=:]\s*(.*)")
_CODE = re.compile(r"""(?:"[^"]*"|'[^']*'|[^#])*""")  # a line without its comment
_CURLY_QUOTES = dict.fromkeys(map(ord, "“”„‟«»‘’‚"), '"')
_INVISIBLE = re.compile(r"[^\S \t]|[\u200b-\u200f\u2060\ufeff]")

# tomllib's memory grows with the square of a key's parts, and Python prints no endless number.
MOST_KEY_PARTS, MOST_DIGITS = 16, 200
_KEY_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_TOKEN = re.compile(
    "|".join(
        (
            r"#.*",
            r'"""(?s:[^"\\]|\\.|"(?!""))*+"{0,5}',
            r"'''(?:[^']|'(?!''))*+'{0,5}",
            rf"(?P<key>(?:{_KEY_PART}[ \t]*+\.[ \t]*+){{{MOST_KEY_PARTS}}})",
            rf"(?P<number>(?:0[xob][\dA-Fa-f_]|-?\d)[\dA-Fa-f_]{{{MOST_DIGITS}}})",
            r"""[\w-]++|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?""",
        )
    )
)
_OVERSIZED = {
    "key": f"a key has at most {MOST_KEY_PARTS} parts between its dots.",
    "number": f"a number has at most {MOST_DIGITS} digits.",
}

_HINTS = {
    "Cannot declare": "This heading stands twice. Join the two tables or rename one; each "
    "specification takes double brackets, [[specs]].",
    "Cannot overwrite": "This name is already in use above. Remove one of the two.",
    "Unclosed array": "Put a comma after each entry of a list, and close it with ].",
    "Illegal character": "Close each text with a quote on the same line.",
}
_USUAL_HINT = 'A line is a [heading], a key = "value" pair or a # comment.'


def parse(text: str, faults: FileFaults) -> dict[str, Any]:
    """The data of a TOML text. Raise `StopReading` at a slip that cannot be read past.

    Args:
        text: With plain line ends.
        faults: Takes a fault for each slip.
    """
    lines = text.split("\n")
    while True:
        text = "\n".join(lines)
        if found := _oversized(text):
            start, cause = text.count("\n", 0, found.start()) + 1, _OVERSIZED[str(found.lastgroup)]
            raise faults.only(start, "too_large", cause, "Shorten it.")
        try:
            document = tomllib.loads(text)
        except tomllib.TOMLDecodeError as error:
            position = _POSITION.fullmatch(str(error))
            cause, line = position.groups() if position else (str(error), None)
            _mend(lines, int(line or text.rstrip().count("\n") + 1), cause, faults)
        except (RecursionError, ValueError):
            cause = "a list is nested too deeply, or a number is too long."
            raise faults.only(0, "syntax", cause, "Simplify it.") from None
        else:
            faults.text = text
            return document


def _oversized(text: str) -> re.Match[str] | None:
    """The first such key or number outside texts and comments."""
    return next((token for token in _TOKEN.finditer(text) if token.lastgroup), None)


def _mend(lines: list[str], number: int, cause: str, faults: FileFaults) -> None:
    line = _code(lines[number - 1])
    if line.startswith("```"):
        lines[number - 1] = ""
        return faults.add(
            number, "syntax", "this is the edge of a Markdown code block.", "Remove the line."
        )
    if cause == "Unclosed array" and line.startswith(('"', "'")):
        above = next(n for n in range(number - 1, -1, -1) if not n or _code(lines[n - 1]))
        if above and _code(lines[above - 1]).endswith(('"', "'")):
            lines[above - 1] = _code(lines[above - 1]) + ","
            return faults.add(
                above, "syntax", "a comma is missing at the end of this line.", "Add it."
            )
    if cause == "Cannot overwrite a value" and (pair := _PAIR.match(line)) and _is_toml(line):
        lines[number - 1] = ""
        return faults.add(
            number, "syntax", f"'{pair[1]}' is given twice in this table.", "Remove one."
        )
    for slip, mend in _SLIPS:
        mended = mend(line)
        if mended != line and (_is_toml(mended) or _is_toml(f"list = [{mended}]")):
            lines[number - 1] = mended
            return faults.add(number, "syntax", slip, f"Write: {mended.strip()}")
    hint = next((hint for start, hint in _HINTS.items() if cause.startswith(start)), _USUAL_HINT)
    shown = f" in {line[:80]!r}" if line else ""
    faults.add(number, "syntax", f"this is not valid TOML ({cause}){shown}.", hint)
    raise StopReading


def _code(line: str) -> str:
    return line[: _CODE.match(line).end()].strip(" \t")  # type: ignore[union-attr]


def _is_toml(text: str) -> bool:
    if _oversized(text):
        return False
    try:
        tomllib.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def _quote_value(line: str) -> str:
    pair = _PAIR.fullmatch(line)
    if pair and pair[2] and not pair[2].startswith(("[", "{")):
        value = pair[2].replace('"', "").strip("'")
        return f'{pair[1]} = "{value}"'
    if ARROW in line and not pair:
        link = line.rstrip(",").strip("\"'")
        return f'"{link}",'
    return line


def _lower_case_switch(line: str) -> str:
    return re.sub(r"(?i)(?<==)\s*(true|false)$", lambda word: f" {word[1].lower()}", line)


def _single_quotes(line: str) -> str:
    return line.replace('"', "'") if "\\" in line else line


_SLIPS: tuple[tuple[str, Callable[[str], str]], ...] = (
    ("this line holds a no-break space or a hidden character.", lambda s: _INVISIBLE.sub(" ", s)),
    ("quotes must be straight.", lambda s: s.translate(_CURLY_QUOTES)),
    ("a switch is in lower case.", _lower_case_switch),
    ("a key takes '=' and not ':'.", lambda s: re.sub(r"^([\w-]+)\s*:\s*", r"\1 = ", s)),
    ("a comment starts with #.", lambda s: re.sub(r"^(;|//)", "#", s)),
    ("this name needs quotes.", lambda s: re.sub(r"^\[units\.(.+)\]$", r'[units."\1"]', s)),
    ("a text with backslashes needs single quotes.", _single_quotes),
    ("anything but a plain number needs a pair of quotes.", _quote_value),
)
