"""Where the bands run, in pixels.

Each unit has a row of its own, which suits an upright page. Inputs come from the left margin and
outputs go to the right one. Returns climb in lanes on the left, and flows that skip a row fall in
lanes on the right. Each level stretch has its own height, so labels cannot meet.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple
from unicodedata import east_asian_width

from flowsheet.diagram.drawing import SHARE_BEFORE, Anchor, Box, Point
from flowsheet.report.sankey.flows import Flow
from flowsheet.report.sankey.order import unit_order

FONT_SIZE = 11.0
THINNEST = 1.5
BEND = 5.0  # the inner radius
TIP = 7.0

_LINE = 14.0
_BOX_HEIGHT = 20.0
_CLEAR = 8.0
_LONGEST_NAME = 36
_PAGE = (760.0, 900.0)
_THICKEST = (105.0, 90.0, 75.0, 60.0, 48.0, 38.0)

Route = Literal["input", "output", "down", "bypass", "return"]


class Label(NamedTuple):
    x: float
    y: float  # of its middle
    anchor: Anchor
    plain: str
    bold: str
    backed: bool = False  # with white, so that a thin band does not strike it out


@dataclass
class Band:
    flow: Flow
    number: str  # the flow's value as it is printed
    route: Route
    width: float
    rows: tuple[int, int]  # of its source and target
    start: Point = (0.0, 0.0)  # at the source's lower edge
    end: Point = (0.0, 0.0)  # at the target's upper edge
    leaving: float = 0.0  # the height of the level stretch after the source
    arriving: float = 0.0  # and of that before the target
    lane: float = 0.0  # the x of its upright stretch, or of the margin

    @property
    def span(self) -> int:
        return abs(self.rows[1] - self.rows[0])

    @property
    def inner_text(self) -> str:
        return self.number + (" cold" if self.flow.cold else "")

    def points(self) -> list[Point]:
        """The corners of its centre line."""
        first = [self.start, (self.start[0], self.leaving), (self.lane, self.leaving)]
        last = [(self.lane, self.arriving), (self.end[0], self.arriving), self.end]
        lines = {"input": last, "output": first, "down": [self.start, self.end]}
        return lines.get(self.route, first + last)


@dataclass
class Layout:
    bands: list[Band]
    boxes: list[Box] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    left: float = 0.0
    right: float = 0.0
    height: float = 0.0


def text_width(text: str) -> float:
    """An upper estimate for a sans-serif font, which only the reader's browser knows."""

    def ems(letter: str) -> float:
        if letter in "MWmw@%…" or east_asian_width(letter) in "WF":
            return 1.0
        return 0.35 if letter in " .,:ijlft()" else 0.76 if letter.isupper() else 0.61

    return FONT_SIZE * sum(map(ems, text))


def _short(name: str) -> str:
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[: half - 1]}…{name[-half:]}"


def lay_out(flows: Sequence[Flow], number: Callable[[float], str]) -> Layout:
    """Lay the flows out, with the thickest bands that fit a page."""
    order, largest = unit_order(flows), max(flow.value for flow in flows)
    for thickest in _THICKEST:
        layout = Layout([_band(f, number(f.value), order, thickest / largest) for f in flows])
        _place_rows(layout, order)
        _place_lanes(layout)
        _place_margins(layout)
        if layout.right - layout.left <= _PAGE[0] and layout.height <= _PAGE[1]:
            break
    return layout


def _band(flow: Flow, number: str, order: list[str], scale: float) -> Band:
    source, target = (order.index(end) if end else -1 for end in flow[:2])
    route: Route = "down" if target == source + 1 else "bypass" if target > source else "return"
    route = "input" if source < 0 else "output" if target < 0 else route
    return Band(flow, number, route, max(flow.value * scale, THINNEST), (source, target))


def _stack(bands: Sequence[Band]) -> list[tuple[Band, float, float]]:
    """Stack level bands away from a unit. Give each one's distance to its middle and far edge."""
    stacked, reached = [], BEND
    for band in bands:
        room = max(band.width + 3.0, _LINE)
        stacked.append((band, reached + room / 2, reached + room))
        reached += room
    return stacked


def _depth(bands: Sequence[Band]) -> float:
    return _stack(bands)[-1][2] if bands else 0.0


