"""A unit with all that belongs to it alone: symbol, caption, nozzles and lines to the outside."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from flowsheet.diagram.drawing import Anchor, Block, Box, Group, Point, Text, around, enclosing
from flowsheet.diagram.lettering import arrow, caption, label
from flowsheet.diagram.network import Link
from flowsheet.diagram.symbols import EAST, NORTH, SOUTH, STEPS, WEST, Symbol, symbol_of
from units import Unit

PITCH = 10  # of the grid that lines run on
_CLEARANCE = 6.0  # between a text and a line
_FAR = 10_000

Spot = tuple[float, float, Anchor]


class Attachment(NamedTuple):
    """One end of a link. `towards` leads to the cell of its other end, if it has one."""

    link: Link
    is_start: bool
    side: int
    towards: tuple[int, int]

    @property
    def port(self) -> str:
        return self.link.ends[0 if self.is_start else -1].port


class Nozzle(NamedTuple):
    """`x` and `y` are on the grid, at the symbol's box; `tip` is on the equipment itself."""

    x: int
    y: int
    side: int
    tip: Point

    def out(self, length: int) -> tuple[int, int]:
        return self.x + length * STEPS[self.side][0], self.y + length * STEPS[self.side][1]

    def lane(self, length: int = _FAR) -> Box:
        return around([self.out(0), self.out(length)]).grown(_CLEARANCE - 0.5)

    def moved(self, x: int, y: int) -> "Nozzle":
        return Nozzle(self.x + x, self.y + y, self.side, (self.tip[0] + x, self.tip[1] + y))


