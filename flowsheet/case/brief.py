"""A brief: what a client has and wants, with no equipment."""

from collections.abc import Iterator, Mapping
from copy import copy
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

from flowsheet.case.conventions import FORMAT, case_data
from flowsheet.case.toml_editor import key_lines
from flowsheet.model.description import SECTIONS, pressure_and_hours
from flowsheet.model.equipment import QUOTE
from flowsheet.model.ranges import read_range
from flowsheet.plant import Plant
from properties import dimensions as dim
from properties.errors import Fault, FaultList, InputError, faults_at, suggest
from properties.quantities import Reading, format_value, read
from properties.quantities.numbers import write_number
from properties.sludge import SludgeProperties
from properties.weather.hours import Weather
from units import Boiler, HeatSource, SludgeFeed
from units.framework.declarations import ASSUMED, Choice, Parameter
from units.framework.parameter_set import ParameterSet
from units.framework.sections import Section, SludgeSettings
from units.framework.weather_section import WeatherSettings

RANGE = "dryness_range"
USUAL_HOURS = "7500 h"  # by judgement: round the clock, with seven weeks of stops
_LEAST_GAP = 0.005  # between the driest cake and the product
_SET_BY_EACH_LINE = ("size_for", "products")
_OF_CAPITAL = ("capital", "interest", "life", "maintenance", "other_annual_cost")
HELD_IN_BANDS = ("plant.operating_hours", *(f"economics.{key}" for key in _OF_CAPITAL))
_FUELS = [str(fuel) for fuel in Boiler.fuel.options]


class Product(Section):
    """What the client wants."""

    dryness = Parameter(dim.DRYNESS, "Least dryness of the product", above=0.0, below=1.0)


class Site(Section):
    """The limits of the site."""

    land = Parameter(dim.AREA, "The most floor that a line may take", optional=True, above=0.0)
    fuel = Choice(
        (*_FUELS, "none"), "The fuel that can be bought", default="natural_gas", source=ASSUMED
    )


class LineTerms(Section):
    """What is known of one line, under the heading [lines.NAME]."""

    capital = Parameter(
        dim.MONEY, "Its investment, beyond economics.capital and the quotes", at_least=0.0
    )


class WasteHeat(NamedTuple):
    """In SI. Without a limit the capacity is infinite, and the medium does not cool."""

    supply_temperature: float
    return_temperature: float
    capacity: float
    approach: float


