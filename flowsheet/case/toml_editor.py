"""Changing parts of a TOML text, while every other character stays where it is.

tomlkit is not used, because it moves `[[specs]]` that stand between other tables.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from tomli_w import dumps

from flowsheet.case.outline import Node, Outline, Place


class TomlEditor:
    """Gathers changes and makes them at once, so each place refers to the text as it was given.

    Args:
        text: Valid TOML, with plain line ends and a key above its first heading.
    """

    def __init__(self, text: str) -> None:
        self._open_end = not text.endswith("\n")
        self._text = text + "\n" * self._open_end
        self._outline = Outline(text)
        self._splices: list[tuple[int, int, str]] = []
        self._names: dict[Place, str] = {}
        # Within brackets, the commas can only be settled once all changes are known.
        self._gone: dict[Node, set[Node]] = defaultdict(set)
        self._new: dict[Node, list[str]] = defaultdict(list)

    def text(self) -> str:
        """The text with all changes. Call it once."""
        for brackets in {**self._gone, **self._new}:
            self._settle(brackets, self._gone[brackets], self._new[brackets])
        parts, done = [], 0
        for start, end, new in sorted(self._splices, key=lambda s: (s[0], s[1] > s[0], -s[1])):
            if start >= done or start == end:  # otherwise, it lies in a part that is removed
                parts += [self._text[done:start], new]
            done = max(done, end)
        text = "".join([*parts, self._text[done:]])
        return text.removesuffix("\n") if self._open_end else text

    def change(self, place: Place, value: Any) -> None:
        """Give a key or a list's entry another value, in the same kind of quotes.

        Args:
            place: Such as ("units", "dryer", "speed").
            value: A text, a number, a switch or a tuple of them.
        """
        (node,) = self._outline.nodes(place)
        assert node.value is not None
        self._splices.append((node.value, node.end, self._spelt(value, node)))

    def rename(self, place: Place, key: str) -> None:
        """Change the last key of a place, wherever it is written. Do so before adding to it.

        Args:
            place: Such as ("units", "dryer", "speed").
            key: The new key.
        """
        self._names[place] = key
        for node in self._outline.nodes(place):
            assert node.parent is not None
            self._splices.append((*node.keys[len(place) - len(node.parent.place) - 1], _key(key)))

    def remove(self, place: Place, with_comments: bool = False) -> None:
        """Take a key, a table or a list's entry out.

        Args:
            place: Such as ("units", "dryer", "speed").
            with_comments: Take the comment above a key too. That above a heading always goes.
        """
        for node in self._outline.nodes(place):
            assert node.parent is not None
            if not node.parent.is_heading:
                self._gone[node.parent].add(node)
                continue
            start = self._line_start(node.start)
            if node.is_heading or with_comments:
                start = self._above(start, "#") or start  # what opens the file is about the file
            end = self._block_end(node) if node.is_heading else self._line_end(node.end)
            if node.is_heading or self._text[end : end + 1] in ("", "\n"):
                start = self._above(start, "")
            self._splices.append((start, end, ""))

    def add(self, place: Place, value: Any, after: Iterable[Place] = ()) -> None:
        """Add a key, a table, or an entry at the end of a list, in the manner of its neighbours.

        Args:
            place: Where it belongs. For a list's entry, the last part is any number.
            value: A table holds only plain values.
            after: It follows the first of these that exists, and by default its last neighbour.
        """
        family = self._outline.nodes(place[:-1])
        near = next(filter(None, map(self._outline.nodes, after)), [])
        last = (near or family or [self._outline.root])[-1]
        home = next((node for node in family if node.place == place[:-1]), None)
        if not isinstance(value, Mapping):
            self._add_pair(
                home or last.parent or last, place, value, None if last is home else last
            )
        elif not family or len(place) == 1:
            headings = [node for node in near if node.is_heading]
            self._add_heading(place, value, headings[-1] if headings else self._outline.root)
        elif last.is_heading and not (last is home and last.children):
            self._add_heading(place, value, last)
        elif last is home:
            self._add_pair(last, place, value, None)
        else:
            self._add_pair(last.parent or last, place, value, last)

    def has_own_line(self, place: Place) -> bool:
        """Whether a table has a heading or braces, and so stays when its keys are removed.

        Args:
            place: The table's place.
        """
        return any(node.place == place for node in self._outline.nodes(place))

    def takes_keys(self, place: Place) -> bool:
        """Whether a table is written at all, other than by the headings of tables within it.

        Args:
            place: The table's place.
        """
        return any(n.place == place or not n.is_heading for n in self._outline.nodes(place))

    def _add_heading(self, place: Place, table: Mapping[str, Any], after: Node) -> None:
        name = self._dotted(place, 0)
        heading = f"[[{name}]]" if isinstance(place[-1], int) else f"[{name}]"
        self._insert(self._block_end(after), f"\n{heading}\n{key_lines(table)}")

    def _add_pair(self, table: Node, place: Place, value: Any, after: Node | None) -> None:
        last = after if after and after.parent is table and not after.is_heading else None
        last = last or (table.children or [table])[-1]
        if isinstance(place[-1], int):
            self._new[table].append(self._spelt(value, last))
            return
        pair = f"{self._dotted(place, len(table.place))} = {self._spelt(value, last)}"
        if table.is_heading:
            gap = "\n" * isinstance(value, list)
            self._insert(self._line_end(last.end), f"{gap}{self._indent(last)}{pair}\n")
        else:
            self._new[table].append(pair)

    def _settle(self, brackets: Node, gone: set[Node], new: list[str]) -> None:
        """Remove and add entries of a list or an inline table."""
        for node in gone:
            end = node.end if node.comma is None else node.comma + 1
            if self._is_alone(node):
                self._splices.append((self._line_start(node.start), self._line_end(end), ""))
                continue
            self._splices.append((node.start, node.end, ""))
            if node.comma is not None:
                self._remove_comma(node.comma)
        kept = [node for node in brackets.children if node not in gone]
        if not brackets.children:
            self._fill(brackets, new)
        elif self._is_alone(last := brackets.children[-1]):
            if new and last.comma is None and last not in gone:
                self._insert(last.end, ",")
            lines = (f"{self._indent(last)}{entry},\n" for entry in new)
            self._insert(self._line_end(last.end), "".join(lines))
        elif new and last in gone:
            self._insert(last.start, ", ".join(new))
        elif new:
            self._insert(last.end, "".join(f", {entry}" for entry in new))
        elif kept and last.comma is None and kept[-1].comma is not None:
            self._remove_comma(kept[-1].comma)

    def _fill(self, brackets: Node, new: list[str]) -> None:
        end = brackets.end - 1
        if self._text[end] == "}":
            self._insert(end, ", ".join(new))
        else:
            lines = "".join(f"  {entry},\n" for entry in new)
            self._insert(end, "\n" * (self._text[end - 1] != "\n") + lines)

    def _remove_comma(self, at: int) -> None:
        self._splices.append((at, at + 1 + (self._text[at + 1] == " "), ""))

    def _insert(self, at: int, text: str) -> None:
        self._splices.append((at, at, text))

    def _spelt(self, value: Any, like: Node) -> str:
        if isinstance(value, Mapping):
            pairs = ", ".join(f"{_key(k)} = {self._spelt(v, like)}" for k, v in value.items())
            return f"{{ {pairs} }}" if pairs else "{}"
        if isinstance(value, tuple):
            return f"[{', '.join(self._spelt(v, like) for v in value)}]"
        if isinstance(value, list):
            return "".join(["[\n", *(f"  {self._spelt(v, like)},\n" for v in value), "]"])
        single = like.value is not None and self._text[like.value] == "'"
        if single and isinstance(value, str) and value.isprintable() and "'" not in value:
            return f"'{value}'"
        return _value(value)

    def _dotted(self, place: Place, depth: int) -> str:
        keys = (self._names.get(place[: n + 1], place[n]) for n in range(depth, len(place) - 1))
        return ".".join(_key(key) for key in (*keys, place[-1]) if isinstance(key, str))

    def _line_start(self, at: int) -> int:
        return self._text.rfind("\n", 0, at) + 1

    def _line_end(self, at: int) -> int:
        return self._text.index("\n", at) + 1

    def _indent(self, node: Node) -> str:
        return self._text[self._line_start(node.start) : node.start]

    def _is_alone(self, node: Node) -> bool:
        """Whether an entry shares its line with nothing but its comma and a comment."""
        rest = self._text[node.end : self._line_end(node.end)].strip()
        own_comma = node.comma is None or rest.startswith(",")
        rest = rest.removeprefix(",").lstrip()
        return own_comma and rest[:1] in ("", "#") and not self._indent(node).strip()

    def _above(self, start: int, sign: str) -> int:
        """The start of the comment lines (sign "#") or empty lines ("") just above a line."""
        while start and self._text[self._line_start(start - 1) : start].strip()[:1] == sign:
            start = self._line_start(start - 1)
        return start

    def _block_end(self, heading: Node) -> int:
        """After its keys and the comments just below them, unless these lead the next heading."""
        end = below = self._line_end((heading.children or [heading])[-1].end)
        while below < len(self._text):
            line = self._text[below : self._line_end(below)].strip()
            if not line.startswith("#"):
                return end if line else below
            below = self._line_end(below)
        return below


def key_lines(table: Mapping[str, Any]) -> str:
    """A table of plain values, without its heading. A tuple is written as a list on one line.

    Args:
        table: The values by key.
    """
    return "".join(f"{_key(key)} = {_value(value)}\n" for key, value in table.items())


def _value(value: Any) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_value, value))}]"
    return dumps({"key": value}).removeprefix("key = ")[:-1]


def _key(key: str) -> str:
    return dumps({key: 0}).removesuffix(" = 0\n")