class Station:
    """One unit's drawing, with its symbol's centre as origin. No text blocks a nozzle's way out."""

    def __init__(self, unit: Unit, attachments: list[Attachment], intake: Sequence[str]) -> None:
        self.symbol = _fitted(unit, attachments)
        placed = {a: n for side in range(4) for a, n in self._nozzles(side, attachments)}
        self.nozzles = {
            (a.link.name, a.is_start): n for a, n in placed.items() if len(a.link.ends) == 2
        }
        self._lanes = {attachment: nozzle.lane() for attachment, nozzle in placed.items()}
        self.lettered: list[Box] = []
        self.stubs: list[tuple[Nozzle, int]] = []
        block = caption(unit, self.symbol.captioned, intake)
        texts = self._letter(block, self._caption_spots(block))
        self.groups = [Group("unit", unit.name, self.symbol.shapes, texts)]
        # The outermost first, so that those within can reach past them.
        for attachment in sorted(placed, key=lambda a: -abs(placed[a].out(0)[1 - a.side % 2])):
            if len(attachment.link.ends) == 1:
                self._add_stub(attachment, placed[attachment])
        self.extent = enclosing([self.symbol.box, *(group.box for group in self.groups)])

    def _nozzles(self, side: int, every: list[Attachment]) -> Iterator[tuple[Attachment, Nozzle]]:
        """Place one side's nozzles in the order of their targets, the straightest in the middle."""
        symbol, across = self.symbol, 1 - side % 2
        here = [a for a in every if a.side == side]
        lines = [a for a in here if len(a.link.ends) == 2]
        stub_way = -1 if lines and all(a.towards[across] > 0 for a in lines) else 1

        def heading(a: Attachment) -> float:
            if a not in lines:
                return stub_way * 1e3
            sideways, onwards = a.towards[across], a.towards[1 - across] * sum(STEPS[side])
            # Of two that turn the same way, the one that goes further out stays inside.
            return sideways and (100 - onwards - 0.01 * abs(sideways)) * (1 if sideways > 0 else -1)

        here.sort(key=heading)
        room = (symbol.half_width, symbol.half_height)[across] - PITCH
        middle = min(range(len(here)), key=lambda i: abs(heading(here[i])), default=0)
        first, spacing = -room, PITCH
        for trial in (40, 30, 20, 10):
            if trial * max(middle, len(here) - 1 - middle) <= room:
                first, spacing = -middle * trial, trial
                break
        if len(here) > 1 and all(heading(a) for a in here) and 2 * room >= 30 * (len(here) - 1):
            spacing = min(60, 2 * room // (len(here) - 1) // PITCH * PITCH)
            first = -(spacing * (len(here) - 1) // (2 * PITCH)) * PITCH
        for index, attachment in enumerate(here):
            offset = first + index * spacing
            dx, dy = STEPS[side]
            x, y = (offset, dy * symbol.half_height) if dy else (dx * symbol.half_width, offset)
            yield attachment, Nozzle(x, y, side, symbol.outline_at(side, offset))

    def _caption_spots(self, block: Block) -> Iterator[Spot]:
        left, top, right, bottom = self.symbol.box
        below, above = bottom + 3, top - 3 - block.height
        yield from ((0, below, "middle"), (0, above, "middle"))
        yield from ((right + 5, -block.height / 2, "start"), (left - 5, -block.height / 2, "end"))
        for x in range(0, int(right) + PITCH, PITCH):
            for y in (below, above):
                yield from ((-x - _CLEARANCE, y, "end"), (x + _CLEARANCE, y, "start"))

    def _letter(self, block: Block, spots: Iterator[Spot]) -> tuple[Text, ...]:
        """Place a text at the first free spot. If there is none, leave it out."""
        taken = [self.symbol.box, *self._lanes.values(), *(box.grown(3) for box in self.lettered)]
        for spot in spots:
            box = block.box(*spot)
            if not any(map(box.meets, taken)):
                self.lettered.append(box)
                return block.at(*spot)
        return ()

    def _add_stub(self, attachment: Attachment, nozzle: Nozzle) -> None:
        link = attachment.link
        block = label(link)
        for length in count(3 * PITCH, PITCH):
            self._lanes[attachment] = nozzle.lane(length - 2)
            if texts := self._letter(block, _stub_spots(nozzle, length, block)):
                break
        points = [nozzle.tip, nozzle.out(length)]
        shapes = arrow(link.kind, points if attachment.is_start else points[::-1])
        self.stubs.append((nozzle, length))
        self.groups.append(Group("inlet" if link.missing else "stream", link.name, shapes, texts))


def _stub_spots(nozzle: Nozzle, length: int, block: Block) -> Iterator[Spot]:
    x, y = nozzle.out(length)
    if nozzle.side in (EAST, WEST):
        anchor: Anchor = "start" if nozzle.side == EAST else "end"
        for top in (y - block.height / 2, y + _CLEARANCE, y - _CLEARANCE - block.height):
            yield x + 4 * STEPS[nozzle.side][0], top, anchor
        return
    top = y + 4 if nozzle.side == SOUTH else y - 4 - block.height
    yield x, top, "middle"
    back = min(block.height + 4, length - 8) * (1 if nozzle.side == NORTH else -1)
    beside: list[Spot] = [
        (x + _CLEARANCE, top + back, "start"),
        (x - _CLEARANCE, top + back, "end"),
    ]
    yield from beside if x >= 0 else beside[::-1]


def _fitted(unit: Unit, attachments: list[Attachment]) -> Symbol:
    """The unit's symbol, turned to face its stream and enlarged to fit its lines."""
    symbol = symbol_of(unit)
    outlet = next(iter(unit.outlets), None)
    facing = next((a.side for a in attachments if a.is_start and a.port == outlet), EAST)
    if symbol.turns:
        dx, dy = STEPS[facing]
        symbol = symbol.mapped(dx, -dy, dy, dx)
    elif facing == WEST and symbol.half_width > 30:
        symbol = symbol.mapped(-1, 0, 0, 1)
    scale = 1
    for side in range(4):
        half = symbol.half_width if side % 2 else symbol.half_height
        while 2 * scale * half // PITCH - 1 < sum(a.side == side for a in attachments):
            scale += 1
    return symbol.enlarged(scale) if scale > 1 else symbol