def _place_rows(layout: Layout, order: list[str]) -> None:
    nested = sorted(layout.bands, key=lambda band: band.span)  # the inner lanes first

    def at(row: int, end: int, route: Route) -> list[Band]:
        bands = [band for band in nested if band.rows[end] == row and band.route == route]
        if route in ("input", "output"):  # thin ones bend round thick ones
            bands.sort(key=lambda band: -band.width)
        return bands

    bottom = centre = 0.0
    to_left: list[Band] = []
    to_right: list[Band] = []
    for row, name in enumerate(order):
        # Each list begins with the outermost port, whose band bends nearest to the unit.
        from_left = at(row, 1, "return") + at(row, 1, "input")
        from_right, down = at(row, 1, "bypass")[::-1], at(row, 1, "down")
        if down:
            right_side = _depth(to_right) + _LINE + 4.0 + _depth(from_right)
            top = bottom + max(_depth(to_left) + _depth(from_left) + 4.0, right_side)
            x = down[0].start[0] - down[0].width / 2 - _breadth(from_left)
            clear = (bottom + _depth(to_right) + top - _depth(from_right)) / 2
            layout.labels.append(_label_down(down, (bottom + top) / 2, clear))
        else:
            top = bottom + max(_depth(to_left), _depth(to_right)) + _CLEAR
            top += max(_depth(from_left), _depth(from_right))
            x = centre - _breadth(from_left + from_right) / 2
        entering = from_left + down + from_right[::-1]
        centre = x + _breadth(entering) / 2
        for band, port in _ports(entering, centre):
            band.end = (port, top)
        for band, height, _ in _stack(from_left) + _stack(from_right):
            band.arriving = top - height

        bottom = top + _BOX_HEIGHT
        to_left = at(row, 0, "return")
        to_right = at(row, 0, "output") + at(row, 0, "bypass")[::-1]
        leaving = to_left + at(row, 0, "down") + to_right[::-1]
        for band, x in _ports(leaving, centre):
            band.start = (x, bottom)
        for band, height, _ in _stack(to_left) + _stack(to_right):
            band.leaving = bottom + height
        half = max(_breadth(entering), _breadth(leaving), 1.1 * text_width(_short(name)) + 6) / 2
        layout.boxes.append(Box(centre - half - 3, top, centre + half + 3, bottom))
        layout.labels.append(Label(centre, top + _BOX_HEIGHT / 2, "middle", "", _short(name)))
    layout.height = bottom + max(_depth(to_left), _depth(to_right)) + _CLEAR


def _breadth(bands: Sequence[Band]) -> float:
    return sum(band.width for band in bands)


def _ports(bands: Sequence[Band], centre: float) -> list[tuple[Band, float]]:
    left = centre - _breadth(bands) / 2
    return [(band, left + _breadth(bands[:n]) + band.width / 2) for n, band in enumerate(bands)]


def _label_down(down: Sequence[Band], within: float, beside: float) -> Label:
    text = " + ".join(band.inner_text for band in down)
    left, breadth = down[0].start[0] - down[0].width / 2, _breadth(down)
    if text_width(text) + 2 <= breadth:
        return Label(left + breadth / 2, within, "middle", text, "")
    return Label(left + breadth + 4, beside, "start", text, "")


def _place_lanes(layout: Layout) -> None:
    for route, side in (("return", -1.0), ("bypass", 1.0)):
        bands = sorted((b for b in layout.bands if b.route == route), key=lambda b: b.span)
        for band in bands:
            x, text = band.start[0] + side * (band.width / 2 + BEND), band.inner_text
            label = Label(x + 3 * side, band.leaving, "start" if side > 0 else "end", text, "")
            layout.labels.append(label._replace(backed=band.width < FONT_SIZE))
        for place, band in enumerate(bands):
            upper, lower = _heights(band)
            first, last = sorted(band.rows)
            # All that the lane must pass outside of, as distances towards its side.
            boxes = layout.boxes[first : last + 1]
            passed = [side * x for box in boxes for x in (box.left, box.right)]
            passed += [side * band.end[0] + band.width / 2 + BEND]
            passed += [side * x for t in layout.labels if upper < t.y < lower for x in extent(t)]
            passed += [
                side * other.lane + other.width / 2
                for other in bands[:place]
                if _heights(other)[0] < lower and _heights(other)[1] > upper
            ]
            band.lane = side * (max(passed) + _CLEAR + band.width / 2)


def _heights(band: Band) -> tuple[float, float]:
    upper, lower = sorted((band.leaving, band.arriving))
    room = (band.width + _LINE) / 2
    return upper - room, lower + room


def extent(label: Label) -> tuple[float, float]:
    width = text_width(label.plain) + (1.1 * text_width(f" {label.bold}") if label.bold else 0)
    left = label.x - width * SHARE_BEFORE[label.anchor]
    return left, left + width


def _place_margins(layout: Layout) -> None:
    lanes = [band for band in layout.bands if band.route in ("return", "bypass")]
    inner = [x for box in layout.boxes for x in (box.left, box.right)]
    inner += [band.lane + side * band.width / 2 for band in lanes for side in (-1, 1)]
    inner += [x for label in layout.labels for x in extent(label)]
    thickest = max(band.width for band in layout.bands)
    left, right = min(inner) - 0.35 * thickest - 12.0, max(inner) + 0.35 * thickest + 6.0
    for band in layout.bands:
        texts = _short(band.flow.name), band.number
        if band.route == "input":
            band.lane = left
            layout.labels.append(Label(left - 5, band.arriving, "end", *texts))
        elif band.route == "output":
            band.lane = right
            layout.labels.append(Label(right + TIP + 5, band.leaving, "start", *texts))
    edges = [left, right, *(x for label in layout.labels for x in extent(label))]
    layout.left, layout.right = min(edges) - 4.0, max(edges) + 4.0
