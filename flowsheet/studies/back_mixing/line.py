"""Finding the cake, the dryers and the recycle in a user's plant."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from flowsheet.model.paths import graph_of, reached
from flowsheet.model.wiring import End
from flowsheet.plant import Plant
from properties.errors import InputError
from properties.streams import Sludge
from units import Unit


class Line(NamedTuple):
    cake: str  # the address that sets the cake's dryness
    wet: End  # the outlet that delivers the cake
    entry: End  # the inlet that takes the mix
    dryers: tuple[str, ...]  # in series, such as the zones of a belt
    mixer: str | None
    recycle: tuple[str, ...]  # the units between the last dryer and the mixer
    exits: tuple[End, ...]  # by which product leaves the dryers and the recycle
    onward: End | None  # the inlet that takes the product, if it stays in the plant
    supply: tuple[str, ...]  # the units through which the cake comes

    @property
    def product(self) -> str:
        return f"{self.dryers[-1]}.product"


def find_line(plant: Plant, cake: str | None, dryer: str | None) -> Line:
    links = {start: end for start, end in plant.connections.items() if Sludge in plant.kinds(start)}
    dryers = _dryers(plant, dryer)
    forwards = graph_of((start.unit, end.unit) for start, end in links.items())
    after = reached(forwards, dryers[-1:], barred=dryers[:1])

    entry = End(dryers[0], "feed")
    wet, mixer, recycle = plant.sources(entry)[0], None, list[str]()
    for end in _upstream(wet, links):
        feeding = [start for start, target in links.items() if target.unit == end.unit]
        fresh = [start for start in feeding if start.unit not in after]
        if len(fresh) == len(feeding) or len(feeding) == 1:
            continue
        if len(fresh) != 1 or not plant.units[end.unit].traits.mixes:
            raise InputError(
                f"{end.unit}: the study needs one cake to meet the recycle.",
                fix="Join the cakes in a Mixer, and lead that to the port 'wet' of a BackMixer.",
                address=end.unit,
            )
        wet, entry, mixer = fresh[0], links[end], end.unit
        between = set(after) & set(reached(forwards.reverse(), [mixer], barred=dryers[-1:]))
        recycle = [name for name in plant.units if name in between - {mixer, dryers[-1]}]
    if any(_is_dryer(plant.units[name]) for name in recycle):
        raise InputError(
            "The recycle passes a dryer that is not linked straight to the one before it.",
            fix="Link each dryer's product to the next one's feed.",
        )
    exits = [
        End(name, port)
        for name in (dryers[-1], *recycle)
        for port in plant.units[name].outlets
        if Sludge in plant.kinds(End(name, port))
        and (End(name, port) not in links or links[End(name, port)].unit not in (*recycle, mixer))
    ]
    onward = [links[end] for end in exits if end in links]
    if len(onward) > 1:
        raise InputError(
            f"The product leaves the recycle for {' and '.join(map(str, onward))}.",
            fix="Lead it out in one stream, and divide it after that.",
        )
    nearest = [end.unit for end in _upstream(wet, links)]
    supply = reached(forwards.reverse(), [wet.unit])
    source, taker = _cake(plant, nearest, supply, cake), next(iter(onward), None)
    return Line(source, wet, entry, dryers, mixer, tuple(recycle), tuple(exits), taker, (*supply,))


def _is_dryer(unit: Unit) -> bool:
    """A dryer that stores, such as a solar hall, mixes its own bed and takes no recycle."""
    return unit.traits.dries and not unit.traits.stores


def _dryers(plant: Plant, named: str | None) -> tuple[str, ...]:
    """The chosen dryer, with those that are linked to it product to feed."""
    names = [name for name, unit in plant.units.items() if _is_dryer(unit)]
    products = ((name, plant.connections.get(End(name, "product"))) for name in names)
    series = graph_of(((name, to.unit) for name, to in products if to and to.unit in names), names)
    trains = [tuple(reached(series, [name])) for name in names if not series.in_degree(name)]
    if not trains:
        raise InputError(
            "Back-mixing needs a paddle, drum, belt or balance-only dryer.",
            fix="Add one, or declare dries=True for a unit of your own.",
        )
    chosen = [train for train in trains if named is None or named in train]
    if len(chosen) != 1:
        cause = "the plant has several" if named is None else f"'{named}' is no dryer"
        raise InputError(f"dryer: {cause}.", fix=f"Name one of: {', '.join(names)}.")
    return chosen[0]


def _upstream(end: End, links: Mapping[End, End]) -> Iterator[End]:
    """This outlet and those before it, up to a feed or to where streams join."""
    for _ in links:
        yield end
        feeding = [start for start, target in links.items() if target.unit == end.unit]
        if len(feeding) != 1:
            return
        end = feeding[0]


def _cake(plant: Plant, nearest: list[str], upstream: list[str], named: str | None) -> str:
    """The address that sets the cake's dryness. `nearest` are the units that all of it passes."""
    setters = {
        name: f"{name}.{setter[0]}"
        for name in (*nearest, *sorted(upstream))
        if (setter := plant.units[name].traits.sets_dryness)
    }
    chosen = named or next((name for name in nearest if name in setters), None)
    if chosen is None and len(setters) == 1:
        chosen = next(iter(setters))
    if chosen not in setters:
        cause = f"'{named}' does not set" if named else "no single unit sets"
        raise InputError(
            f"cake: {cause} the dryness of the dryer's cake.",
            fix=f"Name one of: {', '.join(setters)}.",
        )
    return setters[chosen]
