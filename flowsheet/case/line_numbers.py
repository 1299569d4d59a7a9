"""The line on which each key and list entry stands, which `tomllib` does not tell."""

import re
import tomllib
from collections import Counter, deque

Place = tuple[str | int, ...]  # such as ("units", "dryer", "speed") or ("connections", 3)

_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5} | "(?:\\.|[^"\\])*" '''
    r"""| '''.*?'{3,5} | '[^']*' | \#[^\n]* | [\[\]{},=\n] | [^\s\[\]{},="'\#]+""",
    re.DOTALL | re.VERBOSE,
)


class LineNumbers:
    """An index of a text that is known to be valid TOML."""

    def __init__(self, text: str) -> None:
        self._lines: dict[Place, int] = {}
        self._tokens: deque[tuple[str, int]] = deque()
        line = 1
        for token in _TOKEN.findall(text + "\n"):
            if not token.startswith("#"):
                self._tokens.append((token, line))
            line += token.count("\n")
        self._document()

    def of(self, place: Place) -> int | None:
        """The line of a place, or else of the nearest table that holds it."""
        while place and place not in self._lines:
            place = place[:-1]
        return self._lines.get(place)

    def _next_is(self, *tokens: str) -> bool:
        return bool(self._tokens) and self._tokens[0][0] in tokens

    def _skip(self, *tokens: str) -> int:
        skipped = 0
        while self._next_is(*tokens):
            self._tokens.popleft()
            skipped += 1
        return skipped

    def _note(self, place: Place) -> None:
        for depth in range(1, len(place) + 1):
            self._lines.setdefault(place[:depth], self._tokens[0][1])

    def _document(self) -> None:
        table: Place = ()
        entries = Counter[Place]()
        self._skip("\n")
        while self._tokens:
            if brackets := self._skip("["):
                table = self._key()
                if brackets == 2:
                    entries[table] += 1
                    table = (*table, entries[table] - 1)
                self._note(table)
                self._skip("]")
            else:
                self._pair(table)
            self._skip("\n")

    def _key(self) -> Place:
        written = ""
        while not self._next_is("=", "]"):
            written += self._tokens.popleft()[0]
        key: Place = ()
        nested = tomllib.loads(f"{written} = 0")
        while nested:
            ((part, nested),) = nested.items()
            key += (part,)
        return key

    def _pair(self, table: Place) -> None:
        place = table + self._key()
        self._skip("=")
        self._value(place)

    def _value(self, place: Place) -> None:
        self._note(place)
        if not self._next_is("[", "{"):
            while not self._next_is(",", "]", "}", "\n"):
                self._tokens.popleft()
            return
        is_list, index = self._tokens.popleft()[0] == "[", 0
        self._skip("\n")
        while not self._next_is("]", "}"):
            if is_list:
                self._value((*place, index))
            else:
                self._pair(place)
            index += 1
            self._skip(",", "\n")
        self._tokens.popleft()