class Brief:
    """What a client has and wants. `load_brief` reads one from a file.

    Its properties are in SI, for the lines that are drawn from it.

    Args:
        name: Its title in reports.
        **tables: The tables of a brief's file, such as `product={"dryness": "90 %DS"}`.

    Attributes:
        name: Its title in reports.
        path: The file that it was read from, or None.
        given: A plant with its cake, its waste heat, and all that it shares with a case file.
    """

    def __init__(self, name: str = "Brief", **tables: Mapping[str, Any]) -> None:
        self.path: Path | None = None
        self.given = Plant(name)
        self.given.add(SludgeFeed("cake"))
        self._own: dict[str, Section] = {"product": Product("product"), "site": Site("site")}
        self._lines: dict[str, Section] = {}
        self._range: tuple[Reading, Reading] | None = None
        faults = FaultList()
        for part, table in tables.items():
            with faults.at():
                self._take(part, table)
        faults.raise_any()

    @property
    def name(self) -> str:
        """Its title in reports."""
        return self.given.name

    def _take(self, part: str, table: Mapping[str, Any]) -> None:
        is_nested = part in ("lines", "equipment")
        inner = table.values() if is_nested and isinstance(table, Mapping) else ()
        if not all(isinstance(each, Mapping) for each in (table, *inner)):
            fix = "Give each name a dict of its keys." if is_nested else "Give a dict of its keys."
            raise InputError(f"{part}: this is no table.", fix=fix, code="bad_layout")
        for key, value in table.items():
            if part == "spreads":
                self.given.set_spread(key, value)
            elif part == "equipment":
                self.given.set_equipment(key, **value)
            elif part == "lines":
                self.table(f"lines.{key}").set(**value)
            elif (part, key) == ("cake", RANGE):
                self.set(f"cake.{RANGE}", value)
        if not is_nested and part != "spreads":
            self.table(part).set(**{k: v for k, v in table.items() if (part, k) != ("cake", RANGE)})

    def table(self, name: str) -> ParameterSet:
        """The keys under a heading. Asking for "waste_heat" or "lines.NAME" adds that heading.

        Args:
            name: Such as "cake", "site" or "economics".
        """
        if name == "waste_heat" and name not in self.given.units:
            self.given.add(HeatSource(name))
        if name.startswith("lines."):
            return self._lines.setdefault(name.removeprefix("lines."), LineTerms(name))
        tables = {**self.given.units, **self._own, **self.given.sections}
        if name not in tables:
            fix = suggest(name, [*tables, "waste_heat", "lines"])
            raise InputError(f"a brief has no '{name}'.", fix=fix, code="unknown_key", address=name)
        return tables[name]

    def set(self, address: str, value: Any) -> None:
        """Change one value.

        Args:
            address: Such as "site.land", "economics.electricity_price" or "lines.belt.capital".
            value: A text such as "3000 m2", or a pint quantity. None unsets it.
        """
        name, _, key = str(address).rpartition(".")
        if address == f"cake.{RANGE}":
            dryness = SludgeFeed.settings["dryness"]
            assert isinstance(dryness, Parameter)
            ends = value.strip("[] ").replace('"', "").split(", ") if type(value) is str else value
            with faults_at(address, address):
                self._range = None if value is None else read_range(ends, dryness)
            return
        had = set(self.given.units), set(self._lines)
        try:
            self.table(name or key).set(**{key: value})
        finally:  # a heading that was added for nothing would be a fault of its own
            for unit in self.given.units.keys() - had[0]:
                if not self.given.units[unit].given():
                    self.given.remove(unit)
            self._lines = {name: terms for name, terms in self._lines.items() if terms.given()}

    def check(self) -> list[Fault]:
        """Every fault that shows without designing. An empty list means that it is ready."""
        cake, faults = self.table("cake"), FaultList(self._own["product"].missing())
        plant = self.given.copy()
        plant.site.set(operating_hours=plant.site.typed("operating_hours") or USUAL_HOURS)
        faults += (f for f in plant.check(quick=True) if f.code != "open_inlet")
        faults += (fault for terms in self._lines.values() for fault in terms.missing())
        faults += self._idle_words()
        if not faults:
            with faults.at():
                _ = self.weather
            faults += self._of_waste_heat()
            faults += self._of_currency()
            with faults.at():
                faults += self._of_spreads()
        if not cake.missing() and not self._own["product"].missing():
            with faults.at():
                faults += self._of_cake()
        return list(InputError(*dict.fromkeys(faults)).faults)

    def _idle_words(self) -> Iterator[Fault]:
        for key in self.given.site.given().keys() & _SET_BY_EACH_LINE:
            yield _fault(f"plant.{key}", "each line sets this itself.", "Remove it.")
        for name, terms in self.given.equipment.items():
            for key in terms.keys() - {*QUOTE, "installation_factor"}:
                fix = "Remove it, or put it into the case file of a line."
                yield _fault(f"equipment.{name}.{key}", "a brief holds only quotes.", fix)

    def _of_spreads(self) -> Iterator[Fault]:
        """Those that the bands would pass over, or refuse only once a line is designed."""
        for address, ends in self.given.spreads.items():
            name, _, key = address.partition(".")
            value = self.dryness if address == "cake.dryness" else self._in_si(name)[key]
            low, high = self.given.spread_in_si(address)
            fix, slack = "Remove it.", 1e-7 * (high - low)
            if address in ("cake.flow", "cake.solids_flow"):
                cause = "all lines treat the same amount, so it can have no spread."
            elif address in HELD_IN_BANDS:
                cause = "a design's bands hold it fixed, so it can have no spread."
            elif address == "cake.moisture":
                cause, fix = "the lines go by the dryness.", "Give cake.dryness the spread."
            elif value is None and name == "economics":
                cause, fix = "it has a spread, but no value.", "Give it one, or remove the spread."
            elif value is not None and not low - slack <= value <= high + slack:
                cause = f"its value lies outside its spread, {ends[0]} to {ends[1]}."
                fix = "Move the spread with the value, or remove it."
            else:
                continue
            yield Fault(f"{address}: {cause}", fix, "conflict", f"spreads.{address}")

    def _of_cake(self) -> Iterator[Fault]:
        cake = self.table("cake").given()
        if not self.solids_flow > 0.0:
            address = "cake.flow" if "flow" in cake else "cake.solids_flow"
            yield _fault(address, "there is no cake.", "Give its flow.", "bad_value")
        if not self.wettest - 1e-9 <= self.dryness <= self.driest + 1e-9:
            cause = f"it does not hold the cake's {_percent(self.dryness)}."
            yield _fault(f"cake.{RANGE}", cause, "Widen the range.", "bad_range")
        elif self.wettest <= 0.0:
            yield _fault(f"cake.{RANGE}", "cake holds solids.", "Start above 0 %DS.", "bad_range")
        if self.product_dryness < max(self.driest, self.dryness) + _LEAST_GAP:
            driest = _percent(max(self.driest, self.dryness))
            cause = f"the cake is up to {driest} already, so there is nothing to dry."
            yield _fault("product.dryness", cause, "Ask for a drier product.")

    def _of_waste_heat(self) -> Iterator[Fault]:
        heat, address = self.waste_heat, "waste_heat.return_temperature"
        if heat and heat.return_temperature > heat.supply_temperature:
            yield _fault(address, "it is above the supply's.", "Swap the two.")
        elif heat and heat.capacity == inf and self.table("waste_heat").typed(address[11:]):
            cause = "it holds when the whole capacity is taken."
            yield _fault(address, cause, "Give 'capacity' too, or leave it out.")

    def _of_currency(self) -> Iterator[Fault]:
        currency = self.given.currency
        for terms in self._lines.values():
            own = read(terms.typed("capital"), dim.MONEY).currency
            if own and (currency := currency or own) != own:
                cause = f"it is in {own}, but other money is in {currency}."
                yield _fault(f"{terms.name}.capital", cause, "Give all money in one currency.")

    def _in_si(self, name: str) -> dict[str, Any]:
        pressure, _ = pressure_and_hours(self.given.site)
        return self.table(name).in_si(pressure, self.operating_time)

    @property
    def operating_time(self) -> float:
        """The seconds in a year for which a thermal line runs."""
        return pressure_and_hours(self.given.site)[1] or read(USUAL_HOURS, dim.HOURS).value

    @property
    def solids_flow(self) -> float:
        """The dry solids that arrive in those hours. They are the same for a wetter cake."""
        cake = self._in_si("cake")
        return float(cake["solids_flow"] if cake["flow"] is None else cake["flow"] * self.dryness)

    @property
    def dryness(self) -> float:
        """The cake's usual dryness, at which the lines are compared."""
        cake = self._in_si("cake")
        return float(1.0 - cake["moisture"] if cake["dryness"] is None else cake["dryness"])

    @property
    def dryness_range(self) -> tuple[Any, ...] | None:
        """The wettest and the driest cake as they were typed, or None."""
        return self._range and tuple(end.typed for end in self._range)

    @property
    def wettest(self) -> float:
        """The dryness of the wettest cake, for which the lines are sized."""
        return self._range[0].value if self._range else self.dryness

    @property
    def driest(self) -> float:
        """The dryness of the driest cake."""
        return self._range[1].value if self._range else self.dryness

    @property
    def cake_temperature(self) -> float:
        """The cake's temperature."""
        return float(self._in_si("cake")["temperature"])

    @property
    def product_dryness(self) -> float:
        """The least dryness of the product."""
        return float(self._in_si("product")["dryness"])

    @property
    def land(self) -> float:
        """The most floor that a line may take; infinite if there is no limit."""
        return float(self._in_si("site")["land"] or inf)

    @property
    def fuel(self) -> str | None:
        """The fuel that can be bought, or None."""
        fuel = str(self._in_si("site")["fuel"])
        return None if fuel == "none" else fuel

    @property
    def waste_heat(self) -> WasteHeat | None:
        """Its `supply_temperature`, `return_temperature`, `capacity` and `approach`, or None."""
        heat = self._in_si("waste_heat") if "waste_heat" in self.given.units else None
        if heat is None or heat["capacity"] == 0.0:
            return None
        supply = heat["supply_temperature"]
        back = heat["return_temperature"] or supply
        return WasteHeat(supply, back, heat["capacity"] or inf, heat["approach"])

    @property
    def weather(self) -> Weather | None:
        """The site's hourly weather, or None."""
        section = self.given.sections["weather"]
        assert isinstance(section, WeatherSettings)
        return section.load(self.pressure)

    @property
    def pressure(self) -> float:
        """The ambient pressure."""
        return pressure_and_hours(self.given.site)[0]

    @property
    def sludge(self) -> SludgeProperties:
        """The sludge's material constants."""
        section = self.given.sludge
        assert isinstance(section, SludgeSettings)
        return section.material()

    @property
    def capital(self) -> dict[str, Reading]:
        """What `[lines.NAME]` gives, by the line's name: each has a `value` and a `currency`."""
        return {name: read(t.typed("capital"), dim.MONEY) for name, t in self._lines.items()}

    def capital_of(self, line: str, own: float | None = None) -> str:
        """A line's sum with the `economics.capital` that all lines share, as a case file has it.

        Args:
            line: The line's name.
            own: Its sum, unless `[lines.NAME]` gives one.
        """
        given, common = self.capital.get(line), self.given.economics.in_effect()["capital"]
        total = (given.value if given else own or 0.0) + (common or 0.0)
        currency = self.given.currency or (given.currency if given else "")
        return f"{write_number(total)} {currency}".strip()

    @property
    def yearly_solids(self) -> str:
        """The dry solids of a year, as a case file has them."""
        return (
            f"{write_number(float(f'{self.solids_flow * self.operating_time / 1e3:.12g}'))} tDS/a"
        )

    def copy(self) -> "Brief":
        """An independent brief."""
        twin = copy(self)
        own, lines = ({n: t.copy() for n, t in each.items()} for each in (self._own, self._lines))
        vars(twin).update(given=self.given.copy(), _own=own, _lines=lines)
        return twin

    def text(self, folder: Path) -> str:
        """The brief as a file would hold it, without comments.

        Args:
            folder: The folder from which its paths start.
        """
        data = case_data(self.given, folder)
        units = {n: {k: v for k, v in t.items() if k != "type"} for n, t in data["units"].items()}
        if self._range:
            units["cake"][RANGE] = tuple(end.typed for end in self._range)
        own = {each.name: each.given() for each in (*self._own.values(), *self._lines.values())}
        tables = {**units, **own, **{name: data[name] for name in SECTIONS}}
        tables |= {f"equipment.{name}": terms for name, terms in data["equipment"].items()}
        tables["spreads"] = dict(self.given.spreads)
        parts = (f"[{name}]\n{key_lines(table)}" for name, table in tables.items() if table)
        return "\n".join([key_lines({"format": FORMAT, "name": self.name}), *parts])

    def __repr__(self) -> str:
        return f"<Brief {self.name!r}>"


TABLES = ("cake", "product", "site", "waste_heat", *SECTIONS, "lines", "equipment", "spreads")


def _fault(address: str, cause: str, fix: str, code: str = "conflict") -> Fault:
    return Fault(cause, fix, code, address, lead=f"{address}: ")


def _percent(dryness: float) -> str:
    return format_value(dryness, dim.DRYNESS)
