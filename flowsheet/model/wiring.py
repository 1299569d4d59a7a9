"""Units and the links between their ports, checked as they are made."""

from typing import NamedTuple

from properties.errors import Fault, InputError, faults_at, suggest
from units.framework.ports import Port, PortDeclaration, kind_names
from units.framework.unit import Unit

MOST_UNITS = 10_000


class End(NamedTuple):
    """A port, by name."""

    unit: str
    port: str

    def __str__(self) -> str:
        return f"{self.unit}.{self.port}"


AnyPort = Port | End | str


class Wiring:
    """The structure of a plant. A refused change leaves it as it was."""

    def __init__(self) -> None:
        self.units: dict[str, Unit] = {}
        self.targets: dict[End, End] = {}  # by outlet
        self.sources: dict[End, tuple[End, ...]] = {}  # by inlet
        # What ports of several kinds may still carry, by unit and port group.
        self._narrowed: dict[tuple[str, str], tuple[type, ...]] = {}

    def copy(self) -> "Wiring":
        twin = Wiring()
        twin.units = {name: unit.copy() for name, unit in self.units.items()}
        twin.targets, twin.sources = dict(self.targets), dict(self.sources)
        twin._narrowed = dict(self._narrowed)
        return twin

    def _check_new(self, *units: Unit) -> None:
        new: dict[str, Unit] = {}
        for unit in units:
            if not isinstance(unit, Unit):
                raise InputError(f"{unit!r} is not a unit.", fix="Make one such as Mixer('mix').")
            if (self.units.get(unit.name) or new.setdefault(unit.name, unit)) is not unit:
                raise InputError(
                    f"Two different units are called '{unit.name}'.",
                    fix="Rename one.",
                    code="bad_name",
                )
        if len(self.units) + len(new) > MOST_UNITS:
            raise InputError(
                f"A plant holds at most {MOST_UNITS:,} units.", fix="Divide it.", code="too_large"
            )

    def add(self, *units: Unit) -> None:
        self._check_new(*units)
        self.units.update((unit.name, unit) for unit in units)

    def unit(self, name: str) -> Unit:
        if not isinstance(name, str) or name not in self.units:
            raise InputError(
                f"there is no unit '{name}'.",
                fix=suggest(str(name), self.units),
                code="unknown_unit",
                address=str(name),
            )
        return self.units[name]

    def port(self, port: AnyPort) -> Port:
        """The port that a handle, or a text such as 'dryer.feed', stands for."""
        if isinstance(port, Port):
            return port
        if isinstance(port, End):
            port = str(port)
        if isinstance(port, Unit):
            ports = ", ".join(f"{port.name}.{name}" for name in (*port.inlets, *port.outlets))
            raise InputError(
                f"'{port.name}' is a unit.",
                fix=f"Name one of its ports: {ports}.",
                code="unknown_port",
            )
        if not isinstance(port, str) or port.count(".") != 1:
            raise InputError(
                f"{port!r} is not a port.",
                fix="Write it as unit.port, such as 'cake.out'.",
                code="unknown_port",
            )
        unit_name, name = (part.strip() for part in port.split("."))
        unit = self.unit(unit_name)
        if name not in unit.inlets and name not in unit.outlets:
            hint = suggest(name, [*unit.inlets, *unit.outlets])
            raise InputError(
                f"{unit_name} ({type(unit).__name__}) has no port '{name}'.",
                fix=hint,
                code="unknown_port",
                address=f"{unit_name}.{name}",
            )
        return Port(unit, name)

    def end(self, port: AnyPort) -> End:
        """A port of a unit that is in the plant."""
        unit, name = self.port(str(port) if isinstance(port, Port) else port)
        return End(unit.name, name)

    def kinds(self, unit: Unit, port: str) -> tuple[type, ...]:
        """What a port may carry, as far as the wiring has settled it. The first is the default."""
        declared = _declaration(unit, port)
        if len(declared.kinds) == 1:
            return declared.kinds
        return self._narrowed.get((unit.name, declared.group), declared.kinds)

    def connect(self, source: AnyPort, target: AnyPort) -> None:
        with faults_at(f"Cannot connect {_shown(source)} to {_shown(target)}", code="bad_link"):
            source, target = self.port(source), self.port(target)
            with faults_at("", target):
                kinds = self._check_link(source, target)
        start, end = End(source.unit.name, source.name), End(target.unit.name, target.name)
        self.units[start.unit], self.units[end.unit] = source.unit, target.unit
        self.targets[start] = end
        self.sources[end] = (*self.sources.get(end, ()), start)
        self._narrow([start, end], kinds)

    def _check_link(self, source: Port, target: Port) -> tuple[type, ...]:
        self._check_new(source.unit, target.unit)
        if source.name not in source.unit.outlets:
            raise InputError(f"{source} is an inlet. A link runs from an outlet to an inlet.")
        if target.name not in target.unit.inlets:
            raise InputError(f"{target} is an outlet. A link runs from an outlet to an inlet.")
        offered, taken = self.kinds(*source), self.kinds(*target)
        kinds = tuple(kind for kind in offered if kind in taken)
        if not kinds:
            raise InputError(
                f"{source} carries {kind_names(offered)}, but {target} takes {kind_names(taken)}.",
                fix="Choose ports of the same kind.",
            )
        used = self.targets.get(End(source.unit.name, source.name))
        if used:
            raise InputError(f"{source} already feeds {used}.", fix="Divide it with a Splitter.")
        feeding = self.sources.get(End(target.unit.name, target.name))
        if feeding and not target.unit.inlets[target.name].many:
            raise InputError(
                f"{target} is already fed by {feeding[0]}.", fix="Join them in a Mixer."
            )
        return kinds

    def _narrow(self, ends: list[End], kinds: tuple[type, ...]) -> None:
        """Pass a settled kind on through every mixer, splitter or heater that it reaches."""
        while ends:
            end = ends.pop()
            unit = self.units[end.unit]
            declared = _declaration(unit, end.port)
            if len(declared.kinds) == 1 or self.kinds(unit, end.port) == kinds:
                continue
            self._narrowed[unit.name, declared.group] = kinds
            for name, port in (*unit.inlets.items(), *unit.outlets.items()):
                if len(port.kinds) > 1 and port.group == declared.group:
                    here = End(unit.name, name)
                    ends += self.sources.get(here, ())
                    ends += [self.targets[here]] if here in self.targets else []

    def open_inlets(self) -> list[Fault]:
        """A fault for each required inlet that nothing feeds."""
        faults: list[Fault] = []
        for unit in self.units.values():
            for name, inlet in unit.inlets.items():
                if not inlet.optional and (unit.name, name) not in self.sources:
                    kinds = self.kinds(unit, name)
                    free = self._free_outlets(kinds, unit) if len(faults) < 20 else ""
                    end, carried = f"{unit.name}.{name}", kind_names(kinds)
                    cause = f"{end} needs a {carried} stream, but nothing is connected to it."
                    faults.append(
                        Fault(cause, f"Connect a feed or an outlet{free}.", "open_inlet", end)
                    )
        return faults

    def _free_outlets(self, kinds: tuple[type, ...], apart_from: Unit) -> str:
        free = [
            f"{unit.name}.{name}"
            for unit in self.units.values()
            for name in unit.outlets
            if unit is not apart_from
            and (unit.name, name) not in self.targets
            and set(self.kinds(unit, name)) & set(kinds)
        ]
        return f" (free: {', '.join(free[:5])})" if free else ""


def _declaration(unit: Unit, port: str) -> PortDeclaration:
    return unit.inlets.get(port) or unit.outlets[port]


def _shown(port: object) -> str:
    return port.name if isinstance(port, Unit) else str(port)
