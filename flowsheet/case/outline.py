"""Where each heading, key and list entry stands in a TOML text, which `tomllib` does not tell."""

import re
import tomllib
from bisect import bisect
from collections import Counter, deque
from dataclasses import dataclass, field

Place = tuple[str | int, ...]  # such as ("units", "dryer", "speed") or ("connections", 3)
Span = tuple[int, int]

_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5} | "(?:\\.|[^"\\])*" '''
    r"""| '''.*?'{3,5} | '[^']*' | \#[^\n]* | [\[\]{},.=\n] | [^\s\[\]{},.="'\#]+""",
    re.DOTALL | re.VERBOSE,
)


@dataclass(eq=False)
class Node:
    """A heading, a key with its value, or an entry of a list. Positions count characters."""

    place: Place
    parent: "Node | None"  # None for the text as a whole
    start: int = 0
    end: int = 0
    keys: list[Span] = field(default_factory=list)  # the parts of its dotted key
    value: int | None = None  # where that starts; a heading has none
    comma: int | None = None  # the one after it, within brackets
    children: list["Node"] = field(default_factory=list)

    @property
    def is_heading(self) -> bool:
        return self.value is None


class Outline:
    """An index of a text that is known to be valid TOML.

    Args:
        text: With plain line ends.
    """

    def __init__(self, text: str) -> None:
        self.root = Node((), None)
        self._nodes: dict[Place, list[Node]] = {(): [self.root]}
        self._breaks = [found.start() for found in re.finditer("\n", text)]
        self._tokens = deque(t for t in _TOKEN.finditer(text + "\n") if t[0][0] != "#")
        self._position = 0  # the end of the last token that was taken
        self._document()

    def nodes(self, place: Place) -> list[Node]:
        """The outermost nodes that spell out a place. A table of dotted keys has several.

        Args:
            place: Such as ("units", "dryer", "speed").
        """
        return self._nodes.get(place, [])

    def line(self, place: Place) -> int | None:
        """The line of a place, or else of the nearest table that holds it.

        Args:
            place: Such as ("units", "dryer", "speed").
        """
        while place not in self._nodes:
            if "." in str(place[-1]):  # an address may be written without quotes
                place = (*place[:-1], *str(place[-1]).split("."))
                continue
            place = place[:-1]
        return bisect(self._breaks, self._nodes[place][0].start) + 1 if place else None

    def _next_is(self, *tokens: str) -> bool:
        return bool(self._tokens) and self._tokens[0][0] in tokens

    def _take(self) -> re.Match[str]:
        self._position = self._tokens[0].end()
        return self._tokens.popleft()

    def _skip(self, *tokens: str) -> int:
        skipped = 0
        while self._next_is(*tokens):
            self._take()
            skipped += 1
        return skipped

    def _note(self, node: Node) -> None:
        assert node.parent is not None
        for depth in range(len(node.parent.place), len(node.place)):
            self._nodes.setdefault(node.place[: depth + 1], []).append(node)

    def _document(self) -> None:
        table, entries = self.root, Counter[Place]()
        self._skip("\n")
        while self._tokens:
            if self._next_is("["):
                table = Node((), self.root, self._tokens[0].start())
                brackets = self._skip("[")
                self._key(table)
                if brackets == 2:
                    entries[table.place] += 1
                    table.place += (entries[table.place] - 1,)
                self._skip("]")
                table.end = self._position
                self._note(table)
            else:
                self._entry(table, in_list=False)
            self._skip("\n")

    def _key(self, node: Node) -> None:
        while not self._next_is("=", "]"):
            part = self._take()
            name = tomllib.loads(f"key = {part[0]}")["key"] if part[0][0] in "\"'" else part[0]
            node.place += (name,)
            node.keys.append(part.span())
            self._skip(".")

    def _entry(self, parent: Node, in_list: bool) -> Node:
        node = Node(parent.place, parent, self._tokens[0].start())
        if in_list:
            node.place += (len(parent.children),)
        else:
            self._key(node)
            self._skip("=")
        parent.children.append(node)
        self._note(node)
        node.value = self._tokens[0].start()
        if self._next_is("[", "{"):
            self._brackets(node)
        else:
            while not self._next_is(",", "]", "}", "\n"):
                self._take()
        node.end = self._position
        return node

    def _brackets(self, node: Node) -> None:
        is_list = self._take()[0] == "["
        self._skip("\n")
        while not self._next_is("]", "}"):
            child = self._entry(node, is_list)
            self._skip("\n")
            if self._next_is(","):
                child.comma = self._take().start()
            self._skip("\n")
        self._take()


def comments(text: str) -> list[str]:
    """Every comment of a valid TOML text, with its sign.

    Args:
        text: The text.
    """
    return [token for token in _TOKEN.findall(text) if token.startswith("#")]
