"""Building a plant, and the way in to solving it."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, Self

from flowsheet.analysis.plant_figures import FIGURE_OWNERS
from flowsheet.analysis.state import PlantState
from flowsheet.model.addresses import Address
from flowsheet.model.description import Description, Specification
from flowsheet.model.wiring import End
from flowsheet.result import Result
from properties.errors import FaultList, InputError, faults_at, suggest
from properties.quantities import Reading, Typed, read, to_quantity
from properties.streams import KINDS, Gas, Sludge, Water
from units import AirFeed, SludgeFeed, Unit, WaterFeed
from units.framework.declarations import Parameter
from units.framework.ports import Port
from units.framework.sections import Section

if TYPE_CHECKING:
    import networkx as nx

    from flowsheet.solver.plan import Plan

_GUESS_FEEDS: Mapping[type, type[Unit]] = {Sludge: SludgeFeed, Gas: AirFeed, Water: WaterFeed}


class Plant:
    """Units, the links between them, and the specifications that they must meet."""

    __slots__ = ("_description", "_plan")

    _result_type: ClassVar[type[Result]] = Result

    def __init__(self, name: str = "Plant") -> None:
        if not isinstance(name, str):
            raise InputError(f"name: {name!r} is not text.", fix="Write it in quotes.")
        self._description = Description(name)
        self._plan: Plan | None = None  # follows from the structure alone

    @property
    def name(self) -> str:
        return self._description.name

    @property
    def units(self) -> Mapping[str, Unit]:
        return MappingProxyType(self._description.wiring.units)

    @property
    def site(self) -> Section:
        """The parameters under `[plant]`."""
        return self._description.sections["plant"]

    @property
    def sludge(self) -> Section:
        """The parameters under `[sludge]`."""
        return self._description.sections["sludge"]

    @property
    def economics(self) -> Section:
        """The parameters under `[economics]`."""
        return self._description.sections["economics"]

    @property
    def checks(self) -> Section:
        """The parameters under `[checks]`."""
        return self._description.sections["checks"]

    @property
    def graph(self) -> "nx.MultiDiGraph[str]":
        """A read-only graph of unit names. Nodes hold `unit`; edges `outlet`, `inlet`, `kind`."""
        import networkx as nx

        wiring = self._description.wiring
        graph: nx.MultiDiGraph[str] = nx.MultiDiGraph(name=self.name)
        graph.add_nodes_from((name, {"unit": unit}) for name, unit in wiring.units.items())
        for source, target in wiring.targets.items():
            kind = KINDS[wiring.kinds(wiring.units[source.unit], source.port)[0]].name
            graph.add_edge(
                source.unit, target.unit, outlet=source.port, inlet=target.port, kind=kind
            )
        nx.freeze(graph)
        return graph

    def add(self, *units: Unit) -> None:
        """Add units that are to be connected by name. `connect` adds those of its ports itself."""
        self._description.wiring.add(*units)
        self._plan = None

    def connect(self, source: Port | str, target: Port | str) -> None:
        """Link an outlet to an inlet."""
        self._description.wiring.connect(source, target)
        self._plan = None

    def specify(self, address: str, to: Typed, *, vary: str) -> None:
        """Bring the value at `address` to a target by varying one parameter of a unit."""
        description = self._description
        measured, varied = description.address(address), description.address(vary)
        setting = varied.setting
        if not isinstance(setting, Parameter) or setting.whole or varied.owner not in self.units:
            raise InputError(
                f"'{varied}' cannot be varied.",
                fix="Choose a unit's parameter that takes any number, such as a split fraction or "
                "an area.",
            )
        if measured.owner not in self.units and (
            measured.setting or measured.owner not in FIGURE_OWNERS
        ):
            raise InputError(
                f"'{measured}' does not follow from the units.", fix="Set it directly."
            )
        for spec in description.specifications:
            if spec.address == str(measured):
                raise InputError(
                    f"Too many specifications: '{measured}' is already set, by varying "
                    f"'{spec.vary}'.",
                    fix="Remove one of the two.",
                )
            if spec.vary == str(varied):
                raise InputError(
                    f"Too many specifications: '{varied}' is already varied for '{spec.address}' "
                    f"and cannot also meet '{measured}'.",
                    fix="Vary another parameter.",
                )
        spec = Specification(str(measured), _target(measured, to), str(varied))
        description.specifications += (spec,)
        self._plan = None

    def tear(self, /, stream: Port | str, **first_guess: Any) -> None:
        """Tear a recycle at this link. A first guess takes the parameters of that kind's feed."""
        wiring = self._description.wiring
        unit, port = wiring.port(stream)
        end = End(unit.name, port)
        if len(wiring.sources.get(end, ())) == 1:
            end = wiring.sources[end][0]
        if end not in wiring.targets:
            raise InputError(f"{end} cannot be torn.", fix="Name an outlet that is connected.")
        feed = _GUESS_FEEDS.get(wiring.kinds(wiring.units[end.unit], end.port)[0])
        if feed is None:
            raise InputError(f"{end} is a heat link.", fix="Tear a stream of sludge, gas or water.")
        guess = None
        if first_guess:
            with faults_at(end, end):
                guess = feed("guess", **first_guess)
                if guess.missing():
                    raise InputError(*guess.missing())
        self._description.tears[end] = guess
        self._plan = None

    def set(self, address: str, value: Any) -> None:
        """Change a specification's target, a parameter, or a varied parameter's first guess."""
        description = self._description
        found = description.address(address)
        specs = description.specifications
        if any(spec.address == str(found) for spec in specs):
            target = _target(found, value)
            description.specifications = tuple(
                spec._replace(target=target) if spec.address == str(found) else spec
                for spec in specs
            )
        elif found.setting is None:
            hint = "Reach it with a specification that varies a parameter."
            if found.name in getattr(self.units.get(found.owner), "settings", ()):
                hint = f"Did you mean '{found.owner}.{found.name}'?"
            raise InputError(f"'{found}' is a result and cannot be set.", fix=hint)
        else:
            owner = description.sections.get(found.owner) or self.units[found.owner]
            owner.set(**{found.name: value})

    def get(self, address: str) -> Any:
        """A specification's target, or else a parameter, as a quantity; None if it has no value."""
        description = self._description
        found = description.address(address)
        site = self.site.in_effect()
        place = site["pressure"], site["operating_hours"]
        for spec in description.specifications:
            if spec.address == str(found) and found.dimension:
                return to_quantity(spec.target.in_si(*place), found.dimension)
        if found.setting is None:
            raise InputError(f"'{found}' is a result.", fix="Solve the plant and read it there.")
        if found.owner in description.sections:
            value = description.sections[found.owner].in_effect()[found.name]
        elif self.units[found.owner].basis(found.name) in ("normal_volume", "actual_volume"):
            raise InputError(
                f"'{found}' is given by volume.", fix="Solve the plant to read its mass."
            )
        else:
            value = self.units[found.owner].in_si(*place)[found.name]
        return (
            value if value is None or not found.dimension else to_quantity(value, found.dimension)
        )

    @property
    def scenarios(self) -> Mapping[str, Mapping[str, Any]]:
        """Each scenario's changes by address, as they were typed. `solve` applies none of them."""
        named = self._description.scenarios
        return MappingProxyType({name: MappingProxyType(named[name]) for name in named})

    def add_scenario(self, name: str, changes: Mapping[str, Any]) -> None:
        """Name some changes of the kind that `set` takes. It replaces a scenario of that name."""
        if not isinstance(name, str) or not name.strip() or not name.isprintable():
            raise InputError(
                f"scenarios: {name!r} is not a name.", fix="Choose one such as 'peak'."
            )
        if not isinstance(changes, Mapping):
            raise InputError(f"scenarios.{name}: give changes such as {{'cake.flow': '3 t/h'}}.")
        trial, typed, faults = self.copy(), dict[str, Any](), FaultList()
        for address, value in changes.items():
            with faults.at(f"scenarios.{name}"):
                trial._note_change(address, value, typed)
        faults.raise_any()
        self._description.scenarios = {**self._description.scenarios, name: typed}

    def _note_change(self, address: str, value: Any, typed: dict[str, Any]) -> None:
        """Make a change, and add it to `typed` as a case file would hold it."""
        description = self._description
        found = description.address(address)
        if str(found) in typed:
            raise InputError(f"'{found}' is set twice.", fix="Remove one.")
        if value is None:
            raise InputError(f"'{found}' has no value.", fix="Give it one, or leave it out.")
        owner = description.owner(found)
        before = owner.given()
        self.set(address, value)
        for key in before.keys() - owner.given().keys():
            if (rival := f"{owner.name}.{key}") in typed:
                raise InputError(
                    f"'{found}' would replace '{rival}'.", fix="Give only one of the two."
                )
        targets = {spec.address: spec.target.typed for spec in description.specifications}
        typed[str(found)] = targets.get(str(found), owner.given().get(found.name))

    def in_scenario(self, name: str) -> Self:
        """An independent plant with one scenario's changes. Its specifications size it anew."""
        scenarios = self._description.scenarios
        if name not in scenarios:
            raise InputError(f"There is no scenario '{name}'.", fix=suggest(str(name), scenarios))
        twin = self.copy()
        twin._description.scenarios = {}
        with faults_at(f"scenarios.{name}"):
            for address, value in scenarios[name].items():
                twin.set(address, value)
        return twin

    def copy(self, name: str | None = None) -> Self:
        """An independent plant, with units of its own."""
        twin = type(self)(self.name if name is None else name)
        name = twin.name
        twin._description, twin._plan = self._description.copy(), self._plan
        twin._description.name = name
        return twin

    def solve(self, *, start: Result | None = None, method: str | None = None) -> Result:
        """Find the steady state, or raise `InputError` or `SolveError`.

        `start`, an earlier result, makes a similar plant solve faster. Neither it nor `method`
        changes the answer, unless the specifications can be met in several ways.
        """
        return self._solve(start, method)

    def _solve(
        self, start: Result | None, method: str | None = None, recent: Sequence[PlantState] = ()
    ) -> Result:
        from flowsheet.solver.plan import make_plan
        from flowsheet.solver.solve import solve

        if start is not None and not isinstance(start, Result):
            raise InputError(
                f"start: {start!r} is not a result.", fix="Pass what solve() returned."
            )
        description = self._description.copy()
        if method is not None:
            description.sections["solver"].set(method=method)
        if faults := description.faults():
            raise InputError(*faults)
        if self._plan is None:
            self._plan = make_plan(description)
        return solve(description, self._plan, start, recent, self._result_type)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name!r} with {len(self.units)} units>"


def _target(address: Address, typed: Typed) -> Reading:
    with faults_at(address, address):
        if address.dimension is None:
            raise InputError("a specification needs a number, and this is a word.")
        reading = read(typed, address.dimension)
        if reading.basis in ("normal_volume", "actual_volume"):
            raise InputError("give this target as a mass flow, or specify a port's volume_flow.")
    return reading
