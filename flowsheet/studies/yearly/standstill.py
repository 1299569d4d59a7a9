"""Which units stand still in an hour, and what they do then.

Sludge sets a line going. A unit that no sludge reaches stands still, and so do the fans, heaters
and feeds that serve only such units.
"""

from collections.abc import Collection, Iterable, Mapping
from functools import partial
from typing import Any

from flowsheet.analysis.state import PlantState
from flowsheet.model.description import Description
from flowsheet.model.wiring import End
from properties.errors import InputError
from properties.streams import Heat, Sludge, Stream, empty_stream
from units import Silo, State, Unit

Links = Mapping[str, list[str]]


class Woken(Exception):
    """A unit that was taken to stand still is needed after all."""


class SludgeLines:
    """Who depends on whom, by the kinds of the links."""

    def __init__(self, description: Description, stores: Collection[str]) -> None:
        wiring = description.wiring
        self.units, self.stores = wiring.units, frozenset(stores)
        self.sludge_links: dict[End, str] = {}
        self._handling: set[str] = set()  # the units that have to do with sludge
        self._after: dict[str, list[str]] = {name: [] for name in wiring.units}
        self._before: dict[str, list[str]] = {name: [] for name in wiring.units}
        self._by_heat: dict[str, list[str]] = {name: [] for name in wiring.units}
        for source, target in wiring.targets.items():
            kind = wiring.kinds(wiring.units[source.unit], source.port)[0]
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
            for name, unit in wiring.units.items()
            if not unit.inlets and any(wiring.kinds(unit, p)[0] is Sludge for p in unit.outlets)
        )
        self._handling |= self.feeds | self.stores
        self._varied = frozenset(description.varied())
        self._standing: dict[object, frozenset[str]] = {}

    def gates(self, name: str) -> frozenset[str]:
        """The feeds and silos that must stop, for this unit or the whole `plant` to stand still."""
        sources = self.feeds | self.stores
        if name == "plant":
            gates = {s for s in sources if s in self.feeds or isinstance(self.units[s], Silo)}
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
            if not isinstance(self.units[gate], Silo):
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
            if source not in dry and not (source.unit in stopped and source.port != "overflow"):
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


def stand_still(unit: Unit) -> None:
    """Switch off this copy of a unit: no drive, no loss, no duty, and nothing to judge."""
    vars(unit).update(run=partial(_idle, unit), review=lambda state: (), valid_ranges=())


def _idle(unit: Unit, state: State) -> dict[str, Any]:
    """Gas and water that a running unit sends pass through unchanged. Surplus heat is lost."""
    outcome: dict[str, Any] = {"heat_loss": 0.0}
    counted = ("duty", "power", "evaporation", "supplied_heat", "recovered_heat")
    outcome |= {key: 0.0 for key in counted if key in unit.outputs}
    outcome |= {key: 0.0 for key in ("duty", "power", "evaporation") if key in unit.settings}
    way_out: dict[tuple[str, type], str] = {}
    for port, outlet in unit.outlets.items():
        kind = state.kinds[outlet.group] if len(outlet.kinds) > 1 else outlet.kinds[0]
        outcome[port] = empty_stream(kind, state.site.pressure, state.sludge)
        way_out.setdefault((outlet.group, kind), port)
    for port, inlet in unit.inlets.items():
        arriving: tuple[Stream, ...] = getattr(state, port)
        for stream in arriving if inlet.many else (getattr(state, port),):
            if isinstance(stream, Heat):
                if stream.enthalpy_flow < 0.0:
                    raise Woken(f"{unit.name} stands still, but a running unit needs its heat.")
                outcome["heat_loss"] += stream.enthalpy_flow
            elif stream.flow > 0.0:
                if isinstance(stream, Sludge) or (inlet.group, type(stream)) not in way_out:
                    raise Woken(f"{unit.name} stands still, but a stream reaches its '{port}'.")
                outcome[way_out[inlet.group, type(stream)]] += stream
    return outcome
