"""A diagram that stays where it is while its values change.

It is laid out with room for each value. A solution's values are then written into that room.
"""

from collections.abc import Mapping, Sequence

from flowsheet.diagram.drawing import Drawing, Group
from flowsheet.diagram.network import Link, intake_of, links_of
from flowsheet.diagram.sheet import drawing_of
from flowsheet.model.view import PlantView
from flowsheet.result import Result
from flowsheet.table import System

_ROOM = "\ue000"  # a private character, which no name can print as
_WIDTHS = (6, 4, 3, 4)  # of a stream's lines, in that character
_LINES = {"sludge": 3, "gas": 3, "water": 2, "biogas": 2, "heat": 1}
_CAPTION = _ROOM * 8


class SteadySheet:
    """Lays a plant out anew only if its structure changes, or a solution shows more of it."""

    def __init__(self) -> None:
        self._structure: object = None
        self._links: dict[str, Link] = {}
        self._captions: dict[str, tuple[str, ...]] = {}
        self._drawing: Drawing | None = None

    def frame(self, plant: PlantView, result: Result | None = None) -> Drawing:
        """The drawing without its values. It is the same object as long as nothing has moved."""
        unsolved = list(links_of(plant, {}, "metric"))
        kinds = [(name, type(unit)) for name, unit in plant.units.items()]
        trains = [(train.units, train.given()) for train in plant.trains.values()]
        if (structure := (kinds, unsolved, trains)) != self._structure:
            self._structure, self._drawing = structure, None
            self._links = {link.name: _with_room(link, 0) for link in unsolved}
            self._captions = {n: (_CAPTION,) * 2 * u.traits.burns for n, u in plant.units.items()}
        if result is not None:
            self._make_room(result)
        if self._drawing is None:
            self._drawing = drawing_of(plant, list(self._links.values()), self._captions)
        return self._drawing

    def _make_room(self, result: Result) -> None:
        links, captions = _values(result, "metric")
        for name, link in links.items():
            known = self._links.get(name)
            if known is None or len(known.values) < len(link.values):
                self._links[name], self._drawing = _with_room(known or link, len(link.values)), None
        for name, lines in captions.items():
            if len(self._captions[name]) < len(lines):
                self._captions[name], self._drawing = (_CAPTION,) * len(lines), None


def _with_room(link: Link, lines: int) -> Link:
    widths = _WIDTHS[: max(lines, _LINES[link.kind])]
    title = "" if link.title == "out" else link.title
    room = tuple(_ROOM * n for n in widths)
    return link if link.missing else link._replace(title=title, values=room)


def _values(
    result: Result, system: System
) -> tuple[Mapping[str, Link], Mapping[str, Sequence[str]]]:
    plant, records = result.plant, result.state.records
    links = {link.name: link for link in links_of(plant, records, system)}
    return links, {name: intake_of(u, records[name], system) for name, u in plant.units.items()}


def filled(frame: Drawing, result: Result | None, system: System) -> Drawing:
    """The frame with a solution's values, or with none."""
    links, captions = _values(result, system) if result is not None else ({}, {})

    def with_values(group: Group) -> Group:
        link = links.get(group.name) if group.role == "stream" else None
        words = list(link.values if link else captions.get(group.name, ()))
        texts = []
        for text in group.texts:
            if _ROOM not in text.words:
                texts.append(text)
            elif words:
                taken = text.words.count(",") + 1  # a label may stand on one line
                texts.append(text._replace(words=", ".join(words[:taken])))
                del words[:taken]
        return group._replace(texts=tuple(texts))

    return frame._replace(groups=tuple(map(with_values, frame.groups)))
