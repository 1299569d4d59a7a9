"""The geometry that SVG and matplotlib both draw. Lengths are CSS pixels, and y runs down."""

import unicodedata
from collections.abc import Iterable
from typing import Literal, NamedTuple

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]
SHARE_BEFORE = {"start": 0.0, "middle": 0.5, "end": 1.0}  # of a text's width, left of its anchor

INK, MUTED, PAPER = "#1f2933", "#52606d", "#ffffff"
LINE_HEIGHT = 1.2  # of the font size
DASHES = (5.0, 3.0)

# Upper bounds, in ems, for Arial, Helvetica and DejaVu Sans, which is the widest of them.
_WIDTHS = {
    **dict.fromkeys(" .,:;'/|ijlIJ", 0.34),
    **dict.fromkeys("frt()[]-!", 0.42),
    **dict.fromkeys("°cksz_", 0.58),
    **dict.fromkeys("0123456789abdeghnopquvxy$", 0.64),
    **dict.fromkeys("mMW%@…", 1.02),
}


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def moved(self, x: float, y: float) -> "Box":
        return Box(self.left + x, self.top + y, self.right + x, self.bottom + y)

    def meets(self, other: "Box") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )


def around(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def enclosing(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


class Shape(NamedTuple):
    """A polygon if it has a `fill`, or else an open line."""

    points: tuple[Point, ...]
    fill: str | None = None
    colour: str = INK
    width: float = 1.0
    dashed: bool = False

    def moved(self, x: float, y: float) -> "Shape":
        return self._replace(points=tuple((px + x, py + y) for px, py in self.points))


class Text(NamedTuple):
    """One line. `y` is its baseline."""

    words: str
    size: float
    colour: str = INK
    bold: bool = False
    x: float = 0.0
    y: float = 0.0
    anchor: Anchor = "start"

    @property
    def width(self) -> float:
        """An upper bound for its width in any of the fonts that may show it."""
        return sum(map(_ems, self.words)) * self.size * (1.17 if self.bold else 1.0)

    @property
    def box(self) -> Box:
        width = self.width
        left = self.x - width * SHARE_BEFORE[self.anchor]
        return Box(left, self.y - 0.93 * self.size, left + width, self.y + 0.25 * self.size)

    def moved(self, x: float, y: float) -> "Text":
        return self._replace(x=self.x + x, y=self.y + y)


def _ems(character: str) -> float:
    if character in _WIDTHS:
        return _WIDTHS[character]
    if character.isascii():
        return 0.84
    if unicodedata.combining(character):
        return 0.0
    plain = unicodedata.normalize("NFD", character)[0]
    return _ems(plain) if plain.isascii() else 1.3


class Block(NamedTuple):
    """Lines of text, one below another."""

    lines: tuple[Text, ...]
    width: float
    height: float

    def box(self, x: float, top: float, anchor: Anchor) -> Box:
        left = x - self.width * SHARE_BEFORE[anchor]
        return Box(left, top, left + self.width, top + self.height)

    def at(self, x: float, top: float, anchor: Anchor) -> tuple[Text, ...]:
        return tuple(line._replace(x=x, y=top + line.y, anchor=anchor) for line in self.lines)


class Group(NamedTuple):
    """A unit, a stream, an open inlet or the legend. A stream's first shape is its line."""

    role: Literal["unit", "stream", "inlet", "legend"]
    name: str
    shapes: tuple[Shape, ...]
    texts: tuple[Text, ...]

    @property
    def box(self) -> Box:
        return enclosing([*(around(s.points) for s in self.shapes), *(t.box for t in self.texts)])

    def moved(self, x: float, y: float) -> "Group":
        return self._replace(
            shapes=tuple(shape.moved(x, y) for shape in self.shapes),
            texts=tuple(text.moved(x, y) for text in self.texts),
        )


class Drawing(NamedTuple):
    title: str
    width: float
    height: float
    groups: tuple[Group, ...]
