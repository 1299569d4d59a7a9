"""From cells to a drawing: space the units, run the lines, and find room for their labels."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from math import ceil

from flowsheet.diagram.drawing import Block, Box, Group, Point, Text, around, enclosing
from flowsheet.diagram.lettering import arrow, label
from flowsheet.diagram.network import Link, main_path
from flowsheet.diagram.placement import Cell, Pin, Wire, place
from flowsheet.diagram.routing import Router
from flowsheet.diagram.stations import PITCH, Attachment, Nozzle, Spot, Station
from flowsheet.diagram.symbols import EAST, NORTH, SOUTH, WEST, Sides, symbol_of
from flowsheet.model.wiring import End
from properties.errors import InputError
from units import Unit

# Added between rows and columns, in turn, until every line and label has found room.
_SPREADS = (0, 20, 50, 100, 200)
_WINDING = 4  # bends in one line

Intakes = Mapping[str, tuple[str, ...]]  # by unit, the lines under its name


def lay_out(units: Mapping[str, Unit], links: list[Link], intakes: Intakes) -> list[Group]:
    """Draw one set of units that are all connected with one another."""
    cells, stations = _stations(units, links, intakes)
    lines = [link for link in links if len(link.ends) == 2]
    found: list[tuple[int, list[Group]]] = []
    for spread in _SPREADS:
        centres = _centres(cells, stations, lines, spread)
        groups = _Sheet(stations, centres, len(lines)).draw(lines, spread)
        if groups is not None:
            bends = [len(g.shapes[0].points) - 2 for g in groups if g.role == "stream"]
            found.append((sum(bends), groups))
            # A line that winds may only want a little more room.
            if spread > _SPREADS[1] or max(bends, default=0) < _WINDING:
                break
    if not found:
        cause = "This plant's lines are too tangled to draw."
        raise InputError(cause, fix="Draw it in parts.", code="too_large")
    return min(found, key=lambda attempt: attempt[0])[1]


def _stations(
    units: Mapping[str, Unit], links: list[Link], intakes: Intakes
) -> tuple[dict[str, Cell], dict[str, Station]]:
    number = {name: index for index, name in enumerate(units)}
    spine = main_path(list(units), links)
    straight = _spine_links(spine, links)
    along = {end for link in straight for end in link.ends}
    wires = []
    for link in links:
        pins = []
        for end, side in ((link.start, EAST), (link.end, WEST)):
            if end:
                symbol = symbol_of(units[end.unit])
                sides = ((side, 0.0),) if link in straight else _sides(units, end, along)
                pins.append(Pin(number[end.unit], sides, symbol.half_width > 30))
        if len(pins) == 1:  # a label beside a unit makes the sheet wider
            pins[0] = pins[0]._replace(
                sides=tuple((s, cost + 0.3 * (s % 2 == 0)) for s, cost in pins[0].sides)
            )
        wires.append(Wire(pins[0], pins[1] if len(pins) == 2 else None))
    placement = place(len(units), tuple(number[name] for name in spine), tuple(wires))
    cells = dict(zip(units, placement.cells, strict=True))
    attachments: dict[str, list[Attachment]] = {name: [] for name in units}
    for link, (first, last) in zip(links, placement.sides, strict=True):
        (x0, y0), (x1, y1) = cells[link.ends[0].unit], cells[link.ends[-1].unit]
        if link.start:
            attachments[link.start.unit].append(Attachment(link, True, first, (x1 - x0, y1 - y0)))
        if link.end:
            attachments[link.end.unit].append(Attachment(link, False, last, (x0 - x1, y0 - y1)))
    return cells, {name: Station(units[name], attachments[name], intakes[name]) for name in units}


def _sides(units: Mapping[str, Unit], end: End, along_spine: set[End]) -> Sides:
    """The sides open to a port whose line is not on the spine, the sludge's main path."""
    unit = units[end.unit]
    groups = {name: port.group for name, port in (*unit.inlets.items(), *unit.outlets.items())}
    on_spine = [port for port in groups if (unit.name, port) in along_spine]
    named = sorted(set(groups.values()) - {""})
    if groups[end.port] and len(named) == 2:  # each of an exchanger's streams runs straight through
        level = next((groups[port] for port in on_spine if groups[port]), named[0])
        one, other = (WEST, EAST) if groups[end.port] == level else (NORTH, SOUTH)
        return (one, 0.0), (other, 0.0)
    sides = symbol_of(unit).sides(end.port)
    return tuple({SOUTH: 6.0, NORTH: 6.0, **dict(sides)}.items()) if on_spine else sides


def _spine_links(spine: list[str], links: list[Link]) -> list[Link]:
    """The links along the spine, from left to right, and the one that leaves its end."""
    found: list[Link] = []
    for here, there in pairwise([*spine, None]):
        choices = [
            link
            for link in links
            if link.start and link.start.unit == here and (link.end and link.end.unit) == there
            if link.kind != "heat" and (not found or link.kind == found[0].kind)
        ]
        found += sorted(choices, key=lambda link: link.kind != "sludge")[:1]
    return found


def _on_grid(length: float) -> int:
    return ceil(length / PITCH) * PITCH


