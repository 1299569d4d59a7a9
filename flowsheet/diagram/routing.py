"""Right-angled lines on a fine grid, by A*. Lines may cross, but never touch or run together."""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import pairwise
from math import ceil, floor

from flowsheet.diagram.drawing import Box, Point
from flowsheet.diagram.stations import PITCH, Nozzle

# In grid steps.
_BEND, _CROSSING, _CLOSE = 7.0, 14.0, 0.6
_LEAD = 2  # straight out of a nozzle, which leaves room for an arrowhead
_ACROSS, _UPRIGHT, _BLOCKED = 1, 2, 3  # what may not pass a grid point any more


class Router:
    def __init__(self, area: Box) -> None:
        self.left, self.top = floor(area.left / PITCH), floor(area.top / PITCH)
        self.stride = ceil(area.right / PITCH) - self.left + 1
        rows = ceil(area.bottom / PITCH) - self.top + 1
        self.steps = (1, self.stride, -1, -self.stride)
        edge, inner = bytes([_BLOCKED]), bytes(self.stride - 2)
        rim = edge * self.stride
        self.closed = bytearray(rim + (edge + inner + edge) * (rows - 2) + rim)
        self.tolls = [0.0] * len(self.closed)

    def _index(self, x: int, y: int) -> int:
        return (y // PITCH - self.top) * self.stride + x // PITCH - self.left

    def _point(self, index: int) -> Point:
        row, column = divmod(index, self.stride)
        return (column + self.left) * PITCH, (row + self.top) * PITCH

    def _within(self, box: Box) -> Iterator[int]:
        rows = len(self.closed) // self.stride
        left, right = ceil(box.left / PITCH) - self.left, floor(box.right / PITCH) - self.left
        top, bottom = ceil(box.top / PITCH) - self.top, floor(box.bottom / PITCH) - self.top
        for row in range(max(top, 0), min(bottom + 1, rows)):
            base = row * self.stride
            yield from range(base + max(left, 0), base + min(right + 1, self.stride))

    def block(self, box: Box) -> None:
        # At least a whole step high and wide, so that no line slips through between two points.
        slack = max(4.0, (PITCH - min(box.right - box.left, box.bottom - box.top)) / 2)
        for index in self._within(box.grown(slack)):
            self.closed[index] = _BLOCKED
        for index in self._within(box.grown(slack + PITCH)):
            self.tolls[index] = max(self.tolls[index], _CLOSE)

    def _lane(self, nozzle: Nozzle, length: int) -> list[int]:
        return [self._index(*nozzle.out(step * PITCH)) for step in range(1, length + 1)]

    def reserve(self, nozzle: Nozzle) -> None:
        """Keep other lines from shutting this nozzle in."""
        lane = self._lane(nozzle, 2 * _LEAD)
        for index in lane[:_LEAD]:
            self.closed[index] = _BLOCKED
        for index in lane[_LEAD:]:
            self.tolls[index] += 2 * _CLOSE

    def add_stub(self, nozzle: Nozzle, length: int) -> None:
        self._occupy(self._lane(nozzle, length // PITCH))

    def _occupy(self, way: list[int]) -> None:
        for a, b in pairwise(way):
            across = abs(a - b) == 1
            for index in (a, b):
                self.closed[index] |= _ACROSS if across else _UPRIGHT
            beside = self.stride if across else 1
            self.tolls[b - beside] += _CLOSE
            self.tolls[b + beside] += _CLOSE
        self.closed[way[0]] = self.closed[way[-1]] = _BLOCKED

    def route(self, start: Nozzle, end: Nozzle) -> list[Point] | None:
        """The corners from tip to tip, or None if there is no way."""
        first, last = self._lane(start, _LEAD), self._lane(end, _LEAD)
        self.closed[first[-1]] = self.closed[last[-1]] = 0
        way = self._search(first[-1], start.side, last[-1], (end.side + 2) % 4)
        self.closed[first[-1]] = self.closed[last[-1]] = _BLOCKED
        if way is None:
            return None
        way = [*first[:-1], *way, *last[-2::-1]]
        self._occupy(way)
        corners = [b for a, b, c in zip(way, way[1:], way[2:], strict=False) if b - a != c - b]
        return [start.tip, *map(self._point, corners), end.tip]

    def _search(self, start: int, leaving: int, goal: int, arriving: int) -> list[int] | None:
        closed, tolls, steps, stride = self.closed, self.tolls, self.steps, self.stride
        goal_row, goal_column = divmod(goal, stride)
        costs, before = {4 * start + leaving: 0.0}, dict[int, int]()
        queue = [(0.0, 0.0, 4 * start + leaving)]
        while queue:
            _, cost, state = heappop(queue)
            if cost > costs[state]:
                continue
            index, heading = divmod(state, 4)
            if index == goal:
                way = [index]
                while state in before:
                    state = before[state]
                    way.append(state // 4)
                return way[::-1]
            # It crosses another line straight.
            for turn in (0,) if closed[index] else (0, 1, 3):
                onward = (heading + turn) % 4
                there = index + steps[onward]
                if closed[there] & (_UPRIGHT if onward % 2 else _ACROSS) or there == start:
                    continue
                total = cost + 1.0 + tolls[there] + (_BEND if turn else 0.0)
                if closed[there]:
                    total += _CROSSING
                if there == goal and onward != arriving:
                    total += _BEND
                reached = 4 * there + onward
                if total < costs.get(reached, 1e18):
                    costs[reached], before[reached] = total, state
                    dy, dx = there // stride - goal_row, there % stride - goal_column
                    rest = abs(dx) + abs(dy) + (_BEND if (dx if onward % 2 else dy) else 0.0)
                    heappush(queue, (total + 1.1 * rest, total, reached))
        return None
