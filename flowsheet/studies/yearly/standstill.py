"""Which units stand still in an hour.

Sludge sets a line going. A unit that no sludge reaches stands still, and so do the fans, heaters
and feeds that serve only such units.
"""

from collections.abc import Collection, Iterable, Mapping

from flowsheet.analysis.state import PlantState
from flowsheet.model.view import PlantView
from flowsheet.model.wiring import End
from properties.errors import InputError
from properties.streams import Heat, Sludge

Links = Mapping[str, list[str]]


class SludgeLines:
    """Who depends on whom, by the kinds of the links."""

    def __init__(self, plant: PlantView, stores: Collection[str]) -> None:
        self.units, self.stores = plant.units, frozenset(stores)
        self.sludge_links: dict[End, str] = {}
        self._handling: set[str] = set()  # the units that have to do with sludge
        self._after: dict[str, list[str]] = {name: [] for name in plant.units}
        self._before: dict[str, list[str]] = {name: [] for name in plant.units}
        self._by_heat: dict[str, list[str]] = {name: [] for name in plant.units}
        for source, target in plant.connections.items():
            kind = plant.kinds(source)[0]
            if kind is Sludge:
                self.sludge_links[source] = target.unit
                self._handling |= {source.unit, target.unit}
            elif kind is Heat:
                self._by_heat[source.unit].append(target.unit)
                self._by_heat[target.unit].append(source.unit)
            else:
                self._after[source.unit].append(target.unit)
                self._before[target.unit].append(source.unit)
        self.feeds = frozenset(
            name
            for name, unit in plant.units.items()
            if not unit.inlets and any(plant.kinds(End(name, p))[0] is Sludge for p in unit.outlets)
        )
        self._handling |= self.feeds | self.stores
        self._varied = frozenset(plant.address(spec.vary).owner for spec in plant.specifications)
        self._standing: dict[object, frozenset[str]] = {}

    def gates(self, name: str) -> frozenset[str]:
        """The feeds and silos that must stop, for this unit or the whole `plant` to stand still."""
        sources = self.feeds | self.stores
        if name == "plant":
            gates = {s for s in sources if s in self.feeds or self.units[s].traits.discharge}
            for source, target in self.sludge_links.items():
                if source.unit in sources - gates and target not in sources:
                    raise _cannot_stop(source.unit, target)
            return frozenset({*gates, name})
        if name not in self._handling:
            raise InputError(
                f"no sludge passes {name}, so it runs whenever the units that it serves do.",
                fix="Name a dryer, a silo, a sludge feed or 'plant'.",
            )
        upstream: dict[str, list[str]] = {unit: [] for unit in self.units}
        for source, target in self.sludge_links.items():
            if target not in sources:
                upstream[target].append(source.unit)
        gates = _reach([name], upstream) & sources
        for gate in sorted(gates - self.feeds):
            if not self.units[gate].traits.discharge:
                raise _cannot_stop(gate, name)
        return frozenset(gates)

    def dry_links(self, state: PlantState, converged: bool) -> frozenset[End]:
        """The sludge links that carry nothing. A failed search's own trials do not count."""
        return frozenset(
            end
            for end in self.sludge_links
            if end.unit in state.records
            and (converged or end.unit not in self._varied)
            and not state.records[end.unit].values[end.port].flow > 0.0
        )

    def standing(self, stopped: frozenset[str], dry: frozenset[End]) -> frozenset[str]:
        if (stopped, dry) not in self._standing:
            self._standing[stopped, dry] = frozenset(self.units) - self._running(stopped, dry)
        return self._standing[stopped, dry]

    def _running(self, stopped: frozenset[str], dry: frozenset[End]) -> set[str]:
        flowing: dict[str, list[str]] = {name: [] for name in self.units}
        for source, target in self.sludge_links.items():
            if source not in dry and not (
                source.unit in stopped and source.port != self.units[source.unit].traits.overflow
            ):
                flowing[source.unit].append(target)
        wet = _reach((self.feeds - stopped) | self.stores, flowing)

        def served_by(units: Iterable[str]) -> set[str]:
            return _reach(units, self._before, self._handling) | _reach(
                units, self._after, self._handling
            )

        # The rest belong to no sludge line by their streams: they follow their heat links.
        material = {name: self._before[name] + self._after[name] for name in self.units}
        bound = _reach(self._handling, material)
        anyhow = {name: material[name] + self._by_heat[name] for name in self.units}
        running = served_by(wet)
        # What feeds a running fan or mixer must run too, such as the fresh air of a loop.
        running = _reach(running, self._before, self._handling)
        running = _reach(running, anyhow, bound)
        if "plant" not in stopped:
            running |= set(self.units) - _reach(self._handling, anyhow)
        return running


def _cannot_stop(store: str, name: str) -> InputError:
    where = f"Put a Silo between {store} and {name}." if store != name else "Stop its feed instead."
    return InputError(f"{store} discharges by its own rule and cannot be stopped.", fix=where)


def _reach(starts: Iterable[str], links: Links, barred: Collection[str] = ()) -> set[str]:
    reached = set(starts)
    waiting = list(reached)
    for name in waiting:
        new = [other for other in links[name] if other not in reached and other not in barred]
        reached.update(new)
        waiting += new
    return reached