def _centres(
    cells: Mapping[str, Cell], stations: Mapping[str, Station], lines: list[Link], spread: int
) -> dict[str, tuple[int, int]]:
    blocks = [({end.unit for end in link.ends}, label(link)) for link in lines]
    tallest = max((block.height for _, block in blocks), default=0.0)
    xs: dict[int, int] = {}
    for column in sorted({x for x, _ in cells.values()}):
        least = max(xs.values(), default=0) + 60.0 + tallest + spread
        for b in (name for name in cells if cells[name][0] == column):
            for a in (name for name in cells if cells[name][0] < column):
                if cells[a][1] == cells[b][1]:
                    one, other = stations[a], stations[b]
                    between = max((k.width for ends, k in blocks if ends == {a, b}), default=0.0)
                    symbols = one.symbol.half_width + other.symbol.half_width
                    apart = one.extent.right - other.extent.left + 16
                    if len(one.nozzles) + len(other.nozzles) and not between:
                        apart += PITCH
                    apart = max(apart, symbols + max(50.0, between + 20))
                    least = max(least, xs[cells[a][0]] + apart + spread)
        xs[column] = _on_grid(least)
    ys: dict[int, int] = {}
    y = lettered = drawn = 0.0
    for row in sorted({row for _, row in cells.values()}):
        here = [stations[name] for name in cells if cells[name][1] == row]
        extent, half = enclosing(s.extent for s in here), max(s.symbol.half_height for s in here)
        y += spread + max(lettered + 20 - extent.top, drawn + max(50.0, tallest + 40) + half)
        y = ys[row] = _on_grid(y)
        lettered, drawn = extent.bottom, half
    return {name: (xs[column], ys[row]) for name, (column, row) in cells.items()}


class _Sheet:
    def __init__(
        self, stations: Mapping[str, Station], centres: Mapping[str, tuple[int, int]], lines: int
    ) -> None:
        whole = enclosing(s.extent.moved(*centres[name]) for name, s in stations.items())
        self.router = Router(whole.grown(PITCH * (8 + lines // 2)))
        self.groups: list[Group] = []
        self.nozzles: dict[tuple[str, bool], Nozzle] = {}
        self.taken: list[Box] = []
        for name, station in stations.items():
            x, y = centres[name]
            self.groups += (group.moved(x, y) for group in station.groups)
            for box in (station.symbol.box, *station.lettered):
                self._take(box.moved(x, y))
            for nozzle, length in station.stubs:
                self.router.add_stub(nozzle.moved(x, y), length)
                self.taken.append(nozzle.moved(x, y).lane(length))
            self.nozzles |= {key: nozzle.moved(x, y) for key, nozzle in station.nozzles.items()}
        for nozzle in self.nozzles.values():
            self.router.reserve(nozzle)
            self.taken.append(around([nozzle.out(0), nozzle.out(3 * PITCH)]).grown(4.5))

    def _take(self, box: Box) -> None:
        self.router.block(box)
        self.taken.append(box.grown(3))

    def _span(self, link: Link) -> tuple[bool, int]:
        a, b = self.nozzles[link.name, True], self.nozzles[link.name, False]
        return a.x != b.x and a.y != b.y, abs(a.x - b.x) + abs(a.y - b.y)

    def draw(self, lines: list[Link], spread: int) -> list[Group] | None:
        """Route and label the lines. Return None if the sheet needs more room.

        Labels give way to lines on a tight sheet. If that fails, later lines go round them.
        """
        ways: dict[Link, list[Point]] = {}
        texts: dict[Link, tuple[Text, ...] | None] = {}
        for link in sorted(lines, key=self._span):
            way = self.router.route(self.nozzles[link.name, True], self.nozzles[link.name, False])
            if way is None:
                return None
            ways[link] = way
            self.taken += (around(segment).grown(4.5) for segment in pairwise(way))
            if spread > _SPREADS[1] and len(way) > 2:  # the straight ones are all in by now
                texts |= {k: self._label(k, ways[k]) for k in ways if k not in texts}
        for link, way in ways.items():
            if link not in texts:
                texts[link] = self._label(link, way)
            if texts[link] is None and spread < _SPREADS[-1]:
                return None
        drawn = [Group("stream", k.name, arrow(k.kind, ways[k]), texts[k] or ()) for k in lines]
        return [*self.groups, *drawn]

    def _label(self, link: Link, way: list[Point]) -> tuple[Text, ...] | None:
        """Place a label beside its line, as clear of all else as it can be. None if no room."""
        blocks = label(link), label(link, in_one_line=True)
        if not blocks[0].lines:
            return ()
        own = [around(segment).grown(4.5) for segment in pairwise(way)]
        reach = around(way).grown(blocks[1].width + blocks[0].height + 30)
        near = [box for box in self.taken if box.meets(reach)]
        others = [box for box in near if not any(_holds(mine, box) for mine in own)]
        segments = sorted(
            pairwise(way), key=lambda s: -abs(s[0][0] - s[1][0]) - abs(s[0][1] - s[1][1])
        )
        for margin in (10, 4, 0):
            for segment in segments:
                for block in blocks:
                    for spot in _spots(around(segment), block):
                        box = block.box(*spot)
                        if any(map(box.meets, near)) or any(map(box.grown(margin).meets, others)):
                            continue
                        self._take(box)
                        return block.at(*spot)
        return None


def _holds(outer: Box, inner: Box) -> bool:
    return enclosing([outer, inner]) == outer


def _spots(segment: Box, block: Block) -> Iterator[Spot]:
    """From the middle of a straight stretch outwards."""
    left, top, right, bottom = segment
    level = top == bottom
    slack = (right - left - block.width if level else bottom - top - block.height) / 2
    shifts = [sign * s for s in range(0, int(max(slack, 0)) + 12, 4) for sign in (-1, 1)][1:]
    for shift in shifts:
        if level:
            x = (left + right) / 2 + shift
            yield from ((x, top - 5 - block.height, "middle"), (x, top + 5, "middle"))
        else:
            y = (top + bottom - block.height) / 2 + shift
            yield from ((left + 6, y, "start"), (left - 6, y, "end"))
